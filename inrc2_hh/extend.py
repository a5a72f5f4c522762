"""The public interface for writing a heuristic or a selector. See docs/extending.md."""

from inrc2_hh.search.chance import draw, pick, tolerance
from inrc2_hh.search.heuristics import Heuristic
from inrc2_hh.search.heuristics.plug_in import keep_going, try_change, try_swap
from inrc2_hh.search.state import REST
from inrc2_hh.selectors.protocol import Context, Selector

__all__ = [
    "REST",
    "Context",
    "Heuristic",
    "Selector",
    "draw",
    "keep_going",
    "pick",
    "tolerance",
    "try_change",
    "try_swap",
]
