"""The public interface for writing a heuristic or a selector. See docs/extending.md."""

from inrc2_hh.engine.chance import pick, tolerance
from inrc2_hh.engine.heuristics import Heuristic
from inrc2_hh.engine.heuristics.plug_in import draw, keep_going, try_change, try_swap
from inrc2_hh.engine.state import REST
from inrc2_hh.env.wrappers import Baseline, LeadReward, Seeing
from inrc2_hh.selectors.agent import Agent
from inrc2_hh.selectors.protocol import Context, Selector

__all__ = [
    "REST",
    "Agent",
    "Baseline",
    "Context",
    "Heuristic",
    "LeadReward",
    "Seeing",
    "Selector",
    "draw",
    "keep_going",
    "pick",
    "tolerance",
    "try_change",
    "try_swap",
]
