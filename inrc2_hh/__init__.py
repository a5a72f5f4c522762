"""A nurse rostering solver that learns. What `__all__` lists is the public interface."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inrc2_hh.env import registry
from inrc2_hh.formats.competition.dataset import read_instance
from inrc2_hh.formats.competition.files import (
    read_history,
    read_roster,
    read_scenario,
    read_week,
    write,
)
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.history import History, NurseHistory, next_history
from inrc2_hh.problem.roster import Assignment, Roster
from inrc2_hh.problem.scenario import Contract, Limits, Nurse, Scenario, Shift
from inrc2_hh.problem.week import Request, Requirement, Week
from inrc2_hh.problem.weekly_score import score
from inrc2_hh.settings.options import Settings

if TYPE_CHECKING:
    from inrc2_hh.competition.simulation import simulate
    from inrc2_hh.env.weeks import WeekEnv
    from inrc2_hh.generators.competition import generate
    from inrc2_hh.lookahead.memory import Memory
    from inrc2_hh.solver.week import solve_week

__version__ = "0.1.0"
__all__ = [
    "Assignment", "Contract", "History", "InputError", "Limits", "Memory", "Nurse", "NurseHistory",
    "Request", "Requirement", "Roster", "Scenario", "Settings", "Shift", "Week", "WeekEnv",
    "generate", "next_history", "read_history", "read_instance", "read_roster", "read_scenario",
    "read_week", "score", "simulate", "solve_week", "write",
]  # fmt: skip

# `training/`, `configs/` and `checkpoints/` install inside this package. In a checkout they lie
# beside it, and Python started there imports the checkout whatever is installed.
if not Path(__file__).with_name("checkpoints").is_dir():
    __path__.append(str(Path(__file__).parents[1]))

registry.register()

# These need NumPy or Numba, which commands such as `validate` should not wait for.
_ON_DEMAND = {
    "Memory": "lookahead.memory",
    "WeekEnv": "env.weeks",
    "generate": "generators.competition",
    "simulate": "competition.simulation",
    "solve_week": "solver.week",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
