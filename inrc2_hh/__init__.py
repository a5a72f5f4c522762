"""A nurse rostering solver that learns. What `__all__` lists is the public interface."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from inrc2_hh.env import registry
from inrc2_hh.inrc2.files.dataset import read_instance
from inrc2_hh.inrc2.files.files import read_history, read_roster, read_scenario, read_week, write
from inrc2_hh.inrc2.records.amendment import Pin
from inrc2_hh.inrc2.records.as_ward import as_ward
from inrc2_hh.inrc2.records.history import History, NurseHistory, next_history
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import Contract, Limits, Nurse, Scenario, Shift
from inrc2_hh.inrc2.records.week import Request, Requirement, Week
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    PairRule,
    RestRule,
    RunRule,
    SequenceRule,
)
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import ShiftType, StaffMember, Ward
from inrc2_hh.settings.options import Settings

if TYPE_CHECKING:
    from inrc2_hh.env.wards import WardEnv
    from inrc2_hh.inrc2.generator import generate
    from inrc2_hh.inrc2.lookahead.memory import Memory
    from inrc2_hh.inrc2.simulation import simulate
    from inrc2_hh.inrc2.solving import amend_week, solve_week
    from inrc2_hh.inrc2.week_env import WeekEnv
    from inrc2_hh.model.generator import generate_ward
    from inrc2_hh.report.page import write_report
    from inrc2_hh.solve.period import mend, plan
    from inrc2_hh.solve.progress import Progress
    from inrc2_hh.solve.proofs import check_feasible, lower_bound
    from inrc2_hh.wards.drafts.draft import WardDraft
    from inrc2_hh.wards.files.files import read_ward, write_ward
    from inrc2_hh.wards.files.rota_grid import read_rota, write_rota
    from inrc2_hh.wards.ward_file import WardFile

__version__ = "0.2.0"
__all__ = [  # noqa: RUF022
    # The competition.
    "Assignment", "Contract", "History", "InputError", "Limits", "Memory", "Nurse", "NurseHistory",
    "Request", "Requirement", "Roster", "Scenario", "Settings", "Shift", "Week", "WeekEnv",
    "generate", "next_history", "read_history", "read_instance", "read_roster", "read_scenario",
    "read_week", "score", "simulate", "solve_week", "write", "Pin", "amend_week",
    # Any ward.
    "WORK", "CellRule", "CountRule", "CoverRule", "Duty", "Rota", "RunRule", "SequenceRule",
    "PairRule", "RestRule",
    "ShiftType", "StaffMember", "Ward", "WardEnv", "as_ward", "generate_ward", "lower_bound",
    "plan", "read_rota", "read_ward", "score_ward", "write_rota", "write_ward",
    "Progress", "WardDraft", "WardFile", "check_feasible", "mend", "write_report",
]  # fmt: skip

# `training/`, `configs/` and `checkpoints/` install inside this package. In a checkout they lie
# beside it, and Python started there imports the checkout whatever is installed.
if not Path(__file__).with_name("checkpoints").is_dir():
    __path__.append(str(Path(__file__).parents[1]))

registry.register()

# These need NumPy or Numba, which commands such as `validate` should not wait for.
_ON_DEMAND = {
    "Memory": "inrc2.lookahead.memory",
    "WeekEnv": "inrc2.week_env",
    "WardEnv": "env.wards",
    "generate_ward": "model.generator",
    "lower_bound": "solve.proofs",
    "plan": "solve.period",
    "mend": "solve.period",
    "check_feasible": "solve.proofs",
    "Progress": "solve.progress",
    "read_rota": "wards.files.rota_grid",
    "write_rota": "wards.files.rota_grid",
    "read_ward": "wards.files.files",
    "write_ward": "wards.files.files",
    "WardDraft": "wards.drafts.draft",
    "WardFile": "wards.ward_file",
    "write_report": "report.page",
    "generate": "inrc2.generator",
    "simulate": "inrc2.simulation",
    "solve_week": "inrc2.solving",
    "amend_week": "inrc2.solving",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)
