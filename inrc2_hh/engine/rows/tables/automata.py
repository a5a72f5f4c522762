"""A nurse's rules on runs and sequences as finite automata that read her row day by day.

This is the `regular` constraint (Pesant, 2004), with costs on the transitions. Each rule makes a
small automaton. These are multiplied into one as long as the product stays small, and minimised.
The planner obeys the first automaton; the cost heeds them all.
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


class Automaton(NamedTuple):
    """By state and duty: the next state, the cost, and the amount of hard rules broken."""

    next: np.ndarray
    cost: np.ndarray
    broken: np.ndarray
    starts: np.ndarray  # the first state of each nurse that it was made for


def automata_for(
    ward: Ward,
    rules: Sequence[RunRule | SequenceRule],
    weekends: Iterable[Duties],
    starts: list[Start],
) -> list[Automaton]:
    """The first also tells whether yesterday's duty was in each of the sets for `weekends`."""
    automata = [_last_duty_automaton(ward, weekends, starts)]
    # What each state of the first automaton knows of yesterday, which minimising must keep.
    marks = np.arange(len(automata[0].next))
    for rule in sorted(rules, key=lambda rule: (not rule.hard, -(rule.weight or 0))):
        if isinstance(rule, RunRule):
            single = _run_automaton(ward, rule, starts)
        else:
            single = _sequence_automaton(ward, rule, starts)
        for place, automaton in enumerate(automata):
            product = _product(automaton, single)
            if product is None:
                continue
            joint, parents = product
            if place == 0:
                automata[0], marks = _minimised(joint, marks[parents])
            else:
                automata[place], _ = _minimised(joint, np.zeros_like(parents))
            break
        else:
            automata.append(single)
    return automata


def _last_duty_automaton(ward: Ward, sets: Iterable[Duties], starts: list[Start]) -> Automaton:
    """A state is which of these sets yesterday's duty was in. Nothing costs anything."""
    memberships = [[is_among(duty, duties) for duty in ward.duties] for duties in sets]
    memberships.append([False] * len(ward.duties))  # There may be no sets.
    state_of = np.unique(np.array(memberships), axis=1, return_inverse=True)[1].ravel()
    firsts = []
    for start in starts:
        last = start.past[-1] if start.past else BREAK
        firsts.append(state_of[ward.duties.index(last) if last in ward.duties else 0])
    zeros = np.zeros((state_of.max() + 1, len(state_of)), np.int64)
    return Automaton(zeros + state_of, zeros, zeros, np.array(firsts))


def _run_automaton(ward: Ward, rule: RunRule, starts: list[Start]) -> Automaton:
    """A state is the present run's length, and whether it may be longer than is known."""
    least = rule.least or 0
    most = rule.most

    def carried(start: Start) -> tuple[int, bool]:
        run = list(takewhile(lambda duty: is_among(duty, rule.duties), reversed(start.past)))
        return len(run), len(run) == len(start.past)

    runs = [carried(start) for start in starts]
    longest = max(length for length, _ in runs) + ward.days
    # Beyond the last limit that can be reached, all lengths behave alike.
    last_limit = most if most is not None and most < longest else least
    cap = max(last_limit, 1)

    def step(state: tuple[int, bool], duty: str | None) -> tuple[tuple[int, bool], int]:
        length, is_open = state
        if is_among(duty, rule.duties):
            is_over = most is not None and length >= most
            return (min(length + 1, cap), is_open and length + 1 < least), int(is_over)
        shortfall = max(least - length, 0) if length and not is_open else 0
        return (0, False), shortfall

    return _explored(ward, rule, [(min(length, cap), is_open) for length, is_open in runs], step)


def _sequence_automaton(ward: Ward, rule: SequenceRule, starts: list[Start]) -> Automaton:
    """A state is, as bits, the beginnings of the pattern that end yesterday; and the weekday.

    This is the shift-and method of string matching (Baeza-Yates and Gonnet, 1992).
    """
    length = len(rule.pattern)
    whole = 1 << length - 1
    # Without weekdays in the rule, all days are alike and count as day 0.
    cycle = 7 if rule.weekdays else 1
    past_duties = {duty for start in starts for duty in start.past[-length:]}
    fits = {
        duty: sum(1 << place for place, duties in enumerate(rule.pattern) if is_among(duty, duties))
        for duty in {*ward.duties, *past_duties}
    }

    def step(state: tuple[int, int], duty: str | None) -> tuple[tuple[int, int], int]:
        matched, weekday = state
        matched <<= 1
        if not rule.weekdays or weekday in rule.weekdays:
            matched |= 1
        matched &= fits[duty]
        return (matched & ~whole, (weekday + 1) % cycle), int(matched >= whole)

    def first(start: Start) -> tuple[int, int]:
        past = start.past[-length:]
        state = 0, (start.weekday - len(past)) % cycle
        for duty in past:
            state = step(state, duty)[0]
        return state

    return _explored(ward, rule, [first(start) for start in starts], step)


def _explored(
    ward: Ward,
    rule: RunRule | SequenceRule,
    firsts: Sequence[Hashable],
    step: Callable[[Any, Any], tuple[Any, int]],
) -> Automaton:
    """The states that can follow the first ones within the period.

    `step` gives the next state, and the amount by which the rule is broken on the way.
    """
    states = list(dict.fromkeys(firsts))
    places = {state: place for place, state in enumerate(states)}
    depths = [0] * len(states)
    table = []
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
    if rule.weight is None:
        return Automaton(following, np.zeros_like(amounts), amounts, starts)
    return Automaton(following, amounts * rule.weight, np.zeros_like(amounts), starts)


def _product(one: Automaton, other: Automaton) -> tuple[Automaton, np.ndarray] | None:
    """Both as one, and each state's part in the first. None if that is far too large."""
    width = len(other.next)

    def successors(pairs: np.ndarray) -> np.ndarray:
        return np.asarray(one.next[pairs // width] * width + other.next[pairs % width])

    starts = one.starts * width + other.starts
    known = fresh = np.unique(starts)
    while len(fresh):
        fresh = np.setdiff1d(successors(fresh), known)
        known = np.union1d(known, fresh)
        if len(known) > _MOST_STATES:
            return None
    in_one, in_other = np.divmod(known, width)
    product = Automaton(
        next=np.searchsorted(known, successors(known)),
        cost=one.cost[in_one] + other.cost[in_other],
        broken=one.broken[in_one] + other.broken[in_other],
        starts=np.searchsorted(known, starts),
    )
    return product, in_one


def _minimised(automaton: Automaton, marks: np.ndarray) -> tuple[Automaton, np.ndarray]:
    """States that bear the same mark and behave alike become one (Moore, 1956)."""
    classes = _classes(np.column_stack([marks, automaton.cost, automaton.broken]))
    while True:
        finer = _classes(np.column_stack([classes, classes[automaton.next]]))
        if finer.max() == classes.max():
            break
        classes = finer
    kept = np.unique(classes, return_index=True)[1]
    minimal = Automaton(
        next=classes[automaton.next[kept]],
        cost=automaton.cost[kept],
        broken=automaton.broken[kept],
        starts=classes[automaton.starts],
    )
    return minimal, marks[kept]


def _classes(rows: np.ndarray) -> np.ndarray:
    """Equal rows get the same number."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
