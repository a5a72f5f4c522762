"""A selector for an environment, and one bare episode under it: no clock, rescue or record."""

from functools import partial
from typing import Any, cast

import gymnasium
import numpy as np

from inrc2_hh.engine.search import Solution
from inrc2_hh.env.observation import observation_names
from inrc2_hh.env.search_env import SearchEnv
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

    The factory's picks the moves. If there are methods too, they follow the fixed schedule, which
    gives the share `bounding` of the work to the lower bound first.
    """
    shell = cast(SearchEnv, env.unwrapped)
    context = moves_context(shell, settings, seed)
    if not shell.has_methods:
        return factory(context)
    moves = partial(factory, context)
    shares = numbers_for(settings).shares
    return Schedule(
        moves, shell.heuristics, shell.methods, shell.observations, shares, bounding, context.rng
    )
