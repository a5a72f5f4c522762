"""An automaton unrolled over the days: a layered graph, whose paths are the rows."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.model.errors import InputError

_MOST_STATES_A_DAY = 20_000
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


def unrolled(
    automaton: Automaton,
    firsts: Sequence[Hashable],
    days: range,
    duties_on: Callable[[int], Sequence[str | None]],
) -> Layers:
    """With a column for each of a day's duties."""
    places = {state: place for place, state in enumerate(dict.fromkeys(firsts))}
    starts = np.array([places[first] for first in firsts])
    layers = []
    for day in days:
        duties = duties_on(day)
        following: dict[Hashable, int] = {}
        table: list[int] = []
        for state in places:
            for duty in duties:
                after, charged = automaton.step(state, day, duty)
                table += following.setdefault(after, len(following)), charged
        if len(following) > _MOST_STATES_A_DAY:
            raise InputError("a rule is too intricate to search", record=automaton.rule)
        both = np.array(table, np.int64).reshape(len(places), len(duties), 2)
        charges = both[..., 1]
        nothing = np.zeros_like(charges)
        marks = np.zeros(len(places), np.int64)
        if automaton.rule.hard:
            layers.append(Layer(both[..., 0], nothing, charges, marks))
        else:
            layers.append(Layer(both[..., 0], charges, nothing, marks))
        places = following
    return minimised(Layers(layers, starts))


def product(one: Layers, other: Layers, widest: int) -> Layers | None:
    """Both as one, with the first one's marks. None if a day has more states than `widest`."""
    # A pair of states is one number.
    base = 1 << 31
    pairs, starts = np.unique(one.starts * base + other.starts, return_inverse=True)
    layers = []
    for a, b in zip(one.days, other.days, strict=True):
        if len(pairs) > widest:
            return None
        in_a, in_b = np.divmod(pairs, base)
        pairs, following = np.unique(a.next[in_a] * base + b.next[in_b], return_inverse=True)
        cost = a.cost[in_a] + b.cost[in_b]
        broken = a.broken[in_a] + b.broken[in_b]
        layers.append(Layer(following.reshape(cost.shape), cost, broken, a.marks[in_a]))
    return minimised(Layers(layers, starts))


def minimised(layers: Layers) -> Layers:
    """States with the same mark and the same future become one, from the last day back."""
    merged = []
    classes = None
    for layer in reversed(layers.days):
        following = np.zeros_like(layer.next) if classes is None else classes[layer.next]
        if len(following) == 1:
            kept = classes = np.zeros(1, np.int64)
        else:
            kept, classes = classes_of(
                np.column_stack([layer.marks, following, layer.cost, layer.broken])
            )
        merged.append(
            Layer(following[kept], layer.cost[kept], layer.broken[kept], layer.marks[kept])
        )
    return Layers(merged[::-1], layers.starts if classes is None else classes[layers.starts])


def classes_of(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """One of each set of equal rows, and each row's number among those."""
    _, kept, classes = np.unique(rows @ _FACTORS[: rows.shape[1]], True, True)
    if not np.array_equal(rows[kept[classes]], rows):
        _, kept, classes = np.unique(rows, True, True, axis=0)
    return kept, classes.ravel()
