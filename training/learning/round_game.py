"""One round of annealing as an episode with methods has it, to be played again and again."""

import copy
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors.protocol import Selector, SelectorFactory
from inrc2_hh.solve.episode import moves_for, selectors_rng
from inrc2_hh.training.stages import Exercise

# The odds that it is an episode's first, second or third round.
_ODDS_OF_PLACE = 0.15, 0.5, 0.35
# The range of its share of the episode's work, unless it is the first.
_SHARES = 0.15, 0.6
# A first round, or one that leads in, has this much of the work.
_LEAD_IN = 0.4
# No round is longer than so many usual ones.
_LONGEST = 1.5


class _Start(NamedTuple):
    """An episode at the start of a round."""

    env: SearchEnv
    observation: np.ndarray


class RoundGame:
    """The exercise's work is that of the round. The rounds before it are played only once."""

    def __init__(self, exercise: Exercise, rng: np.random.Generator) -> None:
        self._exercise = exercise
        self._work = exercise.task.work
        self._place = int(rng.choice(len(_ODDS_OF_PLACE), p=_ODDS_OF_PLACE))
        self._share = math.exp(rng.uniform(*np.log(_SHARES)))
        if self._place == 0:  # The first round is a short one.
            self._share = exercise.task.numbers.period.scouting / _LEAD_IN
        self._before: SearchEnv | None = None  # after the rounds that lead in

    def cost(self, lead_in: SelectorFactory, factory: SelectorFactory, seed: int) -> float:
        """The least in the round's second half, which owes nothing to the rounds before."""
        if self._place == 0:
            start = self._first_round(seed)
        else:
            self._before = self._before or self._led_in(lead_in, seed)
            env = copy.deepcopy(self._before)
            env.portfolio.rng = np.random.default_rng(seed)
            start = _next_round(env, self._work)
        return _played(start, self._moves(start.env, factory, seed))

    def _first_round(self, seed: int) -> _Start:
        env = self._exercise.env
        observation, _ = env.reset(seed=seed, options={"work": round(self._work / self._share)})
        return _Start(env, observation)

    def _led_in(self, factory: SelectorFactory, seed: int) -> SearchEnv:
        first = self._first_round(seed)
        env = first.env
        _played(first, self._moves(env, factory, seed))
        if self._place == 2:
            second = _next_round(env, _LEAD_IN * self._work)
            _played(second, self._moves(env, factory, seed))
        return env

    def _moves(self, env: SearchEnv, factory: SelectorFactory, seed: int) -> Selector:
        settings = replace(self._exercise.settings, selector="policy")
        return moves_for(env, factory, settings, selectors_rng(seed))()


def _next_round(env: SearchEnv, work: float) -> _Start:
    if "restart" not in env.methods:
        raise InputError("environment.methods needs the method restart")
    effort = min(work / min(env.portfolio.usual_round, env.portfolio.work), _LONGEST)
    observation = env.step((env.heuristics.index("restart"), 1.0, {"effort": effort}))[0]
    return _Start(env, observation)


def _played(start: _Start, moves: Selector) -> float:
    env, observation = start
    search = env.search
    qualities = []
    while True:
        observation, _, is_over, _, _ = env.step(moves.select(observation))
        if is_over or search.progress > 0.5:
            qualities.append((search.window.violations, search.window.objective))
        if is_over or not search.round.work_left:
            violations, objective = min(qualities)
            # No saving may make up for a hard rule.
            return (1 + violations) ** 2 * objective
