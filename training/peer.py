"""The peer: OR-Tools CP-SAT on one worker, with our forecast, our lookahead and our time."""

import time

import numpy as np

from inrc2_hh.env import outlook_for
from inrc2_hh.exact.feasibility import decide
from inrc2_hh.lookahead.memory import Memory
from inrc2_hh.lookahead.outlook import Outlook
from inrc2_hh.problem.history import next_history
from inrc2_hh.problem.instance import Instance
from inrc2_hh.problem.roster import Roster
from inrc2_hh.problem.skills import with_skills
from inrc2_hh.search.amending import duties_of
from inrc2_hh.training.config import Solver
from inrc2_hh.training.peer_model import Model

# Seconds for one neighbourhood. Its size follows whether CP-SAT finishes in them.
_PATIENCE = 0.15


def solve_horizon(instance: Instance, solver: Solver, seed: int, timeout: float) -> list[Roster]:
    """Each week gets `timeout` seconds, after a first feasible roster that it gets for free."""
    scenario, history, weeks = instance
    memory: Memory | None = None
    rosters = []
    for week in weeks:
        outlook = outlook_for(scenario, history, [week], memory, solver)
        # A feasible week to start from, and to fall back on.
        verdict = decide(scenario, history, [week], timeout + 10)
        roster = verdict.rosters[0] if verdict.feasible else Roster(scenario.name, history.week, ())
        start = np.pad(duties_of(scenario, roster), ((0, 0), (0, 7 * outlook.weeks - 7)))
        if verdict.feasible:
            rows = improve(outlook, start, seed, timeout)
            shifts = [
                (scenario.nurses[nurse].name, day, scenario.shifts[rows[nurse, day] - 1].name)
                for nurse, day in np.argwhere(rows[:, :7]).tolist()
            ]
            roster = Roster(scenario.name, history.week, with_skills(scenario, week, (), shifts))
        rosters.append(roster)
        history, memory = (
            next_history(scenario, history, roster),
            outlook.memory if solver.use_memory else None,
        )
    return rosters


def improve(outlook: Outlook, rows: np.ndarray, seed: int, seconds: float) -> np.ndarray:
    """Large neighbourhood search: CP-SAT plans a few nurses at a time, with the others fixed."""
    deadline, rng, rows = time.monotonic() + seconds, np.random.default_rng(seed), rows.copy()
    size, turns = 2.0, np.zeros(len(rows))
    while (left := deadline - time.monotonic()) > 0:
        # Those who have waited longest go first, give or take a round.
        free = np.argsort(turns + rng.random(len(rows)))[: round(size)].tolist()
        turns[free] += 1
        found, is_best = Model(outlook, rows, free).solve(seed, min(_PATIENCE, left))
        rows[free] = found
        if is_best and len(free) == len(rows):
            break
        size = max(size * (1.05 if is_best else 0.85), 1)
    return rows
