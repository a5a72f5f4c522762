"""Methods that solve the compact model exactly: on some nurses and days, or on all."""

import numpy as np

from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.methods.parts import Outcome, cells_for, few_days, few_nurses
from inrc2_hh.engine.methods.portfolio import Portfolio

# Up to this many nurses x days x shifts, HiGHS has a chance on the whole ward.
_SMALL = 600


def window(portfolio: Portfolio, levers: Levers) -> None:
    """A few nurses, or a few days."""
    numbers = portfolio.task.numbers.methods
    record = portfolio.records["window"]
    choose = few_days if record.steps % 2 else few_nurses
    is_free = choose(portfolio, cells_for(portfolio, record, numbers.window_cells, levers["size"]))
    outcome = _solve(portfolio, is_free, levers["effort"] * numbers.part * portfolio.work)
    record.cells *= outcome.value


def whole_window(portfolio: Portfolio, levers: Levers) -> None:
    """All cells of a small ward, once. Its cuts may prove a bound that branching on rows cannot."""
    portfolio.records["whole_window"].is_finished = True
    rows = portfolio.search.best_rows
    if rows.size * len(portfolio.task.shifts) <= _SMALL:
        work = levers["effort"] * portfolio.task.numbers.methods.whole * portfolio.work
        _solve(portfolio, np.ones(rows.shape, bool), work)
    else:
        portfolio.pass_turn()


def _solve(portfolio: Portfolio, is_free: np.ndarray, work: float) -> Outcome:
    has_choice = portfolio.open_duties().sum(axis=2) > 1
    is_whole = is_free[has_choice].all()
    is_free = is_free & ~portfolio.held
    with portfolio.metered(work) as meter:
        solved = portfolio.window_solver.solve(portfolio.rows, is_free, meter)
    if is_whole:
        portfolio.proof.raise_to(solved.lower_bound)
    if solved.rows is not None and portfolio.offer(solved.rows):
        return Outcome.BETTER
    return Outcome.NOTHING_BETTER_EXISTS if solved.is_optimal else Outcome.OUT_OF_WORK
