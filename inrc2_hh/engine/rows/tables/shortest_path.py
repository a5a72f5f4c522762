"""A nurse's cheapest duties over some days: a shortest path with resource constraints.

For the problem see Irnich and Desaulniers (2005). A *node* is a state of the nurse's first
automaton after a day. Its *labels* are a dense block of costs, by the place on up to three *axes*,
which are resources such as minutes and weekends. Axis 0 is the vector lanes. An axis may *follow*
the present row, and then tells how far a path is ahead of it or behind:

    day                 0   1   2   3   4   5
    present row         E   E   -   -   E   E
    path                -   E   E   E   -   E
    place, for shifts  -1  -1   0  +1   0   0

So a narrow band serves for a whole year, and work can still move from January to December. Where
a count's span ends it is *closed*: its limits are charged, and all places fold into one.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.lanes import WIDE_LANES, relax_wide
from inrc2_hh.engine.rows.tables.cost import amount, excess, follow, symbol, weekday_of
from inrc2_hh.engine.rows.tables.layout import AXES, BARRED, Graph, Tables
from inrc2_hh.model.weekdays import SUNDAY

NO_RESOURCE = -1
UNREACHED = 1 << 29
# What a unit of a broken hard rule costs here. A day's duties stay below half of it.
HARD = 1 << 23
NO_PATH = 1 << 60
OUT_OF_ROOM = NO_PATH + 1

# In place of an axis, for a layer that is a day.
_DAY = -1
_NO_COUNT = -1

# In tenths of a unit.
_WORK_PER_NODE = 125
_WORK_PER_NODE_AND_MEGABYTE = 28  # that is uncached
_WORK_PER_DUTY = 9
_WORK_PER_ARC = 19
_WORK_PER_LINE = 3
_WORK_PER_VECTOR = 4


class _Block(NamedTuple):
    """How a node's labels lie: in lines along axis 0, one for each place on the other axes."""

    size_0: int
    size_1: int
    size_2: int
    padding: int  # unreached labels before each line, which a step along axis 0 may read
    line: int  # a line's length, with that
    length: int


@inlined
def whole_vectors(size: int) -> int:
    """The size, rounded up to a multiple of the vector's width."""
    return (size + WIDE_LANES - 1) // WIDE_LANES * WIDE_LANES


@inlined
def _block_of(resources: Records, axes: Records) -> _Block:
    padding = 0
    if axes[0].resource != NO_RESOURCE:
        padding = whole_vectors(resources[at(axes[0].resource)].largest)
    line = padding + axes[0].size
    length = line * axes[1].size * axes[2].size + padding
    return _Block(axes[0].size, axes[1].size, axes[2].size, padding, line, length)


@inlined
def _label(block: _Block, node: int, place_0: int, place_1: int, place_2: int) -> int:
    """Where the label of a node and its places is."""
    line = place_2 * block.size_1 + place_1
    return node * block.length + line * block.line + block.padding + place_0


@inlined
def _clear(labels: np.ndarray, start: int, length: int) -> None:
    for place in range(length):
        labels[at(start + place)] = UNREACHED


@inlined
def clear_axes(axes: Records) -> None:
    for number in range(AXES):
        axis = axes[number]
        axis.resource = NO_RESOURCE
        axis.size = 1
        axis.origin = 0
        axis.follows = 0
        for duty in range(len(axis.steps)):
            axis.steps[duty] = 0
    axes[0].size = WIDE_LANES


@inlined
def is_tracked(axes: Records, resource: int) -> bool:
    return resource in (axes[0].resource, axes[1].resource, axes[2].resource)


@inlined
def steps_of(
    scalars: Record, tables: Tables, resource: Record, day: int, duty: int, last: int
) -> int:
    """As `amount`, in the planner's steps, and nothing on a day that no count spans."""
    if tables.span_of[at(resource.spans), at(day)] < 0:
        return 0
    used = amount(scalars, tables, resource, day, duty, last)
    if resource.stride == 1:
        return used
    return (used + resource.stride // 2) // resource.stride


@inlined
def used_by(
    scalars: Record, tables: Tables, resource: Record, row: np.ndarray, first: int, end: int
) -> int:
    """How much of a resource the row's days `first` to `end - 1` use."""
    total = 0
    for day in range(first, end):
        if tables.span_of[at(resource.spans), at(day)] >= 0:
            total += amount(scalars, tables, resource, day, row[at(day + 1)], row[at(day)])
    return total


@inlined
def _note_steps(
    scalars: Record, tables: Tables, axes: Records, row: np.ndarray, day: int, last: int
) -> None:
    """How far each duty moves a path along each axis today, after the duty `last`."""
    for number in range(AXES):
        axis = axes[number]
        if axis.resource == NO_RESOURCE:
            continue
        resource = tables.resources[at(axis.resource)]
        own = 0
        if axis.follows:
            own = steps_of(scalars, tables, resource, day, row[at(day + 1)], row[at(day)])
        for duty in range(tables.amounts.shape[1]):
            axis.steps[duty] = steps_of(scalars, tables, resource, day, duty, last) - own


@inlined
def _depends_on_last(scalars: Record, resources: Records, axes: Records, day: int) -> bool:
    """Whether today's steps depend on yesterday's duty, as a weekend's do on Sunday."""
    for number in range(AXES):
        resource = axes[number].resource
        if resource != NO_RESOURCE and resources[at(resource)].is_weekends:
            return weekday_of(scalars, day) == SUNDAY
    return False


@inlined
def _extend(
    labels: np.ndarray,
    block: _Block,
    axes: Records,
    node: int,
    following: int,
    duty: int,
    cost: int,
) -> None:
    """Extend all labels of a node along one arc."""
    by_0 = axes[0].steps[at(duty)]
    by_1 = axes[1].steps[at(duty)]
    by_2 = axes[2].steps[at(duty)]
    back = _label(block, following, by_0, by_1, by_2) - _label(block, node, 0, 0, 0)
    for place_2 in range(max(by_2, 0), block.size_2 + min(by_2, 0)):
        for place_1 in range(max(by_1, 0), block.size_1 + min(by_1, 0)):
            target = _label(block, following, 0, place_1, place_2)
            lane = 0
            while lane < block.size_0:
                relax_wide(labels, target + lane, target + lane - back, cost)
                lane += WIDE_LANES


@subroutine
def _add_day(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    nurse: int,
    row: np.ndarray,
    day: int,
    first_node: int,
    end_node: int,
    may_break: int,
) -> int:
    """Make the nodes that follow these on a day. Returns where they end, or 0 if out of room."""
    nodes = graph.nodes
    block = _block_of(tables.resources, graph.axes)
    duty_costs = graph.duty_costs[at(day)]
    choices = 0
    for duty in range(len(duty_costs)):
        graph.open_duties[at(choices)] = duty
        if duty_costs[duty] < BARRED:
            choices += 1
    steps_vary = _depends_on_last(scalars, tables.resources, graph.axes, day)
    rest_symbols = tables.rest_symbols[at(nurse)]
    made = end_node
    arcs = 0
    for node in range(first_node, end_node):
        if steps_vary or node == first_node:
            _note_steps(scalars, tables, graph.axes, row, day, nodes[at(node)].duty)
        for choice in range(choices):
            duty = graph.open_duties[at(choice)]
            arc = tables.transitions[at(nodes[at(node)].state), symbol(rest_symbols, day, duty)]
            if arc.broken and not may_break:
                continue
            # `node_of` is never cleared, so an entry counts only if its node bears it out.
            following = graph.node_of[at(arc.next)]
            if not (end_node <= following < made and nodes[at(following)].state == arc.next):
                if (made + 1) * block.length > len(graph.labels) or made == len(nodes):
                    return 0
                following = made
                made += 1
                graph.node_of[at(arc.next)] = following
                nodes[at(following)].state = arc.next
                nodes[at(following)].duty = duty
                _clear(graph.labels, following * block.length, block.length)
            cost = min(duty_costs[at(duty)] + arc.cost + HARD * arc.broken, UNREACHED)
            _extend(graph.labels, block, graph.axes, node, following, duty, cost)
            arcs += 1
    per_line = _WORK_PER_LINE + _WORK_PER_VECTOR * block.size_0 // WIDE_LANES
    work = arcs * (_WORK_PER_ARC + block.size_1 * block.size_2 * per_line)
    per_node = _WORK_PER_NODE + int(_WORK_PER_NODE_AND_MEGABYTE * scalars.rows.uncached)
    work += (made - end_node) * (per_node + block.length // 10)
    work += (end_node - first_node + 3 * AXES) * len(duty_costs) * _WORK_PER_DUTY
    scalars.counters.work += work // 10
    return made


@inlined
def _charge(count: Record, total: int) -> int:
    return excess(count, total) * (HARD if count.is_hard else count.weight)


@inlined
def _charges(
    scalars: Record,
    tables: Tables,
    axis: Record,
    count: Record,
    row: np.ndarray,
    first: int,
    end: int,
) -> tuple[int, int, int]:
    """A count's total at place 0, how much each place adds, and the least charge at any."""
    resource = tables.resources[at(axis.resource)]
    total = count.total - axis.origin * resource.stride
    if not axis.follows:
        start = max(first, count.first)
        total -= used_by(scalars, tables, resource, row, start, min(end, count.end))
    lowest = NO_PATH
    for place in range(axis.size):
        lowest = min(lowest, _charge(count, total + place * resource.stride))
    return total, resource.stride, lowest


@inlined
def _fold(
    labels: np.ndarray,
    block: _Block,
    axis: int,
    node: int,
    place: int,
    following: int,
    origin: int,
    charge: int,
) -> None:
    """Extend a node's labels at one place on an axis to the following node's at its origin."""
    source = _label(block, node, 0, 0, 0)
    target = _label(block, following, 0, 0, 0)
    if axis == 0:
        for line in range(block.size_1 * block.size_2):
            here = at(target + line * block.line + origin)
            labels[here] = min(
                labels[here], labels[at(source + line * block.line + place)] + charge
            )
        return
    # The distances between places on this axis and on the other one, and the other's size.
    if axis == 1:
        along = block.line
        across = block.line * block.size_1
        others = block.size_2
    else:
        along = block.line * block.size_1
        across = block.line
        others = block.size_1
    source += place * along
    target += origin * along
    for other in range(others):
        for lane in range(other * across, other * across + block.size_0, WIDE_LANES):
            relax_wide(labels, target + lane, source + lane, charge)


@subroutine
def _close_count(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    row: np.ndarray,
    layer: Record,
    first_node: int,
    first: int,
    end: int,
) -> int:
    """Make a layer in which an axis is folded. Returns what was taken off all of its charges."""
    block = _block_of(tables.resources, graph.axes)
    axis = graph.axes[at(layer.axis)]
    count = tables.counts[at(layer.count)]
    total, stride, lowest = _charges(scalars, tables, axis, count, row, first, end)
    nodes = layer.first_node - first_node
    _clear(graph.labels, layer.first_node * block.length, nodes * block.length)
    for node in range(first_node, layer.first_node):
        graph.nodes[at(node + nodes)] = graph.nodes[at(node)]
    for place in range(axis.size):
        charge = min(_charge(count, total + place * stride) - lowest, UNREACHED)
        for node in range(first_node, layer.first_node):
            _fold(graph.labels, block, layer.axis, node, place, node + nodes, axis.origin, charge)
    per_node = block.length if layer.axis == 0 else block.length // 4
    scalars.counters.work += (nodes * per_node + 10 * axis.size + end - first) // 3
    return lowest


@inlined
def _count_ending(tables: Tables, axis: Record, day: int, end: int) -> int:
    """The count on this axis that must be closed after a day, or `_NO_COUNT`."""
    if axis.resource == NO_RESOURCE:
        return _NO_COUNT
    resource = tables.resources[at(axis.resource)]
    for index in range(resource.first_count, resource.end_count):
        count = tables.counts[at(index)]
        if count.first <= day < count.end and day + 1 == min(count.end, end):
            return index
    return _NO_COUNT


@inlined
def _trace_day(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    block: _Block,
    nurse: int,
    row: np.ndarray,
    number: int,
    node: int,
    places: tuple[int, int, int],
    may_break: int,
) -> tuple[int, tuple[int, int, int]]:
    """Draft the duty that led to a label in a day's layer. Returns the node and places before."""
    axes = graph.axes
    layer = graph.layers[at(number)]
    first_node = graph.layers[at(number - 1)].first_node
    cost = graph.labels[at(_label(block, node, places[0], places[1], places[2]))]
    state = graph.nodes[at(node)].state
    duty_costs = graph.duty_costs[at(layer.day)]
    steps_vary = _depends_on_last(scalars, tables.resources, axes, layer.day)
    for node in range(first_node, layer.first_node):
        if steps_vary or node == first_node:
            _note_steps(scalars, tables, axes, row, layer.day, graph.nodes[at(node)].duty)
        for duty in range(len(duty_costs)):
            read = symbol(tables.rest_symbols[at(nurse)], layer.day, duty)
            arc = tables.transitions[at(graph.nodes[at(node)].state), read]
            if arc.next != state or duty_costs[duty] >= BARRED or (arc.broken and not may_break):
                continue
            from_0 = places[0] - axes[0].steps[duty]
            from_1 = places[1] - axes[1].steps[duty]
            from_2 = places[2] - axes[2].steps[duty]
            if not (
                0 <= from_0 < block.size_0
                and 0 <= from_1 < block.size_1
                and 0 <= from_2 < block.size_2
            ):
                continue
            before = graph.labels[at(_label(block, node, from_0, from_1, from_2))]
            if before + duty_costs[duty] + arc.cost + HARD * arc.broken == cost:
                tables.drafts[0, at(layer.day + 1)] = duty
                return node, (from_0, from_1, from_2)
    return node, places


@inlined
def _with_place(places: tuple[int, int, int], axis: int, place: int) -> tuple[int, int, int]:
    if axis == 0:
        return place, places[1], places[2]
    if axis == 1:
        return places[0], place, places[2]
    return places[0], places[1], place


@subroutine
def _trace(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    nurse: int,
    row: np.ndarray,
    last_layer: int,
    node: int,
    first: int,
    end: int,
    may_break: int,
) -> None:
    """Write the path that ends in this node into the first draft."""
    axes = graph.axes
    block = _block_of(tables.resources, axes)
    places = axes[0].origin, axes[1].origin, axes[2].origin
    for number in range(last_layer, 0, -1):
        layer = graph.layers[at(number)]
        first_node = graph.layers[at(number - 1)].first_node
        if layer.axis == _DAY:
            node, places = _trace_day(
                scalars, tables, graph, block, nurse, row, number, node, places, may_break
            )
            scalars.counters.work += (node - first_node + AXES) * graph.duty_costs.shape[1]
            continue
        # A count was closed here. Find the place that it was folded from.
        cost = graph.labels[at(_label(block, node, places[0], places[1], places[2]))]
        node -= layer.first_node - first_node
        axis = axes[at(layer.axis)]
        count = tables.counts[at(layer.count)]
        total, stride, lowest = _charges(scalars, tables, axis, count, row, first, end)
        for place in range(axis.size):
            places = _with_place(places, layer.axis, place)
            before = graph.labels[at(_label(block, node, places[0], places[1], places[2]))]
            if before + _charge(count, total + place * stride) - lowest == cost:
                break


@subroutine
def cheapest_path(
    scalars: Record,
    tables: Tables,
    graph: Graph,
    nurse: int,
    row: np.ndarray,
    first: int,
    end: int,
    may_break: int,
) -> int:
    """Draft days `first` to `end - 1` at the graph's costs of duties, on its axes.

    Returns the path's cost, or `NO_PATH`, or `OUT_OF_ROOM`.
    """
    axes = graph.axes
    layers = graph.layers
    labels = graph.labels
    states = tables.states[at(nurse), 0]
    block = _block_of(tables.resources, axes)
    if block.length > len(labels):
        return OUT_OF_ROOM
    origin = _label(block, 0, axes[0].origin, axes[1].origin, axes[2].origin)
    _clear(labels, 0, block.length)
    labels[at(origin)] = 0
    graph.nodes[0].state = states[at(first)]
    graph.nodes[0].duty = row[at(first)]
    layers[0].first_node = 0
    last = 0
    end_node = 1
    taken_off = 0
    for day in range(first, end):
        first_node = layers[at(last)].first_node
        last += 1
        layer = layers[at(last)]
        layer.first_node = end_node
        layer.day = day
        layer.axis = _DAY
        end_node = _add_day(
            scalars, tables, graph, nurse, row, day, first_node, end_node, may_break
        )
        if end_node == 0:
            return OUT_OF_ROOM
        for axis in range(AXES - 1, -1, -1):
            count = _count_ending(tables, axes[axis], day, end)
            if count == _NO_COUNT:
                continue
            first_node = layers[at(last)].first_node
            last += 1
            layer = layers[at(last)]
            layer.first_node = end_node
            layer.axis = axis
            layer.count = count
            end_node += end_node - first_node
            if end_node * block.length > len(labels) or end_node > len(graph.nodes):
                return OUT_OF_ROOM
            taken_off += _close_count(scalars, tables, graph, row, layer, first_node, first, end)

    # The path must join the rest of the row.
    best = NO_PATH
    best_node = 0
    for node in range(layers[at(last)].first_node, end_node):
        state = graph.nodes[at(node)].state
        later_cost, later_broken = follow(tables, nurse, states, row, state, end)
        reached = labels[at(node * block.length + origin)]
        cost = reached + later_cost + HARD * later_broken
        if reached < UNREACHED and cost < best:
            best = cost
            best_node = node
    if best == NO_PATH:
        return NO_PATH
    _trace(scalars, tables, graph, nurse, row, last, best_node, first, end, may_break)
    return best + taken_off
