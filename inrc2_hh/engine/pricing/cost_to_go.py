"""The least cost from each node to the period's end, by backward dynamic programming.

A few resources are *axes*, whose totals are tracked exactly. The others are charged their
multipliers, and further automata are left out, so the result is never too high.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.pricing.counters import advance
from inrc2_hh.engine.pricing.layout import (
    ENTRIES_A_DAY_FOR_WEEKENDS,
    MOST_AXES,
    NONE,
    CostToGo,
    Counters,
    Graph,
)


@inlined
def _entries_with(graph: Graph, stages: Records) -> int:
    """How much room the cost-to-go would take with one more axis."""
    entries = 1
    moves = graph.layers[0].open_duties
    shifted = 0
    for day in range(len(stages)):
        layer = graph.layers[day + 1]
        width = layer.width * stages[day].width
        entries += layer.kept * width
        moves += layer.open_duties * width
        shifted = max(shifted, graph.layers[day + 2].kept * width)
    return max(entries, moves, shifted)


@subroutine
def choose_axes(counters: Counters, graph: Graph, needs: np.ndarray, most_entries: int) -> int:
    """Put the neediest resources that fit first in `order`. Returns how many they are."""
    order = counters.order
    days = len(graph.duties)
    for index in range(1, len(needs)):  # An insertion sort.
        place = index
        while place and needs[at(order[at(place)])] > needs[at(order[at(place - 1)])]:
            order[at(place)], order[at(place - 1)] = order[at(place - 1)], order[at(place)]
            place -= 1
    for day in range(days + 1):
        graph.layers[day].width = 1
    axes = 0
    for index in range(len(needs)):
        resource = order[index]
        if needs[at(resource)] <= 0 or axes == MOST_AXES:
            break
        stages = counters.stages[at(resource)]
        room = most_entries
        if needs[at(resource)] == np.inf and most_entries:
            room = max(room, ENTRIES_A_DAY_FOR_WEEKENDS * days)
        if _entries_with(graph, stages) > room:
            continue
        for day in range(days):
            graph.layers[day + 1].width *= stages[day].width
        order[index] = order[at(axes)]
        order[at(axes)] = resource
        axes += 1
    return axes


@inlined
def _add_axis(
    counts: Records,
    counters: Counters,
    resource: int,
    day: int,
    duty: int,
    next_place: np.ndarray,
    charges: np.ndarray,
    width: int,
    next_width: int,
) -> int:
    """Widen a duty's moves by one axis, whose places vary slowest. Returns that axis's width."""
    stage = counters.stages[at(resource), at(day)]
    amount = counters.amounts[at(resource), at(day), at(duty)]
    lowest = counters.first_totals[at(resource)]
    step = 1
    own_width = 1
    if day:
        before = counters.stages[at(resource), at(day - 1)]
        lowest = before.lowest
        step = before.step
        own_width = before.width
    per_step = 1 / stage.step
    for index in range(own_width - 1, -1, -1):
        total, charge = advance(stage, counts, lowest + index * step, amount)
        reached = int((total - stage.lowest) * per_step + 0.5)
        if not 0 <= reached < stage.width:  # No row has the total that this came from.
            reached = 0
            charge = np.inf
        for place in range(width):
            next_place[at(index * width + place)] = next_place[place] + reached * next_width
            charges[at(index * width + place)] = charges[place] + charge
    return own_width


@inlined
def _list_moves(
    counts: Records, counters: Counters, table: CostToGo, axes: int, day: int, duty: int, first: int
) -> None:
    """Where a duty leads from each place, and what that is charged."""
    next_place = table.next_place[at(first) :]
    charges = table.charges[at(first) :]
    next_place[0] = 0
    charges[0] = 0.0
    width = 1
    next_width = 1
    for resource in counters.order[:axes]:
        width *= _add_axis(
            counts, counters, resource, day, duty, next_place, charges, width, next_width
        )
        next_width *= counters.stages[at(resource), at(day)].width


@inlined
def _lower_to(entries: np.ndarray, others: np.ndarray, cost: float, width: int) -> None:
    for place in range(width):
        offered = others[place] + cost
        entries[place] = offered if offered < entries[place] else entries[place]


@inlined
def entry_of(layer: Record, node: Record, place: int) -> int:
    return at(layer.first_entry + node.rank * layer.width + place)


@subroutine
def fill_cost_to_go(
    counts: Records, counters: Counters, graph: Graph, table: CostToGo, costs: np.ndarray, axes: int
) -> int:
    """Returns the work taken."""
    days = len(costs)
    entries = 0
    moves = 0
    for day in range(days + 1):
        layer = graph.layers[day]
        layer.first_entry = entries
        layer.first_move = moves
        entries += layer.kept * layer.width
        moves += layer.open_duties * layer.width
    for entry in range(entries):
        table.entries[entry] = np.inf
    for entry in range(graph.layers[days].first_entry, entries):
        table.entries[at(entry)] = 0.0
    work = entries + 4 * moves
    for day in range(days - 1, -1, -1):
        layer = graph.layers[at(day)]
        following = graph.layers[at(day + 1)]
        width = layer.width
        for rank in range(following.kept):
            table.shifted_for[rank] = NONE
        for index in range(layer.open_duties):
            duty = graph.duties[at(day), index]
            first = layer.first_move + index * width
            _list_moves(counts, counters, table, axes, day, duty, first)
            duty_cost = costs[at(day), at(duty)] + graph.surcharges[at(day), at(duty)]
            for number in range(layer.first_node, following.first_node):
                node = graph.nodes[at(number)]
                arc = graph.arcs[at(number), at(duty)]
                if node.rank == NONE or arc.next == NONE:
                    continue
                head = graph.nodes[at(arc.next)]
                shifted = table.shifted[at(head.rank * width) :]
                if table.shifted_for[at(head.rank)] != duty:
                    table.shifted_for[at(head.rank)] = duty
                    onward = table.entries[entry_of(following, head, 0) :]
                    for place in range(width):
                        move = at(first + place)
                        shifted[place] = onward[at(table.next_place[move])] + table.charges[move]
                    work += 5 + width
                own = table.entries[entry_of(layer, node, 0) :]
                _lower_to(own, shifted, duty_cost + arc.cost, width)
                work += 10 + width // 3
    return work
