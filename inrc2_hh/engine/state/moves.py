"""The two moves that heuristics are made of. Each is priced in stages, and most fail the first."""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, kernel, subroutine
from inrc2_hh.engine.state.arrays import REST, State
from inrc2_hh.engine.state.cover import NOBODY, change_delta, move_cover, replace_delta, restaff
from inrc2_hh.engine.state.reserves import move_reserves, reserves_cost
from inrc2_hh.engine.state.rows import (
    at,
    block_bits,
    day_before,
    is_barred,
    is_barred_into,
    rescore,
    rest_cost,
    set_duty,
    shift_cost,
)
from inrc2_hh.engine.state.ruled_moves import make_draft, try_ruled_change, try_ruled_swap

# Prices in work units, which are about nanoseconds on the reference machine.
_FIRST_STAGE_OF_SWAP = 25
_FIRST_STAGE_OF_CHANGE = 27
_PER_TRACK = 8
_PER_WEEK = 2
_PER_ROW = 80


@inlined
def _hope(state: State) -> int:
    """The most that cover is expected to save. A move that needs more is dropped unseen."""
    tally = state.tally[0]
    is_pressing = (tally.missing > 0) & (tally.stiffness == 0 or tally.urgency > 1)
    return tally.hope * tally.futures + tally.reserve_cost + tally.hard_weight * is_pressing


@inlined
def _track_price(state: State) -> int:
    return _PER_TRACK + (state.tally[0].futures >> 1)


@inlined
def _sunday(state: State) -> int:
    return state.tally[0].known_days - 1


@inlined
def _reserves_rise(state: State, nurse: int, duty: int) -> int:
    """What this duty on the last known Sunday would add to the cost of reserves."""
    tally, record = state.tally[0], state.nurses[at(nurse)]
    tally.work += len(state.reserves.counts)
    old = record.row[_sunday(state) + 1]
    return reserves_cost(state.reserves, record.group, old, duty) - tally.reserve_cost


@inlined
def try_swap(state: State, one: int, other: int, first: int, end: int, tolerance: int) -> bool:
    """Swap two nurses' days `first` to `end - 1`, if cost rises by at most `tolerance`."""
    if state.tally[0].has_rules:
        return try_ruled_swap(
            state.tally, state.nurses, state.cover, state.rules, one, other, first, end, tolerance
        )
    tally, a, b = state.tally[0], state.nurses[at(one)], state.nurses[at(other)]
    tally.tried += 1
    tally.work += _FIRST_STAGE_OF_SWAP + _PER_WEEK * (tally.days >> 2) + tally.futures - 1
    block = block_bits(first, end)
    rest_a, rest_b = state.tracks[at(one), REST], state.tracks[at(other), REST]
    differing = (rest_a.days ^ rest_b.days) & block
    delta = rest_cost(state, one, rest_a.days ^ differing) - rest_a.cost
    delta += rest_cost(state, other, rest_b.days ^ differing) - rest_b.cost
    barred = is_barred_into(state, first, a.row[at(first)], b.row[at(first + 1)])
    barred |= is_barred_into(state, first, b.row[at(first)], a.row[at(first + 1)])
    barred |= is_barred_into(state, end, a.row[at(end)], b.row[at(end + 1)])
    barred |= is_barred_into(state, end, b.row[at(end)], a.row[at(end + 1)])
    barred |= (rest_a.days & rest_b.days & block) == block
    hope = _hope(state) if a.group != b.group else 0
    if delta - a.shift_cost - b.shift_cost + (barred << 40) > tolerance + hope:
        return False
    return _finish_swap(state, one, other, first, end, tolerance - delta, hope)


@inlined
def _finish_swap(
    state: State, one: int, other: int, first: int, end: int, room: int, hope: int
) -> bool:
    tally, a, b = state.tally[0], state.nurses[at(one)], state.nurses[at(other)]
    block, changed = block_bits(first, end), 0
    tally.work += 2 * _track_price(state) * (state.tracks.shape[1] - 1)
    for duty in range(1, state.tracks.shape[1]):
        track_a, track_b = state.tracks[at(one), at(duty)], state.tracks[at(other), at(duty)]
        differing = (track_a.days ^ track_b.days) & block
        room -= shift_cost(state, one, duty, track_a.days ^ differing) - track_a.cost
        room -= shift_cost(state, other, duty, track_b.days ^ differing) - track_b.cost
        changed |= differing
    if room + hope < 0 or changed == 0 or changed & (a.locked | b.locked):
        return False
    if a.group != b.group:
        tally.work += 25 + 5 * (end - first)
        for day in range(first, end):
            delta = replace_delta(state.cover, day, a.row[at(day + 1)], a.group, b.group)
            delta += replace_delta(state.cover, day, b.row[at(day + 1)], b.group, a.group)
            room -= delta * (changed >> day & 1)
        if room + tally.reserve_cost < 0:
            return False
    return _make_swap(state, one, other, first, end, room)


@subroutine
def _make_swap(state: State, one: int, other: int, first: int, end: int, room: int) -> bool:
    tally, a, b, sunday = state.tally[0], state.nurses[one], state.nurses[other], _sunday(state)
    for monday in range(14, tally.days if tally.futures > 1 else 0, 7):
        if (first <= sunday < end) != (first <= monday < end) and (
            is_barred(state, a.row[sunday + 1], b.row[monday + 1])
            or is_barred(state, b.row[sunday + 1], a.row[monday + 1])
        ):
            return False
    if a.group != b.group and first <= sunday < end:
        duty_a, duty_b = a.row[sunday + 1], b.row[sunday + 1]
        room -= move_reserves(state.tally, state.reserves, a.group, duty_a, duty_b)
        room -= move_reserves(state.tally, state.reserves, b.group, duty_b, duty_a)
        if room < 0:
            move_reserves(state.tally, state.reserves, b.group, duty_a, duty_b)
            move_reserves(state.tally, state.reserves, a.group, duty_b, duty_a)
    if room < 0:
        return False
    for day in range(first, end):
        duty_a, duty_b = a.row[at(day + 1)], b.row[at(day + 1)]
        if duty_a != duty_b:
            set_duty(state, one, day, duty_b)
            set_duty(state, other, day, duty_a)
            move_cover(state, day, duty_a, a.group, b.group)
            move_cover(state, day, duty_b, b.group, a.group)
    rescore(state, one)
    rescore(state, other)
    tally.accepted += 1
    tally.work += 2 * (_PER_ROW + _track_price(state) * state.tracks.shape[1])
    return True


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
    """Give a nurse duty `early` from day `first` and `late` from `split` to `end - 1`.

    The change is made if cost rises by at most `tolerance`. For one duty alone, pass it twice.
    Otherwise `first < split < end`.
    """
    if state.tally[0].has_rules:
        return try_ruled_change(
            state.tally, state.nurses, state.cover, state.rules,
            nurse, first, split, end, early, late, tolerance,
        )  # fmt: skip
    tally, record, rest = state.tally[0], state.nurses[at(nurse)], state.tracks[at(nurse), REST]
    tally.tried += 1
    tally.work += _FIRST_STAGE_OF_CHANGE + _PER_WEEK * (tally.days >> 3)
    head, tail = block_bits(first, split), block_bits(split, end)
    resting = rest.days & ~(head | tail) | head * (early == REST) | tail * (late == REST)
    room = tolerance + rest.cost - rest_cost(state, nurse, resting)
    changed = (
        head & ~state.tracks[at(nurse), at(early)].days
        | tail & ~state.tracks[at(nurse), at(late)].days
    )
    barred = is_barred_into(state, first, record.row[at(first)], early)
    barred |= is_barred_into(state, end, late, record.row[at(end + 1)])
    barred |= is_barred(state, early, late) & ((early != late) | (end - first > 1))
    barred |= is_barred(state, early, early) & (split - first > 1)
    barred |= is_barred(state, late, late) & (end - split > 1)
    barred |= (changed == 0) | (changed & record.locked != 0)
    if room + record.shift_cost + _hope(state) + tally.hope * tally.futures - (barred << 40) < 0:
        return False
    tally.work += 25 + 2 * (end - first)
    for day in range(first, end):
        room -= change_delta(
            state.cover, day, record.group, record.row[at(day + 1)], early if day < split else late
        )
    if room + record.shift_cost + tally.reserve_cost < 0:
        return False
    tally.work += _track_price(state) * state.tracks.shape[1]
    for duty in range(1, state.tracks.shape[1]):
        track = state.tracks[at(nurse), at(duty)]
        days = track.days & ~(head | tail) | head * (early == duty) | tail * (late == duty)
        room -= shift_cost(state, nurse, duty, days) - track.cost
    if room + tally.reserve_cost < 0:
        return False
    return _make_change(state, nurse, first, split, end, early, late, room)


@subroutine
def _make_change(
    state: State, nurse: int, first: int, split: int, end: int, early: int, late: int, room: int
) -> bool:
    tally, record, sunday = state.tally[0], state.nurses[nurse], _sunday(state)
    old = new = record.row[sunday + 1]
    if first <= sunday < end:
        new = early if sunday < split else late
    for monday in range(14, tally.days if tally.futures > 1 else 0, 7):
        duty = early if monday < split else late
        if is_barred(state, new, duty if first <= monday < end else record.row[monday + 1]):
            return False
    if room < (_reserves_rise(state, nurse, new) if old != new else 0):
        return False
    move_reserves(state.tally, state.reserves, record.group, old, new)
    for day in range(first, end):
        _reassign(state, nurse, day, early if day < split else late)
    rescore(state, nurse)
    tally.accepted += 1
    tally.work += _PER_ROW + _track_price(state) * state.tracks.shape[1]
    return True


@inlined
def _reassign(state: State, nurse: int, day: int, duty: int) -> None:
    record = state.nurses[at(nurse)]
    old = record.row[at(day + 1)]
    if old != duty:
        set_duty(state, nurse, day, duty)
        if not record.settled >> day & 1:
            move_cover(state, day, old, record.group, NOBODY)
            move_cover(state, day, duty, NOBODY, record.group)


@subroutine
def rewrite(state: State, nurse: int, duties: np.ndarray) -> None:
    """Give a nurse a whole new row, whatever it costs. It must keep to H3."""
    record, sunday = state.nurses[nurse], _sunday(state)
    move_reserves(state.tally, state.reserves, record.group, record.row[sunday + 1], duties[sunday])
    for day in range(state.tally[0].days):
        _reassign(state, nurse, day, duties[day])
    rescore(state, nurse)
    state.tally[0].work += _PER_ROW + _track_price(state) * state.tracks.shape[1]


@subroutine
def try_row(state: State, nurse: int, duties: np.ndarray, tolerance: int) -> bool:
    """Give a nurse a whole new row, if cost rises by at most `tolerance`."""
    tally, record, sunday = state.tally[0], state.nurses[nurse], _sunday(state)
    tally.tried += 1
    changed = barred = 0
    for day in range(tally.days):
        changed |= (duties[day] != record.row[day + 1]) << day
        before = duties[day_before(state, day)] if day else record.row[0]
        barred |= is_barred(state, before, duties[day])
    if changed == 0 or changed & record.locked or barred:
        return False
    tally.work += tally.days * state.tracks.shape[1]
    room = tolerance
    for day in range(tally.days):
        room -= change_delta(state.cover, day, record.group, record.row[day + 1], duties[day])
    for duty in range(state.tracks.shape[1]):
        days = 0
        for day in range(tally.days):
            days |= (duties[day] == duty) << day
        cost = (
            rest_cost(state, nurse, days) if duty == REST else shift_cost(state, nurse, duty, days)
        )
        room -= cost - state.tracks[nurse, duty].cost
    room -= _reserves_rise(state, nurse, duties[sunday])
    if room >= 0:
        rewrite(state, nurse, duties)
        tally.accepted += 1
    return room >= 0


@kernel
def load_rows(state: State, rows: np.ndarray) -> None:
    """Price every cell afresh and give each nurse a row."""
    for day in range(state.tally[0].days):
        for duty in range(1, state.tracks.shape[1]):
            restaff(state.tally, state.cover, day, duty, NOBODY, NOBODY)
    for nurse in range(len(rows)):
        if state.tally[0].has_rules:
            draft, days = state.rules.drafts[0], state.tally[0].days
            for day in range(days):
                draft[day + 1] = rows[nurse, day]
            make_draft(state.tally, state.nurses, state.cover, state.rules, nurse, draft, 0, days)
        else:
            rewrite(state, nurse, rows[nurse])
