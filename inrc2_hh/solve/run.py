"""One run of the hyper-heuristic: its work, seed and clock, and the episodes that share them."""

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from inrc2_hh.engine.search import Search, Solution
from inrc2_hh.engine.tasks.protocol import Task
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.selectors import factory_for
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import allowance, work_for
from inrc2_hh.solve.clock import Guard
from inrc2_hh.solve.episode import Env, play, selector_for
from inrc2_hh.solve.wrappers import OnTheClock, Pick, Recorded, Rescued, Watched
from inrc2_hh.stored.speed import work_rate

log = logging.getLogger(__name__)

# What the exact model is given, however little or much time is left.
_FEWEST_EXACT_SECONDS, _MOST_EXACT_SECONDS = 2.0, 600.0


@dataclass
class Run:
    work: int
    seed: int = 0
    settings: Settings = field(default_factory=Settings)
    guard: Guard = field(default_factory=Guard)
    cuts: dict[int, int] = field(default_factory=dict)
    trace: list[Pick] = field(default_factory=list)

    @classmethod
    def within(
        cls, nurses: int, timeout: float | None, work: int | None, seed: int, settings: Settings
    ) -> "Run":
        """A run whose clock starts now, once the kernels are compiled."""
        compile_kernels(week_kernels(), settings.extra_heuristics)
        if timeout is None and work is not None:
            return cls(work, seed, settings)
        timeout = allowance(nurses) if timeout is None else timeout
        fitting = work_for(timeout, nurses, work_rate())
        guard = Guard(time.monotonic() + timeout)
        return cls(fitting if work is None else work, seed, settings, guard)

    def seconds_for_exact_model(self) -> float:
        left = self.guard.deadline - time.monotonic()
        return min(max(left, _FEWEST_EXACT_SECONDS), _MOST_EXACT_SECONDS)

    def tell_of_cuts(self) -> None:
        if self.cuts and not self.guard.stopped:
            log.warning("The search was shortened to finish in time.")


class Episodes:
    """A run's episodes on one task. `rescue` gives feasible rosters, if it knows any."""

    def __init__(
        self,
        run: Run,
        task: Task,
        rescue: Callable[[], Sequence[Any]] = tuple,
        onlooker: Callable[[Search], bool] | None = None,
    ) -> None:
        self._run, self._factory = run, factory_for(run.settings)
        self._shell = SearchEnv(task, run.settings)
        recorded: Env = Recorded(Rescued(self._shell, rescue), run.trace)
        recorded = Watched(recorded, onlooker) if onlooker else recorded
        self._env = OnTheClock(recorded, run.work, run.guard, run.cuts)
        self.moves = 0

    @property
    def work_left(self) -> int:
        return self._env.work_left

    @property
    def last_search(self) -> Search:
        return self._shell.search

    def play(self, work: int, draw: int = 0, **options: Any) -> Solution:
        seed = self._run.seed + draw
        with self._env.watch.watching():
            selector = selector_for(self._env, self._factory, self._run.settings, seed)
            plan = play(self._env, selector, seed, {"work": work, "draw": draw, **options})
        self.moves += self._shell.search.window.moves_tried
        return plan
