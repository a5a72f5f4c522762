"""Column generation with the simplex method, stabilised by a box around the best duals yet.

This is the boxstep method (Marsten, Hogan and Blankenship, 1975), with a radius for each
constraint. It ends at the exact optimum, and at a vertex, where most nurses have few rows.
"""

import math

import numpy as np

from inrc2_hh.engine.columns.master import Master, Optimum
from inrc2_hh.engine.columns.part import EFFORTS, ROUNDING, Part, PricingPass, Relaxed
from inrc2_hh.engine.columns.pool import Columns

# Beyond so many constraints, with one for each nurse, HiGHS takes too long over each pass.
MOST_CONSTRAINTS = 300
# The gap at which a dive, and a proof, ask for no more columns.
_GAP_IN_A_DIVE = 0.3
_GAP_IN_A_PROOF = 0.05
# The box moves if this share of the rise that the master promised came true, and from the second
# share it grows where it held a dual back.
_ENOUGH = 0.05
_GOOD = 0.3
# Factors on a radius: where it grows, where it held nothing back, and if the box stays.
_GROWTH = 2.0
_SHRINKAGE = 0.8
_SHRINKAGE_IN_PLACE = 0.9
_FIRST_RADIUS = 2.0  # typical costs of a cell
_LEAST_RADIUS = 0.2
_COLUMNS_PER_CONSTRAINT = 3


def constraints_of(part: Part) -> int:
    return len(part.nurses) + len(part.linking.targets)


class Simplex:
    """See `Relaxation`."""

    def __init__(self, part: Part, columns: Columns, duals: np.ndarray) -> None:
        self.duals = duals
        self._part = part
        self._radii = np.zeros(len(duals))
        self._master = Master(part)
        self._master.add(columns)

    @property
    def columns(self) -> Columns:
        return self._master.columns

    def relax(self, is_open: np.ndarray, cutoff: float, roughly: bool = False) -> Relaxed:
        return self._generate(is_open, cutoff, 0, _GAP_IN_A_DIVE)

    def prove(self, is_open: np.ndarray, cutoff: float) -> Relaxed:
        """Likewise, with more effort in pricing for as long as that could raise the bound."""
        bound = -math.inf
        for level in range(len(EFFORTS)):
            relaxed = self._generate(is_open, cutoff, level, _GAP_IN_A_PROOF)
            bound = max(bound, relaxed.bound)
            if bound > cutoff + ROUNDING or bound == math.inf:
                return Relaxed(relaxed.estimate, bound, None)
            if relaxed.shares is not None and _round_alike(bound, relaxed.estimate):
                break
        return relaxed._replace(bound=bound)

    def _generate(self, is_open: np.ndarray, cutoff: float, level: int, gap: float) -> Relaxed:
        master = self._master
        master.allow(master.columns.fit(is_open))
        radius = _FIRST_RADIUS * self._part.unit
        self._radii = np.clip(self._radii, radius / 2, 4 * radius)
        centre = self._price(self.duals, is_open, level)
        bound = centre.bound
        is_exhausted = False
        while not centre.is_above(cutoff):
            master.confine(self.duals, self._radii)
            optimum = master.solve()
            is_closed = is_exhausted or optimum.cost - centre.estimate < gap
            is_closed |= optimum.cost <= cutoff and _round_alike(centre.estimate, optimum.cost)
            if is_closed and not optimum.is_confined.any():
                shares = master.columns.mixed(optimum.shares, is_open.shape)
                return Relaxed(centre.estimate, bound, shares)
            self._drop_idle(optimum)
            priced = self._price(optimum.duals, is_open, level)
            bound = max(bound, priced.bound)
            centre = self._moved(self._corrected(centre, priced.columns), priced, optimum)
            is_exhausted = not len(priced.columns.costs) and not optimum.is_confined.any()
        return Relaxed(centre.estimate, bound, None)

    def _price(self, duals: np.ndarray, is_open: np.ndarray, level: int) -> PricingPass:
        master = self._master
        priced = self._part.price(duals, is_open, master.columns.chosen(master.is_allowed), level)
        master.add(priced.columns)
        return priced

    def _corrected(self, centre: PricingPass, found: Columns) -> PricingPass:
        """New rows may show that the centre is worth less than it seemed."""
        cheapest = centre.cheapest.copy()
        np.minimum.at(cheapest, found.owners, found.costs_less(self._part.linking.pay(self.duals)))
        fall = float((centre.cheapest - cheapest).sum())
        return centre._replace(cheapest=cheapest, estimate=centre.estimate - fall)

    def _moved(self, centre: PricingPass, priced: PricingPass, optimum: Optimum) -> PricingPass:
        """Move and size the box. Returns what was priced at its centre."""
        promised = optimum.cost - centre.estimate
        gained = priced.estimate - centre.estimate
        came_true = not len(priced.columns.costs)
        if not came_true and gained <= _ENOUGH * promised:
            self._radii = np.maximum(_SHRINKAGE_IN_PLACE * self._radii, _LEAST_RADIUS)
            return centre
        growth = _GROWTH if came_true or gained > _GOOD * promised else 1
        shrunk = np.maximum(_SHRINKAGE * self._radii, _LEAST_RADIUS)
        self._radii = np.where(optimum.is_confined, growth * self._radii, shrunk)
        self.duals = optimum.duals
        return priced

    def _drop_idle(self, optimum: Optimum) -> None:
        """Many at once, since HiGHS must then factorise afresh."""
        master = self._master
        most = _COLUMNS_PER_CONSTRAINT * constraints_of(self._part)
        reduced = np.where(master.is_allowed, optimum.reduced_costs, np.inf)
        is_dropped = ~master.is_allowed
        is_dropped[np.argsort(reduced, kind="stable")[most:]] = True
        if is_dropped.sum() > len(reduced) / 3:
            master.drop(is_dropped)


def _round_alike(lower: float, upper: float) -> bool:
    """Costs are whole numbers, so nothing between these two can raise a bound."""
    return bool(np.ceil(lower - ROUNDING) >= upper - ROUNDING)
