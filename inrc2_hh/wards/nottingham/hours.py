"""Limits on a nurse's hours.

The model charges each begun hour. Where the collection rounds down, the limit moves by 59 minutes.
"""

import math
from dataclasses import replace
from fractions import Fraction

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CountRule
from inrc2_hh.wards.nottingham.counts import weeks
from inrc2_hh.wards.nottingham.period import whole_minutes
from inrc2_hh.wards.nottingham.rulebook import Clause
from inrc2_hh.wards.nottingham.values import decimal, need


def max_hours(clause: Clause, element: Element) -> None:
    """Free up to the threshold. Beyond it the whole excess is charged, so the cost jumps there."""
    limit, threshold = _limit_and_threshold(clause, element)
    last_free = math.floor(limit + threshold)
    jump = (last_free + 1 - math.ceil(limit)) // 60
    _whole_period(clause.times(jump), CountRule(most=last_free, unit="minutes", growth="once"))
    _whole_period(clause, CountRule(most=math.ceil(limit) + 60 * jump + 59, unit="minutes"))


def min_hours(clause: Clause, element: Element) -> None:
    limit, threshold = _limit_and_threshold(clause, element)
    first_free = math.ceil(limit - threshold)
    jump = (math.floor(limit) - first_free + 1) // 60
    _whole_period(clause.times(jump), CountRule(least=first_free, unit="minutes", growth="once"))
    _whole_period(clause, CountRule(least=math.floor(limit) - 60 * jump - 59, unit="minutes"))


def _limit_and_threshold(clause: Clause, element: Element) -> tuple[Fraction, Fraction]:
    """In minutes. Earlier overtime has used part of the limit."""
    overtime = decimal(need(clause.nurse.history, "PreviousOvertime", "0"), is_signed=True)
    return 60 * (decimal(element) - overtime), 60 * decimal(need(element, "@threshold", "0"))


def _whole_period(clause: Clause, count: CountRule) -> None:
    """Only here does a holiday count as hours."""
    holidays = clause.period.inside(clause.nurse.holidays)
    if holidays and (
        credit := whole_minutes(need(clause.nurse.contract, "StandardPerformance", "0"))
    ):
        count = replace(count, credit=credit, credited=holidays)
    _charge(clause, count, range(clause.period.days))


def max_hours_per_week(clause: Clause, element: Element) -> None:
    most = math.ceil(60 * decimal(element)) + 59
    for week in weeks(clause.period):
        _charge(clause, CountRule(most=most, unit="minutes"), week)


def max_hours_per_fortnight(clause: Clause, element: Element) -> None:
    for week in weeks(clause.period):
        fortnight = range(week.start, week.start + 14)
        _unrounded(clause, CountRule(most=whole_minutes(element), unit="minutes"), fortnight)


def max_hours_between_dates(clause: Clause, element: Element) -> None:
    for limit in element.children:
        count = CountRule(most=whole_minutes(need(limit, "Value")), unit="minutes")
        _unrounded(clause, count, clause.period.between_dates(limit))


def min_hours_between_dates(clause: Clause, element: Element) -> None:
    for limit in element.children:
        count = CountRule(least=whole_minutes(need(limit, "Value")), unit="minutes")
        _unrounded(clause, count, clause.period.between_dates(limit))


def _unrounded(clause: Clause, count: CountRule, span: range) -> None:
    """Charged for the largest part of an hour that every excess is a multiple of."""
    lengths = (shift.minutes for shift in clause.period.shifts.values())
    grain = math.gcd(60, count.least or 0, count.most or 0, *lengths)
    parts = 60 // grain
    if clause.weight % parts and _can_be_broken(clause, count, span):
        raise InputError(
            f"{clause.label}: a weight of {clause.weight} for an hour is no whole cost for "
            f"{grain} minutes. Make it a multiple of {parts}"
        )
    _charge(replace(clause, weight=clause.weight // parts), replace(count, grain=grain), span)


def _charge(clause: Clause, count: CountRule, span: range) -> None:
    clause.period.require_whole_minutes()
    if _can_be_broken(clause, count, span):
        clause.count(count, span, span if len(span) < clause.period.days else None)


def _can_be_broken(clause: Clause, count: CountRule, span: range) -> bool:
    if count.most is None:
        return (count.least or 0) > 0
    longest = max(count.credit, *(shift.minutes for shift in clause.period.shifts.values()))
    return count.most < longest * len(clause.period.inside(span))
