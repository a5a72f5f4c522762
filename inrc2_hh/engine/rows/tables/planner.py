"""Planning a span of one nurse's days anew, as a shortest path, with everyone else fixed.

The path tracks the few resources that matter most. The others are relaxed in Lagrange's way: each
of their counts has a multiplier, which rises when a draft passes its limit and fades otherwise. So
the path is a proposal, and the exact cost decides. If it refuses a draft that passes such a limit,
the span is planned again within all of them, and the resource is tracked in the nurse's next turns.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.chance import draw, exponential, pick
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.cover.layout import Cover
from inrc2_hh.engine.rows.tables.cost import draft_counts, excess, weekday_of
from inrc2_hh.engine.rows.tables.layout import AXES, BARRED, Graph, Tables
from inrc2_hh.engine.rows.tables.lines import subtract_line_savings
from inrc2_hh.engine.rows.tables.moves import try_draft
from inrc2_hh.engine.rows.tables.rationing import ration_counts
from inrc2_hh.engine.rows.tables.shortest_path import (
    HARD,
    NO_PATH,
    NO_RESOURCE,
    OUT_OF_ROOM,
    cheapest_path,
    clear_axes,
    is_tracked,
    steps_of,
    used_by,
    whole_vectors,
)
from inrc2_hh.engine.state import State, is_held
from inrc2_hh.model.weekdays import SUNDAY

# A resource is tracked from this much rank and pressure.
_TRACKED_FROM = 0.25
# Passing a limit adds 1 to the pressure, up to this.
_MAX_PRESSURE = 8.0
# A refusal adds much more, so that a few in a row outweigh any rank.
_PRESSURE_OF_A_REFUSAL = 15.0
_MAX_PRESSURE_OF_REFUSALS = 45.0
# However low the parameter `layers` is, it leaves room for a band of weekends. A resource that has
# had drafts refused may take so many times the layers.
_FEWEST_LAYERS = 3
_LAYERS_AFTER_REFUSAL = 3
# Factors for each draft.
_PRESSURE_FADE = 0.95
_MULTIPLIER_GROWTH = 1.2
_MULTIPLIER_FADE = 0.85
# How often a nurse is drawn again, to find one whose row breaks a hard rule.
_DRAWS_FOR_BROKEN = 6

_WORK_PER_PLAN = 30
_WORK_PER_DUTY = 4
_WORK_PER_COUNT = 4


@inlined
def _places_needed(
    scalars: Record, tables: Tables, resource: Record, row: np.ndarray, first: int, end: int
) -> int:
    """The size of an axis that does not follow the row, if it is to hold every total allowed."""
    most = 0
    for index in range(resource.first_count, resource.end_count):
        count = tables.counts[at(index)]
        start = max(first, count.first)
        stop = min(end, count.end)
        days = stop - start
        if days <= 0:
            continue
        steps = (days + 12) // 7 if resource.is_weekends else days * resource.largest
        if count.is_hard:
            room = used_by(scalars, tables, resource, row, start, stop)
            room += max(count.most - count.total, 0)
            rounding = 0 if resource.is_exact else days
            steps = min(steps, room // resource.stride + rounding)
        most = max(most, steps)
    return most + 1


@inlined
def _neediest(resources: Records, own: Record, axes: Records, ceiling: float) -> tuple[int, float]:
    """The untracked resource with the highest need up to a ceiling, and that need."""
    chosen = NO_RESOURCE
    highest = _TRACKED_FROM
    for number in range(own.first_resource, own.end_resource):
        need = resources[at(number)].rank + resources[at(number)].pressure
        if highest < need <= ceiling and not is_tracked(axes, number):
            chosen = number
            highest = need
    return chosen, highest


@inlined
def _most_layers(scalars: Record, resource: Record) -> float:
    """How many times over the further axes may multiply the work, if this resource is one."""
    layers: float = max(scalars.rows.layers, _FEWEST_LAYERS)
    if resource.pressure > _MAX_PRESSURE:
        return layers * _LAYERS_AFTER_REFUSAL
    return layers


@subroutine
def _choose_axes(
    scalars: Record,
    tables: Tables,
    axes: Records,
    nurse: int,
    row: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Track the resources that need it most, as far as the parameter `layers` allows."""
    clear_axes(axes)
    ceiling = np.inf
    for _ in range(AXES + 1):
        chosen, ceiling = _neediest(tables.resources, tables.nurses[at(nurse)], axes, ceiling)
        if chosen == NO_RESOURCE or axes[2].resource != NO_RESOURCE:
            break
        resource = tables.resources[at(chosen)]
        whole = _places_needed(scalars, tables, resource, row, first, end)
        reach = 1 if resource.is_weekends else int(scalars.rows.band * resource.largest + 0.5)
        band = 2 * reach + 1
        if axes[0].resource == NO_RESOURCE:
            axis = axes[0]
            band = whole_vectors(band)
            whole = whole_vectors(whole)
        elif min(whole, band) * axes[1].size > _most_layers(scalars, resource):
            ceiling *= 1 - 1e-6  # Pass this one over.
            continue
        else:
            axis = axes[1 if axes[1].resource == NO_RESOURCE else 2]
        axis.resource = chosen
        axis.size = min(whole, band)
        axis.follows = band < whole
        axis.origin = axis.size // 2 if axis.follows else 0
    scalars.counters.work += 2 * (end - first) + 15


@subroutine
def add_count_multipliers(
    scalars: Record, tables: Tables, graph: Graph, nurse: int, row: np.ndarray, first: int, end: int
) -> None:
    """Charge each open duty for what it uses of the resources that are not tracked."""
    own = tables.nurses[at(nurse)]
    for number in range(own.first_resource, own.end_resource):
        if is_tracked(graph.axes, number):
            continue
        resource = tables.resources[at(number)]
        for index in range(resource.first_count, resource.end_count):
            count = tables.counts[at(index)]
            if count.multiplier == 0:
                continue
            for day in range(max(first, count.first), min(end, count.end)):
                costs = graph.duty_costs[at(day)]
                for duty in range(len(costs)):
                    if costs[duty] < BARRED:
                        steps = steps_of(scalars, tables, resource, day, duty, row[at(day)])
                        costs[duty] += int(count.multiplier) * steps
                scalars.counters.work += 2 * len(costs)


@inlined
def subtract_least(costs: np.ndarray) -> int:
    """Take the least of a day's costs off them all, and return it."""
    least = BARRED
    for duty in range(len(costs)):
        least = min(least, costs[duty])
    for duty in range(len(costs)):
        if costs[duty] < BARRED:
            costs[duty] = min(costs[duty] - least, HARD // 2)
    return least


@inlined
def _shifts_up_to(costs: np.ndarray, limit: int) -> int:
    shifts = 0
    for duty in range(1, len(costs)):
        if costs[at(duty)] <= limit:
            shifts += 1
    return shifts


@inlined
def _keep_cheapest(costs: np.ndarray, present: int, choices: int) -> None:
    """Bar the dearest shifts beyond so many, but never a day off or the present duty."""
    if _shifts_up_to(costs, BARRED - 1) <= choices:
        return
    # A bisection on the cost is quicker here than sorting.
    low = 0
    high = 0
    for duty in range(1, len(costs)):
        if costs[at(duty)] < BARRED:
            high = max(high, costs[at(duty)])
    while low < high:
        middle = (low + high) // 2
        if _shifts_up_to(costs, middle) >= choices:
            high = middle
        else:
            low = middle + 1
    for duty in range(1, len(costs)):
        if costs[at(duty)] > high and duty != present:
            costs[at(duty)] = BARRED


@subroutine
def _cost_duties(
    scalars: Record,
    cover: Cover,
    tables: Tables,
    graph: Graph,
    nurse: int,
    record: Record,
    first: int,
    end: int,
    noise: float,
) -> None:
    """Note what each duty costs on each day beyond the cheapest, with random noise."""
    duties = graph.duty_costs.shape[1]
    bits = 0
    for day in range(first, end):
        present = record.row[at(day + 1)]
        may_change = not is_held(record, day)
        for duty in range(duties):
            bits = draw(scalars) if duty & 3 == 0 else bits >> 10
            marginal = cover.marginals[at(day), duty, at(record.group)]
            saving = marginal.loss if duty == present else marginal.gain
            cell = tables.cells[at(nurse), at(day), duty]
            cost = cell - saving - int(noise * exponential(bits))
            is_open = cell < BARRED and (may_change or duty == present)
            graph.duty_costs[at(day), duty] = cost if is_open else BARRED
        if len(tables.terms):
            costs = graph.duty_costs[at(day)]
            subtract_line_savings(scalars, cover, tables, nurse, day, present, costs)
    add_count_multipliers(scalars, tables, graph, nurse, record.row[:], first, end)
    choices = max(int(scalars.rows.choices + 0.5), 1)
    # The way out of a broken rule, hard or heavy, may lead through shifts that are not cheap.
    is_drawn = pick(draw(scalars), 0, 1000) < 1000 * scalars.rows.all_choices
    if is_drawn or tables.nurses[at(nurse)].broken:
        choices = duties
    for day in range(first, end):
        costs = graph.duty_costs[at(day)]
        subtract_least(costs)
        _keep_cheapest(costs, record.row[at(day + 1)], choices)
    scalars.counters.work += _WORK_PER_DUTY * duties * (end - first)


@inlined
def _update_multiplier(scalars: Record, resource: Record, count: Record) -> None:
    """A positive multiplier holds the total down to its most, a negative one up to its least."""
    side = int(count.drafted > count.most) - int(count.drafted < count.least)
    if side:
        if resource.pressure < _MAX_PRESSURE:
            resource.pressure = min(resource.pressure + 1, _MAX_PRESSURE)
        size = max(side * count.multiplier, 0) * _MULTIPLIER_GROWTH
        size += scalars.rows.count_step / resource.largest
        limit = HARD / 64 if count.is_hard else count.weight * resource.stride / count.grain
        count.multiplier = side * min(size, limit)
    elif count.drafted != (count.most if count.multiplier > 0 else count.least):
        if abs(count.multiplier) > 1:
            count.multiplier *= _MULTIPLIER_FADE
        else:
            count.multiplier = 0


@inlined
def _is_worse(count: Record) -> bool:
    return excess(count, count.drafted) > excess(count, count.total)


@subroutine
def _review(
    scalars: Record, tables: Tables, graph: Graph, nurse: int, row: np.ndarray, first: int, end: int
) -> bool:
    """Learn from a draft which counts need more care. Returns whether it passes a hard limit."""
    own = tables.nurses[at(nurse)]
    is_breaking = False
    draft_counts(scalars, tables, nurse, row, tables.drafts[0], first, end)
    for number in range(own.first_resource, own.end_resource):
        resource = tables.resources[at(number)]
        resource.pressure *= _PRESSURE_FADE
        if is_tracked(graph.axes, number):
            continue
        for index in range(resource.first_count, resource.end_count):
            count = tables.counts[at(index)]
            if count.first >= end or count.end <= first:
                continue
            _update_multiplier(scalars, resource, count)
            if count.is_hard and _is_worse(count):
                is_breaking = True
    return is_breaking


@subroutine
def _blame_counts(scalars: Record, tables: Tables, graph: Graph, nurse: int) -> bool:
    """Press the untracked counts that made a reviewed draft dearer. Returns whether any did."""
    own = tables.nurses[at(nurse)]
    is_any_to_blame = False
    for number in range(own.first_resource, own.end_resource):
        if is_tracked(graph.axes, number):
            continue
        resource = tables.resources[at(number)]
        for index in range(resource.first_count, resource.end_count):
            if _is_worse(tables.counts[at(index)]):
                pressure = resource.pressure + _PRESSURE_OF_A_REFUSAL
                resource.pressure = min(pressure, _MAX_PRESSURE_OF_REFUSALS)
                is_any_to_blame = True
        scalars.counters.work += _WORK_PER_COUNT * (resource.end_count - resource.first_count)
    return is_any_to_blame


@inlined
def _is_new(draft: np.ndarray, row: np.ndarray, first: int, end: int) -> bool:
    differences = 0
    for day in range(first, end):
        differences += draft[at(day + 1)] != row[at(day + 1)]
    return differences > 0


@inlined
def _pick_day(
    scalars: Record, marginals: Records, cells: np.ndarray, own: Record, record: Record
) -> int:
    """Of a few drawn days and shifts, the day on which the nurse is missed most."""
    bits = draw(scalars)
    chosen = own.first_day
    highest = -BARRED
    # A fraction in `aim` is the chance of one more draw.
    for _ in range(1 + int(scalars.rows.aim + pick(bits, 2, 100) / 100)):
        day = own.first_day + pick(bits, 0, own.end_day - own.first_day)
        duty = 1 + pick(bits, 1, cells.shape[1] - 1)
        gain = 0
        if record.row[at(day + 1)] != duty:
            gain = marginals[at(day), at(duty), at(record.group)].gain - cells[at(day), at(duty)]
        if gain >= highest or highest == -BARRED:
            chosen = day
            highest = gain
        bits = draw(scalars)
        scalars.counters.work += _WORK_PER_DUTY
    return chosen


@inlined
def _pick_span(scalars: Record, own: Record, middle: int, bits: int) -> tuple[int, int]:
    """A span may overhang the period and is pushed back, so that the ends get their share."""
    shortest = scalars.rows.shortest_span
    share = pick(bits, 1, 1 << 16) / (1 << 16)
    length = int(shortest * (scalars.rows.longest_span / shortest) ** share)
    length = min(max(length, 1), own.end_day - own.first_day)
    first = min(max(middle - length // 2, own.first_day), own.end_day - length)
    return first, first + length


@inlined
def replan(state: State, nurse: int, bits: int, noise: float, tolerance: int) -> int:
    scalars = state.scalars[0]
    marginals = state.cover.marginals
    tables = state.rows.tables
    graph = state.rows.graph
    if scalars.totals.broken:
        for _ in range(_DRAWS_FOR_BROKEN):
            if not tables.nurses[at(nurse)].broken:
                nurse = pick(draw(scalars), 0, len(state.nurses))
    own = tables.nurses[at(nurse)]
    record = state.nurses[at(nurse)]
    work_before = scalars.counters.work
    scalars.counters.work += _WORK_PER_PLAN
    if own.first_day >= own.end_day:
        return nurse
    middle = _pick_day(scalars, marginals, tables.cells[at(nurse)], own, record)
    first, end = _pick_span(scalars, own, middle, bits)
    row = record.row[:]
    is_rationed = False
    while first < end:
        stop = end
        if weekday_of(scalars, end) == SUNDAY and end < own.end_day:
            stop += 1  # A weekend is one count, so it is planned whole.
        if not is_rationed:
            _choose_axes(scalars, tables, graph.axes, nurse, row, first, stop)
            _cost_duties(scalars, state.cover, tables, graph, nurse, record, first, stop, noise)
        cost = cheapest_path(scalars, tables, graph, nurse, row, first, stop, own.broken_runs)
        if cost == OUT_OF_ROOM and not is_rationed:
            half = (end - first) // 2
            if draw(scalars) & 1:
                end = first + half
            else:
                first = end - half
            continue
        if cost >= NO_PATH:
            break
        scalars.counters.rows_planned += 1
        is_breaking = not is_rationed and _review(scalars, tables, graph, nurse, row, first, stop)
        if not is_breaking:
            if try_draft(scalars, state.cover, tables, nurse, record, first, stop, tolerance):
                break
            if not _is_new(tables.drafts[0], row, first, stop):
                break
        scalars.counters.rows_refused += 1
        if is_rationed or not (is_breaking or _blame_counts(scalars, tables, graph, nurse)):
            break
        ration_counts(scalars, tables, graph, nurse, row, first, stop)
        is_rationed = True
    scalars.rows.planned_days += end - first
    scalars.rows.planning_work += scalars.counters.work - work_before
    return nurse
