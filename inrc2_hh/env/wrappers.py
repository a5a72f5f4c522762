"""Public wrappers, which our own training uses too."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

import gymnasium
import numpy as np

from inrc2_hh.env.observation import LIMIT
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.errors import require_known

Env = gymnasium.Env[np.ndarray, Any]


def level(cost: float) -> float:
    """A cost on a scale where differences are percent, so that dear wards do not drown the rest."""
    return 100 * math.log(max(cost, 1))


class Seeing(gymnasium.ObservationWrapper[np.ndarray, Any, np.ndarray]):
    """Only the observations with these names.

    Parameters
    ----------
    env
        One of our environments, wrapped or not.
    names
        Some of its `observations`, in the order wanted.

    Raises
    ------
    InputError
        If a name is not known.
    """

    def __init__(self, env: Env, names: Sequence[str]) -> None:
        super().__init__(env)
        known = env.get_wrapper_attr("observations")
        for name in names:
            require_known("observation", name, known)
        self.observations = list(names)
        self._columns = np.array([known.index(name) for name in names])
        self.observation_space = gymnasium.spaces.Box(-LIMIT, LIMIT, (len(names),), np.float32)

    def observation(self, observation: np.ndarray) -> np.ndarray:
        return observation[self._columns]


class Baseline(NamedTuple):
    """How a rival does on an episode's problem: its costs as it goes, and its best at the end.

    Attributes
    ----------
    progress, costs
        The share of the budget spent after each step, from 0 to 1, and the cost then.
    best_cost
        The cost of its best roster.
    """

    progress: Sequence[float]
    costs: Sequence[float]
    best_cost: float


class LeadReward(gymnasium.Wrapper[np.ndarray, Any, np.ndarray, Any]):
    """Rewards that add up to the percentage by which an episode ends below a baseline.

    Reward for immediate gain would teach greed. So along the way the learner is only paid the
    change in its lead at the same progress, which cancels out by the end. The lead counts as
    `limit` percent at most, times `progress ** shaping`.

    Parameters
    ----------
    env
        One of our environments, wrapped or not.
    baseline
        Called with the bare environment after each reset. It gives the rival's `Baseline`.
    limit
        The largest lead that counts, either way, in percent.
    shaping
        The higher, the later in the episode a lead is paid.
    """

    def __init__(
        self,
        env: Env,
        baseline: Callable[[SearchEnv], Baseline],
        limit: float = 3.0,
        shaping: float = 30.0,
    ) -> None:
        super().__init__(env)
        self._baseline = baseline
        self._limit = limit
        self._shaping = shaping

    def reset(self, **arguments: Any) -> tuple[np.ndarray, dict[str, Any]]:
        start = self.env.reset(**arguments)
        rival = self._baseline(cast(SearchEnv, self.unwrapped))
        self._curve = np.array(rival.progress), np.array([level(cost) for cost in rival.costs])
        self._final = level(rival.best_cost)
        self._lead = 0.0
        return start

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        observation, _, done, truncated, info = self.env.step(action)
        if done:
            lead = self._final - level(info["best_cost"])
        else:
            lead = float(np.interp(info["progress"], *self._curve)) - level(info["cost"])
        before = self._lead
        self._lead = min(max(lead, -self._limit), self._limit) * info["progress"] ** self._shaping
        return observation, self._lead - before, done, truncated, info
