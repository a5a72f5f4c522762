"""The methods as actions, and what a selector sees of them."""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.engine.levers import NEUTRAL, OF_METHODS, Levers
from inrc2_hh.engine.methods import METHODS, Portfolio
from inrc2_hh.env.observation import LIMIT

GENERAL = (
    "round_over",  # 1 while no round of annealing is under way
    "spent",  # the share of the episode's work
    "rounds",  # the log of how many usual rounds that work affords
    "infeasible",  # 1 while the best roster breaks a hard rule
    "gap",  # from the best cost down to the bound, as a share of that cost
    "likely_gap",  # likewise, down to the relaxation's cost
    "round_excess",  # how far above the bound the last round ended, against the best before it
)
FOR_EACH_METHOD = (
    "work",  # its share of the episode's work; that of a round goes to the method that began it
    "success",  # its recent steps that gave a better roster or bound
    "finished",  # 1 if it has nothing more to give
)


def method_observation_names(methods: Sequence[str]) -> list[str]:
    return [*GENERAL, *(f"{name}.{part}" for part in FOR_EACH_METHOD for name in methods)]


class Methods:
    """Runs these methods on a portfolio, and keeps their records."""

    def __init__(self, portfolio: Portfolio, names: Sequence[str]) -> None:
        self.portfolio = portfolio
        self._names = names
        self._round_of: str | None = None
        self._best_before_round = portfolio.search.best
        self._round_excess = 0.0

    def run(self, name: str, levers: Levers) -> None:
        portfolio = self.portfolio
        search = portfolio.search
        record = portfolio.records[name]
        spent_before = search.spent
        round_before = search.round
        standing_before = search.best, portfolio.proof.bound
        METHODS[name](portfolio, {**NEUTRAL, **dict.fromkeys(OF_METHODS, 1.0), **levers})
        record.steps += 1
        record.work += search.spent - spent_before
        if search.round is round_before:
            is_success = (search.best, portfolio.proof.bound) != standing_before
            record.note(is_success)
        else:
            self._round_of = name
            self._best_before_round = search.best

    def note_moves(self, work: int) -> None:
        """After a step of the round."""
        search = self.portfolio.search
        if self._round_of is None:
            return
        record = self.portfolio.records[self._round_of]
        record.work += work
        if not search.round.work_left:
            is_success = search.best < self._best_before_round
            record.note(is_success)
            unit = self.portfolio.task.unit
            bound = self.portfolio.proof.bound
            ended = max(search.window.objective / unit - bound, 0) + 1
            before = max(self._best_before_round.objective / unit - bound, 0) + 1
            self._round_excess = math.log(ended / before)

    def observation(self) -> np.ndarray:
        portfolio = self.portfolio
        search = portfolio.search
        usual_round = portfolio.task.numbers.period.sweeps * portfolio.sweep
        likely = 0 if portfolio.root is None else portfolio.root.estimate
        records = [portfolio.records[name] for name in self._names]
        values = [
            not search.round.work_left,
            search.share_spent,
            math.log(portfolio.work / usual_round),
            search.best.violations > 0,
            _gap(portfolio.best_cost, portfolio.proof.bound),
            _gap(portfolio.best_cost, max(math.ceil(likely - 0.1), portfolio.proof.bound)),
            self._round_excess,
            *(record.work / portfolio.work for record in records),
            *(record.success for record in records),
            *(record.is_finished for record in records),
        ]
        return np.clip(np.array(values, np.float32), -LIMIT, LIMIT)


def _gap(cost: float, bound: float) -> float:
    if cost == math.inf:
        return 1.0
    return max(cost - bound, 0) / max(cost, 1)
