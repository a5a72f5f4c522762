"""A nurse's cheapest row in a plain window, by dynamic programming over whole runs.

A *stretch* is a run of working days. First the best shifts are found for every stretch, with its
first day as the vector lane. Then stretches and rests are chained, with the days worked as the
lane, so that the end value is met exactly. Runs far over their maximum are not considered.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.bits.cost import (
    block_bits,
    end_entry,
    is_forbidden,
    run_cost,
    weekends_worked,
)
from inrc2_hh.engine.rows.bits.layout import BitRows
from inrc2_hh.engine.rows.lanes import LANES, NEVER, least_sum, relax
from inrc2_hh.engine.state import REST
from inrc2_hh.model.weekdays import SUNDAY

# How many days over its maximum a run may be.
MAX_OVERRUN = 1

_SUNDAYS = sum(1 << day for day in range(SUNDAY, 63, 7))
_NO_ROW = -1


class _Shape(NamedTuple):
    """How the rows of lanes are arranged. Each day has `slots` of them, `stride` apart."""

    days: int
    duties: int
    slots: int
    stride: int


class _Table(NamedTuple):
    """One nurse's problem, and the table of its dynamic programme."""

    shape: _Shape
    lanes: np.ndarray
    sums: np.ndarray  # by day and duty: the cost of that duty on all earlier days
    limits: Records  # by kind of run: a duty, or one past the last for any work
    split_weekend: int


@inlined
def _slot(shape: _Shape, day: int, slot: int) -> int:
    return (day * shape.slots + slot) * shape.stride


@inlined
def _entering(shape: _Shape, day: int, duty: int) -> int:
    """By a stretch's first day: its cost up to where a run of this shift starts on `day`."""
    return _slot(shape, day, 2 * duty - 2)


@inlined
def _leaving(shape: _Shape, day: int, duty: int) -> int:
    """By a stretch's first day: its cost up to where a run of this shift ends before `day`."""
    return _slot(shape, day, 2 * duty - 1)


@inlined
def _stretch(shape: _Shape, day: int) -> int:
    """By a stretch's first day: its cost if it ends before `day`."""
    return _slot(shape, day, 2 * shape.duties - 2)


@inlined
def _chain(shape: _Shape, day: int, resting: int, weekends: int) -> int:
    """By days worked: the row's cost up to where a rest, or a stretch, starts on `day`."""
    return _slot(shape, day, 2 * shape.duties - 1 + 2 * weekends + resting)


@inlined
def _relax(table: _Table, target: int, source: int, cost: int) -> None:
    cost = min(cost, NEVER)
    relax(table.lanes, target, source, cost)
    if table.shape.days >= LANES:
        relax(table.lanes, target + LANES, source + LANES, cost)


@inlined
def _longest(table: _Table, resting: int) -> int:
    kind = REST if resting else table.shape.duties
    return min(table.limits[at(kind)].longest + MAX_OVERRUN, LANES)


@inlined
def _length_cost(table: _Table, kind: int, first: int, end: int) -> int:
    limits = table.limits[at(kind)]
    length = end - first
    if first == 0:
        length += limits.carried
    over = min(max(length - limits.longest, 0), end - first)
    short = max(limits.shortest - length, 0) if end < table.shape.days else 0
    return limits.weight * (over + short)


@inlined
def _run_cost(table: _Table, duty: int, first: int, end: int) -> int:
    """The cost of a run of one duty: its length and its days."""
    days_cost = table.sums[at(end), at(duty)] - table.sums[at(first), at(duty)]
    return _length_cost(table, duty, first, end) + days_cost


@inlined
def _link(table: _Table, resting: int, first: int, end: int) -> tuple[int, int, int]:
    """A whole rest or stretch: its cost, and the days and weekends that it works."""
    if resting:
        return _run_cost(table, REST, first, end), 0, 0
    split_weekends = (_SUNDAYS >> first & 1) + (_SUNDAYS >> end & 1)
    cost = table.lanes[at(_stretch(table.shape, end) + first)]
    cost += split_weekends * table.split_weekend
    cost += _length_cost(table, table.shape.duties, first, end)
    return cost, end - first, weekends_worked(block_bits(first, end))


@inlined
def _sum_days(scalars: Record, table: _Table, last: int) -> None:
    """Turn the costs of duties into running sums. `last` is the duty before the window."""
    duties = table.shape.duties
    for day in range(1, table.shape.days):
        for duty in range(duties):
            table.sums[at(day + 1), duty] += table.sums[at(day), duty]
    # Monday's duty may end the carried runs, or be forbidden after Sunday's.
    for duty in range(duties):
        cost = NEVER if is_forbidden(scalars, last, duty) else 0
        if duty != last and table.limits[at(last)].carried:
            cost += _length_cost(table, last, 0, 0)
        if duty == REST and last != REST:
            cost += _length_cost(table, duties, 0, 0)
        table.sums[0, duty] = -min(cost, NEVER)


@inlined
def _plan_stretches(scalars: Record, table: _Table) -> None:
    shape = table.shape
    longest_stretch = _longest(table, 0)
    for end in range(1, shape.days + 1):
        for duty in range(1, shape.duties):
            table.lanes[at(_entering(shape, end - 1, duty) + end - 1)] = 0
        for duty in range(1, shape.duties):
            leaving = _leaving(shape, end, duty)
            longest = 1 if is_forbidden(scalars, duty, duty) else longest_stretch
            for first in range(max(end - longest, 0), end):
                cost = _run_cost(table, duty, first, end)
                _relax(table, leaving, _entering(shape, first, duty), cost)
            _relax(table, _stretch(shape, end), leaving, 0)
            for following in range(1, shape.duties):
                if following != duty and not is_forbidden(scalars, duty, following):
                    _relax(table, _entering(shape, end, following), leaving, 0)


@inlined
def _chain_runs(table: _Table) -> None:
    """Chain all rests and stretches that end before the last day."""
    shape = table.shape
    table.lanes[at(_chain(shape, 0, 0, 0))] = 0
    table.lanes[at(_chain(shape, 0, 1, 0))] = 0
    for end in range(1, shape.days):
        for resting in range(2):
            for first in range(max(end - _longest(table, resting), 0), end):
                cost, worked, more_weekends = _link(table, resting, first, end)
                for weekends in range((first + 1) // 7 + 1):
                    source = _chain(shape, first, resting, weekends) - worked
                    target = _chain(shape, end, 1 - resting, weekends + more_weekends)
                    _relax(table, target, source, cost)


@inlined
def _best_last_run(
    scalars: Record,
    table: _Table,
    transitions: Records,
    end_values: np.ndarray,
    nurse: Record,
    rest_track: Record,
) -> tuple[int, int, int, int]:
    """Whether it rests (or `_NO_ROW`), its first day, the weekends before, and its end entry."""
    days = table.shape.days
    best = NEVER
    found = _NO_ROW, 0, 0, 0
    for resting in range(2):
        for first in range(max(days - _longest(table, resting), 0), days):
            cost, worked, more_weekends = _link(table, resting, first, days)
            rests = block_bits(first, days) if resting else block_bits(0, first)
            state = run_cost(scalars, transitions, rest_track, rests)[1]
            for weekends in range(min((first + 1) // 7, days // 7 - more_weekends) + 1):
                source = _chain(table.shape, first, resting, weekends)
                entry = end_entry(scalars, nurse, state, weekends + more_weekends, worked)
                least = least_sum(table.lanes, source, end_values, entry)
                if days >= LANES:
                    upper = least_sum(table.lanes, source + LANES, end_values, entry + LANES)
                    least = min(least, upper)
                if cost + least < best:
                    best = cost + least
                    found = resting, first, weekends, entry
    return found


@inlined
def _fill(draft: np.ndarray, first: int, end: int, duty: int) -> None:
    for day in range(first, end):
        draft[at(day)] = duty


@inlined
def _trace_stretch(scalars: Record, table: _Table, draft: np.ndarray, start: int, end: int) -> None:
    """Draft the shifts of a stretch, from its last run backwards."""
    shape = table.shape
    following = REST
    cost = table.lanes[at(_stretch(shape, end) + start)]
    while end > start:
        duty = 1
        while (
            table.lanes[at(_leaving(shape, end, duty) + start)] != cost
            or duty == following
            or is_forbidden(scalars, duty, following)
        ):
            duty += 1
        first = end
        while True:
            first -= 1
            before = table.lanes[at(_entering(shape, first, duty) + start)]
            if before + _run_cost(table, duty, first, end) == cost:
                break
        _fill(draft, first, end, duty)
        end = first
        following = duty
        cost = before


@inlined
def _trace_row(
    scalars: Record,
    table: _Table,
    draft: np.ndarray,
    resting: int,
    first: int,
    weekends: int,
    worked: int,
) -> None:
    """Draft the row backwards from its last run, before which it has worked this much."""
    shape = table.shape
    end = shape.days
    while True:
        if resting:
            _fill(draft, first, end, REST)
        else:
            _trace_stretch(scalars, table, draft, first, end)
        if first == 0:
            return
        cost = table.lanes[at(_chain(shape, first, resting, weekends) + worked)]
        end = first
        resting = 1 - resting
        while True:
            first -= 1
            link_cost, link_days, link_weekends = _link(table, resting, first, end)
            if link_weekends > weekends:
                continue
            source = _chain(shape, first, resting, weekends - link_weekends)
            if table.lanes[source + worked - link_days] + link_cost == cost:
                break
        worked -= link_days
        weekends -= link_weekends


@subroutine
def plan_row(scalars: Record, rows: BitRows, nurse: int, record: Record) -> bool:
    """Put the nurse's best row in the draft, if any row is within the planner's range of costs."""
    planner = rows.planner
    lanes = planner.lanes
    scalars.counters.work += planner.work
    for position in range(len(lanes)):
        lanes[position] = NEVER
    shape = _Shape(scalars.sizes.days, scalars.sizes.duties, planner.slots, planner.stride)
    table = _Table(
        shape, lanes, planner.duty_costs, planner.limits[at(nurse)], record.split_weekend
    )
    _sum_days(scalars, table, record.row[0])
    _plan_stretches(scalars, table)
    _chain_runs(table)
    rest_track = rows.tracks[at(nurse), REST]
    resting, first, weekends, entry = _best_last_run(
        scalars, table, rows.automata.transitions, planner.end_values, record, rest_track
    )
    if resting == _NO_ROW:
        return False
    source = _chain(shape, first, resting, weekends)
    worked = 0
    best = 2 * NEVER
    for lane in range(first + 1):
        cost = lanes[at(source + lane)] + planner.end_values[at(entry + lane)]
        if cost < best:
            best = cost
            worked = lane
    _trace_row(scalars, table, planner.draft, resting, first, weekends, worked)
    return True
