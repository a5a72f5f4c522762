"""What a file says of the whole ward: its days, shifts, groups, staff and weights."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from inrc2_hh.formats.grids.table import FORMULA
from inrc2_hh.formats.tree import Node
from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError, require_count, shown
from inrc2_hh.model.kinds import WORK, Duties
from inrc2_hh.model.ward import MAX_DAYS, MAX_NURSES, MAX_SHIFT_TYPES, ShiftType
from inrc2_hh.model.weekdays import SATURDAY
from inrc2_hh.wards.nottingham.values import (
    blamed,
    calendar_date,
    clock_time,
    decimal,
    find,
    find_all,
    known_word,
    need,
    number,
    one_of,
    word,
)

# The duties that fit one day of a pattern. None is a day without a shift.
Step = frozenset[str | None]

OFF: Step = frozenset([None])
NOTHING: Step = frozenset()
# The work of reading a file, in days of patterns and counts. The collection needs far less.
MAX_STEPS = 3_000_000


class Period:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._start = calendar_date(need(root, "StartDate"))
        with blamed(need(root, "EndDate")):
            self.days = self.day(need(root, "EndDate")) + 1
            require_count("the number of days from StartDate to EndDate", self.days, 1, MAX_DAYS)
        self.shift_elements = self._in_grid("ShiftTypes/Shift", "shift", MAX_SHIFT_TYPES)
        self.employees = self._in_grid("Employees/Employee", "employee", MAX_NURSES)
        self.contracts = self.by_id("Contracts/Contract")
        self.skills = self.by_id("Skills/Skill")
        self.shifts = {name: _shift(name, each) for name, each in self.shift_elements.items()}
        self.work: Step = frozenset(self.shifts)
        self.anything = self.work | OFF
        self.nights: Step = frozenset(s.name for s in self.shifts.values() if s.ends_next_day)
        self._groups: dict[str, Step] = {
            name: frozenset(map(self.shift, find_all(group, "Shift")))
            for name, group in self.by_id("ShiftGroups/ShiftGroup").items()
        }
        weights = need(root, "MasterWeights").children
        self.weights = Counter({each.tag: number(each) for each in weights})
        # If day 0 is a Sunday, the first is -1.
        self.saturdays = [day for day in range(-1, self.days) if self.weekday(day) == SATURDAY]
        self._steps = 0

    def by_id(self, path: str, key: str = "@ID") -> dict[str, Element]:
        found: dict[str, Element] = {}
        for element in find_all(self.root, path):
            name = word(need(element, key))
            if not name or name in found:
                cause = f"<{element.tag}> has the duplicate or empty ID {shown(name)}"
                raise InputError(cause, line=element.line)
            found[name] = element
        return found

    def _in_grid(self, path: str, kind: str, most: int) -> dict[str, Element]:
        found = self.by_id(path)
        with blamed(need(self.root, path.partition("/")[0])):
            require_count(f"the number of {kind}s", len(found), 1, most)
        for name, element in found.items():
            if FORMULA.match(name):  # Other programs could not read it behind an apostrophe.
                cause = f"a spreadsheet would take the ID {shown(name)} for a formula"
                raise InputError(f"{cause}: begin it with a letter or a digit", line=element.line)
        return found

    def day(self, element: Element) -> int:
        return (calendar_date(element) - self._start).days

    def between_dates(self, element: Element) -> range:
        return range(self.day(need(element, "StartDate")), self.day(need(element, "EndDate")) + 1)

    def weekday(self, day: int) -> int:
        return (self._start.weekday() + day) % 7

    def on_weekdays(self, *weekdays: int) -> list[int]:
        return [day for day in range(self.days) if self.weekday(day) in weekdays]

    def inside(self, days: Iterable[int]) -> tuple[int, ...]:
        if isinstance(days, range):
            days = range(max(days.start, 0), min(days.stop, self.days))
        listed = set(days)
        self.spend(len(listed))
        return tuple(sorted(day for day in listed if 0 <= day < self.days))

    def shift(self, element: Element) -> str:
        return known_word(element, "shift", self.shifts)

    def duty(self, element: Element) -> str | None:
        return self.shift(element) if word(element) else None

    def group(self, element: Element) -> Step:
        return self._groups[known_word(element, "shift group", self._groups)]

    def named_shifts(self, element: Element) -> Step:
        """Those that an element names, by their type or by their group."""
        tags = ("ShiftType", "ShiftGroup")
        if element.tag in ("ShiftOn", "ShiftOff"):
            tags = ("ShiftTypeID", "ShiftGroupID")
        child = one_of(element, *tags)
        return frozenset([self.shift(child)]) if child.tag == tags[0] else self.group(child)

    def employee(self, element: Element) -> str:
        return known_word(element, "employee", self.employees)

    def skill(self, element: Element) -> str:
        """A file need not declare its skills."""
        return known_word(element, "skill", self.skills) if self.skills else word(element)

    def skills_of(self, element: Element) -> set[str]:
        """Those that an employee has, or that a shift needs."""
        return set(map(self.skill, find_all(element, "Skills/Skill")))

    def duties(self, step: Step) -> Duties:
        """As a rule names them."""
        off = (None,) if None in step else ()
        if self.work <= step:
            return (*off, WORK)
        return (*off, *(name for name in self.shifts if name in step))

    def require_whole_minutes(self) -> None:
        for element in self.shift_elements.values():
            for hours in find_all(element, "HoursWorked"):
                whole_minutes(hours)

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            cause = f"the rules come to more than {MAX_STEPS:,} days of patterns and counts"
            raise InputError(f"{cause}, which is beyond the limits")


def weekday_of(element: Element) -> int:
    return Node(element.text, element.line).day()


def whole_minutes(hours: Element) -> int:
    minutes: Fraction = decimal(hours) * 60
    if minutes.denominator != 1:
        cause = f"{hours.tag} is {word(hours)}, and a limit on hours needs whole minutes"
        raise InputError(f"{cause}: round it to a multiple of 0.05", line=hours.line)
    return int(minutes)


def _shift(name: str, element: Element) -> ShiftType:
    starts = clock_time(need(element, "StartTime"))
    ends = clock_time(need(element, "EndTime"))
    shift = ShiftType(name, starts=starts, ends=ends)
    start, end = shift.span()
    hours = find(element, "HoursWorked")
    with blamed(element):
        return replace(shift, minutes=round(decimal(hours) * 60) if hours else end - start)
