"""The part of a roster that is free to change, and a pass of pricing on it."""

from typing import NamedTuple, Protocol

import numpy as np

from inrc2_hh.engine.columns.linking import Linking
from inrc2_hh.engine.columns.pool import Columns
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.pricing.pricer import Effort, Memory, Pricer
from inrc2_hh.engine.state import State

# Each level is slower than the last, and more often exact.
EFFORTS = (
    Effort(beam=12, entries=100_000, ascents=0, rows=3),
    Effort(beam=60, entries=500_000, ascents=2, rows=5),
    Effort(beam=600, entries=1_500_000, ascents=5, rows=10),
    Effort(beam=8000, entries=4_000_000, ascents=12, rows=10),
)
_COSTING = Effort(beam=1, entries=0, ascents=0, rows=1)
# Costs are whole numbers, so a bound is rounded up from this far above one.
ROUNDING = 1e-2

_WORK_PER_PART = 1_500_000
_WORK_PER_PASS = 250_000
_WORK_PER_CELL = 8
_WORK_PER_DAY_OF_A_COLUMN = 8


class PricingPass(NamedTuple):
    """What pricing found at some duals."""

    columns: Columns  # each is cheaper there than any that its nurse had
    cheapest: np.ndarray  # by nurse, the least cost less pay of any row now known
    estimate: float  # the Lagrangian bound, if no cheaper rows exist
    bound: float  # and as far as it is proven

    def is_above(self, cutoff: float) -> bool:
        """The estimate is infinite if some nurse has no row."""
        return self.estimate > cutoff + ROUNDING or self.estimate == np.inf


class Relaxed(NamedTuple):
    """The linear relaxation under some open duties, as far as it was solved."""

    estimate: float
    bound: float
    shares: np.ndarray | None  # by nurse, day and duty; None if it lies above the cutoff


class Relaxation(Protocol):
    """A master problem with its column generation."""

    duals: np.ndarray

    def relax(self, is_open: np.ndarray, cutoff: float, roughly: bool = False) -> Relaxed:
        """It starts from `duals`, and leaves its best ones there.

        `roughly` asks for at most half the usual work, from a method that can stop short.
        """
        ...


class Part:
    """Costs are in the task's units, and leave out whatever the part cannot change.

    Parameters
    ----------
    state
        It holds the present roster.
    nurses, is_open
        Those who are free and, by their place in that list, day and duty, what they may do.
    hard_weight
        The cost of each nurse by whom hard cover is missed.

    Attributes
    ----------
    present, present_cost
        The present rows that break no hard rule, and the part's cost under the present roster.
    missing_cost
        Of a nurse who has no such row.
    unit
        A typical cost of one cell, to which the masters' penalties and boxes are scaled.
    """

    def __init__(
        self,
        state: State,
        nurses: np.ndarray,
        is_open: np.ndarray,
        hard_weight: float,
        memory: Memory,
        pricer: Pricer,
        meter: Meter,
    ) -> None:
        self.nurses = nurses
        self.is_open = is_open
        self.hard_weight = hard_weight
        self.meter = meter
        self._memory = memory
        self._pricer = pricer
        self._scale = int(state.scalars["sizes"]["scale"][0])
        self._cells = state.rows.tables.cells[nurses] / self._scale
        days = is_open.shape[1]
        self.linking = Linking(state, nurses, is_open, hard_weight)
        meter.charge(_WORK_PER_PART + 10 * _WORK_PER_CELL * is_open.size)
        self.missing_cost = hard_weight * days
        rows = state.nurses["row"][nurses, 1 : days + 1]
        self.present = self.costed(np.arange(len(nurses)), rows)
        self.present_cost = self.linking.present_cost + float(self.present.costs.sum())
        self.present_cost += (len(nurses) - len(self.present.costs)) * self.missing_cost
        self.unit = max(float(self.present.costs.sum()) / len(nurses) / days, 1.0)

    def rowless(self) -> dict[int, bool]:
        """The free nurses for whom pricing finds no row, each with whether none exists."""
        lacking = np.setdiff1d(np.arange(len(self.nurses)), self.present.owners)
        is_proven = np.zeros(len(self.nurses), bool)
        for effort in EFFORTS[:-1]:
            costs = np.where(self.is_open[lacking], self._cells[lacking], np.inf)
            cutoffs = np.full(len(lacking), np.inf)
            found, lower = self._cheapest_rows(effort, lacking, costs, cutoffs)
            is_proven[lacking] |= np.isinf(lower)
            lacking = np.setdiff1d(lacking, found.owners)
        return {int(self.nurses[place]): bool(is_proven[place]) for place in lacking}

    def better_duals(self, duals: np.ndarray) -> np.ndarray:
        """These or zeros, whichever give the higher Lagrangian bound."""
        return max(
            (np.zeros(len(duals)), duals),
            key=lambda each: self.price(each, self.is_open, self.present, 0).estimate,
        )

    def costed(self, owners: np.ndarray, rows: np.ndarray) -> Columns:
        """Those of these rows that break no hard rule."""
        is_taken = rows[..., None] == np.arange(self._cells.shape[2])
        costs = np.where(is_taken, self._cells[owners], np.inf)
        return self._cheapest_rows(_COSTING, owners, costs, np.full(len(owners), np.inf))[0]

    def price(
        self, duals: np.ndarray, is_open: np.ndarray, known: Columns, level: int
    ) -> PricingPass:
        """`known` are columns that fit the open duties."""
        pay = self.linking.pay(duals)
        cheapest = np.full(len(self.nurses), np.inf)
        np.minimum.at(cheapest, known.owners, known.costs_less(pay))
        has_choice = np.count_nonzero(is_open, axis=(1, 2)) > is_open.shape[1]
        asked = np.flatnonzero(has_choice | np.isinf(cheapest))
        costs = np.where(is_open[asked], self._cells[asked] - pay[asked], np.inf)
        lower = cheapest.copy()
        found, lower[asked] = self._cheapest_rows(EFFORTS[level], asked, costs, cheapest[asked])
        np.minimum.at(cheapest, found.owners, found.costs)
        own_costs = np.rint(found.costs + found.looked_up(pay).sum(axis=1))
        of_cover = self.linking.least_cost(duals)
        self.meter.charge(
            _WORK_PER_PASS
            + _WORK_PER_CELL * is_open.size
            + _WORK_PER_DAY_OF_A_COLUMN * known.rows.size
        )
        return PricingPass(
            columns=found._replace(costs=own_costs),
            cheapest=cheapest,
            estimate=of_cover + float(cheapest.sum()),
            bound=of_cover + float(lower.sum()),
        )

    def _cheapest_rows(
        self, effort: Effort, owners: np.ndarray, costs: np.ndarray, cutoffs: np.ndarray
    ) -> tuple[Columns, np.ndarray]:
        """With their costs under these duties' costs, and for each owner one that none is below."""
        priced = self._pricer.price(
            self._memory,
            effort,
            self.nurses[owners],
            costs * self._scale,
            cutoffs * self._scale,
            self.meter,
        )
        found = Columns(owners[priced.requests], priced.rows, priced.costs / self._scale)
        return found, priced.lower / self._scale
