"""The kernels' state as Python sees it: its cost, its rows and its rosters."""

import numpy as np

from inrc2_hh.lookahead.outlook import Outlook
from inrc2_hh.problem.amendment import Amendment
from inrc2_hh.problem.roster import Assignment, Roster
from inrc2_hh.search import amending
from inrc2_hh.search.layout import HARD_WEIGHT, lay_out
from inrc2_hh.search.moves import load_rows
from inrc2_hh.search.state import SCALE


class Window:
    """The search state of an outlook."""

    def __init__(self, outlook: Outlook, seed: int = 0, amendment: Amendment | None = None) -> None:
        self.outlook = amending.open_demand(outlook, amendment) if amendment else outlook
        self._amendment = amendment
        self.state = lay_out(self.outlook, seed)
        self._tally = self.state.tally[0]
        rows = self.rows()
        if amendment:
            amending.anchor(self.state, outlook.scenario, amendment)
            rows[:, :7] = amending.pinned_duties(outlook, amendment)
        self.load(rows)

    @property
    def cost(self) -> float:
        """Known costs, expected ones, the end value, and the penalty on uncovered minimums."""
        return int(self._tally["cost"]) / SCALE

    @property
    def objective(self) -> float:
        """The cost with that penalty at its first weight, so that runs can be compared."""
        excess = (int(self._tally["hard_weight"]) - HARD_WEIGHT * SCALE) * self.missing
        return (int(self._tally["cost"]) - excess) / SCALE

    @property
    def hard_weight(self) -> int:
        return int(self._tally["hard_weight"]) // SCALE

    @property
    def missing(self) -> int:
        """How many nurses the known weeks' minimums lack."""
        return int(self._tally["missing"])

    def rows(self) -> np.ndarray:
        """A copy of the duties, by nurse and day."""
        return np.array(self.state.nurses["row"][:, 1 : self.outlook.days + 1])

    def load(self, rows: np.ndarray) -> None:
        load_rows(self.state, np.ascontiguousarray(rows, np.int8))

    def weigh_minimums(self, weight: int) -> None:
        """Set what a nurse missing from a minimum costs."""
        tally = self.state.tally
        tally["cost"] += (weight * SCALE - tally["hard_weight"]) * tally["missing"]
        tally["hard_weight"] = weight * SCALE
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
