"""The Gymnasium environment over one week's search. The solver and training both step it."""

import math
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from inrc2_hh.lookahead.memory import Memory
from inrc2_hh.lookahead.outlook import MAX_FUTURES, MAX_WINDOW, Outlook, look_ahead
from inrc2_hh.lookahead.parameters import load_parameters
from inrc2_hh.observation import LIMIT, Observer, observation_names
from inrc2_hh.problem.amendment import Amendment
from inrc2_hh.problem.checks import check_weeks
from inrc2_hh.problem.errors import InputError, require_count
from inrc2_hh.problem.history import History
from inrc2_hh.problem.roster import Roster
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.week import Week
from inrc2_hh.search.amending import duties_of, held_weeks, with_far_weeks_counted
from inrc2_hh.search.heuristics import heuristics_for
from inrc2_hh.search.schedule import Pricing, pricing_at
from inrc2_hh.search.window import Window
from inrc2_hh.settings import Settings

__all__ = ["WeekEnv"]

COLDEST, HOTTEST = 0.05, 100.0

_FEWEST_STEPS = 128
_LONGEST_STEP = 5_000_000
# From this share of the work on, a minimum that is still not met weighs more with each step.
_PATIENCE = 0.2
_HEAVIEST_MINIMUM = 100_000
# So many futures pay from so much work for each nurse.
_FUTURES_FROM = {1: 0, 4: 2_000_000, MAX_FUTURES: 24_000_000}


class WeekEnv(gymnasium.Env[np.ndarray, Any]):
    """The search for one week's roster, within a budget of work.

    An action is a heuristic's index and a temperature; a step runs that heuristic for a fixed
    share of the work. The reward is the fall in the best cost found, for each nurse, so an
    episode's rewards add up to where it ends.

    Parameters
    ----------
    scenario, history, week
        The problem. Several weeks may be given, and are then all planned as known.
    memory
        What earlier weeks have taught.
    work
        The budget. A unit is about a nanosecond on the reference machine.
    """

    def __init__(
        self,
        scenario: Scenario,
        history: History,
        week: Week | Sequence[Week],
        memory: Memory | None = None,
        *,
        work: int = 100_000_000,
        settings: Settings | None = None,
        amendment: Amendment | None = None,
    ) -> None:
        settings = settings or Settings()
        known = [week] if isinstance(week, Week) else week
        check_weeks(scenario, history, known, whole=False)
        require_count("the number of weeks planned at once", len(known), 1, MAX_WINDOW)
        require_count("the work", work, 1, 2**62)
        futures, held = futures_for(work // len(scenario.nurses), settings), 0
        if amendment:
            amendment.check(scenario, history)
            futures, held = 1, len(held_weeks(scenario, amendment))
            scenario, history = with_far_weeks_counted(scenario, history, amendment)
        self._outlook = outlook_for(scenario, history, known, memory, settings, futures, held)
        self._amendment, self._work, self._has_prices = amendment, work, settings.cover_prices
        self._portfolio = tuple(settings.extra_heuristics), tuple(settings.without_heuristics)
        self._heuristics = heuristics_for(*self._portfolio)
        self.heuristics = [heuristic.name for heuristic in self._heuristics]
        self.observations = observation_names(self.heuristics)
        temperatures = spaces.Box(COLDEST, HOTTEST, (), np.float64)
        self.action_space = spaces.Tuple((spaces.Discrete(len(self.heuristics)), temperatures))
        self.observation_space = spaces.Box(-LIMIT, LIMIT, (len(self.observations),), np.float32)

    def __getstate__(self) -> dict[str, Any]:
        # Kernels go by name, or the copy would compile them again.
        return {name: value for name, value in vars(self).items() if name != "_heuristics"}

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self._heuristics = heuristics_for(*self._portfolio)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        outlook = self._outlook
        self._window = window = self._open_window(int(self.np_random.integers(2**63)))
        self._best, self._best_rows = self._standing(), window.rows()
        self._spent, self._progress = 0, 0.0
        self._plan(self._work)
        nurses, beyond = (
            len(outlook.scenario.nurses),
            outlook.scenario.weeks - outlook.history.week - outlook.weeks,
        )
        shares = 1 - 7 * len(outlook.known) / outlook.days, beyond / outlook.scenario.weeks
        self._observer = Observer(len(self.heuristics), self._work / nurses / outlook.days, *shares)
        return self._observer.observation(), self._info()

    def step(
        self, action: tuple[int, float]
    ) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        index, temperature = int(action[0]), min(max(float(action[1]), COLDEST), HOTTEST)
        require_count("the heuristic's index", index, most=len(self.heuristics) - 1)
        if math.isnan(temperature):
            raise InputError("the temperature is not a number")
        window, heuristic = self._window, self._heuristics[index]
        before, best_before = window.cost, self._best[1]
        work = min(self._step_work, self.work_left)
        tried, accepted = window.moves
        nurses = len(self._outlook.scenario.nurses)
        self._spend(max(work, window.run(heuristic, temperature, work, self._pricing())))
        self._keep_if_best()
        size = nurses * self._outlook.weeks
        self._observer.record(
            index,
            progress=self._progress,
            temperature=temperature,
            uncovered=window.missing > 0,
            gain=(before - window.cost) / size,
            above_best=(window.cost - self._best[1]) / size,
            shift_cost=window.shift_cost / size,
            acceptance=(window.moves[1] - accepted) / max(window.moves[0] - tried, 1),
        )
        if window.missing and self._progress > _PATIENCE * (1 if self._best[0] else 4):
            window.weigh_minimums(min(2 * window.hard_weight, _HEAVIEST_MINIMUM))
        reward = (best_before - self._best[1]) / nurses
        return self._observer.observation(), reward, self.work_left == 0, False, self._info()

    @property
    def work_left(self) -> int:
        return max(self._end - self._spent, 0)

    def refit(self, work_left: int) -> None:
        """Fit what is left of the schedule into this much work."""
        self._plan(work_left)

    def adopt(self, rosters: Sequence[Roster]) -> None:
        """Go on from these rosters of the known weeks, which must keep to H3."""
        self._window.start_from(np.hstack([duties_of(self._outlook.scenario, r) for r in rosters]))
        self._keep_if_best()

    def best(self) -> tuple[int, float]:
        """How many nurses the best plan's minimums lack, and its cost."""
        return self._best

    def best_rosters(self) -> list[Roster]:
        """The known weeks of the best plan: the fewest nurses missing, then the lowest cost."""
        return self._window.rosters(self._best_rows)

    def best_roster(self) -> Roster:
        """The first week of the best plan."""
        return self.best_rosters()[0]

    def memory(self) -> Memory:
        """What to hand to next week."""
        return self._outlook.memory

    def _open_window(self, seed: int) -> Window:
        return Window(self._outlook, seed, self._amendment)

    def _pricing(self) -> Pricing:
        if not self._has_prices:
            return Pricing()
        size = len(self._outlook.scenario.nurses) * self._outlook.days // 7
        return pricing_at(self._progress, self._end, size, self._window.missing, self._best[0])

    def _plan(self, work: int) -> None:
        self._end = self._spent + work
        steps = max(_FEWEST_STEPS * (1 - self._progress), 1)
        self._step_work = min(int(work / steps) + 1, _LONGEST_STEP)

    def _spend(self, work: int) -> None:
        left = self.work_left
        self._progress = (
            1.0 if work >= left else self._progress + (1 - self._progress) * work / left
        )
        self._spent += work

    def _standing(self) -> tuple[int, float]:
        return self._window.missing, self._window.objective

    def _keep_if_best(self) -> None:
        if (standing := self._standing()) < self._best:
            self._best, self._best_rows = standing, self._window.rows()

    def _info(self) -> dict[str, Any]:
        return {
            "cost": self._window.objective,
            "best_cost": self._best[1],
            "missing": self._best[0],
            "progress": self._progress,
            "work": self._spent,
            "moves": self._window.moves[0],
        }


def futures_for(work_per_nurse: int, settings: Settings) -> int:
    if settings.futures is not None:
        require_count("the number of futures", settings.futures, 1, MAX_FUTURES)
        return settings.futures
    if not settings.cover_prices:  # Without them the search is far too slow for a forked row.
        return 1
    return max(futures for futures, least in _FUTURES_FROM.items() if work_per_nurse >= least)


def outlook_for(
    scenario: Scenario,
    history: History,
    known: Sequence[Week],
    memory: Memory | None,
    settings: Settings,
    futures: int = 1,
    held: int = 0,
) -> Outlook:
    """The window that the settings ask for."""
    require_count("the lookahead", settings.lookahead, most=MAX_WINDOW - 1)
    parameters = load_parameters(settings.lookahead_checkpoint)
    learned = settings.learned_forecast, settings.learned_end_value
    return look_ahead(
        scenario, history, known, memory, parameters, settings.lookahead, *learned, futures, held
    )


gymnasium.register("inrc2_hh/Week-v0", entry_point="inrc2_hh.env:WeekEnv")
