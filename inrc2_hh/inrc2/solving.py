"""Solving one week of the competition, and amending its roster."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

from inrc2_hh.inrc2.bars import Bars
from inrc2_hh.inrc2.candidates import best_candidate, candidates_for
from inrc2_hh.inrc2.lookahead.correction import Correction
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.records.amendment import AMENDING_SECONDS, Amendment, Pin
from inrc2_hh.inrc2.records.as_ward import as_hard_ward, as_rosters, as_rota
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.speed import sample_week
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.model.errors import InputError, require_type
from inrc2_hh.model.rota import Change, changes_between
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import Timing, week_timing
from inrc2_hh.solve.clock import Clock, a_moment_after
from inrc2_hh.solve.episodes import Episodes
from inrc2_hh.solve.progress import OnProgress
from inrc2_hh.solve.run import Run, start_run
from inrc2_hh.solve.unused import warn_for_weeks, warn_of_unused

if TYPE_CHECKING:
    from inrc2_hh.engine.exact.feasibility import Feasibility

# An infeasible week forfeits a whole horizon. So the exact model gets this long however little
# time is left, and goes on for a moment after a stop.
_FEWEST_EXACT_SECONDS = 2.0
_GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class WeekResult:
    """A week, as `solve_week` and `amend_week` return it.

    Attributes
    ----------
    roster, feasible
        The best roster found, and whether it meets H1 to H4. If not, it is the least bad.
    memory
        What to pass to next week's solve.
    explanation
        Why no roster is feasible, if none is.
    objective
        The search's own cost, which includes the lookahead.
    work, cuts
        Pass these and the seed back to repeat the run, however busy the machine.
    moves
        The candidate moves tried.
    changes
        After amending, each changed shift: its `nurse`, `day`, and `old` and `new` duty.
    """

    roster: Roster
    memory: Memory
    feasible: bool
    explanation: str
    objective: float
    work: int
    cuts: dict[int, int]
    moves: int
    changes: tuple[Change, ...] = ()


def solve_week(
    scenario: Scenario,
    history: History,
    week: Week,
    memory: Memory | None = None,
    *,
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    clock: Clock | None = None,
) -> WeekResult:
    """Roster one week of the competition, knowing nothing of the weeks to come.

    Parameters
    ----------
    scenario, history, week
        The ward, its state before this week, and this week's demand and requests.
    memory
        The last week's `WeekResult.memory`. Without it, the forecast rests on this week alone.
    seed
        With the same work, the same seed gives the same roster.
    timeout
        Seconds, which are turned into work. The default is the competition's allowance.
    work
        Sets the work outright. The clock is then only watched if there is a `timeout` too.
    cuts
        An earlier result's, to repeat a run that the clock shortened.
    settings
        The selector, the heuristics, the lookahead and the tuning numbers.
    on_progress
        Called with a `Progress` after each step. It stops the search by returning True.
    clock
        For the commands, whose timeout began earlier and which stop on a signal.

    Returns
    -------
    WeekResult
        With `roster`, `memory`, `feasible`, `explanation`, `objective`, `work`, `cuts` and `moves`.

    Raises
    ------
    InputError
        If the parts do not belong together, no week of the horizon is left, or the budget or a
        setting cannot be used.
    """
    run = start_run(
        week_kernels(),
        week_timing(len(scenario.nurses)),
        seed=seed,
        timeout=timeout,
        work=work,
        cuts=cuts,
        settings=settings,
        on_progress=on_progress,
        clock=clock,
        sample=sample_week,
    )
    return search_weeks(run, scenario, history, [week], memory)[0]


def amend_week(
    scenario: Scenario,
    history: History,
    week: Week,
    roster: Roster,
    memory: Memory | None = None,
    *,
    pins: Iterable[Pin] = (),
    first_day: int = 0,
    change_cost: int = Amendment.change_cost,
    later: Iterable[Roster] = (),
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    clock: Clock | None = None,
) -> WeekResult:
    """Change a published week of the competition as little as possible, to meet some pins.

    The search starts from the feasible roster with the fewest changes.

    Parameters
    ----------
    scenario, history, week, memory
        As in `solve_week`.
    roster
        The published week.
    pins
        Each `Pin` fixes a nurse's day: to absence, to a shift, or to a shift in one skill.
    first_day
        The days before this one stay as they are. Day 0 is Monday.
    change_cost
        What a changed shift or day off must save, unless a hard rule forces it.
    later
        The rosters of later weeks that are published too. They stay, and the week must suit them.
    timeout
        Seconds, 10 by default.
    seed, work, cuts, settings, on_progress, clock
        As in `solve_week`.

    Returns
    -------
    WeekResult
        As from `solve_week`, with the `changes` in order of day. If the pins leave a minimum that
        cannot be met, the roster is the least bad, and the explanation says why.

    Raises
    ------
    InputError
        As in `solve_week`; if pins contradict each other, the past or the later weeks; and if the
        settings name a `value_checkpoint`, which is trained for weeks that are planned afresh.
    """
    later = list(later)
    for published in (roster, *later):
        require_type("a published roster", published, Roster)
    later = sorted(later, key=lambda each: each.week)
    amendment = Amendment(roster, tuple(pins), first_day, change_cost, tuple(later))
    check_weeks(scenario, history, [week], whole=False)
    amendment.check(scenario, history)
    clashes = Bars(scenario, history, amendment).clashes()
    if clashes:
        raise InputError(f"the pins cannot all hold: {clashes}")
    if settings and settings.value_checkpoint:
        raise InputError("value_checkpoint cannot be used when amending")
    run = start_run(
        week_kernels(),
        Timing(len(scenario.nurses), AMENDING_SECONDS),
        seed=seed,
        timeout=timeout,
        work=work,
        cuts=cuts,
        settings=settings,
        on_progress=on_progress,
        clock=clock,
        sample=sample_week,
    )
    warn_of_unused(run.settings, ("futures", "candidates"), "when amending")
    [result] = search_weeks(run, scenario, history, [week], memory, amendment)
    ward = as_hard_ward(scenario, history, [week])
    changes = changes_between(ward, as_rota([roster]), as_rota([result.roster]))
    return replace(result, changes=tuple(changes))


def search_weeks(
    run: Run,
    scenario: Scenario,
    history: History,
    weeks: Sequence[Week],
    memory: Memory | None,
    amendment: Amendment | None = None,
    correction: Correction | None = None,
) -> list[WeekResult]:
    """Plan the weeks together, and give a result for each."""
    warn_for_weeks(run.settings)
    task = WeekTask.of(
        scenario, history, weeks, memory, run.work, run.settings, amendment, correction
    )

    @cache
    def feasibility() -> "Feasibility":
        from inrc2_hh.inrc2.feasibility import decide  # SciPy is slow to import.

        seconds = run.seconds_for_exact_model(_FEWEST_EXACT_SECONDS)
        is_stopped = a_moment_after(run.guard.clock.is_stopped, _GRACE_SECONDS)
        return decide(scenario, history, weeks, seconds, amendment, is_stopped)

    def feasible_rosters() -> list[Roster]:
        rota = feasibility().rota
        if rota is None:
            return []
        return as_rosters(scenario, range(history.week, history.week + len(weeks)), rota)

    episodes = Episodes(run, task, feasible_rosters)
    numbers = task.numbers.candidates
    count = candidates_for(run.work // len(scenario.nurses), run.settings, numbers)
    if amendment:
        best = episodes.play(run.work, start=feasible_rosters())
    elif count > 1 and task.outlook.futures > 1:
        best = best_candidate(episodes, count, numbers)
    else:
        best = episodes.play(run.work)
    run.tell_of_cuts()
    return [
        WeekResult(
            roster,
            task.outlook.memory,
            feasible=not best.violations,
            explanation=feasibility().explanation if best.violations else "",
            objective=best.objective,
            work=run.work,
            cuts=dict(run.cuts),
            moves=episodes.moves,
        )
        for roster in best.rosters
    ]
