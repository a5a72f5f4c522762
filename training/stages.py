"""Single weeks out of real multi-stage runs, with their true history and memory."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inrc2_hh.competition.simulation import solve_in_turn
from inrc2_hh.env import WeekEnv
from inrc2_hh.lookahead.memory import Memory
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.history import History, next_history
from inrc2_hh.problem.instance import Instance
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.week import Week
from inrc2_hh.selectors.protocol import Context, SelectorFactory
from inrc2_hh.settings import Settings
from inrc2_hh.training.config import Environment, Wards
from inrc2_hh.training.wards import instances

_LEAD_IN = Settings(selector="tuned")
_LEAD_IN_WORK_PER_NURSE = 1_000_000


class Stage(NamedTuple):
    scenario: Scenario
    history: History
    week: Week
    memory: Memory | None


@lru_cache(maxsize=2)  # An instance's runs follow one another.
def stage_of(instance: Instance, seed: int) -> Stage:
    """A random week, after the earlier ones were rostered by a solver that is always the same."""
    scenario, history, weeks = instance
    number = int(
        np.random.default_rng([seed, len(scenario.nurses), len(weeks[0].requests)]).integers(
            len(weeks)
        )
    )
    solved = solve_in_turn(
        instance, seed, None, _LEAD_IN_WORK_PER_NURSE * len(scenario.nurses), _LEAD_IN
    )
    memory = None
    for _, (_, [result]) in zip(range(number), solved, strict=False):
        history, memory = next_history(scenario, history, result.roster), result.memory
    return Stage(scenario, history, weeks[number], memory)


def level(cost: float) -> float:
    """A cost on a scale where differences are percent, so that dear wards do not drown the rest."""
    return 100 * math.log(max(cost, 1))


@dataclass
class Exercise:
    """A stage with a budget, to practise on."""

    env: WeekEnv
    settings: Settings

    def play(self, factory: SelectorFactory, seed: int) -> tuple[np.ndarray, float]:
        """One episode: the progress and level after each step, and the best plan's level."""
        env = self.env
        selector = factory(
            Context(env.heuristics, env.observations, np.random.default_rng(seed), self.settings)
        )
        observation, info = env.reset(seed=seed)
        curve, done = [], False
        while not done:
            observation, _, done, _, info = env.step(selector.select(observation))
            curve.append((info["progress"], level(info["cost"])))
        return np.array(curve), level(info["best_cost"])


def exercises(wards: Wards, environment: Environment) -> list[Exercise]:
    """One for each instance."""
    if not 1 <= environment.least_work_per_nurse <= environment.most_work_per_nurse:
        raise InputError("least_work_per_nurse must be from 1 to most_work_per_nurse")
    if not environment.lookaheads:
        raise InputError("environment.lookaheads is empty")
    rng, found = np.random.default_rng(wards.seed), []
    for number, instance in enumerate(instances(wards).values()):
        nurses = len(instance.scenario.nurses)
        per_nurse = np.exp(
            rng.uniform(
                *np.log([environment.least_work_per_nurse, environment.most_work_per_nurse])
            )
        )
        settings = replace(environment.settings, lookahead=int(rng.choice(environment.lookaheads)))
        env = WeekEnv(*stage_of(instance, number), work=int(per_nurse * nurses), settings=settings)
        found.append(Exercise(env, settings))
    return found
