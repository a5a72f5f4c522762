"""The contract of `rows.interface`, tried on both models with the same competition instances."""

import copy
from collections import Counter
from itertools import product
from typing import NamedTuple

import numba
import numpy as np
import pytest

from inrc2_hh import InputError, Limits, Rota, WardEnv, WeekEnv, as_ward, generate, score_ward
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.engine.compiling.pipeline import KernelCompiler
from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.cover.flow import NOBODY, restaff
from inrc2_hh.engine.heuristics import BUILT_IN, heuristics_for
from inrc2_hh.engine.rows.bits.layout import MAX_DUTIES
from inrc2_hh.engine.schedule import Augmentation
from inrc2_hh.engine.search import Search
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.extend import Heuristic, draw, keep_going, pick, tolerance, try_change, try_swap
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.scenario import MAX_SHIFTS
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.model.kinds import WORK, CellRule, CountRule, CoverRule
from inrc2_hh.model.ward import ShiftType, StaffMember, Ward
from inrc2_hh.settings.numbers import Numbers
from tests.any_wards import rota_of, ward_of
from tests.engine.test_incremental_cost import cold_costs, stir
from tests.wards import history_of, roster_of, small_ward, week_of

BY_NAME = {heuristic.name: heuristic for heuristic in BUILT_IN}


class Model(NamedTuple):
    task_of: object
    kernels: tuple


MODELS = {
    "bits": Model(
        lambda given: WeekTask(look_ahead(*given, None, load_parameters(), 0)), week_kernels()
    ),
    "tables": Model(lambda given: PeriodTask(as_ward(*given), 1, Numbers()), period_kernels()),
}
INSTANCE = generate(20, 2, seed=1).instance()


@pytest.fixture(params=MODELS)
def model(request):
    return MODELS[request.param]


def stirred(window, steps=12):
    rng = np.random.default_rng(0)
    for _ in range(steps):
        stir(window, rng, 200_000)
    return window


def feasible(task):
    """A window that has been searched until it breaks no hard rule."""
    window = task.open(1)
    window.set_hard_weight(5000)
    # A descent from the start ends one nurse short on four seeds in ten.
    for temperature, heuristic in product((100.0, 100.0, 100.0, 100.0, 1.0), BUILT_IN[::-1]):
        window.run(heuristic, temperature, 1_000_000, Augmentation())
    assert window.violations == 0
    return window


@numba.njit
def both_moves(state, temperature, until):
    tally = state.tally[0]
    while keep_going(state, until):
        bits = draw(state)
        one = pick(bits, 0, len(state.nurses))
        first = pick(bits, 1, 7 * tally.weeks * tally.futures)
        end = min(first + 2, tally.days)
        if bits & 1:
            other = pick(bits, 2, len(state.nurses))
            try_swap(state, one, other, first, end, tolerance(bits, temperature))
        else:
            duty = pick(bits, 2, state.tracks.shape[1])
            try_change(state, one, first, end, end, duty, duty, tolerance(bits, temperature))
        tally.work += 1


plugged_in = Heuristic("both_moves", both_moves)


def test_the_cost_is_the_plain_scorers(model):
    task = model.task_of(INSTANCE)
    window = feasible(task)
    tables = MODELS["tables"].task_of(INSTANCE)
    [rota] = tables.rosters(tables.open(), window.rows())
    score = score_ward(tables.ward, rota)
    assert (window.objective, 0) == (score.cost * tables.unit, score.hard)


def test_the_cost_depends_on_the_rows_alone(model):
    task = model.task_of(INSTANCE)
    window = stirred(task.open(1))
    fresh = task.open(2)
    fresh.load(window.rows())
    assert (fresh.cost, fresh.violations) == (window.cost, window.violations)


@pytest.mark.parametrize("name", BY_NAME)
def test_no_move_raises_the_cost_when_cold(model, name):
    costs = cold_costs(model.task_of(INSTANCE).open(), BY_NAME[name])
    assert costs == sorted(costs, reverse=True)


def test_no_move_makes_a_forbidden_succession(model):
    scenario, history, _ = INSTANCE
    names = [None, *scenario.shift_index]
    rows = stirred(model.task_of(INSTANCE).open(), 30).rows()
    for nurse, row in zip(scenario.nurses, rows, strict=True):
        shifts = [history.of[nurse.name].last_shift, *(names[duty] for duty in row)]
        assert all(map(scenario.may_follow, shifts, shifts[1:]))


@pytest.mark.parametrize("name", BY_NAME)
def test_held_cells_stay_and_the_others_move(model, name):
    task = model.task_of(INSTANCE)
    given = feasible(task).rows()
    cells = np.random.default_rng(0).random(given.shape) < 0.3
    search = Search(task, 1, 1)
    search.hold(given, cells)
    search.window.run(BY_NAME[name], 3000.0, 2_000_000, Augmentation())
    is_changed = search.window.rows() != given
    assert not is_changed[cells].any()
    assert is_changed[~cells].any()


def test_the_planner_finds_the_best_row_around_held_cells(model):
    ward = small_ward(["Ann"], work=Limits(2, 5), rest=Limits(2, 4), total=Limits(3, 4))
    needs = {(day, "Late" if day % 3 else "Early", "Care"): (0, 1) for day in range(7)}
    task = model.task_of(Instance(ward, history_of(ward), (week_of(ward, needs),)))
    window = task.open()
    costs = []
    for row in product(range(3), repeat=7):
        if (row[2], row[5]) == (1, 0) and (2, 1) not in zip(row, row[1:], strict=False):  # noqa: RUF007
            window.load(np.array([row]))
            costs.append(window.cost)
    window.load(np.array([[0, 0, 1, 0, 0, 0, 0]]))
    window.hold(np.isin([range(7)], [2, 5]))
    window.run(BY_NAME["best_row"], 0.0, 1, Augmentation())
    assert (window.cost, window.moves_made) == (min(costs), 1)


def test_a_row_that_an_untracked_count_refuses_is_planned_again_within_it():
    ward = ward_of(CountRule(most=2, weight=100), CoverRule("Early", 1, weight=5), days=7)
    window = PeriodTask(ward, 1, Numbers()).open()
    window.run(BY_NAME["best_row"], 0.0, 1, Augmentation())
    assert (window.cost, window.refused_share) == (5 * 5, 1 / 2)
    # The count is tracked now, so the next row is not refused.
    window.run(BY_NAME["best_row"], 0.0, 1, Augmentation())
    assert window.refused_share == 1 / 3


@pytest.mark.parametrize(
    ("second", "refusals"),
    [(CountRule(most=1, unit="weekends"), 0), (CountRule(("Early",), most=2, weight=100), 1)],
)
def test_few_layers_still_track_weekends_and_a_count_that_has_refused(second, refusals):
    cover = CoverRule("Early", 1, weight=5)
    ward = ward_of(CountRule(least=1, most=20), second, cover, days=28)
    numbers = Numbers().changed({"period.layers": 1, "period.shortest_span": 28})
    window = PeriodTask(ward, 1, numbers).open()
    for _ in range(8):
        window.run(BY_NAME["best_row"], 0.0, 1, Augmentation())
    assert window.state.scalars["counters"]["rows_refused"] == refusals


@pytest.mark.parametrize("weight", [None, 100])
@pytest.mark.parametrize("seed", range(4))
def test_with_a_cap_on_each_of_many_shifts_the_second_draft_keeps_them_all(weight, seed):
    names = [f"S{number}" for number in range(10)]
    caps = [CountRule((name,), most=1, weight=weight) for name in names]
    # Each shift is wanted more than the next, so a draft kept from one turns to the next.
    cover = [CoverRule(name, 1, weight=30 - 2 * place) for place, name in enumerate(names)]
    shifts = tuple(ShiftType(name) for name in names)
    ward = Ward("caps", 7, shifts, (StaffMember("Ann"),), (*caps, *cover))
    window = PeriodTask(ward, 1, Numbers()).open(seed)
    window.run(BY_NAME["best_row"], 0.0, 1, Augmentation())
    assert (window.moves_made, window.refused_share) == (1, 1 / 2)
    worked = window.rows()[window.rows() > 0]
    assert len(set(worked)) == len(worked) > 3


def test_bit_rows_count_no_refusals():
    assert feasible(MODELS["bits"].task_of(INSTANCE)).refused_share == 0


def test_a_copy_goes_on_alike(model):
    window = stirred(model.task_of(INSTANCE).open(1))
    twin = copy.deepcopy(window)
    assert (stirred(twin).rows() == stirred(window).rows()).all()
    assert (twin.cost, twin.moves_tried) == (window.cost, window.moves_tried)


def test_a_plug_in_runs_and_nothing_is_compiled_after_the_warm_up(model):
    path = f"{__name__}:plugged_in"
    compile_kernels(model.kernels, [path])
    task = model.task_of(INSTANCE)
    window = task.open(1)
    made = Counter()
    watch = Watch()
    with watch.watching():
        for heuristic in reversed(heuristics_for([path])):
            before = window.moves_made
            assert window.run(heuristic, 50.0, 500_000, Augmentation(1, 1, 1, 10**5)) >= 500_000
            made[heuristic.name] = window.moves_made - before
    fresh = task.open()
    fresh.load(window.rows())
    assert (fresh.cost, watch.has_compiled) == (window.cost, False)
    assert min(made.values()) > 0


def test_a_plug_in_does_not_call_a_kernels_own_copy_of_a_subroutine():
    """That copy has lost its unused arguments."""

    def refresh(state):
        for day in range(7):
            restaff(state.scalars[0], state.cover, day, 1, NOBODY, NOBODY)
            restaff(state.scalars[0], state.cover, day, 2, NOBODY, NOBODY)

    window = MODELS["bits"].task_of(INSTANCE).open()
    marginals = window.state.cover.marginals
    expected = marginals["gain"].copy()
    for compiled in numba.njit(refresh, pipeline_class=KernelCompiler), numba.njit(refresh):
        marginals["gain"][:7, 1:3] = -1
        compiled(window.state)
        assert (marginals["gain"] == expected).all()


def test_bits_have_room_for_all_of_the_competitions_shifts():
    assert MAX_DUTIES == MAX_SHIFTS + 1


@pytest.mark.parametrize(("days", "held_days"), [(14, 7), (84, 7), (84, 70)])
def test_a_wards_environment_holds_a_rota_up_to_its_last_duty(days, held_days):
    ward = ward_of(CoverRule("Early", 1, 1, weight=10), days=days, nurses=("Ann", "Bo"))
    row = "-" + "E" * (held_days - 1)
    env = WardEnv(ward, work=20_000_000)
    env.reset(seed=0, options={"held": [rota_of(Ann=row, Bo=row)]})
    step = 0
    while env.work_left:
        env.step((step % 7, 0.5))
        step += 1
    for found in env.best_roster().rows(ward).values():
        assert found[:held_days] == [None] + ["Early"] * (held_days - 1)
    assert env.best() == (0, 10 * held_days)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"held": [rota_of(Ann="-E")]}, "Ann on day 1 cannot be held"),
        ({"held": [rota_of(Ann="E"), Rota(())]}, "number of rosters"),
        ({"held": [rota_of(Ann="E")], "start": [rota_of(Ann="N")]}, "differ from those"),
    ],
)
def test_a_rota_that_cannot_be_held_is_refused(options, cause):
    env = WardEnv(ward_of(CellRule((WORK,), (1,), wanted=False)))
    with pytest.raises(InputError, match=cause):
        env.reset(options=options)


def test_a_week_that_cannot_be_held_is_refused():
    ward = small_ward()
    env = WeekEnv(ward, history_of(ward), week_of(ward))
    with pytest.raises(InputError, match="Bob cannot be held"):
        env.reset(options={"held": [roster_of(ward, Bob="LE-----")]})
    with pytest.raises(InputError, match="number of rosters"):
        env.reset(options={"held": 2 * [roster_of(ward)]})
