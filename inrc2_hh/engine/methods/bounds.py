"""Methods that raise the lower bound: on the relaxation over rows, and by branching on it."""

import math

import numpy as np

from inrc2_hh.engine.columns.branching import Tree
from inrc2_hh.engine.columns.generation import MOST_CONSTRAINTS, constraints_of
from inrc2_hh.engine.columns.part import EFFORTS, Part, Relaxed
from inrc2_hh.engine.columns.proximal import PENALTY, Proximal
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.methods.portfolio import Portfolio, Root

# The penalty of each pass: the first time, and whenever the relaxation is taken up again.
_FIRST_PENALTIES = (*np.geomspace(PENALTY / 30, PENALTY, 70), *[PENALTY] * 30)
_LATER_PENALTIES = (2 * PENALTY,) * 30
_PASSES_BEFORE_BRANCHING = 10
# The master's cost is taken to be right to within this.
_ACCURACY = 0.05


def relax(portfolio: Portfolio, levers: Levers) -> None:
    """Go on with the relaxation of the whole ward, whose rows and duals the other methods use."""
    work = levers["effort"] * portfolio.task.numbers.methods.relaxing * portfolio.work
    with portfolio.metered(work) as meter:
        part = _whole(portfolio, meter)
        if part is None:
            portfolio.records["relax"].is_finished = portfolio.proof.is_infeasible
            return
        proximal = portfolio.proximal(part)
        level = 0 if portfolio.root is None else portfolio.root.level
        passes = 0 if portfolio.root is None else portfolio.root.passes
        for penalty in _FIRST_PENALTIES[passes:] or _LATER_PENALTIES:
            relaxed = proximal.warm_up(1, penalty, penalty, level=level)
            _note(portfolio, part, proximal, relaxed, level)
            is_settled = abs(proximal.cost - relaxed.estimate) < _ACCURACY and proximal.is_met
            if is_settled or portfolio.is_proven:
                break
        _prove(portfolio, part, proximal, level)


def _prove(portfolio: Portfolio, part: Part, proximal: Proximal, first_level: int) -> None:
    """Price with more effort, until that is no longer what keeps the bound low."""
    for level in range(first_level, len(EFFORTS)):
        relaxed = proximal.warm_up(2, 2 * PENALTY, 2 * PENALTY, level=level)
        _note(portfolio, part, proximal, relaxed, level)
        highest = math.ceil(proximal.cost + portfolio.offset_of(part) - _ACCURACY)
        if portfolio.proof.bound >= highest and proximal.is_met:
            portfolio.records["relax"].is_finished = True
            return
        if relaxed.estimate - relaxed.bound <= max(proximal.cost - relaxed.estimate, _ACCURACY):
            return


def branch(portfolio: Portfolio, levers: Levers) -> None:
    """Go on with branch and price, in which HiGHS solves each node to the end."""
    record = portfolio.records["branch"]
    proof = portfolio.proof
    work = levers["effort"] * portfolio.task.numbers.methods.part * portfolio.work
    with portfolio.metered(work) as meter:
        part = _whole(portfolio, meter)
        if part is None:
            record.is_finished = proof.is_infeasible
            return
        if constraints_of(part) > MOST_CONSTRAINTS or record.is_finished:
            record.is_finished = True
            return
        offset = portfolio.offset_of(part)
        if proof.tree is None:
            proximal = portfolio.proximal(part)
            proximal.warm_up(_PASSES_BEFORE_BRANCHING, PENALTY, PENALTY)
            proof.tree = Tree(proximal.columns, proximal.duals)
        was_feasible = not portfolio.search.best.violations
        for rows in proof.tree.explore(part, lambda: portfolio.best_cost - offset - 1):
            if rows is not None:
                portfolio.offer(rows)
            proof.raise_to(min(proof.tree.bound + offset, portfolio.best_cost))
            if not was_feasible and not portfolio.search.best.violations:
                # Only now is it known how dear hard cover must be, for no saving to outweigh it.
                proof.tree = None
                return
        record.is_finished = True


def _whole(portfolio: Portfolio, meter: Meter) -> Part | None:
    """None if some nurse has no known row that keeps her hard rules."""
    part = portfolio.part(np.arange(len(portfolio.task.nurses)), portfolio.open_duties(), meter)
    return None if portfolio.proof.note_rowless(part) else part


def _note(
    portfolio: Portfolio, part: Part, proximal: Proximal, relaxed: Relaxed, level: int
) -> None:
    offset = portfolio.offset_of(part)
    portfolio.proof.raise_to(relaxed.bound + offset)
    portfolio.proof.misses_cover |= relaxed.bound > part.hard_weight / 2
    if relaxed.shares is not None:
        multipliers = part.linking.multipliers_from(proximal.duals)
        portfolio.root = Root(
            columns=proximal.columns,
            shares=proximal.shares.copy(),
            multipliers=multipliers,
            estimate=relaxed.estimate + offset,
            level=level,
            passes=1 if portfolio.root is None else portfolio.root.passes + 1,
        )
