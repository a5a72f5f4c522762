"""The exact window: fix-and-optimise (Helber and Sahling, 2010) on the compact model.

Some cells of a roster are freed, all others are settled, and HiGHS branches from the present
roster. The result is never worse. A hard rule that the roster keeps on a row stays hard, and one
that it breaks gets a heavy price. If hard cover is missed in the window, all of that gets the
price, so a shortage can move to where it is smaller.
"""

import math
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.exact.highs import Effort, Solver
from inrc2_hh.engine.exact.linear import LinearModel, Problem, Scope
from inrc2_hh.engine.exact.price import Price
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.engine.exact.settled import Settled
from inrc2_hh.engine.meter import Meter
from inrc2_hh.model.ward import Ward

# HiGHS does not call back from the smaller programs that its heuristics solve, so their work could
# be neither counted nor limited. The present roster does their job.
_OPTIONS: dict[str, bool | int | float | str] = {
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    # A window is small and its start is good, so cheap nodes pay better than strong ones.
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_find_analytic_centre": False,
    "mip_detect_symmetry": False,
}
_TOLERANCE = 1e-4


class Solved(NamedTuple):
    """What became of a window.

    Attributes
    ----------
    rows
        The best roster found, which may be the present one. None after an interruption, or if
        the work did not suffice to begin.
    is_optimal
        Whether no other duties in the window do better.
    lower_bound
        No feasible roster with the same settled cells costs less. It leaves out what the window
        cannot change, so it is tight only if every cell is free.
    """

    rows: np.ndarray | None
    is_optimal: bool
    lower_bound: int


_NOTHING = Solved(None, False, 0)


class WindowSolver:
    """It holds only caches, on which neither results nor work depend, so copies may share it."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self._problem = Problem(ward)

    def solve(self, rows: np.ndarray, is_free: np.ndarray, meter: Meter) -> Solved:
        """`rows` index the ward's duties, and `is_free` marks the window, by nurse and day.

        It adds to `meter.spent`, which may pass the limit, and never raises `OutOfWork`. An
        interrupted call is charged nothing, so a replay that ends at `spent` does not begin it.
        """
        if meter.spent >= meter.limit:
            return _NOTHING
        scope = Scope(settled=Settled(self._ward, rows, is_free))
        try:
            model = LinearModel(self._problem, scope, is_stopped=meter.is_interrupted)
            return self._branch(model, rows, meter)
        except OutOfTime:
            meter.was_interrupted = True
            return _NOTHING

    def _branch(self, model: LinearModel, rows: np.ndarray, meter: Meter) -> Solved:
        program = model.program
        price = Price(program)
        work_left = meter.limit - meter.spent
        if not program.costs:
            meter.spent += price.of_building
            return Solved(rows.copy(), True, 0)
        if price.of(Effort()) >= work_left:
            # The root cannot be cut short, so it is not begun.
            meter.spent += price.of_building
            return _NOTHING
        costs = program.costs_with_breaches(self._problem.heaviest)
        start = np.array(program.start)
        solver = Solver(program.matrix, costs, np.array(program.highest), True, _OPTIONS)
        solver.start_from(start)
        outcome = solver.run(meter.is_interrupted, lambda effort: price.of(effort) >= work_left)
        if outcome.was_stopped:
            raise OutOfTime
        # The last unit lets a replay whose limit is this total pass every check.
        meter.spent += price.of(outcome.effort) + 1
        if outcome.values is None:
            return Solved(rows.copy(), False, 0)
        values = np.rint(outcome.values).astype(np.int64)
        best = rows.copy()
        if costs @ values <= costs @ start:
            for nurse, day, duty in model.cells(values.tolist()):
                best[nurse, day] = self._ward.duties.index(duty)
        return Solved(best, outcome.is_proven, math.ceil(max(outcome.lower_bound - _TOLERANCE, 0)))
