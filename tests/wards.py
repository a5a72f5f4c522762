"""Wards for tests."""

import os
from pathlib import Path

import numpy as np

from inrc2_hh import (
    Assignment,
    Contract,
    History,
    Limits,
    Nurse,
    NurseHistory,
    Request,
    Requirement,
    Roster,
    Scenario,
    Shift,
    Week,
)
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.task.week import WeekTask

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests/fixtures"
DATA = Path(os.environ.get("INRC2_DATA", ROOT / "../shared/inrc2")).resolve()
ANY = Limits(0, 1000)

# The `ward` fixture's files, as arguments.
FIRST_WEEK = "--sce Sc-g020w2.txt --his H0-g020w2-0.txt --week WD-g020w2-0.txt"
HORIZON = "--sce Sc-g020w2.txt --his H0-g020w2-0.txt --weeks WD-g020w2-0.txt WD-g020w2-1.txt"


def small_ward(
    nurses=("Ann", "Bob"),
    weeks=1,
    *,
    work=ANY,
    rest=ANY,
    run=ANY,
    total=ANY,
    weekends=99,
    complete=False,
):
    """Early and Late, where Early may not follow Late; one skill, Care."""
    shifts = Shift("Early", run), Shift("Late", run, ("Early",))
    contract = Contract("Full", total, work, rest, weekends, complete)
    staff = tuple(Nurse(name, "Full", ("Care",)) for name in nurses)
    return Scenario("small", weeks, ("Care",), shifts, (contract,), staff)


def history_of(scenario, *given, week=0):
    known = {past.nurse: past for past in given}
    nurses = tuple(known.get(name, NurseHistory(name)) for name in scenario.nurse_index)
    return History(scenario.name, week, nurses)


def week_of(scenario, needs=None, requests=()):
    """`needs` gives (minimum, optimum) by (day, shift, skill)."""
    requirements = []
    for shift in scenario.shift_index:
        for skill in scenario.skills:
            days = [(needs or {}).get((day, shift, skill), (0, 0)) for day in range(7)]
            requirements.append(Requirement(shift, skill, *zip(*days, strict=True)))
    return Week(scenario.name, tuple(requirements), tuple(requests))


def roster_of(scenario, week=0, **rows):
    """Rows such as `Ann="EEL----"`, all in the first skill."""
    shifts = {name[0]: name for name in scenario.shift_index}
    assignments = tuple(
        Assignment(name, day, shifts[letter], scenario.skills[0])
        for name, row in rows.items()
        for day, letter in enumerate(row)
        if letter != "-"
    )
    return Roster(scenario.name, week, assignments)


def random_ward(seed, nurses=None, weeks=None, shifts=None, skills=None, load=None):
    """A ward unlike the competition's: any successions, limits and carried runs."""
    rng = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def limits():
        least = one_of(0, 1, 2, 2, 3, 3, 4, 9, 70, 500)
        return Limits(least, least + one_of(0, 1, 2, 3, 5, 30, 900))

    def some(names, share):
        return tuple(name for name in names if rng.random() < share)

    nurses, weeks = nurses or one_of(1, 2, 5, 12, 30), weeks or one_of(1, 2, 3, 5, 9)
    shift_names = [f"S{n}" for n in range(shifts or one_of(1, 2, 4, 7, 16))]
    skill_names = tuple(f"K{n}" for n in range(skills or one_of(1, 2, 4, 9, 16)))
    barring = one_of(0, 0.2, 0.5)
    kinds = tuple(Shift(name, limits(), some(shift_names, barring)) for name in shift_names)
    contracts = tuple(
        Contract(f"C{n}", limits(), limits(), limits(), one_of(0, 1, 3), one_of(True, False))
        for n in range(3)
    )
    staff = tuple(
        Nurse(f"N{n}", one_of(*contracts).name, some(skill_names, 0.55)) for n in range(nurses)
    )
    scenario = Scenario("random", weeks, skill_names, kinds, contracts, staff)
    pasts = []
    for nurse in staff:
        counters, run = (one_of(0, 0, 4, 600), one_of(0, 2)), one_of(1, 2, 3, 8, 64, 480)
        resting = NurseHistory(nurse.name, *counters, rest_run=one_of(0, run, run))
        working = NurseHistory(
            nurse.name, *counters, one_of(*shift_names), run, run + one_of(0, 1, 70)
        )
        pasts.append(one_of(resting, working))
    load = one_of(0, 0.2, 0.6, 1.5) if load is None else load
    horizon = []
    for _ in range(weeks):
        cells = [
            (day, shift, skill)
            for day in range(7)
            for shift in shift_names
            for skill in skill_names
        ]
        optimum = rng.poisson(7 * load * nurses / len(cells), len(cells))
        needs = zip(rng.binomial(optimum, 0.5).tolist(), optimum.tolist(), strict=True)
        requests = [
            Request(one_of(*staff).name, one_of(None, *shift_names), one_of(*range(7)))
            for _ in range(nurses)
        ]
        horizon.append(week_of(scenario, dict(zip(cells, needs, strict=True)), requests))
    return Instance(scenario, History("random", 0, tuple(pasts)), tuple(horizon))


def window_of(outlook, seed=0):
    return WeekTask(outlook).open(seed)
