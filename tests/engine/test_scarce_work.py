"""A round keeps its multipliers where the work affords few updates at the usual interval."""

import pytest

from inrc2_hh import CountRule, CoverRule, WardEnv
from inrc2_hh.engine.schedule import augmentation_at
from inrc2_hh.engine.tasks.period import PeriodTask
from tests.any_wards import ward_of

SOFT_COVER = CoverRule("Early", 1, weight=10)
WARD = ward_of(SOFT_COVER, days=182)
BUDGET = 10**8


def lever_in_use(monkeypatch, affordable, chosen, methods=True, ward=WARD):
    """The lever `interval` of a step, where the work affords so many updates without it."""
    used = []

    def noting(numbers, levers, *rest, **named):
        used.append(levers["interval"])
        return augmentation_at(numbers, levers, *rest, **named)

    monkeypatch.setattr("inrc2_hh.engine.search.augmentation_at", noting)
    monkeypatch.setattr(PeriodTask, "update_interval", lambda *_: BUDGET // affordable)
    env = WardEnv(ward, work=BUDGET, methods=methods)
    env.reset(seed=0)
    if methods:
        env.step((env.heuristics.index("restart"), 1.0))
    env.step((env.heuristics.index("best_row"), 1.0, {"interval": chosen}))
    return used[-1]


@pytest.mark.parametrize(
    ("affordable", "chosen", "expected"),
    [
        (1000, 2.0, 2.0),  # Ample work leaves the selector's lever alone,
        (18, 0.15, 0.15),  # as does a lever that already gives enough updates.
        (18, 0.5, 0.2),  # 18 / 0.2 is the 90 that are wanted.
        (2, 0.5, 0.1),
        (2, 0.07, 0.07),
    ],
)
def test_a_round_shortens_the_interval_only_as_needed(monkeypatch, affordable, chosen, expected):
    assert lever_in_use(monkeypatch, affordable, chosen) == pytest.approx(expected, rel=1e-3)


def test_without_methods_the_interval_is_the_selectors_alone(monkeypatch):
    assert lever_in_use(monkeypatch, 18, 0.5, methods=False) == 0.5


def test_hard_cover_keeps_the_selectors_interval(monkeypatch):
    ward = ward_of(CoverRule("Early", 1), days=182)
    assert lever_in_use(monkeypatch, 18, 0.5, ward=ward) == 0.5


def test_so_does_a_period_of_less_than_half_a_year(monkeypatch):
    assert lever_in_use(monkeypatch, 18, 0.5, ward=ward_of(SOFT_COVER, days=175)) == 0.5


def test_so_does_a_search_with_nothing_feasible_yet(monkeypatch):
    ward = ward_of(SOFT_COVER, CountRule(least=5), CountRule(most=2), days=182)
    assert lever_in_use(monkeypatch, 18, 0.5, ward=ward) == 0.5
