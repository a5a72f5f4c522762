"""The methods: their bounds are true, their steps repeat, and they heed what is held."""

import copy
import os
import pickle
from collections import Counter
from dataclasses import replace
from itertools import product

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    InputError,
    Rota,
    RunRule,
    SequenceRule,
    Settings,
    ShiftType,
    StaffMember,
    Ward,
    WardEnv,
    generate_ward,
    plan,
    score_ward,
)
from inrc2_hh.engine.columns import diving
from inrc2_hh.engine.heuristics import BUILT_IN, METHOD_NAMES
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.methods import METHODS
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.solve.clock import Clock
from tests.any_wards import any_ward, overnight_ward, ratio_ward, ward_of, wide_ward
from tests.engine.test_any_ward import optimum_of

SEEDS = int(os.environ.get("INRC2_SEEDS", 60))
WARD = generate_ward(3, nurses=10, weeks=2)


def opened(ward=WARD, work=10**9, options=None, **settings):
    env = WardEnv(ward, work=work, settings=Settings(**settings), methods=True)
    env.reset(seed=0, options=options)
    return env


def take(env, name, **levers):
    return env.step((env.heuristics.index(name), 1.0, levers))


def tight_ward(seed, nurses=10, days=28):
    """Its cover and hours are those of a roster that was planned for random wishes."""
    rng = np.random.default_rng(seed)
    minutes = {"Early": 450, "Late": 480, "Long": 735, "Night": 600}
    staff = tuple(StaffMember(f"N{number}") for number in range(nurses))
    musts = [RunRule((WORK,), most=5), RunRule(("Night",), least=2, most=3)]
    musts.append(SequenceRule((("Night",), ("Early", "Late", "Long"))))
    wishes = [
        CellRule(
            (str(rng.choice(list(minutes))),), days=(day,), wanted=True, who=(nurse.name,), weight=7
        )
        for nurse in staff
        for day in rng.choice(days, 16, replace=False).tolist()
    ]
    shifts = tuple(ShiftType(name, length) for name, length in minutes.items())
    ward = Ward("Tight", days, shifts, staff, (*musts, *wishes))
    duties = plan(ward, work=10_000_000).rota.duties
    on = Counter((duty.day, duty.shift) for duty in duties)
    for day, shift in product(range(days), minutes):
        musts.append(CoverRule(shift, on[day, shift], on[day, shift], days=(day,)))
    for nurse in staff:
        own = sum(minutes[duty.shift] for duty in duties if duty.nurse == nurse.name)
        musts.append(CountRule(least=own - 60, most=own + 60, unit="minutes", who=(nurse.name,)))
    return replace(ward, rules=(*musts, RunRule((None,), least=2, weight=10)))


def roughly_planned(ward=WARD, **options):
    """One short step of moves leaves the methods much to do."""
    env = opened(ward, **options)
    env.search.round.step_work = 20_000
    take(env, "best_row")
    return env


@pytest.mark.parametrize("seed", range(SEEDS + SEEDS // 4))
def test_no_duals_give_a_false_bound_and_branching_proves_the_optimum(seed):
    make = wide_ward if seed % 2 else any_ward
    if seed >= SEEDS:
        make = ratio_ward
    ward = make(seed, nurses=3, days=8, shifts=2, hard=0.1)
    best = optimum_of(ward)
    env = roughly_planned(ward, work=10**11)
    portfolio = env.portfolio
    if best:
        is_open = portfolio.open_duties()
        part = portfolio.part(np.arange(3), is_open, Meter(10**15))
        rng = np.random.default_rng(seed)
        for size in (0, 1, 100):
            duals = size * rng.standard_normal(len(part.linking.targets))
            bound = part.price(duals, is_open, part.present, 0).bound + portfolio.offset_of(part)
            assert bound * portfolio.task.unit <= best.cost + 1e-3
    take(env, "relax")
    assert not best or portfolio.lower_bound <= best.cost
    take(env, "branch")  # It begins afresh once it has found a feasible roster.
    info = take(env, "branch")[4]
    if best:
        assert (info["missing"], info["best_cost"], info["lower_bound"]) == (
            0,
            best.cost,
            best.cost,
        )
    else:
        assert info["missing"]


@pytest.mark.parametrize("seed", range(SEEDS // 4))
def test_the_bound_holds_where_pairs_meet_overnight(seed):
    """It need not reach the optimum: a rule between nurses can leave the relaxation weak."""
    ward = overnight_ward(seed, nurses=3, days=8, shifts=2, hard=0)
    best = optimum_of(ward)
    env = roughly_planned(ward, work=10**10)
    take(env, "relax")
    info = take(env, "branch")[4]
    assert info["lower_bound"] <= best.cost <= info["best_cost"]


@pytest.mark.parametrize("name", [n for n in METHOD_NAMES if "dive" in n or "window" in n])
def test_a_method_improves_a_rough_roster_and_leaves_held_cells_alone(name):
    ward, witness = ward_and_witness(3, 8, 2, 2)
    held = Rota(tuple(duty for duty in witness.duties if duty.day < 3))
    env = roughly_planned(ward, work=10**10, options={"held": [held], "start": [witness]})
    before = env.best()
    for _ in range(4):
        take(env, name)
    assert env.best() < before
    score = score_ward(ward, env.best_roster())
    assert (score.hard, score.cost) == env.best()
    rows = env.best_roster().rows(ward)
    assert all(rows[nurse][:3] == row[:3] for nurse, row in witness.rows(ward).items())


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
def test_a_copy_goes_on_exactly_alike_through_every_method(duplicate):
    env = roughly_planned(generate_ward(5, nurses=12, weeks=3), work=4 * 10**8)
    for name in (*METHOD_NAMES, "branch", "relax", "dive_days"):
        twin = duplicate(env)
        for step in (name, "best_row"):
            seen, *rest = take(env, step, **({"effort": 0.3} if step == name else {}))
            twin_seen, *twin_rest = take(twin, step, **({"effort": 0.3} if step == name else {}))
            assert rest == twin_rest
            assert np.array_equal(seen, twin_seen)
            assert seen in env.observation_space
    assert env.work_left


def test_the_released_actions_and_observations_keep_their_places():
    old = WardEnv(WARD, settings=Settings(extra_heuristics=("tests.plugins:idle",)))
    new = opened(extra_heuristics=("tests.plugins:idle",))
    assert old.heuristics == [*(heuristic.name for heuristic in BUILT_IN), "idle"]
    assert new.heuristics == [*old.heuristics, *METHODS] == [*old.heuristics, *METHOD_NAMES]
    assert new.observations[: len(old.observations)] == old.observations


@pytest.mark.parametrize("name", ["WardMethodsDiscrete-v0", "WardMethodsFlat-v0"])
def test_the_environments_with_methods_pass_gymnasiums_checks(name):
    env = gymnasium.make(f"inrc2_hh/{name}", work=20_000_000).unwrapped
    check_env(env, skip_render_check=True)
    env.reset(seed=0)
    env.action_space.seed(0)
    while not env.step(env.action_space.sample())[2]:
        pass
    assert not env.work_left or env.portfolio.is_proven


def test_a_methods_lever_is_refused_on_a_move():
    with pytest.raises(InputError, match="effort"):
        take(opened(), "swap", effort=2)


@pytest.mark.parametrize("without", [METHOD_NAMES, ("restart", "relax"), ("dive_days",)])
@pytest.mark.parametrize("method_control", [True, False])
def test_a_method_that_is_switched_off_is_never_taken(without, method_control, monkeypatch):
    taken = set()
    step = WardEnv.__mro__[1].step

    def noting(env, action):
        taken.add(env.heuristics[action[0]])
        return step(env, action)

    monkeypatch.setattr(WardEnv.__mro__[1], "step", noting)
    ward = generate_ward(5, nurses=12, weeks=3)
    settings = Settings("policy", without_heuristics=without, method_control=method_control)
    result = plan(ward, work=5 * 10**8, settings=settings)
    assert result.score.feasible
    assert not taken & set(without)
    assert bool(taken & set(METHOD_NAMES)) == (without != METHOD_NAMES)
    if not method_control:  # The schedule opens with it.
        assert ("dive" in taken) == ("dive" not in without)


@pytest.mark.parametrize("seed", range(3))
def test_multiplying_all_weights_changes_nothing(seed):
    ward = generate_ward(seed, nurses=10, weeks=2)
    rules = [replace(rule, weight=rule.weight and 100 * rule.weight) for rule in ward.rules]
    plain, heavy = (plan(each, work=3 * 10**8) for each in (ward, replace(ward, rules=rules)))
    assert heavy.rota == plain.rota
    assert heavy.score.cost == 100 * plain.score.cost
    assert (heavy.lower_bound or 0) == 100 * (plain.lower_bound or 0)


@pytest.mark.parametrize("name", METHOD_NAMES)
def test_an_episode_of_one_method_ends_even_if_no_nurse_has_a_row(name):
    env = opened(ward_of(CountRule(least=5), CountRule(most=2)), work=10_000_000)
    assert any(take(env, name)[2] for _ in range(21))
    assert env.best()[0]


@pytest.mark.parametrize("seed", range(3))
def test_a_ward_with_exact_cover_and_hours_within_one_hour_gets_a_roster(seed):
    ward = tight_ward(seed)
    feasible = plan(ward, work=3 * 10**9, on_progress=lambda progress: not progress.hard)
    assert feasible.score.feasible


def test_a_plan_ends_once_its_roster_is_proven_best():
    ward = ward_and_witness(0, 8, 1, 2)[0]
    shares = []
    result = plan(ward, work=10**11, on_progress=lambda progress: shares.append(progress.share))
    assert result.is_optimal
    assert result.score.cost == result.lower_bound == optimum_of(ward).cost > 0
    assert shares[-1] < 0.1


def test_jobs_that_prove_their_rosters_give_one_result_which_one_job_repeats():
    ward = ward_and_witness(0, 8, 1, 2)[0]
    results = [plan(ward, work=10**9, jobs=3, bound=True) for _ in range(4)]
    alone = plan(ward, work=10**9, seed=results[0].seed, bound=True)
    assert all(result.is_optimal and not result.cuts for result in results)
    assert {result.rota for result in results} == {alone.rota}


def test_a_run_that_was_stopped_within_a_method_is_replayed(monkeypatch):
    ward = generate_ward(1, nurses=20, weeks=4)
    clock = Clock()
    charge = Meter.charge
    charges = iter(range(30, -(10**9), -1))

    def stopping(meter, work):
        if next(charges) == 0:
            clock.stop()
        charge(meter, work)

    monkeypatch.setattr(Meter, "charge", stopping)
    stopped = plan(ward, work=10**9, clock=clock)
    assert len(stopped.cuts) == 1
    assert plan(ward, work=10**9, cuts=stopped.cuts).rota == stopped.rota


def after_the_first_round(ward, work, **settings):
    env = opened(ward, work, **settings)
    while env.search.round.work_left:
        take(env, "swap")
    return env


@pytest.mark.parametrize("nurses", [12, 60])
def test_a_few_nurses_tell_what_a_pass_of_pricing_takes(nurses):
    env = after_the_first_round(generate_ward(4, nurses, 4, 5, hard=True), 10**9)
    portfolio = env.portfolio
    meter = Meter(10**12)
    part = portfolio.part(np.arange(nurses), portfolio.open_duties(), meter)
    duals = portfolio.proximal(part).duals
    spent_before = meter.spent
    part.price(duals, part.is_open, part.present, 0)
    assert 0.5 < portfolio.pricing_pass / (meter.spent - spent_before) < 2
    assert portfolio.pricing_pass > 2 * portfolio.sweep


def before_a_tight_dive():
    env = after_the_first_round(
        generate_ward(4, 16, 4, 3, hard=True),
        10**9,
        numbers={"methods.whole": 0.001, "methods.whole_passes": 50},
    )
    return env, env.search.best


def test_a_whole_dive_hurries_to_end_within_its_work(monkeypatch):
    env, before = before_a_tight_dive()
    take(env, "dive")
    assert env.search.best.objective < before.objective / 100
    monkeypatch.setattr(diving, "_STEPS_TO_HURRY", 0)
    monkeypatch.setattr(diving, "_STEPS_TO_BE_ROUGH", 0)
    env, before = before_a_tight_dive()
    take(env, "dive")
    assert env.search.best == before


def test_a_dive_that_is_cut_short_does_not_hurry_for_that():
    """The replay of a stopped run cuts the step, and must find no more than that run did."""
    env, _ = before_a_tight_dive()
    take(env, "dive")
    needed = env.portfolio.records["dive"].work
    env, before = before_a_tight_dive()
    env.search.refit(int(0.9 * needed))
    take(env, "dive")
    assert env.search.best == before


def test_a_short_episode_gives_a_whole_dive_more_than_its_share():
    works = []
    for passes in 1, 100:
        numbers = {"methods.whole": 0.01, "methods.whole_passes": passes}
        env = opened(generate_ward(4, 16, 4, 5, hard=True), numbers=numbers)
        take(env, "dive")
        works.append(env.portfolio.records["dive"].work)
    assert works[0] < 0.04 * 10**9 < works[1]
