from functools import partial
from itertools import count

import numpy as np
import pytest

from inrc2_hh import InputError, Settings, WeekEnv, generate, score, solve_week
from inrc2_hh.engine.search import Solution
from inrc2_hh.inrc2 import candidates
from inrc2_hh.inrc2.solving import search_weeks
from inrc2_hh.settings.numbers import Candidates
from inrc2_hh.solve.clock import Guard
from inrc2_hh.solve.run import Run
from tests.wards import history_of, small_ward, week_of

SCENARIO, HISTORY, WEEKS = generate(20).instance()
CONTEST = Settings(futures=4, candidates=3)

best_candidate = partial(candidates.best_candidate, numbers=Candidates())
candidates_for = partial(candidates.candidates_for, numbers=Candidates())


class Scripted:
    """Episodes in which a candidate is its draw, and fares as `fresh(candidate, draw)` says."""

    def __init__(self, fresh, missing=(0,) * 8, cut_after=None, cut_to=0):
        self.fresh = fresh
        self.missing = missing
        self.cut_after = cut_after
        self.cut_to = cut_to
        self.work_left = 24_000
        self.played = []

    def play(self, work, draw=0, held=None):
        assert 0 < work <= self.work_left
        self.played.append((draw, held))
        self.work_left = (
            self.cut_to if len(self.played) == self.cut_after else self.work_left - work
        )
        if held is None:
            return Solution(self.missing[draw], draw, [draw])
        return Solution(0, self.fresh(held[0], draw), held)


def test_the_winner_is_best_over_fresh_futures_and_not_in_its_own_or_the_first():
    episodes = Scripted(lambda week, draw: abs(week - 5) + (3 if (week, draw) == (5, 8) else 0))
    assert best_candidate(episodes, 8).rosters == [5]
    own = {draw for draw, held in episodes.played if held is None}
    assert len(own) == 8
    assert own.isdisjoint(draw for draw, held in episodes.played if held is not None)
    assert episodes.work_left < 1000


def test_an_infeasible_candidate_wins_only_among_its_like():
    assert best_candidate(Scripted(lambda week, _: week, (1, 0, 0)), 3).rosters == [1]
    assert best_candidate(Scripted(None, (2, 3, 1)), 3).rosters == [2]


def test_a_round_that_the_clock_cuts_does_not_count():
    episodes = Scripted(lambda week, draw: abs(week - 1) + (9 if draw > 8 else 0), cut_after=8)
    assert best_candidate(episodes, 3).rosters == [1]
    assert len(episodes.played) == 8


def test_a_slow_machine_has_fewer_candidates_and_still_tries_them():
    episodes = Scripted(lambda week, _: -week, cut_after=2, cut_to=6000)
    assert best_candidate(episodes, 8).rosters == [2]


def test_a_trial_keeps_the_real_week_and_plans_only_the_futures():
    week = solve_week(SCENARIO, HISTORY, WEEKS[0], work=10**6).roster
    env = WeekEnv(SCENARIO, HISTORY, WEEKS[0], settings=CONTEST)
    costs = []
    for draw in (8, 8, 9):
        options = {"work": 10**7, "draw": draw, "held": [week]}
        start = env.reset(seed=0, options=options)[1]["cost"]
        done = False
        turns = count()
        while not done:
            done = env.step((next(turns) % len(env.heuristics), 2))[2]
        assert env.best_roster().rows(SCENARIO) == week.rows(SCENARIO)
        assert env.best()[1] < start
        costs.append(env.best()[1])
    assert costs[0] == costs[1] != costs[2]


def test_a_contest_keeps_to_its_work_and_clock_and_its_cuts_repeat_it(monkeypatch):
    def solve(**options):
        return solve_week(SCENARIO, HISTORY, WEEKS[0], work=2 * 10**8, settings=CONTEST, **options)

    ticks = count()
    with monkeypatch.context() as slow:
        slow.setattr("time.monotonic", lambda: next(ticks) * 0.01)
        cut = solve(timeout=9)
    assert cut.cuts
    assert next(ticks) * 0.01 < 9.1
    assert score(SCENARIO, HISTORY, WEEKS[:1], [cut.roster]).feasible
    assert solve(cuts=cut.cuts).moves == cut.moves < solve().moves


def test_a_stop_ends_the_whole_contest():
    guard = Guard()
    guard.clock.stop()
    search = Run(10**11, settings=CONTEST, guard=guard)
    assert search_weeks(search, SCENARIO, HISTORY, WEEKS[:1], None)[0].feasible
    assert [progress for progress, *_ in search.trace].count(1.0) == 1


@pytest.mark.parametrize("work", [1, 30, 10**6])
def test_an_impossible_week_is_still_explained(work):
    ward = small_ward()
    week = week_of(ward, {(3, "Early", "Care"): (3, 3)})
    result = solve_week(ward, history_of(ward), week, work=work, settings=CONTEST)
    assert "3 needed, 2 could work" in result.explanation


def test_candidates_grow_with_the_work():
    counts = [candidates_for(int(work), Settings()) for work in np.geomspace(1, 1e12, 99)]
    assert counts == sorted(counts)
    assert (counts[0], counts[-1]) == (1, 8)
    with pytest.raises(InputError, match="candidates"):
        candidates_for(1, Settings(candidates=9))
