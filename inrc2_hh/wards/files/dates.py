"""Dates as people write them, whole or in part: `2027-03-01`, `Mon 1 Mar`, `1/3`, `1st`."""

import re
from calendar import month_abbr
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.weekdays import DAY_NAMES

_MONTHS = "january february march april may june july august september october november december"
# Only English ones may be cut short.
_OTHER_MONTHS = (
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari mars april maj juni juli augusti september oktober november desember",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
)
_MONTH_NUMBERS = {name: at for names in _OTHER_MONTHS for at, name in enumerate(names.split(), 1)}
_WORD = re.compile(r"[a-zà-ÿ]+|[0-9]+")
_ONLY_WORDS = re.compile(r"[-/.,()'\s0-9a-zà-ÿ]{1,60}")


class Period(NamedTuple):
    first: date
    last: date

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last

    def distance(self, day: date) -> int:
        """In days, and 0 for one that it holds."""
        return max((self.first - day).days, (day - self.last).days, 0)


class PartialDate(NamedTuple):
    """What is not written is None."""

    year: int | None = None
    month: int | None = None
    day: int | None = None


class Written(NamedTuple):
    """A date's two readings, which differ only for the likes of `03/04`, and its weekday.

    `weekdays` are those that it may name: two for `T` or `S`, and none if it names none.
    """

    day_first: PartialDate
    month_first: PartialDate
    weekdays: frozenset[int]

    @property
    def parts(self) -> int:
        """How many of day, month and year are written."""
        return sum(part is not None for part in self.day_first)


@lru_cache(maxsize=4096)
def written_date(text: str) -> Written | None:
    """None if the text does not look like a date, a day of the month or a weekday."""
    text = re.sub(r"[ t]00:00(:00)?$", "", text.lower())
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)
    if not _ONLY_WORDS.fullmatch(text):
        return None
    weekdays: frozenset[int] = frozenset()
    words = []
    for word in _WORD.findall(text):
        if _weekdays(word) and not weekdays:
            weekdays = _weekdays(word)
        elif month_named(word) or (word.isdigit() and len(word) <= 4):
            words.append(word)
        else:
            return None
    readings = _readings(words)
    if readings is None or not (words or weekdays):
        return None
    return Written(*readings, weekdays)


def _readings(words: list[str]) -> tuple[PartialDate, PartialDate] | None:
    is_named = [not word.isdigit() for word in words]
    numbers = [month_named(word) or int(word) for word in words]
    year = None
    if sum(is_named) > 1 or len(words) > 3:
        return None
    if len(words) == 3 and words[0].isdigit() and len(words[0]) == 4:
        whole = PartialDate(*numbers)
        return whole, whole
    if len(words) == 3:
        if is_named[2]:
            return None
        year = numbers.pop()
        if year < 100:
            year += 2000
    elif any(number > 31 or number == 0 for number in numbers):
        return None
    if len(numbers) < 2:
        day = PartialDate(day=numbers[0] if numbers else None)
        return None if any(is_named) else (day, day)
    day_first = PartialDate(year, month=numbers[1], day=numbers[0])
    month_first = PartialDate(year, month=numbers[0], day=numbers[1])
    if is_named[0]:
        return month_first, month_first
    if is_named[1]:
        return day_first, day_first
    return day_first, month_first


@lru_cache(maxsize=256)
def month_named(word: str) -> int:
    """From 1, or 0 if the word is no month."""
    for number, name in enumerate(_MONTHS.split(), 1):
        if len(word) > 2 and name.startswith(word.lower()):
            return number
    return _MONTH_NUMBERS.get(word.lower(), 0)


def _weekdays(word: str) -> frozenset[int]:
    word = {"weds": "wed", "r": "thu"}.get(word, word)
    return frozenset(at for at, name in enumerate(DAY_NAMES) if name.lower().startswith(word))


def date_or_none(year: int | None, month: int | None, day: int | None) -> date | None:
    if not (year and month and day and 1900 < year < 3000):
        return None
    try:
        return date(year, month, day)
    except ValueError:
        return None


def calendar_date(text: str, near: Period | None = None) -> date | None:
    """None if the text does not look like a date. One that has two readings is refused.

    With `near`, the year may be left out, and is then the one that comes nearest to that period.
    """
    written = written_date(text)
    if written is None or written.day_first.month is None:
        return None
    found = set()
    for year, month, day in (written.day_first, written.month_first):
        if year:
            found.add(date_or_none(year, month, day))
        elif near:
            found.update(_nearest(month, day, near))
        else:
            return None
    dates = sorted(day for day in found if day)
    if written.weekdays and not written.day_first.year:
        dates = [day for day in dates if day.weekday() in written.weekdays]
    if len(dates) > 1:
        both = " or ".join(f"{in_words(day)} ({day})" for day in dates)
        raise InputError(f"{text} could be {both}: write it as one of those")
    if not dates:
        raise InputError(f"there is no such date as {text}")
    return dates[0]


def _nearest(month: int | None, day: int | None, near: Period) -> list[date]:
    years = range(near.first.year - 1, near.last.year + 2)
    dates = [found for year in years if (found := date_or_none(year, month, day))]
    least = min(map(near.distance, dates), default=0)
    return [found for found in dates if near.distance(found) == least]


def required_date(text: str) -> date:
    found = calendar_date(text)
    if found is None:
        raise InputError(f"expected a date such as 2027-02-01, found {shown(text)}")
    return found


def in_words(day: date) -> str:
    return f"{day.day} {month_abbr[day.month]} {day.year}"


def month_of(day: date) -> Period:
    first = day.replace(day=1)
    later = first + timedelta(32)
    return Period(first, later - timedelta(later.day))


def period_of(month: str | None, first: str | None, last: str | None) -> Period | None:
    """The period that `--month`, or `--from` and `--to`, name."""
    if month and (first or last):
        raise InputError("give either --month, or --from and --to")
    if month:
        if not re.fullmatch(r"\d{4}-\d\d?", month):
            raise InputError(f"expected a month such as 2027-02, found {shown(month)}")
        return month_of(required_date(f"{month}-01"))
    if not first and not last:
        return None
    if not first or not last:
        raise InputError("give both the first and the last date (--from and --to)")
    period = Period(required_date(first), required_date(last))
    if period.last < period.first:
        raise InputError(f"the period ends on {last}, before it begins")
    return period
