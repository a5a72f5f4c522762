"""What keeps a nurse from a shift whatever else is rostered: the past, pins, and next Monday."""

from collections import defaultdict
from collections.abc import Iterator

from inrc2_hh.inrc2.records.amendment import Amendment, Pin
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.weekdays import DAY_NAMES, SUNDAY


class Bars:
    """Days count from the first Monday.

    Attributes
    ----------
    first_day, last_shift
        The first day that is not past, and each nurse's shift on the day before it.
    pins
        By nurse and day. Of two on one day, one that names a skill counts.
    next_monday
        When a week is amended: the published shifts of the Monday after it.
    """

    def __init__(self, scenario: Scenario, history: History, amendment: Amendment | None) -> None:
        self.scenario = scenario
        self.first_day = 0
        self.last_shift = {past.nurse: past.last_shift for past in history.nurses}
        self.pins: dict[str, dict[int, Pin]] = defaultdict(dict)
        self.next_monday: dict[str, str | None] = {}
        self._given = amendment.pins if amendment else ()
        if amendment is None:
            return
        self.first_day = amendment.past_days
        if amendment.past_days:
            rows = amendment.roster.rows(scenario)
            self.last_shift = {name: row[amendment.past_days - 1] for name, row in rows.items()}
        for pin in sorted(amendment.pins, key=lambda pin: pin.skill is not None):
            self.pins[pin.nurse][pin.day] = pin
        self.next_monday = amendment.next_monday(scenario)

    def clashes(self) -> str:
        """The pins that cannot hold whatever the demand, a line for each."""
        return "\n".join(self._clashes())

    def against(self, nurse: str, day: int, shift: str, skill: str) -> str | None:
        """Why the nurse cannot have this duty, if there is a reason."""
        today = self.pins[nurse].get(day)
        if today and (today.shift != shift or today.skill not in (None, skill)):
            return str(today)
        reason = self._from_before(nurse, day, shift)
        if reason:
            return reason
        after = self.pins[nurse].get(day + 1)
        if after and not self.scenario.may_follow(shift, after.shift):
            return f"{after}, which may not follow {shift}"
        return self._from_next_monday(nurse, day, shift)

    def _clashes(self) -> Iterator[str]:
        for pin in self._given:
            skills = self.scenario.nurses[self.scenario.nurse_index[pin.nurse]].skills
            kept = self.pins[pin.nurse][pin.day]
            if pin.shift != kept.shift or pin.skill not in (None, kept.skill):
                yield f"{pin.nurse} cannot be both {pin} and {kept}."
            elif pin.shift is None:
                continue
            elif not skills or pin.skill not in (None, *skills):
                yield f"{pin.nurse} cannot be {pin}: {pin.nurse} lacks the skill."
            else:
                reason = self._from_before(pin.nurse, pin.day, pin.shift)
                reason = reason or self._from_next_monday(pin.nurse, pin.day, pin.shift)
                if reason:
                    yield f"{pin.nurse} cannot be {pin}: {reason}."

    def _from_before(self, nurse: str, day: int, shift: str) -> str | None:
        last = self.last_shift[nurse]
        if day == self.first_day and not self.scenario.may_follow(last, shift):
            return f"barred by {DAY_NAMES[day - 1]}'s {last} shift"
        before = self.pins[nurse].get(day - 1)
        if before and not self.scenario.may_follow(before.shift, shift):
            return f"{before}, which {shift} may not follow"
        return None

    def _from_next_monday(self, nurse: str, day: int, shift: str) -> str | None:
        monday = self.next_monday.get(nurse)
        if day == SUNDAY and not self.scenario.may_follow(shift, monday):
            return f"works {monday} next Monday, which may not follow {shift}"
        return None
