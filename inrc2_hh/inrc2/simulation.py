"""A whole horizon, week by week, in this process and with no files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.lookahead.outlook import MAX_WINDOW
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Score
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.seeds import seeds_for
from inrc2_hh.inrc2.solving import WeekResult, search_weeks
from inrc2_hh.inrc2.speed import sample_week
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.model.errors import InputError
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import require_seconds, week_timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.progress import OnProgress, Progress
from inrc2_hh.solve.run import Run, start_run

# A horizon too long for one window is planned in windows that overlap by so many weeks.
_OVERLAP = 3


@dataclass(frozen=True)
class Simulation:
    """A horizon, as `simulate` returns it.

    Attributes
    ----------
    weeks
        Each week's `WeekResult`.
    score
        What the rosters break: see its `cost`, `hard`, `feasible` and `violations`.
    """

    weeks: tuple[WeekResult, ...]
    score: Score

    @property
    def rosters(self) -> list[Roster]:
        """Each week's roster."""
        return [week.roster for week in self.weeks]


def simulate(
    scenario: Scenario,
    history: History,
    weeks: Sequence[Week],
    *,
    seed: int | Sequence[int] = 0,
    timeout: float | None = None,
    work: int | None = None,
    settings: Settings | None = None,
    use_memory: bool = True,
    hindsight: bool = False,
    on_progress: OnProgress | None = None,
) -> Simulation:
    """Roster a horizon of the competition one week at a time, and score it.

    Parameters
    ----------
    scenario, history, weeks
        The ward, its first state, and every week that is left of its horizon.
    seed
        One seed for all weeks, or one for each.
    timeout, work, settings
        For each week, as in `solve_week`.
    use_memory
        Whether each week is told what the earlier ones taught, as with the custom file.
    hindsight
        Plan with all weeks known, in the sum of their time. This breaks the competition's rules;
        it shows what not knowing the future costs.
    on_progress
        Called with a `Progress` after each step. Its seconds and share are the horizon's, and its
        cost and roster those of the week in hand. Once it returns True, each week that is left
        gets only a moment's search.

    Returns
    -------
    Simulation
        With `weeks`, `rosters` and `score`.

    Raises
    ------
    InputError
        As in `solve_week`; if the weeks or the seeds are too few or too many; and if `hindsight`
        is given with a `value_checkpoint`, which is trained for single weeks.
    """
    instance = Instance(scenario, history, tuple(weeks))
    solved = solve_in_turn(
        instance, seed, timeout, work, settings or Settings(), use_memory, hindsight, on_progress
    )
    results = tuple(result for _, results in solved for result in results)
    rosters = [result.roster for result in results]
    return Simulation(results, score(scenario, history, weeks, rosters))


class _Stage(NamedTuple):
    """A search's first week, how many weeks it knows, and how many of them it settles."""

    first: int
    known: int
    kept: int


def solve_in_turn(
    instance: Instance,
    seed: int | Sequence[int],
    timeout: float | None,
    work: int | None,
    settings: Settings,
    use_memory: bool = True,
    hindsight: bool = False,
    on_progress: OnProgress | None = None,
) -> Iterator[tuple[Run, list[WeekResult]]]:
    """Each search of a horizon, with the weeks that it settled."""
    scenario, history, weeks = instance
    check_weeks(scenario, history, weeks, whole=True)
    if hindsight and settings.value_checkpoint:
        raise InputError("value_checkpoint cannot be used in hindsight")
    seeds = seeds_for([seed] if isinstance(seed, int) else seed, len(weeks))
    timing = week_timing(len(scenario.nurses))
    if timeout is not None:
        require_seconds(timeout)
    elif work is None:
        timeout = timing.usual_seconds
    clock = Clock()  # It starts afresh for each search, and a stop holds for all.
    seconds_before = 0.0
    memory: Memory | None = None
    for stage in _stages(len(weeks), hindsight):
        run = start_run(
            week_kernels(),
            timing,
            seed=seeds[stage.first],
            timeout=None if timeout is None else timeout * stage.kept,
            work=None if work is None else work * stage.kept,
            settings=settings,
            on_progress=_of_horizon(on_progress, stage, len(weeks), seconds_before),
            clock=clock,
            sample=sample_week,
        )
        known = weeks[stage.first : stage.first + stage.known]
        results = search_weeks(run, scenario, history, known, memory)[: stage.kept]
        seconds_before += run.guard.clock.elapsed()
        yield run, results
        for result in results:
            history = next_history(scenario, history, result.roster)
        if use_memory and not hindsight:
            memory = results[-1].memory


def _stages(weeks: int, hindsight: bool) -> Iterator[_Stage]:
    first = 0
    while first < weeks:
        known = min(weeks - first, MAX_WINDOW) if hindsight else 1
        kept = known
        if hindsight and first + known < weeks:
            kept -= _OVERLAP
        yield _Stage(first, known, kept)
        first += kept


def _of_horizon(
    on_progress: OnProgress | None, stage: _Stage, weeks: int, seconds_before: float
) -> OnProgress | None:
    if on_progress is None:
        return None

    def show(progress: Progress) -> bool | None:
        seconds = seconds_before + progress.seconds
        share = (stage.first + progress.share * stage.kept) / weeks
        return on_progress(replace(progress, seconds=seconds, share=share))

    return show
