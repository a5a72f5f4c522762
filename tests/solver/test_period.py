"""A start, pins, mending and feasibility, on any ward."""

from dataclasses import replace

import pytest

from inrc2_hh import (
    WORK,
    CellRule,
    CoverRule,
    Duty,
    InputError,
    Rota,
    RunRule,
    Settings,
    StaffMember,
    check_feasible,
    generate_ward,
    mend,
    plan,
    score_ward,
)
from tests.any_wards import ward_of

WARD = generate_ward(3, 16, 3)
LITTLE = 3_000_000
SMALL = ward_of(CoverRule("Early", 1, 1), RunRule((WORK,), most=4), nurses=("Ann", "Bob", "Cy"))
PUBLISHED = Rota.of_rows({"Ann": ["Early"] * 4, "Bob": [None] * 4 + ["Early"] * 3})


@pytest.fixture(scope="module")
def good():
    return plan(WARD, work=100_000_000)


def test_a_search_is_never_worse_than_its_start(good):
    assert plan(WARD, work=1).score.cost > good.score.cost
    assert plan(WARD, work=1, start=good.rota).score.cost <= good.score.cost


def test_pins_hold_against_the_start_and_against_a_hard_rule():
    ward = replace(SMALL, rules=(*SMALL.rules, CellRule((None,), (2,), who=("Cy",))))
    pins = {("Ann", 0): None, ("Cy", 2): "Night"}
    result = plan(ward, work=LITTLE, start=PUBLISHED, pins=pins)
    rows = result.rota.rows(ward)
    assert (rows["Ann"][0], rows["Cy"][2]) == (None, "Night")
    assert result.score == score_ward(ward, result.rota)
    assert result.score.hard == 1
    assert "For Cy" in result.explanation


@pytest.mark.parametrize(
    ("pins", "cause"),
    [
        ({("Anne", 0): None}, "'Ann'"),
        ({("Ann", 7): None}, "outside the limits of 0 to 6"),
        ({("Ann", 0): "Erly"}, "'Early'"),
        ({"Ann": None}, "a nurse and a day"),
        ({("Di", 0): "Early"}, "not employed"),
    ],
)
def test_a_pin_that_could_not_hold_is_refused(pins, cause):
    ward = replace(SMALL, staff=(*SMALL.staff, StaffMember("Di", first_day=3)))
    for job in (plan, check_feasible, lambda ward, pins: mend(ward, PUBLISHED, pins=pins)):
        with pytest.raises(InputError, match=cause):
            job(ward, pins=pins)


def test_mending_changes_only_what_it_must():
    assert mend(SMALL, PUBLISHED, work=LITTLE).changes == ()
    result = mend(SMALL, PUBLISHED, first_day=2, pins={("Bob", 5): None}, work=LITTLE)
    changes = {change.nurse: change[1:] for change in result.changes}
    assert changes.pop("Bob") == (5, "Early", None)
    assert list(changes.values()) == [(5, None, "Early")]
    assert (result.score.feasible, result.score.cost) == (True, 0)


def test_a_change_must_save_its_cost_and_the_past_stays():
    wishes = CellRule((None,), (0, 3), who=("Ann",), weight=10)
    ward = replace(SMALL, rules=(*SMALL.rules, wishes))
    dear = mend(ward, PUBLISHED, first_day=1, change_cost=6, work=LITTLE)
    cheap = mend(ward, PUBLISHED, first_day=1, change_cost=4, work=LITTLE)
    assert (dear.changes, dear.score.cost) == ((), 20)
    assert ([change.day for change in cheap.changes], cheap.score.cost) == ([3, 3], 10)
    with pytest.raises(InputError, match="past day"):
        mend(ward, PUBLISHED, first_day=1, pins={("Ann", 0): None})
    with pytest.raises(InputError, match="first day"):
        mend(ward, PUBLISHED, first_day=7)


def test_a_nurse_who_stays_keeps_her_skill_unless_cover_needs_another():
    staff = (
        StaffMember("Ann", ("Lead",)),
        StaffMember("Bob", ("Lead", "Care")),
        StaffMember("Cy", ("Lead", "Care")),
    )
    ward = replace(ward_of(CoverRule("Early", 1, skill="Lead"), days=2), staff=staff)
    duties = [Duty("Ann", day, "Early", "Lead") for day in (0, 1)]
    duties += [Duty("Bob", day, "Early", "Care") for day in (0, 1)]
    result = mend(ward, Rota(tuple(duties)), pins={("Ann", 1): None}, work=LITTLE)
    assert result.score.feasible
    assert set(result.rota.duties) == {duties[0], duties[2], Duty("Bob", 1, "Early", "Lead")}


def test_feasibility_is_yes_with_a_roster_no_with_the_clash_or_undecided():
    yes = check_feasible(SMALL)
    assert yes.feasible
    assert score_ward(SMALL, yes.rota).feasible
    away = {(nurse, 3): None for nurse in SMALL.nurse_index}
    no = check_feasible(SMALL, pins=away)
    assert (no.feasible, no.rota) == (False, None)
    assert "Thu day 3: exactly 1 on Early" in no.explanation
    assert check_feasible(SMALL, 1e-9, pins=away).feasible is None


def test_a_setting_of_the_lookahead_is_not_ignored_in_silence(caplog):
    plan(SMALL, work=1, settings=Settings("tuned"))
    assert not caplog.text
    plan(SMALL, work=1, settings=Settings(futures=4))
    assert "futures has no effect" in caplog.text
