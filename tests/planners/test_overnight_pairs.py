"""A rule between nurses by the hours sees a shift that runs on from an earlier day."""

from dataclasses import replace
from datetime import time
from pathlib import Path

import pytest

from inrc2_hh import (
    InputError,
    PairRule,
    Rota,
    ShiftType,
    StaffMember,
    Ward,
    WardFile,
    score_ward,
    write_ward,
)
from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.primitives.lines import lines_of
from inrc2_hh.solve.repair import with_pins
from tests.app.wards import example, with_rows
from tests.planners.conftest import day

SHIFTS = {
    "E": ShiftType("Early", 480, time(7), time(15)),
    "M": ShiftType("Middle", 480, time(8), time(16)),
    "N": ShiftType("Night", 660, time(21), time(8)),
    "C": ShiftType("Call", 1440, time(15), time(15)),
    "W": ShiftType("Weekend", 2880, time(16)),
}
APART = PairRule(("Bo",), "apart", match="hours", who=("Ann",), weight=1)
WITH = replace(APART, relation="with")
NEVER = "[rules]\nRule | Days\nAnn never works at the same time as Bob"
ONLY = "[rules]\nRule\nAnn only works at the same time as Bob"


def duties(letters):
    return tuple(SHIFTS[letter].name if letter in SHIFTS else None for letter in letters)


def ward_and_rows(rule, ann, bo, **terms):
    """A row such as `N|E-` has the past before its bar. `terms` are Bo's."""
    staff = []
    rows = {}
    for name, row, own in (("Ann", ann, {}), ("Bo", bo, terms)):
        past, _, period = row.rpartition("|")
        staff.append(StaffMember(name, past=duties(past), **own))
        rows[name] = duties(period)
    return Ward("pairs", len(rows["Ann"]), tuple(SHIFTS.values()), tuple(staff), (rule,)), rows


def costs(ward, rows):
    """By the scorer, and by the exact model."""
    pins = {(name, at): duty for name, row in rows.items() for at, duty in enumerate(row)}
    exact = LinearModel(with_pins(ward, pins)).solve().lower_bound
    return score_ward(ward, Rota.of_rows(rows)).cost, round(exact)


@pytest.mark.parametrize(
    ("rule", "ann", "bo", "cost"),
    [
        (APART, "N-", "-E", 1),
        (APART, "-E", "N-", 1),
        (APART, "N-", "-M", 0),
        (APART, "-N", "E-", 0),
        (APART, "NE", "NE", 4),
        (APART, "N|-", "E", 1),
        (APART, "E", "N|-", 1),
        (APART, "E", "N-|-", 0),
        (APART, "N|-", "N|-", 0),
        (APART, "W--", "--E", 1),
        (APART, "E", "W-|-", 1),
        (replace(APART, who=(), others=("Ann", "Bo")), "N-", "-E", 1),
        (replace(APART, days=(1,)), "N-", "-E", 1),
        (replace(APART, days=(0,)), "N-", "-E", 0),
        (replace(APART, duties=("Early",)), "N-", "-E", 0),
        (replace(APART, same_day=True), "N-", "-E", 0),
        (WITH, "-E", "C-", 0),
        (WITH, "-M", "C-", 1),
        (WITH, "-E", "N-", 1),
        (WITH, "-E", "CE", 0),
        (WITH, "C-", "-E", 1),
        (WITH, "E", "C|-", 0),
        (WITH, "E", "-", 1),
        (WITH, "--E", "W--", 0),
        (WITH, "-E", "W|--", 0),
        (replace(WITH, same_day=True), "-E", "C-", 1),
    ],
)
def test_shifts_meet_by_the_clock(rule, ann, bo, cost):
    assert costs(*ward_and_rows(rule, ann, bo)) == (cost, cost)


@pytest.mark.parametrize(("rule", "cost"), [(APART, 1), (WITH, 0)])
def test_a_leavers_last_shift_counts_on_the_next_day(rule, cost):
    assert costs(*ward_and_rows(rule, "-E", "C-", last_day=0)) == (cost, cost)


@pytest.mark.parametrize("rule", [APART, WITH])
def test_a_night_that_ends_as_the_morning_begins_adds_no_line(rule):
    ward, _ = ward_and_rows(rule, "--", "--")
    ward = replace(ward, shifts=(SHIFTS["M"], SHIFTS["N"]))
    same_day = replace(ward, rules=(replace(rule, same_day=True),))
    assert [line[1:] for line in lines_of(ward)] == [line[1:] for line in lines_of(same_day)]


def test_a_rule_for_one_day_alone_cannot_be_written(tmp_path):
    ward, _ = ward_and_rows(replace(APART, same_day=True), "-", "-")
    with pytest.raises(InputError, match="limit to one day"):
        write_ward(tmp_path / "ward.txt", replace(ward, shifts=ward.shifts[:3]))


@pytest.mark.parametrize("days", ["", " | 2027-03-03", " | Wed"])
@pytest.mark.parametrize("period", [range(4), range(2), range(2, 4)], ids=str)
def test_an_overlap_shows_on_both_sides_of_a_border(written, days, period):
    file = written({"Ann": ".N..", "Bob": "..E."}, NEVER + days, period)
    (breach,) = file.score().violations
    assert [file.ward.date(at) for at in breach.days] == [day(1), day(2)]


def test_an_overlap_counts_on_a_later_day_that_is_not_whole(written):
    assert written({"Ann": ".N_", "Bob": "..E"}, NEVER, range(2)).score().hard == 1


def test_an_overlap_within_the_next_day_is_not_this_periods(written):
    assert written({"Ann": "..E", "Bob": "..E"}, NEVER, range(2)).score().feasible


@pytest.mark.parametrize(
    ("rows", "period", "shift"),
    [({"Ann": "N_", "Bob": "._"}, 1, "Early"), ({"Ann": "_E", "Bob": "_."}, 0, "Night")],
)
def test_a_plan_keeps_clear_of_the_days_on_both_sides(written, rows, period, shift):
    wish = f"\n[wishes]\nWho | Days | Wish\nBob | {day(period)} | {shift}"
    file = written(rows, NEVER + wish, range(period, period + 1), settings="Look ahead: 0")
    result = file.plan(work=5_000_000)
    assert result.score.feasible
    assert result.rota.rows(file.ward)["Bob"] != [shift]


@pytest.mark.parametrize(("bob", "hard"), [(".N.", 0), ("...", 1)])
@pytest.mark.parametrize("period", [range(3), range(2), range(2, 3)], ids=str)
def test_company_from_the_night_before_counts_across_a_border(written, bob, hard, period):
    dawn = "[shifts]\nName | Starts | Ends | Until\nTwilight | 04:00 | 07:00\n"
    path = Path(written({"Ann": "...", "Bob": bob}, ONLY, period).path)
    text = path.read_text().replace("[shifts]\nName | Starts | Ends | Until\n", dawn)
    path.write_text(text.replace("Ann | off | off | off", "Ann | off | off | Twilight"))
    assert WardFile(path).score().hard == hard


def test_a_stand_in_for_a_night_must_not_overlap_the_next_morning(written):
    cover = "\n[cover]\nShift | Days | At least\nNight | 2027-03-01 | 1"
    file = written({"Ann": "..", "Bob": ".E", "Cy": "N.", "Di": ".."}, NEVER + cover, range(1))
    choices = file.stand_ins("Cy", day(0)).choices
    assert [choice.changes[0].nurse for choice in choices] == ["Bob", "Di"]


def test_the_page_marks_an_overlap_and_foresees_it(tmp_path):
    draft = with_rows(
        example(tmp_path), "rules", {"Rule": "Jo never works at the same time as Ben"}
    )
    draft = draft.with_words({("Ben", "2027-02-03"): "Early"})
    night = next(each for each in draft.why_not("Jo", "2027-02-02") if each.word == "Night")
    assert any("overlaps a shift of Ben" in broken.text for broken in night.breaks)
    (broken,) = draft.with_words({("Jo", "2027-02-02"): "Night"}).roster().broken
    assert broken.text.startswith("works Night, which overlaps a shift of Ben")
    assert list(map(str, broken.dates)) == ["2027-02-02", "2027-02-03"]
