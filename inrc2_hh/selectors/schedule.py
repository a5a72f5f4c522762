"""A fixed schedule over the methods. Within each round of annealing another selector picks."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from inrc2_hh.engine.columns.part import P
from inrc2_hh.env.actions import Choice
from inrc2_hh.selectors.protocol import Selector

P.update(w_restart=0.35, w_kick=0.05, w_relax=0.03, w_branch=0.04, w_dive=0.12, w_dive_nurses=0.14, w_dive_days=0.14, w_dive_disputed=0.1, w_window=0.03, reward=3, fewest=0.15, longest=0.15)
_TIERS = 1.0, 4.0, 0.4, 1.0, 2.0


class Schedule:
    """Each method gets its share of the work, and more while it succeeds."""

    def __init__(
        self,
        moves: Callable[[], Selector],
        heuristics: Sequence[str],
        observations: Sequence[str],
        methods: Sequence[str],
        rng: np.random.Generator,
        bounding: float,
    ) -> None:
        self._new_moves = moves
        self._moves = moves()
        self._heuristics = list(heuristics)
        self._observations = observations
        self._of_moves = list(observations).index("round_over")
        self._methods = methods
        self._rng = rng
        self._bounding = bounding
        self._rounds = 0
        self._tier = 0.0
        self._excess: dict[float, list[float]] = {}

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        if not observation[self._of_moves]:
            return self._moves.select(observation[: self._of_moves])
        seen = dict(zip(self._observations, observation.tolist(), strict=True))
        if self._tier:
            self._excess.setdefault(self._tier, []).append(seen["round_excess"])
            self._tier = 0.0
        name = self._next_method(seen)
        levers = {}
        if name in ("restart", "kick"):
            self._moves = self._new_moves()
            levers = self._round_levers(seen)
        if name not in self._methods:  # A move then begins a round by itself.
            return self._moves.select(observation[: self._of_moves])
        return self._heuristics.index(name), 1.0, levers

    def _next_method(self, seen: dict[str, float]) -> str:
        ready = [name for name in self._methods if not seen[f"{name}.finished"]]
        provers = [name for name in ready if name in ("relax", "branch")]
        proving = sum(seen.get(f"{name}.work", 0) for name in ("relax", "branch"))
        if provers and proving < self._bounding:
            return min(provers, key=lambda name: seen[f"{name}.work"])
        if math.exp(seen["rounds"]) < P['fewest'] or not ready:
            return "restart"
        if "restart" in ready and not seen["restart.work"]:
            return "restart"
        if "relax" in ready and not seen["relax.work"]:
            return "relax"

        def overdraft(name: str) -> float:
            share = P[f"w_{name}"] * (1 + P['reward'] * seen[f"{name}.success"])
            if name in provers and seen["likely_gap"] == 0:
                share *= 10
            return (seen[f"{name}.work"] + 0.001) / max(share, 1e-9)

        return min(ready, key=overdraft)

    def _round_levers(self, seen: dict[str, float]) -> dict[str, float]:
        rounds = math.exp(seen["rounds"])
        if rounds < P['fewest']:
            return {}
        effort = min(0.25 * 1.4**self._rounds, 1, P['longest'] * rounds)
        if self._rounds < 3:
            self._tier = _TIERS[self._rounds]
        else:
            tiers = sorted(self._excess, key=lambda tier: np.mean(self._excess[tier]))
            self._tier = tiers[0]
            if self._rng.random() < 0.4:
                self._tier = float(self._rng.choice([0.4, 1, 2, 4, 8]))
        self._rounds += 1
        return {"effort": effort, "tier": self._tier}
