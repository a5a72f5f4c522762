"""Adaptive operator selection by probability matching (Goldberg, 1990)."""

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS, acceptance_of
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.tuning import Cooling

_RATE = 0.2
_EXPLORATION = 0.2


class Bandit:
    """Probability matching on each heuristic's recent acceptance, with `tuned`'s schedules.

    Gain would mislead it: while cover is relaxed, the true cost rises in many of the best steps.
    """

    def __init__(self, context: Context, cooling: Cooling) -> None:
        self._estimates = np.zeros(len(context.heuristics))
        self._cooling = cooling
        self._rng = context.rng
        self._last: int | None = None

    def select(self, observation: np.ndarray) -> Choice:
        if self._last is not None:
            reward = acceptance_of(observation, self._last)
            self._estimates[self._last] += _RATE * (reward - self._estimates[self._last])
        lead = self._estimates - self._estimates.min() + 1e-6
        weights = _EXPLORATION / len(lead) + (1 - _EXPLORATION) * lead / lead.sum()
        self._last = sample(self._rng, weights)
        return self._last, self._cooling(float(observation[PROGRESS])), {}
