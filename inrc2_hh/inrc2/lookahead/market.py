"""The prices of a day's work at which nurses, each choosing alone, meet the demand.

This is a market equilibrium under logit choice. Its fixed point is found with Anderson
acceleration (Anderson, 1965). A *price* here is a wage beyond the window, and nothing else.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead.parameters import EndValue
from inrc2_hh.inrc2.lookahead.runs import RunAutomaton
from inrc2_hh.inrc2.lookahead.tail import STAGES, TINY, Stages, sum_rows
from inrc2_hh.inrc2.records.rules import Rule

_ROUNDS = 12
_ROUNDS_REMEMBERED = 5
# Dearer runs are as good as never chosen, and their weights would underflow.
_MAX_RUN_COST = 240


class Quota(NamedTuple):
    """What a contract still asks and allows. Negative once it is overdrawn."""

    least: int
    most: int
    weekends: int


@dataclass
class Cohort:
    """Nurses with the same skills and rules, who share one table of values."""

    automaton: RunAutomaton
    skills: list[int]
    slack: int  # most minus least assignments
    members: list[tuple[int, int, Quota]]  # nurse, first state, quota

    def shape(self) -> tuple[int, int, int]:
        weekends = max(quota.weekends for _, _, quota in self.members)
        return (
            len(self.automaton),
            weekends + 1,
            max(quota.most for _, _, quota in self.members) + 1,
        )


class Market:
    """Finds the prices, by day and skill, at which the cohorts supply what is demanded."""

    def __init__(self, cohorts: list[Cohort], model: EndValue, weeks: int, window: int) -> None:
        self._cohorts = cohorts
        self._model = model
        self._weeks = weeks
        self._window = window
        self._moves = {
            automaton: self._stage_moves(automaton) for automaton in {c.automaton for c in cohorts}
        }
        self._room = np.empty(max(int(np.prod(c.shape())) for c in cohorts) * (STAGES * weeks + 1))
        self.at_window_end: list[np.ndarray] = []

    def settle(self, demand: np.ndarray, start: np.ndarray | None) -> tuple[np.ndarray, int]:
        """Anderson-accelerated price adjustment. Returns the prices and the rounds taken."""
        model = self._model
        prices = np.full(demand.shape, model.ceiling / 2) if start is None else start
        width = model.softness * np.sqrt(demand + 0.5)
        lowest = 0.01 * model.ceiling
        highest = 0.99 * model.ceiling
        tried = []
        steps = []
        for _ in range(_ROUNDS):
            prices = np.clip(prices, lowest, highest)
            # Demand gives way as the price nears its ceiling, along a logistic curve.
            full = prices / model.ceiling
            given_way = width * np.log(full / (1 - full))
            unmet = demand - self.supply(prices, model.temperature) - given_way
            slope = 0.8 * (demand + 0.5) / model.temperature + width / (prices * (1 - full))
            tried.append(prices)
            steps.append(np.clip(prices + unmet / slope, lowest, highest) - prices)
            if np.abs(steps[-1]).max() < 0.1:
                break
            prices = _accelerated(tried[-_ROUNDS_REMEMBERED:], steps[-_ROUNDS_REMEMBERED:])
        return tried[-1].round(3), len(tried)

    def supply(self, prices: np.ndarray, temperature: float) -> np.ndarray:
        """The nurses at work by day and skill. It also sets `at_window_end`."""
        supply = np.zeros_like(prices)
        self.at_window_end = []
        for cohort in self._cohorts:
            # A nurse leans to the best paid of her skills.
            appeal = np.exp(prices[:, cohort.skills] / (temperature / 2))
            choice = appeal / appeal.sum(axis=1, keepdims=True)
            pay = (choice * prices[:, cohort.skills]).sum(axis=1)
            earned = np.zeros((STAGES, 1, 4))
            earned[:, 0, 0] = pay[:STAGES]
            earned[-1, 0] = pay[5] + pay[6], pay[6], pay[5], 0
            earned -= 0.4 * earned.max(axis=2, keepdims=True)  # a constant, against overflow
            following, cost = self._moves[cohort.automaton]
            stages = Stages(
                next=following,
                weight=np.exp((earned - cost) / temperature),
                extra_assignment=np.exp(-Rule.ASSIGNMENTS.weight / temperature),
                extra_weekend=np.exp(-Rule.WEEKENDS.weight / temperature),
            )

            shape = (STAGES * self._weeks + 1, *cohort.shape())
            ahead = self._room[: np.prod(shape)].reshape(shape)
            unworked = np.maximum(np.arange(shape[-1]) - cohort.slack, 0)
            ahead[-1] = stages.extra_assignment**unworked + TINY
            share = np.zeros((2, *shape[1:]))
            at_work = np.zeros(7)
            for _, state, quota in cohort.members:
                share[0, state, quota.weekends, quota.most] += 1
            sum_rows(stages, ahead, share, at_work)
            supply[:, cohort.skills] += choice * at_work[:, None] / self._weeks
            self.at_window_end.append(ahead[STAGES * self._window].copy())
        return supply

    @staticmethod
    def _stage_moves(automaton: RunAutomaton) -> tuple[np.ndarray, np.ndarray]:
        following, cost = np.zeros((2, STAGES, len(automaton), 4), np.int64)
        following[:-1, :, :2] = automaton.next
        cost[:-1, :, :2] = automaton.cost
        following[-1], cost[-1] = automaton.over(2)
        return following, np.minimum(cost, _MAX_RUN_COST)


def _accelerated(tried: list[np.ndarray], steps: list[np.ndarray]) -> np.ndarray:
    """The mix of recent rounds' targets whose steps most nearly cancel, by ridge regression."""
    last = steps[-1].ravel()
    changes = np.reshape(steps, (-1, last.size)) - last
    gram = changes @ changes.T + 0.01 * (steps[-1] ** 2).sum() * np.eye(len(changes))
    mix = np.linalg.solve(gram, -changes @ last)
    targets = np.add(tried, steps)
    return np.asarray(targets[-1] + np.tensordot(mix, targets - targets[-1], 1))
