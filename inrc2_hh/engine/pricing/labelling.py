"""A forward labelling algorithm with a beam. A *label* is the first days of a row.

Labels with the same node, place and key have the same future, so only the cheapest is kept.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.pricing.cost_to_go import entry_of
from inrc2_hh.engine.pricing.counters import advance, bound_of_count
from inrc2_hh.engine.pricing.layout import NONE, Beam, CostToGo, Counters, Graph
from inrc2_hh.engine.rows.tables.cost import symbol
from inrc2_hh.engine.rows.tables.layout import Tables

_MIXER = 0x2545F4914F6CDD1D
_WORK_PER_ARC = 8
_WORK_PER_CHILD = 40
_WORK_PER_KEY = 9


@inlined
def _follow_automata(
    tables: Tables, nurse: int, day: int, duty: int, key: np.ndarray, child_key: np.ndarray
) -> float:
    """All but the first. Returns their cost."""
    own = tables.nurses[at(nurse)]
    cost = 0.0
    for index in range(own.automata - 1):
        child_key[index] = key[index]
        if own.first_day <= day < own.end_day:
            read = symbol(tables.rest_symbols[at(nurse)], day, duty)
            transition = tables.transitions[at(key[index]), read]
            child_key[index] = transition.next
            cost += np.inf if transition.broken else transition.cost
    return cost


@inlined
def _follow_counts(
    counts: Records,
    memory: Records,
    counters: Counters,
    untracked: np.ndarray,
    day: int,
    duty: int,
    totals: np.ndarray,
    child_totals: np.ndarray,
) -> tuple[float, float]:
    """Returns what they charge today, and the bounds of those that stay open."""
    cost = 0.0
    bound = 0.0
    for index in range(len(untracked)):
        resource = at(untracked[index])
        stage = counters.stages[resource, at(day)]
        amount = counters.amounts[resource, at(day), at(duty)]
        total, charge = advance(stage, counts, totals[index], amount)
        child_totals[index] = total
        cost += charge
        if stage.count != NONE and not stage.closes:
            if stage.is_saturday:
                total >>= 1
            count = counts[at(stage.count)]
            multiplier = memory[at(stage.count)].multiplier
            bound += bound_of_count(
                count, multiplier, total, stage.least_to_come, stage.most_to_come
            )
    return cost, bound


@inlined
def _copy_label(target: Record, source: Record) -> None:
    target.cost = source.cost
    target.estimate = source.estimate
    target.node = source.node
    target.place = source.place
    target.parent = source.parent
    target.duty = source.duty


@inlined
def _is_alike(beam: Beam, one: int, other: int, key_length: int) -> bool:
    a = beam.children[at(one)]
    b = beam.children[at(other)]
    if a.hash != b.hash or a.node != b.node or a.place != b.place:
        return False
    for index in range(key_length):
        if beam.child_keys[at(one), index] != beam.child_keys[at(other), index]:
            return False
    return True


@inlined
def _merge(beam: Beam, newest: int, key_length: int, mask: int) -> bool:
    """Enter the newest child in the hash table. Returns whether it was like an earlier one."""
    child = beam.children[at(newest)]
    mixed = (child.node * _MIXER + child.place) * _MIXER
    for index in range(key_length):
        mixed = (mixed + beam.child_keys[at(newest), index]) * _MIXER
    child.hash = mixed
    slot = mixed >> 32 & mask
    while beam.slots[at(slot)] != NONE:
        earlier = beam.slots[at(slot)]
        if _is_alike(beam, earlier, newest, key_length):
            if child.cost < beam.children[at(earlier)].cost:
                _copy_label(beam.children[at(earlier)], child)
            return True
        slot = slot + 1 & mask
    beam.slots[at(slot)] = newest
    return False


@inlined
def _nth_smallest(values: np.ndarray, rank: int) -> float:
    """By quickselect (Hoare, 1961), which reorders the values. The smallest has rank 0."""
    low = 0
    high = len(values) - 1
    while low < high:
        pivot = values[at(rank)]
        left = low
        right = high
        while left <= right:
            while values[at(left)] < pivot:
                left += 1
            while values[at(right)] > pivot:
                right -= 1
            if left <= right:
                values[at(left)], values[at(right)] = values[at(right)], values[at(left)]
                left += 1
                right -= 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return values[at(rank)]


@inlined
def _select(beam: Beam, day: int, children: int, width: int, key_length: int) -> tuple[int, float]:
    """The best children become the labels. Returns how many, and the best estimate left out."""
    left_out = np.inf
    ties = 0
    if children > width:
        for index in range(children):
            beam.estimates[index] = beam.children[index].estimate
        left_out = _nth_smallest(beam.estimates[:children], width)
        for index in range(width):
            if beam.estimates[index] == left_out:
                ties += 1
    labels = 0
    for index in range(children):
        child = beam.children[index]
        if child.estimate == left_out and ties:
            ties -= 1
        elif child.estimate >= left_out:
            continue
        _copy_label(beam.labels[at(labels)], child)
        for part in range(key_length):
            beam.keys[at(labels), part] = beam.child_keys[index, part]
        beam.links[at(day), at(labels)].parent = child.parent
        beam.links[at(day), at(labels)].duty = child.duty
        labels += 1
    return labels, left_out


@subroutine
def label_rows(
    tables: Tables,
    memory: Records,
    counters: Counters,
    graph: Graph,
    table: CostToGo,
    beam: Beam,
    effort: Record,
    nurse: int,
    costs: np.ndarray,
    untracked: np.ndarray,
    cutoff: float,
) -> tuple[int, float]:
    """Returns how many whole rows are now the labels, and the least cost of any left out."""
    automata = tables.nurses[at(nurse)].automata - 1
    key_length = automata + len(untracked)
    for index in range(automata):
        beam.keys[0, index] = tables.states[at(nurse), index + 1, 0]
    for index in range(len(untracked)):
        beam.keys[0, at(automata + index)] = counters.first_totals[at(untracked[index])]
    beam.labels[0].cost = 0.0
    beam.labels[0].estimate = table.entries[0] + graph.layers[0].unopened
    beam.labels[0].node = 0
    beam.labels[0].place = 0
    labels = 1
    least_left_out = np.inf
    for day in range(len(costs)):
        layer = graph.layers[day]
        following = graph.layers[day + 1]
        mask = 1
        while mask < 2 * labels * layer.open_duties:
            mask = 2 * mask + 1
        for slot in range(mask + 1):
            beam.slots[slot] = NONE
        children = 0
        for parent in range(labels):
            label = beam.labels[parent]
            key = beam.keys[parent]
            to_go = table.entries[entry_of(layer, graph.nodes[at(label.node)], label.place)]
            effort.work += _WORK_PER_ARC * layer.open_duties
            for index in range(layer.open_duties):
                duty = graph.duties[day, index]
                arc = graph.arcs[at(label.node), at(duty)]
                if arc.next == NONE:
                    continue
                move = at(layer.first_move + index * layer.width + label.place)
                place = table.next_place[move]
                cost = costs[day, at(duty)] + arc.cost + table.charges[move]
                onward = table.entries[entry_of(following, graph.nodes[at(arc.next)], place)]
                detour = cost + graph.surcharges[day, at(duty)] + onward - to_go
                if label.estimate + detour >= cutoff:
                    continue
                effort.work += _WORK_PER_CHILD + _WORK_PER_KEY * key_length
                child_key = beam.child_keys[at(children)]
                cost += _follow_automata(tables, nurse, day, duty, key, child_key)
                charge, bound = _follow_counts(
                    tables.counts,
                    memory,
                    counters,
                    untracked,
                    day,
                    duty,
                    key[automata:],
                    child_key[automata:],
                )
                child = beam.children[at(children)]
                child.cost = label.cost + cost + charge
                child.estimate = child.cost + bound + onward + following.unopened
                if child.estimate >= cutoff:
                    continue
                child.node = arc.next
                child.place = place
                child.parent = parent
                child.duty = duty
                # Whole rows stay apart, so that there are several to offer.
                if day == len(costs) - 1 or not _merge(beam, children, key_length, mask):
                    children += 1
        labels, left_out = _select(beam, day, children, effort.beam, key_length)
        least_left_out = min(least_left_out, left_out)
    return labels, least_left_out


@inlined
def take_cheapest(beam: Beam, labels: int, row: np.ndarray) -> float:
    """Write out the cheapest whole row that is left, and return its cost."""
    chosen = 0
    for index in range(labels):
        if beam.labels[index].cost < beam.labels[at(chosen)].cost:
            chosen = index
    cost = beam.labels[at(chosen)].cost
    beam.labels[at(chosen)].cost = np.inf
    for day in range(len(row) - 1, -1, -1):
        link = beam.links[at(day), at(chosen)]
        row[at(day)] = link.duty
        chosen = link.parent
    return cost
