"""One search of a task: its work cut into steps, its prices on schedule, its best plan kept."""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.heuristics import Heuristic
from inrc2_hh.engine.levers import NEUTRAL, Levers
from inrc2_hh.engine.schedule import Pricing, pricing_at
from inrc2_hh.engine.tasks.protocol import Task


class Quality(NamedTuple):
    """How good a plan is. Fewer hard violations come first, whatever the cost."""

    violations: int
    objective: float


class Solution(NamedTuple):
    """Where a search ended."""

    violations: int
    objective: float
    rosters: list[Any]


class Step(NamedTuple):
    """What a step did. Costs are in points for each nurse and week."""

    gain: float
    above_best: float
    shift_cost: float
    acceptance: float
    is_uncovered: bool
    best: float
    temperature: float  # in points, after the lever `heat`
    levers: Levers
    heuristic: str


class Search:
    def __init__(self, task: Task, seed: int, work: int, draw: int = 0) -> None:
        self.task, self.window = task, task.open(seed, draw)
        self.spent, self.progress, self.levers = 0, 0.0, NEUTRAL
        self.best, self.best_rows = self._standing(), self.window.rows()
        self.last_step: Step | None = None
        self.refit(work)

    @property
    def work_left(self) -> int:
        return max(self._end - self.spent, 0)

    @property
    def pricings(self) -> float:
        """How many the whole run affords, at the usual interval."""
        return self._end / self.task.pricing_interval(self.window)

    def refit(self, work_left: int) -> None:
        """Fit what is left of the schedule into this much work."""
        steps = self.task.numbers.steps
        steps_left = max(steps.fewest * (1 - self.progress), 1)
        self._end = self.spent + work_left
        self._step_work = min(int(work_left / steps_left) + 1, steps.longest)

    def hold(self, duties: np.ndarray) -> None:
        """Fix these duties of the first days, and search only the days after them."""
        self.window.hold(duties)
        self.best, self.best_rows = self._standing(), self.window.rows()

    def start_from(self, duties: np.ndarray) -> None:
        """Go on from these duties of the first days."""
        self.window.start_from(duties)
        self._keep_if_best()

    def step(self, heuristic: Heuristic, temperature: float, levers: Levers) -> Step:
        window, self.levers = self.window, levers
        window.steer(levers)
        temperature *= levers["heat"]
        cost_before, (tried_before, made_before) = window.cost, window.moves
        work = min(self._step_work, self.work_left)
        pricing = self._pricing()
        taken = window.run(heuristic, temperature * self.task.heat, work, pricing)
        self._spend(max(work, taken))
        self._keep_if_best()
        tried, made = window.moves
        size = len(self.task.nurses) * self.task.weeks * window.point
        step = Step(
            gain=(cost_before - window.cost) / size,
            above_best=(window.cost - self.best.objective) / size,
            shift_cost=window.shift_cost / size,
            acceptance=(made - made_before) / max(tried - tried_before, 1),
            is_uncovered=window.violations > 0,
            best=self.best.objective / size,
            temperature=temperature,
            levers=levers,
            heuristic=heuristic.name,
        )
        self.last_step = step
        self._press_minimums(is_priced=bool(pricing.stiffness))
        return step

    def best_solution(self) -> Solution:
        return Solution(*self.best, self.task.rosters(self.window, self.best_rows))

    def _pricing(self) -> Pricing:
        task = self.task
        if not task.has_multipliers:
            return Pricing()
        prices, interval = task.numbers.prices, task.pricing_interval(self.window)
        missing = self.window.violations, self.best.violations
        return pricing_at(prices, self.levers, self.progress, self._end, interval, *missing)

    def _press_minimums(self, is_priced: bool) -> None:
        """Late in a run, a minimum that is still not met weighs more with each step."""
        numbers = self.task.numbers.minimums
        patience = numbers.patience if self.best.violations else numbers.late_patience
        window = self.window
        if window.uncovered and self.progress > patience:
            if (
                window.hard_weight >= numbers.heaviest
                and not is_priced
                and not self.best.violations
            ):
                # Nothing is left to press with, so the rest goes to the best feasible plan.
                window.load(self.best_rows)
            window.weigh_minimums(min(2 * window.hard_weight, numbers.heaviest))

    def _spend(self, work: int) -> None:
        if work >= self.work_left:
            self.progress = 1.0
        else:
            self.progress += (1 - self.progress) * work / self.work_left
        self.spent += work

    def _standing(self) -> Quality:
        return Quality(self.window.violations, self.window.objective)

    def _keep_if_best(self) -> None:
        if (standing := self._standing()) < self.best:
            self.best, self.best_rows = standing, self.window.rows()
