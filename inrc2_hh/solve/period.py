"""Rostering any ward's whole period."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.engine.search import Quality, Search, Solution
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.model.errors import require_count
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.scorer import WardScore, score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import handling_seconds, usual_seconds, work_for_period
from inrc2_hh.solve.clock import Guard
from inrc2_hh.solve.run import Episodes, Run
from inrc2_hh.stored.speed import work_rate
from inrc2_hh.stored.tuning import numbers_for

if TYPE_CHECKING:
    from inrc2_hh.inrc2.exact.feasibility import Verdict

MOST_JOBS = 256
# Episodes take the seeds after the run's own, so jobs keep well apart.
_SEEDS_APART = 100_000
# The share of the work that a bound takes, where one is asked for.
_BOUNDING = 0.25
# The exact model may take this share of the time that the work stands for, within limits.
_EXACT_SHARE, _FEWEST_EXACT_SECONDS = 0.3, 5.0


@dataclass(frozen=True)
class PlanResult:
    """A rostered period.

    Attributes
    ----------
    rota, score
        The best roster found, and what it breaks; if it is not feasible, the least bad.
    explanation
        Why no roster is feasible, if none was found.
    lower_bound
        If one was asked for: a cost that no feasible roster is below.
    seed, work, cuts
        Pass these to `plan`, with one job, to repeat the roster however busy the machine.
    """

    rota: Rota
    score: WardScore
    explanation: str
    lower_bound: int | None
    seed: int
    work: int
    cuts: dict[int, int]


def plan(
    ward: Ward,
    *,
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
    jobs: int = 1,
    bound: bool = False,
) -> PlanResult:
    """Roster a ward's whole period.

    Parameters
    ----------
    timeout, work, cuts
        As in `solve_week`. The default is from 10 s for a small ward to 600 s for a very large one.
    jobs
        Searches that run side by side, each with the whole work. The best one's roster is kept.
    bound
        Give part of the time to a lower bound, and stop once the roster meets it.
    """
    run = run_for(ward, timeout, work, seed, settings or Settings(), bound)
    run.cuts.update(cuts or {})
    return plan_period(run, ward, jobs, bound)


def run_for(
    ward: Ward,
    timeout: float | None,
    work: int | None,
    seed: int,
    settings: Settings,
    bound: bool = False,
) -> Run:
    """A run whose clock starts now, once the kernels are compiled."""
    compile_kernels(period_kernels(bound), settings.extra_heuristics)
    if timeout is None and work is not None:
        return Run(work, seed, settings)
    timeout = usual_seconds(ward) if timeout is None else timeout
    fitting = work_for_period(timeout, ward, work_rate())
    guard = Guard(time.monotonic() + timeout - min(handling_seconds(ward), timeout / 2))
    return Run(fitting if work is None else work, seed, settings, guard)


def plan_period(
    run: Run,
    ward: Ward,
    jobs: int = 1,
    wants_bound: bool = False,
    on_progress: Callable[[Quality], None] | None = None,
    start: Rota | None = None,
) -> PlanResult:
    require_count("the number of jobs", jobs, 1, MOST_JOBS)
    task = PeriodTask(ward, run.work, numbers_for(run.settings), run.settings.cover_prices)
    planning = _Planning(task, on_progress, start)
    share = 1 - _BOUNDING * wants_bound
    runs = [replace(run, work=max(int(share * run.work), 1))]
    for job in range(1, jobs):
        seed = run.seed + job * _SEEDS_APART
        runs.append(replace(runs[0], seed=seed, guard=run.guard.twin(), cuts={}, trace=[]))
    # Threads will do, since the kernels release the interpreter's lock.
    with ThreadPoolExecutor(jobs) as pool:
        others = [pool.submit(planning.search, other, False) for other in runs[1:]]
        try:
            plans = [planning.search(runs[0], wants_bound), *(other.result() for other in others)]
        finally:
            planning.is_abandoned = True
    best, winner = min(zip(plans, runs, strict=True), key=lambda pair: pair[0][:2])
    winner.tell_of_cuts()
    rota, explanation = best.rosters[0], ""
    if best.violations and not run.guard.stopped:
        verdict = planning.verdict(rota, winner)
        rota, explanation = (verdict.rosters or [rota])[0], verdict.explanation
    score = score_ward(ward, rota)
    return PlanResult(rota, score, explanation, planning.bound, winner.seed, run.work, winner.cuts)


class _Planning:
    """What the jobs share: the task, the best standing, the bound and the exact model's verdict."""

    def __init__(
        self, task: PeriodTask, on_progress: Callable[[Quality], None] | None, start: Rota | None
    ) -> None:
        self._task, self._on_progress, self._start = task, on_progress, start
        self._best = Quality(1 << 60, math.inf)
        self._verdict: Verdict | None = None
        self.bound: int | None = None
        self.is_abandoned = False

    def search(self, run: Run, wants_bound: bool) -> Solution:
        """A quick search for a roster to fall back on, then as many full ones as work allows."""
        numbers = self._task.numbers.period
        best: Solution | None = None

        def rescue() -> Sequence[Any]:
            if best is None or run.guard.stopped:
                return ()
            return self.verdict(episodes.last_search.best_solution().rosters[0], run).rosters

        episodes = Episodes(run, self._task, rescue, self._look)
        start = [self._start] if self._start else []
        best = episodes.play(max(int(numbers.scouting * run.work), 1), start=start)
        window = episodes.last_search.window
        if wants_bound:
            self._find_bound(run, window.multipliers, best)
        searches = max(
            episodes.work_left // (numbers.sweeps * self._task.work_of_a_sweep(window)), 1
        )
        work = max(episodes.work_left // searches, 1)
        for number in range(1, searches + 1):
            if self._is_proven(best) or self.is_abandoned or not episodes.work_left:
                break
            found = episodes.play(work, number, start=best.rosters)
            best = found if found[:2] < best[:2] else best
        return best

    def verdict(self, attempt: Rota, run: Run) -> "Verdict":
        from inrc2_hh.engine.exact.conflicts import decide_ward  # SciPy is slow to import.

        if self._verdict is None:
            allowed = max(_EXACT_SHARE * run.work / work_rate(), _FEWEST_EXACT_SECONDS)
            seconds = min(allowed, run.seconds_for_exact_model())
            self._verdict = decide_ward(self._task.ward, attempt, seconds)
        return self._verdict

    def _find_bound(self, run: Run, prices: Any, best: Solution) -> None:
        from inrc2_hh.engine.exact.bound import bound_of

        seconds = _BOUNDING / (1 - _BOUNDING) * run.work / work_rate()
        deadline = min(time.monotonic() + seconds, run.guard.deadline)
        self.bound = bound_of(
            self._task, prices, best.objective, deadline, lambda: run.guard.stopped
        )

    def _is_proven(self, standing: Quality | Solution) -> bool:
        """No cost is below zero, so that is always a bound."""
        return not standing.violations and standing.objective <= (self.bound or 0)

    def _look(self, search: Search) -> bool:
        self._best = min(self._best, search.best)
        if self._on_progress:
            self._on_progress(self._best)
        return self._is_proven(search.best) or self.is_abandoned
