"""A selector for an environment, and one bare episode under it: no clock, rescue or record."""

from typing import Any, cast

import gymnasium
import numpy as np

from inrc2_hh.engine.search import Solution
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.selectors.protocol import Context, Selector, SelectorFactory
from inrc2_hh.settings.options import Settings

Env = gymnasium.Env[np.ndarray, Any]


def play(
    env: Env, selector: Selector, seed: int, options: dict[str, Any] | None = None
) -> Solution:
    observation, _ = env.reset(seed=seed % 2**64, options=options)
    done = False
    while not done:
        observation, _, done, _, _ = env.step(selector.select(observation))
    return cast(SearchEnv, env.unwrapped).search.best_solution()


def selector_for(env: Env, factory: SelectorFactory, settings: Settings, seed: int) -> Selector:
    """A selector for one episode, with random numbers apart from the search's own."""
    shell = cast(SearchEnv, env.unwrapped)
    rng = np.random.default_rng([seed % 2**64, 1])
    return factory(Context(shell.heuristics, shell.observations, rng, settings))
