"""Each kind of rule as a sentence. A ward's file reads the same sentences back."""

import re
from collections.abc import Iterable
from itertools import groupby

from inrc2_hh.model.errors import counted
from inrc2_hh.model.kinds import (
    WEEKEND,
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    PairRule,
    RatioRule,
    RestRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAYS, MONDAY

# A name stands in quotes unless it is one word with a capital, and none of these.
_KEYWORDS = re.compile(
    r"off|work(ing)?|rest|leave|not|or|then|after|lone|days|(shift|hour|minute|weekend)s?|holiday"
    r"|any|may|(mon|tue|wed|thu|fri|sat|sun)",
    re.IGNORECASE,
)
_SPANS = {7: "a week", 14: "a fortnight", "month": "a month"}
_GROWTHS = {"linear": "", "squared": ", cost squared", "once": ", charged once"}
_AT_ONCE = {"shift": "on the same shift", "day": "on the same day", "hours": "at the same time"}
_RELATIONS = {"apart": "never", "together": "always", "with": "only"}


def name_in_words(name: str) -> str:
    is_plain = re.fullmatch(r"[^\W\d_]+\d*", name) and name[0].isupper()
    if is_plain and not _KEYWORDS.fullmatch(name):
        return name
    return '"' + name.replace('"', '""') + '"'


def duties_in_words(duties: Duties, plural: bool = False) -> str:
    def word(duty: str | None) -> str:
        if duty is None:
            return "days off" if plural else "off"
        if duty == WORK:
            return "shifts" if plural else "work"
        return name_in_words(duty)

    words = " or ".join(map(word, duties))
    return f"{words} shifts" if plural and duties[-1] not in (None, WORK) else words


def days_in_words(ward: Ward, days: Iterable[int], weekdays: Iterable[int] = ()) -> str:
    """Such as `Mon-Fri`, `3-9, 12` or `2027-02-01 to 2027-02-05`."""
    parts = ["-".join(DAYS[day] for day in ends) for ends in _ends(weekdays)]
    for ends in _ends(days):
        if ward.is_dated:
            parts.append(" to ".join(str(ward.date(day)) for day in ends))
        else:
            parts.append((" to " if ends[0] < 0 else "-").join(map(str, ends)))
    return ", ".join(parts)


def _ends(numbers: Iterable[int]) -> list[list[int]]:
    """The first and the last of each run of numbers, or the one that is both."""
    numbered = enumerate(sorted(set(numbers)))
    runs = ([n for _, n in run] for _, run in groupby(numbered, lambda pair: pair[1] - pair[0]))
    return [sorted({run[0], run[-1]}) for run in runs]


def _limits(least: float | None, most: float | None) -> str:
    if least is None or most is None:
        return f"at most {most:.10g}" if least is None else f"at least {least:.10g}"
    return f"exactly {least:.10g}" if least == most else f"{least:.10g} to {most:.10g}"


def length_in_words(minutes: int) -> str:
    return counted(minutes, "minute") if minutes % 15 else counted(minutes / 60, "hour")


def sentence(ward: Ward, rule: WardRule) -> str:
    """What a rule asks, without its nurses, days and weight."""
    if isinstance(rule, CellRule):
        if rule.leave:
            return "sick" if rule.sick else "leave"
        duties = duties_in_words(rule.duties)
        return duties if rule.wanted else f"not {duties}"
    if isinstance(rule, SequenceRule):
        steps = [duties_in_words(duties) for duties in rule.pattern]
        if len(steps) == 2:
            return f"no {steps[1]} after {steps[0]}"
        return f"never {' then '.join(steps)}"
    if isinstance(rule, RunRule):
        return _run(ward, rule) + _GROWTHS[rule.growth]
    if isinstance(rule, CountRule):
        return _count(ward, rule) + _GROWTHS[rule.growth]
    if isinstance(rule, RatioRule):
        return f"{_limits(rule.least, rule.most)}% of shifts are {duties_in_words(rule.duties)}"
    if isinstance(rule, CoverRule):
        return _cover(rule) + _GROWTHS[rule.growth]
    if isinstance(rule, RestRule):
        return _rest(ward, rule)
    return _pair(rule) if isinstance(rule, PairRule) else rule.label


def _cover(rule: CoverRule) -> str:
    shifts = [*rule.shifts, *(f"{shift} of the day before" for shift in rule.shifts_before)]
    words = _limits(rule.least, rule.most)
    if rule.group:
        words += f" of {' or '.join(rule.group)}"
    words += f" on {' and '.join(shifts) or 'no shift'}"
    if len(shifts) > 1:
        words += " together"
    return f"{words} as {rule.skill}" if rule.skill else words


def _run(ward: Ward, rule: RunRule) -> str:
    if rule.unit == "weekends":
        return f"{_limits(rule.least, rule.most)} {_weekends(rule)} in a row"
    duties = duties_in_words(rule.duties, plural=True)
    if rule.lengths is None:
        return f"{_limits(rule.least, rule.most)} {duties} in a row"
    words = f"{duties} in blocks of length {' or '.join(map(str, rule.lengths)) or 'none'}"
    if rule.bridges:
        words += f", where a day off on {days_in_words(ward, rule.bridges)} may count too"
    if rule.carried is not None:
        words += f", with {counted(rule.carried, 'day')} of a block before the period"
    return words


def _weekends(rule: RunRule | CountRule) -> str:
    """With weekdays to count on, the weekend is spelt out, so that they are not taken for it."""
    words = "weekends"
    if rule.duties == (None,):
        words += " off"
    elif rule.duties != (WORK,):
        words += f" of {duties_in_words(rule.duties)}"
    if sorted(rule.weekend) == list(WEEKEND) and not rule.eve and not getattr(rule, "weekdays", ()):
        return words
    first = min(day for day in rule.weekend if day != MONDAY)
    last = MONDAY if MONDAY in rule.weekend else max(rule.weekend)
    start = f"{DAYS[first - 1]} {duties_in_words(rule.eve)}" if rule.eve else DAYS[first]
    return f"{words} (from {start} to {DAYS[last]})"


def _count(ward: Ward, rule: CountRule) -> str:
    amounts: list[float | None] = [rule.least, rule.most, rule.slack]
    what = duties_in_words(rule.duties, plural=True)
    if rule.unit == "weekends":
        what = _weekends(rule)
    elif rule.unit == "minutes":
        what = "minutes"
        if not any((amount or 0) % 15 for amount in amounts):
            what = "hours"
            amounts = [amount and amount / 60 for amount in amounts]
        if rule.duties != (WORK,):
            what += f" of {duties_in_words(rule.duties)}"
    least, most, slack = amounts
    if rule.fair:
        words = f"a fair share of {what}"
        return f"{words}, give or take {slack:.10g}" if slack else words
    words = f"{_limits(least, most)} {what}{_span(ward, rule)}"
    if rule.prorated:
        words += ", pro rata"
    if rule.credited:
        days = days_in_words(ward, rule.credited)
        words += f", with {length_in_words(rule.credit)} for a day off on {days}"
    if rule.unit == "minutes" and rule.grain != 60:
        words += f", charged for each begun {length_in_words(rule.grain)}"
    return words


def _span(ward: Ward, rule: CountRule | RestRule) -> str:
    if rule.per is None:
        return ""
    start = ""
    if rule.first_day is not None and rule.per != "month":
        start = f" from {days_in_words(ward, [rule.first_day])}"
    if rule.step is None or isinstance(rule.per, str):
        return f" {_SPANS.get(rule.per, f'every {rule.per} days')}{start}"
    if rule.step == 7:
        return f" in any {counted(rule.per // 7, 'calendar week')}{start}"
    words = f" in any {counted(rule.per, 'day')}{start}"
    return words if rule.step == 1 else f"{words}, counted every {rule.step} days"


def _rest(ward: Ward, rule: RestRule) -> str:
    if rule.unit == "days":
        return f"at least {counted(rule.least, 'day')} off in a row{_span(ward, rule)}"
    length = f"at least {length_in_words(rule.least)}"
    if rule.per is not None:
        return f"{length} of unbroken rest{_span(ward, rule)}"
    shifts = duties_in_words(rule.after, plural=True)
    if rule.after_run > 1 and rule.after_block:
        return f"{length} of rest after a block of {rule.after_run} or more {shifts}"
    if rule.after_run > 1:
        return f"{length} of rest after {rule.after_run} {shifts} in a row"
    if rule.after_block:
        return f"{length} of rest after a block of {shifts}"
    if rule.after == (WORK,):
        return f"{length} between shifts"
    return f"{length} of rest after each {duties_in_words(rule.after)}"


def _pair(rule: PairRule) -> str:
    doing = "works" if rule.duties == (WORK,) else duties_in_words(rule.duties)
    others = " or ".join(map(name_in_words, rule.others))
    return f"{_RELATIONS[rule.relation]} {doing} {_AT_ONCE[rule.match]} as {others}"
