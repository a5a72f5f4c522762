"""A nurse's cheapest row when it forks after Sunday: two-stage stochastic dynamic programming.

The cost to go is found backwards over the *nodes*, which are the states of the product of her
automata: through each future and then, from their mean, through the real week. A lane is the days
rested so far, plus `HALF` if the real week's weekend was worked, so the end value is met exactly.

    Mon <- real week <- Sun <- mean -+- future 1 <- end value
                                     +- future 2 <- end value
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.bits.layout import Fork, Planner
from inrc2_hh.engine.rows.lanes import LANES, NEVER, filled, lesser, load, plus, store

HALF = LANES // 2


class _Graph(NamedTuple):
    """One nurse's problem."""

    nodes: Records
    duty_costs: np.ndarray
    # After each day of each week, by node and lane: that day's cost, and the least cost to come.
    cost_to_go: np.ndarray
    day_size: int  # of one day's part of that
    split_weekend: int


@inlined
def _start_of(day_size: int, week: int, day: int) -> int:
    """Where the costs to go after `day` days of a week are."""
    return (8 * week + day) * day_size


@inlined
def _plan_week(graph: _Graph, week: int) -> None:
    for day in range(6, -1, -1):
        today = _start_of(graph.day_size, week, day)
        tomorrow = today + graph.day_size
        duty_costs = graph.duty_costs[at(7 * week + day)]
        for index in range(len(graph.nodes)):
            node = graph.nodes[at(index)]
            best = filled(NEVER)
            for number in range(node.arc_count):
                arc = node.arcs[at(number)]
                following = load(graph.cost_to_go, tomorrow + arc.offset)
                best = lesser(best, plus(following, filled(arc.cost)))
            cost = duty_costs[at(node.duty)] if day else 0
            store(graph.cost_to_go, today + LANES * index, plus(best, filled(cost)))


@inlined
def _sunday_cost(graph: _Graph, week: int, node: Record) -> int:
    cost = graph.duty_costs[at(7 * week + 7), at(node.duty)]
    return cost + graph.split_weekend if node.turned else cost


@inlined
def _plan_futures(graph: _Graph, end_values: np.ndarray, total: np.ndarray, futures: int) -> None:
    """Sum the futures' costs to go from their Mondays into `total`."""
    size = LANES * len(graph.nodes)
    for position in range(size):
        total[at(position)] = 0
    for week in range(1, futures + 1):
        sunday = _start_of(graph.day_size, week, 7)
        for index in range(len(graph.nodes)):
            node = graph.nodes[at(index)]
            end_value = load(end_values, node.end_entry)
            cost = filled(_sunday_cost(graph, week, node))
            store(graph.cost_to_go, sunday + LANES * index, plus(end_value, cost))
        _plan_week(graph, week)
        monday = graph.cost_to_go[_start_of(graph.day_size, week, 0) :]
        for position in range(size):
            total[at(position)] += monday[at(position)]


@inlined
def _join_futures(graph: _Graph, total: np.ndarray, futures: int) -> None:
    """The cost to go from the real Sunday is the mean over the futures."""
    sunday = _start_of(graph.day_size, 0, 7)
    share = (1 << 16) // futures  # in fixed point, which spares a division in each lane
    for index in range(len(graph.nodes)):
        node = graph.nodes[at(index)]
        cost = _sunday_cost(graph, 0, node)
        for rested in range(8):
            mean = total[at(LANES * index + HALF * node.weekend + rested)] * share >> 16
            graph.cost_to_go[at(sunday + LANES * index + rested)] = min(mean + cost, NEVER)


@inlined
def _trace_week(
    graph: _Graph, draft: np.ndarray, week: int, index: int, lane: int
) -> tuple[int, int]:
    """Draft a week from a node and a lane. Returns those that it ends in."""
    for day in range(7):
        node = graph.nodes[at(index)]
        tomorrow = _start_of(graph.day_size, week, day + 1) + lane
        least = 1 << 30
        offset = 0
        for number in range(node.arc_count):
            arc = node.arcs[at(number)]
            cost = np.int64(graph.cost_to_go[at(tomorrow + arc.offset)]) + arc.cost
            if cost < least:
                least = cost
                offset = arc.offset
        index = offset // LANES
        lane += offset % LANES
        draft[at(7 * week + day)] = graph.nodes[at(index)].duty
    return index, lane + HALF * graph.nodes[at(index)].weekend


@subroutine
def plan_forked_row(
    scalars: Record, fork: Fork, planner: Planner, nurse: int, split_weekend: int
) -> None:
    """Put the nurse's best row, at the planner's costs of duties, in its draft."""
    own = fork.nurses[at(nurse)]
    futures = scalars.sizes.futures
    scalars.counters.work += own.work
    nodes = fork.nodes[own.first_node : own.first_node + own.node_count]
    graph = _Graph(nodes, planner.duty_costs, fork.cost_to_go, len(fork.total), split_weekend)
    _plan_futures(graph, fork.end_values[own.end_table :], fork.total, futures)
    _join_futures(graph, fork.total, futures)
    _plan_week(graph, 0)
    index, lane = _trace_week(graph, planner.draft, 0, own.start, 0)
    for week in range(1, futures + 1):
        _trace_week(graph, planner.draft, week, index, lane)
