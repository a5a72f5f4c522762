"""Methods that raise the lower bound: on the relaxation over rows, and by branching on it."""

import math

import numpy as np

from inrc2_hh.engine.columns.branching import Tree
from inrc2_hh.engine.columns.part import EFFORTS, P, ROUNDING, Part
from inrc2_hh.engine.columns.proximal import Proximal
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.methods.dives import started
from inrc2_hh.engine.methods.portfolio import Portfolio, Root

P.update(relaxshare=0.25, branchshare=0.04, small=400)
_STAGE = 10  # rounds


def relax(portfolio: Portfolio, levers: Levers) -> None:
    """Go on with the relaxation of the whole ward, whose rows and duals the other methods use."""
    record = portfolio.records["relax"]
    with portfolio.metered(levers["effort"] * P['relaxshare'] * portfolio.work) as meter:
        part = _whole(portfolio, meter)
        if part is None:
            record.is_finished = True
            return
        proximal = started(portfolio, part)
        if portfolio.root is None:
            penalties = np.geomspace(P['r0'], P['r1'], 7 + 1)
            stages = [*zip(penalties, penalties[1:]), *[(P['r1'], P['r1'])] * 3]
            level = 0
        else:
            level = portfolio.root.level
            stages = [(P['r1'] * 2, P['r1'] * 2)] * 3
        for first, last in stages:
            relaxed = proximal.warm_up(_STAGE, first, last)
            _note(portfolio, part, proximal, relaxed.estimate, relaxed.bound, level)
            if portfolio.is_proven or proximal.is_settled(relaxed):
                break
        _prove(portfolio, part, proximal, level)


def _prove(portfolio: Portfolio, part: Part, proximal: Proximal, level: int) -> None:
    """Price with more effort, until that is no longer what keeps the bound low."""
    offset = portfolio.offset_of(part)
    while True:
        proximal.level = level
        relaxed = proximal.warm_up(2, P['r1'] * 2, P['r1'] * 2)
        _note(portfolio, part, proximal, relaxed.estimate, relaxed.bound, level)
        highest = math.ceil(proximal.cost + offset - 0.05)
        if portfolio.proof.bound >= highest and proximal.missed < 0.1:
            portfolio.records["relax"].is_finished = True
            return
        unproven = relaxed.estimate - relaxed.bound
        if level + 1 == len(EFFORTS) or unproven <= max(proximal.cost - relaxed.estimate, 0.05):
            return
        level += 1


def branch(portfolio: Portfolio, levers: Levers) -> None:
    """Go on with branch and price, in which HiGHS solves each node to the end."""
    record = portfolio.records["branch"]
    proof = portfolio.proof
    with portfolio.metered(levers["effort"] * P['branchshare'] * portfolio.work) as meter:
        part = _whole(portfolio, meter)
        if part is None or len(part.nurses) + len(part.linking.targets) > P['small']:
            record.is_finished = True
            return
        offset = portfolio.offset_of(part)
        if proof.tree is None:
            proximal = started(portfolio, part)
            proximal.warm_up(_STAGE, P['r1'], P['r1'])
            proof.tree = Tree(proximal.columns, proximal.duals)
        for rows in proof.tree.explore(part, lambda: portfolio.best_cost - offset - 1):
            if rows is not None:
                portfolio.search.offer(rows)
            proof.raise_to(min(proof.tree.bound + offset, portfolio.best_cost))
        record.is_finished = True


def _whole(portfolio: Portfolio, meter: Meter) -> Part | None:
    """None if some nurse has no row that keeps her hard rules."""
    part = portfolio.part(np.arange(len(portfolio.task.nurses)), portfolio.open_duties(), meter)
    portfolio.proof.rowless |= part.rowless()
    return None if portfolio.proof.rowless else part


def _note(
    portfolio: Portfolio, part: Part, proximal: Proximal, estimate: float, bound: float, level: int
) -> None:
    offset = portfolio.offset_of(part)
    multipliers = part.linking.multipliers_from(proximal.duals)
    portfolio.root = Root(proximal.columns, proximal.shares.copy(), multipliers, estimate + offset, level)
    portfolio.proof.raise_to(bound + offset)
