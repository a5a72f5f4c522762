"""This machine's speed, measured the first time that a timeout must become work."""

import time
from collections.abc import Callable

from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.selectors import factory_for
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.episode import play, selector_for
from inrc2_hh.stored.speed import awaits_first_rate, store_first_rate, work_rate
from inrc2_hh.stored.tuning import numbers_for

# Makes an environment with this much work, on which to time the machine.
Sample = Callable[[int], SearchEnv]

_SECONDS = 0.3
_EPISODE_WORK = 100_000_000
# A unit of work can take a third longer on a real ward than on this one. A run repeats only
# if its work fits into its time, so this share of the measured speed is stored.
_MARGIN = 0.7


def sample_period(work: int) -> SearchEnv:
    compile_kernels(period_kernels())
    ward, _ = ward_and_witness(seed=0, nurses=20, weeks=4, shifts=3)
    return SearchEnv(PeriodTask(ward, work, numbers_for(Settings())), Settings())


def machine_rate(sample: Sample = sample_period) -> float:
    """The stored speed. If there is none, and one can be stored, it is measured first."""
    if awaits_first_rate():
        rate = _MARGIN * _measured_rate(sample(_EPISODE_WORK))
        store_first_rate(max(round(rate, -6), 1e6))
    # Another process may have stored its own meanwhile, and all must use the same.
    return work_rate()


def _measured_rate(env: SearchEnv) -> float:
    """Work a second of this thread's CPU time, which other processes hardly disturb."""
    settings = Settings()
    factory = factory_for(settings)
    rates: list[float] = []
    first = time.thread_time()
    while not rates or time.thread_time() - first < _SECONDS:
        selector = selector_for(env, factory, settings, 0)
        started = time.thread_time()
        play(env, selector, 0)
        # Some systems count CPU time in ticks, and a fast machine may see none pass.
        rates.append(env.search.spent / max(time.thread_time() - started, 0.01))
    # The first episode also warms the caches.
    return max(rates)
