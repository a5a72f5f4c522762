"""Rules and their breaches in a planner's words. A ward's file says rules in the same words."""

import re
from collections.abc import Iterable
from itertools import groupby

from inrc2_hh.model.breach import ONE_SHIFT, Breach
from inrc2_hh.model.errors import counted
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAYS

# A shift with such a name, or with more than one word, stands in quotes.
_KEYWORDS = re.compile(
    r"off|work|rest|leave|not|or|then|after|lone|days|(shift|hour|minute|weekend)s?|\d+|holiday",
    re.IGNORECASE,
)
_DOING: dict[Duties, str] = {(None,): "off", (WORK,): "at work"}
_SPANS = {7: "a week", 14: "a fortnight", "month": "a month"}


def duties_in_words(duties: Duties, plural: bool = False) -> str:
    def word(duty: str | None) -> str:
        if duty is None:
            return "days off" if plural else "off"
        if duty == WORK:
            return "shifts" if plural else "work"
        is_plain = re.fullmatch(r"\w+", duty) and not _KEYWORDS.fullmatch(duty)
        return duty if is_plain else '"' + duty.replace('"', '""') + '"'

    return " or ".join(map(word, duties))


def days_in_words(ward: Ward, days: Iterable[int], weekdays: Iterable[int] = ()) -> str:
    """Such as `Mon-Fri`, `3-9, 12` or `2027-02-01 to 2027-02-05`."""
    parts = ["-".join(DAYS[day] for day in ends) for ends in _ends(weekdays)]
    for ends in _ends(days):
        dates = " to ".join(str(ward.date(day)) for day in ends) if ward.is_dated else ""
        parts.append(dates or "-".join(map(str, ends)))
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


def sentence(ward: Ward, rule: WardRule) -> str:
    """What a rule asks, without its nurses, days and weight."""
    if isinstance(rule, CellRule):
        if rule.leave:
            return "leave"
        duties = duties_in_words(rule.duties)
        return duties if rule.wanted else f"not {duties}"
    if isinstance(rule, RunRule):
        return f"{_limits(rule.least, rule.most)} {duties_in_words(rule.duties, True)} in a row"
    if isinstance(rule, SequenceRule):
        steps = [duties_in_words(duties) for duties in rule.pattern]
        return (
            f"no {steps[1]} after {steps[0]}"
            if len(steps) == 2
            else f"never {' then '.join(steps)}"
        )
    if isinstance(rule, CoverRule):
        return f"{_limits(rule.least, rule.most)} on {rule.shift}{_as(rule.skill)}"
    return _count(ward, rule) if isinstance(rule, CountRule) else rule.label


def _as(skill: str | None) -> str:
    return f" as {skill}" if skill else ""


def _count(ward: Ward, rule: CountRule) -> str:
    limits: list[float | None] = [rule.least, rule.most]
    unit = rule.unit
    what = duties_in_words(rule.duties, True)
    if unit == "minutes" and not any((limit or 0) % 15 for limit in [*limits, rule.slack]):
        unit = "hours"
        limits = [limit and limit / 60 for limit in limits]
    if unit != "shifts":
        what = unit if rule.duties == (WORK,) else f"{unit} of {duties_in_words(rule.duties)}"
    if rule.fair:
        slack = rule.slack / 60 if unit == "hours" else rule.slack
        words = f"a fair share of {what}"
        return f"{words}, give or take {slack:.10g}" if slack else words
    words = f"{_limits(*limits)} {what}"
    if rule.per is not None:
        words += f" {_SPANS.get(rule.per, f'every {rule.per} days')}"
        if rule.first_day is not None:
            words += f" from {days_in_words(ward, [rule.first_day])}"
    return f"{words}, pro rata" if rule.prorated else words


def title(ward: Ward, rule: WardRule) -> str:
    """What a report files a rule's breaches under."""
    if rule.label:
        return rule.label
    if isinstance(rule, CoverRule):
        return f"Cover by {rule.skill}" if rule.skill else "Cover"
    if isinstance(rule, CellRule):
        return "Leave and fixed duties" if rule.hard else "Wishes"
    if isinstance(rule, CountRule) and len(rule.who) == 1 and rule.who[0] in ward.nurse_index:
        unit = {"minutes": "Hours", "weekends": "Weekends", "shifts": "Shifts"}[rule.unit]
        return unit if rule.duties == (WORK,) else f"{unit} of {duties_in_words(rule.duties)}"
    return sentence(ward, rule)


def rule_in_words(ward: Ward, rule: WardRule) -> str:
    days = days_in_words(ward, getattr(rule, "days", ()), getattr(rule, "weekdays", ()))
    words = sentence(ward, rule)
    if days[:1].isdigit() and not ward.is_dated:
        words += f" on day {days}"
    elif days:
        words += f" on {days}"
    is_plain = rule.label.casefold() in ("", sentence(ward, rule).casefold())
    return words if is_plain else f"{rule.label} ({words})"


def when(ward: Ward, breach: Breach) -> str:
    return " to ".join(map(ward.day_name, dict.fromkeys((breach.days[0], breach.days[-1]))))


def breach_in_words(ward: Ward, breach: Breach) -> str:
    """What was found, and what the rule asks."""
    rule = breach.rule
    found = breach.found
    limit = breach.limit
    side = "at least" if found < limit else "at most"
    if isinstance(rule, CoverRule):
        return f"{rule.shift} has {found}{_as(rule.skill)}, for {side} {limit}"
    # A planner's own sentence is the label of the rules that it was read as.
    said = rule.label if rule.label[:1].islower() else sentence(ward, rule)
    if isinstance(rule, RunRule):
        doing = _DOING.get(rule.duties, f"on {duties_in_words(rule.duties)}")
        return f'{counted(found, "day")} in a row {doing}, against "{said}"'
    if isinstance(rule, CountRule):
        noun = {"minutes": "hour", "weekends": "weekend", "shifts": "shift"}[rule.unit]
        total, asked = (round(n / 60, 2) if noun == "hour" else n for n in (found, limit))
        noun = "day" if None in rule.duties else noun
        return f'{counted(total, noun)} for {side} {asked:.10g}, against "{said}"'
    if isinstance(rule, SequenceRule):
        return f'{" then ".join(map(duties_in_words, rule.pattern))}, against "{said}"'
    has = f"works {breach.shift}" if breach.shift else "is off"
    if isinstance(rule, CellRule):
        return f'{has}, against {"" if rule.hard else "the wish "}"{said}"'
    too = " too" if rule is ONE_SHIFT else ""
    return f'{has}{_as(breach.skill)}{too}, against "{rule.label}"'


def described(ward: Ward, breach: Breach) -> str:
    cost = "hard" if breach.rule.hard else f"cost {breach.cost}"
    return f"{when(ward, breach)}: {breach_in_words(ward, breach)} ({cost})"
