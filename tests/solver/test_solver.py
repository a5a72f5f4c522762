from itertools import count

import pytest

from inrc2_hh import InputError, Settings, generate, generate_ward, score, solve_week
from inrc2_hh.selectors import SELECTORS
from inrc2_hh.solve.budget import allowance, period_timing, week_timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.run import start_run
from inrc2_hh.stored.speed import CAUTIOUS_RATE
from tests.wards import history_of, small_ward, week_of

SCENARIO, HISTORY, (WEEK, *_) = generate(20).instance()


def solve(**options):
    return solve_week(SCENARIO, HISTORY, WEEK, **options)


@pytest.mark.parametrize("selector", SELECTORS)
def test_every_selector_finds_a_feasible_week_and_a_seed_repeats_it(selector):
    one, again, other = (
        solve(work=10**7, seed=seed, settings=Settings(selector)) for seed in (-1, -1, 2)
    )
    assert score(SCENARIO, HISTORY, [WEEK], [one.roster]).feasible
    assert one.roster == again.roster != other.roster


def test_more_work_gives_a_better_plan():
    assert solve(work=300_000_000).objective < solve(work=3_000_000).objective


def test_the_exact_model_rescues_a_search_that_found_nothing():
    result = solve(work=1)
    assert result.feasible
    assert score(SCENARIO, HISTORY, [WEEK], [result.roster]).feasible


def test_an_impossible_week_gets_its_least_bad_roster_and_the_cause():
    ward = small_ward()
    week = week_of(ward, {(3, "Early", "Care"): (3, 3), (4, "Late", "Care"): (1, 1)})
    result = solve_week(ward, history_of(ward), week, work=10**6)
    assert not result.feasible
    assert "Thu Early Care: 3 needed, 2 could work" in result.explanation
    assert score(ward, history_of(ward), [week], [result.roster]).hard == 1


def test_a_slow_machine_shortens_the_run_and_the_cuts_repeat_it(monkeypatch):
    ticks = count()
    with monkeypatch.context() as slow:
        slow.setattr("time.monotonic", lambda: next(ticks) * 0.05)
        cut = solve(timeout=3, work=200_000_000)
    assert cut.cuts
    assert next(ticks) * 0.05 < 3.3
    again = solve(work=cut.work, cuts=cut.cuts)
    assert (again.roster, again.moves) == (cut.roster, cut.moves)
    assert cut.moves < solve(work=cut.work).moves


def test_the_memory_of_another_ward_is_refused():
    ward = small_ward()
    with pytest.raises(InputError, match="another ward"):
        solve_week(ward, history_of(ward), week_of(ward), solve(work=10**6).memory, work=1)


def test_seconds_become_the_work_that_they_always_have():
    ward = generate_ward(3, 16, 3)
    handling = period_timing(ward).handling_seconds

    def work(timing, timeout, clock=None):
        return start_run((), timing, timeout=timeout, clock=clock).work / CAUTIOUS_RATE

    assert work(week_timing(30), None) == pytest.approx(40 - 1.03)
    assert work(week_timing(30), 0.5, Clock(leaving=0.15)) == pytest.approx(0.05)
    assert work(period_timing(ward), None) == pytest.approx(10 - 1.016 - 2 * handling)
    saving = Clock(leaving=0.2, saving=0.5)
    assert work(period_timing(ward), 5, saving) == pytest.approx(4.5 - 1.016 - 2 * handling)


def test_the_allowance():
    assert [allowance(nurses) for nurses in (5, 20, 30, 120)] == [10, 10, 40, 310]


@pytest.mark.parametrize("name", ["prices.softest", "prices.usual", "moves.hope", "steps.fewest"])
def test_a_tuning_number_reaches_the_search(name):
    changed = solve(work=3 * 10**7, settings=Settings(numbers={name: 3}))
    assert changed.moves != solve(work=3 * 10**7).moves
