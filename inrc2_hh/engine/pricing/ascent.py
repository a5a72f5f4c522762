"""The multipliers of untracked counts rise by the subgradient method, with Polyak's step size."""

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.pricing.cost_to_go import entry_of
from inrc2_hh.engine.pricing.counters import multiplier_range
from inrc2_hh.engine.pricing.layout import NONE, CostToGo, Counters, Graph

# The share of the gap that a step aims to close.
_STEP_FACTOR = 0.5


@subroutine
def trace_relaxed_row(graph: Graph, table: CostToGo, costs: np.ndarray, row: np.ndarray) -> None:
    """Write out the row that the cost-to-go takes for the cheapest."""
    node = 0
    place = 0
    for day in range(len(costs)):
        layer = graph.layers[day]
        least = np.inf
        next_node = node
        next_place = place
        for index in range(layer.open_duties):
            duty = at(graph.duties[day, index])
            arc = graph.arcs[at(node), duty]
            if arc.next == NONE:
                continue
            move = at(layer.first_move + index * layer.width + place)
            entry = entry_of(
                graph.layers[day + 1], graph.nodes[at(arc.next)], table.next_place[move]
            )
            cost = costs[day, duty] + graph.surcharges[day, duty] + arc.cost
            cost += table.charges[move] + table.entries[entry]
            if cost < least:
                least = cost
                row[day] = duty
                next_node = arc.next
                next_place = table.next_place[move]
        node = next_node
        place = next_place


@inlined
def _total_of(counters: Counters, resource: int, first: int, end: int, row: np.ndarray) -> int:
    total = 0
    amount = 0
    for day in range(first, end):
        is_counted_already = counters.stages[at(resource), at(day)].is_sunday and amount > 0
        amount = counters.amounts[at(resource), at(day), at(row[at(day)])]
        if not is_counted_already:
            total += max(amount, 0)
    return total


@subroutine
def ascend(
    resources: Records,
    counts: Records,
    memory: Records,
    needs: np.ndarray,
    counters: Counters,
    untracked: np.ndarray,
    row: np.ndarray,
    gap: float,
) -> None:
    """Learn from the relaxed row. `resources` and `needs` are the nurse's own.

    A resource whose limits that row passes needs an axis the more.
    """
    length = 0.0
    for index in untracked:
        resource = resources[at(index)]
        for number in range(resource.first_count, resource.end_count):
            count = counts[at(number)]
            known = memory[at(number)]
            total = known.before + _total_of(counters, index, count.first, count.end, row)
            limit = min(max(total, count.least), count.most)
            if total != limit:
                needs[at(index)] += 1
            if known.multiplier != 0:
                limit = count.most if known.multiplier > 0 else count.least
            known.subgradient = (total - limit) / resource.peak
            length += known.subgradient**2
    if length == 0:
        return
    for index in untracked:
        resource = resources[at(index)]
        for number in range(resource.first_count, resource.end_count):
            known = memory[at(number)]
            lowest, highest = multiplier_range(counts[at(number)], resource)
            # The subgradient changes at zero, so a multiplier stops there before it turns.
            if known.multiplier > 0:
                lowest = 0.0
            elif known.multiplier < 0:
                highest = 0.0
            step = _STEP_FACTOR * gap * known.subgradient / length / resource.peak
            known.multiplier = min(max(known.multiplier + step, lowest), highest)
