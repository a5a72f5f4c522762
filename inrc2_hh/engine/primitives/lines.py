"""Rules across nurses as lines: limits on how many of certain cells hold certain duties.

Wide cover is one as it stands. A rule between nurses becomes a most on a count that can only be
passed by one, in the very case that the rule forbids:

    never on the same shift     [Ann on Early] + [Bob on Early]     at most 1
    only when Bob is on it too  [Ann on Early] + [Bob not on Early] at most 1
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inrc2_hh.engine.watching import look_in
from inrc2_hh.model.demand import wide_demand_of
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CoverRule, Duties, PairRule, is_among
from inrc2_hh.model.ward import Ward

MOST_LINES = 200_000


class Term(NamedTuple):
    """Each of these nurses counts if she has one of the duties on the day."""

    nurses: tuple[int, ...]
    day: int
    duties: Duties


class Line(NamedTuple):
    """What one rule asks on one day."""

    rule: CoverRule | PairRule
    day: int
    terms: tuple[Term, ...]
    least: int | None
    most: int | None


def lines_of(ward: Ward) -> list[Line]:
    lines = [_cover(ward, rule, day) for day, own in wide_demand_of(ward).items() for rule in own]
    for rule in ward.rules:
        for day in ward.days_of(rule) if isinstance(rule, PairRule) else ():
            assert isinstance(rule, PairRule)
            look_in()
            lines += _pairs(ward, rule, day)
            if len(lines) > MOST_LINES:
                cause = f"pairs of nurses x days x shifts is beyond the limit of {MOST_LINES:,}"
                raise InputError(cause, record=rule)
    return lines


def _cover(ward: Ward, rule: CoverRule, day: int) -> Line:
    nurses = tuple(ward.members(rule.group))
    terms = [Term(nurses, day, rule.shifts)]
    given = 0
    if rule.shifts_before and day > 0:
        terms.append(Term(nurses, day - 1, rule.shifts_before))
    elif rule.shifts_before:
        pasts = (ward.past_of(ward.staff[nurse]) for nurse in nurses)
        given = sum(past[-1] in rule.shifts_before for past in pasts if past)
    least = None if rule.least is None else rule.least - given
    most = None if rule.most is None else rule.most - given
    return Line(rule, day, tuple(terms), least, most)


def _pairs(ward: Ward, rule: PairRule, day: int) -> Iterator[Line]:
    def present(nurses: Sequence[int]) -> list[int]:
        return [nurse for nurse in nurses if day in ward.employed(ward.staff[nurse])]

    def forbid(one: int, duties: Duties, others: Sequence[int], theirs: Duties) -> Iterator[Line]:
        """That one has one of the duties, while each of the others has one of theirs."""
        if duties and (theirs or not others):
            terms = Term((one,), day, duties), Term(tuple(others), day, theirs)
            yield Line(rule, day, terms, None, len(others))

    def but(duties: Duties) -> Duties:
        return tuple(duty for duty in ward.duties if duty not in duties)

    about = tuple(duty for duty in ward.duties if is_among(duty, rule.duties))
    meetings = _meetings(ward, rule, about)
    ones = present(ward.bound_by(rule))
    others = present(ward.members(rule.others))
    for one in ones:
        partners = [other for other in others if other != one]
        if rule.relation == "with":
            for duties, meeting in meetings:
                yield from forbid(one, duties, partners, but(meeting))
            continue
        for other in partners:
            if other < one and other in ones and one in others:
                continue
            if rule.relation == "apart":
                for duties, meeting in meetings:
                    yield from forbid(one, duties, [other], tuple(d for d in meeting if d in about))
            elif day not in ward.absences[one] and day not in ward.absences[other]:
                for duties, meeting in meetings:
                    yield from forbid(one, duties, [other], but(meeting))
                yield from forbid(one, but(about), [other], about)


def _meetings(ward: Ward, rule: PairRule, about: Duties) -> list[tuple[Duties, Duties]]:
    """The rule's duties in sets, each with another nurse's duties that are at the same time."""
    if rule.match == "day":
        return [(about, about)]
    if rule.match == "shift":
        return [((duty,), (duty,)) for duty in about]
    spans = {shift.name: shift.span() for shift in ward.shifts}
    meetings: list[tuple[Duties, Duties]] = []
    for duty in about:
        start, end = spans[duty or ""]
        if rule.relation == "with":
            meeting = [
                name for name, (first, last) in spans.items() if first <= start and end <= last
            ]
        else:
            meeting = [
                name for name, (first, last) in spans.items() if first < end and start < last
            ]
        meetings.append(((duty,), tuple(meeting)))
    return meetings
