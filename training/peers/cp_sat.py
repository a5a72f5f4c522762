"""The peer: OR-Tools CP-SAT on one worker, with our forecast, our lookahead and our time."""

import time

import numpy as np

from inrc2_hh.inrc2.feasibility import decide
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.records.as_ward import as_rosters
from inrc2_hh.inrc2.records.history import next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.skills import with_skills
from inrc2_hh.inrc2.task.amending import duties_of
from inrc2_hh.inrc2.task.week import outlook_for
from inrc2_hh.training.config import Solver
from inrc2_hh.training.peers.window_model import Model

# Seconds for one neighbourhood. Its size follows whether CP-SAT finishes in them.
_PATIENCE = 0.2
# For each span of days, the nurses in its first neighbourhood.
_SIZES = {2: 25.0, 3: 15.0, 5: 7.0, 14: 2.0}


def solve_horizon(instance: Instance, solver: Solver, seed: int, timeout: float) -> list[Roster]:
    """Each week gets `timeout` seconds, after a first feasible roster that it gets for free."""
    scenario, history, weeks = instance
    memory: Memory | None = None
    rosters = []
    for week in weeks:
        outlook = outlook_for(scenario, history, [week], memory, solver)
        # A feasible week to start from, and to fall back on.
        first = decide(scenario, history, [week], timeout + 10).rota
        roster = Roster(scenario.name, history.week, ())
        if first is not None:
            [roster] = as_rosters(scenario, range(history.week, history.week + 1), first)
            start = np.pad(duties_of(scenario, roster), ((0, 0), (0, outlook.days - 7)))
            rows = improve(outlook, start, seed, timeout)
            shifts = [
                (scenario.nurses[nurse].name, day, scenario.shifts[rows[nurse, day] - 1].name)
                for nurse, day in np.argwhere(rows[:, :7]).tolist()
            ]
            roster = Roster(scenario.name, history.week, with_skills(scenario, week, (), shifts))
        rosters.append(roster)
        history = next_history(scenario, history, roster)
        if solver.use_memory:
            memory = outlook.memory
    return rosters


def improve(outlook: Outlook, rows: np.ndarray, seed: int, seconds: float) -> np.ndarray:
    """Large neighbourhood search (Shaw, 1998): CP-SAT plans some nurses on some days at a time."""
    deadline = time.monotonic() + seconds
    rng = np.random.default_rng(seed)
    rows = rows.copy()
    nurses, days = rows.shape
    # A row that is far from its limits needs all its days at once, so each is planned alone first.
    for nurse in rng.permutation(nurses).tolist():
        left = deadline - time.monotonic()
        if left > 0:
            rows[[nurse]] = Model(outlook, rows, [nurse]).solve(seed, left)[0]
    sizes = {min(span, days): size for span, size in _SIZES.items()}
    while True:
        left = deadline - time.monotonic()
        if left <= 0:
            break
        span = int(rng.choice(list(sizes)))
        # A span may overhang the window and is pushed back in, so the ends are not neglected.
        first = int(np.clip(rng.integers(1 - span // 2, days - span // 2), 0, days - span))
        free = rng.permutation(nurses)[: round(sizes[span])].tolist()
        model = Model(outlook, rows, free, range(first, first + span))
        rows[free], is_best = model.solve(seed, min(_PATIENCE, left))
        if is_best and (len(free), span) == rows.shape:
            break
        sizes[span] = float(np.clip(sizes[span] * (1.1 if is_best else 0.8), 1, nurses))
    return rows
