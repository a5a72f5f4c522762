"""What is fixed around a chooser of tactics, so that a plan can still end early with a proof.

A chooser is trained to lower the cost on a short budget, to which a bound adds little.
"""

import math

import numpy as np

from inrc2_hh.selectors.schedule import Seen
from inrc2_hh.selectors.turns import ALL_METHODS, Chooser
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
    """A chooser, except that all goes to the schedule where the budget is ample.

    The shipped choosers have met no such budget, and the schedule ends an easy ward sooner.
    """

    def __init__(self, chooser: Chooser, shares: Shares) -> None:
        self.tactics = [*chooser.tactics, ALL_METHODS]
        self._chooser = chooser
        self._shares = shares

    def choose(self, seen: Seen, is_ready: np.ndarray) -> int:
        is_ample = math.exp(seen["rounds"]) > self._shares.ample_rounds
        schedule = len(self.tactics) - 1
        if is_ample or not is_ready[:schedule].any():
            return schedule
        return self._chooser.choose(seen, is_ready[:schedule])
