"""Column generation with the simplex method, stabilised by a box around the best duals yet.

This is the boxstep method (Marsten, Hogan and Blankenship, 1975), with a radius for each
constraint. It ends at a vertex, where most nurses have one row.
"""

import math

import numpy as np

from inrc2_hh.engine.columns.master import Master, Optimum
from inrc2_hh.engine.columns.part import EFFORTS, P, ROUNDING, Part, Relaxed, Round
from inrc2_hh.engine.columns.pool import Columns

P.update(serious=0.05, good=0.3, grow=2, shrink=0.8, null=0.9, radius=2, floor=0.2, keep=3, gap=0.3)


class Simplex:
    """See `Relaxation`. `unit` is a typical cost of one cell, to which the box is scaled."""

    def __init__(self, part: Part, columns: Columns, duals: np.ndarray) -> None:
        self.duals = duals
        self.level = 0
        self.columns = columns
        self._part = part
        self._radius = P['radius'] * part.unit
        self._radii = np.full(len(duals), self._radius)
        self._master = Master(part)
        self._master.add(columns)

    def relax(self, is_open: np.ndarray, cutoff: float, gap=None) -> Relaxed:
        master = self._master
        gap = P['gap'] if gap is None else gap
        master.allow(master.columns.fit(is_open))
        self._radii = np.clip(self._radii, self._radius / 2, self._radius * 4)
        centre = self._price(self.duals, is_open)
        bound = centre.bound
        while centre.estimate <= cutoff + ROUNDING and centre.estimate < math.inf:
            master.confine(self.duals, self._radii)
            optimum = master.solve()
            self.columns = master.columns
            self.shares = optimum.shares
            if not optimum.is_confined.any() and _is_closed(centre.estimate, optimum.cost, cutoff, gap):
                return Relaxed(centre.estimate, bound, self.columns.mixed(self.shares, is_open.shape))
            self._drop_idle(optimum)
            priced = self._price(optimum.duals, is_open)
            bound = max(bound, priced.bound)
            centre = self._moved(self._corrected(centre, priced.columns), priced, optimum)
            if not len(priced.columns.costs) and not optimum.is_confined.any() and centre.estimate <= cutoff + ROUNDING:
                return Relaxed(centre.estimate, bound, self.columns.mixed(self.shares, is_open.shape))
        return Relaxed(centre.estimate, bound, None)

    def prove(self, is_open: np.ndarray, cutoff: float) -> Relaxed:
        """Likewise, with more effort in pricing for as long as that could raise the bound."""
        bound = -math.inf
        for self.level in range(len(EFFORTS)):
            relaxed = self.relax(is_open, cutoff, 0.05)
            bound = max(bound, relaxed.bound)
            if bound > cutoff + ROUNDING:
                return Relaxed(relaxed.estimate, bound, None)
            if relaxed.shares is not None and np.ceil(bound - ROUNDING) >= relaxed.estimate - ROUNDING:
                break
        return relaxed._replace(bound=bound)

    def _price(self, duals: np.ndarray, is_open: np.ndarray) -> Round:
        master = self._master
        priced = self._part.price(duals, is_open, master.columns.chosen(master.is_allowed), self.level)
        master.add(priced.columns)
        return priced

    def _corrected(self, centre: Round, found: Columns) -> Round:
        """New rows may show that the centre is worth less than it seemed."""
        cheapest = centre.cheapest.copy()
        np.minimum.at(cheapest, found.owners, found.costs_less(self._part.linking.pay(self.duals)))
        fall = float((centre.cheapest - cheapest).sum())
        return centre._replace(cheapest=cheapest, estimate=centre.estimate - fall)

    def _moved(self, centre: Round, priced: Round, optimum: Optimum) -> Round:
        """The box moves if enough of the rise that the master promised came true."""
        promised = optimum.cost - centre.estimate
        gained = priced.estimate - centre.estimate
        is_kept = not len(priced.columns.costs)
        if not is_kept and gained <= P['serious'] * promised:
            self._radii = np.maximum(self._radii * P['null'], P['floor'])
            return centre
        growth = P['grow'] if is_kept or gained > P['good'] * promised else 1
        shrunk = np.maximum(self._radii * P['shrink'], P['floor'])
        self._radii = np.where(optimum.is_confined, growth * self._radii, shrunk)
        self.duals = optimum.duals
        return priced

    def _drop_idle(self, optimum: Optimum) -> None:
        master = self._master
        most = int(P['keep'] * (len(self._part.nurses) + len(self.duals)))
        reduced = np.where(master.is_allowed, optimum.reduced_costs, np.inf)
        is_dropped = ~master.is_allowed
        if len(reduced) > 1.5 * most:
            is_dropped[np.argsort(reduced, kind="stable")[most:]] = True
        if is_dropped.sum() > 0.3 * len(reduced):
            master.drop(is_dropped)


def _is_closed(lower: float, upper: float, cutoff: float, gap: float) -> bool:
    """Costs are whole numbers, so no more columns are needed once they round up alike."""
    if upper - lower < gap:
        return True
    return upper <= cutoff and math.ceil(lower - ROUNDING) >= upper - ROUNDING
