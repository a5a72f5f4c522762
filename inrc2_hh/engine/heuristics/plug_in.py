"""A user's heuristic, run so that a mistake in it gets a message and not a crash."""

import inspect
from typing import Any

import numba
import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, is_jitted
from inrc2_hh.engine.state import moves, prices
from inrc2_hh.engine.state.arrays import State
from inrc2_hh.model.errors import InputError
from inrc2_hh.settings.plugins import fault

# A heuristic is taken to loop for ever after so many rounds without a move, or so much extra work.
_MOST_IDLE_ROUNDS = 50_000_000
_MOST_OVERTIME = 2_000_000_000


class PlugIn:
    """Calls the user's function as a heuristic's `run`."""

    def __init__(self, name: str, function: Any) -> None:
        self._title = f"the heuristic {name}"
        source: Any = getattr(function, "py_func", function)
        if inspect.isgeneratorfunction(source) or inspect.iscoroutinefunction(source):
            raise InputError(f"{self._title} must make its moves and return, not yield or await")
        self._function: Any = function
        if is_jitted(function) and not self._function.targetoptions.get("forceobj"):
            # An index out of range must raise, not read stray memory.
            options = {**self._function.targetoptions, "boundscheck": True}
            self._function = numba.jit(locals=self._function.locals, **options)(source)

    def compile(self, state: State, *arguments: int) -> None:
        given = state, 1.0, 1, *arguments
        try:
            if is_jitted(self._function):
                folded = self._function.fold_argument_types(tuple(map(numba.typeof, given)), {})
                self._function.compile(tuple(folded[1]))
        except Exception as error:
            raise fault(
                f"{self._title} cannot be compiled as run(state, temperature, until)", error
            ) from error

    def __call__(self, state: State, temperature: float, until: int, *arguments: int) -> None:
        tally = state.tally[0]
        tally["until"], tally["idle_rounds"] = until, 0
        try:
            self._function(state, temperature, until, *arguments)
        except (Exception, SystemExit) as error:
            raise fault(f"{self._title} failed", error) from error
        if tally["work"] < 0 or not _rows_are_booked(state):
            raise InputError(
                f"{self._title} wrote into the state: change it only by try_change and try_swap"
            )


def _rows_are_booked(state: State) -> bool:
    days = int(state.tally["days"][0])
    if state.tally["has_rules"][0]:
        at_work = np.count_nonzero(state.nurses["row"][:, 1 : days + 1], axis=0)
        return np.array_equal(at_work, state.cover.placed.sum(axis=(1, 2, 3)))
    rows, duties = state.nurses["row"][:, None, 1 : days + 1], np.arange(state.tracks.shape[1])
    expected = (rows == duties[:, None]) @ (1 << np.arange(days))
    return np.array_equal(expected, state.tracks["days"])


@inlined
def keep_going(state: State, until: int) -> bool:
    """Whether a heuristic has work left. It moves the prices when that is due."""
    tally = state.tally[0]
    tally.idle_rounds = tally.idle_rounds + 1 if tally.work == tally.work_seen else 0
    tally.work_seen = tally.work
    if tally.idle_rounds > _MOST_IDLE_ROUNDS:
        raise RuntimeError("it loops for ever, since it tries no move and counts no work")
    return prices.keep_going(state, until)


@inlined
def _check_move(state: State, nurse: int, first: int, end: int) -> None:
    tally = state.tally[0]
    if not 0 <= nurse < len(state.nurses):
        raise IndexError("a move names a nurse outside 0 to len(state.nurses) - 1")
    if not 0 <= first <= end <= tally.days:
        raise IndexError("a move's days must keep to 0 <= first <= end <= state.tally[0].days")
    if tally.work - tally.until > _MOST_OVERTIME:
        raise RuntimeError("it does not stop: make moves only while keep_going(state, until)")


@inlined
def try_swap(state: State, one: int, other: int, first: int, end: int, tolerance: int) -> bool:
    """Swap two nurses' days `first` to `end - 1`, if cost rises by at most `tolerance`."""
    _check_move(state, one, first, end)
    _check_move(state, other, first, end)
    return moves.try_swap(state, one, other, first, end, tolerance)


@inlined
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
    """Give a nurse duty `early` from day `first` and `late` from `split` to `end - 1`."""
    _check_move(state, nurse, first, end)
    if min(early, late) < 0 or max(early, late) >= state.tracks.shape[1]:
        raise IndexError("a move names a duty outside 0 to state.tracks.shape[1] - 1")
    if split >= end:
        split, late = end, early
    elif split <= first:
        split, early = first, late
    return moves.try_change(state, nurse, first, split, end, early, late, tolerance)
