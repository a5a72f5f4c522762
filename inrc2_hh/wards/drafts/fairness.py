"""Who worked the nights, the weekends and the hours, month by month, against a fair part.

A fair part is of what all worked in that month. It goes by contract, and by the days on which a
nurse was employed and not absent. A nurse whom a must keeps off nights has no part in them.
"""

from collections import defaultdict
from datetime import date

from inrc2_hh.model.counts import may_work, total_of
from inrc2_hh.model.kinds import CountRule
from inrc2_hh.model.totals import night_shifts
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.results import Fairness, Share
from inrc2_hh.wards.files.codes import LEAVE, SICK

_MONTHS = 12


def fairness_of(grid: Grid) -> Fairness:
    """Of the last twelve months that have shifts, up to the open period's end."""
    ward = grid.ward
    cells = {*grid.base.period.entries, *grid.words}
    rostered = {cell[1] for cell in cells if grid.word(cell) in ward.shift_index}
    by_month: dict[date, list[int]] = defaultdict(list)
    for day in sorted(rostered):
        if day < ward.days:
            by_month[ward.date(day).replace(day=1)].append(day)
    months = list(by_month)[-_MONTHS:]
    rules = {}
    if night_shifts(ward):
        rules["nights"] = CountRule(tuple(night_shifts(ward)), most=0)
    rules["weekends"] = CountRule(most=0, unit="weekends")
    rules["hours"] = CountRule(most=0, unit="minutes")
    days = [by_month[month] for month in months]
    return Fairness(months, {name: _shares(grid, rule, days) for name, rule in rules.items()})


def _shares(grid: Grid, rule: CountRule, months: list[list[int]]) -> list[Share]:
    ward = grid.ward
    shares = [Share(nurse.name, [], []) for nurse in ward.staff]
    for days in months:
        worked = [_worked(grid, rule, nurse.name, days) for nurse in ward.staff]
        weights = [_presence(grid, rule, index, days) for index in range(len(ward.staff))]
        rate = sum(worked) / (sum(weights) or 1)
        for share, own, weight in zip(shares, worked, weights, strict=True):
            share.worked.append(round(own, 2))
            share.fair.append(round(rate * weight, 2))
    return [share for share in shares if any(share.worked) or any(share.fair)]


def _worked(grid: Grid, rule: CountRule, nurse: str, days: list[int]) -> float:
    def duty_on(day: int) -> str | None:
        word = grid.word((nurse, day))
        return word if word in grid.ward.shift_index else None

    total = total_of(grid.ward, rule, days, duty_on)
    return total / 60 if rule.unit == "minutes" else total


def _presence(grid: Grid, rule: CountRule, index: int, days: list[int]) -> float:
    nurse = grid.ward.staff[index]
    if not may_work(grid.ward, index, rule):
        return 0
    there = sum(grid.shown((nurse.name, day)) not in (None, LEAVE, SICK) for day in days)
    return nurse.share * there
