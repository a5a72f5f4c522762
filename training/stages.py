"""Single weeks out of real multi-stage runs, with their true history and memory."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.tasks.protocol import Task
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.env.wrappers import Baseline, level
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.lookahead.outlook import MAX_WINDOW
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.simulation import solve_in_turn
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward
from inrc2_hh.selectors.protocol import SelectorFactory
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.episodes import Episodes
from inrc2_hh.solve.run import Run
from inrc2_hh.stored.tuning import numbers_for
from inrc2_hh.training.config import Environment, Wards
from inrc2_hh.training.wards import Problem, problems, size_of

_LEAD_IN = Settings(selector="tuned")
_LEAD_IN_WORK_PER_NURSE = 1_000_000
_JUDGE = Settings(selector="tuned", futures=8)
_JUDGING_WORK_PER_NURSE = 15_000_000
_FIRST_JUDGING_DRAW = 1000  # far from those that a search draws


class Stage(NamedTuple):
    scenario: Scenario
    history: History
    week: Week
    memory: Memory | None


@lru_cache(maxsize=2)  # An instance's runs follow one another.
def stage_of(instance: Instance, seed: int) -> Stage:
    """A random week, after the earlier ones were rostered by a solver that is always the same."""
    scenario, history, weeks = instance
    rng = np.random.default_rng([seed, len(scenario.nurses), len(weeks[0].requests)])
    number = int(rng.integers(len(weeks)))
    solved = solve_in_turn(
        instance, seed, None, _LEAD_IN_WORK_PER_NURSE * len(scenario.nurses), _LEAD_IN
    )
    memory = None
    for _, [result] in islice(solved, number):
        history = next_history(scenario, history, result.roster)
        memory = result.memory
    return Stage(scenario, history, weeks[number], memory)


def judged(stage: Stage, roster: Roster, draws: int) -> float:
    """A week's expected cost: the mean, over fresh draws of futures, with the week held."""
    work = _JUDGING_WORK_PER_NURSE * len(stage.scenario.nurses)
    task = WeekTask.of(stage.scenario, stage.history, [stage.week], stage.memory, work, _JUDGE)
    episodes = Episodes(Run(draws * work, settings=_JUDGE), task)
    fresh = range(_FIRST_JUDGING_DRAW, _FIRST_JUDGING_DRAW + draws)
    return float(np.mean([episodes.play(work, draw, held=[roster]).objective for draw in fresh]))


@dataclass(eq=False)
class Exercise:
    """A task with a budget, to practise on."""

    task: Task
    settings: Settings
    methods: bool = False

    @property
    def env(self) -> SearchEnv:
        return SearchEnv(self.task, self.settings, methods=self.methods)

    def play(self, factory: SelectorFactory, seed: int) -> Baseline:
        run = Run(self.task.work, seed, self.settings)
        best = Episodes(run, self.task, factory=factory, methods=self.methods).play(run.work)
        progress = [pick.progress for pick in run.trace]
        return Baseline(progress, [pick.cost for pick in run.trace], best.objective)

    def level(self, factory: SelectorFactory, seed: int) -> float:
        return level(self.play(factory, seed).best_cost)


def exercises(wards: Wards, environment: Environment) -> list[Exercise]:
    """One for each instance."""
    rng = np.random.default_rng(wards.seed)
    numbered = enumerate(problems(wards).values())
    return [exercise_of(problem, number, environment, rng) for number, problem in numbered]


def exercise_of(
    problem: Problem, number: int, environment: Environment, rng: np.random.Generator
) -> Exercise:
    """A ward's period, or one of a horizon's weeks, with a drawn budget."""
    work = drawn_work(problem, environment, rng)
    if not environment.lookaheads:
        raise InputError("environment.lookaheads is empty")
    settings = replace(environment.settings, lookahead=int(rng.choice(environment.lookaheads)))
    if isinstance(problem, Ward):
        period = PeriodTask(problem, work, numbers_for(settings), settings.cover_prices)
        return Exercise(period, settings, environment.methods)
    assert isinstance(problem, Instance)
    if environment.methods:
        raise InputError("environment.methods is for wards, not for the competition's weeks")
    if environment.hindsight and rng.random() < environment.hindsight:
        known = problem.weeks[:MAX_WINDOW]
        work = int(min(work * len(known), environment.most_work or np.inf))
        task = WeekTask.of(problem.scenario, problem.history, known, None, work, settings)
        return Exercise(task, settings)
    scenario, history, week, memory = stage_of(problem, number)
    return Exercise(WeekTask.of(scenario, history, [week], memory, work, settings), settings)


def drawn_work(problem: Problem, environment: Environment, rng: np.random.Generator) -> int:
    """For a ward's period, or for one week of a horizon."""
    if not 1 <= environment.least_work_per_nurse <= environment.most_work_per_nurse:
        raise InputError("least_work_per_nurse must be from 1 to most_work_per_nurse")
    nurses, weeks = size_of(problem)
    size = nurses * (weeks if isinstance(problem, Ward) else 1)
    ends = size * np.array([environment.least_work_per_nurse, environment.most_work_per_nurse])
    ends = np.maximum(ends, environment.least_work or 1)
    lowest, highest = np.log(np.clip(ends, 1, environment.most_work or np.inf))
    return max(round(np.exp(rng.uniform(lowest, highest))), 1)
