"""A ward's period searched by several jobs side by side."""

import logging
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from inrc2_hh.engine.search import Quality, Solution
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.model.errors import require_count
from inrc2_hh.model.rota import Change, Rota
from inrc2_hh.model.scorer import WardScore, score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.episodes import Episodes
from inrc2_hh.solve.layout_watch import watching_layout
from inrc2_hh.solve.run import Run
from inrc2_hh.solve.unused import warn_for_a_period
from inrc2_hh.stored.speed import work_rate
from inrc2_hh.stored.tuning import numbers_for

if TYPE_CHECKING:
    from inrc2_hh.engine.exact.feasibility import Feasibility

log = logging.getLogger(__name__)

MOST_JOBS = 256
# Episodes take the seeds after the run's own, so jobs keep well apart.
_SEEDS_APART = 100_000
# The share of the work that a bound takes, where one is asked for.
_BOUNDING = 0.25
# The exact model may take this share of the time that the work stands for, and this much at least.
_EXACT_SHARE = 0.3
_FEWEST_EXACT_SECONDS = 5.0
_UNDECIDED = "The exact model was asked whether any roster keeps all hard rules."


@dataclass(frozen=True)
class PlanResult:
    """A rostered period, as `plan` and `mend` return it.

    Attributes
    ----------
    rota
        The best roster found; if it is not feasible, the least bad.
    score
        What it breaks: see its `cost`, `hard`, `feasible` and `violations`.
    explanation
        Why no roster is feasible, if none was found.
    lower_bound
        A cost that no feasible roster is below, if one was asked for or came about on the way.
    seed, work, cuts
        Pass these back, with one job, to repeat the roster however busy the machine.
    changes
        After mending, each changed cell: its `nurse`, `day`, and `old` and `new` duty. Else None.
    first_day
        The period's first date, or its weekday if it has no dates.
    is_optimal
        Whether it is proven that no roster does better in what was searched. That includes any
        days that look ahead, and in mending the cost of changes.
    """

    rota: Rota
    score: WardScore
    explanation: str
    lower_bound: int | None
    seed: int
    work: int
    cuts: dict[int, int]
    changes: tuple[Change, ...] | None = None
    first_day: date | int = 0
    is_optimal: bool = False


def search_period(
    run: Run, ward: Ward, start: Rota | None = None, jobs: int = 1, wants_bound: bool = False
) -> PlanResult:
    require_count("the number of jobs", jobs, 1, MOST_JOBS)
    _warn_of_unheld_skills(ward)
    warn_for_a_period(run.settings, wants_bound)
    with watching_layout(run) as watch:
        result = _search(run, ward, start, jobs, wants_bound)
    # To repeat the run takes the work that it began with.
    return replace(result, work=watch.whole_work)


def _search(run: Run, ward: Ward, start: Rota | None, jobs: int, wants_bound: bool) -> PlanResult:
    task = PeriodTask(ward, run.work, numbers_for(run.settings), run.settings.cover_prices)
    shared = _Jobs(task, start, jobs, _BOUNDING if wants_bound else 0.0)
    others = [run.alongside(run.seed + job * _SEEDS_APART) for job in range(1, jobs)]
    # Threads will do, since the kernels release the interpreter's lock.
    with ThreadPoolExecutor(jobs) as pool:
        futures = [pool.submit(shared.search, other, job) for job, other in enumerate(others, 1)]
        try:
            solutions = [shared.search(run, 0)]
            solutions += [future.result() for future in futures]
        finally:
            shared.end_jobs_after(0)
    best, winner = min(zip(solutions, [run, *others], strict=True), key=lambda p: _quality(p[0]))
    winner.tell_of_cuts()
    rota = best.rosters[0]
    explanation = ""
    if best.violations and not run.guard.stopped:
        feasibility = shared.feasibility(rota, winner)
        rota = feasibility.rota or rota
        explanation = feasibility.explanation
        if feasibility.feasible is None:
            explanation = f"{_UNDECIDED} {explanation} A longer search may find such a roster."
    score = score_ward(ward, rota)
    is_optimal = score.feasible and score.cost <= shared.bound
    lower_bound = None
    if wants_bound or is_optimal or (score.feasible and shared.bound > 0):
        lower_bound = shared.bound
    return PlanResult(
        rota,
        score,
        explanation,
        lower_bound,
        winner.seed,
        run.work,
        winner.cuts,
        first_day=ward.start,
        is_optimal=is_optimal,
    )


def _warn_of_unheld_skills(ward: Ward) -> None:
    held = {skill for nurse in ward.staff for skill in nurse.skills}
    for skill in ward.skills:
        if skill not in held:
            log.warning("warning: cover asks for the skill %r, which no nurse holds.", skill)


def _quality(solution: Solution) -> Quality:
    return Quality(solution.violations, solution.objective)


class _Jobs:
    """What the jobs share: the task, the bound and the exact model's answer."""

    def __init__(self, task: PeriodTask, start: Rota | None, jobs: int, bounding: float) -> None:
        self._task = task
        self._bounding = bounding
        self._start = [] if start is None else [start]
        self._feasibility: Feasibility | None = None
        self.bound = 0  # No cost is below that.
        self._last_job = jobs - 1  # that is still wanted
        self._lock = threading.Lock()

    def end_jobs_after(self, job: int) -> None:
        with self._lock:
            self._last_job = min(self._last_job, job)

    def search(self, run: Run, job: int) -> Solution:
        def rescue() -> Sequence[Rota]:
            if episodes.is_cut:  # That is so in a replay too, where no stop is asked for.
                return []
            attempt = episodes.last_search.best_solution().rosters[0]
            rota = self.feasibility(attempt, run).rota
            return [] if rota is None else [rota]

        episodes = Episodes(
            run,
            self._task,
            rescue,
            lambda _: job > self._last_job,
            methods=True,
            bounding=self._bounding,
        )
        best = episodes.play(run.work, start=self._start)
        with self._lock:
            self.bound = max(self.bound, episodes.lower_bound or 0)
        if not best.violations and best.objective <= self.bound:
            # Earlier jobs go on, since they win a tie, so the result does not depend on a race.
            self.end_jobs_after(job)
        return best

    def feasibility(self, attempt: Rota, run: Run) -> "Feasibility":
        from inrc2_hh.engine.exact.feasibility import decide_from  # SciPy is slow to import.

        if self._feasibility is None:
            allowed = max(_EXACT_SHARE * run.work / work_rate(), _FEWEST_EXACT_SECONDS)
            seconds = min(allowed, run.seconds_for_exact_model())
            self._feasibility = decide_from(
                attempt, self._task.ward, seconds, run.guard.clock.is_stopped
            )
        return self._feasibility
