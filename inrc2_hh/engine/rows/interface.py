"""What a model of rows must offer. Heuristics and the search know rows only through this.

Each function is a declaration. It stands for the function of that name in the model to which
`state.rows` belongs, and only that one is compiled. In both models a move keeps every cost and the
count of work right, leaves held cells alone, and adds no breach of a hard rule on rows.
"""

from typing import Protocol

import numpy as np

from inrc2_hh.engine.compiling.kernels import chosen_by, kernel
from inrc2_hh.engine.cover.flow import NOBODY, restaff
from inrc2_hh.engine.rows.bits import moves as bit_moves
from inrc2_hh.engine.rows.bits import planner as bit_planner
from inrc2_hh.engine.rows.bits.layout import BitRows
from inrc2_hh.engine.rows.profile import Profile
from inrc2_hh.engine.rows.tables import moves as table_moves
from inrc2_hh.engine.rows.tables import planner as table_planner
from inrc2_hh.engine.rows.tables.layout import TableRows
from inrc2_hh.engine.state import State


class Rows(Protocol):
    """A model's arrays, as Python sees them."""

    def profile(self) -> Profile:
        """What kind of rules they hold."""
        ...

    def agrees_with(self, duties: np.ndarray, at_work: np.ndarray) -> bool:
        """A quick check that these duties came about by moves, given cover's heads by day."""
        ...


@chosen_by("rows", {BitRows: bit_moves.try_swap, TableRows: table_moves.try_swap})
def try_swap(state: State, one: int, other: int, first: int, end: int, tolerance: int) -> bool:
    """Swap two nurses' days `first` to `end - 1`, if cost rises by at most `tolerance`."""
    raise NotImplementedError


@chosen_by("rows", {BitRows: bit_moves.try_change, TableRows: table_moves.try_change})
def try_change(
    state: State,
    nurse: int,
    first: int,
    split: int,
    end: int,
    early: int,
    late: int,
    tolerance: int,
) -> bool:
    """Give a nurse duty `early` from day `first` and `late` from `split` to `end - 1`.

    The change is made if cost rises by at most `tolerance`. For one duty alone, pass it twice.
    Otherwise `first < split < end`.
    """
    raise NotImplementedError


@chosen_by("rows", {BitRows: bit_planner.replan, TableRows: table_planner.replan})
def replan(state: State, nurse: int, bits: int, noise: float, tolerance: int) -> int:
    """Offer a nurse her cheapest row under costs disturbed by `noise`, with all others fixed.

    She takes it if cost rises by at most `tolerance`. `bits` is a random draw. A nurse whose row
    breaks a hard rule may take the turn instead. Returns who had it.
    """
    raise NotImplementedError


@chosen_by("rows", {BitRows: bit_moves.set_row, TableRows: table_moves.set_row})
def set_row(state: State, nurse: int, duties: np.ndarray) -> None:
    """Give a nurse a whole new row, whatever it costs."""
    raise NotImplementedError


@kernel
def load_rows(state: State, rows: np.ndarray) -> None:
    """Cost every cell of cover afresh, and give each nurse a row."""
    scalars = state.scalars[0]
    for day in range(scalars.sizes.days):
        for duty in range(1, scalars.sizes.duties):
            restaff(scalars, state.cover, day, duty, NOBODY, NOBODY)
    for nurse in range(len(rows)):
        set_row(state, nurse, rows[nurse])
