"""The cost of a row, one track at a time. `days` is always a track's bits, real or proposed."""

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, popcount
from inrc2_hh.engine.rows.bits.layout import Automata
from inrc2_hh.engine.state import REST
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

_SATURDAYS = sum(1 << day for day in range(SATURDAY, 63, 7))
_WEEK = 0b1111111


@inlined
def block_bits(first: int, end: int) -> int:
    return ((1 << (end - first)) - 1) << first


@inlined
def weekends_worked(working: int) -> int:
    return popcount((working | working >> 1) & _SATURDAYS)


@inlined
def is_forbidden(scalars: Record, duty: int, following: int) -> int:
    """1 if the succession is forbidden, else 0."""
    return scalars.rows.forbidden[at(duty)] >> following & 1


@inlined
def is_forbidden_into(scalars: Record, day: int, duty: int, following: int) -> int:
    """As `is_forbidden`, for a duty on `day` and the one before it in the row."""
    return is_forbidden(scalars, duty, following) & scalars.rows.joined >> day


@inlined
def day_before(scalars: Record, day: int) -> int:
    """The day that this one follows: the real Sunday, if it begins a future."""
    return day - 1 if scalars.rows.joined >> day & 1 else SUNDAY


@inlined
def _read_week(transitions: Records, state: int, days: int) -> Record:
    """The automaton's transition on the lowest seven bits."""
    return transitions[at(state * 128 + (days & _WEEK))]


@inlined
def run_cost(scalars: Record, transitions: Records, track: Record, days: int) -> tuple[int, int]:
    """The cost of a track's runs and of its changes, and the state that its automaton ends in."""
    cost = scalars.rows.change_weight * popcount(days & track.changed)
    state = track.first_state
    monday = 0
    while monday < scalars.sizes.days:
        week = _read_week(transitions, state, days >> monday)
        cost += week.cost
        state = week.next
        monday += 7
    return cost, state


@inlined
def shift_cost(scalars: Record, transitions: Records, track: Record, days: int) -> int:
    """What it costs to work the track's shift on these days: its runs, and requests."""
    futures = scalars.sizes.futures
    requests = scalars.rows.request_weight * popcount(days & track.unwanted)
    if futures == 1:
        return run_cost(scalars, transitions, track, days)[0] + requests
    real = _read_week(transitions, track.first_state, days)
    cost = futures * (real.cost + requests)
    for _ in range(futures):
        days >>= 7
        cost += _read_week(transitions, real.next, days).cost
    return cost


@inlined
def end_entry(scalars: Record, nurse: Record, state: int, weekends: int, worked: int) -> int:
    """Where the end value of an automaton's state, and of the weekends and days worked, is."""
    weeks = scalars.sizes.path_weeks
    return nurse.end_table + (state * (weeks + 1) + weekends) * (7 * weeks + 1) + worked


@inlined
def _end_value(scalars: Record, automata: Automata, nurse: Record, state: int, working: int) -> int:
    entry = end_entry(scalars, nurse, state, weekends_worked(working), popcount(working))
    return automata.end_values[at(entry)]


@inlined
def rest_cost(scalars: Record, automata: Automata, nurse: Record, track: Record, days: int) -> int:
    """What it costs to rest on these days and work the others: runs, weekends, the end value."""
    futures = scalars.sizes.futures
    if futures == 1:
        cost, state = run_cost(scalars, automata.transitions, track, days)
        working = ~days & block_bits(0, scalars.sizes.days)
        return cost + _end_value(scalars, automata, nurse, state, working)
    real = _read_week(automata.transitions, track.first_state, days)
    real_work = ~days & _WEEK
    cost = futures * real.cost
    for _ in range(futures):
        days >>= 7
        future = _read_week(automata.transitions, real.next, days)
        working = real_work | (~days & _WEEK) << 7
        cost += future.cost + _end_value(scalars, automata, nurse, future.next, working)
    return cost


@inlined
def rescore(scalars: Record, automata: Automata, nurse: Record, tracks: Records) -> None:
    """Bring a nurse's stored costs, and the total, up to date with her tracks."""
    rest = tracks[REST]
    before = nurse.shift_cost + rest.cost
    rest.cost = rest_cost(scalars, automata, nurse, rest, rest.days)
    nurse.shift_cost = 0
    for duty in range(1, len(tracks)):
        track = tracks[at(duty)]
        track.cost = shift_cost(scalars, automata.transitions, track, track.days)
        nurse.shift_cost += track.cost
    scalars.totals.cost += nurse.shift_cost + rest.cost - before


@inlined
def set_duty(nurse: Record, tracks: Records, day: int, duty: int) -> None:
    """Change a row and its tracks, but no cost."""
    tracks[at(nurse.row[at(day + 1)])].days &= ~(1 << day)
    tracks[at(duty)].days |= 1 << day
    nurse.row[at(day + 1)] = duty
