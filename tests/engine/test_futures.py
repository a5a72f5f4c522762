"""A window that forks is the mean of the plain windows along its futures."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2_hh import InputError, Limits, NurseHistory, Request, Settings, generate
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.engine.heuristics.best_row import best_row
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.inrc2.task.week import futures_for
from inrc2_hh.settings.numbers import Candidates
from tests.engine.test_incremental_cost import cold_costs, stir
from tests.wards import history_of, random_ward, small_ward, week_of, window_of


def forked(scenario, history, week, futures):
    return look_ahead(scenario, history, [week], None, load_parameters(), 1, futures=futures)


def paths(outlook):
    """For each future, its days in the forked window, and a plain window of them."""
    for future in range(1, outlook.futures + 1):
        days = [*range(7), *range(7 * future, 7 * future + 7)]
        cover = {"worth": outlook.worth[days], "minimum": outlook.minimum[days]}
        yield days, window_of(replace(outlook, futures=1, **cover))


def cost_of(window, rows):
    window.load(rows)
    return window.cost


@pytest.mark.parametrize("seed", range(21))
def test_the_cost_is_the_mean_over_the_futures_and_each_keeps_to_h3(seed, monkeypatch):
    monkeypatch.setattr("inrc2_hh.inrc2.lookahead.outlook._MOST_NODES", 10**6)
    scenario, history, weeks = (
        random_ward(seed, weeks=2 + seed % 4, shifts=2 + seed % 2)
        if seed % 3
        else generate(20, 8).instance()
    )
    outlook, rng = forked(scenario, history, weeks[0], 2 + seed % 7), np.random.default_rng(seed)
    assert outlook.futures == 2 + seed % 7
    window, names = window_of(outlook), [None, *scenario.shift_index]
    for _ in range(30):
        stir(window, rng, 200_000)
        for monday in range(7, outlook.days, 7):
            for row in window.rows()[:, [*range(7), *range(monday, monday + 7)]].tolist():
                duties = [names[duty] for duty in row]
                assert all(map(scenario.may_follow, duties, duties[1:]))
    costs = [cost_of(plain, window.rows()[:, days]) for days, plain in paths(outlook)]
    # Monday's reserves are rounded to a finer grain when there are more futures.
    grain = 0.05 * sum(len(pool.worth) for pool in outlook.reserves)
    assert window.cost == pytest.approx(np.mean(costs), abs=min(grain, 1) + 1e-6)


@pytest.mark.parametrize("heuristic", BUILT_IN, ids=lambda heuristic: heuristic.name)
def test_no_move_raises_the_cost_when_cold(heuristic):
    scenario, history, weeks = generate(15).instance()
    costs = cold_costs(window_of(forked(scenario, history, weeks[0], 3)), heuristic)
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize("seed", range(3))
def test_one_call_finds_the_forked_row_that_brute_force_does(seed):
    rng = np.random.default_rng(seed)
    limits = {"work": Limits(3, 5), "rest": Limits(2, 3), "run": Limits(2, 4)}
    ward = small_ward(["Ann"], 2 + seed, **limits, total=Limits(6, 9), weekends=1, complete=True)
    ward = replace(ward, shifts=ward.shifts[:1])
    past = [NurseHistory("Ann", 0, 0, "Early", 2, 2), NurseHistory("Ann", rest_run=1)][seed % 2]
    needs = {(day, "Early", "Care"): (0, int(rng.integers(2))) for day in range(7)}
    week = week_of(ward, needs, [Request("Ann", None, int(rng.integers(7)))])
    outlook = forked(ward, history_of(ward, past), week, 2)
    outlook.worth[7:, 0, 0, 0] = 30 * rng.integers(2, size=14)
    rows = np.array(list(product((0, 1), repeat=14)))[:, None]
    costs = [[cost_of(plain, row) for row in rows] for _, plain in paths(outlook)]
    window = window_of(outlook)
    best_row(window.state, 0.0, int(window.state.scalars["counters"]["work"][0]) + 1, 0)
    least = np.reshape(costs, (2, 128, 128)).min(axis=2).mean(axis=0).min()
    assert window.cost == pytest.approx(least, abs=0.1)


def test_only_one_known_week_with_one_to_come_forks():
    scenario, history, weeks = generate(10).instance()
    for known, lookahead in (1, 0), (1, 2), (2, 1):
        parameters = load_parameters()
        outlook = look_ahead(
            scenario, history, weeks[:known], None, parameters, lookahead, futures=4
        )
        assert (outlook.futures, outlook.days) == (1, 7 * (known + lookahead))


def test_a_ward_with_very_long_runs_does_not_fork():
    ward = small_ward(weeks=4, work=Limits(0, 60), rest=Limits(0, 60), run=Limits(12, 13))
    assert forked(ward, history_of(ward), week_of(ward), 4).futures == 1


def test_more_work_buys_more_futures():
    counts = [futures_for(10**power, Settings(), Candidates()) for power in range(12)]
    assert (counts[0], counts[-1], sorted(counts)) == (1, 8, counts)
    assert futures_for(1, Settings(futures=5), Candidates()) == 5
    assert futures_for(10**9, Settings(cover_prices=False), Candidates()) == 1
    with pytest.raises(InputError, match="number of futures"):
        futures_for(1, Settings(futures=9), Candidates())
