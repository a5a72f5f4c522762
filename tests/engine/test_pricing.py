"""Pricing, against the exact model and the plain scorer, on random rules of every kind."""

import os
from dataclasses import replace

import numpy as np
import pytest

from inrc2_hh import CellRule, CoverRule, PairRule, Rota, score_ward
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.pricing.pricer import Effort, Pricer, new_memory
from inrc2_hh.engine.rows.tables.layout import BARRED
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.settings.numbers import Numbers
from tests.any_wards import any_ward, ratio_ward, wide_ward
from tests.engine.test_any_ward import optimum_of

SEEDS = int(os.environ.get("INRC2_SEEDS", 60))
# The first tracks nothing and keeps one label; the last is exact on these wards.
EFFORTS = Effort(1, 0, 0, 1), Effort(2, 300, 3, 2), Effort(1, 10**6, 0, 1), Effort(20_000, 0, 2, 3)


def one_nurse(seed):
    """With wishes on every cell, and some cells fixed."""
    rng = np.random.default_rng(seed)
    make = wide_ward if seed % 3 else any_ward
    if seed >= SEEDS:
        make = ratio_ward
    ward = make(seed, nurses=1, days=int(rng.integers(2, 19)), shifts=2, hard=0.12)
    rules = [rule for rule in ward.rules if not isinstance(rule, CoverRule | PairRule)]
    for day in range(ward.days):
        duty = ward.duties[rng.integers(len(ward.duties))]
        weight = None if rng.random() < 0.1 else int(rng.integers(1, 40))
        rules.append(CellRule(duties=(duty,), wanted=True, days=(day,), weight=weight))
    return replace(ward, rules=tuple(rules))


@pytest.mark.parametrize("seed", range(SEEDS + SEEDS // 2))
def test_rows_cost_what_the_scorer_says_and_none_is_below_the_bound(seed):
    task = PeriodTask(one_nurse(seed), 1, Numbers())
    window = task.open()
    tables = window.state.rows.tables
    if window.broken > tables.nurses["broken"].sum():  # Hard rules on one cell clash.
        assert not optimum_of(task.ward)
        return
    best = optimum_of(task.ward)
    optimum = best.cost * task.scale if best else np.inf
    costs = np.where(tables.cells < BARRED, tables.cells, np.inf)
    memory = new_memory(tables, task.counts_before())
    pricer = Pricer(window.state)
    for cutoff in (np.inf, optimum + 50 * task.scale, optimum + 1, optimum - 1):
        for effort in EFFORTS:
            priced = pricer.price(memory, effort, [0], costs, [cutoff], Meter(10**15))
            assert priced.lower[0] <= min(optimum, cutoff) + 1e-3
            for row, cost in zip(priced.rows, priced.costs, strict=True):
                named = [task.ward.duties[duty] for duty in row]
                score = score_ward(task.ward, Rota.of_rows({task.nurses[0]: named}))
                assert (score.hard, score.cost * task.scale) == (0, pytest.approx(cost))
        assert priced.lower[0] == pytest.approx(min(optimum, cutoff))
        assert len(priced.rows) > 0 or optimum >= cutoff
