"""The peer on any ward: OR-Tools CP-SAT on the exact model, in one thread."""

import time
from typing import Any

from ortools.sat.python import cp_model

from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.exact.program import ONE, OutOfTime
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import Ward

# Its portfolio, neighbourhood searches included, takes turns in the one thread.
PARAMETERS = {"num_workers": 1, "interleave_search": True, "linearization_level": 2}


def solve_period(ward: Ward, seed: int, seconds: float) -> Rota:
    """Building the model is not counted. With no answer, nobody works."""
    try:
        linear = LinearModel(ward, deadline=time.monotonic() + 10 * seconds)
    except OutOfTime:
        return Rota(())
    model: Any = cp_model.CpModel()
    variables = [model.new_int_var(0, highest, "") for highest in linear.program.highest]
    for row, is_equal in linear.program.constraints:
        terms = {variable: factor for variable, factor in row.items() if variable != ONE}
        total = cp_model.LinearExpr.weighted_sum(
            [variables[v] for v in terms], list(terms.values())
        )
        limit = -int(row.get(ONE, 0))
        model.add(total == limit if is_equal else total <= limit)
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, linear.program.costs))
    solver = cp_model.CpSolver()
    for name, value in PARAMETERS.items():
        setattr(solver.parameters, name, value)
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Rota(())
    return linear.rota(list(solver.response_proto.solution))
