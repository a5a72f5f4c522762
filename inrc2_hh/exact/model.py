"""H1 to H4 as an integer flow of nurses from one day's shift to the next.

Under the hard rules alone, nurses with the same skills and pins are interchangeable. So the model
counts them, and its size hardly depends on the ward's.
"""

import time
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from inrc2_hh.problem.amendment import Pin
from inrc2_hh.problem.scenario import Scenario

# By nurse and day, the shift and the skill.
Duties = dict[tuple[str, int], tuple[str, str]]


class OutOfTime(Exception):
    """HiGHS could not decide before the deadline."""


class Cell(NamedTuple):
    """A minimum to be met. Days count from the first Monday."""

    day: int
    shift: str
    skill: str
    needed: int


@dataclass(frozen=True)
class Staff:
    """The nurses from `first_day` on: what each worked the day before, and their pins."""

    scenario: Scenario
    last_shift: Mapping[str, str | None]
    first_day: int = 0
    pins: Mapping[str, Mapping[int, Pin]] = field(default_factory=dict)


class _Program:
    """An integer program, built one variable at a time."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.entries: list[tuple[int, int, int]] = []
        self.rows: dict[Hashable, int] = {}
        self.bounds: dict[int, tuple[float, float]] = {}  # Any other row sums to zero.

    def row(self, key: Hashable) -> int:
        return self.rows.setdefault(key, len(self.rows))

    def arc(self, source: Hashable, target: Hashable | None, cost: float = 0) -> int:
        self.entries.append((self.row(source), len(self.costs), -1))
        if target is not None:
            self.entries.append((self.row(target), len(self.costs), 1))
        self.costs.append(cost)
        return len(self.costs) - 1

    def solve(self, deadline: float) -> list[int] | None:
        if not self.costs:
            return None if self.bounds else []
        rows, columns, values = zip(*self.entries, strict=True)
        matrix = coo_array((values, (rows, columns)), (len(self.rows), len(self.costs)))
        lower, upper = np.array([self.bounds.get(row, (0, 0)) for row in range(len(self.rows))]).T
        if (seconds := deadline - time.monotonic()) <= 0:
            raise OutOfTime
        constraints = LinearConstraint(matrix, lower, upper)
        found = milp(
            self.costs, integrality=1, constraints=constraints, options={"time_limit": seconds}
        )
        if found.x is not None:
            return list(np.rint(found.x).astype(int))
        if found.status == 2:
            return None
        raise OutOfTime


class _Day(NamedTuple):
    day: int
    moves: list[tuple[str | None, str | None, int]]  # yesterday's shift, today's, the variable
    skills: list[tuple[str, str, int]]  # shift, skill, the variable


def cover(
    staff: Staff, cells: Sequence[Cell], deadline: float, near: Duties | None = None
) -> Duties | None:
    """Duties that meet the minimums and the pins, or None if there are none.

    With `near`, they differ from those duties in as few places as possible.
    """
    program = _Program()
    open_shifts: dict[int, dict[str, None]] = defaultdict(dict)
    for cell in cells:
        program.bounds[program.row(cell[:3])] = cell.needed, np.inf
        open_shifts[cell.day][cell.shift] = None
    cohorts = defaultdict(list)
    for nurse in staff.scenario.nurses:
        apart = near is not None or nurse.name in staff.pins
        cohorts[frozenset(nurse.skills), nurse.name if apart else None].append(nurse.name)
    days = [
        _add_cohort(program, staff, names, open_shifts, near, deadline)
        for names in cohorts.values()
    ]
    counts = program.solve(deadline)
    if counts is None:
        return None
    duties: Duties = {}
    for names, chain in zip(cohorts.values(), days, strict=True):
        for day, moves, skills in chain:
            waiting, on_shift = defaultdict(list), defaultdict(list)
            for name in names:
                worked = duties.get((name, day - 1), (None,))[0]
                waiting[staff.last_shift[name] if day == staff.first_day else worked].append(name)
            for before, shift, variable in moves:
                on_shift[shift] += [waiting[before].pop() for _ in range(counts[variable])]
            for shift, skill, variable in skills:
                duties |= {
                    (on_shift[shift].pop(), day): (shift, skill) for _ in range(counts[variable])
                }
    return duties


def _add_cohort(
    program: _Program,
    staff: Staff,
    names: list[str],
    open_shifts: Mapping[int, Mapping[str, None]],
    near: Duties | None,
    deadline: float,
) -> list[_Day]:
    if time.monotonic() > deadline:
        raise OutOfTime
    scenario, name = staff.scenario, names[0]
    held, pins = scenario.nurses[scenario.nurse_index[name]].skills, staff.pins.get(name, {})
    kept = {
        day: near[name, day] for day in range(staff.first_day, 7) if near and (name, day) in near
    }
    # On any other day the cohort may as well rest, which leaves it free for the day after.
    days = sorted({*open_shifts, *pins, *kept})
    chain: list[_Day] = []
    options: list[str | None] = []
    for day in days:
        if not chain or chain[-1].day != day - 1:
            starts = [staff.last_shift[n] if day == staff.first_day else None for n in names]
            options = list(dict.fromkeys(starts))
            for start in options:
                program.bounds[program.row((name, day, start, "came from"))] = (
                    -starts.count(start),
                ) * 2
        yesterday, pin, old = options, pins.get(day), kept.get(day, (None, None))
        options = (
            [pin.shift] if pin else list(dict.fromkeys([None, old[0], *open_shifts.get(day, ())]))
        )
        chain.append(_Day(day, [], []))
        for shift in options:
            for before in yesterday:
                if scenario.may_follow(before, shift):
                    tomorrow = (
                        (name, day + 1, shift, "came from")
                        if day + 1 in open_shifts or day + 1 in pins or day + 1 in kept
                        else None
                    )
                    variable = program.arc(
                        (name, day, before, "came from"),
                        tomorrow,
                        near is not None and shift != old[0],
                    )
                    chain[-1].moves.append((before, shift, variable))
                    if shift is not None:
                        program.entries.append(
                            (program.row((name, day, shift, "on duty")), variable, 1)
                        )
            for skill in [pin.skill] if pin and pin.skill else held:
                if shift is not None:
                    target = (day, shift, skill) if (day, shift, skill) in program.rows else None
                    variable = program.arc(
                        (name, day, shift, "on duty"),
                        target,
                        0.1 * (shift == old[0] and skill != old[1]),
                    )
                    chain[-1].skills.append((shift, skill, variable))
    return chain
