"""Timing this machine on rostering work."""

import time
from dataclasses import dataclass

from inrc2_hh.competition.generator import generate
from inrc2_hh.env import WeekEnv
from inrc2_hh.search.warm_up import compile_kernels
from inrc2_hh.settings import Settings
from inrc2_hh.solver import selector_for

REFERENCE_MACHINE = "one core of an AMD EPYC virtual machine"
REFERENCE_RATE = 1e9


@dataclass(frozen=True)
class Speed:
    """Rates are for each second of CPU time."""

    work: float
    moves: float
    choosing_share: float


def measure(nurses: int, work: int, settings: Settings | None = None) -> Speed:
    """Search a generated ward's first week."""
    compile_kernels()
    scenario, history, weeks = generate(nurses, 8, seed=0).instance()
    settings = settings or Settings()
    env = WeekEnv(scenario, history, weeks[0], work=work, settings=settings)
    selector = selector_for(env, settings, 0)
    observation, info = env.reset(seed=0)
    started, choosing, done = time.process_time(), 0.0, False
    while not done:
        asked = time.process_time()
        action = selector.select(observation)
        choosing += time.process_time() - asked
        observation, _, done, _, info = env.step(action)
    seconds = time.process_time() - started
    return Speed(info["work"] / seconds, info["moves"] / seconds, choosing / seconds)
