"""An automaton as a table: the product of two, and the least table that does the same."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.primitives.layers import classes_of


class Table(NamedTuple):
    """By state and symbol: the next state, the cost, and the amount of hard rules broken."""

    next: np.ndarray
    cost: np.ndarray
    broken: np.ndarray
    starts: np.ndarray  # the first state of each nurse that it was made for


def product(one: Table, other: Table, most_states: int) -> tuple[Table, np.ndarray] | None:
    """Both as one, and each state's part in the first. None if that has too many states."""
    width = len(other.next)

    def successors(pairs: np.ndarray) -> np.ndarray:
        in_one, in_other = np.divmod(pairs, width)
        return np.asarray(one.next[in_one] * width + other.next[in_other])

    starts = one.starts * width + other.starts
    reached = set(starts.tolist())
    fresh = set(reached)
    while fresh:
        fresh = set(successors(np.array(list(fresh))).ravel().tolist()) - reached
        reached |= fresh
        if len(reached) > most_states:
            return None
    known = np.array(sorted(reached))
    in_one, in_other = np.divmod(known, width)
    joint = Table(
        next=np.searchsorted(known, successors(known)),
        cost=one.cost[in_one] + other.cost[in_other],
        broken=one.broken[in_one] + other.broken[in_other],
        starts=np.searchsorted(known, starts),
    )
    return joint, in_one


def minimised(table: Table, marks: np.ndarray) -> tuple[Table, np.ndarray]:
    """States that bear the same mark and behave alike become one (Moore, 1956)."""
    kept, classes = classes_of(np.column_stack([marks, table.cost, table.broken]))
    while len(kept) < len(classes):
        count = len(kept)
        kept, classes = classes_of(np.column_stack([classes, classes[table.next]]))
        if len(kept) == count:
            break
    # The states stay in the order that they had.
    classes = np.argsort(np.argsort(kept))[classes]
    kept = np.sort(kept)
    minimal = Table(
        next=classes[table.next[kept]],
        cost=table.cost[kept],
        broken=table.broken[kept],
        starts=classes[table.starts],
    )
    return minimal, marks[kept]
