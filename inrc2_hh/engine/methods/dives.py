"""Methods that dive on the linear relaxation over rows, of the whole roster or of a part."""

import math
from collections.abc import Callable

import numpy as np

from inrc2_hh.engine.columns import diving
from inrc2_hh.engine.columns.generation import Simplex, constraints_of
from inrc2_hh.engine.columns.part import Part, Relaxation
from inrc2_hh.engine.columns.proximal import PENALTY
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.methods.parts import Outcome, cells_for, disputed, few_days, few_nurses
from inrc2_hh.engine.methods.portfolio import Portfolio

# Before a dive, the penalty rises to its usual size from this one, over so many passes.
_FIRST_PENALTY = PENALTY / 6
_FIRST_PASSES = 10
# With up to so many constraints, every other dive on the whole ward is by the simplex method.
_FEW_CONSTRAINTS = 130


def dive(portfolio: Portfolio, levers: Levers) -> None:
    """All cells."""
    record = portfolio.records["dive"]
    is_free = np.ones(portfolio.search.best_rows.shape, bool)
    outcome = Outcome.OUT_OF_WORK
    # A dive that runs out of work leaves nothing, so a short episode gives it more than its share.
    work = max(portfolio.task.numbers.methods.whole * portfolio.work, portfolio.usual_dive)
    work *= levers["effort"]
    # Not the meter's limit: the replay of a stopped run lowers that, and must not hurry for it.
    deadline = min(work, portfolio.work - portfolio.search.spent)
    with portfolio.metered(work) as meter:
        may_be_exact = record.steps % 2 == 1
        outcome = _dive_on(portfolio, is_free, meter, may_be_exact, deadline)
    record.is_finished = outcome is Outcome.OUT_OF_WORK and record.steps == 0


def dive_nurses(portfolio: Portfolio, levers: Levers) -> None:
    """A few nurses, over many days."""
    _dive_on_part(portfolio, levers, "dive_nurses", few_nurses)


def dive_days(portfolio: Portfolio, levers: Levers) -> None:
    """Many nurses, over a few days."""
    _dive_on_part(portfolio, levers, "dive_days", few_days)


def dive_disputed(portfolio: Portfolio, levers: Levers) -> None:
    """The cells on which the best roster and the relaxation differ."""
    _dive_on_part(portfolio, levers, "dive_disputed", disputed)


def _dive_on_part(
    portfolio: Portfolio,
    levers: Levers,
    name: str,
    choose: Callable[[Portfolio, float], np.ndarray],
) -> None:
    record = portfolio.records[name]
    numbers = portfolio.task.numbers.methods
    is_free = choose(portfolio, cells_for(portfolio, record, numbers.dive_cells, levers["size"]))
    outcome = Outcome.OUT_OF_WORK
    with portfolio.metered(levers["effort"] * numbers.part * portfolio.work) as meter:
        outcome = _dive_on(portfolio, is_free, meter)
    record.cells *= outcome.value


def _dive_on(
    portfolio: Portfolio,
    is_free: np.ndarray,
    meter: Meter,
    may_be_exact: bool = False,
    deadline: float = math.inf,
) -> Outcome:
    part = _part_of(portfolio, is_free, meter)
    if part is None:
        return Outcome.NOTHING_BETTER_EXISTS
    cutoff = part.present_cost - 1
    if portfolio.is_wandering:
        cutoff += part.hard_weight / 2
    proximal = portfolio.proximal(part)
    root = proximal.warm_up(_FIRST_PASSES, _FIRST_PENALTY, PENALTY, cutoff)
    relaxation: Relaxation = proximal
    if root.shares is not None:
        if may_be_exact and constraints_of(part) <= _FEW_CONSTRAINTS:
            relaxation = Simplex(part, proximal.columns, proximal.duals)
        root = relaxation.relax(part.is_open, cutoff)
    if root.shares is None:
        return Outcome.NOTHING_BETTER_EXISTS
    pacing = diving.Pacing(meter, deadline)
    found = diving.dive(relaxation, part.is_open, root, cutoff, portfolio.rng, pacing)
    if found is None:
        return Outcome.NOTHING_BETTER_FOUND
    rows = portfolio.rows.copy()
    rows[part.nurses] = found
    if np.array_equal(rows, portfolio.rows):
        return Outcome.NOTHING_BETTER_EXISTS
    return Outcome.BETTER if portfolio.offer(rows) else Outcome.WANDERED


def _part_of(portfolio: Portfolio, is_free: np.ndarray, meter: Meter) -> Part | None:
    """A row that breaks a hard rule is set free whole, unless there is none that keeps them."""
    search = portfolio.search
    search.window.load(portfolio.rows)
    is_free[search.window.state.rows.tables.nurses["broken"] > 0] = True
    is_free[list(portfolio.proof.rowless)] = False
    is_open = np.where(is_free[..., None], portfolio.open_duties(), portfolio.present_duties())
    nurses = np.flatnonzero(is_free.any(axis=1))
    while len(nurses):
        part = portfolio.part(nurses, is_open[nurses], meter)
        rowless = portfolio.proof.note_rowless(part)
        if not rowless:
            return part
        nurses = np.setdiff1d(nurses, rowless)
    return None
