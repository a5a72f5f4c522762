"""The low-level heuristics of a selection hyper-heuristic (Burke et al., 2013)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from inrc2_hh.engine.heuristics.best_row import best_row
from inrc2_hh.engine.heuristics.change import change
from inrc2_hh.engine.heuristics.plug_in import PlugIn
from inrc2_hh.engine.heuristics.swap import swap
from inrc2_hh.engine.state import OTHER_SKILLS, SAME_SKILLS
from inrc2_hh.model.errors import InputError, require_distinct, require_known
from inrc2_hh.settings.plugins import load_plugin


@dataclass(frozen=True)
class Heuristic:
    """A named kernel, called as `run(state, temperature, until, *arguments)`.

    It makes moves while `keep_going(state, until)`. The temperature is in the state's units of
    cost.

    Attributes
    ----------
    name
        What selectors and reports call it.
    run
        The function, compiled by Numba or plain Python.
    arguments
        Passed on to each call, so that one function can serve as several heuristics.
    """

    name: str
    run: Callable[..., None]
    arguments: tuple[int, ...] = ()


BUILT_IN = (
    Heuristic("swap", swap, (SAME_SKILLS, 1, 5)),
    Heuristic("long_swap", swap, (SAME_SKILLS, 6, 20)),
    Heuristic("skill_swap", swap, (OTHER_SKILLS, 1, 14)),
    Heuristic("shift_change", change, (1, 1, 2)),
    Heuristic("block_change", change, (1, 3, 5)),
    Heuristic("block_move", change, (2, 2, 7)),
    Heuristic("best_row", best_row, (50,)),
)

# These take a step of their own length, on a ward's period only. See `engine.methods`.
METHOD_NAMES = (
    "restart",
    "kick",
    "relax",
    "branch",
    "dive",
    "dive_nurses",
    "dive_days",
    "dive_disputed",
    "window",
    "whole_window",
)


def heuristics_for(extra: Sequence[str] = (), without: Sequence[str] = ()) -> list[Heuristic]:
    """The built-in heuristics and those that `extra` gives the import paths of, less `without`."""
    found = [*BUILT_IN, *map(_plugged_in, extra)]
    require_distinct("heuristic", [(heuristic.name, None) for heuristic in found])
    for name in without:
        require_known("heuristic", name, [*(heuristic.name for heuristic in found), *METHOD_NAMES])
    kept = [heuristic for heuristic in found if heuristic.name not in without]
    if not kept:
        raise InputError("no heuristic is left")
    return kept


def _plugged_in(path: str) -> Heuristic:
    heuristic = load_plugin(path)
    if not isinstance(heuristic, Heuristic):
        raise InputError(f"{path} is not a Heuristic: wrap the function as Heuristic(name, run)")
    if not isinstance(heuristic.name, str) or not callable(heuristic.run):
        raise InputError(f"{path} must be Heuristic(name, run), with a text and then a function")
    if not isinstance(heuristic.arguments, tuple | list):
        raise InputError(f"the arguments of {path} must be a tuple")
    return replace(heuristic, run=_guarded(f"{heuristic.name} ({path})", heuristic.run))


# Once for each function, or each environment would compile it again.
_GUARDED: dict[tuple[str, int], tuple[Callable[..., None], PlugIn]] = {}


def _guarded(name: str, function: Callable[..., None]) -> PlugIn:
    key = name, id(function)
    if key not in _GUARDED:
        _GUARDED[key] = function, PlugIn(name, function)
    return _GUARDED[key][1]
