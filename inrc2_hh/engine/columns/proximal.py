"""Column generation with a master that is solved roughly, by a first-order method.

Its duals move smoothly, and a round costs little more than its pricing, so on a large part it
comes near the optimum many times sooner than the simplex method does (compare Strandmark, Qu and
Curtois, 2020). It never quite arrives, and spreads a nurse over many rows.
"""

import math

import numpy as np

from inrc2_hh.engine.columns.descent import CONSTRAINT, Variables, descend
from inrc2_hh.engine.columns.part import P, ROUNDING, Part, Relaxation, Relaxed, Round
from inrc2_hh.engine.columns.pool import Columns

P.update(sweeps=30, r0=0.1, r1=3, rr=70, boost=1.3, per=3, most=12, res=0.3, lagap=0.5, rsub=0.5, rrs=15)
_SWEEPS = 30
# A column goes when it has had no share for so many rounds.
_IDLE_ROUNDS = 3
# A constraint that stays missed on one side gets a higher penalty, so that its dual can go far.
_MISSED = 0.03
_BOOST = 1.3
_FADE = 0.85
_MOST_BOOST = 1e4

_WORK_PER_ROUND = 250_000
_WORK_PER_ENTRY = 1.6
_WORK_PER_VARIABLE = 5


class Proximal:
    """See `Relaxation`. `unit` is a typical cost of one cell, to which the penalties are scaled."""

    def __init__(
        self, part: Part, columns: Columns, shares: np.ndarray, duals: np.ndarray
    ) -> None:
        self.columns = columns
        self.shares = shares.copy()
        self.duals = duals
        self.level = 0
        self._part = part
        self._unit = unit = part.unit
        self._idle = np.zeros(len(shares), int)
        self._constraints = np.zeros(len(duals), CONSTRAINT)
        self._boosts = np.ones(len(duals))
        self._penalty = unit * P['r1']
        costs, lengths, _, entries = part.linking.slacks
        firsts = np.searchsorted(entries.columns, np.arange(len(costs) + 1))
        constraints = entries.constraints.astype(np.uint32)
        self._slacks = Variables(np.zeros(len(costs)), costs, firsts, constraints)
        self._lengths = lengths.astype(float)
        self._last_duals = None

    def warm_up(self, rounds: int, first: float, last: float, cutoff: float = math.inf) -> Relaxed:
        """The penalty rises from `first` to `last` units over these rounds."""
        is_open = self._part.is_open
        self._start(is_open)
        bound = -math.inf
        for penalty in np.geomspace(first, last, rounds):
            self._penalty = self._unit * penalty
            priced = self._round(is_open)
            bound = max(bound, priced.bound)
            if priced.estimate > cutoff + ROUNDING:
                return Relaxed(priced.estimate, bound, None)
        return Relaxed(priced.estimate, bound, self.columns.mixed(self.shares, is_open.shape))

    def relax(self, is_open: np.ndarray, cutoff: float) -> Relaxed:
        self._start(is_open)
        for number in range(int(P['most'])):
            priced = self._round(is_open)
            if priced.estimate > cutoff + ROUNDING:
                return Relaxed(priced.estimate, priced.bound, None)
            if number + 1 >= P['per'] and self.missed < P['res'] and self.cost - priced.estimate < P['lagap'] * self._unit * 4:
                break
        return Relaxed(priced.estimate, priced.bound, self.columns.mixed(self.shares, is_open.shape))

    @property
    def missed(self) -> float:
        return float(np.abs(self._constraints["residual"]).sum())

    @property
    def cost(self) -> float:
        """Of the present shares, with what they miss at its duals."""
        own = self.columns.costs @ self.shares + self._slacks.costs @ self._slacks.values
        return float(own - self.duals @ self._constraints["residual"])

    def is_settled(self, relaxed: Relaxed) -> bool:
        return self.missed < 0.02 and abs(self.cost - relaxed.estimate) < 0.05

    def as_simplex(self) -> Relaxation:
        from inrc2_hh.engine.columns.generation import Simplex

        columns = self.columns.chosen(self.shares > 0.002).joined(self._part.present)
        return Simplex(self._part, columns, self.duals)

    def _start(self, is_open: np.ndarray) -> None:
        self._keep(np.flatnonzero(self.columns.fit(is_open)))
        if self.duals is not self._last_duals:
            self._constraints["dual"] = self.duals

    def _keep(self, which: np.ndarray) -> None:
        self.columns = self.columns.chosen(which)
        self.shares = self.shares[which]
        self._idle = self._idle[which]

    def _round(self, is_open: np.ndarray) -> Round:
        priced = self._part.price(self.duals, is_open, self.columns, self.level)
        if priced.estimate == math.inf:  # Some nurse has no row.
            return priced
        added = len(priced.columns.costs)
        self.columns = self.columns.joined(priced.columns)
        self.shares = np.append(self.shares, np.zeros(added))
        self._idle = np.append(self._idle, np.zeros(added, int))
        self._keep(np.argsort(self.columns.owners, kind="stable"))
        self._descend()
        self._idle = np.where(self.shares > 0, 0, self._idle + 1)
        self._keep(np.flatnonzero(self._idle <= _IDLE_ROUNDS))
        return priced

    def _descend(self) -> None:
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
        constraints["penalty"] = self._penalty * self._boosts
        firsts = np.searchsorted(column, np.arange(len(owners) + 1))
        descend(
            constraints,
            Variables(self.shares, self.columns.costs, firsts, counted.astype(np.uint32)),
            np.searchsorted(owners, np.arange(nurses + 1)),
            self._slacks,
            entries.values,
            self._lengths,
            np.zeros((3, count)),
            int(P['sweeps']),
        )
        self.duals = self._last_duals = constraints["mean_dual"].copy()
        is_stuck = before * constraints["residual"] > _MISSED**2
        self._boosts = np.clip(self._boosts * np.where(is_stuck, P['boost'], _FADE), 1, _MOST_BOOST)
        variables = len(owners) + len(self._lengths) + count
        sweep = _WORK_PER_ENTRY * len(counted) + _WORK_PER_VARIABLE * variables
        self._part.meter.charge(_WORK_PER_ROUND + (P['sweeps'] + 10) * sweep)
