"""Exact answers about a ward, each of which starts from a search."""

import time
from collections.abc import Mapping
from typing import NamedTuple

from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.engine.exact.feasibility import Feasibility, decide_from
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.budget import period_timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.episodes import Episodes
from inrc2_hh.solve.layout_watch import watching_layout
from inrc2_hh.solve.repair import check_pins, with_pins
from inrc2_hh.solve.run import start_run
from inrc2_hh.stored.tuning import numbers_for

# The search takes this share of the time, or these units of work for each nurse and day if less.
_SEARCH_SHARE = 0.3
_SEARCH_WORK = 10_000_000
# The share of the work that a bound gets first. A better roster helps it too, by cutting nodes off.
_BOUNDING = 0.85


class Bounds(NamedTuple):
    """No feasible roster costs less than `lower`. `best` is the cost of one that was found."""

    lower: int
    best: int | None


def lower_bound(ward: Ward, timeout: float = 60.0) -> int:
    """A cost that no feasible roster of the ward is below, by column generation and branching.

    Parameters
    ----------
    ward
        Any ward. `as_ward` makes one of an instance of the competition.
    timeout
        Seconds. The bound is proven however short they are, and more of them may raise it.

    Returns
    -------
    int
        The bound.

    Raises
    ------
    InputError
        If the timeout is not a positive number, or the ward is beyond the limits.
    """
    return bounds_of(ward, timeout).lower


def bounds_of(ward: Ward, timeout: float, clock: Clock | None = None) -> Bounds:
    run = start_run(period_kernels(), period_timing(ward), timeout=timeout, clock=clock)
    with watching_layout(run):
        task = PeriodTask(ward, run.work, numbers_for(run.settings))
        episodes = Episodes(run, task, methods=True, bounding=_BOUNDING)
        violations, cost, _ = episodes.play(run.work)
    return Bounds(episodes.lower_bound or 0, None if violations else round(cost))


def check_feasible(
    ward: Ward,
    timeout: float = 60.0,
    *,
    pins: Mapping[tuple[str, int], str | None] | None = None,
    clock: Clock | None = None,
) -> Feasibility:
    """Decide exactly whether any roster keeps the ward's hard rules, and explain a clash.

    Parameters
    ----------
    ward
        Any ward. `as_ward` makes one of an instance of the competition.
    timeout
        Seconds.
    pins
        Cells that must hold too: by nurse and day, a shift or None for a day off.
    clock
        As in `plan`. After a stop, the answer is None.

    Returns
    -------
    Feasibility
        Its `feasible` is True, with a `rota` that shows it; False, with an `explanation` that names
        a few rules that cannot all hold; or None if the time ran out.

    Raises
    ------
    InputError
        If the timeout is not a positive number, a pin names what the ward does not have, or the
        ward is beyond the limits.
    KeyboardInterrupt
        If the `clock` is stopped, and the ward is still being laid out 1.5 seconds later.
    """
    check_pins(ward, pins or {})
    ward = with_pins(ward, pins or {})
    run = start_run(period_kernels(), period_timing(ward), timeout=timeout, clock=clock)
    most = _SEARCH_WORK * len(ward.staff) * ward.days
    run.work = max(min(int(_SEARCH_SHARE * run.work), most), 1)
    with watching_layout(run):
        task = PeriodTask(ward, run.work, numbers_for(run.settings))
        episodes = Episodes(
            run, task, is_done=lambda search: not search.best.violations, methods=True
        )
        attempt = episodes.play(run.work).rosters[0]
    seconds = run.guard.deadline - time.monotonic()
    return decide_from(attempt, ward, seconds, run.guard.clock.is_stopped)
