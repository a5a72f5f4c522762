"""The kernels' state as Python sees it: its cost, its rows and its rosters."""

from typing import Any

import numpy as np

from inrc2_hh.lookahead.outlook import Outlook
from inrc2_hh.problem.amendment import Amendment
from inrc2_hh.problem.roster import Assignment, Roster
from inrc2_hh.search import amending
from inrc2_hh.search.heuristics import Heuristic
from inrc2_hh.search.layout import HARD_WEIGHT, lay_out
from inrc2_hh.search.moves import load_rows
from inrc2_hh.search.prices import set_stiffness
from inrc2_hh.search.schedule import Pricing
from inrc2_hh.search.state import SCALE, restored


class Window:
    """The search state of an outlook."""

    def __init__(self, outlook: Outlook, seed: int = 0, amendment: Amendment | None = None) -> None:
        self.outlook = amending.open_demand(outlook, amendment) if amendment else outlook
        self._amendment = amendment
        self.state = lay_out(self.outlook, seed)
        self._tally = self.state.tally[0]
        self._scale = SCALE * outlook.futures
        rows = self.rows()
        if amendment:
            amending.anchor(self.state, outlook.scenario, amendment)
            rows[:, :7] = amending.pinned_duties(outlook, amendment)
            for at, week in enumerate(amending.held_weeks(outlook.scenario, amendment), 1):
                rows[:, 7 * at : 7 * at + 7] = amending.duties_of(outlook.scenario, week)
        self.load(rows)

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
    def cost(self) -> float:
        """Known costs, expected ones, the end value, and the penalty on uncovered minimums."""
        return int(self._tally["cost"]) / self._scale

    @property
    def objective(self) -> float:
        """The cost with that penalty at its first weight, so that runs can be compared."""
        excess = (int(self._tally["hard_weight"]) - HARD_WEIGHT * self._scale) * self.missing
        return (int(self._tally["cost"]) - excess) / self._scale

    @property
    def hard_weight(self) -> int:
        return int(self._tally["hard_weight"]) // self._scale

    @property
    def missing(self) -> int:
        """How many nurses the known weeks' minimums lack."""
        return int(self._tally["missing"])

    @property
    def shift_cost(self) -> float:
        """The cost of shift runs and requests."""
        return int(self.state.nurses["shift_cost"].sum()) / self._scale

    def run(self, heuristic: Heuristic, temperature: float, work: int, pricing: Pricing) -> int:
        """Run a heuristic on softened cover, and go back to the rules. Returns the work taken."""
        state, tally = self.state, self._tally
        tally["work"], tally["pricing_interval"] = 0, pricing.interval
        tally["drift"], tally["urgency"] = pricing.drift * SCALE, pricing.urgency
        if pricing.stiffness:
            set_stiffness(state.tally, state.cover, float(pricing.stiffness * SCALE))
        # However small the step, some of it goes to moves.
        until = max(work, 2 * int(tally["work"]))
        heuristic.run(state, float(temperature * SCALE), until, *heuristic.arguments)
        if pricing.stiffness:
            set_stiffness(state.tally, state.cover, 0.0)
            tally["next_pricing"] -= tally["work"]
        return int(tally["work"])

    def rows(self) -> np.ndarray:
        """A copy of the duties, by nurse and day."""
        return np.array(self.state.nurses["row"][:, 1 : self.outlook.days + 1])

    def load(self, rows: np.ndarray) -> None:
        load_rows(self.state, np.ascontiguousarray(rows, np.int8))

    def start_from(self, duties: np.ndarray) -> None:
        """Load these duties of the first days, and days off after them unless those are fixed."""
        rows, days = self.rows(), np.arange(self.outlook.days)
        rows *= self.state.nurses["locked"][:, None] >> days & 1 > 0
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

    def rosters(self, rows: np.ndarray) -> list[Roster]:
        """The known weeks of a plan, with skills."""
        scenario, nurses = self.outlook.scenario, self.state.nurses
        current = self.rows()
        self.load(rows)
        unclaimed = self.state.cover.placed.copy()
        self.load(current)
        weeks: list[list[Assignment]] = [[] for _ in self.outlook.known]
        for nurse, day in np.argwhere(rows[:, : 7 * len(weeks)]).tolist():
            if not nurses["settled"][nurse] >> day & 1:
                places = unclaimed[day, rows[nurse, day], nurses["group"][nurse]]
                skill = places.argmax()
                places[skill] -= 1
                duty = scenario.shifts[rows[nurse, day] - 1].name, scenario.skills[skill]
                weeks[day // 7].append(Assignment(scenario.nurses[nurse].name, day % 7, *duty))
        first = self.outlook.history.week
        rosters = [Roster(scenario.name, first + at, tuple(week)) for at, week in enumerate(weeks)]
        if self._amendment:
            rosters[0] = amending.with_old_skills(self.outlook, self._amendment, rosters[0])
        return rosters
