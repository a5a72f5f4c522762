"""The kernels' state as Python sees it: the days that are being planned, their rows and cost."""

from typing import Any

import numpy as np

from inrc2_hh.engine.arrays import copied
from inrc2_hh.engine.cover.multipliers import set_penalty
from inrc2_hh.engine.heuristics import Heuristic
from inrc2_hh.engine.levers import LEVER_OF_SCALAR, Levers
from inrc2_hh.engine.rows.interface import load_rows
from inrc2_hh.engine.schedule import Augmentation
from inrc2_hh.engine.state import REST, State, held_cells, hold_cells

_CARRIED_ON = (
    ("counters", "tried"),
    ("counters", "accepted"),
    ("counters", "rows_planned"),
    ("counters", "rows_refused"),
    ("rows", "planned_days"),
    ("rows", "planning_work"),
)


class Window:
    """A state that is being searched. Costs are the ward's own; temperatures are in points.

    Between two calls the state holds the true cost. Only within `run` is cover relaxed. `unit` is
    what the ward's weights were divided by before they were laid out. `slowness` is the work
    that each unit which the kernels count is charged. `floors` are the least that some levers are.
    """

    def __init__(
        self,
        state: State,
        rows: np.ndarray,
        unit: int = 1,
        slowness: float = 1,
        floors: Levers | None = None,
    ) -> None:
        self._view(state)
        self._floors = floors or {}
        self._unit = unit
        self._slowness = slowness
        sizes = self._scalars["sizes"]
        self.days = int(sizes["days"])
        self._scale = int(sizes["scale"])
        self._units_per_point = float(sizes["point"])
        # A point of temperature or penalty, in the ward's cost.
        self.point = self._units_per_point * int(sizes["futures"]) / self._scale * unit
        self._first_hard_weight = int(self._lagrangian["hard_weight"])
        self._unlevered = [
            (owner, name, lever, float(self._scalars[owner][name]))
            for (owner, name), lever in LEVER_OF_SCALAR.items()
            if name in self._scalars[owner].dtype.names
        ]
        # How many nurses the known days ask for, by day, duty and skill.
        # The lines come after the last day, and are asked for too.
        is_all_known = sizes["known_days"] == sizes["days"]
        known = slice(None if is_all_known else int(sizes["known_days"]))
        worthwhile = (state.cover.true_savings[known] > 0).sum(axis=3)
        self.wanted = np.maximum(worthwhile, state.cover.minimum[known]).astype(float)
        self._total_wanted = max(int(self.wanted.sum()), 1)
        self.load(rows)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        """A copy needs views of its own, and arrays that the kernels were compiled for."""
        vars(self).update(fields)
        self._view(copied(self.state))

    def _view(self, state: State) -> None:
        self.state = state
        self._scalars = {owner: state.scalars[owner][0] for owner in state.scalars.dtype.names}
        self._counters = self._scalars["counters"]
        self._totals = self._scalars["totals"]
        self._lagrangian = self._scalars["lagrangian"]

    def _in_weights(self, cost: int) -> float:
        return cost / self._scale * self._unit

    def continuing(self, earlier: "Window") -> "Window":
        """This window, with an earlier one's held cells and counts of moves and of planning."""
        self.hold(held_cells(earlier.state.nurses, earlier.days))
        for owner, name in _CARRIED_ON:
            self._scalars[owner][name] = earlier._scalars[owner][name]
        return self

    @property
    def moves_tried(self) -> int:
        return int(self._counters["tried"])

    @property
    def moves_made(self) -> int:
        return int(self._counters["accepted"])

    @property
    def refused_share(self) -> float:
        """Of the rows planned so far, those that the exact cost refused. With bit rows it is 0."""
        return int(self._counters["rows_refused"]) / max(int(self._counters["rows_planned"]), 1)

    @property
    def cost(self) -> float:
        """Known costs, expected ones, the end value, and the weight of broken hard rules."""
        return self._in_weights(int(self._totals["cost"]) + self._first_hard_weight * self.broken)

    @property
    def objective(self) -> float:
        """The cost with hard cover at its first weight, so that runs can be compared."""
        added_weight = int(self._lagrangian["hard_weight"]) - self._first_hard_weight
        cost = int(self._totals["cost"]) - added_weight * self.uncovered
        return self._in_weights(cost + self._first_hard_weight * self.broken)

    def soft_cost(self, quality: tuple[int, float]) -> float:
        """Of a solution with these violations and this objective."""
        violations, objective = quality
        return objective - self._in_weights(self._first_hard_weight * violations)

    @property
    def hard_weight(self) -> int:
        return int(self._lagrangian["hard_weight"]) // self._scale

    @property
    def uncovered(self) -> int:
        """How many nurses the hard rules on cover lack, or have too many."""
        return int(self._totals["uncovered"])

    @property
    def broken(self) -> int:
        """The amount by which rows break hard rules."""
        return int(self._totals["broken"])

    @property
    def violations(self) -> int:
        """The amount by which any hard rules are broken."""
        return self.uncovered + self.broken

    @property
    def shift_cost(self) -> float:
        """The cost of shift runs and requests."""
        return self._in_weights(int(self.state.nurses["shift_cost"].sum()))

    @property
    def multipliers(self) -> np.ndarray:
        """Those on cover, by day, duty and skill, in the state's units."""
        return self.state.cover.multipliers

    @property
    def mean_multiplier(self) -> float:
        """Over the nurses who are wanted, in points."""
        total = np.einsum("dks,dks", self.wanted, self.multipliers[: len(self.wanted)])
        return float(total) / self._total_wanted / (self.point / self._unit * self._scale)

    @property
    def largest_saving(self) -> float:
        """The most that one nurse saves in soft cover on a known day, in points."""
        largest = self.state.cover.true_savings[: len(self.wanted)].max()
        return float(largest / (self._units_per_point * self._scalars["sizes"]["futures"]))

    def steer(self, levers: Levers) -> None:
        for owner, name, lever, value in self._unlevered:
            self._scalars[owner][name] = value * max(levers[lever], self._floors.get(lever, 0))

    def run(
        self, heuristic: Heuristic, temperature: float, work: int, augmentation: Augmentation
    ) -> int:
        """Run a heuristic on the augmented Lagrangian. Returns the work taken."""
        state = self.state
        point = self._units_per_point
        self._counters["work"] = 0
        self._lagrangian["update_interval"] = augmentation.interval // self._slowness
        self._lagrangian["step_size"] = augmentation.step_size * point
        self._lagrangian["urgency"] = augmentation.urgency
        if augmentation.penalty:
            set_penalty(state.scalars, state.cover, float(augmentation.penalty * point))
        # However small the step, some of it goes to moves.
        until = max(int(work // self._slowness), 2 * int(self._counters["work"]), 1)
        heuristic.run(state, float(temperature * point), until, *heuristic.arguments)
        if augmentation.penalty:
            set_penalty(state.scalars, state.cover, 0.0)
            self._lagrangian["next_update"] -= self._counters["work"]
        return int(int(self._counters["work"]) * self._slowness)

    def rows(self) -> np.ndarray:
        """A copy of the duties, by nurse and day."""
        return np.array(self.state.nurses["row"][:, 1 : self.days + 1])

    def load(self, rows: np.ndarray) -> None:
        load_rows(self.state, np.ascontiguousarray(rows, np.int8))

    def start_from(self, duties: np.ndarray) -> None:
        """Load these duties of the first days, and days off after them unless those are held."""
        rows = self.rows()
        rows[~held_cells(self.state.nurses, self.days)] = REST
        rows[:, : duties.shape[1]] = duties
        self.load(rows)

    def hold(self, cells: np.ndarray) -> None:
        """Let no move change these cells, which are flags by nurse and by day from the first."""
        hold_cells(self.state.nurses, cells)

    def changes_held(self, duties: np.ndarray) -> bool:
        """Whether these duties of the first days differ from any that is held."""
        days = duties.shape[1]
        return bool((held_cells(self.state.nurses, days) & (duties != self.rows()[:, :days])).any())

    def set_hard_weight(self, weight: int) -> None:
        """Set what each nurse costs whom hard cover lacks, or has too many."""
        added_weight = weight * self._scale - self._lagrangian["hard_weight"]
        self._totals["cost"] += added_weight * self.uncovered
        self._lagrangian["hard_weight"] += added_weight
        self.load(self.rows())

    def placed(self, rows: np.ndarray) -> np.ndarray:
        """Under these rows, how many fill each skill: by day, duty, group and skill."""
        current = self.rows()
        self.load(rows)
        placed = self.state.cover.placed.copy()
        self.load(current)
        return placed
