"""After any sequence of heuristics, the kernels' cost is the plain scorer's."""

from collections import Counter

import numpy as np
import pytest

from inrc2_hh import Roster, generate, score
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.engine.schedule import Augmentation
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.skills import with_skills
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.settings.numbers import Minimums
from tests.wards import random_ward, window_of


def stir(window, rng, work):
    heuristic = BUILT_IN[rng.integers(len(BUILT_IN))]
    augmentation = Augmentation(rng.choice([0, 0.5, 9, 200]), rng.choice([0.3, 20]), 8, work // 4)
    window.run(heuristic, rng.choice([0.5, 8, 60, 3000]), work, augmentation)


def plain_cost(instance, rosters):
    """The scorer's cost, and what the search adds below a minimum: each nurse missing, and S1."""
    verdict = score(*instance, rosters)
    assert verdict.hard == verdict.of(Rule.MINIMUM_COVER)
    cost, missing = verdict.cost, 0
    for week, roster in zip(instance.weeks, rosters, strict=True):
        on_duty = Counter((a.day, a.shift, a.skill) for a in roster.assignments)
        for need in week.requirements:
            for day in range(7):
                if (have := on_duty[day, need.shift, need.skill]) < need.minimum[day]:
                    missing += need.minimum[day] - have
                    cost += 30 * (need.optimum[day] - have)
    return cost + Minimums.weight * missing, missing


WARDS = [
    *({"seed": seed} for seed in range(60)),
    {"seed": 0, "nurses": 2000, "weeks": 1, "shifts": 16, "skills": 16, "load": 0.5},
    {"seed": 1, "nurses": 1, "weeks": 9, "shifts": 1, "skills": 1, "load": 9},
]


@pytest.mark.parametrize("shape", WARDS, ids=str)
def test_known_weeks(shape):
    instance, rng = random_ward(**shape), np.random.default_rng(0)
    task = WeekTask(look_ahead(*instance, None, load_parameters(), 0))
    window = task.open(1)
    for _ in range(3):
        for _ in range(8):
            stir(window, rng, 300_000 * (1 + len(instance.scenario.nurses) // 50))
        assert (window.cost, window.violations) == plain_cost(
            instance, task.rosters(window, window.rows())
        )


@pytest.mark.parametrize("seed", range(30))
def test_skills_are_filled_as_well_as_an_assignment_solver_does(seed):
    scenario, _, [week] = instance = random_ward(seed, nurses=25, weeks=1, shifts=2, load=0.8)
    task = WeekTask(look_ahead(*instance, None, load_parameters(), 0))
    window, rng = task.open(), np.random.default_rng(0)
    for _ in range(12):
        stir(window, rng, 300_000)
    [ours] = task.rosters(window, window.rows())
    best = with_skills(scenario, week, (), [(a.nurse, a.day, a.shift) for a in ours.assignments])
    assert plain_cost(instance, [ours]) == plain_cost(instance, [Roster("random", 0, best)])


@pytest.mark.parametrize("seed", range(30))
def test_forecast_weeks_cost_the_same_when_priced_afresh(seed):
    scenario, history, weeks = (
        random_ward(seed, weeks=12) if seed % 2 else generate(20, 104, seed).instance()
    )
    outlook = look_ahead(scenario, history, weeks[:1], None, load_parameters(), seed % 5)
    window, fresh, rng = window_of(outlook), window_of(outlook), np.random.default_rng(0)
    for _ in range(20):
        stir(window, rng, 300_000)
    window.set_hard_weight(5000)
    fresh.load(window.rows())
    assert window.objective == fresh.cost


@pytest.mark.parametrize("heuristic", BUILT_IN, ids=lambda heuristic: heuristic.name)
@pytest.mark.parametrize("seed", range(6))
def test_no_move_raises_the_cost_when_cold(heuristic, seed):
    """So the price that a move is judged by is the price that it is made at."""
    scenario, history, weeks = random_ward(seed, nurses=12, weeks=4, shifts=3, skills=4, load=0.6)
    outlook = look_ahead(scenario, history, weeks[:1], None, load_parameters(), 1)
    costs = cold_costs(window_of(outlook), heuristic)
    assert costs == sorted(costs, reverse=True)


def cold_costs(window, heuristic):
    for _ in range(8):
        stir(window, np.random.default_rng(_), 300_000)
    costs = [window.cost]
    for _ in range(1500):
        window.state.scalars["counters"]["work"] = 0
        heuristic.run(window.state, 0.0, 1, *heuristic.arguments)
        costs.append(window.cost)
    return costs
