"""A fixed schedule over the methods, or over those of one tactic."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import mean

import numpy as np

from inrc2_hh.settings.numbers import Shares

Seen = Mapping[str, float]

_ROUNDS = "restart", "kick"
_DIVES_ON_PARTS = "dive_nurses", "dive_days", "dive_disputed"
_PROVERS = "relax", "branch", "whole_window"
# These come first, once each.
_OPENING = "restart", "relax", "dive"
_OPENING_WHILE_INFEASIBLE = "relax", "dive"
# Once the relaxation seems to meet the best cost, a proof gets this many times its share.
_URGE = 10
# Where the first round found nothing feasible, dives do better. The others get this of their share.
_WHILE_INFEASIBLE = 0.3
# Each round has so many times the work of the one before.
_EFFORT_GROWTH = 1.4
# The first rounds try these tiers. A later one takes the best so far, or by chance any of the rest.
_FIRST_TIERS = 1.0, 4.0
_TIERS = 0.4, 1.0, 2.0, 4.0, 8.0
_EXPLORATION = 0.4
# Where one round would take all the work, it leaves all but this share until the bound has had its.
_BEFORE_A_BOUND = 0.25
# A short search's first round gets this share of the work that a dive does not need.
_OF_THE_SPARE_WORK = 0.5


class Schedule:
    """Each method gets its share of the work, and more while it succeeds.

    Parameters
    ----------
    bounding
        The share of the work that goes to the lower bound first.
    """

    def __init__(self, shares: Shares, rng: np.random.Generator, bounding: float = 0.0) -> None:
        self._shares = shares
        self._bounding = bounding
        self._rng = rng
        self._rounds = 0
        self._tier: float | None = None  # of the round that is under way
        self._excesses: dict[float, list[float]] = defaultdict(list)  # by tier

    def note_round(self, seen: Seen) -> None:
        """Between rounds: if one has just ended, keep how well its tier did."""
        if self._tier is not None:
            self._excesses[self._tier].append(seen["round_excess"])
            self._tier = None

    def step(self, seen: Seen, ready: Sequence[str]) -> tuple[str, dict[str, float]]:
        """One of these methods, and its levers."""
        name = self._next_method(seen, ready)
        if name in _ROUNDS:
            return name, self._round_levers(seen)
        return name, self._dive_levers(name)

    def _next_method(self, seen: Seen, ready: Sequence[str]) -> str:
        provers = [name for name in ready if name in _PROVERS]
        # A bound starts from the multipliers of a round, and from rows that keep the hard rules.
        may_prove = self._rounds > 0 or "restart" not in ready
        proving = sum(seen.get(f"{name}.work", 0) for name in _PROVERS)
        if provers and may_prove and proving < self._bounding and not seen["infeasible"]:
            return min(provers, key=lambda name: seen[f"{name}.work"])
        if "restart" in ready and self._only_anneals(seen):
            return "restart"
        if not self._affords_a_dive(seen):
            ready = [name for name in ready if name != "dive"] or ready
        opening = _OPENING_WHILE_INFEASIBLE if seen["infeasible"] else _OPENING
        for first in opening:
            if first in ready and not seen[f"{first}.work"]:
                return first

        def overdraft(name: str) -> float:
            success = seen[f"{name}.success"]
            share = getattr(self._shares, name) * (1 + self._shares.reward * success)
            if name in provers and seen["likely_gap"] == 0:
                share *= _URGE
            if name in (*_ROUNDS, *_PROVERS) and seen["infeasible"]:
                share *= _WHILE_INFEASIBLE
            return float((seen[f"{name}.work"] + 0.001) / share)

        return min(ready, key=overdraft)

    def _affords_a_dive(self, seen: Seen) -> bool:
        return math.exp(seen["dives"]) >= self._shares.fewest_dives

    def _is_short(self, seen: Seen) -> bool:
        return math.exp(seen["rounds"]) < self._shares.fewest_rounds

    def _only_anneals(self, seen: Seen) -> bool:
        if not self._is_short(seen):
            return False
        if seen["infeasible"]:
            # Rounds that share so little work with dives are too short to meet the hard rules.
            return True
        return not self._affords_a_dive(seen)

    def _dive_levers(self, name: str) -> dict[str, float]:
        if name in _DIVES_ON_PARTS:
            return {"effort": self._shares.part_effort, "size": self._shares.part_size}
        return {}

    def _round_levers(self, seen: Seen) -> dict[str, float]:
        if self._only_anneals(seen):
            self._rounds += 1
            if self._bounding and self._rounds == 1:
                return {"effort": _BEFORE_A_BOUND}
            return {}
        if self._rounds < len(_FIRST_TIERS) or not self._excesses:
            self._tier = _FIRST_TIERS[self._rounds % len(_FIRST_TIERS)]
        elif self._rng.random() < _EXPLORATION:
            self._tier = float(self._rng.choice(_TIERS))
        else:
            self._tier = min(self._excesses, key=lambda tier: mean(self._excesses[tier]))
        growing = self._shares.first_round * _EFFORT_GROWTH ** min(self._rounds, 10)
        effort = min(growing, self._most_effort(seen), 1)
        self._rounds += 1
        return {"effort": effort, "tier": self._tier}

    def _most_effort(self, seen: Seen) -> float:
        most = self._shares.longest_round * max(math.exp(seen["rounds"]), 1)
        if self._rounds > 0 or not self._is_short(seen):
            return most
        # The dive may take all the rest and find nothing, and then this round's roster stands.
        spare = 1 - self._shares.fewest_dives / math.exp(seen["dives"])
        return max(most, _OF_THE_SPARE_WORK * spare)
