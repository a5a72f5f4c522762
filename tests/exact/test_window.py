from itertools import count, product

import numpy as np
import pytest

from inrc2_hh import CoverRule, Rota, RunRule, plan, score_ward
from inrc2_hh.engine.exact.highs import Effort
from inrc2_hh.engine.exact.linear import LinearModel, Scope
from inrc2_hh.engine.exact.price import Price
from inrc2_hh.engine.exact.program import ONE
from inrc2_hh.engine.exact.settled import Settled
from inrc2_hh.engine.exact.window import WindowSolver
from inrc2_hh.engine.meter import Meter
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.model.kinds import WORK, PairRule
from tests.any_wards import any_ward, overnight_ward, ratio_ward, ward_of, wide_ward

PLENTY = 10**15


def score_of(ward, rows):
    named = [[ward.duties[duty] for duty in row] for row in rows]
    return score_ward(ward, Rota.of_rows(dict(zip(ward.nurse_index, named, strict=True))))


def standing(ward, rows):
    score = score_of(ward, rows)
    return score.hard, score.cost


def rows_of(ward, rota):
    rows = rota.rows(ward).values()
    return np.array([[ward.duties.index(duty) for duty in row] for row in rows], np.int8)


def employment(ward):
    return np.array([[day in ward.employed(n) for day in range(ward.days)] for n in ward.staff])


def random_rows(ward, rng):
    rows = rng.integers(len(ward.duties), size=(len(ward.staff), ward.days))
    return (rows * employment(ward)).astype(np.int8)


def few_cells(rows, rng):
    """Five cells, close enough together to share rules."""
    is_free = np.zeros(rows.shape, bool)
    first = rng.integers(rows.shape[1] - 3)
    for cell in rng.choice(4 * len(rows), 5, replace=False):
        is_free[cell // 4, first + cell % 4] = True
    return is_free


def every_filling(ward, rows, is_free):
    is_open = is_free & employment(ward)
    for duties in product(range(len(ward.duties)), repeat=is_open.sum()):
        filled = rows.copy()
        filled[is_open] = duties
        yield filled


def breaks_a_row(score):
    across = CoverRule | PairRule
    return any(v.rule.hard and not isinstance(v.rule, across) for v in score.violations)


@pytest.mark.parametrize("seed", range(115))
def test_a_window_has_the_optimum_of_brute_force(seed):
    rng = np.random.default_rng(seed)
    make = wide_ward if seed % 4 else any_ward
    if seed >= 80:
        make = ratio_ward
    if seed >= 100:
        make = overnight_ward
    ward = make(seed, nurses=2 + seed % 2, days=12, shifts=2, hard=0.2 * (seed % 3 > 0))
    rows = random_rows(ward, rng)
    if seed % 3:
        rows = rows_of(ward, plan(ward, work=300_000).rota)
    is_free = few_cells(rows, rng)
    solved = WindowSolver(ward).solve(rows, is_free, Meter(PLENTY))
    assert solved.is_optimal
    assert np.array_equal(solved.rows[~is_free], rows[~is_free])
    assert standing(ward, solved.rows) <= standing(ward, rows)
    if not breaks_a_row(score_of(ward, rows)):
        scores = (score_of(ward, filled) for filled in every_filling(ward, rows, is_free))
        best = min((score.hard, score.cost) for score in scores if not breaks_a_row(score))
        assert standing(ward, solved.rows) == best
        assert best[0] or solved.lower_bound <= best[1]


@pytest.mark.parametrize("seed", range(156))
def test_any_roster_is_a_feasible_start_and_is_costed_as_by_the_scorer(seed):
    """Two rosters that differ only in the window differ as much in the program as in the ward."""
    rng = np.random.default_rng(seed)
    make = wide_ward if seed % 3 else any_ward
    if seed >= 120:
        make = ratio_ward
    if seed >= 132:
        make = overnight_ward
    ward = make(seed, days=24, shifts=3, hard=0.3 * (seed % 2))
    rows = random_rows(ward, rng)
    is_free = rng.random(rows.shape) < (0.05, 0.3, 0.8)[seed // 3 % 3]
    left_out = set()
    for start in (rows, np.where(is_free, random_rows(ward, rng), rows)):
        program = LinearModel(ward, Scope(settled=Settled(ward, start, is_free))).program
        values = dict(enumerate(program.start)) | {ONE: 1}
        for total, is_equality in program.constraints:
            value = sum(factor * values[variable] for variable, factor in total.items())
            assert value == 0 if is_equality else value <= 0
        assert all(np.array(program.start) <= program.highest)
        left_out.add(score_of(ward, start).cost - np.dot(program.costs, program.start))
    assert min(left_out) >= 0
    assert len(left_out) == 1 or seed % 2


@pytest.mark.parametrize("seed", range(20))
def test_with_every_cell_free_the_bound_is_the_optimum(seed):
    ward = wide_ward(seed, nurses=2, days=8, shifts=2, hard=0.1)
    optimum = LinearModel(ward).solve().rota
    rows = random_rows(ward, np.random.default_rng(seed))
    solved = WindowSolver(ward).solve(rows, np.ones(rows.shape, bool), Meter(PLENTY))
    if optimum is None:
        assert not score_of(ward, solved.rows).feasible
    else:
        assert standing(ward, solved.rows) == (0, solved.lower_bound)
        assert solved.lower_bound == score_ward(ward, optimum).cost


def test_hard_cover_that_cannot_be_met_is_missed_by_less():
    ward = ward_of(CoverRule("Early", 1), RunRule((WORK,), most=3))
    rows = np.zeros((1, 7), np.int8)
    solved = WindowSolver(ward).solve(rows, np.ones(rows.shape, bool), Meter(PLENTY))
    assert solved.rows.tolist() == [[1, 1, 1, 0, 1, 1, 1]]


def test_the_program_does_not_grow_with_the_ward():
    sizes = set()
    for days, nurses in ((28, "AB"), (700, "ABCDEFGH")):
        rules = CoverRule("Early", 1), RunRule((WORK,), 2, 4, weight=3, growth="squared")
        ward = ward_of(*rules, RunRule((None,), 2), days=days, nurses=nurses)
        rows = np.zeros((len(nurses), days), np.int8)
        is_free = np.zeros(rows.shape, bool)
        is_free[:2, 10:15] = True
        program = LinearModel(ward, Scope(settled=Settled(ward, rows, is_free))).program
        sizes.add((len(program.costs), len(program.constraints)))
    assert len(sizes) == 1


@pytest.fixture(scope="module")
def hard_window():
    ward, witness = ward_and_witness(3, 8, 2, 2)
    rows = rows_of(ward, witness)
    return ward, rows, np.ones(rows.shape, bool)


def test_the_result_and_the_work_depend_on_the_limit_alone(hard_window):
    ward, rows, is_free = hard_window
    used = WindowSolver(ward)
    whole = Meter(PLENTY)
    best = used.solve(rows, is_free, whole)
    program = LinearModel(ward, Scope(settled=Settled(ward, rows, is_free))).program
    ends = []
    for limit in (1, Price(program).of(Effort(checks=2)), whole.spent):
        meters = Meter(limit), Meter(limit)
        one = used.solve(rows, is_free, meters[0])
        other = WindowSolver(ward).solve(rows, is_free, meters[1])
        assert meters[0].spent == meters[1].spent
        assert np.array_equal(one.rows, other.rows)
        assert one.lower_bound == other.lower_bound <= best.lower_bound
        assert one.rows is None or standing(ward, one.rows) <= standing(ward, rows)
        ends.append((one.rows is not None, one.is_optimal))
    assert ends == [(False, False), (True, False), (True, True)]


@pytest.mark.parametrize("while_building", [True, False])
def test_an_interrupted_window_gives_no_rows_and_costs_nothing(hard_window, while_building):
    ward, rows, is_free = hard_window
    calls = count()
    # With too little work to branch, only building asks.
    WindowSolver(ward).solve(rows, is_free, Meter(1, lambda: next(calls) < 0))
    patience = 3 if while_building else next(calls)
    calls = count()
    meter = Meter(PLENTY, lambda: next(calls) >= patience)
    assert WindowSolver(ward).solve(rows, is_free, meter).rows is None
    assert (meter.was_interrupted, meter.spent) == (True, 0)
