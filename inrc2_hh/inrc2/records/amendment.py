"""What a planner asks for when a rostered week has to change."""

from dataclasses import dataclass

from inrc2_hh.inrc2.records.checks import check_roster
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.model.weekdays import DAYS, SUNDAY


@dataclass(frozen=True)
class Pin:
    """A nurse's day that is fixed: to a shift, and perhaps a skill, or with no shift to absence."""

    nurse: str
    day: int
    shift: str | None = None
    skill: str | None = None

    def __str__(self) -> str:
        if self.shift is None:
            return f"absent on {DAYS[self.day]}"
        return (
            f"pinned to {self.shift}{f' as {self.skill}' if self.skill else ''} on {DAYS[self.day]}"
        )


@dataclass(frozen=True)
class Amendment:
    """A roster, the pins that it must now meet, and how many of its days are past.

    Each changed shift or day off must save `change_cost`, unless a hard rule forces it. The `later`
    weeks are published too, and stay as they are.
    """

    roster: Roster
    pins: tuple[Pin, ...] = ()
    past_days: int = 0
    change_cost: int = 100
    later: tuple[Roster, ...] = ()

    def following(self) -> tuple[Roster, ...]:
        """The later weeks that follow this one without a gap."""
        numbered = enumerate(self.later, self.roster.week + 1)
        return tuple(roster for week, roster in numbered if roster.week == week)

    def next_monday(self, scenario: Scenario) -> dict[str, str | None]:
        """Each nurse's published shift on the day after this week, as far as there is one."""
        rows = self.following()[0].rows(scenario) if self.following() else {}
        return {nurse: row[0] for nurse, row in rows.items()}

    def check(self, scenario: Scenario, history: History) -> None:
        check_roster(scenario, self.roster, history.week)
        require_count("the number of past days", self.past_days, most=7)
        require_count("the cost of a change", self.change_cost, most=1000)
        for pin in self.pins:
            require_known("nurse", pin.nurse, scenario.nurse_index)
            require_count("the day", pin.day, most=SUNDAY)
            if pin.shift is not None:
                require_known("shift", pin.shift, scenario.shift_index)
            if pin.skill is not None:
                require_known("skill", pin.skill, scenario.skills)
            if pin.day < self.past_days:
                raise InputError(f"{pin.nurse} cannot be {pin}: that day is past")
