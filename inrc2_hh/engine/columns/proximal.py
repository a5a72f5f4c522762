"""Column generation with a master that is solved roughly, by a first-order method.

Its duals move smoothly, and a pass costs little more than its pricing, so on a large part it
comes near the optimum many times sooner than the simplex method does (compare Strandmark, Qu and
Curtois, 2020). It never quite arrives, and spreads a nurse over many rows.
"""

import math

import numpy as np

from inrc2_hh.engine.columns.descent import CONSTRAINT, Variables, descend
from inrc2_hh.engine.columns.part import Part, PricingPass, Relaxed
from inrc2_hh.engine.columns.pool import Columns

# The usual penalty, in typical costs of a cell.
PENALTY = 3.0
_SWEEPS = 30
# After a fixing there are so many passes. They end early once the constraints are missed by less
# than this many nurses in all, and the master is within so many typical costs of the estimate.
_FEWEST_PASSES = 2
_MOST_PASSES = 6
_NEARLY_MET = 0.3
_NEAR = 2.0
# A column goes when it has had no share for so many passes.
_IDLE_PASSES = 3
# A constraint that stays missed on one side gets a higher penalty, so that its dual can go far.
_MISSED = 0.03
_BOOST = 1.3
_FADE = 0.85
_MOST_BOOST = 1e4

_WORK_PER_PASS = 250_000
_WORK_PER_ENTRY = 1.6
_WORK_PER_VARIABLE = 5
_SWEEPS_OF_SETTING_UP = 10


class Proximal:
    """See `Relaxation`."""

    def __init__(self, part: Part, columns: Columns, shares: np.ndarray, duals: np.ndarray) -> None:
        self.columns = columns
        self.shares = shares.copy()
        self.duals = duals
        self._part = part
        self._idle = np.zeros(len(shares), int)
        self._constraints = np.zeros(len(duals), CONSTRAINT)
        self._boosts = np.ones(len(duals))
        costs, lengths, entries = part.linking.slacks
        firsts = np.searchsorted(entries.columns, np.arange(len(costs) + 1))
        constraints = entries.constraints.astype(np.uint32)
        self._slacks = Variables(np.zeros(len(costs)), costs, firsts, constraints)
        self._lengths = lengths.astype(float)
        self._mean_duals: np.ndarray | None = None

    def warm_up(
        self, passes: int, first: float, last: float, cutoff: float = math.inf, level: int = 0
    ) -> Relaxed:
        """With all of the part's duties open, and a penalty that goes from `first` to `last`."""
        is_open = self._part.is_open
        self._start(is_open)
        bound = -math.inf
        for penalty in np.geomspace(first, last, passes):
            priced = self._pass(is_open, penalty, level)
            bound = max(bound, priced.bound)
            if priced.is_above(cutoff):
                return Relaxed(priced.estimate, bound, None)
        return Relaxed(priced.estimate, bound, self.columns.mixed(self.shares, is_open.shape))

    def relax(self, is_open: np.ndarray, cutoff: float, roughly: bool = False) -> Relaxed:
        self._start(is_open)
        most = _MOST_PASSES
        if roughly:
            most //= 2
        for passes in range(1, most + 1):
            priced = self._pass(is_open, PENALTY, 0)
            if priced.is_above(cutoff):
                return Relaxed(priced.estimate, priced.bound, None)
            is_near = self.cost - priced.estimate < _NEAR * self._part.unit
            if passes >= _FEWEST_PASSES and is_near and self._missed < _NEARLY_MET:
                break
        shares = self.columns.mixed(self.shares, is_open.shape)
        return Relaxed(priced.estimate, priced.bound, shares)

    @property
    def is_met(self) -> bool:
        """Whether the shares keep the constraints, as nearly as matters."""
        return self._missed < _MISSED

    @property
    def _missed(self) -> float:
        return float(np.abs(self._constraints["residual"]).sum())

    @property
    def cost(self) -> float:
        """Of the present shares, with what they miss at its duals."""
        own = self.columns.costs @ self.shares + self._slacks.costs @ self._slacks.values
        return float(own - self.duals @ self._constraints["residual"])

    def _start(self, is_open: np.ndarray) -> None:
        self._keep(np.flatnonzero(self.columns.fit(is_open)))
        if self.duals is not self._mean_duals:  # They were set from outside.
            self._constraints["dual"] = self.duals

    def _keep(self, which: np.ndarray) -> None:
        self.columns = self.columns.chosen(which)
        self.shares = self.shares[which]
        self._idle = self._idle[which]

    def _pass(self, is_open: np.ndarray, penalty: float, level: int) -> PricingPass:
        priced = self._part.price(self.duals, is_open, self.columns, level)
        if priced.estimate == math.inf:  # Some nurse has no row.
            return priced
        added = len(priced.columns.costs)
        self.columns = self.columns.joined(priced.columns)
        self.shares = np.append(self.shares, np.zeros(added))
        self._idle = np.append(self._idle, np.zeros(added, int))
        self._keep(np.argsort(self.columns.owners, kind="stable"))
        self._descend(penalty * self._part.unit)
        self._idle = np.where(self.shares > 0, 0, self._idle + 1)
        self._keep(np.flatnonzero(self._idle <= _IDLE_PASSES))
        return priced

    def _descend(self, penalty: float) -> None:
        linking = self._part.linking
        owners = self.columns.owners
        nurses = len(self._part.nurses)
        # Shares that went with closed duties go to the nurse's other rows.
        self.shares += np.bincount(owners, self.shares, nurses)[owners] < 1e-9
        self.shares /= np.bincount(owners, self.shares, nurses)[owners]

        column, counted = linking.counted(owners, self.columns.rows)
        entries = linking.slacks.entries
        constraints = self._constraints
        count = len(constraints)
        before = constraints["residual"].copy()
        slacked = entries.values * self._slacks.values[entries.columns]
        constraints["residual"] = np.bincount(counted, self.shares[column], count) - linking.targets
        constraints["residual"] += np.bincount(entries.constraints, slacked, count)
        constraints["penalty"] = penalty * self._boosts
        firsts = np.searchsorted(column, np.arange(len(owners) + 1))
        descend(
            constraints,
            Variables(self.shares, self.columns.costs, firsts, counted.astype(np.uint32)),
            np.searchsorted(owners, np.arange(nurses + 1)),
            self._slacks,
            entries.values,
            self._lengths,
            np.zeros((3, count)),
            _SWEEPS,
        )
        self.duals = self._mean_duals = constraints["mean_dual"].copy()
        is_stuck = before * constraints["residual"] > _MISSED**2
        self._boosts = np.clip(self._boosts * np.where(is_stuck, _BOOST, _FADE), 1, _MOST_BOOST)
        variables = len(owners) + len(self._lengths) + count
        sweep = _WORK_PER_ENTRY * len(counted) + _WORK_PER_VARIABLE * variables
        self._part.meter.charge(_WORK_PER_PASS + (_SWEEPS + _SWEEPS_OF_SETTING_UP) * sweep)
