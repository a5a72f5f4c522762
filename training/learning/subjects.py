"""What probing can train: the policy, on searches or rounds, and the value, on horizons."""

from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Protocol

import numpy as np

from inrc2_hh.engine.heuristics import heuristics_for
from inrc2_hh.engine.levers import LEVERS
from inrc2_hh.env.methods import method_observation_names
from inrc2_hh.env.observation import PROGRESS, observation_names
from inrc2_hh.env.wrappers import level
from inrc2_hh.inrc2.horizon_env import HorizonEnv
from inrc2_hh.inrc2.lookahead.stored_value import load_value, save_value
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors.policy import Policy
from inrc2_hh.selectors.protocol import Context
from inrc2_hh.stored.network import Network
from inrc2_hh.stored.policy import Checkpoint, load_checkpoint, save_checkpoint
from inrc2_hh.stored.tuning import load_tuning, odds_of
from inrc2_hh.training.config import Environment
from inrc2_hh.training.learning.probes import Trail
from inrc2_hh.training.learning.round_game import RoundGame
from inrc2_hh.training.stages import drawn_work, exercise_of
from inrc2_hh.training.wards import Problem

# From a network, a trail and a seed to the level of the cost.
Play = Callable[[Network, Trail, int], float]


class Subject(Protocol):
    observations: list[str]
    outputs: list[str]
    plain: np.ndarray  # the outputs that change nothing
    usual: np.ndarray  # and those before any training

    def game(self, problem: Problem, number: int, rng: np.random.Generator) -> Play: ...

    def load(self, path: Path) -> tuple[Network, list[str]]:
        """A stored network, and the names of its outputs."""
        ...

    def save(self, path: Path, network: Network) -> None: ...


class Searches:
    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        settings = environment.settings
        portfolio = heuristics_for(settings.extra_heuristics, settings.without_heuristics)
        self.heuristics = [heuristic.name for heuristic in portfolio]
        self.observations = observation_names(self.heuristics)
        self.outputs = [*self.heuristics, *LEVERS]
        self.plain = np.log([*load_tuning().weights_of(self.heuristics), *[1] * len(LEVERS)])
        self.usual = self.plain

    def game(self, problem: Problem, number: int, rng: np.random.Generator) -> Play:
        exercise = exercise_of(problem, number, self._environment, rng)
        return lambda network, trail, seed: exercise.level(
            partial(_Nudged, checkpoint=self._as_policy(network), trail=trail), seed
        )

    def load(self, path: Path) -> tuple[Network, list[str]]:
        policy = load_checkpoint(path)
        if policy.heats:
            raise InputError("was trained by PPO, and probing cannot go on from it", file=str(path))
        return policy, [*policy.heuristics, *policy.levers]

    def save(self, path: Path, network: Network) -> None:
        save_checkpoint(path, self._as_policy(network))

    def _as_policy(self, network: Network) -> Checkpoint:
        return Checkpoint(
            **{field.name: getattr(network, field.name) for field in fields(Network)},
            heuristics=self.heuristics,
            heats=[],
            levers=list(LEVERS),
            cooling=load_tuning().cooling,
        )


class Rounds(Searches):
    """A play is one round of annealing, in an episode with methods."""

    def __init__(self, environment: Environment) -> None:
        super().__init__(environment)
        self.observations += method_observation_names([])
        halfway = load_tuning().schedule(is_period=True).at(0.5)
        names = [*map(odds_of, self.heuristics), *LEVERS]
        self.usual = self.plain + np.log([halfway.get(name, 1) for name in names])

    def game(self, problem: Problem, number: int, rng: np.random.Generator) -> Play:
        game = RoundGame(exercise_of(problem, number, self._environment, rng), rng)
        width = len(self.observations)

        def play(network: Network, trail: Trail, seed: int) -> float:
            policy = self._as_policy(network)
            nudged = partial(_Nudged, checkpoint=policy, trail=trail, width=width)
            return level(game.cost(partial(Policy, checkpoint=policy), nudged, seed))

        return play


class _Nudged(Policy):
    """The trail notes so many of the observations, or all."""

    def __init__(
        self, context: Context, checkpoint: Checkpoint, trail: Trail, width: int | None = None
    ) -> None:
        super().__init__(context, checkpoint)
        self._trail = trail
        self._width = width

    def logits(self, observation: np.ndarray) -> np.ndarray:
        progress = float(observation[PROGRESS])
        return self._trail.nudged(observation[: self._width], super().logits(observation), progress)


class Horizons:
    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        self.observations = list(HorizonEnv.observations)
        self.outputs = list(HorizonEnv.corrections)
        self.plain = np.zeros(len(self.outputs))
        self.usual = self.plain

    def game(self, problem: Problem, number: int, rng: np.random.Generator) -> Play:
        if not isinstance(problem, Instance) or len(problem.weeks) < 2:
            raise InputError(
                "the value is trained on the competition's horizons, of 2 weeks or more"
            )
        work = drawn_work(problem, self._environment, rng)
        return partial(self._play, problem, work)

    def _play(
        self, instance: Instance, work: int, network: Network, trail: Trail, seed: int
    ) -> float:
        env = HorizonEnv(instance, work=work, settings=self._environment.settings)
        columns = [self.observations.index(name) for name in network.observations]
        seen, _ = env.reset(seed=seed)
        before_last = len(instance.weeks) - 1
        for week in range(before_last):
            progress = (week + 0.5) / before_last
            seen = env.step(trail.nudged(seen, network.outputs(seen[columns]), progress))[0]
        # The last week has no future to correct.
        return level(env.step(self.usual)[4]["cost"])

    def load(self, path: Path) -> tuple[Network, list[str]]:
        return load_value(path), self.outputs

    def save(self, path: Path, network: Network) -> None:
        save_value(path, network)
