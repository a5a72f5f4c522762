from itertools import groupby, product

import numpy as np
import pytest

from inrc2_hh import Limits, NurseHistory, Request, score
from inrc2_hh.engine.heuristics.best_row import best_row
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from tests.wards import history_of, roster_of, small_ward, week_of, window_of


@pytest.mark.parametrize("seed", range(8))
def test_one_call_finds_the_row_that_brute_force_does(seed):
    rng = np.random.default_rng(seed)
    limits = {
        "work": Limits(3, 6),
        "rest": Limits(2, 6),
        "run": Limits(2, 3),
        "total": Limits(3, 4),
    }
    ward = small_ward(["Ann"], **limits, weekends=seed % 2, complete=True)
    pasts = [
        NurseHistory("Ann", 0, 0, "Late", 1, 2),
        NurseHistory("Ann", 0, 0, "Early", 3, 6),
        NurseHistory("Ann", rest_run=1),
    ]
    history = history_of(ward, pasts[seed % 3])
    needs = {
        (day, shift, "Care"): (0, int(rng.integers(2)))
        for day in range(7)
        for shift in ("Early", "Late")
    }
    week = week_of(ward, needs, [Request("Ann", None, int(rng.integers(7)))])
    verdicts = (
        score(ward, history, [week], [roster_of(ward, Ann=row)]) for row in product("-EL", repeat=7)
    )
    window = window_of(look_ahead(ward, history, [week], None, load_parameters(), 0))
    best_row(window.state, 0.0, int(window.state.scalars["counters"]["work"][0]) + 1, 0)
    assert window.cost == min(verdict.cost for verdict in verdicts if verdict.feasible)


@pytest.mark.parametrize("weeks", [2, 3, 4, 5, 9])
def test_a_long_window_is_planned_whole(weeks):
    """One rhythm alone is free here: five days on, two off, from the first Monday."""
    ward = small_ward(
        ["Ann"],
        weeks,
        work=Limits(5, 5),
        rest=Limits(2, 2),
        total=Limits(5 * weeks, 5 * weeks),
        weekends=0,
    )
    window = window_of(
        look_ahead(ward, history_of(ward), [week_of(ward)] * weeks, None, load_parameters(), 0)
    )
    best_row(window.state, 0.0, int(window.state.scalars["counters"]["work"][0]) + 1, 0)
    assert [len(list(run)) for _, run in groupby(window.rows()[0] > 0)] == [5, 2] * weeks
    assert window.cost == 0
