"""Fixed probabilities and a fixed cooling."""

import numpy as np

from inrc2_hh.env.observation import PROGRESS
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.tuning import Tuning


class Tuned:
    """What `inrc2-hh tune` found best."""

    def __init__(self, context: Context, tuning: Tuning) -> None:
        self._weights = tuning.weights_of(context.heuristics)
        self._cooling, self._rng = tuning.cooling, context.rng

    def select(self, observation: np.ndarray) -> tuple[int, float]:
        return sample(self._rng, self._weights), self._cooling(float(observation[PROGRESS]))
