from dataclasses import replace

import numpy as np
import pytest

from inrc2_hh import CellRule, InputError, RunRule, WardEnv, WeekEnv, generate, generate_ward
from inrc2_hh.engine.levers import LEVERS, NEUTRAL, WIDEST
from inrc2_hh.env.observation import OF_THE_WARD
from inrc2_hh.settings.options import Settings
from tests.any_wards import ward_of

BEST_ROW = 6
WARD = generate_ward(3, nurses=14, weeks=8, shifts=6)


def played(levers, ward=WARD, **settings):
    env, done = WardEnv(ward, work=180_000_000, settings=Settings(**settings)), False
    env.reset(seed=0)
    costs = []
    while not done:
        _, _, done, _, info = env.step((BEST_ROW, 0.5, {**NEUTRAL, **levers}))
        costs.append(info["cost"])
    return costs


@pytest.mark.parametrize("lever", LEVERS)
def test_every_lever_acts_at_its_ends(lever):
    assert played({lever: 1 / WIDEST}) != played({lever: WIDEST})


@pytest.mark.parametrize(
    ("lever", "numbers"),
    [("drift", ["period_prices.drift"]), ("span", ["period.shortest_span", "period.longest_span"])],
)
def test_a_lever_is_a_factor_on_its_numbers(lever, numbers):
    twice, once = (dict.fromkeys(numbers, value) for value in (24, 12))
    assert played({lever: 2}, numbers=once) == played({}, numbers=twice)


@pytest.mark.parametrize(
    ("levers", "cause"),
    [({"drfit": 2}, "nearest known one is 'drift'"), ({"span": np.nan}, "positive factor")],
)
def test_a_lever_that_makes_no_sense_is_refused(levers, cause):
    with pytest.raises(InputError, match=cause):
        played(levers)


def test_the_fewest_choices_still_mend_a_heavy_rule_through_a_dear_shift():
    ward = ward_of(
        CellRule((None,), wanted=False, weight=100),
        CellRule(("Night",), wanted=False, weight=60),
        RunRule(("Early",), most=3, weight=100),
    )
    assert played({"choices": 1 / WIDEST}, ward)[-1] == 60


def test_nurses_take_turns():
    env = WardEnv(WARD, work=600_000_000, settings=Settings(numbers={"moves.focus": 1e-9}))
    env.reset(seed=0)
    env.step((BEST_ROW, 0.5))
    assert (env.search.window.state.nurses["change_rate"] > 0).all()


def test_what_is_seen_of_a_ward_does_not_depend_on_the_unit_of_its_weights():
    def seen(factor):
        rules = (replace(r, weight=r.weight and r.weight * factor) for r in WARD.rules)
        return WardEnv(replace(WARD, rules=tuple(rules))).reset(seed=0)[0][-len(OF_THE_WARD) :]

    assert seen(7) == pytest.approx(seen(1), abs=1e-3)


def test_a_run_that_loses_its_prices_with_a_minimum_unmet_goes_back_to_its_best():
    """Only `idle` runs at the end, so nothing but going back can meet the minimums."""
    scenario, history, weeks = generate(30).instance()
    settings = Settings(extra_heuristics=("tests.plugins:idle",))
    env = WeekEnv(scenario, history, weeks[0], work=30_000_000, settings=settings)
    env.reset(seed=0)
    search, idle = env.search, env.heuristics.index("idle")
    while search.best.violations or not search.window.violations:
        env.step((BEST_ROW, 0.5))
    while env.work_left:
        env.step((idle, 0.5, {"interval": WIDEST}))
    assert search.window.violations == 0
