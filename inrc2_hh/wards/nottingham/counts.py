"""Limits on a nurse's number of shifts and of days off, and on the ratios of her shifts."""

from collections.abc import Iterable

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.kinds import CountRule, RatioRule
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY
from inrc2_hh.wards.nottingham.period import OFF, Period, Step, weekday_of
from inrc2_hh.wards.nottingham.rulebook import Clause
from inrc2_hh.wards.nottingham.values import find_all, need, number


def at_most(
    clause: Clause, most: int, duties: Step, days: Iterable[int], span: range | None = None
) -> None:
    inside = clause.period.inside(days)
    if most <= 0:  # The cost of a cell is easier to search than a count.
        clause.times(-most).always()
        for day in inside:
            clause.pattern(day, [duties])
    elif duties and most < len(inside):
        clause.count(CountRule(clause.period.duties(duties), most=most), inside, span)


def at_least(clause: Clause, least: int, duties: Step, days: Iterable[int]) -> None:
    if not duties:
        clause.times(least).always()
    elif least > 0:
        clause.count(CountRule(clause.period.duties(duties), least), days)


def weeks(period: Period, first: int = 0) -> list[range]:
    return [range(day, day + 7) for day in range(first, period.days, 7)]


def max_assignments(clause: Clause, element: Element) -> None:
    at_most(clause, number(element), clause.period.work, range(clause.period.days))


def max_days_off(clause: Clause, element: Element) -> None:
    at_most(clause, number(element), OFF, _not_away(clause, range(clause.period.days)))


def min_days_off(clause: Clause, element: Element) -> None:
    at_least(clause, number(element), OFF, _not_away(clause, range(clause.period.days)))


def _not_away(clause: Clause, days: range) -> list[int]:
    """A day with a request to work away is a working day, with a shift or without."""
    return [day for day in clause.period.inside(days) if day not in clause.nurse.away_days]


def max_shift_types(clause: Clause, element: Element) -> None:
    period = clause.period
    for limit in element.children:
        most = number(need(limit, "Value"))
        at_most(clause, most, period.named_shifts(limit), range(period.days))


def min_shift_types(clause: Clause, element: Element) -> None:
    period = clause.period
    for limit in element.children:
        least = number(need(limit, "Value"))
        at_least(clause, least, period.named_shifts(limit), range(period.days))


def max_ratios(clause: Clause, element: Element) -> None:
    period = clause.period
    for limit in element.children:
        most = number(need(limit, "Ratio"))
        shifts = period.named_shifts(limit)
        if shifts and most < 100:
            clause.rule(RatioRule(period.duties(shifts), most=most))


def min_ratios(clause: Clause, element: Element) -> None:
    """A nurse with no shift at all has 0%, and so falls short by the whole ratio."""
    period = clause.period
    for limit in element.children:
        least = number(need(limit, "Ratio"))
        shifts = period.named_shifts(limit)
        reachable = min(least, 100) if shifts else 0
        clause.times(least - reachable).always()
        if reachable:
            clause.rule(RatioRule(period.duties(shifts), reachable))


def max_shift_types_per_week(clause: Clause, element: Element) -> None:
    for limit in element.children:
        end = 7 * number(need(limit, "Week"))
        week = range(end - 7, end)
        at_most(clause, number(need(limit, "Value")), clause.period.named_shifts(limit), week, week)


def max_on_weekdays(clause: Clause, element: Element) -> None:
    period = clause.period
    for limit in element.children:
        days = period.on_weekdays(weekday_of(need(limit, "Day")))
        at_most(clause, number(need(limit, "Value")), period.work, days)


def max_bank_holidays(clause: Clause, element: Element) -> None:
    period = clause.period
    days = [
        period.day(need(day, "Date")) for day in find_all(period.root, "BankHolidays/BankHoliday")
    ]
    most = number(element) - clause.nurse.past_number("PreviousWorkingBankHolidays")
    at_most(clause, most, period.work, days)


def max_weekend_days(clause: Clause, element: Element) -> None:
    period = clause.period
    at_most(clause, number(element), period.work, period.on_weekdays(SATURDAY, SUNDAY))


def max_working_days_per_week(clause: Clause, element: Element) -> None:
    period = clause.period
    for week in weeks(period):
        days = _not_away(clause, week)
        away = len(period.inside(week)) - len(days)
        at_most(clause, number(element) - away, period.work, days, week)


def max_shifts_per_week(clause: Clause, element: Element) -> None:
    period = clause.period
    most = number(element)
    for week in weeks(period, -period.weekday(0)):
        if most < len(period.inside(week)):
            clause.count(CountRule(most=most, growth="squared"), week, week)


def min_shifts_per_week(clause: Clause, element: Element) -> None:
    """A last week is free if its missing days could make up the shortfall, else charged in full.

    With m days missing and a shortfall s beyond those, (s + m)² is charged as s² + 2ms + m².
    """
    period = clause.period
    for week in weeks(period, -period.weekday(0)):
        missing = max(week.stop - period.days, 0)
        least = number(element) - missing
        if least > 0:
            clause.count(CountRule(least=least, growth="squared"), week, week)
            clause.times(2 * missing).count(CountRule(least=least), week)
            clause.times(missing**2).count(CountRule(least=least, growth="once"), week)
