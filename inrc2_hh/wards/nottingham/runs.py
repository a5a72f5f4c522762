"""Limits on days in a row.

A `RunRule` says what holds on every date. The history, the first run, and runs that holidays or
away days bend are said in dated patterns.
"""

from collections.abc import Collection, Sequence

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.kinds import RunRule
from inrc2_hh.wards.nottingham.period import OFF, Step
from inrc2_hh.wards.nottingham.rulebook import Clause
from inrc2_hh.wards.nottingham.values import need, number

_SHIFTS_BEFORE = "PreviousConsecutiveShifts/PreviousConsecutiveShift"
_DAYS_SINCE = "DaysSinceShifts/DaysSinceShift"


def max_working_days(clause: Clause, element: Element) -> None:
    before = clause.nurse.past_number("PreviousConsecutiveWorkingDays")
    _at_most(clause, number(element), _working(clause), before)


def min_working_days(clause: Clause, element: Element) -> None:
    before = clause.nurse.past_number("PreviousConsecutiveWorkingDays")
    _at_least(clause, number(element), _working(clause), before)


def _working(clause: Clause) -> list[Step]:
    period = clause.period
    away = clause.nurse.away_days
    return [period.anything if day in away else period.work for day in range(period.days)]


def max_free_days(clause: Clause, element: Element) -> None:
    """Holidays neither count nor end a run. An away day counts, and then ends it."""
    nurse = clause.nurse
    most = number(element)
    before = nurse.past_number("PreviousConsecutiveFreeDays")
    clause.times(before - most).always()
    holidays = set(clause.period.inside(nurse.holidays))
    away_days = set(clause.period.inside(nurse.away_days))
    _days_too_many(clause, most, [OFF] * clause.period.days, before, holidays, away_days)


def min_free_days(clause: Clause, element: Element) -> None:
    """A run is free of charge if it has no day in the period but holidays."""
    period = clause.period
    before = clause.nurse.past_number("PreviousConsecutiveFreeDaysAndHoliday")
    holidays = set(period.inside(clause.nurse.holidays))
    least = number(element)
    _short_first_runs(clause, least, [OFF] * period.days, before, holidays)
    _short_later_runs(clause, least, [OFF] * period.days, holidays)


def max_shifts_in_a_row(clause: Clause, element: Element) -> None:
    for limit in element.children:
        shifts = clause.period.named_shifts(limit)
        before = sum(clause.nurse.past_counts(_SHIFTS_BEFORE, shifts))
        most = number(need(limit, "Value"))
        if most:  # 0 means no limit.
            _at_most(clause, most, [shifts] * clause.period.days, before)


def min_shifts_in_a_row(clause: Clause, element: Element) -> None:
    for limit in element.children:
        shifts = clause.period.named_shifts(limit)
        before = sum(clause.nurse.past_counts(_SHIFTS_BEFORE, shifts))
        _at_least(clause, number(need(limit, "Value")), [shifts] * clause.period.days, before)


def max_days_between(clause: Clause, element: Element) -> None:
    period = clause.period
    for limit in element.children:
        shifts = period.named_shifts(limit)
        before = sum(clause.nurse.past_counts(_DAYS_SINCE, shifts))
        gap = [period.anything - shifts] * period.days
        _at_most(clause, number(need(limit, "Value")), gap, before)


def min_days_between(clause: Clause, element: Element) -> None:
    """The first gap is charged only if the history says how long it has lasted."""
    period = clause.period
    for limit in element.children:
        shifts = period.named_shifts(limit)
        counts = clause.nurse.past_counts(_DAYS_SINCE, shifts)
        gap = [period.anything - shifts] * period.days
        least = number(need(limit, "Value"))
        if counts:
            _at_least(clause, least, gap, sum(counts))
        else:
            _short_later_runs(clause, least, gap)


def valid_lengths(clause: Clause, element: Element) -> None:
    """A shift type that is not listed has no valid length."""
    period = clause.period
    lengths: dict[Step, set[int]] = {}
    if element.tag == "ValidNumConsecutiveShiftTypes":
        lengths = {frozenset([shift]): set() for shift in period.shifts}
    for entry in element.children:
        lengths.setdefault(period.named_shifts(entry), set()).add(number(need(entry, "Value")))
    period.spend(len(element.children))
    holidays = period.inside(clause.nurse.holidays)
    for shifts, valid in lengths.items():
        before = sum(clause.nurse.past_counts(_SHIFTS_BEFORE, shifts))
        possible = range(1, period.days + before)
        listed = tuple(sorted(length for length in valid if length in possible))
        if shifts and len(listed) < len(possible):
            duties = period.duties(shifts)
            clause.rule(RunRule(duties, lengths=listed, bridges=holidays, carried=before))


def _at_most(clause: Clause, most: int, steps: Sequence[Step], before: int) -> None:
    """`steps` are the duties that belong to a run on each day, and `before` its days so far."""
    clause.times(before - most).pattern(0, steps[:1])
    _days_too_many(clause, most, steps, before)


def _days_too_many(
    clause: Clause,
    most: int,
    steps: Sequence[Step],
    before: int,
    uncounted: Collection[int] = (),
    closing: Collection[int] = (),
) -> None:
    """Each day with `most` counted days of its run before it. A `closing` day ends a run."""
    is_plain = most > 0 and _is_plain(clause, steps) and not uncounted and not closing
    if is_plain and most < len(steps):
        clause.rule(RunRule(clause.period.duties(steps[0]), most=most))
    clause.period.spend(len(steps))
    counted = [day for day in range(len(steps)) if day not in uncounted]
    for earlier, last in enumerate(counted):
        if earlier >= most and not is_plain:
            first = counted[earlier - most]
        elif earlier < most <= earlier + before:
            first = 0
        else:
            continue
        if not any(day in closing for day in range(first, last)):
            clause.pattern(first, steps[first : last + 1])


def _at_least(clause: Clause, least: int, steps: Sequence[Step], before: int) -> None:
    if before:  # The history's run may stop at once.
        clause.times(least - before).pattern(0, [clause.period.anything - steps[0]])
    _short_first_runs(clause, least, steps, before)
    _short_later_runs(clause, least, steps)


def _short_first_runs(
    clause: Clause, least: int, steps: Sequence[Step], before: int, excused: Collection[int] = ()
) -> None:
    for end in range(1, min(least - before, len(steps))):
        if not all(day in excused for day in range(end)):
            pattern = [*steps[:end], clause.period.anything - steps[end]]
            clause.times(least - before - end).pattern(0, pattern)


def _short_later_runs(
    clause: Clause, least: int, steps: Sequence[Step], excused: Collection[int] = ()
) -> None:
    """A run that has only `excused` days, or reaches the last day, is never too short."""
    anything = clause.period.anything
    if least > 1 and _is_plain(clause, steps) and not excused:
        clause.rule(RunRule(clause.period.duties(steps[0]), least))
        return
    clause.period.spend(len(steps) * min(least, len(steps)))
    for first in range(1, len(steps)):
        for end in range(first + 1, min(first + least, len(steps))):
            if not all(day in excused for day in range(first, end)):
                pattern = [anything - steps[first - 1], *steps[first:end], anything - steps[end]]
                clause.times(least - (end - first)).pattern(first - 1, pattern)


def _is_plain(clause: Clause, steps: Sequence[Step]) -> bool:
    """Whether a run is of the same duties on every date, and can both begin and end."""
    return len(set(steps)) == 1 and bool(steps[0]) and steps[0] != clause.period.anything
