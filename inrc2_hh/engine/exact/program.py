"""An integer linear program, and its solution by HiGHS."""

import math
import time
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import LinearConstraint, OptimizeResult, milp
from scipy.sparse import coo_array

from inrc2_hh.model.kinds import WardRule

_INFEASIBLE = 2  # a status of `milp`
ONE = -1  # in a sum, the key of the constant

# A linear expression: coefficients by variable.
Sum = dict[int, int]


class OutOfTime(Exception):
    """HiGHS could not decide before the deadline."""


class Constraint(NamedTuple):
    """A sum that must equal zero, or else must not be above zero."""

    total: Sum
    is_equality: bool


class Optimum(NamedTuple):
    """The best values found, and a cost that none are below."""

    values: list[int]
    lower_bound: float


def weighted_sum(*terms: tuple[int, Sum]) -> Sum:
    total: Sum = defaultdict(int)
    for factor, term in terms:
        for variable, coefficient in term.items():
            total[variable] += factor * coefficient
    return total


def negation(term: Sum) -> Sum:
    """1 where a term of 0 or 1 is 0, and the other way round."""
    return weighted_sum((1, {ONE: 1}), (-1, term))


class Program:
    """Minimise the costs of whole variables, each from 0 to its `highest`.

    Nothing can be added once it has been solved.
    """

    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self.costs: list[int] = []
        self.highest: list[int] = []
        self.days: list[int] = []  # that each variable belongs to, where that is noted
        self.constraints: list[Constraint] = []

    def variable(self, highest: int = 1, cost: int = 0, day: int = 0) -> int:
        self.days.append(day)
        self.costs.append(cost)
        self.highest.append(highest)
        return len(self.costs) - 1

    def require_zero(self, total: Sum) -> None:
        self.constraints.append(Constraint(total, is_equality=True))

    def at_most(
        self,
        total: Sum,
        limit: int,
        weight: int | None = None,
        grain: int = 1,
        growth: str = "linear",
    ) -> None:
        """A limit with a `weight` may be passed, at that cost for each begun `grain`."""
        largest = total.get(ONE, 0)
        for variable, coefficient in total.items():
            if variable != ONE and coefficient > 0:
                largest += coefficient * self.highest[variable]
        if largest <= limit or weight == 0:
            return
        excess = weighted_sum((1, total), (-limit, {ONE: 1}))
        units = math.ceil((largest - limit) / grain)
        if weight is not None and growth == "once":
            excess[self.variable(1, weight)] = limit - largest
        elif weight is not None and growth == "squared":
            # Each further unit costs more, so the cheaper are taken first.
            for unit in range(units):
                excess[self.variable(1, weight * (2 * unit + 1))] = -grain
        elif weight is not None:
            excess[self.variable(units, weight)] = -grain
        self.constraints.append(Constraint(excess, is_equality=False))

    def within(
        self, total: Sum, least: int | None, most: int | None, rule: WardRule, grain: int = 1
    ) -> None:
        """At the rule's cost."""
        growth = getattr(rule, "growth", "linear")
        if least is not None:
            self.at_most(weighted_sum((-1, total)), -least, rule.weight, grain, growth)
        if most is not None:
            self.at_most(total, most, rule.weight, grain, growth)

    def conjunction(self, one: Sum, other: Sum) -> Sum:
        """1 where two terms of 0 or 1 both are."""
        both = {self.variable(): 1}
        for term in (one, other):
            self.at_most(weighted_sum((1, both), (-1, term)), 0)
        self.at_most(weighted_sum((1, one), (1, other), (-1, both)), 1)
        return both

    def seconds_left(self) -> float:
        """Raises `OutOfTime` if there are none."""
        seconds = self._deadline - time.monotonic()
        if seconds <= 0:
            raise OutOfTime
        return seconds

    def solve(self) -> Optimum | None:
        """None if the program is infeasible. Raises `OutOfTime` if that is still open."""
        if not self.costs:
            for total, is_equality in self.constraints:
                constant = total.get(ONE, 0)
                if constant > 0 or (is_equality and constant < 0):
                    return None
            return Optimum([], 0)
        found = self.minimise(self.costs)
        if found is None:
            return None
        return Optimum(np.rint(found.x).astype(int).tolist(), found.mip_dual_bound)

    def minimise(
        self, costs: ArrayLike, is_whole: bool = True, lowest: ArrayLike = 0, gap: float = 0
    ) -> OptimizeResult | None:
        """One call of HiGHS, with these costs in place of the program's own. See `solve`."""
        found = milp(
            costs,
            integrality=int(is_whole),
            bounds=(lowest, self.highest),
            constraints=self._matrix_form,
            options={"time_limit": min(self.seconds_left(), 1e9), "mip_rel_gap": gap},
        )
        if found.status == _INFEASIBLE:
            return None
        if found.x is None:
            raise OutOfTime
        return found

    @cached_property
    def _matrix_form(self) -> LinearConstraint:
        entries = [
            (row, variable, coefficient)
            for row, (total, _) in enumerate(self.constraints)
            for variable, coefficient in total.items()
            if variable != ONE
        ]
        # Before SciPy 1.15, HiGHS takes only 32-bit indices.
        rows, columns, values = np.array(entries, np.int32).T
        matrix = coo_array((values, (rows, columns)), (len(self.constraints), len(self.costs)))
        upper = np.array([-total.get(ONE, 0) for total, _ in self.constraints], float)
        lower = np.where([is_equality for _, is_equality in self.constraints], upper, -np.inf)
        return LinearConstraint(matrix, lower, upper)
