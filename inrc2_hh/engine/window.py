"""The kernels' state as Python sees it: its cost and its rows."""

from typing import Any

import numpy as np

from inrc2_hh.engine.heuristics import Heuristic
from inrc2_hh.engine.levers import FIELDS, Levers
from inrc2_hh.engine.schedule import Pricing
from inrc2_hh.engine.state.arrays import State, restored
from inrc2_hh.engine.state.moves import load_rows
from inrc2_hh.engine.state.prices import set_stiffness


class Window:
    """A state that is being searched. Costs are the ward's own; temperatures are in points."""

    def __init__(self, state: State, rows: np.ndarray | None = None) -> None:
        self.state = state
        self._tally = state.tally[0]
        self.days = int(self._tally["days"])
        self._scale = int(self._tally["scale"])
        self._point = float(self._tally["point"])
        self._first_hard_weight = int(self._tally["hard_weight"])
        self._unlevered = [(name, by, float(self._tally[name])) for name, by in FIELDS.items()]
        self.wanted = self._wanted()
        self._places = max(int(self.wanted.sum()), 1)
        self.load(self.rows() if rows is None else rows)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        """A copy needs its own view of the tally, and arrays that the kernels were compiled for."""
        vars(self).update(fields)
        self.state = restored(self.state)
        self._tally = self.state.tally[0]

    @property
    def moves(self) -> tuple[int, int]:
        """How many were tried, and how many made."""
        return int(self._tally["tried"]), int(self._tally["accepted"])

    @property
    def moves_tried(self) -> int:
        return int(self._tally["tried"])

    @property
    def multipliers(self) -> np.ndarray:
        """Those on cover, by day, duty and skill, in the state's units."""
        return self.state.cover.prices

    @property
    def point(self) -> float:
        """A point of temperature or stiffness, in the ward's cost."""
        return self._point * int(self._tally["futures"]) / self._scale

    @property
    def cost(self) -> float:
        """Known costs, expected ones, the end value, and the penalty on hard rules."""
        penalty = self._first_hard_weight * self.broken
        return (int(self._tally["cost"]) + penalty) / self._scale

    @property
    def objective(self) -> float:
        """The cost with that penalty at its first weight, so that runs can be compared."""
        heavier = int(self._tally["hard_weight"]) - self._first_hard_weight
        penalty = self._first_hard_weight * self.broken - heavier * self.uncovered
        return (int(self._tally["cost"]) + penalty) / self._scale

    @property
    def hard_weight(self) -> int:
        return int(self._tally["hard_weight"]) // self._scale

    @property
    def uncovered(self) -> int:
        """How many nurses the hard rules on cover lack, or have too many."""
        return int(self._tally["missing"])

    @property
    def broken(self) -> int:
        """The amount by which rows break hard rules."""
        return int(self._tally["broken"])

    @property
    def violations(self) -> int:
        """The amount by which any hard rules are broken."""
        return self.uncovered + self.broken

    @property
    def shift_cost(self) -> float:
        """The cost of shift runs and requests."""
        return int(self.state.nurses["shift_cost"].sum()) / self._scale

    @property
    def price(self) -> float:
        """The mean price of a nurse who is wanted, in points."""
        paid = np.einsum("dks,dks", self.wanted, self.state.cover.prices[: len(self.wanted)])
        return float(paid) / self._places / (self.point * self._scale)

    def _wanted(self) -> np.ndarray:
        """How many nurses the known days ask for, by day, duty and skill."""
        cover, days = self.state.cover, int(self._tally["known_days"])
        wanted = np.maximum((cover.true_worth[:days] > 0).sum(axis=3), cover.minimum[:days])
        return np.asarray(wanted, float)

    def steer(self, levers: Levers) -> None:
        for name, lever, value in self._unlevered:
            self._tally[name] = value * levers[lever]

    def run(self, heuristic: Heuristic, temperature: float, work: int, pricing: Pricing) -> int:
        """Run a heuristic on softened cover, and go back to the rules. Returns the work taken."""
        state, tally = self.state, self._tally
        tally["work"], tally["pricing_interval"] = 0, pricing.interval
        tally["drift"], tally["urgency"] = pricing.drift * self._point, pricing.urgency
        if pricing.stiffness:
            set_stiffness(state.tally, state.cover, float(pricing.stiffness * self._point))
        # However small the step, some of it goes to moves.
        until = max(work, 2 * int(tally["work"]))
        heuristic.run(state, float(temperature * self._point), until, *heuristic.arguments)
        if pricing.stiffness:
            set_stiffness(state.tally, state.cover, 0.0)
            tally["next_pricing"] -= tally["work"]
        return int(tally["work"])

    def rows(self) -> np.ndarray:
        """A copy of the duties, by nurse and day."""
        return np.array(self.state.nurses["row"][:, 1 : self.days + 1])

    def load(self, rows: np.ndarray) -> None:
        load_rows(self.state, np.ascontiguousarray(rows, np.int8))

    def start_from(self, duties: np.ndarray) -> None:
        """Load these duties of the first days, and days off after them unless those are fixed."""
        rows = self.rows()
        if duties.shape[1] < self.days:
            is_locked = self.state.nurses["locked"][:, None] >> np.arange(self.days) & 1
            rows[is_locked == 0] = 0
        rows[:, : duties.shape[1]] = duties
        self.load(rows)

    def hold(self, duties: np.ndarray) -> None:
        """Start from these duties, and let no move change them."""
        self.start_from(duties)
        self.state.nurses["locked"] |= (1 << duties.shape[1]) - 1

    def weigh_minimums(self, weight: int) -> None:
        """Set what a nurse missing from a minimum costs."""
        tally = self.state.tally
        tally["cost"] += (weight * self._scale - tally["hard_weight"]) * tally["missing"]
        tally["hard_weight"] = weight * self._scale
        self.load(self.rows())

    def placed(self, rows: np.ndarray) -> np.ndarray:
        """Under these rows, how many fill each skill: by day, duty, group and skill."""
        current = self.rows()
        self.load(rows)
        placed = self.state.cover.placed.copy()
        self.load(current)
        return placed
