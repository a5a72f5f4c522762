"""An episode with methods, as a series of *turns*. In each, one *tactic* gets some of the work.

A tactic is some methods with their settings, as an option is in reinforcement learning (Sutton,
Precup and Singh, 1999). A chooser picks it, the schedule picks among its methods, and within a
round of annealing another selector picks moves.
"""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.engine.methods.rounds import SHARE_OF_A_ROUND
from inrc2_hh.env.actions import Choice
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.selectors.protocol import Selector
from inrc2_hh.selectors.schedule import Schedule, Seen
from inrc2_hh.stored.tactics import Tactic

ALL_METHODS = Tactic("schedule", list(METHOD_NAMES), share=1.0)

# A turn is over once it has had this much of its share.
_NEARLY = 0.8
# A round is no longer than so many usual ones. A longer turn has several.
_LONGEST_ROUND = 2.0


class Chooser(Protocol):
    """Picks the turns of one episode."""

    tactics: list[Tactic]

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        """A tactic's index. `is_ready` flags those with something left to give, one at least."""
        ...


class NoChoice:
    """Leaves the whole episode to the schedule."""

    def __init__(self) -> None:
        self.tactics = [ALL_METHODS]

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        return 0


class Turns:
    """A selector for an environment with methods.

    Parameters
    ----------
    new_moves
        Makes the selector of a round's moves.
    env
        Only the names of its heuristics and observations are read.
    """

    def __init__(
        self,
        chooser: Chooser,
        schedule: Schedule,
        new_moves: Callable[[], Selector],
        env: SearchEnv,
    ) -> None:
        self._chooser = chooser
        self._schedule = schedule
        self._new_moves = new_moves
        self._moves: Selector | None = new_moves()  # of this round
        self._heuristics = env.heuristics
        self._observations = env.observations
        self._round_over = env.observations.index("round_over")
        self._tactic: Tactic | None = None  # of this turn
        self._share = 0.0  # of the work that it gets
        self._begun_at = 0.0

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        if observation[self._round_over]:
            seen = self.seen(observation)
            self._schedule.note_round(seen)
            if self._is_turn_over(seen):
                self._begin(seen)
            self._moves = None
            if self._tactic is not None:  # If not, the next move begins a round by itself.
                return self._step(self._tactic, seen)
        if self._moves is None:
            self._moves = self._new_moves()
        return self._moves.select(observation)

    def seen(self, observation: np.ndarray) -> Seen:
        return dict(zip(self._observations, observation.tolist(), strict=True))

    def is_between_turns(self, observation: np.ndarray) -> bool:
        if not observation[self._round_over]:
            return False
        return self._is_turn_over(self.seen(observation))

    def _is_turn_over(self, seen: Seen) -> bool:
        if self._tactic is None or not self._ready_methods(self._tactic, seen):
            return True
        return seen["spent"] >= self._begun_at + _NEARLY * self._share

    def ready(self, seen: Seen) -> np.ndarray:
        """By tactic."""
        return np.array([bool(self._ready_methods(each, seen)) for each in self._chooser.tactics])

    def _ready_methods(self, tactic: Tactic, seen: Seen) -> list[str]:
        offered = [name for name in tactic.methods if name in self._heuristics]
        return [name for name in offered if not seen[f"{name}.finished"]]

    def _begin(self, seen: Seen) -> None:
        is_ready = self.ready(seen)
        self._tactic = None
        if is_ready.any():
            self._tactic = self._chooser.tactics[self._chooser.choose(seen, is_ready)]
            self._begun_at = seen["spent"]
            self._share = self._tactic.share_at(seen["spent"])

    def _step(self, tactic: Tactic, seen: Seen) -> Choice:
        if len(tactic.methods) > 1:
            name, levers = self._schedule.step(seen, self._ready_methods(tactic, seen))
            return self._heuristics.index(name), 1.0, levers | tactic.levers
        [name] = tactic.methods
        levers = dict(tactic.levers)
        if name in SHARE_OF_A_ROUND:
            usual = SHARE_OF_A_ROUND[name] * math.exp(-seen["rounds"])  # as a share of the work
            left = self._begun_at + self._share - seen["spent"]
            rounds = math.ceil(left / (_LONGEST_ROUND * usual))
            levers["effort"] = left / rounds / min(usual, 1)
        return self._heuristics.index(name), 1.0, levers
