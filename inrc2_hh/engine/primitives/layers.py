"""An automaton unrolled over the days: a layered graph, whose paths are the rows."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.watching import WORK_PER_STEP, look_in
from inrc2_hh.model.errors import InputError

_MOST_STATES_A_DAY = 20_000
# A table with up to so many entries for each number is quicker than sorting the numbers.
_LARGEST_TABLE = 200
# Rows of numbers are told apart by a sum with these factors. Two of a million rows that differ
# would share a sum about once in 30 million times, and `classes_of` checks for that.
_FACTORS = np.random.default_rng(0).integers(1, 2**63, 512, dtype=np.int64) | 1


class Layer(NamedTuple):
    """One day. By its state and the duty: the next day's state, the cost, and the amount broken."""

    next: np.ndarray
    cost: np.ndarray
    broken: np.ndarray
    marks: np.ndarray  # by state: what merging states must keep apart


class Layers(NamedTuple):
    days: list[Layer]
    starts: np.ndarray  # the first state of each nurse that it was made for

    @property
    def size(self) -> int:
        return sum(len(layer.next) for layer in self.days)


# A day's layer, and the states that it leads to.
_Day = tuple[Layer, tuple[Hashable, ...]]
# A layer, the same with its states merged, and what each of its states became.
_Merged = tuple[Layer, Layer, np.ndarray]


@dataclass
class KnownDays:
    """What automata of one ward share. Those of two nurses differ on few days, if on any."""

    numbers: dict[Hashable, int] = field(default_factory=dict)  # for keys, which are slow to hash
    explored: dict[Hashable, _Day] = field(default_factory=dict)
    # By the layer's identity, which is safe because the entry keeps the layer alive.
    merged: dict[tuple[int, bytes], _Merged] = field(default_factory=dict)


def unrolled(
    automaton: Automaton,
    firsts: Sequence[Hashable],
    days: range,
    duties_on: Callable[[int], Sequence[str | None]],
    known: KnownDays | None = None,
) -> Layers:
    """With a column for each of a day's duties. Automata of one ward may share `known` days."""
    places = {state: place for place, state in enumerate(dict.fromkeys(firsts))}
    starts = np.array([places[first] for first in firsts])
    states = tuple(places)
    layers = []
    known = known or KnownDays()
    number = known.numbers.setdefault(automaton.key, len(known.numbers))
    for day in days:
        duties = tuple(duties_on(day))
        behaviour = number if automaton.key_on is None else automaton.key_on(day)
        key = behaviour, states, day, duties
        found = known.explored.get(key)
        if found is None:
            found = known.explored[key] = _one_day(automaton, states, day, duties)
        layer, states = found
        layers.append(layer)
    return minimised(Layers(layers, starts), known)


def _one_day(
    automaton: Automaton, states: Sequence[Hashable], day: int, duties: Sequence[str | None]
) -> _Day:
    look_in(WORK_PER_STEP * len(states) * len(duties))
    following: dict[Hashable, int] = {}
    table: list[int] = []
    for state in states:
        for duty in duties:
            after, charged = automaton.step(state, day, duty)
            table += following.setdefault(after, len(following)), charged
    if len(following) > _MOST_STATES_A_DAY:
        raise InputError("a rule is too intricate to search", record=automaton.rule)
    both = np.array(table, np.int64).reshape(len(states), len(duties), 2)
    charges = both[..., 1]
    nothing = np.zeros_like(charges)
    marks = np.zeros(len(states), np.int64)
    if automaton.rule.hard:
        return Layer(both[..., 0], nothing, charges, marks), tuple(following)
    return Layer(both[..., 0], charges, nothing, marks), tuple(following)


def product(one: Layers, other: Layers, widest: int) -> Layers | None:
    """Both as one, with the first one's marks. None if a day has more states than `widest`."""
    # A pair of states is one number.
    base = max(len(layer.next) for layer in other.days)
    pairs, starts = _distinct(one.starts * base + other.starts)
    layers = []
    for a, b in zip(one.days, other.days, strict=True):
        if len(pairs) > widest:
            return None
        in_a, in_b = np.divmod(pairs, base)
        pairs, following = _distinct(a.next.take(in_a, 0) * base + b.next.take(in_b, 0))
        cost = a.cost.take(in_a, 0) + b.cost.take(in_b, 0)
        broken = a.broken.take(in_a, 0) + b.broken.take(in_b, 0)
        layers.append(Layer(following, cost, broken, a.marks[in_a]))
    return minimised(Layers(layers, starts))


def _distinct(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Those that occur, in order, and each one's place among them. None is negative."""
    size = int(numbers.max()) + 1
    if size > _LARGEST_TABLE * numbers.size:
        distinct, places = np.unique(numbers, return_inverse=True)
        return distinct, places.reshape(numbers.shape)
    occurs = np.zeros(size, bool)
    occurs[numbers] = True
    distinct = np.flatnonzero(occurs)
    place_of = np.empty(size, np.int64)
    place_of[distinct] = np.arange(len(distinct))
    return distinct, place_of[numbers]


def minimised(layers: Layers, known: KnownDays | None = None) -> Layers:
    """States with the same mark and the same future become one, from the last day back."""
    look_in()
    known = known or KnownDays()
    merged = []
    classes = None
    # Many days are alike, a week apart or more.
    sorted_rows: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
    for layer in reversed(layers.days):
        key = id(layer), b"" if classes is None else classes.tobytes()
        if key not in known.merged:
            known.merged[key] = _merged(layer, classes, sorted_rows)
        _, smaller, classes = known.merged[key]
        merged.append(smaller)
    return Layers(merged[::-1], layers.starts if classes is None else classes[layers.starts])


def _merged(
    layer: Layer,
    next_classes: np.ndarray | None,
    sorted_rows: dict[bytes, tuple[np.ndarray, np.ndarray]],
) -> _Merged:
    following = np.zeros_like(layer.next) if next_classes is None else next_classes[layer.next]
    rows = np.concatenate([layer.marks[:, None], following, layer.cost, layer.broken], axis=1)
    key = rows.tobytes()
    if key not in sorted_rows:
        sorted_rows[key] = classes_of(rows)
    kept, classes = sorted_rows[key]
    parts = following, layer.cost, layer.broken, layer.marks
    smaller = Layer(*(part.take(kept, 0) for part in parts))
    return layer, smaller, classes


def classes_of(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One of each set of equal rows, and each row's number among those."""
    _, kept, classes = np.unique(rows @ _FACTORS[: rows.shape[1]], True, True)
    if not np.array_equal(rows.take(kept[classes], 0), rows):
        _, kept, classes = np.unique(rows, True, True, axis=0)
    return kept, classes.ravel()
