"""One week's assignments."""

from dataclasses import dataclass

from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.errors import require_count
from inrc2_hh.model.rota import Row
from inrc2_hh.model.weekdays import SUNDAY


@dataclass(frozen=True)
class Assignment:
    """A nurse on a shift, in one skill.

    Attributes
    ----------
    nurse, shift, skill
        Their names.
    day
        From 0 for Monday to 6.

    Raises
    ------
    InputError
        If the day is not one of those.
    """

    nurse: str
    day: int
    shift: str
    skill: str

    def __post_init__(self) -> None:
        require_count("the day", self.day, most=SUNDAY)


@dataclass(frozen=True)
class Roster:
    """One week's assignments: the competition's solution.

    Attributes
    ----------
    scenario
        The scenario's name.
    week
        That of the history that it was solved from.
    assignments
        Each `Assignment`. A day without one is a day off.

    Raises
    ------
    InputError
        If the week is negative or not whole.
    """

    scenario: str
    week: int
    assignments: tuple[Assignment, ...]

    def __post_init__(self) -> None:
        require_count("the week", self.week)

    def rows(self, scenario: Scenario) -> dict[str, Row]:
        """Each nurse's row. Of two assignments on one day, which H1 forbids, the first counts."""
        rows: dict[str, Row] = {nurse.name: [None] * 7 for nurse in scenario.nurses}
        for assignment in reversed(self.assignments):
            rows[assignment.nurse][assignment.day] = assignment.shift
        return rows
