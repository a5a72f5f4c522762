"""A whole horizon, week by week, in this process and with no files."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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
from inrc2_hh.inrc2.solving import WeekResult, solve_weeks
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import allowance
from inrc2_hh.solve.run import Run


@dataclass(frozen=True)
class Simulation:
    """Each week's result, and the score of the horizon."""

    weeks: tuple[WeekResult, ...]
    score: Score

    @property
    def rosters(self) -> list[Roster]:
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
) -> Simulation:
    """Roster a horizon one week at a time, and score it.

    Parameters
    ----------
    seed
        One seed for all weeks, or one for each.
    timeout, work
        For each week, as in `solve_week`.
    use_memory
        Whether each week is told what the earlier ones taught, as with the custom file.
    hindsight
        Plan with all weeks known, in the sum of their time. This breaks the competition's rules;
        it shows what not knowing the future costs.
    """
    instance = Instance(scenario, history, tuple(weeks))
    solved = solve_in_turn(
        instance, seed, timeout, work, settings or Settings(), use_memory, hindsight
    )
    results = tuple(result for _, results in solved for result in results)
    return Simulation(results, score(*instance, [result.roster for result in results]))


def solve_in_turn(
    instance: Instance,
    seed: int | Sequence[int],
    timeout: float | None,
    work: int | None,
    settings: Settings,
    use_memory: bool = True,
    hindsight: bool = False,
) -> Iterator[tuple[Run, list[WeekResult]]]:
    """Each search of a horizon, with the weeks that it settled."""
    scenario, history, weeks = instance
    check_weeks(scenario, history, weeks, whole=True)
    seeds = seeds_for([seed] if isinstance(seed, int) else seed, len(weeks))
    if timeout is None and work is None:
        timeout = allowance(len(scenario.nurses))
    memory: Memory | None = None
    for first, known, kept in _stages(len(weeks), hindsight):
        seconds = None if timeout is None else timeout * kept
        units = None if work is None else work * kept
        run = Run.within(len(scenario.nurses), seconds, units, seeds[first], settings)
        results = solve_weeks(run, scenario, history, weeks[first : first + known], memory)[:kept]
        yield run, results
        for result in results:
            history = next_history(scenario, history, result.roster)
        memory = results[-1].memory if use_memory and not hindsight else None


def _stages(weeks: int, hindsight: bool) -> Iterator[tuple[int, int, int]]:
    """Each search's first week, how many weeks it knows, and how many of them it settles."""
    first = 0
    while first < weeks:
        known = min(weeks - first, MAX_WINDOW) if hindsight else 1
        # A horizon too long for one window is planned in overlapping ones.
        kept = known - 3 if hindsight and first + known < weeks else known
        yield first, known, kept
        first += kept
