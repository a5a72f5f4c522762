"""The cost of a row by its tables: its cells, its automata and its resources.

A change is written into a *draft* of days `first` to `end - 1`, which is then costed against the
nurse's row, and perhaps made. Only the changed days are read, and an automaton is followed only
until it rejoins its old states.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.tables.layout import BARRED, ONCE, SQUARED, Tables
from inrc2_hh.engine.state import REST
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

# The cost of a unit of a broken hard rule on a row. No saving is worth that.
BREAKING = 1 << 40
# The cost of a draft that is not to be made, whatever it mends.
_REFUSED = BREAKING << 16

_WORK_PER_DRAFT = 8
_WORK_PER_DAY = 1
_WORK_PER_BOOKING = 27
_WORK_PER_BOOKED_DAY = 4
_WORK_PER_TRANSITION = 2.3  # and as much again for each uncached megabyte
# An automaton rejoins its old states about so many days after a change.
_DAYS_TO_REJOIN = 3
_WORK_PER_RESOURCE = 3
_WORK_PER_AMOUNT = 3


@inlined
def weekday_of(scalars: Record, day: int) -> int:
    return (day + scalars.rows.first_weekday) % 7


@inlined
def amount(
    scalars: Record, tables: Tables, resource: Record, day: int, duty: int, last: int
) -> int:
    """How much of a resource a duty uses, after the duty `last` on the day before."""
    if resource.calendar >= 0:
        return tables.amounts[at(tables.amounts_on[at(resource.calendar), at(day)]), at(duty)]
    used = tables.amounts[at(resource.amounts), at(duty)]
    if not resource.is_weekends:
        return used
    weekday = weekday_of(scalars, day)
    is_sunday_alone = weekday == SUNDAY and not tables.amounts[at(resource.amounts), at(last)]
    return used if weekday == SATURDAY or is_sunday_alone else 0


@inlined
def excess(count: Record, total: int) -> int:
    """How many times the count's weight is charged at this total."""
    outside = max(count.least - total, total - count.most, 0)
    if not outside:
        return 0
    units = (outside + count.grain - 1) // count.grain
    if count.growth == SQUARED:
        return units * units
    return 1 if count.growth == ONCE else units


@inlined
def symbol(rest_symbols: np.ndarray, day: int, duty: int) -> int:
    """What an automaton reads for a duty. `rest_symbols` are one nurse's."""
    rest = rest_symbols[at(day)]
    return at(rest if duty == REST else duty)


@inlined
def follow(
    tables: Tables, nurse: int, states: np.ndarray, row: np.ndarray, state: int, day: int
) -> tuple[int, int]:
    """What more it costs, and breaks, to go on along the row from another state than its own."""
    end_day = tables.nurses[at(nurse)].end_day
    rest_symbols = tables.rest_symbols[at(nurse)]
    cost = 0
    broken = 0
    while day < end_day and state != states[at(day)]:
        read = symbol(rest_symbols, day, row[at(day + 1)])
        new = tables.transitions[at(state), read]
        old = tables.transitions[at(states[at(day)]), read]
        cost += new.cost - old.cost
        broken += new.broken - old.broken
        state = new.next
        day += 1
    return cost, broken


@inlined
def _automata_delta(
    scalars: Record,
    tables: Tables,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> tuple[int, int]:
    """The change in the automata's cost, and in what they break."""
    own = tables.nurses[at(nurse)]
    rest_symbols = tables.rest_symbols[at(nurse)]
    cost = 0
    broken = 0
    for automaton in range(own.automata):
        states = tables.states[at(nurse), at(automaton)]
        state = states[at(first)]
        for day in range(first, end):
            new = tables.transitions[at(state), symbol(rest_symbols, day, draft[at(day + 1)])]
            old = tables.transitions[
                at(states[at(day)]), symbol(rest_symbols, day, row[at(day + 1)])
            ]
            cost += new.cost - old.cost
            broken += new.broken - old.broken
            state = new.next
        later_cost, later_broken = follow(tables, nurse, states, row, state, end)
        cost += later_cost
        broken += later_broken
    transitions = own.automata * (end - first + _DAYS_TO_REJOIN)
    scalars.counters.work += int(transitions * _WORK_PER_TRANSITION * (1 + scalars.rows.uncached))
    return cost, broken


@subroutine
def draft_counts(
    scalars: Record,
    tables: Tables,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> tuple[int, int]:
    """Set each count's `drafted`. Returns the change in their cost, and in what they break."""
    own = tables.nurses[at(nurse)]
    counts = tables.counts
    # The draft is read one day beyond each end, since Saturday decides what Sunday adds.
    draft[at(first)] = row[at(first)]
    draft[at(end + 1)] = row[at(end + 1)]
    changed_days = 0
    for day in range(first, min(end + 1, own.end_day)):
        tables.changed[at(changed_days)] = day
        if (draft[at(day + 1)] != row[at(day + 1)]) | (draft[at(day)] != row[at(day)]):
            changed_days += 1
    cost = 0
    broken = 0
    for number in range(own.first_resource, own.end_resource):
        resource = tables.resources[at(number)]
        for index in range(resource.first_count, resource.end_count):
            counts[at(index)].drafted = counts[at(index)].total
        for place in range(changed_days):
            day = tables.changed[at(place)]
            new = amount(scalars, tables, resource, day, draft[at(day + 1)], draft[at(day)])
            old = amount(scalars, tables, resource, day, row[at(day + 1)], row[at(day)])
            span = tables.span_of[at(resource.spans), at(day)]
            if new != old and span >= 0:
                counts[at(resource.first_count + span)].drafted += new - old
        for index in range(resource.first_count, resource.end_count):
            count = counts[at(index)]
            if count.drafted != count.total:
                change = excess(count, count.drafted) - excess(count, count.total)
                cost += count.weight * change
                if count.is_hard:
                    broken += change
        spans = resource.end_count - resource.first_count
        scalars.counters.work += _WORK_PER_RESOURCE + _WORK_PER_AMOUNT * changed_days + spans
    return cost, broken


@subroutine
def draft_delta(
    scalars: Record,
    tables: Tables,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> int:
    """What a draft would add to the row's own cost."""
    own = tables.nurses[at(nurse)]
    scalars.counters.work += _WORK_PER_DRAFT + _WORK_PER_DAY * (end - first)
    cost = 0
    is_changed = False
    for day in range(first, end):
        new = draft[at(day + 1)]
        old = row[at(day + 1)]
        new_cost = tables.cells[at(nurse), at(day), at(new)]
        if new_cost >= BARRED:
            return _REFUSED
        cost += new_cost - tables.cells[at(nurse), at(day), at(old)]
        is_changed |= new != old
    if not is_changed:
        return _REFUSED
    first = max(first, own.first_day)
    end = min(end, own.end_day)
    runs_cost, runs_broken = _automata_delta(scalars, tables, nurse, row, draft, first, end)
    if runs_broken > own.broken - own.broken_runs:  # The counts cannot make up for that.
        return _REFUSED
    counts_cost, counts_broken = draft_counts(scalars, tables, nurse, row, draft, first, end)
    return cost + runs_cost + counts_cost + BREAKING * (runs_broken + counts_broken)


@inlined
def _book_states(
    tables: Tables, nurse: int, row: np.ndarray, draft: np.ndarray, first: int, end: int
) -> None:
    own = tables.nurses[at(nurse)]
    for automaton in range(own.automata):
        states = tables.states[at(nurse), at(automaton)]
        for day in range(first, own.end_day):
            duty = draft[at(day + 1)] if day < end else row[at(day + 1)]
            read = symbol(tables.rest_symbols[at(nurse)], day, duty)
            state = tables.transitions[at(states[at(day)]), read].next
            if day >= end and state == states[at(day + 1)]:
                break
            states[at(day + 1)] = state


@subroutine
def book_draft(
    scalars: Record,
    tables: Tables,
    nurse: int,
    row: np.ndarray,
    draft: np.ndarray,
    first: int,
    end: int,
) -> int:
    """Bring all but the row itself and cover into line with a draft. Returns its cells' change."""
    own = tables.nurses[at(nurse)]
    first = max(first, own.first_day)
    end = min(end, own.end_day)
    if first >= end:
        return 0
    cells_cost = 0
    for day in range(first, end):
        cells_cost += tables.cells[at(nurse), at(day), at(draft[at(day + 1)])]
        cells_cost -= tables.cells[at(nurse), at(day), at(row[at(day + 1)])]
    runs_cost, runs_broken = _automata_delta(scalars, tables, nurse, row, draft, first, end)
    counts_cost, counts_broken = draft_counts(scalars, tables, nurse, row, draft, first, end)
    for number in range(own.first_resource, own.end_resource):
        resource = tables.resources[at(number)]
        for index in range(resource.first_count, resource.end_count):
            tables.counts[at(index)].total = tables.counts[at(index)].drafted
    _book_states(tables, nurse, row, draft, first, end)
    own.broken_runs += runs_broken
    own.broken += runs_broken + counts_broken
    scalars.totals.broken += runs_broken + counts_broken
    scalars.totals.cost += cells_cost + runs_cost + counts_cost
    scalars.counters.work += _WORK_PER_BOOKING + _WORK_PER_BOOKED_DAY * (end - first)
    return cells_cost
