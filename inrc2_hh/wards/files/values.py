"""Numbers, dates, times and lists as people type them."""

import re
from calendar import month_abbr
from contextlib import suppress
from datetime import date, time

from inrc2_hh.formats.tree import WEEKDAYS, day_number
from inrc2_hh.model.errors import InputError, shown

_WORDS = "no one two three four five six seven eight nine ten eleven twelve"
NUMBER = rf"(?:-?\d+(?:[.,]\d+)?|{'|'.join(_WORDS.split()[1:])})"
_MONTHS = "january february march april may june july august september october november december"
_GROUPS_OF_DAYS = {
    "weekend": (5, 6),
    "weekends": (5, 6),
    "weekdays": (0, 1, 2, 3, 4),
    **dict.fromkeys(("all", "every day", "daily", "any"), tuple(range(7))),
}
_RANGE = re.compile(r" (?:to|until|-) |\s*(?:\.\.|–|—)\s*", re.IGNORECASE)


def number(text: str) -> float:
    if text.lower() in _WORDS.split()[1:]:
        return _WORDS.split().index(text.lower())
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
        hour, minute = int(match[1]), int(match[2] or 0)
        hour = hour % 12 + 12 * (match[3] == "pm") if match[3] and hour <= 12 else hour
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


def calendar_date(text: str) -> date | None:
    """None if the text does not look like a date. One that has two readings is refused."""
    words = re.sub(r"[ t]00:00(:00)?$", "", text.lower())
    parts = [part for part in re.split(r"[-/.,\s]+", words) if part and part not in WEEKDAYS]
    parts = [re.sub(r"(?<=\d)(st|nd|rd|th)$", "", part) for part in parts]
    months = [_month(part) for part in parts]
    if len(parts) != 3 or not all(
        m or re.fullmatch(r"[0-9]{1,4}", p) for p, m in zip(parts, months, strict=True)
    ):
        return None
    one, two, three = (month or int(part) for part, month in zip(parts, months, strict=True))
    if len(parts[0]) == 4 and not months[0]:
        readings = [(one, two, three)]
    else:
        year = three + 2000 * (three < 100)
        readings = [(year, two, one)] * (not months[0]) + [(year, one, two)] * (not months[1])
    dates = set()
    for reading in readings:
        with suppress(ValueError):
            dates.add(date(*reading))
    if len(dates) > 1:
        both = " or ".join(f"{d.day} {month_abbr[d.month]} {d.year} ({d})" for d in sorted(dates))
        raise InputError(f"{text} could be {both}: write it as one of those")
    if not dates or not 1900 < min(dates).year < 3000:
        raise InputError(f"there is no such date as {text}")
    return dates.pop()


def _month(word: str) -> int:
    names = _MONTHS.split()
    return next(
        (at for at, name in enumerate(names, 1) if len(word) > 2 and name.startswith(word)), 0
    )


def listed(text: str) -> list[str]:
    """Names parted by commas or semicolons. One that holds such a mark stands in quotes."""
    found = re.findall(r'\s*(?:"((?:[^"]|"")*)"|([^,;]+))\s*(?:[,;]|$)', text)
    return [name for quoted, plain in found if (name := quoted.replace('""', '"') or plain.strip())]


def as_list(names: tuple[str, ...]) -> str:
    return ", ".join(
        '"' + n.replace('"', '""') + '"' if re.search('[,;"]', n) else n for n in names
    )


class Calendar:
    """Reads days for a period that starts on a date, or whose days are numbered from 0."""

    def __init__(self, start: date | int, days: int) -> None:
        self.start, self.length = start, days

    def day(self, text: str) -> int:
        """It may lie outside the period."""
        if isinstance(self.start, date):
            if found := calendar_date(text):
                return (found - self.start).days
            raise InputError(f"expected a date such as {self.start}, found {shown(text)}")
        if calendar_date(text):
            raise InputError(f"{text} is a date, and the ward has none: give its From and To")
        return whole(re.sub(r"(?i)^day ", "", text))

    def days(self, text: str, last: str = "") -> tuple[set[int], set[int]]:
        """The days and the weekdays that a list names. `last` is the end of a range."""
        days: set[int] = set()
        weekdays: set[int] = set()
        # The comma in "Feb 1, 2027" parts nothing.
        text = re.sub(r"([A-Za-z]{3} \d\d?(?:st|nd|rd|th)?), (\d{4}\b)(?!-)", r"\1 \2", text)
        for item in listed(f"{text} to {last}" if last else text):
            ends = _RANGE.split(item)
            if len(ends) == 1 and re.fullmatch(r"\w+-\w+", item):
                ends = item.split("-")
            if item.lower() in _GROUPS_OF_DAYS:
                weekdays.update(_GROUPS_OF_DAYS[item.lower()])
            elif len(ends) > 2:
                raise InputError(f"{shown(item)} is not a range from one day to another")
            elif all(end.isalpha() for end in ends):
                first, final = (day_number(_singular(end)) for end in (ends[0], ends[-1]))
                weekdays.update((first + step) % 7 for step in range((final - first) % 7 + 1))
            else:
                days.update(self._range(item, self.day(ends[0]), self.day(ends[-1])))
        return days, weekdays

    def _range(self, item: str, first: int, last: int) -> range:
        if first > last:
            raise InputError(f"{shown(item)} ends before it begins")
        if not isinstance(self.start, date) and not 0 <= first <= last < self.length:
            raise InputError(f"{shown(item)} is outside the days 0 to {self.length - 1}")
        # One day outside the period is enough to show that there are some.
        return range(min(max(first, -1), self.length), min(max(last, -1), self.length) + 1)


def _singular(weekday: str) -> str:
    return weekday[:-1] if weekday.lower().endswith("days") else weekday
