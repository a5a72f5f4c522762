"""Planning one nurse anew over some days, where rows are priced by `Rules`.

The lattice carries the few counts that matter most. Each of the others has a price, which rises
when a draft passes its limit and fades otherwise. The planner proposes; the exact cost decides.
"""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.planners.lanes import WIDE_LANES
from inrc2_hh.engine.planners.lattice import (
    AXES,
    HARD,
    NO_PATH,
    NO_SERIES,
    OUT_OF_ROOM,
    cheapest_path,
    steps_of,
    used,
)
from inrc2_hh.engine.state.arrays import BARRED, REST, Cover, Lattice, Records, Rules
from inrc2_hh.engine.state.chance import exponential, next_bits, pick
from inrc2_hh.engine.state.rows import at
from inrc2_hh.engine.state.ruled_moves import try_draft
from inrc2_hh.engine.state.ruled_rows import amount, draft_counts, excess
from inrc2_hh.model.weekdays import SUNDAY

# A series is carried from this much rank and pressure. Pressure and prices fade with each plan.
_CARRIED_FROM, _MOST_PRESSURE, _PRESSURE_FADE = 0.25, 8.0, 0.95
_PRICE_GROWTH, _PRICE_FADE = 1.2, 0.85
_RETRIES = 2
# How often a nurse is drawn again in the hope of one whose row breaks a hard rule.
_DRAWS_FOR_BROKEN = 6
_PER_PRICE = 5  # units of work


@inlined
def places_needed(
    tally: Records, rules: Rules, series: Records, row: np.ndarray, first: int, end: int
) -> int:
    """The size of an axis that does not follow the row, if it is to hold every total allowed."""
    most = 0
    for index in range(series.first_count, series.end_count):
        count = rules.counts[at(index)]
        start, stop = max(first, count.first), min(end, count.end)
        if start < stop:
            steps = (
                (stop - start + 12) // 7 if series.is_weekends else (stop - start) * series.largest
            )
            if count.is_hard:
                room = used(tally, rules, series, row, start, stop) + max(
                    count.most - count.total, 0
                )
                steps = min(steps, room // series.stride + (stop - start) * (1 - series.is_exact))
            most = max(most, steps)
    return most + 1


@inlined
def is_carried(axes: Records, series: int) -> bool:
    return (axes[0].series == series) | (axes[1].series == series) | (axes[2].series == series)


@inlined
def clear_axes(axes: Records) -> None:
    for number in range(AXES):
        axis = axes[number]
        axis.series, axis.size, axis.origin, axis.follows = NO_SERIES, 1, 0, 0
        axis.steps[:] = 0
    axes[0].size = WIDE_LANES


@subroutine
def _choose_axes(
    tallies: Records, rules: Rules, axes: Records, nurse: int, row: np.ndarray, first: int, end: int
) -> None:
    """Carry the series that need it most, as far as `tally.layers` rows of lanes allow."""
    tally, own = tallies[0], rules.nurses[at(nurse)]
    clear_axes(axes)
    ceiling = np.inf
    for _ in range(AXES + 1):
        chosen, need = NO_SERIES, _CARRIED_FROM
        for number in range(own.first_series, own.end_series):
            series = rules.series[at(number)]
            if need < series.rank + series.pressure <= ceiling and not is_carried(axes, number):
                chosen, need = number, series.rank + series.pressure
        if chosen == NO_SERIES or axes[2].series != NO_SERIES:
            break
        series, ceiling = rules.series[at(chosen)], need
        whole = places_needed(tally, rules, series, row, first, end)
        reach = 1 if series.is_weekends else int(tally.band * series.largest + 0.5)
        if axes[0].series == NO_SERIES:
            axis, band = axes[0], (2 * reach + WIDE_LANES) // WIDE_LANES * WIDE_LANES
            whole = (whole + WIDE_LANES - 1) // WIDE_LANES * WIDE_LANES
        else:
            axis, band = axes[1 if axes[1].series == NO_SERIES else 2], 2 * reach + 1
            if min(whole, band) * axes[1].size > tally.layers:
                ceiling = need * (1 - 1e-6)
                continue
        axis.series, axis.size, axis.follows = chosen, min(whole, band), band < whole
        axis.origin = axis.size // 2 * axis.follows
    tally.work += 3 * (end - first) + 60


@subroutine
def add_count_prices(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    nurse: int,
    row: np.ndarray,
    first: int,
    end: int,
) -> None:
    tally, own = tallies[0], rules.nurses[at(nurse)]
    for number in range(own.first_series, own.end_series):
        series = rules.series[at(number)]
        for index in range(series.first_count, series.end_count):
            count = rules.counts[at(index)]
            if count.price == 0 or is_carried(lattice.axes, number):
                continue
            for day in range(max(first, count.first), min(end, count.end)):
                prices = lattice.prices[at(day)]
                for duty in range(len(prices)):
                    steps = steps_of(tally, rules, series, day, duty, row[at(day)])
                    prices[duty] += int(count.price) * steps * (prices[duty] < BARRED)
                tally.work += 2 * len(prices)


@inlined
def level(prices: np.ndarray) -> int:
    """Take the least of a day's prices off them all, and return it."""
    least = BARRED
    for duty in range(len(prices)):
        least = min(least, prices[duty])
    for duty in range(len(prices)):
        if prices[duty] < BARRED:
            prices[duty] = min(prices[duty] - least, HARD // 2)
    return least


@inlined
def _keep_cheapest(prices: np.ndarray, held: int, choices: int) -> None:
    """Bar the dearest shifts beyond so many, but never a day off or the present duty."""
    shifts = 0
    for duty in range(1, len(prices)):
        shifts += prices[duty] < BARRED
    if shifts <= choices:
        return
    # A bisection on the price is quicker here than sorting.
    low = high = 0
    for duty in range(1, len(prices)):
        high = max(high, prices[duty] * (prices[duty] < BARRED))
    while low < high:
        middle, cheaper = (low + high) // 2, 0
        for duty in range(1, len(prices)):
            cheaper += prices[duty] <= middle
        low, high = (low, middle) if cheaper >= choices else (middle + 1, high)
    for duty in range(1, len(prices)):
        if prices[duty] > high and duty != held:
            prices[duty] = BARRED


@subroutine
def _price_days(
    tallies: Records,
    record: Records,
    cover: Cover,
    rules: Rules,
    lattice: Lattice,
    nurse: int,
    first: int,
    end: int,
    noise: float,
) -> None:
    """What each duty costs on each day, with everyone else fixed and with random noise."""
    tally, duties, bits = tallies[0], lattice.prices.shape[1], 0
    for day in range(first, end):
        for duty in range(duties):
            bits = next_bits(tally) if duty & 3 == 0 else bits >> 10
            margin, cell = cover.margins[day, duty, at(record.group)], rules.cells[nurse, day, duty]
            worth = margin.loss if record.row[at(day + 1)] == duty else margin.gain
            price = cell - worth - int(noise * exponential(bits))
            lattice.prices[at(day), duty] = BARRED if cell >= BARRED else price
    add_count_prices(tallies, rules, lattice, nurse, record.row[:], first, end)
    choices = max(int(tally.choices + 0.5), 1)
    for day in range(first, end):
        level(lattice.prices[at(day)])
        if not rules.nurses[at(nurse)].broken:
            _keep_cheapest(lattice.prices[at(day)], record.row[at(day + 1)], choices)
    tally.work += _PER_PRICE * duties * (end - first)


@inlined
def _fence(
    tally: Records,
    rules: Rules,
    lattice: Lattice,
    series: Records,
    count: Records,
    row: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Bar the duties by which a new draft could pass this count's limit.

    What room there is goes to the days that the last draft wanted it for, from a random one on.
    """
    draft, side = rules.drafts[0], 1 if count.drafted > count.most else -1
    room = max(count.most - count.total if side > 0 else count.total - count.least, 0)
    start, stop = max(first, count.first), min(end, count.end)
    turn = pick(next_bits(tally), 0, stop - start)
    for place in range(stop - start):
        day = start + (place + turn) % (stop - start)
        if rules.span_of[at(series.spans), at(day)] < 0:
            continue
        allowed = side * amount(tally, rules, series, day, row[at(day + 1)], REST)
        more = side * amount(tally, rules, series, day, draft[at(day + 1)], REST) - allowed
        if 0 < more <= room:
            allowed, room = allowed + more, room - more
        for duty in range(lattice.prices.shape[1]):
            if side * amount(tally, rules, series, day, duty, REST) > allowed:
                lattice.prices[at(day), duty] = BARRED
    tally.work += 2 * (stop - start) * lattice.prices.shape[1]


@subroutine
def _review(
    tallies: Records,
    rules: Rules,
    lattice: Lattice,
    nurse: int,
    row: np.ndarray,
    first: int,
    end: int,
    is_first: int,
) -> bool:
    """Learn from the draft which counts need more care. Returns whether to draft again."""
    tally, own, is_fenced = tallies[0], rules.nurses[at(nurse)], False
    draft_counts(tallies, rules, nurse, row, rules.drafts[0], first, end)
    for number in range(own.first_series, own.end_series):
        series = rules.series[at(number)]
        series.pressure *= _PRESSURE_FADE if is_first else 1
        if is_carried(lattice.axes, number):
            continue
        for index in range(series.first_count, series.end_count):
            count = rules.counts[at(index)]
            if count.first >= end or count.end <= first:
                continue
            side = int(count.drafted > count.most) - int(count.drafted < count.least)
            if is_first and side:
                series.pressure = min(series.pressure + 1, _MOST_PRESSURE)
                price = (
                    max(side * count.price, 0) * _PRICE_GROWTH + tally.count_step / series.largest
                )
                dearest = HARD / 64 if count.is_hard else count.weight * series.stride / count.grain
                count.price = side * min(price, dearest)
            elif is_first and count.drafted != (count.most if count.price > 0 else count.least):
                count.price *= _PRICE_FADE * (abs(count.price) > 1)
            if count.is_hard and excess(count, count.drafted) > excess(count, count.total):
                _fence(tally, rules, lattice, series, count, row, first, end)
                is_fenced = True
    return is_fenced


@inlined
def _pick_day(tally: Records, record: Records, cover: Cover, rules: Rules, nurse: int) -> int:
    """Of a few drawn days and shifts, the day on which the nurse is missed most."""
    own, bits = rules.nurses[at(nurse)], next_bits(tally)
    chosen, highest = own.first_day, -BARRED
    for _ in range(1 + int(tally.aim + pick(bits, 2, 100) / 100)):
        day = own.first_day + pick(bits, 0, own.end_day - own.first_day)
        duty = 1 + pick(bits, 1, rules.cells.shape[2] - 1)
        gain = cover.margins[at(day), at(duty), at(record.group)].gain
        gain -= rules.cells[at(nurse), at(day), at(duty)]
        gain *= record.row[at(day + 1)] != duty
        if gain >= highest or highest == -BARRED:
            chosen, highest = day, gain
        bits = next_bits(tally)
        tally.work += _PER_PRICE
    return chosen


@inlined
def _pick_span(tally: Records, own: Records, middle: int, bits: int) -> tuple[int, int]:
    """A span may overhang the period and is pushed back, so that the ends get their share."""
    share = pick(bits, 1, 1 << 16) / (1 << 16)
    length = int(tally.shortest_span * (tally.longest_span / tally.shortest_span) ** share)
    length = min(max(length, 1), own.end_day - own.first_day)
    first = min(max(middle - length // 2, own.first_day), own.end_day - length)
    return first, first + length


@subroutine
def replan(
    tallies: Records,
    nurses: Records,
    cover: Cover,
    rules: Rules,
    lattice: Lattice,
    nurse: int,
    bits: int,
    noise: float,
    tolerance: int,
) -> int:
    """Plan a span of a nurse's days anew, and make that change if it is tolerated.

    A nurse whose row breaks a hard rule may take the turn. Returns who had it.
    """
    tally = tallies[0]
    for _ in range(_DRAWS_FOR_BROKEN if tally.broken else 0):
        if not rules.nurses[at(nurse)].broken:
            nurse = pick(next_bits(tally), 0, len(nurses))
    own, record, started = rules.nurses[at(nurse)], nurses[at(nurse)], tally.work
    tally.work += 100
    if own.first_day >= own.end_day:
        return nurse
    first, end = _pick_span(tally, own, _pick_day(tally, record, cover, rules, nurse), bits)
    row, retries = record.row[:], 0
    while first < end:
        # A weekend is one count, so it is planned whole.
        stop = end + ((end + tally.first_weekday) % 7 == SUNDAY and end < own.end_day)
        if retries == 0:
            _choose_axes(tallies, rules, lattice.axes, nurse, row, first, stop)
            _price_days(tallies, record, cover, rules, lattice, nurse, first, stop, noise)
        cost = cheapest_path(tallies, rules, lattice, nurse, row, first, stop, own.broken_runs)
        if cost == OUT_OF_ROOM and retries == 0:
            half = (end - first) // 2
            first, end = (first, first + half) if next_bits(tally) & 1 else (end - half, end)
        elif cost >= NO_PATH:
            break
        elif retries < _RETRIES and _review(
            tallies, rules, lattice, nurse, row, first, stop, retries == 0
        ):
            retries += 1
        else:
            try_draft(tallies, nurses, cover, rules, nurse, first, stop, tolerance)
            break
    tally.planned_days += end - first
    tally.planning_work += tally.work - started
    return nurse
