"""Who picks the tactic of each turn: the trained policy and its rivals."""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.engine.levers import HEAT, LEVERS, OF_METHODS, PRICES, ROWS, Levers, checked
from inrc2_hh.env.methods import method_observation_names
from inrc2_hh.env.traits import Traits
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.protocol import sample
from inrc2_hh.selectors.turns import Seen, Turn
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import Tactic, TacticsCheckpoint, load_tactics

_LARGEST_LOG_OF_A_LEVER = 2.5
# The bandit multiplies a tactic's odds by these, after a turn that found a better roster or none.
_REWARD = 3.0
_PUNISHMENT = 0.15
# A stall that began with the turn must not pass for a shorter one by rounding.
_BELOW_ROUNDING = 0.999


class TacticsPolicy:
    """Draws the tactic from the network's output, and sets the levers as it says.

    It leaves the `unsteered` levers alone. What it would see of a method that is left out is 0.
    """

    def __init__(
        self, checkpoint: TacticsCheckpoint, rng: np.random.Generator, unsteered: Sequence[str] = ()
    ) -> None:
        self.tactics = checkpoint.tactics
        self._checkpoint = checkpoint
        self._rng = rng
        self._unsteered = unsteered

    def outputs(self, seen: Seen) -> tuple[np.ndarray, np.ndarray]:
        """The tactics' logits, and the levers' logs."""
        inputs = np.array([seen.get(name, 0) for name in self._checkpoint.observations], np.float32)
        logits, logs = np.split(self._checkpoint.outputs(inputs), [len(self.tactics)])
        return logits, np.clip(logs, -_LARGEST_LOG_OF_A_LEVER, _LARGEST_LOG_OF_A_LEVER)

    def levers(self, seen: Seen) -> Levers:
        named = zip(self._checkpoint.levers, self.outputs(seen)[1].tolist(), strict=True)
        return {name: math.exp(log) for name, log in named if name not in self._unsteered}

    def logits(self, seen: Seen) -> np.ndarray:
        return self.outputs(seen)[0]

    def choose(self, seen: Seen, is_ready: np.ndarray) -> Turn:
        logits = np.where(is_ready, self.logits(seen), -np.inf)
        ready = np.flatnonzero(is_ready)
        odds = np.exp(logits[ready] - logits.max())
        return Turn(int(ready[sample(self._rng, odds.tolist())]), self.levers(seen))


class UniformTactics(TacticsPolicy):
    def logits(self, seen: Seen) -> np.ndarray:
        return np.zeros(len(self.tactics))


class TacticsBandit(TacticsPolicy):
    """Multiplicative weights on the network's odds, by whether each turn found a better roster."""

    def __init__(
        self, checkpoint: TacticsCheckpoint, rng: np.random.Generator, unsteered: Sequence[str] = ()
    ) -> None:
        super().__init__(checkpoint, rng, unsteered)
        self._bonuses = np.zeros(len(self.tactics))
        self._last: tuple[int, float] | None = None  # the tactic, and the share at which it began

    def logits(self, seen: Seen) -> np.ndarray:
        return np.asarray(super().logits(seen) + self._bonuses)

    def choose(self, seen: Seen, is_ready: np.ndarray) -> Turn:
        if self._last is not None:
            tactic, begun_at = self._last
            has_gained = seen["stall"] < _BELOW_ROUNDING * (seen["spent"] - begun_at)
            self._bonuses[tactic] += math.log(_REWARD if has_gained else _PUNISHMENT)
        turn = super().choose(seen, is_ready)
        self._last = turn.tactic, seen["spent"]
        return turn


_FIXED = TacticsPolicy, "tactics_fixed"
_OF_SELECTOR = {
    "policy": (TacticsPolicy, "tactics"),
    "blind": (TacticsPolicy, "tactics_blind"),
    "bandit": (TacticsBandit, "tactics_fixed"),
    "uniform": (UniformTactics, "tactics_fixed"),
}


def require_playable(tactics: Sequence[Tactic], levers: Sequence[str]) -> None:
    """`levers` are those that a chooser sets for a round."""
    for tactic in tactics:
        for method in tactic.methods:
            require_known("method", method, METHOD_NAMES)
        checked(tactic.levers, LEVERS + OF_METHODS)
    for name in levers:
        require_known("lever", name, (*LEVERS, "tier"))


def has_chooser(settings: Settings) -> bool:
    """If not, the methods follow the schedule."""
    is_offered = settings.selector in _OF_SELECTOR or bool(settings.tactics_checkpoint)
    return settings.method_control and is_offered


def chooser_for(settings: Settings, rng: np.random.Generator) -> TacticsPolicy:
    """Where the methods follow the schedule, it is the one that sets that schedule's levers."""
    kind, name = _FIXED
    if settings.method_control:
        kind, name = _OF_SELECTOR.get(settings.selector, _FIXED)
    path = str(settings.tactics_checkpoint or shipped(f"{name}.safetensors"))
    checkpoint = load_tactics(path)
    require_playable(checkpoint.tactics, checkpoint.levers)
    observable = {*Traits._fields, *method_observation_names(METHOD_NAMES)}
    lacking = sorted(set(checkpoint.observations) - observable)
    if lacking:
        raise InputError(f"this policy needs the observations {', '.join(lacking)}", file=path)
    unsteered: list[str] = []
    if not settings.temperature_control:
        unsteered += *HEAT, "tier"
    if not settings.price_control:
        unsteered += PRICES
    if not settings.row_control:
        unsteered += ROWS
    return kind(checkpoint, rng, unsteered)
