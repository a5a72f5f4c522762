"""A nurse's first automaton, unrolled over the days, and cut down to where a cheap row can pass."""

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.pricing.counters import bound_of_count
from inrc2_hh.engine.pricing.layout import NONE, Counters, Graph
from inrc2_hh.engine.rows.tables.cost import symbol
from inrc2_hh.engine.rows.tables.layout import Tables


@inlined
def list_open_duties(graph: Graph, costs: np.ndarray) -> bool:
    """Returns whether every day has one."""
    for day in range(len(costs)):
        listed = 0
        for duty in range(costs.shape[1]):
            if costs[day, duty] < np.inf:
                graph.duties[day, at(listed)] = duty
                listed += 1
        graph.layers[day].open_duties = listed
        if not listed:
            return False
    return True


@subroutine
def relax_counts(
    counts: Records, memory: Records, counters: Counters, graph: Graph, untracked: np.ndarray
) -> None:
    """Set the surcharges, and the layers' `unopened`, for these resources' multipliers."""
    days = len(graph.duties)
    graph.layers[days].unopened = 0.0
    for day in range(days - 1, -1, -1):
        layer = graph.layers[at(day)]
        layer.unopened = graph.layers[at(day + 1)].unopened
        duties = graph.duties[at(day), : layer.open_duties]
        for duty in duties:
            graph.surcharges[at(day), at(duty)] = 0.0
        for resource in untracked:
            stage = counters.stages[at(resource), at(day)]
            if stage.count == NONE:
                continue
            multiplier = memory[at(stage.count)].multiplier
            if multiplier == 0 and not stage.opens:
                continue
            most_today = 0
            for duty in duties:
                amount = counters.amounts[at(resource), at(day), at(duty)]
                graph.surcharges[at(day), at(duty)] += multiplier * amount
                most_today = max(most_today, amount)
            if stage.opens:
                layer.unopened += bound_of_count(
                    counts[at(stage.count)],
                    multiplier,
                    stage.before,
                    stage.least_to_come,
                    stage.most_to_come + most_today,
                )


@subroutine
def unroll(tables: Tables, graph: Graph, nurse: int, costs: np.ndarray) -> int:
    """Make the nodes and arcs, with each node's least cost so far. Returns the number of arcs."""
    own = tables.nurses[at(nurse)]
    nodes = graph.nodes
    nodes[0].state = tables.states[at(nurse), 0, 0]
    nodes[0].so_far = 0.0
    graph.layers[0].first_node = 0
    made = 1
    arcs = 0
    for day in range(len(costs)):
        first = graph.layers[day].first_node
        end = made
        graph.layers[day + 1].first_node = end
        is_employed = own.first_day <= day < own.end_day
        for duty in graph.duties[day, : graph.layers[day].open_duties]:
            read = symbol(tables.rest_symbols[at(nurse)], day, duty)
            duty_cost = costs[day, at(duty)] + graph.surcharges[day, at(duty)]
            arcs += end - first
            for node in range(first, end):
                arc = graph.arcs[at(node), at(duty)]
                state = nodes[at(node)].state
                arc.cost = 0
                if is_employed:
                    transition = tables.transitions[at(state), read]
                    if transition.broken:
                        arc.next = NONE
                        continue
                    state = transition.next
                    arc.cost = transition.cost
                following = graph.node_of[at(state)]
                if not (end <= following < made and nodes[at(following)].state == state):
                    following = made
                    made += 1
                    graph.node_of[at(state)] = following
                    nodes[at(following)].state = state
                    nodes[at(following)].so_far = np.inf
                arc.next = following
                so_far = nodes[at(node)].so_far + duty_cost + arc.cost
                nodes[at(following)].so_far = min(nodes[at(following)].so_far, so_far)
    graph.layers[len(costs) + 1].first_node = made
    return arcs


@subroutine
def prune(graph: Graph, costs: np.ndarray, cutoff: float) -> None:
    """Keep the nodes and arcs that lie on a path below the cutoff, and rank those nodes."""
    days = len(costs)
    nodes = graph.nodes
    limit = cutoff - graph.layers[0].unopened
    for day in range(days, -1, -1):
        layer = graph.layers[at(day)]
        layer.kept = 0
        for number in range(layer.first_node, graph.layers[at(day + 1)].first_node):
            node = nodes[at(number)]
            node.to_go = 0.0 if day == days else np.inf
            for index in range(0 if day == days else layer.open_duties):
                duty = at(graph.duties[at(day), index])
                arc = graph.arcs[at(number), duty]
                if arc.next == NONE:
                    continue
                following = nodes[at(arc.next)]
                to_go = costs[at(day), duty] + graph.surcharges[at(day), duty]
                to_go += arc.cost + following.to_go
                if following.rank != NONE and node.so_far + to_go < limit:
                    node.to_go = min(node.to_go, to_go)
                else:
                    arc.next = NONE
            node.rank = NONE
            if node.so_far + node.to_go < limit:
                node.rank = layer.kept
                layer.kept += 1
