"""Who picks the tactic of each turn: the trained policy and its rivals."""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.engine.levers import LEVERS, OF_METHODS, checked
from inrc2_hh.env.methods import method_observation_names
from inrc2_hh.env.traits import Traits
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.protocol import sample
from inrc2_hh.selectors.schedule import Seen
from inrc2_hh.settings.options import Settings, selector_of_moves
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import Tactic, TacticsCheckpoint, load_tactics

# The bandit multiplies a tactic's odds by these, after a turn that found a better roster or none.
_REWARD = 3.0
_PUNISHMENT = 0.15
# A stall that began with the turn must not pass for a shorter one by rounding.
_BELOW_ROUNDING = 0.999


class TacticsPolicy:
    """Draws the tactic from the network's output. What it would see of a missing method is 0."""

    def __init__(self, checkpoint: TacticsCheckpoint, rng: np.random.Generator) -> None:
        self.tactics = checkpoint.tactics
        self._checkpoint = checkpoint
        self._rng = rng

    def logits(self, seen: Seen) -> np.ndarray:
        inputs = np.array([seen.get(name, 0) for name in self._checkpoint.observations], np.float32)
        return self._checkpoint.outputs(inputs)

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        ready = np.flatnonzero(is_ready)
        logits = self.logits(seen)[ready]
        return int(ready[sample(self._rng, np.exp(logits - logits.max()).tolist())])


class UniformTactics(TacticsPolicy):
    def logits(self, seen: Seen) -> np.ndarray:
        return np.zeros(len(self.tactics))


class TacticsBandit(TacticsPolicy):
    """Multiplicative weights on the network's odds, by whether each turn found a better roster."""

    def __init__(self, checkpoint: TacticsCheckpoint, rng: np.random.Generator) -> None:
        super().__init__(checkpoint, rng)
        self._bonuses = np.zeros(len(self.tactics))
        self._last: tuple[int, float] | None = None  # the tactic, and the share at which it began

    def logits(self, seen: Seen) -> np.ndarray:
        return np.asarray(super().logits(seen) + self._bonuses)

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        if self._last is not None:
            tactic, begun_at = self._last
            has_gained = seen["stall"] < _BELOW_ROUNDING * (seen["spent"] - begun_at)
            self._bonuses[tactic] += math.log(_REWARD if has_gained else _PUNISHMENT)
        chosen = super().choose(seen, is_ready)
        self._last = chosen, seen["spent"]
        return chosen


_OF_SELECTOR = {
    "policy": (TacticsPolicy, "tactics"),
    "blind": (TacticsPolicy, "tactics_blind"),
    "bandit": (TacticsBandit, "tactics_fixed"),
    "uniform": (UniformTactics, "tactics_fixed"),
}


def require_playable(tactics: Sequence[Tactic]) -> None:
    for tactic in tactics:
        for method in tactic.methods:
            require_known("method", method, METHOD_NAMES)
        checked(tactic.levers, LEVERS + OF_METHODS)


def has_chooser(settings: Settings) -> bool:
    """If not, the methods follow the schedule."""
    is_offered = settings.selector in _OF_SELECTOR or bool(settings.tactics_checkpoint)
    return settings.method_control and is_offered


def chooser_for(settings: Settings, rng: np.random.Generator) -> TacticsPolicy:
    """A selector with no chooser of its own gets the one that sees only the share spent."""
    selector = selector_of_moves(settings, methods=True)
    kind, name = _OF_SELECTOR.get(selector, (TacticsPolicy, "tactics_fixed"))
    path = str(settings.tactics_checkpoint or shipped(f"{name}.safetensors"))
    checkpoint = load_tactics(path)
    require_playable(checkpoint.tactics)
    observable = {*Traits._fields, *method_observation_names(METHOD_NAMES)}
    lacking = sorted(set(checkpoint.observations) - observable)
    if lacking:
        raise InputError(f"this policy needs the observations {', '.join(lacking)}", file=path)
    return kind(checkpoint, rng)
