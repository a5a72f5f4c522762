"""The restricted master problem, which HiGHS solves by the simplex method from its last basis."""

from typing import Any, NamedTuple, cast

import highspy
import numpy as np

from inrc2_hh.engine.columns.linking import Entries
from inrc2_hh.engine.columns.part import Part
from inrc2_hh.engine.columns.pool import Columns, no_columns
from inrc2_hh.engine.meter import OutOfWork

_DUAL_SIMPLEX = 1
_PRIMAL_SIMPLEX = 4
# HiGHS hands back after so many iterations, so that the work is charged as it is done.
_ITERATIONS_AT_ONCE = 1000
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": _ITERATIONS_AT_ONCE,
}

_WORK_PER_SOLVE = 700_000
_WORK_PER_ENTRY = 40
_WORK_PER_PIVOT_AND_CONSTRAINT = 100
_WORK_PER_PIVOT_AND_ENTRY = 1.0


class Optimum(NamedTuple):
    cost: float
    shares: np.ndarray  # by column
    reduced_costs: np.ndarray
    duals: np.ndarray  # of the linking constraints
    is_confined: np.ndarray  # by linking constraint, whether only the box makes it hold


class Master:
    """Each nurse's shares of her columns add up to 1, or she is charged for a missing row."""

    def __init__(self, part: Part) -> None:
        nurses, days, _ = part.is_open.shape
        self.columns = no_columns(days)
        self.is_allowed = np.zeros(0, bool)
        self._linking = part.linking
        self._meter = part.meter
        self._constraints = len(part.linking.targets)
        self._strategy = _DUAL_SIMPLEX
        self._highs = cast(Any, highspy.Highs())
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        targets = np.append(part.linking.targets, np.ones(nurses))
        self._highs.addRows(len(targets), targets, targets, 0, np.zeros(len(targets)), [], [])

        slacks = part.linking.slacks
        self._add(slacks.costs, slacks.entries, slacks.lengths.astype(float))
        each = np.arange(nurses)
        missing = Entries(each, self._constraints + each, np.ones(nurses))
        self._add(np.full(nurses, part.missing_cost), missing)

        self._first_side = self._highs.getNumCol()
        each = np.arange(self._constraints)
        for sign in (1.0, -1.0):
            self._add(np.zeros(len(each)), Entries(each, each, np.full(len(each), sign)))
        self._first_column = self._highs.getNumCol()

    def confine(self, centre: np.ndarray, radii: np.ndarray) -> None:
        """Keep the duals in this box: a constraint may be missed at the cost of a side."""
        costs = np.append(centre + radii, radii - centre)
        self._highs.changeColsCost(len(costs), self._first_side + np.arange(len(costs)), costs)

    def add(self, columns: Columns) -> None:
        count = len(columns.costs)
        column, constraint = self._linking.counted(columns.owners, columns.rows)
        column = np.append(column, np.arange(count))
        constraint = np.append(constraint, self._constraints + columns.owners)
        size = self._highs.getNumRow()
        pairs, times = np.unique(column * size + constraint, return_counts=True)
        self._add(columns.costs, Entries(pairs // size, pairs % size, times.astype(float)))
        self.columns = self.columns.joined(columns)
        self.is_allowed = np.append(self.is_allowed, np.ones(count, bool))

    def allow(self, is_allowed: np.ndarray) -> None:
        """The other columns stay at 0."""
        changed = np.flatnonzero(is_allowed != self.is_allowed)
        if len(changed):
            highest = np.where(is_allowed[changed], np.inf, 0)
            places = self._first_column + changed
            self._highs.changeColsBounds(len(changed), places, np.zeros(len(changed)), highest)
            self.is_allowed = is_allowed
            self._strategy = _DUAL_SIMPLEX

    def drop(self, is_dropped: np.ndarray) -> None:
        """A column that is in the basis stays."""
        basic = self._highs.getBasicVariables()[1] - self._first_column
        is_dropped = is_dropped.copy()
        is_dropped[basic[basic >= 0]] = False
        places = self._first_column + np.flatnonzero(is_dropped)
        self._highs.deleteCols(len(places), places)
        self.columns = self.columns.chosen(~is_dropped)
        self.is_allowed = self.is_allowed[~is_dropped]

    def solve(self) -> Optimum:
        """Raises `OutOfWork` too if HiGHS fails twice, which only rounding can make it do."""
        highs = self._highs
        highs.setOptionValue("simplex_strategy", self._strategy)
        if not self._run():
            highs.clearSolver()
            if not self._run():
                raise OutOfWork
        self._strategy = _PRIMAL_SIMPLEX
        solution = highs.getSolution()
        values = np.array(solution.col_value[self._first_side :])
        sides, shares = np.split(values, [2 * self._constraints])
        return Optimum(
            cost=highs.getObjectiveValue(),
            shares=shares,
            reduced_costs=np.array(solution.col_dual[self._first_column :]),
            duals=np.array(solution.row_dual[: self._constraints]),
            is_confined=sides.reshape(2, -1).sum(axis=0) > 1e-6,
        )

    def _run(self) -> bool:
        highs = self._highs
        entries = highs.getNumNz()
        pivot = _WORK_PER_PIVOT_AND_CONSTRAINT * highs.getNumRow()
        pivot += _WORK_PER_PIVOT_AND_ENTRY * entries
        while True:
            highs.run()
            pivots = highs.getInfoValue("simplex_iteration_count")[1]
            self._meter.charge(_WORK_PER_SOLVE + _WORK_PER_ENTRY * entries + pivots * pivot)
            status = highs.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit:
                return bool(status == highspy.HighsModelStatus.kOptimal)

    def _add(self, costs: np.ndarray, entries: Entries, highest: np.ndarray | None = None) -> None:
        count = len(costs)
        if highest is None:
            highest = np.full(count, np.inf)
        firsts = np.searchsorted(entries.columns, np.arange(count))
        _, constraints, values = entries
        lowest = np.zeros(count)
        self._highs.addCols(count, costs, lowest, highest, len(values), firsts, constraints, values)
