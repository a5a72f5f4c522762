"""Solving one week of the competition."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from inrc2_hh.inrc2.candidates import best_candidate, candidates_for
from inrc2_hh.inrc2.lookahead.correction import Correction
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.run import Episodes, Run

if TYPE_CHECKING:
    from inrc2_hh.inrc2.exact.feasibility import Verdict


@dataclass(frozen=True)
class WeekResult:
    """A solved week.

    Attributes
    ----------
    roster
        The best roster found; if it is not `feasible`, the least bad.
    memory
        What to pass to next week's solve.
    explanation
        Why no roster is feasible, if none is.
    objective
        The search's own cost, which includes the lookahead.
    work, cuts
        Pass these and the seed to `solve_week` to repeat the run, however busy the machine.
    moves
        The candidate moves tried.
    """

    roster: Roster
    memory: Memory
    feasible: bool
    explanation: str
    objective: float
    work: int
    cuts: dict[int, int]
    moves: int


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
) -> WeekResult:
    """Roster one week, knowing nothing of the weeks to come.

    Parameters
    ----------
    memory
        The last week's `WeekResult.memory`. Without it, the forecast rests on this week alone.
    timeout
        Seconds, which are turned into work. The default is the competition's allowance.
    work
        Sets the work outright. The clock is then only watched if there is a `timeout` too.
    cuts
        Where the clock shortened a run that is to be repeated: by step, the work then left.
    """
    run = Run.within(len(scenario.nurses), timeout, work, seed, settings or Settings())
    run.cuts.update(cuts or {})
    return solve_weeks(run, scenario, history, [week], memory)[0]


def solve_weeks(
    run: Run,
    scenario: Scenario,
    history: History,
    weeks: Sequence[Week],
    memory: Memory | None,
    amendment: Amendment | None = None,
    correction: Correction | None = None,
) -> list[WeekResult]:
    """Plan the weeks together, and give a result for each."""
    task = WeekTask.of(
        scenario, history, weeks, memory, run.work, run.settings, amendment, correction
    )

    @cache
    def verdict() -> "Verdict":
        from inrc2_hh.inrc2.exact.feasibility import decide  # SciPy is slow to import.

        return decide(scenario, history, weeks, run.seconds_for_exact_model(), amendment)

    episodes = Episodes(run, task, lambda: verdict().rosters)
    numbers = task.numbers.candidates
    count = candidates_for(run.work // len(scenario.nurses), run.settings, numbers)
    if amendment:
        plan = episodes.play(run.work, start=verdict().rosters)
    elif count > 1 and task.outlook.futures > 1:
        plan = best_candidate(episodes, count, numbers)
    else:
        plan = episodes.play(run.work)
    run.tell_of_cuts()
    return [
        WeekResult(
            roster,
            task.outlook.memory,
            feasible=not plan.violations,
            explanation=verdict().explanation if plan.violations else "",
            objective=plan.objective,
            work=run.work,
            cuts=dict(run.cuts),
            moves=episodes.moves,
        )
        for roster in plan.rosters
    ]
