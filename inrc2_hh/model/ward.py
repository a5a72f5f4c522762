"""Any ward over one period: its shifts, its staff and its rules."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from itertools import product
from numbers import Integral, Number
from zoneinfo import ZoneInfo

from inrc2_hh.model.errors import (
    InputError,
    require_count,
    require_distinct,
    require_known,
    require_printable,
    require_several,
    require_type,
)
from inrc2_hh.model.kinds import (
    ABSENT,
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    PairRule,
    RestRule,
    SequenceRule,
    WardRule,
    is_among,
)
from inrc2_hh.model.weekdays import DAYS

MAX_DAYS = 731
MAX_NURSES = 2000
MAX_SKILLS = 16
MAX_SHIFT_TYPES = 64
MAX_RULES = 400_000
MAX_PAIRS = 5_000  # of one rule between nurses
_DAY = 24 * 60
RUNS_INTO_LEAVE = "no shift runs into leave"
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
        Each a `datetime.time`. One that ends no later than it starts ends on the next day.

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
        for clock_time in (self.starts, self.ends):
            require_type(f"a time of {self.name}", clock_time, time, None)

    def span(self) -> tuple[int, int]:
        """Its start and end on the clock, in minutes from its day's midnight."""
        start = 60 * self.starts.hour + self.starts.minute if self.starts else 0
        if self.ends is None:
            return start, start + self.minutes
        return start, start + ((60 * self.ends.hour + self.ends.minute - start) % 1440 or 1440)

    @property
    def ends_next_day(self) -> bool:
        return self.starts is not None and self.span()[1] > _DAY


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
        The numbers of a newcomer's or a leaver's days. No rule but a day off holds outside them.
    past
        The duties of the days just before the period, the latest last.
    carried
        For fair shares: pairs of a shift, or `weekends`, and how often it was worked before that.
    absent, on_leave
        Days before or after the period on which she is sick or on leave, and those of them that
        are leave. Within the period, a `CellRule` says so.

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
    absent: tuple[int, ...] = ()
    on_leave: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        for name in ("skills", "groups", "past", "carried", "absent", "on_leave"):
            require_several(f"{self.name}'s {name}", getattr(self, name))
        for pair in self.carried:
            require_type(f"each pair that {self.name} has carried", pair, tuple, list)
        for day in (self.first_day, self.last_day):
            require_type(f"the number of {self.name}'s first or last day", day, Integral, None)
        require_type(f"{self.name}'s share", self.share, Number)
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
        Its `ShiftType`s, its `StaffMember`s, and rules of any kind.
    start
        The date of day 0, or else its weekday, where Monday is 0.
    ahead
        So many of the last days are planned only so that the next period can follow on. Cover is
        never hard there, and a count for the whole period starts afresh.
    zone
        Such as `Europe/London`. Hours and rest are then real time across a change of the clocks.
    shifts_run_into_leave
        Whether a shift may last past midnight into a day of leave.
    bare_names
        Its grids are for other programs, so a name such as `007` gets no apostrophe before it.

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
    zone: str | None = None
    shifts_run_into_leave: bool = False
    bare_names: bool = False

    def __post_init__(self) -> None:
        for name, part in (("shifts", ShiftType), ("staff", StaffMember), ("rules", WardRule)):
            require_several(f"the {name}", getattr(self, name))
            for given in getattr(self, name):
                if not isinstance(given, part):
                    require_type(f"each of the {name}", given, part)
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
        if self.zone is not None:
            try:
                ZoneInfo(self.zone)
            except (KeyError, ValueError, OSError):
                raise InputError(f"unknown time zone {self.zone!r}") from None
        for rule in self.rules:
            self.check_rule(rule)

    def check_rule(self, rule: WardRule) -> None:
        for name in (*rule.who, *getattr(rule, "others", ()), *getattr(rule, "group", ())):
            require_known("nurse or group", name, self._members, rule)
        may_be_past = isinstance(rule, CountRule | SequenceRule | RestRule)
        for day in getattr(rule, "days", ()):
            if day >= self.days or (day < 0 and not may_be_past):
                raise InputError(f"day {day} is outside 0 to {self.days - 1}", record=rule)
        if isinstance(rule, CoverRule):
            for name in (*rule.shifts, *rule.shifts_before):
                require_known("shift", name, self.shift_index, rule)
            return
        for duties in rule.pattern if isinstance(rule, SequenceRule) else ():
            self._check_duties(duties, rule)
        for name in ("duties", "after", "eve"):
            self._check_duties(getattr(rule, name, ()), rule)
        if getattr(rule, "per", None) == "month" and not self.is_dated:
            raise InputError("a limit for each month needs the period's dates", record=rule)
        if isinstance(rule, PairRule):
            pairs = len(self.bound_by(rule)) * len(self.members(rule.others))
            require_count("the number of pairs of nurses in one rule", pairs, most=MAX_PAIRS)
        is_timed = isinstance(rule, RestRule) and rule.unit == "minutes"
        for shift in self.shifts if is_timed or getattr(rule, "match", "") == "hours" else ():
            if shift.starts is None:
                cause = f"this rule needs the time at which {shift.name} starts"
                raise InputError(cause, record=rule)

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
        return self.members(rule.who)

    def members(self, names: Sequence[str]) -> Sequence[int]:
        """The nurses that these names of nurses, groups and skills take in. With none, all."""
        if not names:
            return range(len(self.staff))
        return sorted({index for name in names for index in self._members[name]})

    @cached_property
    def all_rules(self) -> tuple[WardRule, ...]:
        """Its own as absence leaves them, and those that keep shifts from running into leave."""
        own = (kept for rule in self.rules for kept in self._excusing_the_absent(rule))
        return (*own, *self._eves_of_leave())

    def _excusing_the_absent(self, rule: WardRule) -> list[WardRule]:
        """A rule that asks for work lapses in sickness, and in leave unless it names the date."""
        if not isinstance(rule, CellRule) or rule.fixed or not any(self.absences):
            return [rule]
        if is_among(None, rule.duties) == rule.wanted:
            return [rule]
        days = self.days_of(rule)
        held = {}
        for nurse in self.bound_by(rule):
            excused = self.sick_days[nurse] | self.absences[nurse].difference(rule.days)
            held[self.staff[nurse].name] = tuple(day for day in days if day not in excused)
        if all(len(own) == len(days) for own in held.values()):
            return [rule]
        return [replace(rule, who=(who,), days=on, weekdays=()) for who, on in held.items() if on]

    def _eves_of_leave(self) -> list[CellRule]:
        """Each is as firm as the leave."""
        late = tuple(shift.name for shift in self.shifts if shift.ends_next_day)
        if self.shifts_run_into_leave or not late:
            return []
        weights: dict[tuple[int, int], int | None] = {}
        for index, nurse in enumerate(self.staff):
            weights.update({(index, day): None for day in nurse.on_leave})
        for rule in self.rules:
            if isinstance(rule, CellRule) and rule.leave and not rule.sick:
                for cell in product(self.bound_by(rule), self.days_of(rule)):
                    if weights.get(cell, 0) is not None:
                        weights[cell] = rule.weight
        eves = defaultdict(list)
        for (index, day), weight in sorted(weights.items(), key=lambda item: item[0]):
            if 0 < day <= self.days and (index, day - 1) not in weights:
                eves[self.staff[index].name, weight].append(day - 1)
        return [
            CellRule(
                late, tuple(days), wanted=False, who=(name,), weight=weight, label=RUNS_INTO_LEAVE
            )
            for (name, weight), days in eves.items()
        ]

    @cached_property
    def rules_of(self) -> list[list[WardRule]]:
        """By nurse, the rules on that nurse's row alone."""
        own: list[list[WardRule]] = [[] for _ in self.staff]
        for rule in self.all_rules:
            for nurse in () if isinstance(rule, CoverRule | PairRule) else self.bound_by(rule):
                own[nurse].append(rule)
        return own

    @cached_property
    def absences(self) -> list[set[int]]:
        """By nurse, the days of leave or sickness: in the period, before it and after it."""
        absences = [{*nurse.absent, *nurse.on_leave} for nurse in self.staff]
        for rule in self.rules:
            if isinstance(rule, CellRule) and rule.leave:
                for nurse in self.bound_by(rule):
                    absences[nurse].update(self.days_of(rule))
        return absences

    @cached_property
    def sick_days(self) -> list[set[int]]:
        """By nurse, those of the period."""
        days: list[set[int]] = [set() for _ in self.staff]
        for rule in self.rules:
            if isinstance(rule, CellRule) and rule.leave and rule.sick:
                for nurse in self.bound_by(rule):
                    days[nurse].update(self.days_of(rule))
        return days

    def known_past(self, nurse: int) -> tuple[str | None, ...]:
        """As `past_of`, with `ABSENT` for a day of leave or sickness."""
        past = self.past_of(self.staff[nurse])
        absent = self.absences[nurse]
        if not absent:
            return past
        days = enumerate(past, -len(past))
        return tuple(ABSENT if not duty and day in absent else duty for day, duty in days)

    def real_span(self, shift: str, day: int) -> tuple[int, int]:
        """A shift's start and end, in minutes of real time from the period's first midnight."""
        known = self._real_spans
        if (shift, day) not in known:
            start, end = (
                day * _DAY + minutes for minutes in self.shifts[self.shift_index[shift]].span()
            )
            known[shift, day] = start - self._clock_gain(start), end - self._clock_gain(end)
        return known[shift, day]

    @cached_property
    def _real_spans(self) -> dict[tuple[str, int], tuple[int, int]]:
        """Those that have been asked for. Time zones are slow, and every nurse asks the same."""
        return {}

    def minutes_on(self, shift: str, day: int) -> int:
        """A shift's paid length, with the hour that a change of the clocks adds or takes."""
        kind = self.shifts[self.shift_index[shift]]
        if kind.starts is None or day not in self.days_with_clock_change:
            return kind.minutes
        start, end = self.real_span(shift, day)
        on_the_clock = kind.span()[1] - kind.span()[0]
        return max(kind.minutes + end - start - on_the_clock, 0)

    @cached_property
    def days_with_clock_change(self) -> set[int]:
        """Those whose shifts may reach a change, from the first known day to the period's end."""
        if self.zone is None or not self.is_dated:
            return set()
        earliest = -max(len(nurse.past) for nurse in self.staff)
        days = range(earliest, self.days + 1)
        gains = [self._clock_gain(day * _DAY - 1) for day in range(earliest, self.days + 4)]
        return {day for at, day in enumerate(days) if len(set(gains[at : at + 4])) > 1}

    def _clock_gain(self, minutes: int) -> int:
        """How far the clocks have gone forward by this time on them, since the first midnight."""
        if self.zone is None or not isinstance(self.start, date):
            return 0
        midnight = datetime.combine(self.start, time(), ZoneInfo(self.zone))
        later = midnight + timedelta(minutes=minutes)
        passed = later.astimezone(UTC) - midnight.astimezone(UTC)
        return minutes - passed // timedelta(minutes=1)

    def employed(self, nurse: StaffMember) -> range:
        first = min(max(nurse.first_day or 0, 0), self.days)
        end = self.days if nurse.last_day is None else min(nurse.last_day + 1, self.days)
        return range(first, max(end, first))

    def past_of(self, nurse: StaffMember) -> tuple[str | None, ...]:
        """The known days just before the first that the nurse is employed on in this period."""
        if nurse.first_day is None:
            return nurse.past
        return nurse.past[nurse.first_day :] if nurse.first_day < 0 else ()

    def days_of(self, rule: CellRule | CountRule | CoverRule | PairRule) -> Sequence[int]:
        if not rule.weekdays:
            return sorted(set(rule.days)) or range(self.days)
        weekly = (day for day in range(self.days) if self.weekday(day) in rule.weekdays)
        return sorted({*rule.days, *weekly})

    def is_day_of(self, rule: RestRule, day: int) -> bool:
        """Unlike `days_of`, it also answers for a day before the period."""
        return not rule.has_days or day in rule.days or self.weekday(day) in rule.weekdays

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
