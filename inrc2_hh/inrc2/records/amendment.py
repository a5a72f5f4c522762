"""What a planner asks for when a rostered week has to change."""

from dataclasses import dataclass, replace

from inrc2_hh.inrc2.records.checks import check_roster
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.errors import InputError, require_count, require_distinct, require_known
from inrc2_hh.model.weekdays import DAYS, SUNDAY

AMENDING_SECONDS = 10.0  # the timeout, if none is given


@dataclass(frozen=True)
class Pin:
    """A nurse's day that is fixed when a week of the competition is amended.

    Attributes
    ----------
    nurse, day
        Whose day it is. Day 0 is Monday.
    shift
        The shift to work, or None for a nurse who is absent.
    skill
        The skill to fill on that shift. By default, the one that covers best.
    """

    nurse: str
    day: int
    shift: str | None = None
    skill: str | None = None

    def __str__(self) -> str:
        if self.shift is None:
            return f"absent on {DAYS[self.day]}"
        duty = f"{self.shift} as {self.skill}" if self.skill else self.shift
        return f"pinned to {duty} on {DAYS[self.day]}"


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
        following = self.following()
        if not following:
            return {}
        return {nurse: row[0] for nurse, row in following[0].rows(scenario).items()}

    def check(self, scenario: Scenario, history: History) -> None:
        check_roster(scenario, self.roster, history.week)
        require_count("the number of past days", self.past_days, most=7)
        require_count("the cost of a change", self.change_cost, most=1000)
        require_distinct("later week", [(str(roster.week), roster) for roster in self.later])
        for roster in self.later:
            # Their skills play no part, and a grid need not give them.
            check_roster(scenario, replace(roster, assignments=()))
            for assignment in roster.assignments:
                require_known("nurse", assignment.nurse, scenario.nurse_index)
                require_known("shift", assignment.shift, scenario.shift_index)
            if roster.week <= history.week:
                raise InputError(f"week {roster.week} is not later than week {history.week}")
        for pin in self.pins:
            self._check_pin(scenario, pin)

    def _check_pin(self, scenario: Scenario, pin: Pin) -> None:
        if not isinstance(pin, Pin):
            raise InputError(f"a week's pins must each be a Pin, not {pin!r}")
        require_known("nurse", pin.nurse, scenario.nurse_index)
        require_count("the day", pin.day, most=SUNDAY)
        if pin.shift is not None:
            require_known("shift", pin.shift, scenario.shift_index)
        if pin.skill is not None:
            require_known("skill", pin.skill, scenario.skills)
            if pin.shift is None:
                raise InputError(f"{pin.nurse}'s pin on {DAYS[pin.day]} has a skill but no shift")
        if pin.day < self.past_days:
            raise InputError(f"{pin.nurse} cannot be {pin}: that day is past")
