"""Softened cover leads to better rosters, and leaves no trace in the cost."""

import numpy as np
import pytest

from inrc2_hh import Settings, WeekEnv, generate
from inrc2_hh.engine.heuristics import BUILT_IN, Heuristic
from inrc2_hh.engine.levers import NEUTRAL
from inrc2_hh.engine.rows.bits.layout import SCALE
from inrc2_hh.engine.schedule import Augmentation, augmentation_at
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.settings.numbers import Lagrangian
from tests.wards import history_of, small_ward, week_of, window_of

BEST_ROW = [heuristic.name for heuristic in BUILT_IN].index("best_row")


def one_week(ward, needs):
    return window_of(
        look_ahead(ward, history_of(ward), [week_of(ward, needs)], None, load_parameters(), 0)
    )


def test_a_price_settles_at_what_the_last_nurse_is_worth():
    needs = {(0, "Early", "Care"): (0, 2), (1, "Early", "Care"): (2, 2)}
    window = one_week(small_ward(["Ann"]), needs)
    window.run(BUILT_IN[BEST_ROW], 0.1, 5_000_000, Augmentation(3, 1, 1, 5000))
    prices = window.multipliers[:3, 1, 0] / SCALE
    assert prices == pytest.approx([30, 230, 0], abs=0.5)


def test_prices_move_under_a_heuristic_that_does_not_tend_them():
    def idle(state, temperature, until):
        state.scalars["counters"]["work"] = until

    window = one_week(small_ward(["Ann"]), {(0, "Early", "Care"): (1, 1)})
    before = window.multipliers[0, 1, 0]
    window.run(Heuristic("idle", idle), 1, 10_000, Augmentation(3, 1, 1, 5000))
    assert window.multipliers[0, 1, 0] == pytest.approx(before + SCALE)


def test_prices_beat_the_bare_rules_at_any_temperature():
    scenario, history, weeks = generate(30).instance()

    def best(start, prices):
        env = WeekEnv(
            scenario, history, weeks[0], work=55_000_000, settings=Settings(cover_prices=prices)
        )
        _, info = env.reset(seed=0)
        while env.work_left:
            info = env.step((BEST_ROW, start * (0.4 / start) ** info["progress"]))[-1]
        return env.best()

    assert best(1, True) < min(best(start, False) for start in (1, 4, 12, 30))


@pytest.mark.parametrize("work", [10**7, 10**12])
def test_cover_stiffens_and_ends_under_the_rules(work):
    def stiffness(progress, missing, fewest_missing):
        feasible = {"is_feasible": not missing, "has_been_feasible": not fewest_missing}
        return augmentation_at(Lagrangian(), NEUTRAL, progress, work, 160_000, **feasible).penalty

    unmet = [stiffness(progress, 1, 0) for progress in np.linspace(0, 1)]
    assert unmet == sorted(set(unmet))
    assert stiffness(0, 1, 1) == stiffness(0.98, 0, 0) == 0


def test_a_run_too_short_for_prices_to_settle_has_none():
    feasible = {"is_feasible": True, "has_been_feasible": True}
    assert augmentation_at(Lagrangian(), NEUTRAL, 0.5, 10**6, 160_000, **feasible).penalty == 0
