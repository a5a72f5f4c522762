"""Sums over days: `at most 48 hours a week`, `1 weekend in 3`, `a fair share of nights`."""

import math
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise
from typing import Any

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CountRule, WardRule
from inrc2_hh.model.weekdays import SATURDAY
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.limits import Limits, in_units, take_limits, take_unit
from inrc2_hh.wards.files.sentences.runs import take_weekends
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting
from inrc2_hh.wards.files.sentences.vocabulary import PLURAL_DAYS
from inrc2_hh.wards.files.values import Weekend

_COVER = (
    "how many nurses a shift needs goes under Cover. "
    "For each nurse's own shifts, write such as 'at most 4 nights a month'"
)


class _Measure:
    """What is counted. `factor` is how many of the rule's `unit` the sentence's own unit is."""

    def __init__(self, said: Said) -> None:
        self._said = said
        self.thing = said.take("thing")
        self.unit = "shifts"
        self.factor = 1
        self.days: Phrase | None = None
        self._defined: Weekend | None = None
        self._duties = None
        spans = said.peek("span")
        if said.has("hours"):
            self._take_hours()
        elif duties := take_weekends(said, self.thing):
            self._duties = duties
        elif any(span.has("WEEKEND") for span in spans):  # 2 out of 4 weekends
            fitting(self.thing is None or self.thing.has("OFF"))
            self._duties = OFF if self.thing else ANY_SHIFT
        if self._duties:
            self.unit = "weekends"
            self._defined = times.take_definition(said)
            if self._duties == OFF:
                said.take("WHOLE")
            return
        self.days = said.take("days")
        is_of_days = any(span.has("DAY") and span.has("NUMBER") for span in spans)
        fitting(self.thing or self.days or self.unit == "minutes" or is_of_days)
        if self.thing and self.days and self.days.start > self.thing.start:
            is_each = self.days.has("EACH", "IN", "OVER", "FROM")
            fitting(is_each or said.kind_at(self.days.start - 1) in ("ON", "A"))

    def _take_hours(self) -> None:
        hours = self._said.peek("hours")[0]
        self.unit = "minutes"
        self.factor = take_unit(self._said)
        if self.thing:
            is_joined = self._said.kind_at(hours.stop) in ("OF", "ON") or hours.has("WITH")
            fitting(is_joined and 0 <= self.thing.start - hours.stop <= 1)

    @property
    def is_off(self) -> bool:
        return bool(self.thing and self.thing.named.duties == OFF)

    def terms(self) -> dict[str, Any]:
        said = self._said
        terms: dict[str, Any] = {"unit": self.unit, "duties": self._duties or ANY_SHIFT}
        if self.thing and not self._duties:
            terms["duties"] = said.duties(self.thing, is_counted=True)
        if self.unit == "weekends" and self._is_one_day_of_weekend():
            terms["unit"] = "shifts"
        elif self.unit == "weekends":
            weekend = times.weekend_of_row(said, self._defined)
            terms |= {"weekend": weekend.weekdays, "eve": weekend.eve}
        return terms | times.days_terms(said, self.days, keeps_past=True) | said.terms

    def _is_one_day_of_weekend(self) -> bool:
        """With only Sunday under Days, each Sunday that is worked is a weekend."""
        said = self._said
        if self._defined or self.is_off or said.row_days or len(said.row_weekdays) != 1:
            return False
        return said.row_weekdays[0] in said.context.calendar.weekend.weekdays


def fair_share(said: Said) -> list[WardRule]:
    said.need("FAIR")
    said.take_all("SHARE")
    said.take("SPLIT")
    said.take("PRO_RATA")  # A fair share always goes by contract.
    measure = _Measure(said)
    slack = said.take("slack")
    growth = said.growth()
    said.done()
    amount = in_units(slack.values("NUMBER")[0], measure.factor) if slack else 0
    return [CountRule(fair=True, slack=amount, growth=growth, **measure.terms())]


def count(said: Said) -> list[WardRule]:
    measure = _Measure(said)
    place = next(iter(said.peek("limit")), None)
    limits = _take_limits(said, measure)
    weekly = _take_average(said)
    spanning = times.take_spanning(said)
    prorated = bool(said.take("PRO_RATA"))
    growth = said.growth()
    said.done()
    by_weeks = bool(weekly) or measure.unit == "weekends"
    if measure.days and spanning.span and spanning.span.words[-1].kind == "NUMBER":
        # "1 Sunday in 2" is one in two Sundays.
        fitting([word.kind for word in measure.days.words] == ["WEEKDAY"])
        fitting(measure.unit == "shifts")
        fitting(not measure.thing or measure.thing.start == measure.days.stop)
        by_weeks = True
    span = times.span_of(said, spanning, by_weeks)
    if spanning.span and spanning.span.has("HOURS") and span.per in range(7):
        raise InputError("a shift counts whole on the day that it starts, so give the span in days")
    if place and measure.thing and measure.unit == "shifts":
        _check_not_cover(said, place, measure.thing, span)
        # Nobody has two shifts in a day, so a limit for each day is seldom one nurse's.
        is_daily = span.per == 1 and spanning.span and not spanning.span.has("NUMBER")
        if is_daily and (limits[:2] != (None, 1) or measure.thing.has("DUTY")):
            raise InputError(_COVER)
    if measure.days and span.per is None:
        span = _span_of_days(said, measure, measure.days)
    if limits.is_bare and weekly and not span.per:
        raise InputError("an average is seldom met exactly: give a most, a least or a range")
    if limits.is_bare:
        limits = _meaning_of_bare(limits, measure, span)
    if weekly and span.per:
        limits = _summed(limits, weekly, span)
    elif weekly:
        limits = _over_the_period(said, limits, weekly)
    terms = measure.terms()
    terms.update(span._asdict(), prorated=prorated, growth=growth)
    if measure.unit == "weekends" and measure.is_off:
        return _free_weekends(said, limits, terms)
    return [CountRule(least=limits.least, most=limits.most, **terms)]


def _take_limits(said: Said, measure: _Measure) -> Limits:
    if said.has("limit"):
        return take_limits(said, measure.factor)
    # "a day off a week", "a weekend off a month"
    kinds = [word.kind for word in said.words]
    pairs = set(pairwise(kinds))
    fitting(measure.is_off and pairs & {("A", "DAY_OFF"), ("A", "WEEKEND")})
    return Limits(1, None)


def _take_average(said: Said) -> Phrase | None:
    """The span that the limits are given for, as `a week` is in an average over four."""
    if not said.take("AVERAGE"):
        return None
    spans = said.peek("span")
    short = next((span for span in spans if not span.has("NUMBER", "OVER")), None)
    fitting(short)
    assert short
    said.drop("span", short)
    return short


def _summed(limits: Limits, short: Phrase, span: times.Span) -> Limits:
    each = times.length_of(short)
    if not isinstance(each, int) or not isinstance(span.per, int) or span.per % each:
        raise InputError("an average needs a number of weeks, as in 'on average over 4 weeks'")
    factor = span.per // each
    return Limits(*(limit and limit * factor for limit in limits[:2]))  # type: ignore[arg-type]


def _over_the_period(said: Said, limits: Limits, short: Phrase) -> Limits:
    """An average that names no weeks is the period's own."""
    each = times.length_of(short)
    if each not in (7, 14):
        raise InputError("an average needs a number of weeks, as in 'on average over 4 weeks'")
    assert isinstance(each, int)
    times.require_no_days(said)
    days = said.context.calendar.length - said.context.ahead
    least = None if limits.least is None else math.ceil(limits.least * days / each)
    most = None if limits.most is None else math.floor(limits.most * days / each)
    return Limits(least, most)


def _check_not_cover(said: Said, limit: Phrase, thing: Phrase, span: times.Span) -> None:
    """`at least 2 on nights` and `nights: at least 2` are about nurses on a shift."""
    if thing.start < limit.start:
        is_cover = span.per in (None, 1)
    else:
        between = said.words[limit.stop : thing.start]
        is_cover = any(word.kind in ("ON", "A") for word in between)
        is_cover = is_cover or (limit.has("A") and thing.named.is_plural)
    if is_cover or thing.words[0].text.lower() in ("on duty", "at work", "working"):
        raise InputError(_COVER)


def _span_of_days(said: Said, measure: _Measure, days: Phrase) -> times.Span:
    """`1 shift a weekend` holds for each, and `4 shifts at weekends` for all together."""
    is_after = bool(measure.thing and measure.thing.start < days.start) or measure.unit != "shifts"
    if not is_after:
        return times.Span()
    if days.has("EACH") or said.kind_at(days.start - 1) == "A":
        fitting(times.is_weekends(days))
        first = times.in_order(said.context.calendar.weekend)[0]
        return times.Span(7, first - said.context.calendar.weekday(0))
    is_plural = any(word.text.lower() in PLURAL_DAYS for word in days.words)
    fitting(is_plural or days.has("HOLIDAY"))
    return times.Span()


def _meaning_of_bare(limits: Limits, measure: _Measure, span: times.Span) -> Limits:
    """Time off is a least, `1 weekend in 3` is a most, and `3 shifts a week` is exact."""
    fitting(span.per)
    if measure.is_off:
        return Limits(limits.least, None)
    if span.step and (measure.unit == "weekends" or (measure.days and span.step == 7)):
        return Limits(None, limits.most)
    fitting(span.step != 1)
    return limits


def _free_weekends(said: Said, limits: Limits, terms: dict[str, Any]) -> list[WardRule]:
    """So many weekends off leave the span's others to be worked."""
    times.require_no_days(said)
    per = terms["per"]
    if terms["prorated"] or (isinstance(per, int) and per % 7):
        raise InputError("weekends off are counted in a month or in whole weeks, and not pro rata")
    terms["duties"] = ANY_SHIFT
    base = CountRule(most=0, **terms)

    def worked(weekends: int, **changes: Any) -> WardRule:
        if (limits.least or 0) > weekends:
            raise InputError(f"there are only {weekends} weekends in that time")
        least = None if limits.most is None else max(weekends - limits.most, 0)
        most = None if limits.least is None else weekends - limits.least
        return replace(base, least=least, most=most, **changes)

    calendar = said.context.calendar
    if isinstance(per, int):
        return [worked(per // 7)]
    if per is None or not isinstance(calendar.start, date):
        raise InputError("weekends off need a span, such as 'in any 4 weeks', or a dated month")
    # Months differ, so each has its own rule, over the weekends whose Saturdays it holds.
    around = range(-40, calendar.length + 40)
    saturdays = [day for day in around if calendar.weekday(day) == SATURDAY]
    weekend = times.in_order(Weekend(base.weekend))
    first = weekend[0] - SATURDAY - (1 if base.eve else 0)
    last = (weekend[-1] - SATURDAY) % 7
    rules = []
    for _, group in groupby(saturdays, lambda day: calendar.date_of(day).month):
        month = list(group)
        start = month[0] + first
        days = range(start, min(start + 7 * len(month), calendar.length))
        if days and month[-1] + last >= 0:
            rules.append(worked(len(month), per=7 * len(month), first_day=start, days=tuple(days)))
    return rules
