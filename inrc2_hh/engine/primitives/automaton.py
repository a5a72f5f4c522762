"""A finite automaton with costs on its transitions: the `regular` constraint (Pesant, 2004)."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from inrc2_hh.model.kinds import WardRule

# From a state, a day and its duty, which may be `ABSENT`: the next state, and what is charged.
Step = Callable[[Any, int, str | None], tuple[Any, int]]


class Automaton(NamedTuple):
    """One nurse's, for one rule or for several that are alike.

    Attributes
    ----------
    rule
        The heaviest of those. A hard rule charges the amount that it is broken by, and a soft one
        its cost.
    key
        Two automata with the same key have the same `step`.
    first
        The state that the nurse's past has led to.
    is_dated
        Whether `step` depends on the day.
    key_on
        If given, two automata with the same key on a day have the same `step` on that day.
    """

    rule: WardRule
    key: Hashable
    first: Hashable
    step: Step
    is_dated: bool
    key_on: Callable[[int], Hashable] | None = None


def charge(rule: WardRule, amount: int) -> int:
    return amount if rule.hard else rule.cost_of(amount)
