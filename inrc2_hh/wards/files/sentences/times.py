"""When a rule holds: its days, its weekend and its span."""

from typing import Any, NamedTuple

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CountRule
from inrc2_hh.model.weekdays import MONDAY, SATURDAY
from inrc2_hh.wards.files.sentences.said import Phrase, Said, fitting, whole_number
from inrc2_hh.wards.files.sentences.words import DAY_KINDS
from inrc2_hh.wards.files.values import Weekend, weekdays_from

WEEK = tuple(range(7))
_DAYS_IN = {"DAY": 1, "WEEK": 7, "WEEKEND": 7, "FORTNIGHT": 14}


class NoDays(Exception):
    """The rule holds on no day of this period."""


def is_weekends(phrase: Phrase) -> bool:
    return [word.kind for word in phrase.words if word.kind in DAY_KINDS] == ["WEEKEND"]


def weekends_in(said: Said) -> Phrase | None:
    return next(filter(is_weekends, said.peek("days")), None)


def named_weekdays(said: Said, phrase: Phrase, weekend: Weekend | None = None) -> set[int]:
    own = (weekend or said.context.calendar.weekend).weekdays
    weekdays: set[int] = set()
    for place, word in enumerate(phrase.words):
        if word.kind == "WEEKDAY":
            weekdays.add(word.value)
        elif word.kind == "TO":
            first = phrase.words[place - 1].value
            weekdays.update(weekdays_from(first, phrase.words[place + 1].value))
        elif word.kind == "WEEKEND":
            weekdays.update(own)
        elif word.kind == "WEEKDAYS":
            weekdays.update(said.context.calendar.working_week)
    return weekdays


def days_terms(said: Said, phrase: Phrase | None, keeps_past: bool = False) -> dict[str, Any]:
    """The days that both the sentence and the row's Days name."""
    row_days = said.days_so_far if keeps_past else said.row_days
    if phrase is None and said.has_dates:
        return _in_the_period(set(row_days), set(said.row_weekdays))
    if phrase is None:
        return {"days": (), "weekdays": said.row_weekdays}
    calendar = said.context.calendar
    holidays = calendar.holiday_numbers() if phrase.has("HOLIDAY") else set()
    days = {day for day in holidays if day < calendar.length and (day >= 0 or keeps_past)}
    return within_row(said, days, named_weekdays(said, phrase), keeps_past)


def within_row(
    said: Said, days: set[int], weekdays: set[int], keeps_past: bool = False
) -> dict[str, Any]:
    weekday = said.context.calendar.weekday
    row_days = said.days_so_far if keeps_past else said.row_days
    if said.has_dates or said.row_weekdays:
        days = {d for d in days if d in row_days or weekday(d) in said.row_weekdays}
        days.update(day for day in row_days if weekday(day) in weekdays)
        if weekdays and not said.has_dates and weekdays.isdisjoint(said.row_weekdays):
            raise InputError("the days in this sentence are none of those under Days")
        weekdays = weekdays.intersection(said.row_weekdays)
    return _in_the_period(days, weekdays)


def _in_the_period(days: set[int], weekdays: set[int]) -> dict[str, Any]:
    if not weekdays and max(days, default=-1) < 0:
        raise NoDays
    return {"days": tuple(sorted(days)), "weekdays": tuple(sorted(weekdays))}


def require_no_days(said: Said) -> None:
    if said.row_days or 0 < len(said.row_weekdays) < len(WEEK):
        raise InputError("this rule holds on all days, so leave its Days empty")
    if said.days_outside and not said.row_weekdays:
        raise NoDays


def take_definition(said: Said) -> Weekend | None:
    """The weekend that the sentence spells out. The word `weekends` must have been taken."""
    usual = said.context.calendar.weekend
    if stretch := said.take("days"):
        fitting(stretch.has("WEEKDAY") and not stretch.has("OR", "HOLIDAY", "EACH"))
        weekdays = named_weekdays(said, stretch)
        fitting(SATURDAY in weekdays and len(weekdays) > 1)
        return Weekend(tuple(sorted(weekdays)))
    phrase = said.take("definition")
    if phrase is None:
        return None
    first, *last = phrase.values("WEEKDAY")
    eve = said.duties(phrase) if phrase.has("DUTY") else ()
    weekdays = set(weekdays_from(first, last[0])) if last else {first, *usual.weekdays}
    if eve:
        weekdays.remove(first)
        fitting((first + 1) % 7 in weekdays and (first - 1) % 7 not in weekdays)
    return Weekend(tuple(sorted(weekdays)), eve)


def weekend_of_row(said: Said, defined: Weekend | None) -> Weekend:
    """Unless the sentence spells out the weekend, weekdays under Days do."""
    usual = said.context.calendar.weekend
    weekdays = said.row_weekdays
    if defined or said.row_days or len(weekdays) in (0, len(WEEK)):
        return defined or usual
    try:
        CountRule(most=0, weekend=weekdays)
    except InputError as error:
        raise InputError(f"its Days say what a weekend is, and {error.cause}") from None
    said.row_weekdays = ()
    said.days_outside = ()
    return usual if weekdays == usual.weekdays else Weekend(weekdays)


def in_order(weekend: Weekend) -> list[int]:
    return sorted(weekend.weekdays, key=lambda weekday: 7 if weekday == MONDAY else weekday)


class Span(NamedTuple):
    """As the fields of `CountRule`."""

    per: int | str | None = None
    first_day: int | None = None
    step: int | None = None


class Spanning(NamedTuple):
    """The phrases that give a span. They are taken first, and read once the form is certain."""

    span: Phrase | None
    start: Phrase | None
    step: Phrase | None
    is_rolling: bool


def take_spanning(said: Said, span: Phrase | None = None) -> Spanning:
    span = span or said.take("span")
    is_rolling = bool(said.take("ROLLING"))
    spanning = Spanning(span, said.take("start"), said.take("step"), is_rolling)
    fitting(span or not (spanning.start or spanning.step or is_rolling))
    if span and span.has("HOURS"):
        fitting(span.has("NUMBER") and span.values("NUMBER")[0] % 24 == 0)
    if span and span.has("WEEKEND"):
        fitting(span.has("NUMBER"))
    return spanning


def length_of(span: Phrase, unit: int = 1) -> int | str | None:
    """`unit` is the days in each, for a span that is only a number."""
    if span.has("SPANLY"):
        return span.values("SPANLY")[0]
    times = whole_number(next(iter(span.values("NUMBER")), 1))
    if span.has("MONTH"):
        if times != 1 or span.has("ROLLING"):
            raise InputError("a limit can hold for each calendar month, or for so many weeks")
        return "month"
    if span.has("HOURS"):
        return times // 24
    for kind, days in _DAYS_IN.items():
        if span.has(kind):
            return times * days
    return times * unit if span.has("NUMBER") else None


def span_of(said: Said, spanning: Spanning, by_weeks: bool = False) -> Span:
    """`every 2 weeks` are fixed, and `in 2 weeks` are any. Those roll `by_weeks`, or by days."""
    span = spanning.span
    per = length_of(span, 7 if by_weeks else 1) if span else None
    if span is None or not isinstance(per, int):
        if spanning.start or spanning.step or spanning.is_rolling:
            raise InputError("only a span of days or weeks can roll, or start from a day")
        return Span(per)
    step = None
    if spanning.step:
        step = whole_number(spanning.step.values("NUMBER")[0])
    elif _rolls(spanning, span, per):
        in_weeks = span.has("CALENDAR", "WHOLE") or by_weeks
        step = 7 if in_weeks and not span.has("DAY", "HOURS") else 1
    return Span(per, first_day(said, step or per, spanning.start), step)


def _rolls(spanning: Spanning, span: Phrase, per: int) -> bool:
    if spanning.is_rolling or span.has("ROLLING"):
        return True
    if span.has("NUMBER"):
        is_within = span.has("IN", "OVER", "OUT_OF") and not spanning.start
        return is_within or span.has("ANY")
    if span.has("ANY") and per == 7 and not span.has("CALENDAR"):
        raise InputError("'any week' could be 'a week', from Monday, or 'any 7 days': write one")
    return span.has("ANY") and per > 7


def first_day(said: Said, stride: int, start: Phrase | None = None) -> int | None:
    """Spans keep their places from one period to the next."""
    calendar = said.context.calendar
    anchor = said.context.anchor
    if start and start.has("DATE"):
        return start.values("DATE")[0]
    if start:
        fitting(stride % 7 == 0)
        return anchor + start.values("WEEKDAY")[0] - calendar.weekday(anchor)
    if not anchor or stride == 1:
        return None
    return anchor - calendar.weekday(anchor) if stride % 7 == 0 else anchor
