"""First rows that keep pace with hard counts, and long periods that depend on them."""

from dataclasses import replace

import numpy as np
import pytest

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    RunRule,
    Settings,
    ShiftType,
    StaffMember,
    Ward,
    WardEnv,
    score_ward,
)
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.solve.episodes import Episodes
from inrc2_hh.solve.run import Run
from inrc2_hh.stored.tuning import numbers_for
from tests.any_wards import wide_ward

HOURS = CountRule((WORK,), 111_600, 112_320, "minutes")
YEAR = Ward(
    "Year",
    364,
    (ShiftType("Early", 480), ShiftType("Long", 720), ShiftType("Night", 600)),
    tuple(StaffMember(f"N{number}") for number in range(12)),
    (
        HOURS,
        CountRule(most=26, unit="weekends"),
        CountRule(("Night",), most=20),
        RunRule((WORK,), 2, 5),
        RunRule((None,), 2),
        CellRule((None,), (10, 11, 200)),
        CoverRule("Early", 5, weight=100),
        CoverRule("Night", 1, weight=100),
    ),
)


def first_roster(ward, **options):
    env = WardEnv(ward, work=10**6, methods=True)
    env.reset(seed=0, options=options)
    return env.best_roster(), env.best()


def test_a_year_starts_within_a_few_shifts_of_its_counts():
    for row in first_roster(YEAR)[0].rows(YEAR).values():
        minutes = 480 * row.count("Early") + 720 * row.count("Long") + 600 * row.count("Night")
        weekends = sum(any(row[day : day + 2]) for day in range(5, 364, 7))
        assert HOURS.least - 3 * 720 <= minutes <= HOURS.most + 3 * 720
        assert weekends <= 28
        assert row.count("Night") <= 21
        assert not any(row[day] for day in (10, 11, 200))


def test_a_ward_whose_days_off_break_nothing_starts_from_those():
    assert not first_roster(replace(YEAR, rules=YEAR.rules[1:]))[0].duties


def test_a_given_start_is_kept_however_far_it_is_from_the_pace():
    paced = first_roster(YEAR)[0]
    start = replace(paced, duties=paced.duties[:40])
    assert first_roster(YEAR, start=[start])[0].rows(YEAR) == start.rows(YEAR)


@pytest.mark.parametrize("seed", range(30))
def test_the_first_roster_is_costed_as_the_scorer_costs_it(seed):
    ward = wide_ward(seed)
    rota, (violations, cost) = first_roster(ward)
    score = score_ward(ward, rota)
    assert score.feasible == (violations == 0)
    if score.feasible:
        assert cost == score.cost


@pytest.mark.parametrize(("nights", "rescues"), [(0, 0), (400, 1)])
def test_the_exact_model_is_asked_only_once_mending_rows_has_stalled(nights, rescues):
    """No year has 400 nights."""
    ward = replace(YEAR, rules=(*YEAR.rules, CountRule(("Night",), nights, who=("N0",))))
    settings = Settings(numbers={"minimums.fallback": 0.02})
    task = PeriodTask(ward, 2 * 10**8, numbers_for(settings))
    asked = []
    run = Run(task.work, settings=settings)
    episodes = Episodes(run, task, lambda: asked.append(run.trace[-1].progress), methods=True)
    assert bool(episodes.play(task.work).violations) == bool(rescues)
    assert len(asked) == rescues
    assert np.all(np.array(asked) > 0.15)
