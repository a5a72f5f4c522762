"""What a selector sees. Its length is the same for every ward, and none of it is the clock's."""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.engine.search import Search, Step
from inrc2_hh.env.traits import Traits, traits_of

LIMIT = 5.0

GENERAL = (
    "progress",  # the share of the work spent, 0 to 1
    "budget",  # the log of the work allowed for each nurse and day
    "temperature",  # the log of the last step's
    "uncovered",  # 1 while a hard rule is broken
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
# These come last, so that the places of the others are as they were released.
OF_THE_WARD = (
    *Traits._fields,
    "pricings",  # the log of how many updates of the multipliers the run affords
    "cost",  # the log of the best cost so far, for each nurse and week
    "price",  # the mean multiplier on cover, compressed
)
_AT = {name: place for place, name in enumerate(GENERAL)}
_AT |= {name: place for place, name in enumerate(OF_THE_WARD, -len(OF_THE_WARD))}
PROGRESS = _AT["progress"]
WHOLE_PERIOD = _AT["whole_period"]
_FADE = 0.9


def observation_names(heuristics: Sequence[str]) -> list[str]:
    own = [f"{name}.{part}" for part in FOR_EACH_HEURISTIC for name in heuristics]
    return [*GENERAL, *own, *OF_THE_WARD]


def acceptance_of(observation: np.ndarray, heuristic: int) -> float:
    """The share of its moves that a heuristic's last step made."""
    return math.exp(3 * (observation[len(GENERAL) + heuristic] - 1.5))


class Observer:
    """Keeps the observation up to date, step by step."""

    def __init__(self, heuristics: int, search: Search) -> None:
        task = search.task
        work_per_day = max(search.round.work_left, 1) / len(task.nurses) / search.window.days
        size = len(GENERAL) + len(FOR_EACH_HEURISTIC) * heuristics + len(OF_THE_WARD)
        self._search = search
        self._values = np.zeros(size, np.float32)
        for name, value in traits_of(search)._asdict().items():
            self._values[_AT[name]] = _bounded(value)
        self._values[_AT["budget"]] = _bounded(math.log(work_per_day / 3e5) / 3)
        self._values[_AT["uncovered"]] = 1
        self._values[PROGRESS] = search.progress
        self._values[_AT["forecast_share"]] = task.forecast_share
        self._values[_AT["horizon_share"]] = task.horizon_share
        self._record_multipliers()

    def observation(self) -> np.ndarray:
        return self._values.copy()

    def record(self, heuristic: int, progress: float, step: Step) -> None:
        gain = _compressed(step.gain)
        self._values[PROGRESS] = progress
        self._values[_AT["temperature"]] = _bounded(math.log(step.temperature / 4))
        self._values[_AT["uncovered"]] = step.is_infeasible
        self._values[_AT["gain"]] = gain
        self._values[_AT["above_best"]] = _compressed(step.above_best)
        self._values[_AT["shift_cost"]] = _compressed(step.shift_cost)
        self._values[_AT["cost"]] = _bounded(math.log(max(step.best, 0.1) / 25))
        self._record_multipliers()
        # Views are made afresh: in a copy, kept ones would no longer share the values.
        own = self._values[len(GENERAL) : -len(OF_THE_WARD)]
        acceptances, gains, shares = own.reshape(len(FOR_EACH_HEURISTIC), -1)
        acceptances[heuristic] = _bounded(math.log(step.acceptance + 1e-5) / 3 + 1.5)
        gains[heuristic] += 0.3 * (gain - gains[heuristic])
        shares *= _FADE
        shares[heuristic] += 1 - _FADE

    def _record_multipliers(self) -> None:
        updates = max(self._search.affordable_updates, 1e-9)
        multiplier = self._search.window.mean_multiplier
        self._values[_AT["pricings"]] = _bounded(math.log(updates / 300) / 1.5)
        self._values[_AT["price"]] = _bounded(math.asinh(multiplier / 5) - 2)


def _bounded(value: float) -> float:
    return max(-LIMIT, min(LIMIT, value))


def _compressed(cost: float) -> float:
    return _bounded(math.asinh(4 * cost) / 2)
