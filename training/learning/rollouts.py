"""Labels with full information: from one state, every tactic is played, and then on to the end.

             +-- tactic 1 -- turns that the policy picks ... -- final cost
    lead-in -+-- tactic 2 -- ...
             +-- tactic K -- ...

The environment copies exactly, so the plays differ only by what is chosen in them.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.choosers import TacticsPolicy
from inrc2_hh.selectors.protocol import Selector
from inrc2_hh.selectors.schedule import Seen
from inrc2_hh.selectors.turns import Chooser
from inrc2_hh.solve.episode import moves_for, selectors_rng
from inrc2_hh.stored.tactics import TacticsCheckpoint
from inrc2_hh.training.config import Rollouts
from inrc2_hh.training.learning.positions import Forcing, Position, after_turn, first_position
from inrc2_hh.training.stages import Exercise

# This share of the fans begins at the first turn, and the others before this share of the work.
_AT_FIRST_TURN = 0.5
_LATEST_START = 0.7
# A fan whose first so many plays all end alike has little to teach, and is left at that.
_TIES = 4


class Labels(NamedTuple):
    """One row for each turn. A quality is the violations of hard rules, and then the cost."""

    fans: np.ndarray  # the number of its fan, which is all the plays from one state
    places: np.ndarray  # in its play, from 0
    seen: np.ndarray
    tactics: np.ndarray
    before: np.ndarray  # the best roster's quality
    final: np.ndarray  # the play's quality
    used: np.ndarray  # the share of the work that the play took

    @classmethod
    def joined(cls, parts: Sequence["Labels"]) -> "Labels":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, chosen: np.ndarray) -> "Labels":
        return Labels(*(array[chosen] for array in self))


class Exploring(TacticsPolicy):
    """The policy with noise on its choices."""

    def __init__(
        self, checkpoint: TacticsCheckpoint, algorithm: Rollouts, rng: np.random.Generator
    ) -> None:
        super().__init__(checkpoint, rng)
        self._algorithm = algorithm

    def logits(self, seen: Seen) -> np.ndarray:
        return super().logits(seen) * self._algorithm.temperature / self._algorithm.exploration

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        if self._rng.random() < self._algorithm.at_random:
            return int(self._rng.choice(np.flatnonzero(is_ready)))
        return super().choose(seen, is_ready)


def fan(
    exercise: Exercise,
    chooser: Chooser,
    observations: Sequence[str],
    number: int,
    rng: np.random.Generator,
) -> Labels | None:
    """None if the episode ends before the state that was drawn, as when its roster is proven."""
    moves = factory_for(exercise.settings, methods=True)
    new_moves = moves_for(exercise.env, moves, exercise.settings, selectors_rng(number))
    policy = Forcing(chooser)
    start = 0.0 if rng.random() < _AT_FIRST_TURN else rng.uniform(0, _LATEST_START)
    root = first_position(exercise, new_moves, number)
    turns = root.turns(policy, new_moves)
    while not root.is_over and root.env.search.share_spent < start:
        root = after_turn(root, turns)
    if root.is_over:
        return None
    plays = []
    ready = np.flatnonzero(turns.ready(turns.seen(root.observation)))
    for tactic in rng.permutation(ready).tolist():
        policy.forced = tactic
        plays.append(_play(root.copy(), policy, new_moves, observations, number))
        if len(plays) == _TIES and len({tuple(play.final[0]) for play in plays}) == 1:
            break
    return Labels.joined(plays) if plays else None


def _play(
    position: Position,
    policy: Forcing,
    new_moves: Callable[[], Selector],
    observations: Sequence[str],
    number: int,
) -> Labels:
    search = position.env.search
    turns = position.turns(policy, new_moves)
    rows = []
    while not position.is_over:
        seen = turns.seen(position.observation)
        before = search.best
        position = after_turn(position, turns)
        rows.append(([seen[name] for name in observations], policy.last, before))
    count = len(rows)
    seens, tactics, befores = map(np.array, zip(*rows, strict=True))
    return Labels(
        fans=np.full(count, number),
        places=np.arange(count),
        seen=seens.astype(np.float32),
        tactics=tactics,
        before=befores,
        final=np.tile(search.best, (count, 1)),
        used=np.full(count, search.share_spent),
    )
