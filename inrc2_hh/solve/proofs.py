"""Exact answers about a ward, each of which starts from a short search."""

import time
from collections.abc import Callable
from typing import NamedTuple

from inrc2_hh.engine.exact.bound import bound_of
from inrc2_hh.engine.exact.conflicts import decide_ward
from inrc2_hh.engine.search import Search
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.inrc2.exact.feasibility import Verdict
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.period import run_for
from inrc2_hh.solve.run import Episodes
from inrc2_hh.stored.tuning import numbers_for

# The search takes this share of the time, or these units of work for each nurse and day if less.
_SEARCH_SHARE, _SEARCH_WORK = 0.3, 1_000_000


class Bounds(NamedTuple):
    """No feasible roster costs less than `lower`. `best` is that of one that was found."""

    lower: int
    best: int | None


def lower_bound(ward: Ward, timeout: float = 60.0) -> int:
    """A cost that no feasible roster of the ward is below, however short the time."""
    return bounds_of(ward, timeout).lower


def bounds_of(ward: Ward, timeout: float, is_stopped: Callable[[], bool] = bool) -> Bounds:
    task, search, deadline = _searched(ward, timeout, True, lambda _: is_stopped())
    missing, cost = search.best
    lower = bound_of(task, search.window.multipliers, cost, deadline, is_stopped)
    return Bounds(lower, None if missing else round(cost))


def is_feasible(ward: Ward, timeout: float) -> Verdict:
    _, search, deadline = _searched(ward, timeout, False, lambda search: not search.best.violations)
    return decide_ward(ward, search.best_solution().rosters[0], deadline - time.monotonic())


def _searched(
    ward: Ward, timeout: float, for_bound: bool, is_done: Callable[[Search], bool]
) -> tuple[PeriodTask, Search, float]:
    run = run_for(ward, timeout, None, 0, Settings(), for_bound)
    work = max(min(int(_SEARCH_SHARE * run.work), _SEARCH_WORK * len(ward.staff) * ward.days), 1)
    run.work = work
    task = PeriodTask(ward, work, numbers_for(run.settings))
    episodes = Episodes(run, task, onlooker=is_done)
    episodes.play(work)
    return task, episodes.last_search, run.guard.deadline
