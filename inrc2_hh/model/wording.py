"""Rules and their breaches in a planner's words, for reports."""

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
    found = breach.found
    limit = breach.limit
    side = "at least" if found < limit else "at most"
    if isinstance(rule, CoverRule):
        whom = f" of {breach.skill}" if rule.group else _as(rule.skill)
        return f"{breach.shift or rule.shift} has {found}{whom}, for {side} {limit}"
    # A planner's own sentence is the label of the rules that it was read as.
    said = rule.label if rule.label[:1].islower() else sentence(ward, rule)
    if isinstance(rule, RestRule):
        rest = counted(round(found / 60, 2), "hour") + " of rest"
        if rule.unit == "days":
            rest = f"{counted(found, 'day')} off in a row"
        return f'{rest}{" at the longest" if rule.per else ""}, against "{said}"'
    if isinstance(rule, RunRule):
        noun = rule.unit.removesuffix("s")
        doing = _DOING.get(rule.duties, f"on {duties_in_words(rule.duties)}")
        return f'{counted(found, noun)} in a row {doing}, against "{said}"'
    if isinstance(rule, CountRule):
        noun = {"minutes": "hour", "weekends": "weekend", "shifts": "shift"}[rule.unit]
        total, asked = (round(n / 60, 2) if noun == "hour" else n for n in (found, limit))
        noun = "day" if None in rule.duties else noun
        return f'{counted(total, noun)} for {side} {asked:.10g}, against "{said}"'
    if isinstance(rule, RatioRule):
        return f'{found}% of shifts for {side} {limit}%, against "{said}"'
    if isinstance(rule, SequenceRule):
        return f'{" then ".join(map(duties_in_words, rule.pattern))}, against "{said}"'
    has = f"works {breach.shift}" if breach.shift else "is off"
    if isinstance(rule, CellRule):
        return f'{has}, against {"" if rule.hard else "the wish "}"{said}"'
    if isinstance(rule, PairRule):
        others = " or ".join(name for name in rule.others if name != breach.nurse) or "another"
        company = "as does" if rule.relation == "apart" else "without"
        if rule.relation == "together":
            company = "unlike"
        elif rule.relation == "apart" and not breach.shift:
            company = "as is"
        return f'{has}, {company} {others}, against "{said}"'
    too = " too" if rule is ONE_SHIFT else ""
    return f'{has}{_as(breach.skill)}{too}, against "{rule.label}"'


def described(ward: Ward, breach: Breach) -> str:
    cost = "hard" if breach.rule.hard else f"cost {breach.cost}"
    return f"{when(ward, breach)}: {breach_in_words(ward, breach)} ({cost})"
