"""Methods that dive on the linear relaxation over rows, of the whole roster or of a part."""

import math
from collections.abc import Callable

import numpy as np

from inrc2_hh.engine.columns import diving
from inrc2_hh.engine.columns.part import P, Part, Relaxation
from inrc2_hh.engine.columns.pool import Columns
from inrc2_hh.engine.columns.proximal import Proximal
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.methods.parts import Outcome, cells_for, disputed, few_days, few_nurses
from inrc2_hh.engine.methods.portfolio import Portfolio

P.update(cells=200, partshare=0.04, diveshare=0.15, simplex=0, eq=0)
# The present rows start with this share, where the relaxation has others to offer.
_PRESENT_SHARE = 1e-3


def dive(portfolio: Portfolio, levers: Levers) -> None:
    """All cells."""
    with portfolio.metered(levers["effort"] * P['diveshare'] * portfolio.work) as meter:
        _dive_on(portfolio, np.ones(portfolio.search.best_rows.shape, bool), meter)


def dive_nurses(portfolio: Portfolio, levers: Levers) -> None:
    """A few nurses, over many days."""
    _dive_on_part(portfolio, levers, "dive_nurses", few_nurses)


def dive_days(portfolio: Portfolio, levers: Levers) -> None:
    """Many nurses, over a few days."""
    _dive_on_part(portfolio, levers, "dive_days", few_days)


def dive_disputed(portfolio: Portfolio, levers: Levers) -> None:
    """The cells on which the best roster and the relaxation differ."""
    _dive_on_part(portfolio, levers, "dive_disputed", disputed)


def _dive_on_part(
    portfolio: Portfolio, levers: Levers, name: str, choose: Callable[[Portfolio, float], np.ndarray]
) -> None:
    record = portfolio.records[name]
    is_free = choose(portfolio, cells_for(portfolio, record, P['cells'], levers["size"]))
    outcome = Outcome.OUT_OF_WORK
    with portfolio.metered(levers["effort"] * P['partshare'] * portfolio.work) as meter:
        outcome = _dive_on(portfolio, is_free, meter)
    record.cells *= outcome.value
    P.setdefault('outcomes', {}); k = name[5:8] + ':' + outcome.name[-5:]; P['outcomes'][k] = P['outcomes'].get(k, 0) + 1


def _dive_on(portfolio: Portfolio, is_free: np.ndarray, meter: Meter) -> Outcome:
    part = _part_of(portfolio, is_free, meter)
    if part is None:
        return Outcome.NOTHING_BETTER_EXISTS
    cutoff = part.present_cost - 1 + P['eq']
    proximal = started(portfolio, part)
    relaxation: Relaxation = proximal
    root = proximal.warm_up(int(P['rrs']), P['rsub'], P['r1'], cutoff)
    if root.shares is not None and len(part.nurses) + len(proximal.duals) <= P['simplex']:
        relaxation = proximal.as_simplex()
    if root.shares is not None:
        root = relaxation.relax(part.is_open, cutoff)
    if root.shares is None:
        return Outcome.NOTHING_BETTER_EXISTS
    found = diving.dive(relaxation, part.is_open, root, cutoff, portfolio.rng)
    if found is None:
        return Outcome.NOTHING_BETTER_FOUND
    rows = portfolio.search.best_rows.copy()
    rows[part.nurses] = found
    return Outcome.BETTER if portfolio.search.offer(rows) else Outcome.NOTHING_BETTER_FOUND


def _part_of(portfolio: Portfolio, is_free: np.ndarray, meter: Meter) -> Part | None:
    """A row that breaks a hard rule is set free whole, unless there is none that keeps them."""
    search = portfolio.search
    search.window.load(search.best_rows)
    is_free[search.window.state.rows.tables.nurses["broken"] > 0] = True
    is_free[list(portfolio.proof.rowless)] = False
    nurses = np.flatnonzero(is_free.any(axis=1))
    if not len(nurses):
        return None
    is_open = np.where(is_free[..., None], portfolio.open_duties(), portfolio.best_duties())
    part = portfolio.part(nurses, is_open[nurses], meter)
    rowless = part.rowless()
    if not rowless:
        return part
    portfolio.proof.rowless |= rowless
    return _part_of(portfolio, is_free, meter)


def started(portfolio: Portfolio, part: Part) -> Proximal:
    """From the root's rows and duals. Without those, from the annealer's."""
    columns = part.present
    shares = np.full(len(columns.costs), _PRESENT_SHARE)
    root = portfolio.root
    if root is None:
        annealed = portfolio.search.window.multipliers / portfolio.task.scale
        duals = part.better_duals(part.linking.duals_from(annealed))
    else:
        duals = part.linking.duals_from(root.multipliers)
        fitting, known = _fitting(root.columns, part)
        columns = columns.joined(known)
        shares = np.append(shares, root.shares[fitting])
    return Proximal(part, columns, shares, duals)


def _fitting(columns: Columns, part: Part) -> tuple[np.ndarray, Columns]:
    """Which of the whole ward's columns the part can use, and those with the part's owners."""
    chosen = np.flatnonzero(np.isin(columns.owners, part.nurses))
    own = columns.chosen(chosen)
    own = own._replace(owners=np.searchsorted(part.nurses, own.owners))
    fits = own.fit(part.is_open)
    return chosen[fits], own.chosen(fits)
