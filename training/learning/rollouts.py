"""Labels with full information: from one state, every tactic is played, and then on to the end.

             +-- tactic 1 -- turns that the policy picks ... -- final cost
    lead-in -+-- tactic 2 -- ...
             +-- tactic K -- ...

The environment copies exactly, so the plays differ only by what is chosen in them.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.methods.rounds import SHARE_OF_A_ROUND
from inrc2_hh.selectors.choosers import TacticsPolicy
from inrc2_hh.selectors.protocol import Selector, SelectorFactory, sample
from inrc2_hh.selectors.turns import Seen, Turn, Turns
from inrc2_hh.solve.episode import moves_context
from inrc2_hh.stored.tactics import TacticsCheckpoint
from inrc2_hh.training.config import Rollouts
from inrc2_hh.training.learning.positions import Position, after_turn, first_position
from inrc2_hh.training.stages import Exercise

# This share of the fans begins at the first turn, and the others before this share of the work.
_AT_FIRST_TURN = 0.5
_LATEST_START = 0.7


class Labels(NamedTuple):
    """One row for each turn. A quality is the violations of hard rules, and then the cost."""

    fans: np.ndarray  # the number of its fan, which is all the plays from one state
    places: np.ndarray  # in its play, from 0
    seen: np.ndarray
    tactics: np.ndarray
    levers: np.ndarray  # their logs
    before: np.ndarray  # the best roster's quality
    annealed: np.ndarray  # the quality at which its round ended, or NaN if it had none
    final: np.ndarray  # the play's quality
    used: np.ndarray  # the share of the work that the play took

    @classmethod
    def joined(cls, parts: Sequence["Labels"]) -> "Labels":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, chosen: np.ndarray) -> "Labels":
        return Labels(*(array[chosen] for array in self))


class Exploring(TacticsPolicy):
    """The policy with noise on its choices. Where `forced` is set, that tactic comes next."""

    def __init__(
        self, checkpoint: TacticsCheckpoint, algorithm: Rollouts, fan: int, rng: np.random.Generator
    ) -> None:
        super().__init__(checkpoint, rng)
        self.forced: int | None = None
        self.last: tuple[int, np.ndarray] = 0, np.zeros(0)  # the tactic, and the levers' logs
        self._algorithm = algorithm
        self._deviations = algorithm.deviations(fan)

    def choose(self, seen: Seen, is_ready: np.ndarray) -> Turn:
        algorithm = self._algorithm
        logits, logs = self.outputs(seen)
        logits = np.where(is_ready, logits * algorithm.temperature / algorithm.exploration, -np.inf)
        odds = np.exp(logits - logits.max())
        odds = (1 - algorithm.at_random) * odds / odds.sum()
        odds += algorithm.at_random * is_ready / is_ready.sum()
        tactic = sample(self._rng, odds.tolist()) if self.forced is None else self.forced
        logs = self._rng.normal(logs, self._deviations)
        self.forced = None
        self.last = tactic, logs
        return Turn(tactic, dict(zip(self._checkpoint.levers, np.exp(logs).tolist(), strict=True)))


def fan(
    exercise: Exercise,
    moves: SelectorFactory,
    policy: Exploring,
    observations: Sequence[str],
    number: int,
    rng: np.random.Generator,
) -> Labels | None:
    """None if the episode ends before the state that was drawn, as when its roster is proven."""
    new_moves = partial(moves, moves_context(exercise.env, exercise.settings, number))
    start = 0.0 if rng.random() < _AT_FIRST_TURN else rng.uniform(0, _LATEST_START)
    root = first_position(exercise, new_moves, number)
    turns = Turns(policy, new_moves, root.env)
    while not root.is_over and root.env.search.share_spent < start:
        root = after_turn(root, turns)
    if root.is_over:
        return None
    plays = []
    for tactic in np.flatnonzero(turns.ready(turns.seen(root.observation))).tolist():
        policy.forced = tactic
        plays.append(_play(root.copy(), policy, new_moves, observations, number))
    return Labels.joined(plays) if plays else None


def _play(
    position: Position,
    policy: Exploring,
    new_moves: Callable[[], Selector],
    observations: Sequence[str],
    number: int,
) -> Labels:
    search = position.env.search
    turns = Turns(policy, new_moves, position.env)
    rows = []
    while not position.is_over:
        seen = turns.seen(position.observation)
        before = search.best
        position = after_turn(position, turns)
        tactic, logs = policy.last
        annealed = math.nan, math.nan
        if set(policy.tactics[tactic].methods) <= set(SHARE_OF_A_ROUND):
            annealed = search.window.violations, search.window.objective
        rows.append(([seen[name] for name in observations], tactic, logs, before, annealed))
    count = len(rows)
    seens, tactics, levers, befores, ends = map(np.array, zip(*rows, strict=True))
    return Labels(
        fans=np.full(count, number),
        places=np.arange(count),
        seen=seens.astype(np.float32),
        tactics=tactics,
        levers=levers,
        before=befores,
        annealed=ends,
        final=np.tile(search.best, (count, 1)),
        used=np.full(count, search.share_spent),
    )
