import threading
from functools import partial

import pytest

from inrc2_hh import Settings, generate, generate_ward, plan, score_ward, simulate, solve_week

WARD = generate_ward(3, 16, 3)
SCENARIO, HISTORY, WEEKS = generate(15, 2).instance()
WORK = 20_000_000
CONTEST = Settings(futures=4, candidates=3)
solve = partial(solve_week, SCENARIO, HISTORY, WEEKS[0])


@pytest.mark.parametrize("jobs", [1, 2])
def test_progress_ends_at_the_result_and_looking_changes_nothing(jobs):
    seen = []

    def look(progress):
        assert threading.current_thread() is threading.main_thread()
        if not progress.hard and len(seen) % 40 == 0:
            assert score_ward(WARD, progress.best()).cost == progress.cost
        seen.append(progress)

    result = plan(WARD, work=WORK, jobs=jobs, on_progress=look)
    assert result == plan(WARD, work=WORK, jobs=jobs)
    for rising in ([p.share for p in seen], [p.seconds for p in seen]):
        assert rising == sorted(rising)
    qualities = [(p.hard, p.cost) for p in seen]
    assert qualities == sorted(qualities, reverse=True)
    assert seen[-1].share == pytest.approx(1)
    assert seen[-1].cost == result.score.cost or jobs > 1


def test_true_stops_a_search_keeps_its_best_and_the_cuts_repeat_it():
    seen = []

    def stop_once_feasible(progress):
        seen.append(progress)
        return not progress.hard

    result = plan(WARD, work=10**12, on_progress=stop_once_feasible)
    assert [p.hard for p in seen].count(0) == 1
    assert result.score.feasible
    assert result.score.cost <= seen[-1].cost
    assert plan(WARD, work=result.work, cuts=result.cuts).rota == result.rota


def test_an_error_in_the_callback_ends_every_job():
    with pytest.raises(ZeroDivisionError):
        plan(WARD, work=10**13, jobs=2, on_progress=lambda _: 1 / 0)


@pytest.mark.parametrize("settings", [None, CONTEST])
def test_a_week_shows_its_roster_and_can_be_stopped(settings):
    seen = []
    result = solve(work=WORK, settings=settings, on_progress=seen.append)
    assert result.roster == solve(work=WORK, settings=settings).roster
    assert seen[-1].best() == result.roster or settings is CONTEST
    assert solve(work=10**12, settings=settings, on_progress=lambda _: True).feasible


def test_a_horizon_has_one_share_and_one_stop():
    seen = []
    simulate(SCENARIO, HISTORY, WEEKS, work=WORK // 4, on_progress=seen.append)
    for rising in ([p.share for p in seen], [p.seconds for p in seen]):
        assert rising == sorted(rising)
    assert [(p.best().week, round(p.share)) for p in (seen[0], seen[-1])] == [(0, 0), (1, 1)]
    stopped = simulate(SCENARIO, HISTORY, WEEKS, work=10**12, on_progress=lambda _: True)
    assert stopped.score.feasible
