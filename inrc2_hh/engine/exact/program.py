"""An integer linear program, and its solution by HiGHS."""

import math
import time
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.exact.highs import Matrix, Outcome, Solver
from inrc2_hh.model.kinds import WardRule

ONE = -1  # in a sum, the key of the constant
_ROWS_BETWEEN_CHECKS = 10_000
_HARD_FACTOR = 100

# A linear expression: coefficients by variable.
Sum = dict[int, int]


class OutOfTime(Exception):
    """HiGHS could not decide before the deadline, or before it was told to stop."""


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

    Nothing can be added once it has been solved. A program that `has_start` is built around a
    roster, and stays feasible there: a hard limit that the roster passes may be passed.

    Attributes
    ----------
    start
        Each variable's value in that roster.
    breaches
        The variables that break a hard rule, each with the amount that a unit of it stands for.
    """

    def __init__(
        self, deadline: float, is_stopped: Callable[[], bool] = bool, has_start: bool = False
    ) -> None:
        self._deadline = deadline
        self._is_stopped = is_stopped
        self.has_start = has_start
        self.costs: list[int] = []
        self.highest: list[int] = []
        self.days: list[int] = []  # that each variable belongs to, where that is noted
        self.start: list[int] = []
        self.breaches: dict[int, int] = {}
        self.constraints: list[Constraint] = []

    def variable(self, highest: int = 1, cost: int = 0, day: int = 0, start: int = 0) -> int:
        self.days.append(day)
        self.costs.append(cost)
        self.highest.append(highest)
        self.start.append(start)
        return len(self.costs) - 1

    def at_start(self, total: Sum) -> int:
        if not self.has_start:
            return 0
        value = 0
        for variable, coefficient in total.items():
            value += coefficient if variable == ONE else coefficient * self.start[variable]
        return value

    def require_zero(self, total: Sum) -> None:
        self.constraints.append(Constraint(total, is_equality=True))

    def at_most(
        self,
        total: Sum,
        limit: int,
        weight: int | None = None,
        grain: int = 1,
        growth: str = "linear",
        is_elastic: bool = False,
    ) -> None:
        """A limit with a `weight` may be passed, at that cost for each begun `grain`.

        One with none that `is_elastic` may be passed too, as a breach.
        """
        largest = total.get(ONE, 0)
        for variable, coefficient in total.items():
            if variable != ONE and coefficient > 0:
                largest += coefficient * self.highest[variable]
        if largest <= limit or weight == 0:
            return
        excess = dict(total)
        excess[ONE] = total.get(ONE, 0) - limit
        units = math.ceil((largest - limit) / grain)
        passed = math.ceil(max(self.at_start(excess), 0) / grain)
        if weight is None:
            if is_elastic or passed:
                breach = self.variable(units if is_elastic else passed, start=passed)
                self.breaches[breach] = 1
                excess[breach] = -grain
        elif growth == "once":
            excess[self.variable(1, weight, start=min(passed, 1))] = limit - largest
        elif growth == "squared":
            # Each further unit costs more, so the cheaper are taken first.
            for unit in range(units):
                excess[self.variable(1, weight * (2 * unit + 1), start=int(unit < passed))] = -grain
        else:
            excess[self.variable(units, weight, start=passed)] = -grain
        self.constraints.append(Constraint(excess, is_equality=False))

    def within(
        self,
        total: Sum,
        least: int | None,
        most: int | None,
        rule: WardRule,
        grain: int = 1,
        is_elastic: bool = False,
    ) -> None:
        """At the rule's cost."""
        growth = getattr(rule, "growth", "linear")
        if least is not None:
            self.at_most(weighted_sum((-1, total)), -least, rule.weight, grain, growth, is_elastic)
        if most is not None:
            self.at_most(total, most, rule.weight, grain, growth, is_elastic)

    def conjunction(self, one: Sum, other: Sum) -> Sum:
        """1 where two terms of 0 or 1 both are."""
        if set(one) | set(other) <= {ONE}:
            return {ONE: one.get(ONE, 0) * other.get(ONE, 0)}
        both = {self.variable(start=self.at_start(one) * self.at_start(other)): 1}
        for term in (one, other):
            self.at_most(weighted_sum((1, both), (-1, term)), 0)
        self.at_most(weighted_sum((1, one), (1, other), (-1, both)), 1)
        return both

    def costs_with_breaches(self, heaviest_weight: int) -> np.ndarray:
        """A breach costs far more than any weight, and more than the start could ever save."""
        costs = np.array(self.costs, np.int64)
        hard_weight = _HARD_FACTOR * heaviest_weight + int(costs @ self.start)
        for variable, amount in self.breaches.items():
            costs[variable] += hard_weight * amount
        return costs

    def is_over(self) -> bool:
        return time.monotonic() >= self._deadline or self._is_stopped()

    def check_time(self) -> None:
        """Raises `OutOfTime` after the deadline, or once it is told to stop."""
        if self.is_over():
            raise OutOfTime

    def solve(self) -> Optimum | None:
        """None if the program is infeasible. Raises `OutOfTime` if that is still open."""
        if not self.costs:
            for total, is_equality in self.constraints:
                constant = total.get(ONE, 0)
                if constant > 0 or (is_equality and constant < 0):
                    return None
            return Optimum([], 0)
        found = self.run(self.solver(np.array(self.costs)))
        if found.values is None:
            return None
        return Optimum(np.rint(found.values).astype(int).tolist(), found.lower_bound)

    def solver(self, costs: np.ndarray, is_whole: bool = True, gap: float = 0) -> Solver:
        """With these costs in place of the program's own. It stops within `gap` of the least."""
        options = {"mip_rel_gap": float(gap)}
        return Solver(self.matrix, costs, np.array(self.highest), is_whole, options)

    def run(self, solver: Solver) -> Outcome:
        """It has no values if it is infeasible. Raises `OutOfTime` if that is still open."""
        self.check_time()
        outcome = solver.run(self.is_over)
        if outcome.values is None and not outcome.is_proven:
            raise OutOfTime
        return outcome

    @cached_property
    def matrix(self) -> Matrix:
        starts = []
        variables: list[int] = []
        coefficients: list[int] = []
        for row, (total, _) in enumerate(self.constraints):
            if row % _ROWS_BETWEEN_CHECKS == 0:
                self.check_time()
            starts.append(len(variables))
            for variable, coefficient in total.items():
                if variable != ONE and coefficient:
                    variables.append(variable)
                    coefficients.append(coefficient)
        upper = np.array([-total.get(ONE, 0) for total, _ in self.constraints], float)
        lower = np.where([is_equality for _, is_equality in self.constraints], upper, -np.inf)
        return Matrix(
            np.array(starts, np.int32),
            np.array(variables, np.int32),
            np.array(coefficients, float),
            lower,
            upper,
        )
