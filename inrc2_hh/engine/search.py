"""Simulated annealing on a task, cut into steps that a selector steers.

Each step runs one heuristic on the augmented Lagrangian. The best solution is kept by the true
cost. See docs/algorithm.md.
"""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.heuristics import Heuristic
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.round import Round
from inrc2_hh.engine.schedule import Augmentation, augmentation_at
from inrc2_hh.engine.tasks.protocol import Task

_ENDLESS = 2**62


class Quality(NamedTuple):
    """How good a solution is. Fewer violations of hard rules come first, whatever the cost."""

    violations: int
    objective: float


class Solution(NamedTuple):
    """The best that a search found."""

    violations: int
    objective: float
    rosters: list[Any]


class Step(NamedTuple):
    """What a step did. Costs are in points for each nurse and week."""

    gain: float
    above_best: float
    shift_cost: float
    acceptance: float  # the share of its moves that were made
    is_infeasible: bool
    best: float
    temperature: float  # in points, after the lever `heat`
    levers: Levers
    heuristic: str


class Search:
    """A task's window, the work that is left for it, and the best rows so far."""

    def __init__(self, task: Task, seed: int, work: int, draw: int = 0) -> None:
        self.task = task
        self.window = task.open(seed, draw)
        self.round = Round(_ENDLESS)
        self.spent = 0
        self.last_step: Step | None = None
        self._update_interval = task.update_interval(self.window)
        self._keep_as_best()
        self.refit(work)

    @property
    def work_left(self) -> int:
        return max(self._end - self.spent, 0)

    @property
    def progress(self) -> float:
        """That of the round."""
        return self.round.progress

    @property
    def share_spent(self) -> float:
        """Of the episode's work. With one round, it is that round's progress."""
        if self.round.planned == _ENDLESS:
            return self.progress
        return self.spent / max(self.spent + self.work_left, 1)

    @property
    def affordable_updates(self) -> float:
        """How many updates of the multipliers the whole round affords, before the levers."""
        return self.round.work / self._update_interval

    def refit(self, work_left: int) -> None:
        """Fit what is left of the schedule into this much work."""
        self._end = self.spent + work_left
        self.round.refit(work_left, self.task.numbers.steps)

    def begin_round(self, new_round: Round) -> None:
        self.round = new_round
        self._update_interval = self.task.update_interval(self.window)
        self.refit(self.work_left)

    def reopen(self, task: Task, seed: int) -> None:
        """Go on from the best rows in a fresh window, of the same problem under other numbers."""
        self.task = task
        self.window = task.open(seed).continuing(self.window)
        self.window.load(self.best_rows)
        self._keep_as_best()

    def spend_aside(self, work: int) -> None:
        """On something other than the round's moves."""
        self.spent += work
        self.refit(self.work_left)

    def offer(self, rows: np.ndarray) -> Quality:
        """Go on from these rows, unless the best are better. Returns how good these are."""
        self.window.load(rows)
        quality = self._quality()
        if quality <= self.best:
            self._keep_as_best()
        else:
            self.window.load(self.best_rows)
        return quality

    def hold(self, duties: np.ndarray, cells: np.ndarray | None = None) -> None:
        """Start afresh from these duties of the first days, and let no move change them.

        If `cells` is given, only the duties that it flags are held.
        """
        self.window.start_from(duties)
        self.window.hold(np.ones(duties.shape, bool) if cells is None else cells)
        self._keep_as_best()

    def start_from(self, duties: np.ndarray) -> None:
        """Go on from these duties of the first days."""
        self.window.start_from(duties)
        self._keep_if_best()

    def step(self, heuristic: Heuristic, temperature: float, levers: Levers) -> Step:
        window = self.window
        if self.round.levers:
            levers = {name: f * self.round.levers.get(name, 1) for name, f in levers.items()}
        window.steer(levers)
        temperature *= levers["heat"]
        cost_before = window.cost
        tried_before = window.moves_tried
        made_before = window.moves_made
        work = min(self.round.step_work, self.round.work_left)
        augmentation = self._augmentation(levers)
        taken = window.run(heuristic, temperature * self.task.heat, work, augmentation)
        self.round.spend(max(work, taken))
        self.spent += max(work, taken)
        self._keep_if_best()
        self._update_interval = self.task.update_interval(window)
        cost = window.cost
        size = len(self.task.nurses) * self.task.weeks * window.point
        self.last_step = Step(
            gain=(cost_before - cost) / size,
            above_best=(cost - self.best.objective) / size,
            shift_cost=window.shift_cost / size,
            acceptance=(window.moves_made - made_before)
            / max(window.moves_tried - tried_before, 1),
            is_infeasible=window.violations > 0,
            best=self.best.objective / size,
            temperature=temperature,
            levers=levers,
            heuristic=heuristic.name,
        )
        self._raise_hard_weight(has_penalty=augmentation.penalty > 0)
        return self.last_step

    def best_solution(self) -> Solution:
        rosters = self.task.rosters(self.window, self.best_rows)
        return Solution(self.best.violations, self.best.objective, rosters)

    def _augmentation(self, levers: Levers) -> Augmentation:
        if not self.task.has_multipliers:
            return Augmentation()
        return augmentation_at(
            self.task.numbers.lagrangian,
            {**levers, "interval": self._interval_lever(levers["interval"])},
            self.progress,
            self.round.work,
            self._update_interval,
            is_feasible=not self.window.violations,
            has_been_feasible=not self.best.violations,
        )

    def _interval_lever(self, chosen: float) -> float:
        """The selector's, or a lower one where that would leave the round too few updates."""
        if self.round.longest_interval is None:
            return chosen
        if self.best.violations:  # Hasty multipliers delay the first feasible roster.
            return chosen
        needed = self.round.longest_interval / self._update_interval
        lowest = self.task.numbers.methods.shortest_interval
        return min(chosen, max(needed, lowest))

    def _raise_hard_weight(self, has_penalty: bool) -> None:
        """Late in a run, hard cover that is still not met weighs more with each step."""
        window = self.window
        numbers = self.task.numbers.minimums
        has_been_feasible = not self.best.violations
        patience = numbers.late_patience if has_been_feasible else numbers.patience
        if not window.uncovered or self.progress <= patience:
            return
        if window.hard_weight >= numbers.heaviest and not has_penalty and has_been_feasible:
            # Nothing is left to press with, so the rest goes to the best feasible solution.
            window.load(self.best_rows)
        window.set_hard_weight(min(2 * window.hard_weight, numbers.heaviest))

    def _quality(self) -> Quality:
        return Quality(self.window.violations, self.window.objective)

    def _keep_as_best(self) -> None:
        self.best = self._quality()
        self.best_rows = self.window.rows()

    def _keep_if_best(self) -> None:
        if self._quality() < self.best:
            self._keep_as_best()
