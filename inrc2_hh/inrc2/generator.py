"""Seeded wards of any size, with the statistics of the public datasets."""

import math

import numpy as np
from numpy.random import Generator

from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.instance import Dataset
from inrc2_hh.inrc2.records.scenario import MAX_WEEKS, Contract, Limits, Nurse, Scenario, Shift
from inrc2_hh.inrc2.records.week import Request, Requirement, Week
from inrc2_hh.model.errors import require_count
from inrc2_hh.model.ward import MAX_NURSES
from inrc2_hh.model.weekdays import SATURDAY

SKILLS = ("HeadNurse", "Nurse", "Caretaker", "Trainee")
_PREFIXES = ("HN", "NU", "CT", "TR")
# The range of each grade's share of the staff.
_SHARES = ((0.12, 0.17), (0.15, 0.45), (0.25, 0.48), (0.15, 0.25))
# Per four weeks: ranges of the least and most assignments; choices of work and rest runs; weekends.
_CONTRACTS = {
    "FullTime": ((11, 15), (18.5, 22), [(3, 5)], [(2, 3)], 2),
    "PartTime": ((7, 11), (12.5, 15), [(3, 5), (3, 5), (4, 7)], [(2, 4), (2, 5), (3, 4)], 2),
    "HalfTime": ((5, 7.5), (10, 11), [(2, 4), (3, 5), (4, 6)], [(2, 5), (3, 5), (4, 7), (5, 6)], 1),
    "20Percent": ((3, 5), (5, 8), [(3, 4), (2, 5)], [(4, 7), (2, 7)], 1),
}


def generate(nurses: int = 30, weeks: int = 4, seed: int = 0) -> Dataset:
    """A ward with three first histories and ten weeks of demand, as the organisers' have.

    Each week has a feasible roster from history 0. A sequence of weeks may have none in a ward
    of very few nurses.

    Parameters
    ----------
    nurses, weeks
        The size of the staff, up to 2,000, and the length of the horizon, up to 104.
    seed
        With the same sizes, the same seed gives the same dataset.

    Returns
    -------
    Dataset
        With `scenario`, `histories` and `weeks`. Its `instance(history, weeks)` picks by number a
        history and a sequence of weeks, and returns them after the scenario.

    Raises
    ------
    InputError
        If a size or the seed is outside its range.
    """
    require_count("the number of nurses", nurses, 1, MAX_NURSES)
    require_count("the number of weeks", weeks, 1, MAX_WEEKS)
    require_count("the seed", seed, most=2**63 - 1)
    rng = np.random.default_rng([seed, nurses, weeks])
    scenario = _scenario(rng, nurses, weeks)
    histories = tuple(_history(rng, scenario) for _ in range(3))
    mean = _mean_demand(rng, scenario)
    demands = tuple(_week(rng, scenario, histories[0], mean) for _ in range(10))
    return Dataset(scenario, histories, demands)


def _scenario(rng: Generator, size: int, weeks: int) -> Scenario:
    unlimited = 7 * weeks
    shifts = (
        Shift("Early", Limits(2, int(rng.choice([5, 5, 5, unlimited])))),
        Shift("Day", Limits(2, unlimited), ("Early",) if rng.random() < 0.3 else ()),
        Shift("Late", Limits(int(rng.choice([2, 2, 2, 3])), 5), ("Early", "Day")),
        Shift("Night", Limits(int(rng.choice([3, 4, 4, 4])), 5), ("Early", "Day", "Late")),
    )
    contracts = tuple(
        Contract(
            name,
            Limits(*(round(rng.uniform(*ends) * weeks / 4) for ends in (least, most))),
            Limits(*rng.choice(work).tolist()),
            Limits(*rng.choice(rest).tolist()),
            math.ceil(weekends * weeks / 4),
            bool(rng.random() < 0.95),
        )
        for name, (least, most, work, rest, weekends) in _CONTRACTS.items()
        if name != "20Percent" or rng.random() < 0.35
    )
    head_skills = SKILLS[: int(rng.choice([2, 2, 3]))]
    skills = (head_skills, SKILLS[1:3], SKILLS[2:3], SKILLS[3:])
    shares = np.array([rng.uniform(*ends) for ends in _SHARES])
    grades = np.searchsorted(np.cumsum(shares / shares.sum()), (np.arange(size) + 0.5) / size)
    popularity = np.array([1.5, 1, 1, 1][: len(contracts)])
    signed = rng.choice(len(contracts), size, p=popularity / popularity.sum())
    nurses = tuple(
        Nurse(f"{_PREFIXES[grade]}_{number}", contracts[signed[number]].name, skills[grade])
        for number, grade in enumerate(grades)
    )
    return Scenario(f"g{size:03d}w{weeks}", weeks, SKILLS, shifts, contracts, nurses)


def _history(rng: Generator, scenario: Scenario) -> History:
    nurses = []
    for nurse in scenario.nurses:
        contract = scenario.contract_of(nurse)
        if rng.random() < 0.5:
            rest = int(rng.integers(1, contract.rest_run.maximum + 1))
            nurses.append(NurseHistory(nurse.name, rest_run=rest))
        else:
            work = int(rng.integers(1, contract.work_run.maximum + 1))
            shift = scenario.shifts[rng.integers(len(scenario.shifts))]
            run = min(work, int(rng.integers(1, 6)))
            nurses.append(NurseHistory(nurse.name, 0, 0, shift.name, run, work))
    return History(scenario.name, 0, tuple(nurses))


def _mean_demand(rng: Generator, scenario: Scenario) -> np.ndarray:
    """The mean optimum by day, shift and skill: in all, about what the contracts allow."""
    weekly = np.zeros(len(SKILLS))
    own_share = rng.uniform(0.45, 0.65)
    for nurse in scenario.nurses:
        allowed = scenario.contract_of(nurse).assignments.maximum / scenario.weeks
        own = SKILLS.index(nurse.skills[0])
        weekly[own] += allowed * own_share
        other = own + 1 if len(nurse.skills) > 1 else own
        weekly[other] += allowed * (1 - own_share)
    shape = np.ones((7, len(scenario.shifts), len(SKILLS)))
    shape[SATURDAY:] = rng.uniform(0.47, 0.6, len(SKILLS)) + 2 / len(scenario.nurses)
    if rng.random() < 0.2:  # Some wards have busier shifts and days, which a forecast must notice.
        by_shift = rng.uniform(0.8, 1.2, (1, len(scenario.shifts), 1))
        by_day = rng.uniform(0.9, 1.1, (7, 1, 1))
        shape *= by_shift * by_day
    return np.asarray(shape / shape.sum((0, 1)) * weekly * rng.uniform(1.0, 1.04))


def _week(rng: Generator, scenario: Scenario, history: History, mean: np.ndarray) -> Week:
    # Cells vary, but each skill's weekly total hardly does.
    level = np.maximum(mean + 0.38 * np.sqrt(mean) * rng.standard_normal(mean.shape), 0)
    level *= mean.sum((0, 1)) / np.maximum(level.sum((0, 1)), 1e-9)
    # Systematic rounding: in a random order, each cell gets what it adds to the rounded sum.
    order = rng.permutation(7 * len(scenario.shifts))
    running = np.floor(np.cumsum(level.reshape(len(order), -1)[order], 0) + rng.random(len(SKILLS)))
    optimum = np.diff(running, axis=0, prepend=0)[np.argsort(order)].astype(int).reshape(mean.shape)
    first = (optimum > 0) & (rng.random(mean.shape) < 0.9)
    minimum = first + rng.binomial(np.maximum(optimum - 1, 0), 0.62)
    _make_coverable(scenario, history, minimum)
    requirements = tuple(
        Requirement(
            shift.name, skill, tuple(minimum[:, s, k].tolist()), tuple(optimum[:, s, k].tolist())
        )
        for s, shift in enumerate(scenario.shifts)
        for k, skill in enumerate(SKILLS)
    )
    requests = tuple(
        Request(
            nurse.name, None if rng.random() < 0.56 else scenario.shifts[rng.integers(4)].name, day
        )
        for day in range(7)
        for nurse in scenario.nurses
        if rng.random() < 0.48 / 7
    )
    return Week(scenario.name, requirements, requests)


def _make_coverable(scenario: Scenario, history: History, minimum: np.ndarray) -> None:
    """Lower the minimums to what a greedy roster covers, which only bites in small wards."""
    last = {past.nurse: past.last_shift for past in history.nurses}
    for day in range(7):
        today: dict[str, str | None] = dict.fromkeys(last)
        for s, shift in enumerate(scenario.shifts):
            for k, skill in enumerate(SKILLS):
                able = [
                    nurse.name
                    for nurse in reversed(scenario.nurses)
                    if skill in nurse.skills
                    and today[nurse.name] is None
                    and scenario.may_follow(last[nurse.name], shift.name)
                ][: minimum[day, s, k]]
                minimum[day, s, k] = len(able)
                today.update(dict.fromkeys(able, shift.name))
        last = today
