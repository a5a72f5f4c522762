"""Fixed schedules of probabilities, temperature and levers."""

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS, WHOLE_PERIOD
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.tuning import Tuning, odds_of


class Tuned:
    """The best that tuning found: one setting for the competition's weeks, one for periods."""

    def __init__(self, context: Context, tuning: Tuning) -> None:
        weights = tuning.weights_of(context.heuristics).tolist()
        self._weights = dict(zip(map(odds_of, context.heuristics), weights, strict=True))
        self._cooling = tuning.cooling
        self._rng = context.rng
        left_out = {odds_of(name) for name in tuning.weights} - set(self._weights)
        self._schedules = [
            schedule.only([name for name in schedule.ends if name not in left_out])
            for schedule in (tuning.schedule(False), tuning.schedule(True))
        ]

    def select(self, observation: np.ndarray) -> Choice:
        progress = float(observation[PROGRESS])
        factors = self._schedules[int(observation[WHOLE_PERIOD])].at(progress)
        weights = [weight * factors.pop(name, 1) for name, weight in self._weights.items()]
        return sample(self._rng, weights), self._cooling(progress), factors
