"""The cost of a nurse's row, one track of bits at a time."""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, popcount
from inrc2_hh.engine.state.arrays import REST, SCALE, Records, State
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.model.weekdays import SUNDAY

_SATURDAYS = sum(1 << day for day in range(5, 63, 7))
_REQUEST = Rule.REQUEST.weight * SCALE


@inlined
def at(index: int) -> int:
    """An index that is known not to be negative, which spares Numba's wrap-around test."""
    return np.uint64(index)  # type: ignore[return-value]


@inlined
def block_bits(first: int, end: int) -> int:
    return ((1 << (end - first)) - 1) << first


@inlined
def weekends_worked(working: int) -> int:
    return popcount((working | working >> 1) & _SATURDAYS)


@inlined
def is_barred(state: State, duty: int, following: int) -> int:
    """1 if H3 forbids the succession, else 0."""
    return state.tally[0].barred[at(duty)] >> following & 1


@inlined
def day_before(state: State, day: int) -> int:
    """The day that this one follows: the real Sunday, if it begins a future."""
    return day - 1 if state.tally[0].joined >> day & 1 else SUNDAY


@inlined
def is_barred_into(state: State, day: int, duty: int, following: int) -> int:
    """As `is_barred`, for a duty on `day` and the one before it in the row."""
    return is_barred(state, duty, following) & state.tally[0].joined >> day


@inlined
def run_cost(state: State, track: Records, days: int) -> tuple[int, int]:
    """The cost of a track's runs and of its changes, and the run state that it ends in."""
    tally = state.tally[0]
    cost, run = tally.change_weight * popcount(days & track.changed), track.first_state
    monday = 0
    while monday < tally.days:
        step = state.run_steps[at(run * 128 + (days >> monday & 127))]
        cost, run, monday = cost + step.cost, step.next, monday + 7
    return cost, run


@inlined
def shift_cost(state: State, nurse: int, duty: int, days: int) -> int:
    """What it costs the nurse to work one shift on these days: S2 for that shift, and S4."""
    tally, track = state.tally[0], state.tracks[at(nurse), at(duty)]
    requests = _REQUEST * popcount(days & track.unwanted)
    if tally.futures == 1:
        return run_cost(state, track, days)[0] + requests
    real = state.run_steps[at(track.first_state * 128 + (days & 127))]
    cost = tally.futures * (real.cost + requests)
    for _ in range(tally.futures):
        days >>= 7
        cost += state.run_steps[at(real.next * 128 + (days & 127))].cost
    return cost


@inlined
def end_entry(state: State, nurse: int, run: int, weekends: int, worked: int) -> int:
    """Where the end value of a run state, and of the weekends and days worked, is kept."""
    weeks = state.tally[0].path_weeks
    row = (run * (weeks + 1) + weekends) * (7 * weeks + 1)
    return state.nurses[at(nurse)].end_table + row + worked


@inlined
def _forked_rest_cost(state: State, nurse: int, days: int) -> int:
    real = state.run_steps[at(state.tracks[at(nurse), REST].first_state * 128 + (days & 127))]
    cost, real_work = state.tally[0].futures * real.cost, ~days & 127
    for _ in range(state.tally[0].futures):
        days >>= 7
        step = state.run_steps[at(real.next * 128 + (days & 127))]
        working = real_work | (~days & 127) << 7
        entry = end_entry(state, nurse, step.next, weekends_worked(working), popcount(working))
        cost += step.cost + state.end_values[at(entry)]
    return cost


@inlined
def rest_cost(state: State, nurse: int, days: int) -> int:
    """What it costs the nurse to rest on these days and work the others: S2, S3, S5, end value."""
    if state.tally[0].futures > 1:
        return _forked_rest_cost(state, nurse, days)
    cost, run = run_cost(state, state.tracks[at(nurse), REST], days)
    working = ~days & block_bits(0, state.tally[0].days)
    entry = end_entry(state, nurse, run, weekends_worked(working), popcount(working))
    return cost + state.end_values[at(entry)]


@inlined
def rescore(state: State, nurse: int) -> None:
    """Bring a nurse's cached costs, and the total, up to date with the tracks."""
    record, rest = state.nurses[at(nurse)], state.tracks[at(nurse), REST]
    before = record.shift_cost + rest.cost
    rest.cost, record.shift_cost = rest_cost(state, nurse, rest.days), 0
    for duty in range(1, state.tracks.shape[1]):
        track = state.tracks[at(nurse), at(duty)]
        track.cost = shift_cost(state, nurse, duty, track.days)
        record.shift_cost += track.cost
    state.tally[0].cost += record.shift_cost + rest.cost - before


@inlined
def set_duty(state: State, nurse: int, day: int, duty: int) -> None:
    """Change a row and its tracks, but no cost."""
    row = state.nurses[at(nurse)].row
    state.tracks[at(nurse), at(row[at(day + 1)])].days &= ~(1 << day)
    state.tracks[at(nurse), at(duty)].days |= 1 << day
    row[at(day + 1)] = duty
