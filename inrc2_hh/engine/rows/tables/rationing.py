"""Barring duties, so that no path can pass a limit that the shortest path does not track.

Each day may use as much of a count as the present row does. The room up to the limit is dealt out
among the days: first to those on which the refused draft wanted more, and then to any.

    at most 3 nights        Mon  Tue  Wed  Thu  Fri
    present row              N    -    -    E    E      room for 2
    refused draft            -    N    N    N    N
    a night stays open      yes  no   yes  yes  no      dealt from Wednesday on
"""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.chance import draw, pick
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.tables.cost import amount
from inrc2_hh.engine.rows.tables.layout import BARRED, Graph, Tables
from inrc2_hh.engine.rows.tables.shortest_path import is_tracked
from inrc2_hh.engine.state import REST

# The side of a count on which a limit lies, as a factor on its amounts.
_MOST = 1
_LEAST = -1

_WORK_PER_COUNT = 4
_WORK_PER_DAY = 4


@inlined
def _ration(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    resource: Record,
    count: Record,
    side: int,
    row: np.ndarray,
    first: int,
    end: int,
) -> None:
    """One limit of a count, on days `first` to `end - 1` of its own."""
    room = max(count.most - count.total if side == _MOST else count.total - count.least, 0)
    days = end - first
    if room >= days * resource.peak:
        return
    draft = tables.drafts[0]
    span_of = tables.span_of[at(resource.spans)]
    duties = graph.duty_costs.shape[1]
    turn = pick(draw(scalars), 0, days)
    for place in range(days):
        day = first + (place + turn) % days
        allowed = side * amount(scalars, tables, resource, day, row[at(day + 1)], REST)
        more = side * amount(scalars, tables, resource, day, draft[at(day + 1)], REST) - allowed
        if span_of[at(day)] >= 0 and 0 < more <= room:
            allowed += more
            room -= more
        graph.rations[at(day)] = allowed
    for place in range(days):
        day = first + (place + turn) % days
        if span_of[at(day)] < 0:
            continue
        allowed = graph.rations[at(day)]
        for duty in range(duties):
            if graph.duty_costs[at(day), duty] >= BARRED:
                continue
            more = side * amount(scalars, tables, resource, day, duty, REST) - allowed
            if more > room:
                graph.duty_costs[at(day), duty] = BARRED
            elif more > 0:
                allowed += more
                room -= more
    scalars.counters.work += days * (duties + _WORK_PER_DAY) // 2


@subroutine
def ration_counts(
    scalars: Record, tables: Tables, graph: Graph, nurse: int, row: np.ndarray, first: int, end: int
) -> None:
    """All untracked counts are rationed, since a path kept from one would only pass the next."""
    own = tables.nurses[at(nurse)]
    for number in range(own.first_resource, own.end_resource):
        if is_tracked(graph.axes, number):
            continue
        resource = tables.resources[at(number)]
        for index in range(resource.first_count, resource.end_count):
            count = tables.counts[at(index)]
            start = max(first, count.first)
            stop = min(end, count.end)
            if start < stop:
                for side in (_MOST, _LEAST):
                    _ration(scalars, tables, graph, resource, count, side, row, start, stop)
        scalars.counters.work += _WORK_PER_COUNT * (resource.end_count - resource.first_count)
