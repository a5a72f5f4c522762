"""The cost of a row by the tables of `Rules`: its cells, its machines and its counts.

A change is written into a draft, which is then priced against the nurse's row, and perhaps made.
Only the changed days are read, and a machine is followed only until it rejoins its old path.
"""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.state.arrays import BARRED, Records, Rules
from inrc2_hh.engine.state.rows import at
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

# No saving is worth breaking a hard rule on a row.
BREAKING = 1 << 40

# Units of work.
_PER_DRAFT, _PER_DAY, _PER_SERIES, _PER_AMOUNT = 25, 4, 4, 3


@inlined
def amount(tally: Records, rules: Rules, series: Records, day: int, duty: int, last: int) -> int:
    """What a duty adds to a series, after the duty `last` on the day before."""
    added = rules.amounts[at(series.amounts), at(duty)]
    if series.is_weekends:
        weekday = (day + tally.first_weekday) % 7
        is_first = weekday == SUNDAY and not rules.amounts[at(series.amounts), at(last)]
        return added * (weekday == SATURDAY or is_first)
    return added


@inlined
def excess(count: Records, total: int) -> int:
    outside = max(count.least - total, total - count.most, 0)
    return (outside + count.grain - 1) // count.grain if outside else 0


@inlined
def follow(
    rules: Rules, nurse: int, machine: int, state: int, row: np.ndarray, day: int
) -> tuple[int, int]:
    """What more it costs, and breaks, to go on along the row from another state than its own."""
    path, cost, broken = rules.path[at(nurse), at(machine)], 0, 0
    while day < rules.nurses[at(nurse)].end_day and state != path[at(day)]:
        duty = at(row[at(day + 1)])
        new, old = rules.steps[at(state), duty], rules.steps[at(path[at(day)]), duty]
        cost, broken = cost + new.cost - old.cost, broken + new.broken - old.broken
        state, day = new.next, day + 1
    return cost, broken


@inlined
def _machines_change(
    rules: Rules, nurse: int, row: np.ndarray, draft: np.ndarray, first: int, end: int
) -> tuple[int, int]:
    cost = broken = 0
    for machine in range(rules.nurses[at(nurse)].machines):
        path = rules.path[at(nurse), at(machine)]
        state = path[at(first)]
        for day in range(first, end):
            new = rules.steps[at(state), at(draft[at(day + 1)])]
            old = rules.steps[at(path[at(day)]), at(row[at(day + 1)])]
            cost, broken = cost + new.cost - old.cost, broken + new.broken - old.broken
            state = new.next
        later_cost, later_broken = follow(rules, nurse, machine, state, row, end)
        cost, broken = cost + later_cost, broken + later_broken
    return cost, broken


@subroutine
def draft_counts(
    tallies: Records,
    rules: Rules,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> tuple[int, int]:
    """Set each count's `drafted`. Returns the change in their cost, and in what they break."""
    tally, own, days = tallies[0], rules.nurses[at(nurse)], 0
    # The draft is read one day beyond each end, since Saturday decides what Sunday adds.
    draft[at(first)], draft[at(end + 1)] = row[at(first)], row[at(end + 1)]
    for day in range(first, min(end + 1, own.end_day)):
        rules.changed[at(days)] = day
        days += (draft[at(day + 1)] != row[at(day + 1)]) | (draft[at(day)] != row[at(day)])
    cost = broken = 0
    for number in range(own.first_series, own.end_series):
        series = rules.series[at(number)]
        for index in range(series.first_count, series.end_count):
            rules.counts[at(index)].drafted = rules.counts[at(index)].total
        for place in range(days):
            day = rules.changed[at(place)]
            change = amount(tally, rules, series, day, draft[at(day + 1)], draft[at(day)])
            change -= amount(tally, rules, series, day, row[at(day + 1)], row[at(day)])
            span = rules.span_of[at(series.spans), at(day)]
            if change and span >= 0:
                rules.counts[at(series.first_count + span)].drafted += change
        for index in range(series.first_count, series.end_count):
            count = rules.counts[at(index)]
            if count.drafted != count.total:
                change = excess(count, count.drafted) - excess(count, count.total)
                cost, broken = cost + count.weight * change, broken + count.is_hard * change
        tally.work += _PER_SERIES + _PER_AMOUNT * days + series.end_count - series.first_count
    return cost, broken


@subroutine
def draft_change(
    tallies: Records,
    rules: Rules,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> int:
    """What a draft of days `first` to `end - 1` would add to the row's own cost."""
    tally, own, cost, changes = tallies[0], rules.nurses[at(nurse)], 0, 0
    tally.work += _PER_DRAFT + _PER_DAY * (end - first)
    for day in range(first, end):
        new, old = draft[at(day + 1)], row[at(day + 1)]
        if rules.cells[at(nurse), at(day), at(new)] >= BARRED:
            return BREAKING << 16
        cost += rules.cells[at(nurse), at(day), at(new)] - rules.cells[at(nurse), at(day), at(old)]
        changes += new != old
    if not changes:
        return BREAKING << 16
    first, end = max(first, own.first_day), min(end, own.end_day)
    runs_cost, runs_broken = _machines_change(rules, nurse, row, draft, first, end)
    if runs_broken > own.broken - own.broken_runs:  # The counts cannot make up for that.
        return BREAKING << 16
    counts_cost, counts_broken = draft_counts(tallies, rules, nurse, row, draft, first, end)
    return cost + runs_cost + counts_cost + BREAKING * (runs_broken + counts_broken)


@subroutine
def book_draft(
    tallies: Records,
    rules: Rules,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> int:
    """Bring all but the row itself and cover into line with a draft. Returns its cells' change."""
    tally, own, cells_cost = tallies[0], rules.nurses[at(nurse)], 0
    first, end = max(first, own.first_day), min(end, own.end_day)
    if first >= end:
        return 0
    for day in range(first, end):
        cells = rules.cells[at(nurse), at(day)]
        cells_cost += cells[at(draft[at(day + 1)])] - cells[at(row[at(day + 1)])]
    runs_cost, runs_broken = _machines_change(rules, nurse, row, draft, first, end)
    counts_cost, counts_broken = draft_counts(tallies, rules, nurse, row, draft, first, end)
    for number in range(own.first_series, own.end_series):
        for index in range(
            rules.series[at(number)].first_count, rules.series[at(number)].end_count
        ):
            rules.counts[at(index)].total = rules.counts[at(index)].drafted
    for machine in range(own.machines):
        path = rules.path[at(nurse), at(machine)]
        for day in range(first, own.end_day):
            duty = draft[at(day + 1)] if day < end else row[at(day + 1)]
            state = rules.steps[at(path[at(day)]), at(duty)].next
            if day >= end and state == path[at(day + 1)]:
                break
            path[at(day + 1)] = state
    own.broken_runs += runs_broken
    own.broken += runs_broken + counts_broken
    tally.broken += runs_broken + counts_broken
    tally.cost += cells_cost + runs_cost + counts_cost
    tally.work += 2 * (_PER_DRAFT + _PER_DAY * (end - first))
    return cells_cost
