"""The peer on any ward: OR-Tools CP-SAT on the exact model, on all cores and with a hint."""

import os
import time
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from inrc2_hh.engine.exact.linear import LinearModel, Problem, Scope
from inrc2_hh.engine.exact.program import ONE, OutOfTime, Program
from inrc2_hh.engine.exact.settled import Settled
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.period import plan
from inrc2_hh.stored.speed import work_rate

# Our search gets this share of the time, to make the roster that CP-SAT starts from.
_FIRST_SHARE = 0.05
# With fewer workers CP-SAT leaves out much of its portfolio, so they may share cores.
_FEWEST_WORKERS = 8
_POLL_SECONDS = 0.02


def solve_period(ward: Ward, seed: int, seconds: float) -> Rota:
    """`seconds` are of CPU time, over all cores. Building the model is not counted."""
    started = time.process_time()
    first = plan(ward, seed=seed, work=max(int(_FIRST_SHARE * seconds * work_rate()), 1)).rota
    return improve(ward, first, seed, seconds - (time.process_time() - started))


def improve(ward: Ward, first: Rota, seed: int, seconds: float) -> Rota:
    """The result is no worse than `first`, which need not be feasible."""
    rows = np.array([list(map(ward.duties.index, row)) for row in first.rows(ward).values()])
    # A window of all cells gives each variable a value, and only a whole hint helps CP-SAT.
    scope = Scope(settled=Settled(ward, rows, np.ones(rows.shape, bool)))
    problem = Problem(ward)
    try:
        linear = LinearModel(problem, scope, deadline=time.monotonic() + 10 * seconds)
    except OutOfTime:
        return first
    costs = linear.program.costs_with_breaches(problem.heaviest)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = max(os.cpu_count() or 1, _FEWEST_WORKERS)
    solver.parameters.random_seed = seed % 2**31
    status = _solve_within(solver, _model_of(linear.program, costs), seconds)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return first
    values = list(solver.response_proto.solution)
    return linear.rota(values) if costs @ values <= costs @ linear.program.start else first


def _model_of(program: Program, costs: np.ndarray) -> Any:
    model: Any = cp_model.CpModel()
    variables = [model.new_int_var(0, highest, "") for highest in program.highest]
    for variable, value in zip(variables, program.start, strict=True):
        model.add_hint(variable, value)
    for row, is_equal in program.constraints:
        terms = {variable: factor for variable, factor in row.items() if variable != ONE}
        total = cp_model.LinearExpr.weighted_sum(
            [variables[v] for v in terms], list(terms.values())
        )
        limit = -int(row.get(ONE, 0))
        model.add(total == limit if is_equal else total <= limit)
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, costs.tolist()))
    return model


def _solve_within(solver: Any, model: Any, cpu_seconds: float) -> Any:
    """CP-SAT's own limit is on the wall clock, so its CPU time is watched from outside."""
    end = time.process_time() + cpu_seconds
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not solving.done() and time.process_time() < end:
                wait([solving], _POLL_SECONDS)
        finally:
            # A stop is lost if it comes before the search has begun.
            while not solving.done():
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
        return solving.result()
