"""What a long budget is spent on: several candidate weeks, and trials against fresh futures.

One search soon converges, and its week then suits the few futures that it saw a little too well.
"""

from typing import NamedTuple, Protocol

from inrc2_hh.env import WeekEnv
from inrc2_hh.problem.errors import require_count
from inrc2_hh.problem.roster import Roster
from inrc2_hh.search.amending import duties_of
from inrc2_hh.search.window import Window
from inrc2_hh.settings import Settings

MOST_CANDIDATES = 8
_FEWEST_CANDIDATES = 3
# For each nurse, the work from which a candidate's search gains little more.
_CONVERGED = 24_000_000
# Against one candidate's work: that of all its trials, and that of one.
_TRIALS, _TRIAL = 2, 0.4


class Plan(NamedTuple):
    """Where an episode ended."""

    missing: int
    objective: float
    rosters: list[Roster]


class ContestEnv(WeekEnv):
    """A week whose episodes can differ in their work and futures, and can hold the real week."""

    _held: Roster | None = None

    @property
    def has_futures(self) -> bool:
        return self._outlook.futures > 1

    def prepare(self, work: int, draw: int, held: Roster | None) -> None:
        """Set up the next episode."""
        self._work, self._held = work, held
        if self.has_futures:
            self._outlook = self._outlook.redrawn(draw)

    def _open_window(self, seed: int) -> Window:
        window = super()._open_window(seed)
        if self._held:
            window.hold(duties_of(self._outlook.scenario, self._held))
        return window


class Episodes(Protocol):
    """Plays episodes out of one budget, which the clock may shorten."""

    @property
    def work_left(self) -> int: ...

    def play(self, work: int, draw: int = 0, held: Roster | None = None) -> Plan: ...


def candidates_for(work_per_nurse: int, settings: Settings) -> int:
    if settings.candidates is not None:
        require_count("the number of candidates", settings.candidates, 1, MOST_CANDIDATES)
        return settings.candidates
    affordable = work_per_nurse // (_CONVERGED * (1 + _TRIALS))
    return min(affordable, MOST_CANDIDATES) if affordable >= _FEWEST_CANDIDATES else 1


def best_candidate(episodes: Episodes, count: int) -> Plan:
    """Search the week under `count` draws of futures, and keep the one that does best in others."""
    work = max(episodes.work_left // (count * (1 + _TRIALS)), 1)
    plans = [episodes.play(work)]
    # On a slow machine there are fewer, so that work is left for their trials.
    while len(plans) < count and episodes.work_left >= work * (1 + _TRIALS * len(plans)):
        plans.append(episodes.play(work, len(plans)))
    feasible = [plan for plan in plans if not plan.missing]
    if not feasible:
        return min(plans, key=lambda plan: (plan.missing, plan.objective))
    return _race(episodes, feasible, max(int(_TRIAL * work), 1))


def _race(episodes: Episodes, plans: list[Plan], work: int) -> Plan:
    """In each round all meet the same new futures. From the second on, the worst third drop out."""
    field, totals, rounds = list(range(len(plans))), [0.0] * len(plans), 0
    while len(field) > 1 and episodes.work_left > work * len(field):
        for entry in field:
            trial = episodes.play(work, MOST_CANDIDATES + rounds, plans[entry].rosters[0])
            totals[entry] += trial.objective
            if not episodes.work_left:  # The clock cut in, so this round is not fair.
                return plans[field[0]]
        rounds += 1
        field.sort(key=totals.__getitem__)
        if rounds >= 2:
            del field[len(field) - len(field) // 3 :]
    return plans[field[0]]
