"""Any ward over one period: its shifts, its staff and its rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cached_property

from inrc2_hh.model.errors import (
    InputError,
    require_count,
    require_distinct,
    require_known,
    require_printable,
)
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.weekdays import DAYS

MAX_DAYS = 731
MAX_NURSES = 2000
MAX_SKILLS = 16
MAX_SHIFT_TYPES = 64
MAX_RULES = 400_000
# In a nurse's past: a day that is known to end every run, but not what was done on it.
BREAK = ""


@dataclass(frozen=True)
class ShiftType:
    """A kind of shift.

    Attributes
    ----------
    name
        As the roster and the rules spell it.
    minutes
        Its paid length.
    starts, ends
        On the clock, for calendars. One that ends no later than it starts ends on the next day.

    Raises
    ------
    InputError
        If it is longer than two days.
    """

    name: str
    minutes: int = 480
    starts: time | None = None
    ends: time | None = None

    def __post_init__(self) -> None:
        require_count(f"the length of {self.name} in minutes", self.minutes, most=48 * 60)

    def span(self) -> tuple[int, int]:
        """Its start and end on the clock, in minutes from its day's midnight."""
        start = 60 * self.starts.hour + self.starts.minute if self.starts else 0
        if self.ends is None:
            return start, start + self.minutes
        return start, start + ((60 * self.ends.hour + self.ends.minute - start) % 1440 or 1440)


@dataclass(frozen=True)
class StaffMember:
    """A nurse.

    Attributes
    ----------
    name
        As the roster and the rules spell it.
    skills, groups
        A rule's `who` may name either. Cover may ask for a skill, of which she fills one at a time.
    share
        Of full time, in percent.
    first_day, last_day
        Of a newcomer or a leaver. No rule but a day off holds outside them.
    past
        The duties of the days just before the period, the latest last.
    carried
        For fair shares: how often each shift, and `weekends`, was worked before those days.

    Raises
    ------
    InputError
        If the share is not above 0 and at most 200, or she leaves before she starts.
    """

    name: str
    skills: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    share: float = 100
    first_day: int | None = None
    last_day: int | None = None
    past: tuple[str | None, ...] = ()
    carried: tuple[tuple[str, int], ...] = ()

    def __post_init__(self) -> None:
        if not 0 < self.share <= 200:
            raise InputError(f"{self.name}'s share must be above 0% and at most 200%")
        if None not in (self.first_day, self.last_day) and self.first_day > self.last_day:  # type: ignore[operator]
            raise InputError(f"{self.name} leaves before starting")


@dataclass(frozen=True)
class Ward:
    """A ward over one period. Its days count from 0.

    Attributes
    ----------
    name
        For reports and calendars.
    days
        The period's length.
    shifts, staff, rules
        Its `ShiftType`s, its `StaffMember`s, and rules of the five kinds.
    start
        The date of day 0, or else its weekday, where Monday is 0.
    ahead
        So many of the last days are planned only so that the next period can follow on. Cover is
        never hard there, and a count for the whole period starts afresh.

    Raises
    ------
    InputError
        If a name is given twice, a rule names what the ward lacks, or it is beyond the limits.
    """

    name: str
    days: int
    shifts: tuple[ShiftType, ...]
    staff: tuple[StaffMember, ...]
    rules: tuple[WardRule, ...] = ()
    start: date | int = 0
    ahead: int = 0

    def __post_init__(self) -> None:
        require_count("the number of days", self.days, 1, MAX_DAYS)
        require_count("the days that look ahead", self.ahead, most=self.days - 1)
        require_count("the number of rules", len(self.rules), most=MAX_RULES)
        require_count("the first weekday", self.weekday(0) if self.is_dated else self.start, most=6)  # type: ignore[arg-type]
        require_count("the number of shifts", len(self.shifts), 1, MAX_SHIFT_TYPES)
        require_count("the number of nurses", len(self.staff), 1, MAX_NURSES)
        require_count("the number of skills", len(self.skills), most=MAX_SKILLS)
        for kind, named in (("shift", self.shifts), ("nurse", self.staff)):
            require_distinct(kind, [(each.name, each) for each in named])
            for each in named:
                require_printable(kind, each.name, each)
        if WORK in self.shift_index:
            raise InputError(f"{WORK!r} is reserved: no shift may have that name")
        for nurse in self.staff:
            self._check_duties(tuple(set(nurse.past) - {BREAK}), nurse)
            for name, _ in nurse.carried:
                require_known("shift", name, [*self.shift_index, "weekends"], nurse)
        for rule in self.rules:
            self.check_rule(rule)

    def check_rule(self, rule: WardRule) -> None:
        for name in rule.who:
            require_known("nurse or group", name, self._members, rule)
        for day in getattr(rule, "days", ()):
            if not 0 <= day < self.days:
                raise InputError(f"day {day} is outside 0 to {self.days - 1}", record=rule)
        if isinstance(rule, CoverRule):
            require_known("shift", rule.shift, self.shift_index, rule)
        for duties in rule.pattern if isinstance(rule, SequenceRule) else ():
            self._check_duties(duties, rule)
        self._check_duties(getattr(rule, "duties", ()), rule)
        if isinstance(rule, CountRule) and rule.per == "month" and not self.is_dated:
            raise InputError("a limit for each month needs the period's dates", record=rule)

    def _check_duties(self, duties: Duties, record: object) -> None:
        for duty in duties:
            if duty not in (None, WORK):
                require_known("shift", duty or "", self.shift_index, record)

    @cached_property
    def nurse_index(self) -> dict[str, int]:
        return {nurse.name: index for index, nurse in enumerate(self.staff)}

    @cached_property
    def shift_index(self) -> dict[str, int]:
        return {shift.name: index for index, shift in enumerate(self.shifts)}

    @cached_property
    def duties(self) -> Duties:
        """A day off, and then each shift."""
        return None, *self.shift_index

    @cached_property
    def skills(self) -> tuple[str, ...]:
        held = (skill for nurse in self.staff for skill in nurse.skills)
        asked = (rule.skill for rule in self.rules if isinstance(rule, CoverRule) and rule.skill)
        return tuple(dict.fromkeys([*held, *asked]))

    @cached_property
    def _members(self) -> dict[str, list[int]]:
        """A nurse's own name comes before a group's."""
        members = defaultdict(list)
        for index, nurse in enumerate(self.staff):
            for name in {*nurse.groups, *nurse.skills}:
                members[name].append(index)
        return members | {name: [index] for name, index in self.nurse_index.items()}

    def bound_by(self, rule: WardRule) -> Sequence[int]:
        """The nurses that a rule holds for."""
        if not rule.who:
            return range(len(self.staff))
        return sorted({index for name in rule.who for index in self._members[name]})

    @cached_property
    def rules_of(self) -> list[list[WardRule]]:
        """By nurse, the rules on that nurse's row."""
        own: list[list[WardRule]] = [[] for _ in self.staff]
        for rule in self.rules:
            for nurse in () if isinstance(rule, CoverRule) else self.bound_by(rule):
                own[nurse].append(rule)
        return own

    def employed(self, nurse: StaffMember) -> range:
        first = min(max(nurse.first_day or 0, 0), self.days)
        end = self.days if nurse.last_day is None else min(nurse.last_day + 1, self.days)
        return range(first, max(end, first))

    def past_of(self, nurse: StaffMember) -> tuple[str | None, ...]:
        """The known days just before the first that the nurse is employed on in this period."""
        if nurse.first_day is None:
            return nurse.past
        return nurse.past[nurse.first_day :] if nurse.first_day < 0 else ()

    def days_of(self, rule: CellRule | CountRule | CoverRule) -> Sequence[int]:
        if not rule.weekdays:
            return sorted(set(rule.days)) or range(self.days)
        weekly = (day for day in range(self.days) if self.weekday(day) in rule.weekdays)
        return sorted({*rule.days, *weekly})

    @property
    def is_dated(self) -> bool:
        return isinstance(self.start, date)

    def weekday(self, day: int) -> int:
        return (day + (self.start.weekday() if isinstance(self.start, date) else self.start)) % 7

    def date(self, day: int) -> date:
        if not isinstance(self.start, date):
            raise InputError("this needs the period's dates, and the ward has none")
        return self.start + timedelta(day)

    def day_name(self, day: int) -> str:
        """`Mon 2027-02-01`, or `Mon day 0`."""
        return f"{DAYS[self.weekday(day)]} {self.date(day) if self.is_dated else f'day {day}'}"
