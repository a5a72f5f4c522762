"""An episode with methods, played a turn at a time, so that it can be copied between turns."""

import copy
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.selectors.protocol import Selector
from inrc2_hh.selectors.schedule import Schedule, Seen
from inrc2_hh.selectors.turns import Chooser, Turns
from inrc2_hh.solve.episode import selectors_rng
from inrc2_hh.stored.tuning import numbers_for
from inrc2_hh.training.stages import Exercise


class Forcing:
    """A chooser, except that the tactic `forced` comes next whenever that is set."""

    def __init__(self, chooser: Chooser) -> None:
        self.tactics = chooser.tactics
        self.forced: int | None = None
        self.last = 0  # the tactic that it gave
        self._chooser = chooser

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        if self.forced is None:
            self.last = self._chooser.choose(seen, is_ready)
        else:
            self.last = self.forced
        self.forced = None
        return self.last


class Position(NamedTuple):
    """An episode between two turns, or at its end."""

    env: SearchEnv
    schedule: Schedule
    observation: np.ndarray
    is_over: bool

    def copy(self) -> "Position":
        return self._replace(env=copy.deepcopy(self.env), schedule=copy.deepcopy(self.schedule))

    def turns(self, chooser: Chooser, new_moves: Callable[[], Selector]) -> Turns:
        return Turns(chooser, self.schedule, new_moves, self.env)


def first_position(exercise: Exercise, new_moves: Callable[[], Selector], seed: int) -> Position:
    """After the quick round that every episode begins with."""
    env = exercise.env
    observation, _ = env.reset(seed=seed)
    schedule = Schedule(numbers_for(exercise.settings).shares, selectors_rng(seed))
    is_over = False
    round_over = env.observations.index("round_over")
    moves = new_moves()
    while not (is_over or observation[round_over]):
        observation, _, is_over, _, _ = env.step(moves.select(observation))
    return Position(env, schedule, observation, is_over)


def after_turn(position: Position, turns: Turns) -> Position:
    """It plays in the position's own environment."""
    env, schedule, observation, _ = position
    while True:
        observation, _, is_over, _, _ = env.step(turns.select(observation))
        if is_over or turns.is_between_turns(observation):
            return Position(env, schedule, observation, is_over)
