from dataclasses import replace

import pytest

from inrc2_hh import (
    Assignment,
    InputError,
    Limits,
    Nurse,
    NurseHistory,
    Request,
    next_history,
    score,
)
from inrc2_hh.inrc2.records.rules import Rule
from tests.wards import history_of, roster_of, small_ward, week_of


def score_of(scenario, roster, week=None, *pasts):
    return score(scenario, history_of(scenario, *pasts), [week or week_of(scenario)], [roster])


def test_a_cell_below_its_minimum_counts_once_and_costs_nothing():
    ward = small_ward()
    week = week_of(ward, {(0, "Early", "Care"): (2, 2), (1, "Early", "Care"): (1, 3)})
    verdict = score_of(ward, roster_of(ward, Ann="-E"), week)
    assert (verdict.hard, verdict.cost) == (1, 60)


def test_two_requests_for_one_assignment_are_charged_once():
    ward = small_ward()
    week = week_of(
        ward,
        requests=[Request("Ann", None, 0), Request("Ann", "Early", 0), Request("Ann", "Late", 1)],
    )
    assert score_of(ward, roster_of(ward, Ann="EE"), week).cost == 10


def test_a_second_assignment_and_a_missing_skill_are_hard():
    ward = replace(small_ward(), nurses=(Nurse("Ann", "Full", ()),))
    roster = roster_of(ward, Ann="E")
    roster = replace(
        roster, assignments=(*roster.assignments, Assignment("Ann", 0, "Late", "Care"))
    )
    verdict = score_of(ward, roster)
    assert (verdict.of(Rule.SINGLE_ASSIGNMENT), verdict.of(Rule.SKILL)) == (1, 2)


def test_totals_include_the_history_and_wait_for_the_horizon():
    past = NurseHistory("Ann", assignments=3, weekends=1)
    for weeks, expected in ((1, 2 * 20 + 2 * 20 + 30), (2, 0)):
        ward = small_ward(weeks=weeks, total=Limits(2, 3), weekends=1)
        assert score_of(ward, roster_of(ward, Ann="E----E-"), None, past).cost == expected


@pytest.mark.parametrize(
    ("row", "cost"), [("-----E-", 30), ("------E", 30), ("-----EE", 0), ("E", 0)]
)
def test_complete_weekends(row, cost):
    ward = small_ward(complete=True)
    assert score_of(ward, roster_of(ward, Ann=row)).cost == cost


def test_runs_go_on_through_a_whole_week():
    ward = small_ward(weeks=2)
    history = history_of(
        ward, NurseHistory("Ann", 9, 1, "Late", 2, 5), NurseHistory("Bob", rest_run=4)
    )
    after = next_history(ward, history, roster_of(ward, Ann="LLLLLLL"))
    assert after.nurses == (
        NurseHistory("Ann", 16, 2, "Late", 9, 12),
        NurseHistory("Bob", rest_run=11),
    )


def test_a_roster_of_another_week_is_refused():
    ward = small_ward(weeks=2)
    with pytest.raises(InputError, match="week 1, where week 0"):
        score_of(ward, roster_of(ward, week=1))
