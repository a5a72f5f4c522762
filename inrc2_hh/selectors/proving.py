"""What is fixed around a chooser of tactics, so that a plan can still end early with a proof.

A chooser is trained to lower the cost on a short budget, to which a bound adds little.
"""

import math
from collections.abc import Sequence

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.methods import USUAL_WORK
from inrc2_hh.selectors.protocol import Selector
from inrc2_hh.selectors.turns import Chooser, Seen
from inrc2_hh.settings.numbers import Shares
from inrc2_hh.stored.tactics import Tactic

_BOUND = Tactic("bound", ["relax"], 0.01, levers={"effort": 0.25})
_PROOF = Tactic("proof", ["branch", "whole_window"], 0.04)
# Shares of the work: that passes without a better roster first, that the relaxation then gets, and
# that a proof gets once the relaxation seems to meet the best cost.
_STALL = 0.15
_BOUNDING = 0.05
_PROVING = 0.3
# Where the work affords fewer usual rounds, the relaxation would not get far enough.
_FEWEST_ROUNDS = 0.3


class Proving:
    """A chooser, except that a search which has stalled spends a little on the bound."""

    def __init__(self, chooser: Chooser) -> None:
        self.tactics = [*chooser.tactics, _BOUND, _PROOF]
        self._chooser = chooser

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        bound = len(self.tactics) - 2
        proof = bound + 1
        works = {
            bound: seen.get("relax.work", 0),
            proof: seen.get("branch.work", 0) + seen.get("whole_window.work", 0),
        }
        ready = [tactic for tactic in works if is_ready[tactic]]
        is_affordable = math.exp(seen["rounds"]) >= _FEWEST_ROUNDS
        if is_affordable and not seen["infeasible"]:
            if bound in ready and seen["stall"] >= _STALL and works[bound] < _BOUNDING:
                return bound
            if ready and seen["likely_gap"] == 0 and sum(works.values()) < _PROVING:
                return min(ready, key=works.__getitem__)
        if not is_ready[:bound].any():
            return ready[0]
        return self._chooser.choose(seen, is_ready[:bound])


class UnlessAmple:
    """One selector, or where the budget proves ample after the first round, the schedule.

    That suits budgets beyond those of training, and ends an easy ward sooner.
    """

    def __init__(
        self, selector: Selector, schedule: Selector, observations: Sequence[str], shares: Shares
    ) -> None:
        self._selector = selector
        self._schedule = schedule
        self._round_over = observations.index("round_over")
        self._rounds = observations.index("rounds")
        self._work = observations.index("work")
        self._shares = shares
        self._chosen: Selector | None = None

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        if self._chosen is None and observation[self._round_over]:
            rounds = math.exp(observation[self._rounds])
            work = USUAL_WORK * math.exp(observation[self._work])
            self._chosen = self._selector
            if rounds > self._shares.ample_rounds or work > self._shares.ample_work:
                self._chosen = self._schedule
        return (self._chosen or self._schedule).select(observation)
