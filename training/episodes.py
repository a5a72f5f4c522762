"""The environment as the learner sees it: a random week each episode, judged against `tuned`."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from inrc2_hh.observation import LIMIT
from inrc2_hh.problem.errors import require_known
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.selectors.tuning import load_tuning
from inrc2_hh.training.config import Algorithm, Network
from inrc2_hh.training.stages import Exercise, level

# The baseline's own luck would be noise in every episode on that week.
_PLAYS = 3


class Episodes(gymnasium.Env[np.ndarray, np.ndarray]):
    """An episode's rewards add up to how far it ends below `tuned` on that week, in percent.

    Reward for immediate gain would teach greed. So along the way the learner is only paid the
    change in its lead over `tuned`'s cost at the same point, which cancels out by the end.
    """

    def __init__(
        self, exercises: Sequence[Exercise], network: Network, algorithm: Algorithm
    ) -> None:
        self._exercises, self._heats, self._algorithm = exercises, network.heats, algorithm
        self._cooling = load_tuning().cooling
        env = exercises[0].env
        self.seen = network.sees or env.observations
        for name in self.seen:
            require_known("observation", name, env.observations)
        self._columns = np.array([env.observations.index(name) for name in self.seen])
        self.action_space = spaces.MultiDiscrete([len(env.heuristics), len(self._heats)])
        self.observation_space = spaces.Box(-LIMIT, LIMIT, (len(self.seen),), np.float32)
        self._baselines: dict[int, tuple[np.ndarray, float]] = {}

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        number = int(self.np_random.integers(len(self._exercises)))
        self._exercise = self._exercises[number]
        if number not in self._baselines:
            plays = [self._exercise.play(Tuned, number + more) for more in range(_PLAYS)]
            self._baselines[number] = plays[0][0], float(np.mean([final for _, final in plays]))
        self._curve, self._final = self._baselines[number]
        self._progress = self._lead = 0.0
        observation, _ = self._exercise.env.reset(seed=int(self.np_random.integers(2**62)))
        return observation[self._columns], {}

    def step(self, action: np.ndarray) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        temperature = self._heats[action[1]] * self._cooling(self._progress)
        observation, _, done, _, info = self._exercise.env.step((action[0], temperature))
        self._progress, before = info["progress"], self._lead
        if done:
            lead = self._final - level(info["best_cost"])
        else:
            lead = np.interp(self._progress, *self._curve.T) - level(info["cost"])
        limit, shaping = self._algorithm.lead_limit, self._algorithm.shaping
        self._lead = float(np.clip(lead, -limit, limit)) * self._progress**shaping
        return observation[self._columns], self._lead - before, done, False, {}
