"""A nurse's rules on runs and sequences as state machines that read the row day by day.

Each rule makes a small machine. These are multiplied into one as long as that stays small, with
states that no future can tell apart merged. The planner obeys the first; the cost heeds them all.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import Duties, RunRule, SequenceRule, is_among
from inrc2_hh.model.ward import BREAK, Ward

_MOST_STATES = 1200  # of a product
_MOST_STATES_OF_ONE_RULE = 50_000


class Start(NamedTuple):
    """What a nurse's row goes on from."""

    past: tuple[str | None, ...]
    weekday: int


class Machine(NamedTuple):
    """By state and duty: the next state, the cost, and the amount of hard rules broken."""

    next: np.ndarray
    cost: np.ndarray
    broken: np.ndarray
    starts: np.ndarray  # the first state of each nurse that it was made for


def machines_for(
    ward: Ward,
    rules: Sequence[RunRule | SequenceRule],
    weekends: Iterable[Duties],
    starts: list[Start],
) -> list[Machine]:
    """The first also tells whether yesterday's duty was in each of the sets for `weekends`."""
    signs = [[is_among(duty, duties) for duty in ward.duties] for duties in weekends]
    kinds = np.unique(np.array([*signs, [False] * len(ward.duties)]), axis=1, return_inverse=True)[
        1
    ]
    kinds = kinds.ravel()
    lasts = [start.past[-1] if start.past else BREAK for start in starts]
    first = [kinds[ward.duties.index(last) if last in ward.duties else 0] for last in lasts]
    free = np.zeros((kinds.max() + 1, len(kinds)), np.int64)
    machines = [Machine(free + kinds, free, free, np.array(first))]
    marks = np.arange(len(free))
    for rule in sorted(rules, key=lambda rule: (not rule.hard, -(rule.weight or 0))):
        single = (_runs if isinstance(rule, RunRule) else _sequence)(ward, rule, starts)
        for place, machine in enumerate(machines):
            if product := _product(machine, single):
                joint, parents = product
                kept = marks[parents] if place == 0 else np.zeros_like(parents)
                machines[place], kept = _merged(joint, kept)
                marks = kept if place == 0 else marks
                break
        else:
            machines.append(single)
    return machines


def _runs(ward: Ward, rule: Any, starts: list[Start]) -> Machine:
    """A state is the open run's length, and whether it may be longer than is known."""
    least, most = rule.least or 0, rule.most

    def first(start: Start) -> tuple[int, bool]:
        run = len(list(takewhile(lambda duty: is_among(duty, rule.duties), reversed(start.past))))
        return run, run == len(start.past)

    firsts = [first(start) for start in starts]
    longest = max(length for length, _ in firsts) + ward.days
    cap = max(most if most is not None and most < longest else least, 1)

    def step(state: tuple[int, bool], duty: str | None) -> tuple[tuple[int, bool], int]:
        length, is_open = state
        if is_among(duty, rule.duties):
            is_over = most is not None and length >= most
            return (min(length + 1, cap), is_open and length + 1 < least), is_over
        return (0, False), max(least - length, 0) if length and not is_open else 0

    return _explored(ward, rule, [(min(length, cap), is_open) for length, is_open in firsts], step)


def _sequence(ward: Ward, rule: Any, starts: list[Start]) -> Machine:
    """A state is, as bits, the beginnings of the pattern that end yesterday; and the weekday."""
    length = len(rule.pattern)
    fits = {
        duty: sum(is_among(duty, duties) << place for place, duties in enumerate(rule.pattern))
        for duty in {*ward.duties, *(duty for start in starts for duty in start.past[-length:])}
    }

    def step(state: tuple[int, int], duty: str | None) -> tuple[tuple[int, int], int]:
        matched, weekday = state
        matched = (matched << 1 | (weekday in rule.weekdays or not rule.weekdays)) & fits[duty]
        whole = matched >> length - 1
        return (matched ^ whole << length - 1, (weekday + 1) % 7 * bool(rule.weekdays)), whole

    def first(start: Start) -> tuple[int, int]:
        past = start.past[-length:]
        state = 0, (start.weekday - len(past)) % 7 * bool(rule.weekdays)
        for duty in past:
            state = step(state, duty)[0]
        return state

    return _explored(ward, rule, [first(start) for start in starts], step)


def _explored(
    ward: Ward, rule: Any, firsts: Sequence[Hashable], step: Callable[[Any, Any], tuple[Any, int]]
) -> Machine:
    """The states that can follow the first ones within the period."""
    states = list(dict.fromkeys(firsts))
    places = {state: place for place, state in enumerate(states)}
    depths, table = [0] * len(states), []
    for state, depth in zip(states, depths, strict=False):  # The lists grow as they are read.
        for duty in ward.duties:
            following, amount = step(state, duty)
            if following not in places and depth < ward.days:
                places[following] = len(states)
                states.append(following)
                depths.append(depth + 1)
            table.append((places.get(following, 0), amount))
        if len(states) > _MOST_STATES_OF_ONE_RULE:
            raise InputError("a rule on runs or sequences is too intricate to search", record=rule)
    following, amounts = np.array(table).T.reshape(2, len(states), -1)
    starts = np.array([places[first] for first in firsts])
    return Machine(following, amounts * (rule.weight or 0), amounts * rule.hard, starts)


def _product(one: Machine, other: Machine) -> tuple[Machine, np.ndarray] | None:
    """Both as one, and each state's part in the first. None if that is far too large."""
    width = len(other.next)
    starts = one.starts * width + other.starts
    known = fresh = np.unique(starts)
    while len(fresh):
        fresh = np.setdiff1d(one.next[fresh // width] * width + other.next[fresh % width], known)
        known = np.union1d(known, fresh)
        if len(known) > _MOST_STATES:
            return None
    a, b = known // width, known % width
    following = np.searchsorted(known, one.next[a] * width + other.next[b])
    costs = one.cost[a] + other.cost[b], one.broken[a] + other.broken[b]
    return Machine(following, *costs, np.searchsorted(known, starts)), a


def _merged(machine: Machine, marks: np.ndarray) -> tuple[Machine, np.ndarray]:
    """States that bear the same mark and behave alike become one (Moore's algorithm)."""
    classes = _classes(np.column_stack([marks, machine.cost, machine.broken]))
    while (
        finer := _classes(np.column_stack([classes, classes[machine.next]]))
    ).max() > classes.max():
        classes = finer
    kept = np.unique(classes, return_index=True)[1]
    merged = classes[machine.next[kept]], machine.cost[kept], machine.broken[kept]
    return Machine(*merged, classes[machine.starts]), marks[kept]


def _classes(rows: np.ndarray) -> np.ndarray:
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
