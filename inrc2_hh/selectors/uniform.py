"""Every heuristic alike."""

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS
from inrc2_hh.selectors.protocol import Context
from inrc2_hh.stored.tuning import Cooling


class Uniform:
    """Picks at random, and cools as `tuned` does."""

    def __init__(self, context: Context, cooling: Cooling) -> None:
        self._count = len(context.heuristics)
        self._rng = context.rng
        self._cooling = cooling

    def select(self, observation: np.ndarray) -> Choice:
        heuristic = int(self._rng.random() * self._count)
        return heuristic, self._cooling(float(observation[PROGRESS])), {}
