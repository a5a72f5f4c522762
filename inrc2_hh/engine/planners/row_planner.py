"""A nurse's cheapest row with everyone else fixed, by dynamic programming over runs.

First the best shifts are found for every stretch of working days, with the stretch's first day
as the vector lane. Then stretches and rests are chained, with the days worked as the lane, so
that the end value is met exactly. Runs far over their maximum are not considered.
"""

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.planners.lanes import LANES, NEVER, least_sum, relax
from inrc2_hh.engine.state.arrays import REST, SCALE, State
from inrc2_hh.engine.state.chance import draw, exponential
from inrc2_hh.engine.state.reserves import reserves_cost
from inrc2_hh.engine.state.rows import (
    at,
    block_bits,
    end_entry,
    is_barred,
    run_cost,
    weekends_worked,
)
from inrc2_hh.inrc2.records.rules import Rule

_REQUEST = Rule.REQUEST.weight * SCALE
_DEAREST_DAY = 250 * SCALE
_SUNDAYS = sum(1 << day for day in range(6, 63, 7))
# How many days over its maximum a run may be.
SLACK = 1


@inlined
def _row(state: State, day: int, slot: int) -> int:
    return (day * state.planner.slots + slot) * state.planner.stride


@inlined
def _entering(state: State, day: int, duty: int) -> int:
    """By a stretch's first day: its cost up to where a run of this shift starts on `day`."""
    return _row(state, day, 2 * duty - 2)


@inlined
def _leaving(state: State, day: int, duty: int) -> int:
    """By a stretch's first day: its cost up to where a run of this shift ends before `day`."""
    return _row(state, day, 2 * duty - 1)


@inlined
def _stretch(state: State, day: int) -> int:
    """By a stretch's first day: its cost if it ends before `day`."""
    return _row(state, day, 2 * state.tracks.shape[1] - 2)


@inlined
def _chain(state: State, day: int, resting: int, weekends: int) -> int:
    """By days worked: the row's cost up to where a rest, or a stretch, starts on `day`."""
    return _row(state, day, 2 * state.tracks.shape[1] - 1 + 2 * weekends + resting)


@inlined
def _relax(state: State, target: int, source: int, step: int) -> None:
    relax(state.planner.lanes, target, source, min(step, NEVER))
    if state.tally[0].days >= LANES:
        relax(state.planner.lanes, target + LANES, source + LANES, min(step, NEVER))


@inlined
def _longest(state: State, nurse: int, resting: int) -> int:
    limits = state.planner.limits[at(nurse), at(REST if resting else state.tracks.shape[1])]
    return min(limits.longest + SLACK, LANES)


@inlined
def _run(state: State, nurse: int, kind: int, first: int, end: int) -> int:
    """The cost of a run's length. Its kind is a duty, or one past the last for any work."""
    limits = state.planner.limits[at(nurse), at(kind)]
    length = end - first + (limits.carried if first == 0 else 0)
    over = min(max(length - limits.longest, 0), end - first)
    short = max(limits.shortest - length, 0) if end < state.tally[0].days else 0
    return limits.weight * (over + short)


@inlined
def _duty_run(state: State, nurse: int, duty: int, first: int, end: int) -> int:
    sums = state.planner.sums
    return (
        _run(state, nurse, duty, first, end) + sums[at(end), at(duty)] - sums[at(first), at(duty)]
    )


@inlined
def _link(state: State, nurse: int, resting: int, first: int, end: int) -> tuple[int, int, int]:
    """A whole rest or stretch: its cost, and the days and weekends that it works."""
    if resting:
        return _duty_run(state, nurse, REST, first, end), 0, 0
    halves = (_SUNDAYS >> first & 1) + (_SUNDAYS >> end & 1)
    cost = (
        state.planner.lanes[at(_stretch(state, end) + first)]
        + halves * state.nurses[at(nurse)].split_weekend
    )
    cost += _run(state, nurse, state.tracks.shape[1], first, end)
    return cost, end - first, weekends_worked(block_bits(first, end))


@inlined
def price_duties(state: State, nurse: int, noise: float) -> None:
    """Note what each duty costs on each day, with random noise, in the row of the day after."""
    tally, record, sums = state.tally[0], state.nurses[at(nurse)], state.planner.sums
    duties, bits = state.tracks.shape[1], 0
    for day in range(tally.days):
        today, least = sums[at(day + 1)], 1 << 30
        share = 1 / tally.futures if day < tally.known_days else 1.0
        for duty in range(duties):
            track, margin = (
                state.tracks[at(nurse), duty],
                state.cover.margins[day, duty, at(record.group)],
            )
            bits = draw(state) if duty & 3 == 0 else bits >> 10
            is_held = record.row[at(day + 1)] == duty
            worth = margin.loss if is_held else margin.gain
            if day == tally.known_days - 1:
                worth -= reserves_cost(state.reserves, record.group, record.row[day + 1], duty)
            cost = -int(share * worth + noise * exponential(bits))
            cost += _REQUEST * (track.unwanted >> day & 1) + tally.change_weight * (
                track.changed >> day & 1
            )
            today[duty] = cost + (1 << 28) * ((record.locked >> day & 1) & ~is_held)
            least = min(least, today[duty])
        for duty in range(duties):
            today[duty] = min(today[duty] - least, _DEAREST_DAY)


@inlined
def _sum_days(state: State, nurse: int) -> None:
    record, sums, duties = state.nurses[at(nurse)], state.planner.sums, state.tracks.shape[1]
    for day in range(1, state.tally[0].days):
        for duty in range(duties):
            sums[day + 1, duty] += sums[day, duty]
    # Monday's duty may end the carried runs, or be barred by Sunday's.
    last = record.row[0]
    for duty in range(duties):
        cost = NEVER * is_barred(state, last, duty)
        if duty != last and state.planner.limits[at(nurse), at(last)].carried:
            cost += _run(state, nurse, last, 0, 0)
        if duty == REST and last != REST:
            cost += _run(state, nurse, duties, 0, 0)
        sums[0, duty] = -min(cost, NEVER)


@inlined
def _plan_stretches(state: State, nurse: int) -> None:
    duties, longest = state.tracks.shape[1], _longest(state, nurse, 0)
    for end in range(1, state.tally[0].days + 1):
        for duty in range(1, duties):
            state.planner.lanes[at(_entering(state, end - 1, duty) + end - 1)] = 0
        for duty in range(1, duties):
            leaving = _leaving(state, end, duty)
            for first in range(max(end - (1 if is_barred(state, duty, duty) else longest), 0), end):
                _relax(
                    state,
                    leaving,
                    _entering(state, first, duty),
                    _duty_run(state, nurse, duty, first, end),
                )
            _relax(state, _stretch(state, end), leaving, 0)
            for following in range(1, duties):
                if following != duty and not is_barred(state, duty, following):
                    _relax(state, _entering(state, end, following), leaving, 0)


@inlined
def _chain_runs(state: State, nurse: int) -> tuple[int, int, int, int]:
    """The best last run: whether it rests, its first day, earlier weekends, its end entry."""
    days, lanes, hints = state.tally[0].days, state.planner.lanes, state.planner.end_values
    lanes[_chain(state, 0, 0, 0)] = lanes[_chain(state, 0, 1, 0)] = 0
    for end in range(1, days):
        for resting in range(2):
            for first in range(max(end - _longest(state, nurse, resting), 0), end):
                cost, worked, more = _link(state, nurse, resting, first, end)
                for weekends in range((first + 1) // 7 + 1):
                    source = _chain(state, first, resting, weekends) - worked
                    _relax(state, _chain(state, end, 1 - resting, weekends + more), source, cost)
    best, found = NEVER, (-1, 0, 0, 0)
    for resting in range(2):
        for first in range(max(days - _longest(state, nurse, resting), 0), days):
            cost, worked, more = _link(state, nurse, resting, first, days)
            rests = block_bits(first, days) if resting else block_bits(0, first)
            run = run_cost(state, state.tracks[at(nurse), REST], rests)[1]
            for weekends in range(min((first + 1) // 7, days // 7 - more) + 1):
                source, entry = (
                    _chain(state, first, resting, weekends),
                    end_entry(state, nurse, run, weekends + more, worked),
                )
                least = least_sum(lanes, source, hints, entry)
                if days >= LANES:
                    least = min(least, least_sum(lanes, source + LANES, hints, entry + LANES))
                if cost + least < best:
                    best, found = cost + least, (resting, first, weekends, entry)
    return found


@inlined
def _trace_stretch(state: State, nurse: int, start: int, end: int) -> None:
    lanes, following = state.planner.lanes, REST
    cost = lanes[_stretch(state, end) + start]
    while end > start:
        duty = 1
        while (
            lanes[_leaving(state, end, duty) + start] != cost
            or duty == following
            or is_barred(state, duty, following)
        ):
            duty += 1
        first = end - 1
        while (
            lanes[_entering(state, first, duty) + start] + _duty_run(state, nurse, duty, first, end)
            != cost
        ):
            first -= 1
        state.planner.draft[first:end] = duty
        end, following, cost = first, duty, lanes[_entering(state, first, duty) + start]


@subroutine
def plan_row(state: State, nurse: int, noise: float) -> bool:
    """Put the nurse's best row in the draft, if any row is within the planner's range of costs."""
    tally, lanes, draft = state.tally[0], state.planner.lanes, state.planner.draft
    tally.work += state.planner.price
    for position in range(len(lanes)):
        lanes[position] = NEVER
    price_duties(state, nurse, noise)
    _sum_days(state, nurse)
    _plan_stretches(state, nurse)
    resting, first, weekends, entry = _chain_runs(state, nurse)
    if resting < 0:
        return False
    end, worked, best = tally.days, 0, 2 * NEVER
    for lane in range(first + 1):
        cost = (
            lanes[_chain(state, first, resting, weekends) + lane]
            + state.planner.end_values[entry + lane]
        )
        if cost < best:
            best, worked = cost, lane
    while True:
        if resting:
            draft[first:end] = REST
        else:
            _trace_stretch(state, nurse, first, end)
        if first == 0:
            return True
        end, best, resting = (
            first,
            lanes[_chain(state, first, resting, weekends) + worked],
            1 - resting,
        )
        while True:
            first -= 1
            cost, days, more = _link(state, nurse, resting, first, end)
            if (
                more <= weekends
                and lanes[_chain(state, first, resting, weekends - more) + worked - days] + cost
                == best
            ):
                worked, weekends = worked - days, weekends - more
                break
