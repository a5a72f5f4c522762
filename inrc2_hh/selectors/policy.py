"""The trained policy: a perceptron from an observation to a heuristic and levers."""

import math
from operator import mul

import numpy as np

from inrc2_hh.engine.levers import HEAT, LEVERS, PRICES, ROWS
from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS, observation_names
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.policy import Checkpoint

_LARGEST_OUTPUT = 50.0


class Policy:
    """Draws the heuristic from the network's output, and sets the levers as it says.

    Heuristics that it knows may be left out. One that it does not know is refused.
    """

    def __init__(self, context: Context, checkpoint: Checkpoint, source: str | None = None) -> None:
        _require_fit(context, checkpoint, source)
        self._checkpoint = checkpoint
        self._rng = context.rng
        settings = context.settings
        # What it would observe of a heuristic that is left out stays 0.
        place = {name: at for at, name in enumerate(context.observations)}
        self._columns = np.array([place.get(name, 0) for name in checkpoint.observations], int)
        self._is_seen = np.array([name in place for name in checkpoint.observations], np.float32)
        self._heuristics = [checkpoint.heuristics.index(name) for name in context.heuristics]
        first_lever = len(checkpoint.heuristics) + len(checkpoint.heats)
        self._heats = slice(len(checkpoint.heuristics), first_lever)
        self._log_heats = []
        allowed: list[str] = []
        if settings.temperature_control:
            self._log_heats = [math.log(heat) for heat in checkpoint.heats]
            allowed += HEAT
        if settings.price_control:
            allowed += PRICES
        if settings.row_control:
            allowed += ROWS
        levers = enumerate(checkpoint.levers, first_lever)
        self._levers = [(name, at) for at, name in levers if name in allowed]

    def logits(self, observation: np.ndarray) -> np.ndarray:
        return self._checkpoint.outputs(observation[self._columns] * self._is_seen)

    def select(self, observation: np.ndarray) -> Choice:
        logits = np.minimum(np.maximum(self.logits(observation), -_LARGEST_OUTPUT), _LARGEST_OUTPUT)
        factors = np.exp(logits).tolist()
        temperature = self._checkpoint.cooling(float(observation[PROGRESS]))
        if self._log_heats:
            odds = factors[self._heats]
            temperature *= math.exp(sum(map(mul, odds, self._log_heats)) / sum(odds))
        heuristic = sample(self._rng, [factors[at] for at in self._heuristics])
        return heuristic, temperature, {name: factors[at] for name, at in self._levers}


def _require_fit(context: Context, checkpoint: Checkpoint, source: str | None) -> None:
    trained = set(checkpoint.heuristics)
    offered = set(context.heuristics)
    observable = {*observation_names(checkpoint.heuristics), *context.observations}
    if checkpoint.is_for_rounds and "round_over" not in observable:
        cause = "is a policy for the rounds among the methods on a ward's period, and here are none"
        raise InputError(cause, file=source)
    faults = {
        "was not trained with the heuristics": offered - trained,
        "needs the observations": set(checkpoint.observations) - observable,
        "needs the levers": set(checkpoint.levers) - set(LEVERS),
        "needs the heuristics": trained - offered - set(context.settings.without_heuristics),
    }
    for fault, names in faults.items():
        if names:
            raise InputError(f"this policy {fault} {', '.join(sorted(names))}", file=source)
