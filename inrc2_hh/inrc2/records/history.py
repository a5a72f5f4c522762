"""What one week hands to the next."""

from dataclasses import dataclass
from functools import cached_property

from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.rota import Row
from inrc2_hh.model.weekdays import SATURDAY


@dataclass(frozen=True)
class NurseHistory:
    """A nurse's counters, and the runs that are open on Sunday night.

    Attributes
    ----------
    nurse
        The nurse's name.
    assignments, weekends
        The shifts and the weekends worked so far in the horizon.
    last_shift
        Sunday's, or None for a day off.
    shift_run, work_run, rest_run
        The days in a row up to Sunday: on that shift, at work, and off.

    Raises
    ------
    InputError
        If a number is negative, or the runs contradict each other or the last shift.
    """

    nurse: str
    assignments: int = 0
    weekends: int = 0
    last_shift: str | None = None
    shift_run: int = 0
    work_run: int = 0
    rest_run: int = 0

    def __post_init__(self) -> None:
        for field in ("assignments", "weekends", "shift_run", "work_run", "rest_run"):
            require_count(f"{self.nurse}'s {field.replace('_', ' ')}", getattr(self, field))
        if self.last_shift is None and (self.shift_run or self.work_run):
            clash = "the last day was off, yet a run of working days is open"
        elif self.last_shift is not None and self.rest_run:
            clash = f"the last shift was {self.last_shift}, yet a run of days off is open"
        elif self.last_shift is not None and not self.shift_run:
            clash = f"the last shift was {self.last_shift}, yet its run is 0 days long"
        elif self.shift_run > self.work_run:
            clash = f"{self.shift_run} days on one shift, but only {self.work_run} working days"
        else:
            return
        raise InputError(f"the history of {self.nurse} contradicts itself: {clash}")


@dataclass(frozen=True)
class History:
    """The state of a ward of the competition before one of its weeks.

    Attributes
    ----------
    scenario
        The scenario's name.
    week
        The week that comes next, counted from 0.
    nurses
        A `NurseHistory` for each nurse.

    Raises
    ------
    InputError
        If the week is negative or not whole.
    """

    scenario: str
    week: int
    nurses: tuple[NurseHistory, ...]

    def __post_init__(self) -> None:
        require_count("the week", self.week)

    @cached_property
    def of(self) -> dict[str, NurseHistory]:
        """Each nurse's history, by name."""
        return {past.nurse: past for past in self.nurses}


def next_history(scenario: Scenario, history: History, roster: Roster) -> History:
    """The history after a week has been worked as rostered.

    Parameters
    ----------
    scenario, history
        The ward, and its state before the week.
    roster
        That week's assignments.

    Returns
    -------
    History
        The state before the week after it.
    """
    nurses = [_after(history.of[name], row) for name, row in roster.rows(scenario).items()]
    return History(history.scenario, history.week + 1, tuple(nurses))


def _after(past: NurseHistory, row: Row) -> NurseHistory:
    last = past.last_shift
    shift_run = past.shift_run
    work_run = past.work_run
    rest_run = past.rest_run
    for shift in row:
        if shift is None:
            shift_run = 0
            work_run = 0
            rest_run += 1
        else:
            shift_run = shift_run + 1 if shift == last else 1
            work_run += 1
            rest_run = 0
        last = shift
    assignments = past.assignments + sum(shift is not None for shift in row)
    weekends = past.weekends
    if any(row[SATURDAY:]):
        weekends += 1
    return NurseHistory(past.nurse, assignments, weekends, last, shift_run, work_run, rest_run)
