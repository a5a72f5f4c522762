"""Planning any ward's whole period, and mending its roster."""

from collections.abc import Mapping
from dataclasses import replace

from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.kinds import MAX_WEIGHT
from inrc2_hh.model.rota import Rota, changes_between, check_rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve import repair
from inrc2_hh.solve.budget import period_timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.jobs import PlanResult, search_period
from inrc2_hh.solve.progress import OnProgress
from inrc2_hh.solve.run import Run, start_run
from inrc2_hh.solve.unused import warn_of_lookahead

# Up to this many nurses x days x shifts, the exact model is asked for the fewest changes.
_MENDABLE_EXACTLY = 30_000
# Its share of the time.
_EXACT_SHARE = 0.4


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
    start: Rota | None = None,
    pins: Mapping[tuple[str, int], str | None] | None = None,
    on_progress: OnProgress | None = None,
    clock: Clock | None = None,
) -> PlanResult:
    """Roster a ward's whole period.

    Parameters
    ----------
    ward
        Its shifts, staff and rules.
    seed
        With the same work, the same seed gives the same roster.
    timeout
        Seconds, which are turned into work. The default is from 10 for a small ward to 600.
    work
        Sets the work outright. The clock is then only watched if there is a `timeout` too.
    cuts
        An earlier result's, to repeat a run that the clock shortened.
    settings
        The selector, the heuristics and the tuning numbers.
    jobs
        Searches that run side by side, each with the whole work. The best one's roster is kept.
    bound
        Give a quarter of the time to a lower bound. Any search stops once its roster meets one.
    start
        A roster to search from. Any of it may change; `mend` keeps what it can.
    pins
        Cells that are fixed, even against a hard rule: by nurse and day, a shift or None for off.
    on_progress
        Called with a `Progress` after each step. It stops the search by returning True.
    clock
        For the commands, whose timeout began earlier and which stop on a signal.

    Returns
    -------
    PlanResult
        With `rota`, `score`, `explanation`, `lower_bound`, `seed`, `work` and `cuts`. If the hard
        rules cannot all hold, the roster is the least bad, and the explanation names a clash.

    Raises
    ------
    InputError
        If the budget or a setting cannot be used, `start` or a pin names what the ward does not
        have, or the ward is beyond the limits.
    KeyboardInterrupt
        If the `clock` is stopped, and the ward is still being laid out 1.5 seconds later.
    """
    pins = pins or {}
    repair.check_pins(ward, pins)
    if start is not None:
        check_rota(ward, start, "start")
        start = repair.with_cells(start, pins)
    run = start_run(
        period_kernels(),
        period_timing(ward),
        seed=seed,
        timeout=timeout,
        work=work,
        cuts=cuts,
        settings=settings,
        on_progress=on_progress,
        clock=clock,
    )
    warn_of_lookahead(run.settings)
    return search_period(run, repair.with_pins(ward, pins), start, jobs, bound)


def mend(
    ward: Ward,
    rota: Rota,
    *,
    first_day: int = 0,
    change_cost: int | None = None,
    pins: Mapping[tuple[str, int], str | None] | None = None,
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
    jobs: int = 1,
    on_progress: OnProgress | None = None,
    clock: Clock | None = None,
) -> PlanResult:
    """Change a published roster as little as possible, so that it suits the ward and the pins.

    The search starts from the feasible roster with the fewest changes, if HiGHS finds it in time.

    Parameters
    ----------
    ward
        As it is now: with any new leave, cover or rules.
    rota
        The published roster. Days that only look `ahead` are not part of it, and change freely.
    first_day
        The days before this one stay as they are.
    change_cost
        What a changed cell must save. By default only a hard rule is worth a change or, where no
        cover is hard, a nurse too few.
    pins
        Cells that are fixed: by nurse and day, a shift, or None for a nurse who is away.
    seed, timeout, work, cuts, settings, jobs, on_progress, clock
        As in `plan`.

    Returns
    -------
    PlanResult
        As from `plan`, with the `changes` in order of day. Its score leaves out their cost.

    Raises
    ------
    InputError
        As in `plan`; and if `first_day` is outside the period, or a pin would change a day
        before it.
    """
    pins = pins or {}
    check_rota(ward, rota)
    published_days = ward.days - ward.ahead
    repair.check_pins(ward, pins)
    require_count("the first day to mend", first_day, most=published_days - 1)
    if change_cost is None:
        change_cost = repair.usual_change_cost(ward)
    require_count("the cost of a change", change_cost, most=MAX_WEIGHT)
    past = repair.cells_of(ward, rota, range(first_day))
    for (nurse, day), shift in pins.items():
        if day < first_day and shift != past[nurse, day]:
            raise InputError(f"{nurse}'s pin on {ward.day_name(day)} would change a past day")
    run = start_run(
        period_kernels(),
        period_timing(ward),
        seed=seed,
        timeout=timeout,
        work=work,
        cuts=cuts,
        settings=settings,
        on_progress=on_progress,
        clock=clock,
    )
    warn_of_lookahead(run.settings)

    published = repair.cells_of(ward, rota, range(first_day, published_days))
    changeable = {cell: duty for cell, duty in published.items() if cell not in pins}
    charged = repair.with_pins(ward, {**past, **pins})
    charged = repair.with_change_cost(charged, changeable, change_cost)
    start = repair.with_cells(rota, pins)
    is_small = len(ward.staff) * ward.days * len(ward.shifts) <= _MENDABLE_EXACTLY
    if is_small and not score_ward(charged, start).feasible:
        start = _fewest_changes(charged, run) or start
    result = search_period(run, charged, start, jobs)

    mended = repair.with_old_skills(ward, rota, result.rota, first_day)
    changes = [each for each in changes_between(ward, rota, mended) if each.day < published_days]
    score = score_ward(ward, mended)
    return replace(result, rota=mended, score=score, changes=tuple(changes), lower_bound=None)


def _fewest_changes(charged: Ward, run: Run) -> Rota | None:
    # SciPy is slow to import.
    from inrc2_hh.engine.exact.feasibility import cheapest_feasible
    from inrc2_hh.engine.exact.linear import Problem

    seconds = _EXACT_SHARE * run.seconds_for_exact_model()
    is_stopped = run.guard.clock.is_stopped
    return cheapest_feasible(Problem(charged), repair.FIXED, seconds, False, is_stopped)
