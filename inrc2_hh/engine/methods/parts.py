"""Which cells a method sets free, in the manner of large neighbourhood search (Shaw, 1998).

A method's parts grow while they prove to hold nothing better, and shrink while they are too hard.
"""

from enum import Enum

import numpy as np

from inrc2_hh.engine.methods.portfolio import Portfolio, Record

_FEWEST_CELLS = 20
_FEWEST_DAYS = 5
_FEWEST_NURSES = 3


class Outcome(Enum):
    """Each is a factor on the next part's cells."""

    BETTER = 1.0
    NOTHING_BETTER_EXISTS = 1.08
    WANDERED = 1.04
    NOTHING_BETTER_FOUND = 0.95
    OUT_OF_WORK = 0.6


def cells_for(portfolio: Portfolio, record: Record, first: float, factor: float) -> float:
    whole = portfolio.search.best_rows.size
    if not record.cells:
        record.cells = min(first, 0.4 * whole)
    record.cells = min(max(record.cells, _FEWEST_CELLS), whole)
    return factor * record.cells


def few_nurses(portfolio: Portfolio, cells: float) -> np.ndarray:
    """Whole rows, or long stretches of them. Like the others, it gives flags by nurse and day."""
    _, days = portfolio.search.best_rows.shape
    return _block(portfolio, cells, min(days, cells / _FEWEST_NURSES))


def few_days(portfolio: Portfolio, cells: float) -> np.ndarray:
    nurses, _ = portfolio.search.best_rows.shape
    return _block(portfolio, cells, max(cells / nurses, _FEWEST_DAYS))


def disputed(portfolio: Portfolio, cells: float) -> np.ndarray:
    """Where the relaxation and the best roster differ most (Danna, Rothberg and Le Pape, 2005)."""
    root = portfolio.root
    if root is None:
        return few_nurses(portfolio, cells)
    best = portfolio.present_duties()
    agreement = (root.columns.mixed(root.shares, best.shape) * best).sum(axis=2)
    agreement += 0.3 * portfolio.rng.random(agreement.shape)
    return np.asarray(agreement <= np.quantile(agreement, min(cells / agreement.size, 1)))


def _middle(portfolio: Portfolio) -> int:
    """A day on which hard cover is missed if there is one, and otherwise any."""
    window = portfolio.search.window
    days = np.arange(window.days)
    if portfolio.is_wandering:
        window.load(portfolio.rows)
        cover = window.state.cover
        is_missed = (cover.staffed < cover.minimum) | (cover.staffed > cover.maximum)
        if is_missed[: window.days].any():
            days = np.nonzero(is_missed[: window.days])[0]
    return int(portfolio.rng.choice(days))


def _block(portfolio: Portfolio, cells: float, length: float) -> np.ndarray:
    rng = portfolio.rng
    is_free = np.zeros(portfolio.search.best_rows.shape, bool)
    nurses, days = portfolio.search.best_rows.shape
    length = min(max(round(length), 1), days)
    # It may overhang the period and is pushed back, so that the ends get their share.
    first = int(np.clip(_middle(portfolio) - length // 2, 0, days - length))
    chosen = rng.permutation(nurses)[: max(round(cells / length), 2)]
    is_free[chosen, first : first + length] = True
    return is_free
