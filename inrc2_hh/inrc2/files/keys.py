"""The keys of the organisers' JSON, in the order of the text format's columns."""

from inrc2_hh.model.weekdays import DAY_NAMES


def _range(what: str) -> tuple[str, str]:
    return f"minimumNumberOf{what}", f"maximumNumberOf{what}"


SHIFT_RUN = _range("ConsecutiveAssignments")
ASSIGNMENTS = _range("Assignments")
WORK_RUN = _range("ConsecutiveWorkingDays")
REST_RUN = _range("ConsecutiveDaysOff")
MAX_WEEKENDS = "maximumNumberOfWorkingWeekends"
COMPLETE_WEEKENDS = "completeWeekends"

SHIFT = ("id", *SHIFT_RUN)
SUCCESSION = ("precedingShiftType", "succeedingShiftTypes")
CONTRACT = ("id", *ASSIGNMENTS, *WORK_RUN, *REST_RUN, MAX_WEEKENDS, COMPLETE_WEEKENDS)
NURSE = ("id", "contract", "skills")
COVER = ("minimum", "optimal")
DEMAND_DAYS = tuple(f"requirementOn{day}" for day in DAY_NAMES)
REQUIREMENT = ("shiftType", "skill", *DEMAND_DAYS)
REQUEST = ("nurse", "shiftType", "day")
NURSE_HISTORY = (
    "nurse",
    "numberOfAssignments",
    "numberOfWorkingWeekends",
    "lastAssignedShiftType",
    "numberOfConsecutiveAssignments",
    "numberOfConsecutiveWorkingDays",
    "numberOfConsecutiveDaysOff",
)
ASSIGNMENT = ("nurse", "day", "shiftType", "skill")
