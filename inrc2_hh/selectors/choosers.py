"""Who picks the tactic of each turn: the trained policy, and a bandit to compare it with."""

import math
from collections.abc import Collection

import numpy as np

from inrc2_hh.selectors.protocol import sample
from inrc2_hh.selectors.turns import Seen, Turn
from inrc2_hh.stored.tactics import TacticsCheckpoint

_LARGEST_LOG_OF_A_LEVER = 2.5


class TacticsPolicy:
    """Draws the tactic from the network's output, and sets the levers as it says.

    Only the `steered` levers are set. What it would see of a method that is left out stays 0.
    """

    def __init__(
        self, checkpoint: TacticsCheckpoint, steered: Collection[str], rng: np.random.Generator
    ) -> None:
        self.tactics = checkpoint.tactics
        self._checkpoint = checkpoint
        self._steered = steered
        self._rng = rng

    def outputs(self, seen: Seen) -> tuple[np.ndarray, np.ndarray]:
        """The tactics' logits, and the levers' logs."""
        inputs = np.array([seen.get(name, 0) for name in self._checkpoint.observations], np.float32)
        logits, logs = np.split(self._checkpoint.outputs(inputs), [len(self.tactics)])
        return logits, np.clip(logs, -_LARGEST_LOG_OF_A_LEVER, _LARGEST_LOG_OF_A_LEVER)

    def choose(self, seen: Seen, is_ready: np.ndarray) -> Turn:
        logits, logs = self.outputs(seen)
        ready = np.flatnonzero(is_ready)
        odds = np.exp(logits[ready] - logits[ready].max())
        named = zip(self._checkpoint.levers, logs.tolist(), strict=True)
        levers = {name: math.exp(log) for name, log in named if name in self._steered}
        return Turn(int(ready[sample(self._rng, odds.tolist())]), levers)
