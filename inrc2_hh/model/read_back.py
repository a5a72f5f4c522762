"""How each typed rule was understood, in one sentence that leaves nothing to the reader.

It is made from the rules themselves, so it shows a misreading that the typed words would hide.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from inrc2_hh.model.errors import counted
from inrc2_hh.model.kinds import (
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    PairRule,
    RestRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.rule_words import days_in_words, duties_in_words, sentence
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAY_NAMES

_MOST_NAMES = 12


def read_back(ward: Ward, rules: Sequence[WardRule]) -> str:
    """For the rules of one row, which share their nurses and their weight."""
    if not rules:
        return "This asks for nothing in this period."
    first = rules[0]
    who = ", ".join(first.who[:_MOST_NAMES]) or "everyone"
    if len(first.who) > _MOST_NAMES:
        who += f" and {len(first.who) - _MOST_NAMES} more"
    firmness = "A must" if first.hard else f"A should of weight {first.weight}"
    return f"{firmness} for {who}: {rules_in_words(ward, rules)}."


def readings(ward: Ward) -> Iterator[tuple[str, str]]:
    """Each label and its sentence, for all but cover. A row's rules have the same label."""
    own = [rule for rule in ward.rules if not isinstance(rule, CoverRule)]
    rows = groupby(own, lambda rule: (rule.label or id(rule), rule.who, rule.weight))
    groups = (list(group) for _, group in rows)
    # Leave that was entered as a wish stands in the roster too, once that is planned.
    return iter(dict.fromkeys((rules[0].label, read_back(ward, rules)) for rules in groups))


def rules_in_words(ward: Ward, rules: Sequence[WardRule]) -> str:
    sequences = [rule for rule in rules if isinstance(rule, SequenceRule)]
    clauses = [_clause(ward, rule) for rule in rules if not isinstance(rule, SequenceRule)]
    for when, group in groupby(sequences, lambda rule: _when(ward, rule)):
        starting = f", starting{when}" if when else ""
        clauses += [f"never {words}{starting}" for words in _patterns(ward, list(group))]
    return "; and ".join(clauses) or "nothing"


def _when(ward: Ward, rule: WardRule) -> str:
    weekdays = getattr(rule, "weekdays", ())
    days = days_in_words(ward, getattr(rule, "days", ()), weekdays)
    if not days or len(weekdays) == 7:
        return ""
    return f" on {days}" if ward.is_dated or weekdays else f" on day {days}"


def _clause(ward: Ward, rule: WardRule) -> str:
    words = re.sub(r"\b1 ((?:\S+ )?(?:shift|weekend|day|hour))s\b", r"1 \1", sentence(ward, rule))
    words = re.sub(r"\b(?:(\d+) to )?(\d{3,}) minutes", _as_hours, words)
    when = _when(ward, rule)
    if isinstance(rule, CellRule):
        return words + (when or " on every day")
    if isinstance(rule, RunRule | CountRule) and rule.unit == "weekends" and "(" not in words:
        words = re.sub(r"\bweekends?( off)?", r"\g<0> (Sat and Sun)", words, count=1)
    if isinstance(rule, CountRule | RestRule):
        words = _with_plain_span(ward, rule, words)
    if isinstance(rule, PairRule):  # "Only Night" would seem to ban the other shifts.
        words = re.sub(r"^only (?!works )(.+?) ((?:on|at) the same )", r"has \1 only \2", words)
    if isinstance(rule, PairRule) and rule.relation == "together":
        words += ", and the other way round"
    if isinstance(rule, RestRule) and rule.after_run > 1 and not rule.after_block:
        words += ", before any further shift"
    if isinstance(rule, RestRule) and when:
        return f"{words}, where the earlier shift begins{when}"
    if isinstance(rule, CountRule) and when:
        return f"{words}, counting only those{when}"
    return words + when


def _as_hours(minutes: re.Match[str]) -> str:
    limits = (divmod(int(limit), 60) for limit in minutes.groups() if limit)
    return " to ".join(f"{hours}:{rest:02}" for hours, rest in limits) + " hours"


def _with_plain_span(ward: Ward, rule: CountRule | RestRule, words: str) -> str:
    """`a week` alone leaves open whether the week rolls."""
    if rule.per is None:
        return f"{words}, over the whole period" if isinstance(rule, CountRule) else words
    if isinstance(rule.per, str):
        return words.replace(" a month", " in each calendar month")
    if rule.step:
        return words
    first = rule.first_day
    if first is None:
        first = -ward.weekday(0) if rule.per % 7 == 0 else 0
    span = f"in each fixed block of {counted(rule.per, 'day')} from {ward.day_name(first)}"
    if rule.per == 7:
        span = f"in each week from {DAY_NAMES[ward.weekday(first)]}"
    return re.sub(r" (a week|a fortnight|every \d+ days?)( from -?\d[-\d]*)?", f" {span}", words)


def _patterns(ward: Ward, rules: Sequence[SequenceRule]) -> Iterator[str]:
    """Patterns that differ only in how long their last step but one goes on are said once."""
    folded = [[(step, len(list(days))) for step, days in groupby(rule.pattern)] for rule in rules]

    def outline(steps: list[tuple[Duties, int]]) -> object:
        return (steps[:-2], steps[-2][0], steps[-1]) if len(steps) > 2 else id(steps)

    for _, group in groupby(folded, outline):
        alike = list(group)
        words = [_step(ward, step, [days]) for step, days in alike[0]]
        if len(alike) > 1:
            words[-2] = _step(ward, alike[0][-2][0], [steps[-2][1] for steps in alike])
        yield " then ".join(words)


def _step(ward: Ward, duties: Duties, lengths: list[int]) -> str:
    words = duties_in_words(duties)
    left_out = tuple(duty for duty in ward.duties if duty not in duties)
    if None in duties and 0 < len(left_out) < len(duties) - 1:
        words = f"anything but {duties_in_words(left_out)}"
    if lengths == [1]:
        return words
    days = " or ".join(map(str, lengths))
    if len(lengths) > 2 and lengths == list(range(lengths[0], lengths[-1] + 1)):
        days = f"{lengths[0]} to {lengths[-1]}"
    return f"{days} days off" if duties == (None,) else f"{days} days of {words}"
