"""Rules on weekends. A weekend is given by its Saturday, and is worked if that or its Sunday is."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.kinds import WORK, CountRule, RunRule
from inrc2_hh.model.weekdays import DAY_NAMES, FRIDAY
from inrc2_hh.wards.nottingham.period import OFF, Period
from inrc2_hh.wards.nottingham.rulebook import Clause
from inrc2_hh.wards.nottingham.sequences import Cells, require_few_cases
from inrc2_hh.wards.nottingham.values import number


def complete_weekends(clause: Clause, _: Element) -> None:
    """A Friday before the period is ignored, and a Monday after it counts as free."""
    period = clause.period
    nurse = clause.nurse
    work = period.work
    first, last = nurse.weekend
    for saturday in _ended(period):
        if saturday < 0:
            was_worked = nurse.past_flag("PreviousSaturdayWorked")
            clause.pattern(0, [nurse.free_but_no_holiday(0) if was_worked else work])
            continue
        _one_day_of_two(clause, saturday)
        worked = {saturday: work, saturday + 1: work}
        if first < 0 < saturday:
            clause.cells(worked | {saturday - 1: OFF})
            worked[saturday - 1] = work
        monday = saturday + 2
        if last == 2:
            clause.cells(worked | {monday: OFF} if monday < period.days else worked)


def identical_shifts(clause: Clause, _: Element) -> None:
    period = clause.period
    for saturday in period.inside(_ended(period)):
        _one_day_of_two(clause, saturday)
        for shift in period.shifts:
            clause.times(2).pattern(saturday, [frozenset([shift]), period.work - {shift}])


def _one_day_of_two(clause: Clause, saturday: int) -> None:
    work = clause.period.work
    clause.pattern(saturday, [work, clause.nurse.free_but_no_holiday(saturday + 1)])
    clause.pattern(saturday, [clause.nurse.free_but_no_holiday(saturday), work])


def night_before_free_weekend(clause: Clause, _: Element) -> None:
    period = clause.period
    for saturday in _ended(period):
        eve = saturday + clause.nurse.weekend[0] - 1
        free = dict.fromkeys(period.inside(range(eve + 1, saturday + 2)), OFF)
        if eve >= 0:
            clause.cells(free | {eve: period.nights})
        elif clause.nurse.past_flag(f"NightShift{DAY_NAMES[period.weekday(eve)]}"):
            clause.cells(free)


def max_working(clause: Clause, element: Element) -> None:
    _at_most(clause, number(element), clause.period.saturdays)


def max_working_in_four_weeks(clause: Clause, element: Element) -> None:
    """Every window that reaches into the period counts. Weekends after it are free."""
    ages = "ThreeWeeks", "TwoWeeks", "OneWeek"
    earlier = [clause.nurse.past_flag(f"WeekendWorked{age}Ago") for age in ages]
    saturdays = clause.period.saturdays
    for first in range(-len(earlier), len(saturdays)):
        worked_before = sum(earlier[first:]) if first < 0 else 0
        _at_most(clause, number(element) - worked_before, saturdays[max(first, 0) : first + 4])


def max_working_with_friday_night(clause: Clause, element: Element) -> None:
    """Any excess costs the same. Despite the name, only a Friday night on the last day counts."""
    period = clause.period
    most = number(element)
    saturdays = period.saturdays
    if most < len(saturdays):
        clause.rule(CountRule(most=most, unit="weekends", growth="once"))
    if period.weekday(period.days - 1) != FRIDAY or most > len(saturdays) or not period.nights:
        return
    require_few_cases(math.comb(len(saturdays), most) * 2**most, element)
    for worked in combinations(saturdays, most):
        free = [saturday for saturday in saturdays if saturday not in worked]
        for cells in _cases(period, worked, free):
            clause.cells(cells | {period.days - 1: period.nights})


def max_free(clause: Clause, element: Element) -> None:
    """Said as a least of those that are not free. A Friday night or an away day spoils one."""
    period = clause.period
    away = set(period.inside(clause.nurse.away_days))
    saturdays = [day for day in _ended(period) if away.isdisjoint((day, day + 1))]
    least = len(saturdays) - number(element)
    if least > 0:
        count = CountRule(least=least, unit="weekends", eve=period.duties(period.nights))
        clause.count(count, (day + offset for day in saturdays for offset in (-1, 0, 1)))


def max_working_in_a_row(clause: Clause, element: Element) -> None:
    period = clause.period
    most = number(element)
    before = clause.nurse.past_number("PreviousConsecutiveWorkingWeekends")
    # The history's count stands for the weekend of a first Sunday.
    saturdays = period.inside(period.saturdays) if before else period.saturdays
    clause.times(before - most).always()
    for length in range(max(most - before, 0) + 1, min(most, len(saturdays)) + 1):
        _at_most(clause, length - 1, saturdays[:length])
    if most >= len(saturdays):
        return
    if most == 0:
        _at_most(clause, 0, saturdays)
    elif len(saturdays) == len(period.saturdays):
        clause.rule(RunRule((WORK,), most=most, unit="weekends"))
    else:
        days = _days_of(period, saturdays)
        clause.rule(CountRule(most=most, unit="weekends", per=7 * (most + 1), step=7, days=days))


def max_free_in_a_row(clause: Clause, element: Element) -> None:
    period = clause.period
    most = number(element)
    saturdays = _ended(period)
    if most < len(period.inside(saturdays)):
        clause.rule(RunRule((None,), most=most, unit="weekends"))
    # To the model, a first Sunday alone makes no free weekend.
    if most < len(saturdays) and saturdays[0] < 0:
        clause.cells(dict.fromkeys(_days_of(period, saturdays[: most + 1]), OFF))


def min_free_in_a_row(clause: Clause, element: Element) -> None:
    """Runs at either edge of the period are charged too."""
    saturdays = _ended(clause.period)
    least = number(element)
    for first in range(len(saturdays)):
        for end in range(first + 1, min(first + least, len(saturdays) + 1)):
            neighbours = [saturdays[at] for at in (first - 1, end) if 0 <= at < len(saturdays)]
            for cells in _cases(clause.period, neighbours, saturdays[first:end]):
                clause.times(least - (end - first)).cells(cells)


def _ended(period: Period) -> list[int]:
    """The weekends whose Sunday is in the period."""
    return [saturday for saturday in period.saturdays if saturday + 1 < period.days]


def _days_of(period: Period, saturdays: Sequence[int]) -> tuple[int, ...]:
    return period.inside(day for saturday in saturdays for day in (saturday, saturday + 1))


def _at_most(clause: Clause, most: int, saturdays: Sequence[int]) -> None:
    clause.times(-most).always()
    if max(most, 0) < len(saturdays):
        count = CountRule(most=max(most, 0), unit="weekends")
        clause.count(count, _days_of(clause.period, saturdays))


def _cases(period: Period, worked: Sequence[int], free: Sequence[int]) -> Iterator[Cells]:
    """The ways to work some weekends and have others free, which exclude one another."""
    ways = []
    for saturday in worked:
        days = _days_of(period, [saturday])
        # One way for each day that may be the first that is worked.
        ways.append(
            [dict.fromkeys(days[:at], OFF) | {day: period.work} for at, day in enumerate(days)]
        )
    for choice in product(*ways):
        cells = dict.fromkeys(_days_of(period, free), OFF)
        for way in choice:
            cells |= way
        yield cells
