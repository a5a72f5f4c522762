"""On random wards of every kind, the kernels agree with the plain scorer and with the optimum."""

import copy
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2_hh import (
    CountRule,
    CoverRule,
    PairRule,
    Rota,
    WardEnv,
    as_ward,
    plan,
    score_ward,
)
from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.solve.proofs import check_feasible
from tests.any_wards import any_ward, overnight_ward, ratio_ward, ward_of, wide_ward
from tests.engine.test_incremental_cost import stir
from tests.wards import random_ward


def optimum_of(ward):
    rota = LinearModel(ward).solve().rota
    return rota and score_ward(ward, rota)


def without_doubled_hard_cover(ward):
    """The search counts a cell's tightest hard limit, where the scorer counts each rule."""
    seen = set()
    rules = []
    for rule in ward.rules:
        if isinstance(rule, CoverRule | PairRule) and rule.hard:
            counted = "pair" if isinstance(rule, PairRule) else (rule.shift, rule.skill)
            if counted in seen:
                continue
            seen.add(counted)
        rules.append(rule)
    return replace(ward, rules=tuple(rules))


@pytest.mark.parametrize("seed", range(340))
def test_the_incremental_cost_is_the_plain_scorers(seed):
    ward = any_ward(seed) if seed % 8 else as_ward(*random_ward(seed, nurses=6, weeks=2, shifts=3))
    if seed >= 280:
        ward = overnight_ward(seed)
    elif seed >= 240:
        ward = ratio_ward(seed)
    elif seed >= 120:
        ward = wide_ward(seed)
    task, rng = PeriodTask(without_doubled_hard_cover(ward), 1, Numbers()), np.random.default_rng(0)
    window = task.open(seed)
    for _ in range(3):
        score = score_ward(task.ward, task.rosters(window, window.rows())[0])
        penalty = task.numbers.minimums.weight * task.unit * window.violations
        assert (window.objective - penalty, window.violations) == (
            pytest.approx(score.cost * task.unit),
            score.hard,
        )
        for _ in range(10):
            stir(window, rng, 200_000)


@pytest.mark.parametrize("seed", range(14))
def test_no_move_makes_things_worse_when_cold(seed):
    window, heuristic = (
        PeriodTask(any_ward(seed, 6, 20, 3), 1, Numbers()).open(),
        BUILT_IN[seed % 7],
    )
    for step in range(8):
        stir(window, np.random.default_rng(step), 200_000)
    standings = []
    for _ in range(400):
        standings.append((window.broken, window.cost))
        window.state.scalars["counters"]["work"] = 0
        heuristic.run(window.state, 0.0, 1, *heuristic.arguments)
    assert standings == sorted(standings, reverse=True)


@pytest.mark.parametrize("seed", range(120))
def test_the_exact_model_has_the_optimum_of_brute_force(seed):
    make = any_ward if seed < 40 else wide_ward
    if seed >= 80:
        make = ratio_ward
    if seed >= 100:
        make = overnight_ward
    ward = make(seed, nurses=1 + seed % 2, days=(6, 3)[seed % 2], shifts=2, hard=0.15)
    rows = product(product(ward.duties, repeat=ward.days), repeat=len(ward.staff))
    scores = (
        score_ward(ward, Rota.of_rows(dict(zip(ward.nurse_index, r, strict=True)))) for r in rows
    )
    found = optimum_of(ward)
    assert (found and found.cost) == min((s.cost for s in scores if s.feasible), default=None)
    assert found is None or found.feasible


@pytest.mark.parametrize("seed", range(112))
def test_a_small_ward_is_solved_exactly(seed):
    make = any_ward if seed < 50 else wide_ward
    if seed >= 90:
        make = ratio_ward
    if seed >= 100:
        make = overnight_ward
    ward = make(seed, nurses=3, days=10, shifts=2, hard=0.12)
    work = 600_000_000 if make is ratio_ward else 180_000_000  # A ratio makes each row dearer.
    best, result = optimum_of(ward), plan(ward, work=work)
    assert check_feasible(ward, 60).feasible == result.score.feasible == bool(best)
    if not best:
        assert "cannot" in result.explanation
        return
    assert result.score.cost == best.cost
    assert (result.lower_bound or 0) <= best.cost


@pytest.mark.parametrize("seed", range(20))
def test_a_generated_ward_check_feasible(seed):
    ward, witness = ward_and_witness(seed, weeks=None if seed < 4 else 3)
    assert score_ward(ward, witness).feasible


def test_work_moves_across_two_years():
    """Ann has shifts for 40 days alone, and the last 40 are the dearest to leave."""
    days = 731
    rules = CountRule(least=40, most=40), CoverRule("Early", 1, weight=5)
    last = CoverRule("Early", 1, days=range(days - 40, days), weight=50)
    result = plan(ward_of(*rules, last, days=days), work=400_000_000)
    assert (result.score.cost, result.score.hard) == (5 * (days - 40), 0)


def test_a_ward_pays_only_for_the_rules_that_can_bind():
    rules = PeriodTask(ward_of(CountRule(most=99)), 1, Numbers()).open().state.rows.tables
    assert (len(rules.resources), len(rules.transitions)) == (0, 1)


def test_a_copy_of_a_wards_environment_goes_on_alike():
    env = WardEnv(work=5_000_000)
    env.reset(seed=0)
    env.step((6, 1))
    costs = [[each.step((n % 7, 1))[4] for n in range(20)] for each in (copy.deepcopy(env), env)]
    assert costs[0] == costs[1]
