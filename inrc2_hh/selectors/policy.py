"""The trained policy, evaluated with NumPy: importing torch would cost a short week too much."""

import math
from operator import mul

import numpy as np

from inrc2_hh.env.observation import BUDGET, PROGRESS, observation_names
from inrc2_hh.problem.errors import InputError
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.policy import Checkpoint


class Policy:
    """Draws the heuristic from the network's output, and takes the mean of its heats.

    Heuristics that it knows may be left out. One that it does not know is refused.
    """

    def __init__(self, context: Context, checkpoint: Checkpoint, source: str | None = None) -> None:
        _require_fit(context, checkpoint, source)
        # Fit the first and last layers to the environment once, so that a step needs no look-up.
        wiring = np.equal.outer(checkpoint.observations, context.observations).astype(np.float32)
        outputs = [checkpoint.heuristics.index(name) for name in context.heuristics]
        outputs += range(len(checkpoint.heuristics), len(checkpoint.layers[-1][1]))
        self._layers = list(checkpoint.layers)
        self._layers[0] = self._layers[0][0] @ wiring, self._layers[0][1]
        self._layers[-1] = self._layers[-1][0][outputs], self._layers[-1][1][outputs]
        self._count, self._rng, self._cooling = (
            len(context.heuristics),
            context.rng,
            checkpoint.cooling,
        )
        self._ceiling = np.full(len(context.observations), np.inf, np.float32)
        self._ceiling[BUDGET] = checkpoint.largest_budget
        self._log_heats = (np.log(checkpoint.heats) * context.settings.temperature_control).tolist()

    def logits(self, observation: np.ndarray) -> np.ndarray:
        signal = np.minimum(observation, self._ceiling)
        for weight, bias in self._layers[:-1]:
            signal = np.tanh(weight @ signal + bias)
        return np.asarray(self._layers[-1][0] @ signal + self._layers[-1][1])

    def select(self, observation: np.ndarray) -> tuple[int, float]:
        # On a dozen numbers, plain Python is quicker than NumPy.
        logits = self.logits(observation).tolist()
        highest = max(logits)
        weights = [math.exp(logit - highest) for logit in logits]
        heats = weights[self._count :]
        factor = math.exp(sum(map(mul, heats, self._log_heats)) / sum(heats))
        temperature = factor * self._cooling(float(observation[PROGRESS]))
        return sample(self._rng, weights[: self._count]), temperature


def _require_fit(context: Context, checkpoint: Checkpoint, source: str | None) -> None:
    trained, offered = set(checkpoint.heuristics), set(context.heuristics)
    observable = set(observation_names(checkpoint.heuristics))
    faults = {
        "was not trained with the heuristics": offered - trained,
        "needs the observations": set(checkpoint.observations) - observable,
        "needs the heuristics": trained - offered - set(context.settings.without_heuristics),
    }
    for fault, names in faults.items():
        if names:
            raise InputError(f"this policy {fault} {', '.join(sorted(names))}", file=source)
