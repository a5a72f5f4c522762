"""Which duties may follow which: successions, rest, and patterns to avoid or to have."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.nottingham.nurse import Nurse
from inrc2_hh.wards.nottingham.period import NOTHING, OFF, Period, Step, weekday_of
from inrc2_hh.wards.nottingham.rulebook import Clause
from inrc2_hh.wards.nottingham.values import find, find_all, need, number, word

# Of the dated patterns that one rule may be spelt out in.
MAX_CASES = 2000
# In a pattern or a history: work away from the ward.
_AWAY = "+"

Cells = dict[int, Step]
_Units = Mapping[str | None, Mapping[str | None, int]]


def successions(clause: Clause, element: Element) -> None:
    """Each pair of days that is not listed, even two without a shift."""
    period = clause.period
    period.spend(len(element.children))
    valid = {
        (period.duty(need(pair, "ShiftTypeID1")), period.duty(need(pair, "ShiftTypeID2")))
        for pair in element.children
    }
    duties = [None, *period.shifts]
    units = {one: {other: 1 for other in duties if (one, other) not in valid} for one in duties}
    _adjacent_days(clause, units)


def rest_between_shifts(clause: Clause) -> None:
    """Each minute short of the first shift's free time after, and of the second's before."""
    period = clause.period
    elements = period.shift_elements.items()
    after = {name: number(need(each, "FreeTimeAfter", "0")) for name, each in elements}
    before = {name: number(need(each, "FreeTimeBefore", "0")) for name, each in elements}
    units: dict[str | None, dict[str | None, int]] = defaultdict(dict)
    for one, first in period.shifts.items():
        for other, second in period.shifts.items():
            gap = 24 * 60 + second.span()[0] - first.span()[1]
            short = max(after[one] - gap, 0) + max(before[other] - gap, 0)
            if short:
                units[one][other] = short
    _adjacent_days(clause, units)


def _adjacent_days(clause: Clause, units: _Units) -> None:
    """`units` are by one day's duty, and then by the next day's."""
    clause.period.spend(len(clause.period.shifts) ** 2)
    firsts = defaultdict(set)
    for one, following in units.items():
        for amount in sorted(set(following.values())):
            seconds = frozenset(other for other in following if following[other] == amount)
            firsts[seconds, amount].add(one)
    for (seconds, amount), duties in firsts.items():
        clause.times(amount).anywhere(frozenset(duties), seconds)
        if clause.nurse.has_history and clause.nurse.last_duty() in duties:
            clause.times(amount).pattern(0, [seconds])


def free_days_after_nights(clause: Clause, _: Element) -> None:
    period = clause.period
    by_day = period.work - period.nights
    clause.times(2).anywhere(period.nights, by_day)
    clause.anywhere(period.nights, OFF, period.work)
    if not clause.nurse.past_flag("PreviousNightShift"):
        return
    free_days = clause.nurse.past_number("PreviousFreeDaysAfterNightShift")
    if free_days == 0:
        clause.times(2).pattern(0, [by_day])
        clause.pattern(0, [OFF, period.work])
    elif free_days == 1:
        clause.pattern(0, [period.work])


def bad_patterns(clause: Clause, element: Element) -> None:
    """A pattern that is listed twice counts once, with the later weight."""
    distinct = {
        tuple((item.tag, word(item)) for item in pattern.children): pattern
        for pattern in element.children
    }
    for pattern in distinct.values():
        weighted = replace(clause, weight=number(need(pattern, "@weight")))
        for cells in _matches(clause.nurse, pattern):
            weighted.cells(cells)


def good_patterns(clause: Clause, element: Element) -> None:
    """A group is charged if none of its patterns matches. Each way for that is one case."""
    period = clause.period
    for group in element.children:
        cases: list[Cells] = [{}]
        for pattern in group.children:
            for match in _matches(clause.nurse, pattern):
                cases = [rest for case in cases for rest in _without(period, case, match)]
                require_few_cases(len(cases), group)
        for case in cases:
            replace(clause, weight=number(need(group, "@weight"))).cells(case)


def require_few_cases(cases: int, element: Element) -> None:
    if cases > MAX_CASES:
        cause = f"<{element.tag}> can be broken in more than {MAX_CASES:,} ways"
        raise InputError(f"{cause}, which is beyond the limits", line=element.line)


def _without(period: Period, case: Cells, match: Cells) -> Iterator[Cells]:
    """The rows of a case that lack the match, as cases that exclude one another."""
    period.spend(len(match) * (len(case) + 1))
    if not all(case.get(day, period.anything) & step for day, step in match.items()):
        yield case
        return
    so_far = dict(case)
    for day, step in match.items():
        duties = so_far.get(day, period.anything)
        if duties - step:
            yield so_far | {day: duties - step}
        so_far[day] = duties & step


def _matches(nurse: Nurse, pattern: Element) -> Iterator[Cells]:
    """For each day that it may start on, what the period's days must hold for it to match."""
    period = nurse.period
    items = [item for item in pattern.children if not item.tag.startswith("Start")]
    if not items:
        raise InputError("<Pattern> holds no day", line=pattern.line)
    fitting = [_fitting(period, item) for item in items]
    usual = [symbols - {_AWAY} for symbols in fitting]
    earlier = [_symbol(period, day) for day in find_all(nurse.history, "PreviousAssignments/Day")]
    firsts = range(max(-len(earlier), 1 - len(items)), period.days - len(items) + 1)
    period.spend(len(earlier) + len(firsts) * len(items))
    for first in _starts(period, pattern, firsts):
        cells = {}
        for place, day in enumerate(range(first, first + len(items))):
            is_away = day in nurse.away_days
            if is_away and word(items[place]) == _AWAY:  # It fits even if a shift is worked.
                continue
            if day < 0:
                if earlier[day] not in fitting[place]:
                    break
            elif is_away:
                cells[day] = (usual[place] - OFF) | (OFF if _AWAY in fitting[place] else NOTHING)
            else:
                cells[day] = usual[place]
        else:
            yield cells


def _starts(period: Period, pattern: Element, firsts: range) -> list[int]:
    starts = list(firsts)
    if name := find(pattern, "StartDay"):
        weekday = weekday_of(name)
        starts = [day for day in starts if period.weekday(day) == weekday]
    if date := find(pattern, "StartDate"):
        only = period.day(date)
        starts = [day for day in starts if day == only]
    return starts


def _symbol(period: Period, day: Element) -> str | None:
    shift = need(day, "Shift", "")
    return _AWAY if word(shift) == _AWAY else period.duty(shift)


def _fitting(period: Period, item: Element) -> Step:
    """The duties that fit an item of a pattern, and `_AWAY` if an away day does."""
    if item.tag == "ShiftGroup":
        return period.group(item)
    everything = period.anything | {_AWAY}
    if item.tag == "NotShift":
        return everything - {period.duty(item)}
    special = {"*": everything, "$": everything - OFF, _AWAY: frozenset([_AWAY])}
    return special.get(word(item)) or frozenset([period.duty(item)])
