"""A nurse's counts, read day by day.

Totals that no later day can tell apart become one, so that labels merge and axes stay short:

    at most 4 nights, with 2 days to come     total   0   1   2   3   4   5   6
                                              kept    2   2   2   3   4   4   4
                                              charged                     w   2w
"""

import numpy as np

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.pricing.layout import NONE, Counters, Graph
from inrc2_hh.engine.rows.tables.cost import excess
from inrc2_hh.engine.rows.tables.layout import LINEAR, ONCE, Tables
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

# A limit from here on stands for none.
_NO_LIMIT = 1 << 28


@inlined
def cost_at(count: Record, total: int) -> float:
    units = excess(count, total)
    if units and count.is_hard:
        return np.inf
    return float(units) * count.weight


@inlined
def advance(stage: Record, counts: Records, total: int, amount: int) -> tuple[int, float]:
    """The total after a day that uses this amount, and what is charged on that day."""
    added = max(amount, 0)
    if stage.is_sunday:
        if total & 1:
            added = 0
        total >>= 1
    charge = 0.0
    if stage.count != NONE:
        if stage.opens:
            total = stage.before
        total += added
        if stage.closes:
            charge = cost_at(counts[at(stage.count)], total)
            total = 0
        elif total > stage.ceiling:
            charge = stage.over * (total - stage.ceiling)
            total = stage.ceiling
        elif total < stage.floor:
            charge = stage.under * (stage.floor - total)
            total = stage.floor
    if stage.is_saturday:
        total = 2 * total + int(amount != 0)
    return total, charge


@inlined
def multiplier_range(count: Record, resource: Record) -> tuple[float, float]:
    """A multiplier may be no steeper than the count's own cost, or the bound would not hold."""
    if resource.is_weekends or count.least > count.most:
        return 0.0, 0.0
    slope = count.weight / count.grain
    if count.is_hard:
        slope = np.inf
    elif count.growth == ONCE:
        slope = 0.0
    lowest = -slope if count.least > 0 else 0.0
    highest = slope if count.most < _NO_LIMIT else 0.0
    return lowest, highest


@inlined
def bound_of_count(count: Record, multiplier: float, total: int, least: int, most: int) -> float:
    """The least of its cost less the multiplier on what is added, which is `least` to `most`."""
    if multiplier == 0:
        if total + least > count.most and count.least <= count.most:
            return cost_at(count, total + least)
        if total + most < count.least and count.least <= count.most:
            return cost_at(count, total + most)
        return 0.0
    limit = count.most if multiplier > 0 else count.least
    final = min(max(limit, total + least), total + most)
    cost = cost_at(count, final)
    if count.grain > 1 and not count.is_hard:  # A begun grain may be filled for nothing.
        cost = max(count.least - final, final - count.most, 0) * count.weight / count.grain
    return cost - multiplier * (final - total)


@inlined
def _rounded_down(total: int, stage: Record) -> int:
    if stage.step == 1:
        return total
    return total - (total - stage.before) % stage.step


@inlined
def _rounded_up(total: int, stage: Record) -> int:
    return _rounded_down(total + stage.step - 1, stage)


@inlined
def _set_limits(stage: Record, count: Record, lowest: int) -> None:
    """`lowest` is the least total that a row can have after this day."""
    stage.floor = -_NO_LIMIT
    stage.ceiling = _NO_LIMIT
    stage.under = stage.over = count.weight / count.grain
    has_most = count.most < _NO_LIMIT
    has_least = lowest + stage.least_to_come < count.least
    if count.is_hard:
        stage.under = stage.over = np.inf
        if has_most:
            stage.ceiling = _rounded_down(count.most - stage.least_to_come, stage)
        if has_least:
            stage.floor = _rounded_up(count.least - stage.most_to_come, stage)
    elif count.growth == LINEAR and stage.step % count.grain == 0 and count.least <= count.most:
        if has_most:
            stage.ceiling = _rounded_up(count.most - stage.least_to_come, stage)
        if has_least:
            stage.floor = _rounded_down(count.least - stage.most_to_come, stage)
    if not has_most:
        stage.ceiling = lowest
        if has_least:
            stage.ceiling = _rounded_up(count.least - stage.least_to_come, stage)
        stage.over = 0.0
    elif not has_least:
        stage.floor = _rounded_down(count.most - stage.most_to_come, stage)
        stage.under = 0.0


@inlined
def _greatest_common_divisor(one: int, other: int) -> int:
    while other:
        one, other = other, one % other
    return one


@inlined
def _note_amounts(
    tables: Tables,
    resource: Record,
    graph: Graph,
    weekday: int,
    stages: Records,
    amounts: np.ndarray,
) -> int:
    """Leaves each day's own least and most in its stage. Returns the step between totals."""
    step = resource.stride if resource.is_exact else 0
    is_weekends = resource.is_weekends and resource.calendar < 0
    for day in range(len(stages)):
        stage = stages[day]
        stage.is_saturday = is_weekends and weekday == SATURDAY
        stage.is_sunday = is_weekends and weekday == SUNDAY
        row = resource.amounts
        if resource.calendar >= 0:
            row = tables.amounts_on[at(resource.calendar), day]
        is_counted = tables.span_of[at(resource.spans), day] >= 0
        if is_weekends and weekday < SATURDAY:
            is_counted = False
        least = _NO_LIMIT
        most = 0
        for index in range(graph.layers[day].open_duties):
            duty = at(graph.duties[day, index])
            amount = tables.amounts[at(row), duty]
            amounts[day, duty] = 0
            if stage.is_saturday:  # Even if it is not counted, it decides what its Sunday adds.
                amounts[day, duty] = -amount
            if is_counted:
                amounts[day, duty] = amount
                least = min(least, amount)
                most = max(most, amount)
                if not resource.is_exact:
                    step = _greatest_common_divisor(amount, step)
        stage.count = NONE
        stage.step = 1
        stage.lowest = 0
        stage.width = 2 if stage.is_saturday else 1
        stage.least_to_come = least if is_counted and not stage.is_sunday else 0
        stage.most_to_come = most
        weekday = 0 if weekday == SUNDAY else weekday + 1
    return max(step, 1)


@inlined
def _lay_out_count(stages: Records, count: Record, number: int, before: int, step: int) -> None:
    least_to_come = 0
    most_to_come = 0
    for day in range(count.first, count.end):
        least_to_come += stages[at(day)].least_to_come
        most_to_come += stages[at(day)].most_to_come
        if stages[at(day)].is_sunday and day > count.first:  # A weekend counts once.
            most_to_come -= min(stages[at(day)].most_to_come, stages[at(day - 1)].most_to_come)
    lowest = highest = before
    for day in range(count.first, count.end):
        stage = stages[at(day)]
        least_today = stage.least_to_come
        most_today = stage.most_to_come
        least_to_come -= least_today
        most_to_come -= most_today
        if stage.is_saturday and day + 1 < count.end:
            most_to_come += min(most_today, stages[at(day + 1)].most_to_come)
        lowest += least_today
        highest += most_today
        stage.count = number
        stage.opens = day == count.first
        stage.closes = day == count.end - 1
        stage.before = before
        stage.least_to_come = least_to_come
        stage.most_to_come = most_to_come
        if stage.closes:
            break
        stage.step = step
        _set_limits(stage, count, lowest)
        lowest = max(min(lowest, stage.ceiling), stage.floor)
        highest = max(min(highest, stage.ceiling), stage.floor)
        stage.lowest = lowest
        stage.width = (highest - lowest) // step + 1
        if stage.is_saturday:
            stage.lowest *= 2
            stage.width *= 2


@subroutine
def lay_out_counters(
    tables: Tables,
    memory: Records,
    counters: Counters,
    graph: Graph,
    nurse: int,
    first_weekday: int,
    duty_before: int,
) -> None:
    """Under the duties that are open in the graph."""
    own = tables.nurses[at(nurse)]
    for index in range(own.end_resource - own.first_resource):
        resource = tables.resources[at(own.first_resource + index)]
        stages = counters.stages[index]
        step = _note_amounts(
            tables, resource, graph, first_weekday, stages, counters.amounts[index]
        )
        for number in range(resource.first_count, resource.end_count):
            _lay_out_count(
                stages, tables.counts[at(number)], number, memory[at(number)].before, step
            )
        counters.first_totals[index] = 0
        if stages[0].is_sunday and tables.amounts[at(resource.amounts), at(duty_before)]:
            counters.first_totals[index] = 1
        counters.order[index] = index
