"""Rules and their breaches in a planner's words, for reports."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import shorten

from inrc2_hh.model.breach import ONE_SHIFT, Breach
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.model.kinds import (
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
from inrc2_hh.model.rule_words import days_in_words, duties_in_words, sentence
from inrc2_hh.model.ward import Ward

_LONGEST_IN_A_REFUSAL = 200

_DOING: dict[Duties, str] = {(None,): "off", (WORK,): "at work"}


def _as(skill: str | None) -> str:
    return f" as {skill}" if skill else ""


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


@contextmanager
def naming_the_rule(ward: Ward) -> Iterator[None]:
    """A refusal of a rule, at a point where no file can tell its line, puts it into words."""
    try:
        yield
    except InputError as error:
        if not isinstance(error.record, WardRule):
            raise
        words = shorten(
            rule_in_words(ward, error.record), _LONGEST_IN_A_REFUSAL, placeholder=" ..."
        )
        raise InputError(f"{error.cause}: {words}", record=error.record) from None


def when(ward: Ward, breach: Breach) -> str:
    return " to ".join(map(ward.day_name, dict.fromkeys((breach.days[0], breach.days[-1]))))


def breach_in_words(ward: Ward, breach: Breach) -> str:
    """What was found, and what the rule asks."""
    rule = breach.rule
    if isinstance(rule, CoverRule):
        side = "at least" if breach.found < breach.limit else "at most"
        whom = f" of {breach.skill}" if rule.group else _as(rule.skill)
        return f"{breach.shift or rule.shift} has {breach.found}{whom}, for {side} {breach.limit}"
    # A planner's own sentence is the label of the rules that it was read as.
    said = rule.label or sentence(ward, rule)
    if isinstance(rule, RestRule):
        return f'{_rest_found(rule, breach, said)}, against "{said}"'
    if isinstance(rule, RunRule):
        return f'{_run_found(rule, breach, said)}, against "{said}"'
    if isinstance(rule, CountRule):
        return f'{_count_found(rule, breach, said)}, against "{said}"'
    if isinstance(rule, RatioRule):
        side = "at least" if breach.found < breach.limit else "at most"
        return f'{breach.found}% of shifts for {side} {breach.limit}%, against "{said}"'
    if isinstance(rule, SequenceRule):
        return f'{" then ".join(map(duties_in_words, rule.pattern))}, against "{said}"'
    has = f"works {breach.shift}" if breach.shift else "is off"
    if isinstance(rule, CellRule):
        shifts = [duty for duty in rule.duties if duty not in (None, WORK)]
        if rule.wanted and any(str(shift).casefold() not in said.casefold() for shift in shifts):
            has += f" in place of {duties_in_words(rule.duties)}"
        return f'{has}, against {"" if rule.hard else "the wish "}"{said}"'
    if isinstance(rule, PairRule):
        others = " or ".join(name for name in rule.others if name != breach.nurse) or "another"
        if rule.relation == "apart" and len(breach.days) > 1:
            return f'{has}, which overlaps a shift of {others}, against "{said}"'
        company = "as does" if rule.relation == "apart" else "without"
        if rule.relation == "together":
            company = "unlike"
        elif rule.relation == "apart" and not breach.shift:
            company = "as is"
        return f'{has}, {company} {others}, against "{said}"'
    too = " too" if rule is ONE_SHIFT else ""
    return f'{has}{_as(breach.skill)}{too}, against "{rule.label}"'


def _rest_found(rule: RestRule, breach: Breach, said: str) -> str:
    if rule.unit == "days":
        found = f"{counted(breach.found, 'day')} off in a row"
        limit: float = breach.limit
    elif breach.found < 0:
        return f"shifts overlap by {counted(_hours(-breach.found), 'hour')}"
    else:
        found = f"{counted(_hours(breach.found), 'hour')} of rest"
        limit = _hours(breach.limit)
    if rule.per:
        found += " at the longest"
    return found + _limit_unless_said(breach, limit, said)


def _run_found(rule: RunRule, breach: Breach, said: str) -> str:
    doing = _DOING.get(rule.duties, f"on {duties_in_words(rule.duties)}")
    found = f"{counted(breach.found, rule.unit.removesuffix('s'))} in a row {doing}"
    if rule.lengths and not breach.limit:  # A list of lengths has no one limit.
        return found
    return found + _limit_unless_said(breach, breach.limit, said)


def _count_found(rule: CountRule, breach: Breach, said: str) -> str:
    total: float = breach.found
    limit: float = breach.limit
    noun = rule.unit.removesuffix("s")
    if rule.unit == "minutes":
        total = _hours(breach.found)
        limit = _hours(breach.limit)
        noun = "hour"
    if None in rule.duties:
        noun = "day"
    found = counted(total, noun)
    if rule.duties != (WORK,):
        found += " " + _DOING.get(rule.duties, f"on {duties_in_words(rule.duties)}")
    return found + _limit_unless_said(breach, limit, said)


def _limit_unless_said(breach: Breach, limit: float, said: str) -> str:
    """A label may hold no number, and a nurse's own limit may differ from the rule's."""
    number = f"{limit:.10g}"
    if number in re.findall(r"\d+(?:\.\d+)?", said):
        return ""
    side = "least" if breach.found < breach.limit else "most"
    return f" where the {side} is {number}"


def _hours(minutes: int) -> float:
    return round(minutes / 60, 2)


def described(ward: Ward, breach: Breach) -> str:
    cost = "hard" if breach.rule.hard else f"cost {breach.cost}"
    return f"{when(ward, breach)}: {breach_in_words(ward, breach)} ({cost})"
