"""A selector for an environment, and one bare episode under it: no clock, rescue or record."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, cast

import gymnasium
import numpy as np

from inrc2_hh.engine.search import Solution
from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import observation_names
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors import NETWORKS
from inrc2_hh.selectors.protocol import Context, Selector, SelectorFactory
from inrc2_hh.selectors.schedule import Schedule
from inrc2_hh.settings.options import Settings, selector_of_moves
from inrc2_hh.stored.tuning import numbers_for

Env = gymnasium.Env[np.ndarray, Any]


def play(
    env: Env, selector: Selector, seed: int, options: dict[str, Any] | None = None
) -> Solution:
    observation, _ = env.reset(seed=seed % 2**64, options=options)
    done = False
    while not done:
        observation, _, done, _, _ = env.step(selector.select(observation))
    return cast(SearchEnv, env.unwrapped).search.best_solution()


def selectors_rng(seed: int) -> np.random.Generator:
    """Random numbers apart from the search's own."""
    return np.random.default_rng([seed % 2**64, 1])


def moves_for(
    env: SearchEnv, factory: SelectorFactory, settings: Settings, rng: np.random.Generator
) -> Callable[[], Selector]:
    """What makes the selector of each round's moves.

    A network finds its observations by name. Any other selector may count on their places, so it
    is not shown those of the methods.
    """
    if not env.has_methods or selector_of_moves(settings, methods=True) in NETWORKS:
        return partial(factory, Context(env.moves, env.observations, rng, settings))
    context = Context(env.moves, observation_names(env.moves), rng, settings)
    return lambda: _WithoutMethods(factory(context), len(context.observations))


class _WithoutMethods(NamedTuple):
    selector: Selector
    observations: int

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        return self.selector.select(observation[: self.observations])


def selector_for(
    env: Env, factory: SelectorFactory, settings: Settings, seed: int, bounding: float = 0.0
) -> Selector:
    """A selector for one episode.

    The factory's picks the moves. If there are methods too, the settings' chooser picks among them.
    They follow the fixed schedule where there is none, or where the share `bounding` of the work
    must go to the lower bound first.
    """
    shell = cast(SearchEnv, env.unwrapped)
    rng = selectors_rng(seed)
    moves = moves_for(shell, factory, settings, rng)
    if not shell.has_methods:
        if settings.tactics_checkpoint:
            cause = "is given as a policy of tactics, which only a ward's period has"
            raise InputError(cause, file=str(settings.tactics_checkpoint))
        return moves()
    # A week of the competition need not wait for their import.
    from inrc2_hh.selectors.choosers import chooser_for, has_chooser
    from inrc2_hh.selectors.proving import Proving, UnlessAmple
    from inrc2_hh.selectors.turns import Chooser, NoChoice, Turns

    shares = numbers_for(settings).shares
    chooser: Chooser = NoChoice()
    if has_chooser(settings) and not bounding:
        chooser = Proving(chooser_for(settings, rng))
        if not settings.tactics_checkpoint:  # A user's may have been trained for just this budget.
            chooser = UnlessAmple(chooser, shares)
    return Turns(chooser, Schedule(shares, rng, bounding), moves, shell)
