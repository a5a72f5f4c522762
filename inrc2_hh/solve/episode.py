"""A selector for an environment, and one bare episode under it: no clock, rescue or record."""

from functools import partial
from typing import Any, cast

import gymnasium
import numpy as np

from inrc2_hh.engine.search import Solution
from inrc2_hh.env.observation import observation_names
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors.protocol import Context, Selector, SelectorFactory
from inrc2_hh.selectors.schedule import Schedule
from inrc2_hh.settings.options import Settings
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


def moves_context(env: SearchEnv, settings: Settings, seed: int) -> Context:
    """What the selector of an episode's moves is made from."""
    rng = np.random.default_rng([seed % 2**64, 1])
    return Context(env.moves, observation_names(env.moves), rng, settings)


def selector_for(
    env: Env, factory: SelectorFactory, settings: Settings, seed: int, bounding: float = 0.0
) -> Selector:
    """A selector for one episode, with random numbers apart from the search's own.

    The factory's picks the moves. If there are methods too, the settings' chooser picks among them.
    Where there is none, or the share `bounding` of the work must go to the lower bound first, they
    follow the fixed schedule.
    """
    shell = cast(SearchEnv, env.unwrapped)
    context = moves_context(shell, settings, seed)
    if not shell.has_methods:
        if settings.tactics_checkpoint:
            cause = "is a policy of tactics, and only the methods on a ward's period have those"
            raise InputError(cause, file=str(settings.tactics_checkpoint))
        return factory(context)
    # A week of the competition need not wait for their import.
    from inrc2_hh.selectors.choosers import chooser_for, has_chooser
    from inrc2_hh.selectors.proving import Proving, UnlessAmple
    from inrc2_hh.selectors.turns import Turns

    moves = partial(factory, context)
    chooser = chooser_for(settings, context.rng)
    shares = numbers_for(settings).shares
    schedule = Schedule(moves, chooser.levers, shell, shares, bounding, context.rng)
    if bounding or not has_chooser(settings):
        return schedule
    turns = Turns(Proving(chooser), moves, shell)
    if settings.tactics_checkpoint:  # It may have been trained for just this budget.
        return turns
    return UnlessAmple(turns, schedule, shell.observations, shares)
