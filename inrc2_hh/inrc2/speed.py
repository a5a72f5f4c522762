"""Timing this machine on rostering work."""

import time
from dataclasses import dataclass

import numpy as np

from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.env.actions import Choice
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.inrc2.generator import generate
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.week_env import WeekEnv
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.protocol import Selector
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.episode import play, selector_for

REFERENCE_MACHINE = "one core of an AMD EPYC virtual machine"
REFERENCE_RATE = 1e9


@dataclass(frozen=True)
class Speed:
    """Rates are for each second of CPU time."""

    work: float
    moves: float
    choosing_share: float


def sample_week(work: int) -> WeekEnv:
    """On which a job of the competition times the machine, since it has no period's kernels."""
    compile_kernels(week_kernels())
    scenario, history, weeks = generate(30, 8, seed=0).instance()
    return WeekEnv(scenario, history, weeks[0], work=work, settings=Settings())


def measure(nurses: int, work: int, settings: Settings | None = None) -> Speed:
    """Search a generated ward's first week."""
    compile_kernels(week_kernels())
    scenario, history, weeks = generate(nurses, 8, seed=0).instance()
    settings = settings or Settings()
    env = WeekEnv(scenario, history, weeks[0], work=work, settings=settings)
    return speed_of(env, settings)


def speed_of(env: SearchEnv, settings: Settings) -> Speed:
    """Over one episode."""
    timed = _Timed(selector_for(env, factory_for(settings, env.has_methods), settings, 0))
    play(env, timed, 0)
    seconds = time.process_time() - timed.first_asked
    moves = env.search.window.moves_tried
    return Speed(env.search.spent / seconds, moves / seconds, timed.choosing / seconds)


class _Timed:
    """A selector, the CPU time that it takes, and when it was first asked."""

    def __init__(self, selector: Selector) -> None:
        self._selector = selector
        self.first_asked = 0.0
        self.choosing = 0.0

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        asked = time.process_time()
        if not self.first_asked:
            self.first_asked = asked
        action = self._selector.select(observation)
        self.choosing += time.process_time() - asked
        return action
