"""The subproblems of a Lagrangian relaxation of cover: each nurse's cheapest whole row.

No cost here is ever too high, so their sum serves in a lower bound.
"""

import numpy as np

from inrc2_hh.engine.arrays import Records, empty
from inrc2_hh.engine.compiling.kernels import Entry, inlined, kernel
from inrc2_hh.engine.rows.tables.cost import draft_counts
from inrc2_hh.engine.rows.tables.layout import AXES, BARRED, example_state
from inrc2_hh.engine.rows.tables.planner import add_count_multipliers, subtract_least
from inrc2_hh.engine.rows.tables.shortest_path import (
    NO_PATH,
    NO_RESOURCE,
    OUT_OF_ROOM,
    UNREACHED,
    cheapest_path,
    clear_axes,
    whole_vectors,
)
from inrc2_hh.engine.state import State


@inlined
def _set_axes(axes: Records, tracked: np.ndarray) -> None:
    clear_axes(axes)
    for number in range(AXES):
        if tracked[number, 0] != NO_RESOURCE:
            axes[number].resource = tracked[number, 0]
            axes[number].size = tracked[number, 1]
    axes[0].size = whole_vectors(axes[0].size)


@kernel
def cheapest_rows(
    state: State, pay: np.ndarray, tracked: np.ndarray, costs: np.ndarray, rows: np.ndarray
) -> None:
    """Fill `costs` and `rows`, by nurse.

    `pay` is by day, duty and group. `tracked` has, by nurse and axis, a resource and a size. The
    other resources are charged their multipliers. A nurse's cost is `OUT_OF_ROOM` if the axes are
    too large. Each count's `drafted` is left at what the nurse's cheapest row gives.
    """
    scalars = state.scalars[0]
    tables = state.rows.tables
    graph = state.rows.graph
    for nurse in range(len(state.nurses)):
        first = tables.nurses[nurse].first_day
        end = tables.nurses[nurse].end_day
        costs[nurse] = 0
        if first >= end:
            continue
        row = state.nurses[nurse].row[:]
        group = state.nurses[nurse].group
        _set_axes(graph.axes, tracked[nurse])
        for day in range(first, end):
            for duty in range(pay.shape[1]):
                cell = tables.cells[nurse, day, duty]
                cost = cell - pay[day, duty, group]
                graph.duty_costs[day, duty] = cost if cell < BARRED else BARRED
        add_count_multipliers(scalars, tables, graph, nurse, row, first, end)
        for day in range(first, end):
            costs[nurse] += subtract_least(graph.duty_costs[day])
        path = cheapest_path(scalars, tables, graph, nurse, row, first, end, 0)
        if path == OUT_OF_ROOM:
            costs[nurse] = OUT_OF_ROOM
        else:
            costs[nurse] += min(path, UNREACHED)
        if path < NO_PATH:
            draft_counts(scalars, tables, nurse, row, tables.drafts[0], first, end)
            for day in range(first, end):
                rows[nurse, day] = tables.drafts[0, day + 1]


def entries() -> list[Entry]:
    arguments = example_state(), empty("i4", 3), empty("i8", 3), empty("i8"), empty("i1", 2)
    return [Entry(cheapest_rows, arguments)]
