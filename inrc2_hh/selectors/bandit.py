"""An adaptive bandit."""

import numpy as np

from inrc2_hh.observation import GAIN, PROGRESS
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.selectors.tuning import load_tuning

_RATE = 0.2
_EXPLORATION = 0.4


class Bandit:
    """Probability matching on each heuristic's recent gain for its work, with `tuned`'s cooling."""

    def __init__(self, context: Context) -> None:
        self._worth = np.zeros(len(context.heuristics))
        self._cooling, self._rng = load_tuning().cooling, context.rng
        self._last: int | None = None

    def select(self, observation: np.ndarray) -> tuple[int, float]:
        if self._last is not None:
            self._worth[self._last] += _RATE * (observation[GAIN] - self._worth[self._last])
        lead = self._worth - self._worth.min() + 1e-6
        weights = _EXPLORATION / len(lead) + (1 - _EXPLORATION) * lead / lead.sum()
        self._last = sample(self._rng, weights)
        return self._last, self._cooling(float(observation[PROGRESS]))
