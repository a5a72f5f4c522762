from dataclasses import replace
from functools import partial

import pytest

from inrc2_hh import InputError, Nurse, Pin, Settings, amend_week, generate, score, simulate
from tests.wards import FIXTURES, history_of, roster_of, small_ward, week_of

WARD = small_ward(["Ann", "Bob", "Cy"], weeks=2)
WEEK = week_of(WARD, {(day, "Late", "Care"): (1, 1) for day in (1, 6)})
OLD = roster_of(WARD, Ann="-L----L")
VALUED = Settings(value_checkpoint=str(FIXTURES / "value-v1.safetensors"))
amend = partial(amend_week, WARD, history_of(WARD), WEEK, OLD, work=1_000_000)


def test_the_changes_are_listed_and_suit_the_later_weeks():
    later = [roster_of(WARD, 1, Bob="E")]
    result = amend(pins=[Pin("Ann", 6)], first_day=3, later=later)
    assert result.changes == (("Ann", 6, "Late", None), ("Cy", 6, None, "Late"))
    assert score(WARD, history_of(WARD), [WEEK], [result.roster]).feasible


def test_a_week_that_is_all_past_stays():
    assert amend(first_day=7).roster == OLD


def test_a_nurse_pinned_to_one_skill_covers_no_other():
    nurses = Nurse("Ann", "Full", ("Care", "Lead")), Nurse("Bob", "Full", ("Care",))
    ward = replace(WARD, skills=("Care", "Lead"), nurses=nurses)
    week = week_of(ward, {(1, "Late", "Lead"): (1, 1)})
    pins = [Pin("Ann", 1, "Late", "Care")]
    result = amend_week(ward, history_of(ward), week, OLD, pins=pins, first_day=1, work=10**6)
    assert not result.feasible
    assert "Tue Late Lead: 1 needed, 0 could work" in result.explanation
    assert "Ann: pinned to Late as Care on Tue" in result.explanation


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"pins": [Pin("Bob", 0, "Late"), Pin("Bob", 0)]}, "Bob cannot be both"),
        ({"pins": [Pin("Bob", 0, None, "Care")]}, "a skill but no shift"),
        ({"pins": {("Bob", 0): None}}, "must each be a Pin"),
        ({"later": [OLD]}, "not later than week 0"),
        ({"later": [roster_of(WARD, 1, Di="E")]}, "unknown nurse"),
        ({"settings": VALUED}, "value_checkpoint"),
    ],
)
def test_what_could_not_take_effect_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        amend(**options)


def test_a_value_is_refused_in_hindsight():
    with pytest.raises(InputError, match="value_checkpoint"):
        simulate(*generate(8, 2).instance(), settings=VALUED, hindsight=True)
