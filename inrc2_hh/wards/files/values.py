"""Numbers, dates, times and lists as people type them."""

import re
from collections.abc import Collection, Sequence
from datetime import date, time, timedelta
from typing import NamedTuple

from inrc2_hh.formats.tree import day_number
from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.kinds import WEEKEND, CountRule, Duties
from inrc2_hh.model.ward import MAX_DAYS, ShiftType
from inrc2_hh.model.weekdays import DAY_NAMES, SATURDAY
from inrc2_hh.wards.files import day_lists
from inrc2_hh.wards.files.dates import Period, calendar_date, month_of

_SMALL = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
fifteen sixteen seventeen eighteen nineteen"""
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBER_WORDS = {word: value for value, word in enumerate(_SMALL.split())} | {
    f"{tens} {unit}".removesuffix(" zero"): 10 * ten + value
    for ten, tens in enumerate(_TENS.split(), 2)
    for value, unit in enumerate(_SMALL.split()[:10])
}
WEEKDAY_WORDS = {"tues": 1, "weds": 2, "thur": 3, "thurs": 3} | {
    word.lower(): day for day, name in enumerate(DAY_NAMES) for word in (name[:3], name, f"{name}s")
}
_EXCEPT = re.compile(r"(?i)(?:^|,? )(?:except(?: for| on)?|but not|but|apart from|excluding) ")
_EVERY_DAY = "all", "every day", "daily", "any", "any day", "always"
_HOLIDAYS = re.compile(r"(?i)(public|bank) holidays?")
# A range that ends no more than so many days before it begins is a slip, and not most of a year.
_NEAR_DAYS = 62


def number(text: str) -> float:
    if text.lower() in NUMBER_WORDS:
        return NUMBER_WORDS[text.lower()]
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(f"{text} is ambiguous: write numbers with no thousands separator")
    if not re.fullmatch(r"[-+]?\d{1,9}([.,]\d+)?", text):
        raise InputError(f"expected a number, found {shown(text)}")
    return float(text.replace(",", "."))


def whole(text: str) -> int:
    if (value := number(text)) != int(value):
        raise InputError(f"expected a whole number, found {shown(text)}")
    return int(value)


def clock_time(text: str) -> time:
    match = re.fullmatch(r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)? ?([ap]m)?", text.lower())
    if match:
        hour = int(match[1])
        minute = int(match[2] or 0)
        if match[3] and hour <= 12:
            hour %= 12
            if match[3] == "pm":
                hour += 12
        if minute < 60 and hour * 60 + minute <= 24 * 60:
            return time(hour % 24, minute)
    raise InputError(f"expected a time such as 07:30, found {shown(text)}")


def minutes(text: str) -> int:
    """A length: `7.5`, `7:30`, `7.5 h` or `450 min`."""
    if match := re.fullmatch(r"(\d\d?):([0-5]\d)(:00)?", text):
        return 60 * int(match[1]) + int(match[2])
    if match := re.fullmatch(r"(\d+) ?min(ute)?s?", text.lower()):
        return whole(match[1])
    return round(60 * number(re.sub(r" ?h(ours?)?$", "", text.lower())))


def listed(text: str) -> list[str]:
    """Names parted by commas or semicolons. One that holds such a mark stands in quotes."""
    found = re.findall(r'\s*(?:"((?:[^"]|"")*)"|([^,;]+))\s*(?:[,;]|$)', text)
    return [name for quoted, plain in found if (name := quoted.replace('""', '"') or plain.strip())]


def as_list(names: tuple[str, ...]) -> str:
    return ", ".join(
        '"' + n.replace('"', '""') + '"' if re.search('[,;"]', n) else n for n in names
    )


class Weekend(NamedTuple):
    """A weekend's weekdays, and the shifts that count on the day before them too."""

    weekdays: tuple[int, ...] = WEEKEND
    eve: Duties = ()


def weekend_setting(text: str, shifts: Sequence[ShiftType]) -> Weekend:
    """`Sat-Sun`, `Friday to Monday`, or `Friday night to Sunday`."""
    match = re.fullmatch(
        r"(?i)(?:from )?([a-z]+)( nights?)?(?: ?[-–,&] ?| to | until | and )([a-z]+)", text
    )
    if not match:
        raise InputError(
            f"expected a weekend such as Sat-Sun or 'Friday night to Sunday', found {shown(text)}"
        )
    first = weekday_named(match[1])
    weekdays = weekdays_from(first, weekday_named(match[3]))
    eve: Duties = ()
    if match[2]:
        weekdays.remove(first)
        eve = nights_among(shifts)
        if not eve:
            raise InputError("this ward has no night shift for a weekend to begin with")
    CountRule(most=0, weekend=tuple(weekdays))  # It refuses what is no weekend.
    return Weekend(tuple(sorted(weekdays)), eve)


class Calendar:
    """Reads days for a period that starts on a date, or whose days are numbered from 0.

    `holidays` are the ward's public holidays, as dates or as days' numbers, in the period or not.
    """

    def __init__(
        self,
        start: date | int,
        days: int,
        weekend: Weekend | None = None,
        holidays: Collection[date | int] = (),
    ) -> None:
        self.start = start
        self.length = days
        self.weekend = weekend or Weekend()
        self.holidays = holidays

    def day(self, text: str) -> int:
        """It may lie outside the period. A date with no year is the nearest such."""
        if isinstance(self.start, date):
            period = Period(self.start, self.start + timedelta(self.length - 1))
            found = calendar_date(text, near=period)
            if found:
                return (found - self.start).days
            raise InputError(f"expected a date such as {self.start}, found {shown(text)}")
        if calendar_date(text):
            raise InputError(f"{text} is a date, and the ward has none: give its From and To")
        return whole(re.sub(r"(?i)^day ", "", text))

    def weekday(self, day: int) -> int:
        return (day + (self.start if isinstance(self.start, int) else self.start.weekday())) % 7

    def date_of(self, day: int) -> date:
        if not isinstance(self.start, date):
            raise InputError("months need the period's dates: give the ward's From and To")
        return self.start + timedelta(day)

    @property
    def working_week(self) -> set[int]:
        return set(range(7)) - set(self.weekend.weekdays)

    def days(self, text: str, last: str = "") -> tuple[set[int], set[int]]:
        """The days and the weekdays that a list names. `last` is the end of a range."""
        named, *excepted = _EXCEPT.split(f"{text} to {last}" if last else text, maxsplit=1)
        days, weekdays = self._listed(named)
        if not excepted:
            return days, weekdays
        if not named:
            weekdays = set(range(7))
        other_days, other_weekdays = self._listed(excepted[0])
        if other_days:  # Weekdays with a date left out can only be given as dates.
            days.update(day for day in range(self.length) if self.weekday(day) in weekdays)
            weekdays = set()
        days = {day for day in days - other_days if self.weekday(day) not in other_weekdays}
        weekdays -= other_weekdays
        if not (days or weekdays) or not (other_days or other_weekdays):
            raise InputError(f"{shown(text)} leaves no day, or leaves none out")
        return days, weekdays

    def _listed(self, text: str) -> tuple[set[int], set[int]]:
        found = day_lists.WEEKDAYS_WITHIN.fullmatch(text)
        weekdays = self._only_weekdays(found["weekdays"]) if found else set()
        if not (found and weekdays):
            return self._items(text)
        within, others = self._items(found["within"])
        days = {day for day in within if self.weekday(day) in weekdays}
        if others or not days:
            raise InputError(f"expected a month or dates that hold those days, in {shown(text)}")
        return days, set()

    def _only_weekdays(self, text: str) -> set[int]:
        """Those that the text names, if it names nothing else."""
        try:
            days, weekdays = self._items(text)
        except InputError:
            return set()
        return set() if days else weekdays

    def _without_weekdays_of_dates(self, items: list[str]) -> list[str]:
        """`Monday, 8 Feb` is one day, and not every Monday too."""
        kept = []
        for last, item, following in zip(["", *items], items, [*items[1:], ""], strict=False):
            is_alone = item.lower() in WEEKDAY_WORDS and last.lower() not in WEEKDAY_WORDS
            first = day_lists.ends_of(following)[0]
            is_singular = not item.lower().endswith("days")
            heads_date = is_alone and is_singular and day_lists.is_spelt_date(first)
            if not (heads_date and self.weekday(self.day(first)) == weekday_named(item)):
                kept.append(item)
        return kept

    def _items(self, text: str) -> tuple[set[int], set[int]]:
        days: set[int] = set()
        weekdays: set[int] = set()
        items = [day_lists.bare(item) for item in listed(day_lists.with_commas(text))]
        if text.strip() and not items:
            raise InputError(f"expected days, found {shown(text)}")
        items = self._without_weekdays_of_dates(day_lists.with_months(items))
        for item in items:
            ends = day_lists.ends_of(item)
            if item.lower() in _EVERY_DAY:
                weekdays.update(range(7))
            elif item.lower() in ("weekend", "weekends"):
                weekdays.update(self.weekend.weekdays)
            elif item.lower() in ("weekday", "weekdays"):
                weekdays.update(self.working_week)
            elif _HOLIDAYS.fullmatch(item):
                days.update(self.holiday_numbers())
            elif found := day_lists.NTH_OF_MONTH.fullmatch(item):
                days.update(self._nth_of_month(found))
            elif found := day_lists.EVERY_NTH.fullmatch(item):
                days.update(self._every_nth(found))
            elif len(ends) > 2:
                raise InputError(f"{shown(item)} is not a range from one day to another")
            elif found := day_lists.open_end(item):
                days.update(self._onwards(found))
            elif found := day_lists.WEEK_OF.fullmatch(item):
                first = self.day(found["first"])
                days.update(self._range(item, first, first + 6))
            elif all(map(day_lists.is_month, ends)):
                first = self._month(ends[0])[0]
                days.update(self._range(item, first, self._month(ends[-1])[-1]))
            elif all(end.isalpha() for end in ends):
                weekdays.update(weekdays_from(weekday_named(ends[0]), weekday_named(ends[-1])))
            else:
                days.update(self._range(item, *self._ends(ends[0], ends[-1])))
        if weekdays and any(map(day_lists.is_month, items)):
            raise InputError(f"{shown(text)} has two readings. Write such as 'Fridays in Feb'")
        return days, weekdays

    def _month(self, text: str) -> range:
        """With no year, the nearest such."""
        middle = self.day(f"15 {text}")
        return range(middle - 14, middle + month_of(self.date_of(middle)).last.day - 14)

    def _onwards(self, found: re.Match[str]) -> range:
        if day_lists.is_month(found["first"]):
            named = self._month(found["first"])
        else:
            named = range(self.day(found["first"]), self.day(found["first"]) + 1)
        first = named.stop if (found["word"] or "").lower() == "after" else named.start
        # A ward with no dates has no days after its period.
        beyond = _NEAR_DAYS if isinstance(self.start, date) else 0
        return self._range(found[0], first, max(first, self.length - 1 + beyond))

    def _stretch(self, word: str) -> tuple[int, list[int]]:
        """A weekday, and how far from it each of the days lies that the word names."""
        if word.lower() in ("weekend", "weekends"):
            return SATURDAY, [(day - SATURDAY + 3) % 7 - 3 for day in self.weekend.weekdays]
        return weekday_named(word), [0]

    def _every_nth(self, found: re.Match[str]) -> list[int]:
        if not found["first"]:
            raise InputError(f"say when that begins, as in '{found[0]} from' and a date")
        weekday, offsets = self._stretch(found["day"])
        begins = self.day(found["first"]) - max(offsets)
        first = begins + (weekday - self.weekday(begins)) % 7
        stride = 7 * day_lists.PLACES[(found["nth"] or "other").lower()]
        ends = self.day(found["last"]) if found["last"] else max(first, self.length + _NEAR_DAYS)
        allowed = (
            self._range(found[0], first, ends) if found["last"] else range(-MAX_DAYS, ends + 1)
        )
        firsts = [day for day in range(first, allowed.stop, stride) if day in allowed]
        return [day + offset for day in firsts for offset in offsets]

    def _nth_of_month(self, found: re.Match[str]) -> list[int]:
        weekday, offsets = self._stretch(found["day"])
        places = {day_lists.PLACES[place] for place in found["places"].lower().split("+")}
        days = []
        for day in range(-_NEAR_DAYS, self.length + _NEAR_DAYS):
            in_month = self.date_of(day).day
            is_last = self.date_of(day + 7).day < in_month
            is_named = (in_month + 6) // 7 in places or (is_last and -1 in places)
            if self.weekday(day) == weekday and is_named:
                days += [day + offset for offset in offsets]
        return days

    def holiday_numbers(self) -> set[int]:
        if not self.holidays:
            raise InputError("the ward lists no public holidays: add the setting Public holidays")
        return {day if isinstance(day, int) else self.day(str(day)) for day in self.holidays}

    def _ends(self, first: str, last: str) -> tuple[int, int]:
        """An end with no year goes with the other, so that the range is the nearest such."""
        begins = self.day(first)
        ends = self.day(last)
        if begins - ends <= _NEAR_DAYS or not isinstance(self.start, date):
            return begins, ends
        half_a_year = timedelta(182)
        later = Calendar(self.start + timedelta(begins) + half_a_year, 1)
        earlier = Calendar(self.start + timedelta(ends) - half_a_year, 1)
        ranges = [
            (begins, begins + half_a_year.days + later.day(last)),
            (ends - half_a_year.days + earlier.day(first), ends),
        ]
        possible = [(one, other) for one, other in ranges if 0 <= other - one < 365 - _NEAR_DAYS]
        return min(
            possible, key=lambda each: max(each[0] - self.length, -each[1]), default=(begins, ends)
        )

    def _range(self, item: str, first: int, last: int) -> range:
        if first > last:
            raise InputError(f"{shown(item)} ends before it begins")
        if not isinstance(self.start, date) and not 0 <= first <= last < self.length:
            raise InputError(f"{shown(item)} is outside the days 0 to {self.length - 1}")
        # No rule reaches further from the period than this.
        first, last = (min(max(end, -MAX_DAYS), self.length + MAX_DAYS) for end in (first, last))
        return range(first, last + 1)


def weekday_named(word: str) -> int:
    return WEEKDAY_WORDS[word.lower()] if word.lower() in WEEKDAY_WORDS else day_number(word)


def weekdays_from(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
