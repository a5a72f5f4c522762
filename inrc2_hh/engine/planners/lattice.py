"""A nurse's cheapest duties over some days, under any rules: a shortest path through a lattice.

A *node* is a state of the nurse's first machine after a day. Each node holds a block of costs, by
the place on up to three *axes*, which are counts such as minutes and weekends. Axis 0 is the vector
lanes. An axis may *follow* the present row, and then tells how far a path is ahead of it or behind:

    day                 0   1   2   3   4   5
    present row         E   E   -   -   E   E
    path                -   E   E   E   -   E
    place, for shifts  -1  -1   0  +1   0   0

So a narrow band serves for a whole year, and work can still move from January to December. Where
a count's span ends its axis is *settled*: its limits are charged, and all places fold into one.
"""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.planners.lanes import WIDE_LANES, relax_wide
from inrc2_hh.engine.state.arrays import BARRED, Lattice, Records, Rules
from inrc2_hh.engine.state.rows import at
from inrc2_hh.engine.state.ruled_rows import amount, excess, follow

AXES = 3
NO_SERIES = DAY = -1
UNREACHED = 1 << 29
# What a unit of a broken hard rule costs here. A day's prices stay below half of it.
HARD = 1 << 23
NO_PATH = 1 << 60
OUT_OF_ROOM = NO_PATH + 1

# Tenths of a unit of work.
_PER_NODE, _PER_DUTY, _PER_EDGE, _PER_ROW, _PER_VECTOR = 150, 15, 50, 12, 6


@inlined
def steps_of(tally: Records, rules: Rules, series: Records, day: int, duty: int, last: int) -> int:
    if rules.span_of[at(series.spans), at(day)] < 0:
        return 0
    added = amount(tally, rules, series, day, duty, last)
    return added if series.stride == 1 else (added + series.stride // 2) // series.stride


@inlined
def used(
    tally: Records, rules: Rules, series: Records, row: np.ndarray, first: int, end: int
) -> int:
    """What the row's days `first` to `end - 1` add to a series."""
    total = 0
    for day in range(first, end):
        if rules.span_of[at(series.spans), at(day)] >= 0:
            total += amount(tally, rules, series, day, row[at(day + 1)], row[at(day)])
    return total


@subroutine
def _note_steps(
    tallies: Records, rules: Rules, axes: Records, row: np.ndarray, day: int, last: int
) -> None:
    """How far each duty moves a path along each axis today, after the duty `last`."""
    for number in range(AXES):
        axis = axes[number]
        if axis.series != NO_SERIES:
            series, own = rules.series[at(axis.series)], 0
            if axis.follows:
                own = steps_of(tallies[0], rules, series, day, row[at(day + 1)], row[at(day)])
            for duty in range(rules.amounts.shape[1]):
                axis.steps[duty] = steps_of(tallies[0], rules, series, day, duty, last) - own


@inlined
def _depends_on_last(tally: Records, rules: Rules, axes: Records, day: int) -> bool:
    has_weekends = False
    for number in range(AXES):
        series = axes[number].series
        has_weekends |= series != NO_SERIES and rules.series[at(series)].is_weekends != 0
    return has_weekends and (day + tally.first_weekday) % 7 == 6


@inlined
def _shape(rules: Rules, axes: Records) -> tuple[int, int, int]:
    """The unreached lanes before each row of a block, a row's length, and a block's."""
    largest = 0 if axes[0].series == NO_SERIES else rules.series[at(axes[0].series)].largest
    margin = (largest + WIDE_LANES - 1) // WIDE_LANES * WIDE_LANES
    row = margin + axes[0].size
    return margin, row, row * axes[1].size * axes[2].size + margin


@inlined
def _clear(lanes: np.ndarray, start: int, length: int) -> None:
    for place in range(length):
        lanes[at(start + place)] = UNREACHED


@subroutine
def _add_day(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    row: np.ndarray,
    day: int,
    first_node: int,
    end_node: int,
    may_break: int,
) -> int:
    """Make the nodes that follow these on a day. Returns where they end, or 0 if out of room."""
    tally, axes, lanes, nodes = tallies[0], lattice.axes, lattice.lanes, lattice.nodes
    margin, length, block = _shape(rules, axes)
    size_0, size_1, size_2 = axes[0].size, axes[1].size, axes[2].size
    prices, choices = lattice.prices[at(day)], 0
    for duty in range(len(prices)):
        lattice.open_duties[at(choices)] = duty
        choices += prices[duty] < BARRED
    varies, made, edges = _depends_on_last(tally, rules, axes, day), end_node, 0
    for node in range(first_node, end_node):
        if varies or node == first_node:
            _note_steps(tallies, rules, axes, row, day, nodes[at(node)].duty)
        for choice in range(choices):
            duty = at(lattice.open_duties[at(choice)])
            step = rules.steps[at(nodes[at(node)].state), duty]
            if step.broken and not may_break:
                continue
            following = lattice.node_of[at(step.next)]
            if not (end_node <= following < made and nodes[at(following)].state == step.next):
                if (made + 1) * block > len(lanes) or made == len(nodes):
                    return 0
                following, made = made, made + 1
                lattice.node_of[at(step.next)] = following
                nodes[at(following)].state, nodes[at(following)].duty = step.next, duty
                _clear(lanes, following * block, block)
            cost = min(prices[duty] + step.cost + HARD * step.broken, UNREACHED)
            by_0, by_1, by_2 = axes[0].steps[duty], axes[1].steps[duty], axes[2].steps[duty]
            back = (following - node) * block + (by_2 * size_1 + by_1) * length + by_0
            for place_2 in range(max(by_2, 0), size_2 + min(by_2, 0)):
                for place_1 in range(max(by_1, 0), size_1 + min(by_1, 0)):
                    target = following * block + (place_2 * size_1 + place_1) * length + margin
                    lane = 0
                    while lane < size_0:
                        relax_wide(lanes, target + lane, target + lane - back, cost)
                        lane += WIDE_LANES
            edges += 1
    per_edge = _PER_EDGE + size_1 * size_2 * (_PER_ROW + _PER_VECTOR * size_0 // WIDE_LANES)
    work = edges * per_edge + (made - end_node) * (_PER_NODE + block)
    tally.work += (work + (end_node - first_node + 3 * AXES) * len(prices) * _PER_DUTY // 2) // 10
    return made


@inlined
def _charge(count: Records, total: int) -> int:
    return excess(count, total) * (HARD if count.is_hard else count.weight)


@inlined
def _charges(
    tally: Records,
    rules: Rules,
    axis: Records,
    count: Records,
    row: np.ndarray,
    first: int,
    end: int,
) -> tuple[int, int, int]:
    """A count's total at place 0, how much each place adds, and the least charge at any."""
    series, total = rules.series[at(axis.series)], count.total
    if not axis.follows:
        total -= used(tally, rules, series, row, max(first, count.first), min(end, count.end))
    total -= axis.origin * series.stride
    lowest = NO_PATH
    for place in range(axis.size):
        lowest = min(lowest, _charge(count, total + place * series.stride))
    return total, series.stride, lowest


@subroutine
def _settle(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    row: np.ndarray,
    layer: Records,
    first_node: int,
    first: int,
    end: int,
) -> int:
    """Make a layer in which an axis is folded. Returns what was taken off all of its charges."""
    tally, axes, lanes = tallies[0], lattice.axes, lattice.lanes
    margin, length, block = _shape(rules, axes)
    axis, count = axes[at(layer.axis)], rules.counts[at(layer.count)]
    total, stride, lowest = _charges(tally, rules, axis, count, row, first, end)
    nodes = layer.first_node - first_node
    _clear(lanes, layer.first_node * block, nodes * block)
    for node in range(first_node, layer.first_node):
        lattice.nodes[at(node + nodes)] = lattice.nodes[at(node)]
    for place in range(axis.size):
        charge = min(_charge(count, total + place * stride) - lowest, UNREACHED)
        for node in range(first_node, layer.first_node):
            source, target = node * block + margin, (node + nodes) * block + margin
            if layer.axis == 0:
                for start in range(0, block - margin, length):
                    here = at(target + start + axis.origin)
                    lanes[here] = min(lanes[here], lanes[at(source + start + place)] + charge)
                continue
            apart = length if layer.axis == 1 else length * axes[1].size
            across = length * axes[1].size if layer.axis == 1 else length
            for other in range(axes[at(AXES - layer.axis)].size):
                for lane in range(other * across, other * across + axes[0].size, WIDE_LANES):
                    relax_wide(
                        lanes,
                        target + axis.origin * apart + lane,
                        source + place * apart + lane,
                        charge,
                    )
    tally.work += nodes * (block if layer.axis == 0 else block // 4) + 10 * axis.size + end - first
    return lowest


@inlined
def _count_ending(rules: Rules, axis: Records, day: int, end: int) -> int:
    """The count on this axis that must be settled after a day, or -1."""
    if axis.series == NO_SERIES:
        return -1
    series = rules.series[at(axis.series)]
    for index in range(series.first_count, series.end_count):
        count = rules.counts[at(index)]
        if count.first <= day < count.end and day + 1 == min(count.end, end):
            return index
    return -1


@subroutine
def _trace(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    row: np.ndarray,
    last_layer: int,
    node: int,
    first: int,
    end: int,
    may_break: int,
) -> None:
    """Write the path that ends in this node into the first draft."""
    tally, axes, lanes, layers = tallies[0], lattice.axes, lattice.lanes, lattice.layers
    margin, length, block = _shape(rules, axes)
    size_0, size_1, size_2 = axes[0].size, axes[1].size, axes[2].size
    at_0, at_1, at_2 = axes[0].origin, axes[1].origin, axes[2].origin
    for number in range(last_layer, 0, -1):
        layer, first_node = layers[at(number)], layers[at(number - 1)].first_node
        cost = lanes[at(node * block + (at_2 * size_1 + at_1) * length + margin + at_0)]
        if layer.axis != DAY:
            node -= layer.first_node - first_node
            axis, count = axes[at(layer.axis)], rules.counts[at(layer.count)]
            total, stride, lowest = _charges(tally, rules, axis, count, row, first, end)
            for place in range(axis.size):
                at_0 = place if layer.axis == 0 else at_0
                at_1 = place if layer.axis == 1 else at_1
                at_2 = place if layer.axis == 2 else at_2
                before = lanes[at(node * block + (at_2 * size_1 + at_1) * length + margin + at_0)]
                if before + _charge(count, total + place * stride) - lowest == cost:
                    break
            continue
        state, prices, is_found = (
            lattice.nodes[at(node)].state,
            lattice.prices[at(layer.day)],
            False,
        )
        varies = _depends_on_last(tally, rules, axes, layer.day)
        for node in range(first_node, layer.first_node):
            if varies or node == first_node:
                _note_steps(tallies, rules, axes, row, layer.day, lattice.nodes[at(node)].duty)
            for duty in range(len(prices)):
                step = rules.steps[at(lattice.nodes[at(node)].state), duty]
                if step.next != state or prices[duty] >= BARRED or (step.broken and not may_break):
                    continue
                from_0 = at_0 - axes[0].steps[duty]
                from_1, from_2 = at_1 - axes[1].steps[duty], at_2 - axes[2].steps[duty]
                if not (0 <= from_0 < size_0 and 0 <= from_1 < size_1 and 0 <= from_2 < size_2):
                    continue
                before = lanes[
                    at(node * block + (from_2 * size_1 + from_1) * length + margin + from_0)
                ]
                if before + prices[duty] + step.cost + HARD * step.broken == cost:
                    rules.drafts[0, at(layer.day + 1)], is_found = duty, True
                    at_0, at_1, at_2 = from_0, from_1, from_2
                    break
            if is_found:
                break
        tally.work += (node - first_node + AXES) * len(prices)


@subroutine
def cheapest_path(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    nurse: int,
    row: np.ndarray,
    first: int,
    end: int,
    may_break: int,
) -> int:
    """Draft days `first` to `end - 1` at the lattice's prices, on its axes. Returns the cost."""
    axes, layers, lanes = lattice.axes, lattice.layers, lattice.lanes
    margin, length, block = _shape(rules, axes)
    origin = (axes[2].origin * axes[1].size + axes[1].origin) * length + margin + axes[0].origin
    if block > len(lanes):
        return OUT_OF_ROOM
    _clear(lanes, 0, block)
    lanes[at(origin)] = 0
    lattice.nodes[0].state, lattice.nodes[0].duty = rules.path[at(nurse), 0, at(first)], row[first]
    layers[0].first_node, last, end_node, taken_off = 0, 0, 1, 0
    for day in range(first, end):
        first_node, last = layers[at(last)].first_node, last + 1
        layer = layers[at(last)]
        layer.first_node, layer.day, layer.axis = end_node, day, DAY
        end_node = _add_day(tallies, rules, lattice, row, day, first_node, end_node, may_break)
        if end_node == 0:
            return OUT_OF_ROOM
        for axis in range(AXES - 1, -1, -1):
            count = _count_ending(rules, axes[axis], day, end)
            if count < 0:
                continue
            first_node, last = layers[at(last)].first_node, last + 1
            layer = layers[at(last)]
            layer.first_node, layer.axis, layer.count = end_node, axis, count
            end_node += end_node - first_node
            if end_node * block > len(lanes) or end_node > len(lattice.nodes):
                return OUT_OF_ROOM
            taken_off += _settle(tallies, rules, lattice, row, layer, first_node, first, end)
    best, best_node = NO_PATH, -1
    for node in range(layers[at(last)].first_node, end_node):
        cost, broken = follow(rules, nurse, 0, lattice.nodes[at(node)].state, row, end)
        reached = lanes[at(node * block + origin)]
        if reached < UNREACHED and reached + cost + HARD * broken < best:
            best, best_node = reached + cost + HARD * broken, node
    if best_node < 0:
        return NO_PATH
    _trace(tallies, rules, lattice, row, last, best_node, first, end, may_break)
    return best + taken_off
