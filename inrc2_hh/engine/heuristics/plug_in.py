"""A user's heuristic, run so that a mistake in it gets a message and not a crash.

It is given a `PlugInState`, whose documented fields stay as they are when the engine's own change.
"""

import inspect
from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np

from inrc2_hh.engine import chance
from inrc2_hh.engine.arrays import Records, record
from inrc2_hh.engine.compiling.kernels import inlined, is_jitted
from inrc2_hh.engine.cover import multipliers
from inrc2_hh.engine.rows import interface
from inrc2_hh.engine.state import State
from inrc2_hh.model.errors import InputError
from inrc2_hh.settings.plugins import fault

# A heuristic is taken to loop for ever after so many rounds without a move, or so much extra work.
_MOST_IDLE_ROUNDS = 50_000_000
_MOST_OVERTIME = 2_000_000_000

_WATCHDOG = record(("until", "i8"), ("work_seen", "i8"), ("idle_rounds", "i8"))
# The fields of `PlugInState.tally`, and their owners among the state's scalars.
_PUBLIC_SCALARS = {"work": "counters", "days": "sizes", "weeks": "sizes", "futures": "sizes"}


class PlugInState(NamedTuple):
    tally: Records  # one record, which is a view of the engine's own scalars
    nurses: Records
    tracks: np.ndarray  # only its shape is of use: nurses and duties
    watchdog: Records  # one record
    engine: State


def _shown(state: State, duties: int, until: int) -> PlugInState:
    watchdog = np.zeros(1, _WATCHDOG)
    watchdog["until"] = until
    tally = state.scalars.view(_public_view(state.scalars.dtype))
    tracks = np.zeros((len(state.nurses), duties), np.int8)
    return PlugInState(tally, state.nurses, tracks, watchdog, state)


@cache
def _public_view(scalars: Any) -> np.dtype:
    offsets = [
        scalars.fields[owner][1] + scalars[owner].fields[name][1]
        for name, owner in _PUBLIC_SCALARS.items()
    ]
    layout: Any = {
        "names": list(_PUBLIC_SCALARS),
        "formats": ["i8"] * len(offsets),
        "offsets": offsets,
        "itemsize": scalars.itemsize,
    }
    return np.dtype(layout, align=True)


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
        """Compile it for states of this one's types."""
        if not is_jitted(self._function):
            return
        given = _shown(state, 0, 0), 1.0, 1, *arguments
        try:
            _, types = self._function.fold_argument_types(tuple(map(numba.typeof, given)), {})
            self._function.compile(tuple(types))
        except Exception as error:
            what = f"{self._title} cannot be compiled as run(state, temperature, until)"
            raise fault(what, error) from error

    def __call__(self, state: State, temperature: float, until: int, *arguments: int) -> None:
        days = int(state.scalars["sizes"]["days"][0])
        duties = state.cover.minimum.shape[1]
        shown = _shown(state, duties, until)
        try:
            self._function(shown, temperature, until, *arguments)
        except (Exception, SystemExit) as error:
            raise fault(f"{self._title} failed", error) from error
        rows: interface.Rows = state.rows
        at_work = state.cover.placed[:days].sum(axis=(1, 2, 3))
        is_booked = rows.agrees_with(state.nurses["row"][:, 1 : days + 1], at_work)
        if shown.tally["work"][0] < 0 or not is_booked:
            raise InputError(
                f"{self._title} wrote into the state: change it only by try_change and try_swap"
            )


@inlined
def draw(state: PlugInState) -> int:
    """64 seeded random bits.

    Parameters
    ----------
    state
        The state that the heuristic was given.

    Returns
    -------
    int
        A draw, for `pick` and `tolerance`.
    """
    return chance.draw(state.engine.scalars[0])


@inlined
def keep_going(state: PlugInState, until: int) -> bool:
    """Whether a heuristic has work left. It updates the multipliers when that is due.

    Parameters
    ----------
    state, until
        As the heuristic was given them.

    Returns
    -------
    bool
        False once the work done has reached `until`.

    Raises
    ------
    RuntimeError
        If the heuristic goes round and round without trying a move.
    """
    watchdog = state.watchdog[0]
    work = state.tally[0].work
    watchdog.idle_rounds = watchdog.idle_rounds + 1 if work == watchdog.work_seen else 0
    watchdog.work_seen = work
    if watchdog.idle_rounds > _MOST_IDLE_ROUNDS:
        raise RuntimeError("it loops for ever, since it tries no move and counts no work")
    return multipliers.keep_going(state.engine.scalars[0], state.engine.cover, until)


@inlined
def _check_move(state: PlugInState, nurse: int, first: int, end: int) -> None:
    if not 0 <= nurse < len(state.nurses):
        raise IndexError("a move names a nurse outside 0 to len(state.nurses) - 1")
    if not 0 <= first <= end <= state.tally[0].days:
        raise IndexError("a move's days must keep to 0 <= first <= end <= state.tally[0].days")
    if state.tally[0].work - state.watchdog[0].until > _MOST_OVERTIME:
        raise RuntimeError("it does not stop: make moves only while keep_going(state, until)")


@inlined
def try_swap(
    state: PlugInState, one: int, other: int, first: int, end: int, tolerance: int
) -> bool:
    """Swap two nurses' days `first` to `end - 1`, if cost rises by at most `tolerance`.

    Parameters
    ----------
    state
        The state that the heuristic was given.
    one, other
        The nurses, from 0.
    first, end
        The first day of the block, from 0, and the day after its last.
    tolerance
        The largest rise in cost to accept.

    Returns
    -------
    bool
        Whether the move was made.

    Raises
    ------
    IndexError
        If a number is out of range.
    RuntimeError
        If the heuristic runs on long after its work is spent.
    """
    _check_move(state, one, first, end)
    _check_move(state, other, first, end)
    return interface.try_swap(state.engine, one, other, first, end, tolerance)


@inlined
def try_change(
    state: PlugInState,
    nurse: int,
    first: int,
    split: int,
    end: int,
    early: int,
    late: int,
    tolerance: int,
) -> bool:
    """Give a nurse duty `early` from day `first` and `late` from `split` to `end - 1`.

    Parameters
    ----------
    state
        The state that the heuristic was given.
    nurse
        Her number, from 0.
    first, split, end
        The first day of the block, the first of its second part, and the day after its last.
    early, late
        The duties of the two parts. `REST` is a day off.
    tolerance
        The largest rise in cost to accept.

    Returns
    -------
    bool
        Whether the move was made.

    Raises
    ------
    IndexError
        If a number is out of range.
    RuntimeError
        If the heuristic runs on long after its work is spent.
    """
    _check_move(state, nurse, first, end)
    if min(early, late) < 0 or max(early, late) >= state.tracks.shape[1]:
        raise IndexError("a move names a duty outside 0 to state.tracks.shape[1] - 1")
    if split >= end:
        split = end
        late = early
    elif split <= first:
        split = first
        early = late
    return interface.try_change(state.engine, nurse, first, split, end, early, late, tolerance)
