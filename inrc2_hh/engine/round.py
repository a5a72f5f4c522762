"""A *round* is one run of simulated annealing, from hot to cold. An episode has one or more."""

from dataclasses import dataclass, field

from inrc2_hh.engine.levers import Levers
from inrc2_hh.settings.numbers import Steps


@dataclass
class Round:
    """Its own clock. Only the work of moves counts on it.

    Attributes
    ----------
    planned
        Its work, unless the episode ends sooner.
    progress
        From 0 to 1. The temperature and the penalty follow it.
    levers
        Factors on those of each step.
    longest_interval
        The most work that should pass between two updates of the multipliers, if there is a limit.
    """

    planned: int
    progress: float = 0.0
    levers: Levers = field(default_factory=dict)
    longest_interval: int | None = None
    spent: int = 0
    work: int = 0
    step_work: int = 0

    @property
    def work_left(self) -> int:
        return max(self.work - self.spent, 0)

    def refit(self, most: int, steps: Steps) -> None:
        """Fit what is left of its schedule into at most this much work."""
        work_left = min(most, max(self.planned - self.spent, 0))
        self.work = self.spent + work_left
        steps_left = max(steps.fewest * (1 - self.progress), 1)
        self.step_work = min(int(work_left / steps_left) + 1, steps.longest)

    def spend(self, work: int) -> None:
        if work >= self.work_left:
            self.progress = 1.0
        else:
            self.progress += (1 - self.progress) * work / self.work_left
        self.spent += work
