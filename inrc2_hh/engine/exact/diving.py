"""A program of flows solved by diving: its linear relaxation is rounded up a little at a time.

That relaxation is nearly whole, so this beats branching by far.
"""

import numpy as np

from inrc2_hh.engine.exact.highs import Solver
from inrc2_hh.engine.exact.program import Optimum, Program

_TOLERANCE = 1e-6
# HiGHS flounders when all points tie, so small, fixed, random costs break the ties. A unit of true
# cost weighs this much, and they weigh less than the second number.
_UNIT = 100
_TIE_BREAK = 0.1
# Where a dive will not do, branching stops within this share of the least cost.
_GAP = 0.02
# So many variables are tried alone, when those of all weeks cannot be rounded up at once.
_TRIED_ALONE = 8


def solve_by_diving(program: Program) -> Optimum | None:
    """Like `Program.solve`, but the cost is only nearly the least, and no bound is given."""
    if not program.costs:
        return program.solve()
    count = len(program.costs)
    costs = _UNIT * np.array(program.costs) + _TIE_BREAK * np.random.default_rng(0).random(count)
    relaxation = program.solver(costs, is_whole=False)
    values = program.run(relaxation).values
    if values is None:
        return None
    has_costs = any(program.costs)
    if len(_fractional(values)):
        # A dive finds some whole point, and not a cheap one.
        values = None if has_costs else _dive(program, relaxation, values)
    if values is None:
        values = program.run(program.solver(costs, gap=_GAP if has_costs else 1)).values
    if values is None:
        return None
    return Optimum(np.rint(values).astype(int).tolist(), 0)


def _dive(program: Program, relaxation: Solver, values: np.ndarray) -> np.ndarray | None:
    """Whole values, or None at a dead end."""
    lowest = np.zeros(len(values))
    weeks = np.array(program.days) // 7
    while len(_fractional(values)):
        split = _fractional(values)
        one_a_week = split[np.unique(weeks[split], return_index=True)[1]]
        for raised in (one_a_week, *split[:_TRIED_ALONE, None]):
            trial = lowest.copy()
            trial[raised] = np.ceil(values[raised])
            relaxation.set_lowest(trial)
            found = program.run(relaxation).values
            if found is not None:
                values = found
                lowest = trial
                break
        else:
            return None
    return values


def _fractional(values: np.ndarray) -> np.ndarray:
    """The variables that are not whole, those nearest to the next whole number first."""
    fractions = (values + _TOLERANCE) % 1 - _TOLERANCE
    split = np.flatnonzero(fractions > _TOLERANCE)
    return split[np.argsort(-fractions[split], kind="stable")]
