"""One round of annealing as an episode with methods has it, to be played again and again."""

import math
from dataclasses import replace

import numpy as np

from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors.protocol import Selector, SelectorFactory
from inrc2_hh.solve.episode import moves_for, selectors_rng
from inrc2_hh.training.learning.positions import Position, position_at_reset
from inrc2_hh.training.stages import Exercise

# The odds that it is an episode's first, second or third round.
_ODDS_OF_PLACE = 0.15, 0.5, 0.35
# The range of its share of the episode's work, unless it is the first.
_SHARES = 0.15, 0.6
# A first round, or one that leads in, has this much of the work.
_LEAD_IN = 0.4
# No round is longer than so many usual ones.
_LONGEST = 1.5


class RoundGame:
    """The exercise's work is that of the round. The rounds before it are played only once."""

    def __init__(self, exercise: Exercise, rng: np.random.Generator) -> None:
        self._exercise = exercise
        self._work = exercise.task.work
        self._place = int(rng.choice(len(_ODDS_OF_PLACE), p=_ODDS_OF_PLACE))
        self._share = math.exp(rng.uniform(*np.log(_SHARES)))
        if self._place == 0:  # The first round is a short one.
            self._share = exercise.task.numbers.period.scouting / _LEAD_IN
        self._start: Position | None = None

    def cost(self, lead_in: SelectorFactory, factory: SelectorFactory, seed: int) -> float:
        """The least in the round's second half, which owes nothing to the rounds before."""
        if self._place == 0:
            position = self._first_round(seed)
        else:
            self._start = self._start or self._led_in(lead_in, seed)
            position = self._start.copy()
            position.env.portfolio.rng = np.random.default_rng(seed)
            position = _next_round(position, self._work)
        return _played(position, self._moves(position, factory, seed))

    def _first_round(self, seed: int) -> Position:
        return position_at_reset(self._exercise, seed, round(self._work / self._share))

    def _led_in(self, factory: SelectorFactory, seed: int) -> Position:
        position = self._first_round(seed)
        _played(position, self._moves(position, factory, seed))
        if self._place == 2:
            position = _next_round(position, _LEAD_IN * self._work)
            _played(position, self._moves(position, factory, seed))
        return position

    def _moves(self, position: Position, factory: SelectorFactory, seed: int) -> Selector:
        settings = replace(self._exercise.settings, selector="policy")
        return moves_for(position.env, factory, settings, selectors_rng(seed))()


def _next_round(position: Position, work: float) -> Position:
    env = position.env
    if "restart" not in env.methods:
        raise InputError("environment.methods needs the method restart")
    effort = min(work / min(env.portfolio.usual_round, env.portfolio.work), _LONGEST)
    observation = env.step((env.heuristics.index("restart"), 1.0, {"effort": effort}))[0]
    return position._replace(observation=observation)


def _played(position: Position, moves: Selector) -> float:
    env = position.env
    observation = position.observation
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
