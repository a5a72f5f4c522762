"""What a selector sees. Nothing in it depends on the ward's size or on the clock."""

import math
from collections.abc import Sequence

import numpy as np

LIMIT = 5.0

GENERAL = (
    "progress",  # the share of the work spent, 0 to 1
    "budget",  # the log of the work allowed for each nurse and day
    "temperature",  # the log of the last step's
    "uncovered",  # 1 while a minimum is not met
    "gain",  # the last step's fall in cost for each nurse and week, compressed
    "above_best",  # the cost above the best so far, likewise
    "forecast_share",  # the share of the window that is forecast
    "horizon_share",  # the share of the horizon that lies beyond the window
    "shift_cost",  # the cost of shift runs and requests, for each nurse and week
)
FOR_EACH_HEURISTIC = (
    "acceptance",  # the log of the share of its moves that its last step made
    "gain",  # its recent steps' gain
    "share",  # its share of the recent steps
)
PROGRESS, BUDGET = GENERAL.index("progress"), GENERAL.index("budget")
_FADE = 0.9


def observation_names(heuristics: Sequence[str]) -> list[str]:
    return [*GENERAL, *(f"{name}.{part}" for part in FOR_EACH_HEURISTIC for name in heuristics)]


def acceptance_of(observation: np.ndarray, heuristic: int) -> float:
    """The share of its moves that a heuristic's last step made."""
    return math.exp(3 * (observation[len(GENERAL) + heuristic] - 1.5))


class Observer:
    """Keeps the observation up to date, step by step."""

    def __init__(
        self, heuristics: int, work_per_day: float, forecast_share: float, horizon_share: float
    ) -> None:
        self._values = np.zeros(len(GENERAL) + len(FOR_EACH_HEURISTIC) * heuristics, np.float32)
        self._values[BUDGET] = _bounded(math.log(work_per_day / 3e5) / 3)
        self._values[GENERAL.index("uncovered")] = 1
        self._values[GENERAL.index("forecast_share")] = forecast_share
        self._values[GENERAL.index("horizon_share")] = horizon_share

    def observation(self) -> np.ndarray:
        return self._values.copy()

    def record(
        self,
        heuristic: int,
        *,
        progress: float,
        temperature: float,
        uncovered: bool,
        gain: float,
        above_best: float,
        shift_cost: float,
        acceptance: float,
    ) -> None:
        gain = _compressed(gain)
        self._values[PROGRESS] = progress
        self._values[2:6] = math.log(temperature / 4), uncovered, gain, _compressed(above_best)
        self._values[8] = _compressed(shift_cost)
        # Views are made afresh: in a copy, kept ones would no longer share the values.
        acceptances, gains, shares = self._values[len(GENERAL) :].reshape(
            len(FOR_EACH_HEURISTIC), -1
        )
        acceptances[heuristic] = _bounded(math.log(acceptance + 1e-5) / 3 + 1.5)
        gains[heuristic] += 0.3 * (gain - gains[heuristic])
        shares *= _FADE
        shares[heuristic] += 1 - _FADE


def _bounded(value: float) -> float:
    return max(-LIMIT, min(LIMIT, value))


def _compressed(cost: float) -> float:
    return _bounded(math.asinh(4 * cost) / 2)
