"""Rules across nurses as lines: limits on how many of certain cells hold certain duties.

Wide cover is one as it stands. A rule between nurses becomes a most on a count that can only be
passed by one, in the very case that the rule forbids:

    never on the same shift     [Ann on Early] + [Bob on Early]     at most 1
    only when Bob is on it too  [Ann on Early] + [Bob not on Early] at most 1

By the hours, a shift from an earlier day may count too. Then several of Bob's cells can keep her
company, so the second rule becomes a least:

    never at the same time      [Ann on Early] + [Bob on Night the day before]  at most 1
    only while Bob works        [Ann not on Early] + [Bob on Early]
                                + [Bob on a 24-hour shift the day before]       at least 1
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from inrc2_hh.engine.watching import look_in
from inrc2_hh.model.demand import wide_demand_of
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CoverRule, Duties, PairRule, is_among
from inrc2_hh.model.overnight import earlier_shifts, partners_both_ways, past_duty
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
            lines += _overlaps_overnight(ward, rule, day)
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
    def forbid(one: int, duties: Duties, others: Sequence[int], theirs: Duties) -> Iterator[Line]:
        """That one has one of the duties, while each of the others has one of theirs."""
        if duties and (theirs or not others):
            terms = Term((one,), day, duties), Term(tuple(others), day, theirs)
            yield Line(rule, day, terms, None, len(others))

    def but(duties: Duties) -> Duties:
        return tuple(duty for duty in ward.duties if duty not in duties)

    about = tuple(duty for duty in ward.duties if is_among(duty, rule.duties))
    meetings = _meetings(ward, rule, about)
    overnight = {duty for duty in about if earlier_shifts(ward, rule, duty)}
    ones = _present(ward, ward.bound_by(rule), day)
    others = _present(ward, ward.members(rule.others), day)
    for one in ones:
        partners = [other for other in others if other != one]
        if rule.relation == "with":
            for duties, meeting in meetings:
                if overnight.isdisjoint(duties):
                    yield from forbid(one, duties, partners, but(meeting))
                else:
                    joining = Term(tuple(partners), day, meeting)
                    yield from _joined_overnight(ward, rule, one, duties[0], joining)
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


def _joined_overnight(
    ward: Ward, rule: PairRule, one: int, shift: str | None, joining: Term
) -> Iterator[Line]:
    """That one has another duty, or a partner spans her shift: by `joining`, or from earlier."""
    day = joining.day
    other_duties = tuple(duty for duty in ward.duties if duty != shift)
    terms = [Term((one,), day, other_duties), joining]
    partners = [other for other in ward.members(rule.others) if other != one]
    for back, shifts in earlier_shifts(ward, rule, shift).items():
        if day >= back:
            present = _present(ward, partners, day - back)
            terms.append(Term(tuple(present), day - back, shifts))
        elif any(past_duty(ward, other, day - back) in shifts for other in partners):
            return
    yield Line(rule, day, tuple(terms), 1, None)


def _overlaps_overnight(ward: Ward, rule: PairRule, day: int) -> Iterator[Line]:
    """That one nurse of a pair begins a shift while the other is still on an earlier day's."""
    if rule.relation != "apart" or not rule.is_overnight:
        return
    partners = partners_both_ways(ward, rule)
    for duty, arriving in product(ward.duties, _present(ward, list(partners), day)):
        begins = Term((arriving,), day, (duty,))
        for back, shifts in earlier_shifts(ward, rule, duty).items():
            if day >= back:
                for staying in _present(ward, partners[arriving], day - back):
                    yield Line(rule, day, (begins, Term((staying,), day - back, shifts)), None, 1)
                continue
            for staying in partners[arriving]:
                if past_duty(ward, staying, day - back) in shifts:
                    # This term counts nothing. It keeps the lines of two partners distinct.
                    yield Line(rule, day, (begins, Term((staying,), day, ())), None, 0)


def _present(ward: Ward, nurses: Sequence[int], day: int) -> list[int]:
    return [nurse for nurse in nurses if day in ward.employed(ward.staff[nurse])]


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
