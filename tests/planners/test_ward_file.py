"""A ward's file from Python gives what the commands give."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from inrc2_hh import (
    CellRule,
    CoverRule,
    InputError,
    Rota,
    Settings,
    ShiftType,
    StaffMember,
    WardFile,
    plan,
    read_ward,
)
from tests.workbooks import WARD

WORK = 5_000_000
ROSTER = "[roster]\nNurse | 2027-02-28 | 2027-03-01 | 2027-03-02\nOlga | Night | Late | AL\n"
RULES = "[rules]\nRule\nno Early after Night\n"


@pytest.fixture
def file(cli):
    Path("w.txt").write_text(WARD + RULES + ROSTER)
    return WardFile("w.txt")


def test_planning_keeps_history_fixed_cells_and_pins_and_is_the_commands(cli, file):
    assert file.ward.staff[0].past == ("Night",)
    result = file.plan(work=WORK, pins={("Pia", date(2027, 3, 4)): "Late", ("Pia", 4): None})
    rows = result.rota.rows(file.ward)
    assert (rows["Olga"][:2], rows["Pia"][3:5]) == (["Late", None], ["Late", None])
    file.save(file.plan(work=WORK), "ours.csv")
    cli("plan w.txt --out theirs.csv --work", WORK)
    assert Path("ours.csv").read_bytes() == Path("theirs.csv").read_bytes()


def test_a_plain_ward_says_that_it_leaves_fixed_cells_out(file, caplog):
    assert read_ward("w.txt") == file.ward
    assert "fixed cells" in caplog.text


def test_stand_ins_mending_and_a_roster_of_ones_own_are_saved(file):
    file.save(file.plan(work=WORK), "w.xlsx")
    planned = WardFile("w.xlsx")
    nurse = next(duty.nurse for duty in planned.rota.duties if duty.day == 6)
    advice = planned.stand_ins(nurse, "2027-03-07")
    assert not planned.apply(advice.without).feasible
    with pytest.raises(InputError, match="was changed in the meantime"):
        planned.apply(advice.without)

    short = WardFile("w.xlsx")
    mended = short.mend(date(2027, 3, 5), work=WORK)
    assert short.save(mended, "w.xlsx").feasible
    assert mended.changes and min(change.day for change in mended.changes) >= 4

    own = Rota.of_rows({"Quin": ["Late"] * 7})
    WardFile("w.xlsx").save(own, "w.xlsx")
    assert WardFile("w.xlsx").rota == own


def test_a_clash_with_a_filled_cell_is_explained(cli):
    Path("w.txt").write_text(WARD + RULES + ROSTER.replace("Late", "Early"))
    verdict = WardFile("w.txt").check_feasible(20)
    assert (verdict.feasible, "no Early after Night" in verdict.explanation) == (False, True)


def test_a_day_outside_the_period_is_refused(file):
    with pytest.raises(InputError, match="2027-04-01 is outside the period"):
        file.plan(pins={("Pia", date(2027, 4, 1)): None})


def test_a_result_or_a_choice_for_another_roster_is_refused(file):
    file.save(file.plan(work=WORK), "w.xlsx")
    march = WardFile("w.xlsx")
    april = WardFile("w.xlsx", month="2027-04")
    with pytest.raises(InputError, match="not for the period"):
        march.save(april.plan(work=WORK), "w.xlsx")
    nurse = next(duty.nurse for duty in march.rota.duties if duty.day == 6)
    advice = march.stand_ins(nurse, 6)
    with pytest.raises(InputError, match="another period"):
        april.apply(advice.without)
    march.apply(advice.choices[0])
    with pytest.raises(InputError, match="has changed since"):
        WardFile("w.xlsx").apply(advice.without)
    with pytest.raises(InputError, match=f"{nurse} has sick on"):
        WardFile("w.xlsx").save(march.rota, "w.xlsx")


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda f: f.plan(pins={("Pia", 3): "Late", ("Pia", "2027-03-04"): None}), "two pins"),
        (lambda f: f.plan(pins={("Pia", 3): "off"}), "is None"),
        (lambda f: f.plan(pins=[("Pia", 3)]), "must be a mapping"),
        (lambda f: f.plan(timeout="1"), "the timeout must be"),
        (lambda f: f.plan(settings="tuned"), "settings must be"),
        (lambda f: f.plan(start=f.plan(work=1e6)), r"give its \.rota"),
        (lambda f: f.save("w.csv", f.rota), "the roster to save"),
        (lambda f: f.apply(1), "the choice"),
        (lambda f: plan(f), r"give its \.ward"),
        (lambda f: Settings(extra_heuristics="mine:h"), "must be a tuple"),
        (lambda f: Settings(method_control="no"), "of the type bool"),
        (lambda f: StaffMember("Ann", skills="Senior"), "must be a tuple"),
        (lambda f: StaffMember("Ann", first_day=date(2027, 3, 1)), "first or last day"),
        (lambda f: ShiftType("Day", 480, "07:00"), "a time of Day"),
        (lambda f: CellRule((None,), days=3), "must be a tuple"),
        (lambda f: CellRule((None,), days=(date(2027, 3, 1),)), "a rule's day"),
        (lambda f: replace(f.ward, staff=("Ann",)), "each of the staff"),
    ],
)
def test_a_newcomers_slip_is_named(file, slip, cause):
    with pytest.raises(InputError, match=cause):
        slip(file)


def test_a_skill_that_nobody_holds_is_named(file, caplog):
    plan(replace(file.ward, rules=(CoverRule("Late", 1, skill="Senoir", weight=1),)), work=1000)
    assert "'Senoir', which no nurse holds" in caplog.text
