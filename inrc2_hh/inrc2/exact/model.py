"""H1 to H4 as an integer flow of nurses from one day's shift to the next.

Under the hard rules alone, nurses with the same skills and pins are interchangeable. So the model
counts them, and its size hardly depends on the ward's.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from inrc2_hh.engine.exact.program import Program
from inrc2_hh.inrc2.records.amendment import Pin
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.weekdays import SUNDAY

# By nurse and day, the shift and the skill.
Duties = dict[tuple[str, int], tuple[str, str]]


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
    # When a week is amended: the published shifts of the Monday after it.
    next_monday: Mapping[str, str | None] = field(default_factory=dict)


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
    program = Program(deadline)
    open_shifts: dict[int, dict[str, None]] = defaultdict(dict)
    for cell in cells:
        program.bound(cell[:3], cell.needed, math.inf)
        open_shifts[cell.day][cell.shift] = None
    cohorts = defaultdict(list)
    for nurse in staff.scenario.nurses:
        apart = near is not None or nurse.name in staff.pins or staff.next_monday.get(nurse.name)
        cohorts[frozenset(nurse.skills), nurse.name if apart else None].append(nurse.name)
    days = [_add_cohort(program, staff, names, open_shifts, near) for names in cohorts.values()]
    counts = program.solve()
    if counts is None:
        return None
    duties: Duties = {}
    for names, chain in zip(cohorts.values(), days, strict=True):
        for day, moves, skills in chain:
            waiting = defaultdict(list)
            on_shift: dict[str | None, list[str]] = defaultdict(list)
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
    program: Program,
    staff: Staff,
    names: list[str],
    open_shifts: Mapping[int, Mapping[str, None]],
    near: Duties | None,
) -> list[_Day]:
    program.seconds_left()
    scenario, name = staff.scenario, names[0]
    held, pins = scenario.nurses[scenario.nurse_index[name]].skills, staff.pins.get(name, {})
    kept = {
        day: near[name, day] for day in range(staff.first_day, 7) if near and (name, day) in near
    }
    # On any other day the cohort may as well rest, which leaves it free for the day after.
    days = {*open_shifts, *pins, *kept}
    chain: list[_Day] = []
    options: list[str | None] = []
    for day in sorted(days):
        if day - 1 not in days:
            starts = [staff.last_shift[n] if day == staff.first_day else None for n in names]
            options = list(dict.fromkeys(starts))
            for start in options:
                program.bound(
                    (name, day, start, "came from"), -starts.count(start), -starts.count(start)
                )
        yesterday, pin, (old_shift, old_skill) = options, pins.get(day), kept.get(day, (None, None))
        options = (
            [pin.shift]
            if pin
            else list(dict.fromkeys([None, old_shift, *open_shifts.get(day, ())]))
        )
        if day == SUNDAY:
            monday = staff.next_monday.get(name)
            options = [shift for shift in options if scenario.may_follow(shift, monday)]
        chain.append(_Day(day, [], []))
        for shift in options:
            on_duty = name, day, shift, "on duty"
            onward: list[Hashable] = (
                [(name, day + 1, shift, "came from")] if day + 1 in days else []
            )
            for before in yesterday:
                if scenario.may_follow(before, shift):
                    targets, cost = (
                        onward + [on_duty] * bool(shift),
                        near is not None and shift != old_shift,
                    )
                    variable = program.flow(day, (name, day, before, "came from"), targets, cost)
                    chain[-1].moves.append((before, shift, variable))
            if shift is not None:
                for skill in [pin.skill] if pin and pin.skill else held:
                    targets = [(day, shift, skill)] if program.has((day, shift, skill)) else []
                    variable = program.flow(
                        day, on_duty, targets, 0.1 * (shift == old_shift and skill != old_skill)
                    )
                    chain[-1].skills.append((shift, skill, variable))
    return chain
