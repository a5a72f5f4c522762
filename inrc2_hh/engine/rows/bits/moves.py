"""The moves on rows of bits. Each is costed in stages, days off first, and most fail the first.

A move's *slack* is what is left of its tolerance after the stages so far. A stage drops the move
if the slack is below zero by more than the later stages could save.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.cover.flow import NOBODY, change_delta, replace_delta, restaff
from inrc2_hh.engine.cover.layout import Cover
from inrc2_hh.engine.rows.bits.cost import (
    block_bits,
    day_before,
    is_forbidden,
    is_forbidden_into,
    rescore,
    rest_cost,
    set_duty,
    shift_cost,
)
from inrc2_hh.engine.rows.bits.layout import Reserves
from inrc2_hh.engine.rows.bits.reserves import move_reserves, reserves_cost
from inrc2_hh.engine.state import REST, State

_WORK_OF_FIRST_SWAP_STAGE = 25
_WORK_OF_FIRST_CHANGE_STAGE = 27
_WORK_OF_COVER_STAGE = 25
_WORK_PER_TRACK = 8
_WORK_PER_WEEK = 2
_WORK_PER_ROW = 80

# An invalid move loses this much slack, and so fails with the dear ones. A test of its own would
# be a branch that the processor cannot predict.
_PROHIBITIVE = 1 << 40
# The second future's Monday. The first future's follows Sunday in the row itself.
_FIRST_DETACHED_MONDAY = 14


@inlined
def _max_cover_saving(scalars: Record) -> int:
    """The most that cover and reserves are expected to save."""
    lagrangian = scalars.lagrangian
    saving = scalars.rows.max_cover_saving * scalars.sizes.futures + scalars.rows.reserve_cost
    if scalars.totals.uncovered > 0 and (lagrangian.penalty == 0 or lagrangian.urgency > 1):
        saving += lagrangian.hard_weight
    return saving


@inlined
def _track_work(scalars: Record) -> int:
    return _WORK_PER_TRACK + (scalars.sizes.futures >> 1)


@inlined
def _row_work(scalars: Record) -> int:
    return _WORK_PER_ROW + _track_work(scalars) * scalars.sizes.duties


@inlined
def _last_known_sunday(scalars: Record) -> int:
    return scalars.sizes.known_days - 1


@inlined
def _reserves_rise(scalars: Record, reserves: Reserves, nurse: Record, duty: int) -> int:
    """What this duty on the last known Sunday would add to the cost of reserves."""
    scalars.counters.work += len(reserves.counts)
    old = nurse.row[at(_last_known_sunday(scalars) + 1)]
    return reserves_cost(reserves, nurse.group, old, duty) - scalars.rows.reserve_cost


@inlined
def _move_cover(
    scalars: Record, cover: Cover, day: int, duty: int, leaving: int, joining: int
) -> None:
    if duty != REST and leaving != joining:
        restaff(scalars, cover, day, duty, leaving, joining)


@inlined
def try_swap(state: State, one: int, other: int, first: int, end: int, tolerance: int) -> bool:
    scalars = state.scalars[0]
    tracks = state.rows.tracks
    automata = state.rows.automata
    a = state.nurses[at(one)]
    b = state.nurses[at(other)]
    scalars.counters.tried += 1
    scalars.counters.work += _WORK_OF_FIRST_SWAP_STAGE + scalars.sizes.futures - 1
    scalars.counters.work += _WORK_PER_WEEK * (scalars.sizes.days >> 2)

    # Days off, and the successions at the block's ends.
    block = block_bits(first, end)
    rest_a = tracks[at(one), REST]
    rest_b = tracks[at(other), REST]
    differing = (rest_a.days ^ rest_b.days) & block
    slack = tolerance + rest_a.cost + rest_b.cost
    slack -= rest_cost(scalars, automata, a, rest_a, rest_a.days ^ differing)
    slack -= rest_cost(scalars, automata, b, rest_b, rest_b.days ^ differing)
    is_invalid = is_forbidden_into(scalars, first, a.row[at(first)], b.row[at(first + 1)])
    is_invalid |= is_forbidden_into(scalars, first, b.row[at(first)], a.row[at(first + 1)])
    is_invalid |= is_forbidden_into(scalars, end, a.row[at(end)], b.row[at(end + 1)])
    is_invalid |= is_forbidden_into(scalars, end, b.row[at(end)], a.row[at(end + 1)])
    is_invalid |= (rest_a.days & rest_b.days & block) == block  # Both rest throughout.
    if is_invalid:
        slack -= _PROHIBITIVE
    cover_saving = _max_cover_saving(scalars) if a.group != b.group else 0
    if slack + a.shift_cost + b.shift_cost + cover_saving < 0:
        return False

    # Each shift.
    changed = 0
    scalars.counters.work += 2 * _track_work(scalars) * (tracks.shape[1] - 1)
    for duty in range(1, tracks.shape[1]):
        track_a = tracks[at(one), at(duty)]
        track_b = tracks[at(other), at(duty)]
        differing = (track_a.days ^ track_b.days) & block
        slack += track_a.cost + track_b.cost
        slack -= shift_cost(scalars, automata.transitions, track_a, track_a.days ^ differing)
        slack -= shift_cost(scalars, automata.transitions, track_b, track_b.days ^ differing)
        changed |= differing
    if slack + cover_saving < 0 or changed == 0 or changed & (a.held[0] | b.held[0]):
        return False

    # Cover, which a swap within a group leaves as it is.
    if a.group != b.group:
        scalars.counters.work += _WORK_OF_COVER_STAGE + 5 * (end - first)
        marginals = state.cover.marginals
        for day in range(first, end):
            delta = replace_delta(marginals, day, a.row[at(day + 1)], a.group, b.group)
            delta += replace_delta(marginals, day, b.row[at(day + 1)], b.group, a.group)
            if changed >> day & 1:
                slack -= delta
        if slack + scalars.rows.reserve_cost < 0:
            return False
    return _finish_swap(state, one, other, first, end, slack)


@inlined
def _swap_breaks_fork(scalars: Record, a: Record, b: Record, first: int, end: int) -> bool:
    """Whether the swap would put a future's Monday after a Sunday that forbids it."""
    if scalars.sizes.futures == 1:
        return False
    sunday = _last_known_sunday(scalars)
    swaps_sunday = first <= sunday < end
    for monday in range(_FIRST_DETACHED_MONDAY, scalars.sizes.days, 7):
        swaps_monday = first <= monday < end
        if swaps_sunday != swaps_monday and (
            is_forbidden(scalars, a.row[at(sunday + 1)], b.row[at(monday + 1)])
            or is_forbidden(scalars, b.row[at(sunday + 1)], a.row[at(monday + 1)])
        ):
            return True
    return False


@subroutine
def _finish_swap(state: State, one: int, other: int, first: int, end: int, slack: int) -> bool:
    """The last stage, which is the fork and the reserves, and then the swap itself."""
    scalars = state.scalars[0]
    rows = state.rows
    a = state.nurses[at(one)]
    b = state.nurses[at(other)]
    if _swap_breaks_fork(scalars, a, b, first, end):
        return False
    sunday = _last_known_sunday(scalars)
    if a.group != b.group and first <= sunday < end:
        duty_a = a.row[at(sunday + 1)]
        duty_b = b.row[at(sunday + 1)]
        slack -= move_reserves(scalars, rows.reserves, a.group, duty_a, duty_b)
        slack -= move_reserves(scalars, rows.reserves, b.group, duty_b, duty_a)
        if slack < 0:
            move_reserves(scalars, rows.reserves, b.group, duty_a, duty_b)
            move_reserves(scalars, rows.reserves, a.group, duty_b, duty_a)
    if slack < 0:
        return False
    tracks_a = rows.tracks[at(one)]
    tracks_b = rows.tracks[at(other)]
    for day in range(first, end):
        duty_a = a.row[at(day + 1)]
        duty_b = b.row[at(day + 1)]
        if duty_a != duty_b:
            set_duty(a, tracks_a, day, duty_b)
            set_duty(b, tracks_b, day, duty_a)
            _move_cover(scalars, state.cover, day, duty_a, a.group, b.group)
            _move_cover(scalars, state.cover, day, duty_b, b.group, a.group)
    rescore(scalars, rows.automata, a, tracks_a)
    rescore(scalars, rows.automata, b, tracks_b)
    scalars.counters.accepted += 1
    scalars.counters.work += 2 * _row_work(scalars)
    return True


@inlined
def _changed_track(days: int, duty: int, head: int, early: int, tail: int, late: int) -> int:
    """A duty's track, once the days of `head` are `early` and those of `tail` are `late`."""
    days &= ~(head | tail)
    if duty == early:
        days |= head
    if duty == late:
        days |= tail
    return days


@inlined
def try_change(
    state: State,
    nurse: int,
    first: int,
    split: int,
    end: int,
    early: int,
    late: int,
    tolerance: int,
) -> bool:
    scalars = state.scalars[0]
    automata = state.rows.automata
    record = state.nurses[at(nurse)]
    tracks = state.rows.tracks[at(nurse)]
    scalars.counters.tried += 1
    scalars.counters.work += _WORK_OF_FIRST_CHANGE_STAGE
    scalars.counters.work += _WORK_PER_WEEK * (scalars.sizes.days >> 3)

    # Days off, successions and held days.
    head = block_bits(first, split)
    tail = block_bits(split, end)
    rest = tracks[REST]
    resting = _changed_track(rest.days, REST, head, early, tail, late)
    slack = tolerance + rest.cost - rest_cost(scalars, automata, record, rest, resting)
    changed = head & ~tracks[at(early)].days | tail & ~tracks[at(late)].days
    is_invalid = is_forbidden_into(scalars, first, record.row[at(first)], early)
    is_invalid |= is_forbidden_into(scalars, end, late, record.row[at(end + 1)])
    is_invalid |= is_forbidden(scalars, early, late) & ((early != late) | (end - first > 1))
    is_invalid |= is_forbidden(scalars, early, early) & (split - first > 1)
    is_invalid |= is_forbidden(scalars, late, late) & (end - split > 1)
    is_invalid |= (changed == 0) | (changed & record.held[0] != 0)
    if is_invalid:
        slack -= _PROHIBITIVE
    # A change can fill a gap in cover without opening one, so it may save twice what a swap does.
    cover_saving = _max_cover_saving(scalars)
    cover_saving += scalars.rows.max_cover_saving * scalars.sizes.futures
    if slack + record.shift_cost + cover_saving < 0:
        return False

    # Cover.
    scalars.counters.work += _WORK_OF_COVER_STAGE + 2 * (end - first)
    for day in range(first, end):
        new = early if day < split else late
        slack -= change_delta(
            state.cover.marginals, day, record.group, record.row[at(day + 1)], new
        )
    if slack + record.shift_cost + scalars.rows.reserve_cost < 0:
        return False

    # Each shift.
    scalars.counters.work += _track_work(scalars) * len(tracks)
    for duty in range(1, len(tracks)):
        track = tracks[at(duty)]
        days = _changed_track(track.days, duty, head, early, tail, late)
        slack -= shift_cost(scalars, automata.transitions, track, days) - track.cost
    if slack + scalars.rows.reserve_cost < 0:
        return False
    return _finish_change(state, nurse, first, split, end, early, late, slack)


@subroutine
def _finish_change(
    state: State, nurse: int, first: int, split: int, end: int, early: int, late: int, slack: int
) -> bool:
    """The last stage, which is the fork and the reserves, and then the change itself."""
    scalars = state.scalars[0]
    rows = state.rows
    record = state.nurses[at(nurse)]
    sunday = _last_known_sunday(scalars)
    old = new = record.row[at(sunday + 1)]
    if first <= sunday < end:
        new = early if sunday < split else late
    if scalars.sizes.futures > 1:
        for monday in range(_FIRST_DETACHED_MONDAY, scalars.sizes.days, 7):
            duty = record.row[at(monday + 1)]
            if first <= monday < end:
                duty = early if monday < split else late
            if is_forbidden(scalars, new, duty):
                return False
    if old != new:
        slack -= _reserves_rise(scalars, rows.reserves, record, new)
    if slack < 0:
        return False
    move_reserves(scalars, rows.reserves, record.group, old, new)
    tracks = rows.tracks[at(nurse)]
    for day in range(first, end):
        _reassign(scalars, state.cover, record, tracks, day, early if day < split else late)
    rescore(scalars, rows.automata, record, tracks)
    scalars.counters.accepted += 1
    scalars.counters.work += _row_work(scalars)
    return True


@inlined
def _reassign(
    scalars: Record, cover: Cover, nurse: Record, tracks: np.ndarray, day: int, duty: int
) -> None:
    old = nurse.row[at(day + 1)]
    if old != duty:
        set_duty(nurse, tracks, day, duty)
        if not nurse.settled >> day & 1:
            _move_cover(scalars, cover, day, old, nurse.group, NOBODY)
            _move_cover(scalars, cover, day, duty, NOBODY, nurse.group)


@subroutine
def set_row(state: State, nurse: int, duties: np.ndarray) -> None:
    """The row must have no forbidden succession."""
    scalars = state.scalars[0]
    rows = state.rows
    record = state.nurses[at(nurse)]
    tracks = rows.tracks[at(nurse)]
    sunday = _last_known_sunday(scalars)
    old = record.row[at(sunday + 1)]
    move_reserves(scalars, rows.reserves, record.group, old, duties[at(sunday)])
    for day in range(scalars.sizes.days):
        _reassign(scalars, state.cover, record, tracks, day, duties[day])
    rescore(scalars, rows.automata, record, tracks)
    scalars.counters.work += _row_work(scalars)


@inlined
def _is_valid_change(scalars: Record, nurse: Record, duties: np.ndarray) -> bool:
    """Whether a new row differs from the old, keeps held days, and has no forbidden succession."""
    changed = 0
    forbidden = 0
    for day in range(scalars.sizes.days):
        if duties[day] != nurse.row[at(day + 1)]:
            changed |= 1 << day
        before = duties[at(day_before(scalars, day))] if day else nurse.row[0]
        forbidden |= is_forbidden(scalars, before, duties[day])
    return changed != 0 and not changed & nurse.held[0] and not forbidden


@subroutine
def try_row(state: State, nurse: int, duties: np.ndarray, tolerance: int) -> None:
    """Give a nurse a whole new row, if cost rises by at most `tolerance`."""
    scalars = state.scalars[0]
    automata = state.rows.automata
    record = state.nurses[at(nurse)]
    tracks = state.rows.tracks[at(nurse)]
    scalars.counters.tried += 1
    if not _is_valid_change(scalars, record, duties):
        return
    scalars.counters.work += scalars.sizes.days * len(tracks)
    slack = tolerance
    for day in range(scalars.sizes.days):
        old = record.row[at(day + 1)]
        slack -= change_delta(state.cover.marginals, day, record.group, old, duties[day])
    for duty in range(len(tracks)):
        track = tracks[duty]
        days = 0
        for day in range(scalars.sizes.days):
            days |= int(duties[day] == duty) << day
        slack += track.cost
        if duty == REST:
            slack -= rest_cost(scalars, automata, record, track, days)
        else:
            slack -= shift_cost(scalars, automata.transitions, track, days)
    sunday = _last_known_sunday(scalars)
    slack -= _reserves_rise(scalars, state.rows.reserves, record, duties[at(sunday)])
    if slack >= 0:
        set_row(state, nurse, duties)
        scalars.counters.accepted += 1
