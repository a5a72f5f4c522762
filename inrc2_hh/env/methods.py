"""The methods as actions, and what a selector sees of them."""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.engine.levers import NEUTRAL, OF_METHODS, Levers
from inrc2_hh.engine.methods import METHODS, Portfolio
from inrc2_hh.engine.search import Quality
from inrc2_hh.env.observation import LIMIT

# While a round is under way, only the first two change.
GENERAL = (
    "round_over",  # 1 while no round of annealing is under way
    "spent",  # the share of the episode's work
    "work",  # the log of that work
    "rounds",  # the log of how many usual rounds it affords
    "dives",  # and of how many usual dives on the whole ward
    "done",  # the log of how many rounds it has had
    "sweep",  # the log of the work of planning one nurse's day
    "tiers",  # the log of the heaviest weight against the lightest
    "infeasible",  # 1 while the best roster breaks a hard rule
    "violations",  # the log of by how much
    "gap",  # from the best cost down to the bound, as a share of that cost
    "likely_gap",  # likewise, down to the relaxation's cost
    "relaxed",  # how far the relaxation has been solved; it is 1 after its first pass
    "light_cost",  # the log of the best cost in the lightest weight
    "heavy_cost",  # and in the heaviest
    "cover_cost",  # the share of the best cost that is on cover
    "wish_cost",  # and on single cells
    "refused",  # the share of the annealer's planned rows that the exact cost refused
    "stall",  # the share of the work since the best roster was found
    "round_excess",  # how far above the bound the last round ended, against the best before it
)
FOR_EACH_METHOD = (
    "work",  # its share of the episode's work; that of a round goes to the method that began it
    "success",  # its recent steps that gave a better roster or bound
    "gain",  # by how much its recent steps narrowed the gap, for their work
    "idle",  # its share of the episode's work since the best roster was found
    "finished",  # 1 if it has nothing more to give
)
_USUAL_WORK = 2e9
_USUAL_WORK_OF_A_DAY = 7.5e3
_PASSES_OF_A_RELAXATION = 100
_NOTHING_DONE = 1e-3  # usual rounds
# A step's gain fades by a factor of e while its method spends this share of the episode's work.
_MEMORY = 0.1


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
        self._spent_at_best = 0
        self._shares_of_cost = 0.0, 0.0
        self._values = self._observed()

    def run(self, name: str, levers: Levers) -> None:
        portfolio = self.portfolio
        search = portfolio.search
        record = portfolio.records[name]
        spent_before = search.spent
        round_before = search.round
        best_before = search.best
        bound_before = portfolio.proof.bound
        METHODS[name](portfolio, {**NEUTRAL, **dict.fromkeys(OF_METHODS, 1.0), **levers})
        work = search.spent - spent_before
        record.steps += 1
        record.work += work
        if search.round is round_before:
            record.note(search.best < best_before or portfolio.proof.bound > bound_before)
            self._note_gain(name, best_before, work)
            self._values = self._observed()
        else:
            self._round_of = name
            self._best_before_round = search.best

    def note_moves(self, work: int) -> None:
        """After a step of the round."""
        search = self.portfolio.search
        name = self._round_of
        if name is not None:
            self.portfolio.records[name].work += work
        if search.round.work_left:
            return
        before = self._best_before_round
        if name is None:
            self.portfolio.time_pricing()
            self._note_best()
        else:
            self.portfolio.records[name].note(search.best < before)
            ended = self._above_bound(search.window.objective)
            self._round_excess = math.log(ended / self._above_bound(before.objective))
            self._note_gain(name, before, search.round.spent)
        self._values = self._observed()

    def _above_bound(self, objective: float) -> float:
        """In the task's units, and 1 at least."""
        return max(objective / self.portfolio.task.unit - self.portfolio.proof.bound, 0) + 1

    def _note_gain(self, name: str, best_before: Quality, work: int) -> None:
        portfolio = self.portfolio
        best = portfolio.search.best
        record = portfolio.records[name]
        fall = math.log(
            self._above_bound(best_before.objective) / self._above_bound(best.objective)
        )
        record.gain *= math.exp(-work / portfolio.work / _MEMORY)
        record.gain += max(fall, 0)
        record.idle += work
        if best < best_before:
            self._note_best()

    def _note_best(self) -> None:
        portfolio = self.portfolio
        self._spent_at_best = portfolio.search.spent
        self._shares_of_cost = portfolio.shares_of_cost()
        for record in portfolio.records.values():
            record.idle = 0

    def observation(self) -> np.ndarray:
        search = self.portfolio.search
        values = self._values.copy()
        values[0] = not search.round.work_left
        values[1] = search.share_spent
        return values

    def _observed(self) -> np.ndarray:
        portfolio = self.portfolio
        search = portfolio.search
        weights = portfolio.task.weights
        root = portfolio.root
        likely = 0 if root is None else math.ceil(root.estimate - 0.1)
        soft_cost = max(search.window.soft_cost(search.best), 0) / portfolio.task.unit
        cover_cost, wish_cost = self._shares_of_cost
        general = {
            "round_over": 0,
            "spent": 0,
            "work": math.log(portfolio.work / _USUAL_WORK),
            "rounds": math.log(portfolio.work / portfolio.usual_round),
            "dives": math.log(portfolio.work / portfolio.usual_dive),
            "done": math.log(search.spent / portfolio.usual_round + _NOTHING_DONE) / 2 + 1,
            "sweep": math.log(portfolio.sweep / search.best_rows.size / _USUAL_WORK_OF_A_DAY),
            "tiers": math.log(weights.heaviest / weights.lightest) / 3,
            "infeasible": search.best.violations > 0,
            "violations": math.log1p(search.best.violations),
            "gap": _gap(portfolio.best_cost, portfolio.proof.bound),
            "likely_gap": _gap(portfolio.best_cost, max(likely, portfolio.proof.bound)),
            "relaxed": 0 if root is None else min(root.passes / _PASSES_OF_A_RELAXATION, 2),
            "light_cost": math.log1p(soft_cost / weights.lightest) / 3,
            "heavy_cost": math.log((soft_cost + weights.lightest) / weights.heaviest) / 3,
            "cover_cost": cover_cost,
            "wish_cost": wish_cost,
            "refused": search.window.refused_share,
            "stall": (search.spent - self._spent_at_best) / portfolio.work,
            "round_excess": self._round_excess,
        }
        records = [portfolio.records[name] for name in self._names]
        values = [
            *(general[name] for name in GENERAL),
            *(record.work / portfolio.work for record in records),
            *(record.success for record in records),
            *(math.log1p(100 * record.gain) / 3 for record in records),
            *(record.idle / portfolio.work for record in records),
            *(record.is_finished for record in records),
        ]
        return np.clip(np.array(values, np.float32), -LIMIT, LIMIT)


def _gap(cost: float, bound: float) -> float:
    if cost == math.inf:
        return 1.0
    return max(cost - bound, 0) / max(cost, 1)
