"""Limits on laying out automata. They count work and never time, so a ward gets the same tables."""

from collections import Counter
from typing import Any

from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.watching import look_in
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import WardRule
from inrc2_hh.model.ward import Ward

# Steps of all the automata of a ward, each of which takes a microsecond or more.
_MOST_STEPS = 2_000_000
_MOST_STEPS_A_CELL = 100


class Allowance:
    """Work for multiplying automata. Those that it does not reach stay apart.

    That costs every row the same, but the search is slower and the planner sees fewer rules.
    """

    def __init__(self, work: float) -> None:
        self._work = work
        self.spent = 0

    def spend(self, work: int) -> None:
        self.spent += work
        look_in(work)

    def places(self, products: int) -> range:
        """Which products the next automaton may try to join: all, then the last, then none."""
        if self.spent < self._work / 2:
            return range(products)
        if self.spent < self._work:
            return range(products - 1, products)
        return range(0)


class Steps:
    """Refuses a ward whose rules have too many states, and names the rule that has most."""

    def __init__(self, ward: Ward) -> None:
        self._left = _MOST_STEPS + _MOST_STEPS_A_CELL * len(ward.staff) * ward.days
        self._by_rule: Counter[int] = Counter()
        self._rules: dict[int, WardRule] = {}

    def counted(self, automaton: Automaton) -> Automaton:
        number = hash(automaton.rule)
        self._rules[number] = automaton.rule

        def step(state: Any, day: int, duty: str | None) -> tuple[Any, int]:
            self._by_rule[number] += 1
            self._left -= 1
            if self._left < 0:
                [(worst, _)] = self._by_rule.most_common(1)
                cause = "the rules are too intricate to search together, and most of all this one"
                raise InputError(cause, record=self._rules[worst])
            return automaton.step(state, day, duty)

        return automaton._replace(step=step)
