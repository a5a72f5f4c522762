"""An integer program of flows, and how HiGHS solves it."""

import time
from collections.abc import Hashable

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from inrc2_hh.model.ward import MAX_NURSES

_INFEASIBLE = 2
_TOLERANCE = 1e-6


class OutOfTime(Exception):
    """HiGHS could not decide before the deadline."""


class Program:
    """Variables count nurses. A row sums to zero unless it is given bounds."""

    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self._costs: list[float] = []
        self._days: list[int] = []
        self._entries: list[tuple[int, int, int]] = []
        self._rows: dict[Hashable, int] = {}
        self._bounds: dict[int, tuple[float, float]] = {}

    def bound(self, row: Hashable, least: float, most: float) -> None:
        self._bounds[self._row(row)] = least, most

    def has(self, row: Hashable) -> bool:
        return row in self._rows

    def flow(self, day: int, source: Hashable, targets: list[Hashable], cost: float) -> int:
        """A new variable, which is taken from one row and added to others."""
        variable = len(self._costs)
        self._entries.append((self._row(source), variable, -1))
        self._entries += [(self._row(target), variable, 1) for target in targets]
        self._costs.append(cost)
        self._days.append(day)
        return variable

    def seconds_left(self) -> float:
        if (seconds := self._deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return seconds

    def solve(self) -> list[int] | None:
        """The variables' values, or None if there are none that fit."""
        if not self._costs:
            return None if self._bounds else []
        rows, columns, values = zip(*self._entries, strict=True)
        # Before SciPy 1.15, HiGHS takes only 32-bit indices.
        places = np.array(rows, np.int32), np.array(columns, np.int32)
        matrix = coo_array((values, places), (len(self._rows), len(self._costs)))
        bounds = np.array([self._bounds.get(row, (0, 0)) for row in range(len(self._rows))])
        self._constraints = LinearConstraint(matrix, *bounds.T)
        relaxed = self._highs(np.zeros(len(self._costs)))
        if relaxed is None:
            return None
        counts = self._dive(relaxed)
        if counts is None or (any(self._costs) and counts is not relaxed):
            counts = self._highs(np.zeros(len(self._costs)), whole=True)
        return None if counts is None else list(map(round, counts))

    def _dive(self, counts: np.ndarray) -> np.ndarray | None:
        """The relaxation is nearly whole. Rounding up a few fractions beats branching by far."""
        least, weeks = np.zeros(len(counts)), np.array(self._days) // 7
        while (fractions := (counts + _TOLERANCE) % 1 - _TOLERANCE).max() > _TOLERANCE:
            split = np.flatnonzero(fractions > _TOLERANCE)
            split = split[np.argsort(-fractions[split], kind="stable")]
            one_a_week = split[np.unique(weeks[split], return_index=True)[1]]
            for raised in (one_a_week, *split[:8, None]):
                trial = least.copy()
                trial[raised] = np.ceil(counts[raised])
                if (found := self._highs(trial)) is not None:
                    counts, least = found, trial
                    break
            else:
                return None
        return counts

    def _highs(self, least: np.ndarray, whole: bool = False) -> np.ndarray | None:
        # HiGHS flounders when all points tie, so small, fixed, random costs break the ties.
        costs = 1000 * np.array(self._costs) + np.random.default_rng(0).random(len(least)) / 10
        options = {
            "time_limit": self.seconds_left(),
            "mip_rel_gap": 0.02 if any(self._costs) else 1,
        }
        found = milp(
            costs,
            integrality=int(whole),
            bounds=(least, MAX_NURSES),
            constraints=self._constraints,
            options=options,
        )
        if found.x is None and found.status != _INFEASIBLE:
            raise OutOfTime
        return None if found.x is None else np.asarray(found.x)

    def _row(self, key: Hashable) -> int:
        return self._rows.setdefault(key, len(self._rows))
