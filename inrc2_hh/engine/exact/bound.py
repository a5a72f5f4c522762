"""A proven lower bound on a ward's cost, by Lagrangian relaxation.

The multipliers follow the volume algorithm (Barahona and Anbil, 2000), a subgradient method. Any
multipliers give a bound, so it holds however early that is stopped.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.engine.exact.relaxation import Relaxation
from inrc2_hh.engine.tasks.period import PeriodTask

# The bound is raised as far as it goes with few labels for a row, and then with more, which are
# slower and track more counts exactly.
_LABELS = 2_500, 25_000, 250_000
# Up to this many nurses x days x shifts, HiGHS can branch to a better bound in half of the time.
_SMALL = 1500


def bound_of(
    task: PeriodTask,
    multipliers: np.ndarray,
    cost: float,
    deadline: float,
    is_stopped: Callable[[], bool] = bool,
) -> int:
    """A cost that no feasible roster is below. It starts from a search's multipliers and cost."""
    ward = task.ward
    is_small = len(ward.staff) * ward.days * len(ward.shifts) <= _SMALL
    until = (time.monotonic() + deadline) / 2 if is_small else deadline

    def is_over() -> bool:
        return time.monotonic() > until or is_stopped()

    bound = 0
    centre = multipliers.ravel()
    tracked = np.zeros(0)
    for labels in _LABELS:
        relaxation = Relaxation(task, labels)
        if not np.array_equal(tracked, relaxation.tracked):
            ascent = Ascent(relaxation, centre, task)
            ascent.go(cost, is_over)
            bound = max(bound, ascent.proven)
            centre = ascent.centre
            tracked = relaxation.tracked
        if bound >= cost or is_over():
            break
    if is_small and bound < cost and not is_stopped():
        with suppress(OutOfTime):
            proven = LinearModel(ward, deadline=deadline).solve().lower_bound
            if math.isfinite(proven):
                bound = max(bound, math.ceil(proven - 1e-4))
    return bound


class Ascent:
    """Steps from the best multipliers yet, the `centre`, along a running mean of subgradients."""

    # The factor on the step size: at first, at most, and when the ascent ends.
    _FIRST_FACTOR = 0.1
    _LARGEST_FACTOR = 2
    _LAST_FACTOR = 1e-4
    # It grows by this on a gain, and shrinks by this after so many losses.
    _GROWTH = 1.1
    _SHRINKAGE = 0.66
    _LOSSES = 20
    _MOST_WEIGHT = 0.1  # of the newest subgradient in the mean

    def __init__(self, relaxation: Relaxation, start: np.ndarray, task: PeriodTask) -> None:
        self._relaxation = relaxation
        self._scale = task.scale
        self._heavy = task.heavy
        zeros = np.zeros(len(relaxation.lowest))
        given = np.concatenate([start, zeros[len(start) :]])
        self.centre = np.clip(given, relaxation.lowest, relaxation.highest)
        self._best, self._mean = relaxation.value(self.centre)
        # Multipliers of zero may prove more at first, but every row ties there and no step rises.
        self._floor, _ = relaxation.value(zeros)

    @property
    def proven(self) -> int:
        """Costs are whole numbers, so the bound is rounded up."""
        return math.ceil(max(max(self._best, self._floor) / self._scale - 1e-6, 0))

    def go(self, cost: float, is_over: Callable[[], bool]) -> None:
        """Until the bound meets this cost of a known roster, or the steps have become too small."""
        if self._best == -math.inf:
            return
        relaxation = self._relaxation
        factor = self._FIRST_FACTOR
        losses = 0
        while not is_over() and self.proven < cost and factor > self._LAST_FACTOR:
            direction = self._direction()
            within_reach = self._best + abs(self._best) / 2 + self._heavy * self._scale
            target = min(cost * self._scale, within_reach)
            step_size = factor * (target - self._best) / max(direction @ self._mean, 1e-9)
            trial = self.centre + step_size * direction
            trial = np.clip(trial, relaxation.lowest, relaxation.highest)
            value, subgradient = relaxation.value(trial)
            self._blend(subgradient)
            if value > self._best:
                self.centre = trial
                self._best = value
                losses = 0
                if subgradient @ direction > 0:
                    factor = min(factor * self._GROWTH, self._LARGEST_FACTOR)
            else:
                losses += 1
                if losses == self._LOSSES:
                    factor *= self._SHRINKAGE
                    losses = 0

    def _direction(self) -> np.ndarray:
        """A multiplier that is at the end of its range cannot follow the mean further."""
        relaxation = self._relaxation
        is_at_top = self.centre >= relaxation.highest
        is_at_bottom = self.centre <= relaxation.lowest
        is_blocked = np.where(self._mean > 0, is_at_top, is_at_bottom)
        return np.where(is_blocked, 0, self._mean * relaxation.scales)

    def _blend(self, subgradient: np.ndarray) -> None:
        """The weight is the one that would make the mean shortest, within limits."""
        change = subgradient - self._mean
        scaled = change * self._relaxation.scales
        weight = -(self._mean @ scaled) / max(change @ scaled, 1e-9)
        weight = np.clip(weight, self._MOST_WEIGHT / 10, self._MOST_WEIGHT)
        self._mean = self._mean + weight * change
