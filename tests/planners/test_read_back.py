"""Rules are put into words: to be read again, and for the planner to check."""

import json
from dataclasses import replace
from datetime import time

import openpyxl
import pytest

from inrc2_hh import InputError, Rota, ShiftType, read_ward, score_ward, write_ward
from inrc2_hh.model import wording
from inrc2_hh.model.day_and_night import is_night
from inrc2_hh.model.kinds import WORK, CellRule, CountRule, CoverRule, RunRule, SequenceRule
from inrc2_hh.model.read_back import read_back, readings
from inrc2_hh.wards.files.sentences import EXAMPLES
from inrc2_hh.wards.files.tables import unsaid_part
from tests.any_wards import ward_of, wide_ward
from tests.planners.test_wordings import WARD, read, ward_with
from tests.workbooks import QUICK


def meaning(ward, rule):
    """Without what makes no difference to a score."""
    if len(getattr(rule, "weekdays", ())) == 7 and not rule.days:
        rule = replace(rule, weekdays=())
    if hasattr(rule, "weekend"):
        rule = replace(rule, weekend=tuple(sorted(rule.weekend)))
    if hasattr(rule, "weekend") and rule.unit != "weekends":
        rule = replace(rule, weekend=(5, 6), eve=())
    if isinstance(rule, CountRule) and not rule.credited:
        rule = replace(rule, credit=0)
    if isinstance(rule, SequenceRule) and len(rule.pattern) == 1:
        terms = {"wanted": False, "weight": rule.weight, "who": rule.who}
        days = tuple(day for day in rule.days if day >= 0)
        return meaning(ward, CellRule(rule.pattern[0], days, rule.weekdays, **terms))
    return repr(replace(rule, label=""))


@pytest.mark.parametrize("seed", range(30))
def test_a_ward_of_any_rules_is_read_as_it_was_written(tmp_path, seed):
    ward = wide_ward(seed)
    sayable = [r for r in ward.rules if not isinstance(r, CoverRule) and not unsaid_part(ward, r)]
    ward = replace(ward, rules=tuple(sayable))
    write_ward(tmp_path / "ward.txt", ward)
    again = read_ward(tmp_path / "ward.txt")
    assert {meaning(ward, r) for r in again.rules} == {meaning(ward, r) for r in ward.rules}


@pytest.mark.parametrize("seed", range(15))
def test_every_rule_and_breach_has_words(seed):
    ward = wide_ward(seed)
    duties = ward.duties
    rows = {
        nurse.name: [duties[(at + day // 2) % len(duties)] for day in range(ward.days)]
        for at, nurse in enumerate(ward.staff)
    }
    texts = [wording.described(ward, b) for b in score_ward(ward, Rota.of_rows(rows)).violations]
    texts += [words for _, words in readings(ward)]
    assert not [text for text in texts if "None" in text or '""' in text or "\0" in text]


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (RunRule((WORK,), lengths=(2,), bridges=(1,)), "bridges"),
        (RunRule((WORK,), lengths=(2,), carried=1), "carried"),
        (CountRule(most=60, unit="minutes", grain=1), "grain"),
        (CountRule(most=60, unit="minutes", credit=60, credited=(1,)), "credit"),
        (CellRule((None,), weight=20_000), "weight"),
    ],
)
def test_what_words_cannot_say_is_refused(tmp_path, rule, cause):
    with pytest.raises(InputError, match=f"cannot say.*{cause}"):
        write_ward(tmp_path / "ward.txt", ward_of(rule))


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_example_is_understood(example):
    assert read(example.replace("Ann", "Bo"))


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("max 48h a week", "at most 48 hours in each week from Monday"),
        ("1 weekend in 3", "at most 1 weekend (Sat and Sun) in any 3 calendar weeks"),
        (
            "48 hours off after 4 long days",
            'at least 48 hours of rest after a block of 4 or more "Long Day" shifts',
        ),
        (
            "36 hours off after 5 working days",
            "at least 36 hours of rest after 5 shifts in a row, before any further shift",
        ),
        (
            "Ada | Fri | 12 hours between shifts",
            "at least 12 hours between shifts, where the earlier shift begins on Fri",
        ),
        ("only days", 'Early or Late or "Long Day" or off on every day'),
        (
            "7 days between blocks of nights",
            "never Night then 1 to 6 days of anything but Night then Night",
        ),
    ],
)
def test_a_rule_is_read_back_in_one_sentence(typed, said):
    ward = ward_with(typed)
    assert read_back(ward, ward.rules) == f"A must for Ada: {said}."


def test_a_refusal_offers_the_nearest_wordings():
    with pytest.raises(InputError, match=r"'roughly' is no shift.*: at most 3 nights in a row"):
        ward_with("roughly max 3 consecutive nights")


def test_two_readings_are_both_given():
    with pytest.raises(InputError, match=r"two readings.*(exactly|at most).* / (exactly|at most)"):
        ward_with("all | | Max 3 nights a week", WARD + "Max\n")


@pytest.mark.parametrize(
    ("starts", "ends", "is_one"), [(21, 7, True), (0, 8, True), (18, 2, False), (5, 13, False)]
)
def test_a_night_is_told_by_its_times(starts, ends, is_one):
    assert is_night(ShiftType("Night", 480, time(starts), time(ends))) == is_one


def test_nights_are_all_night_shifts_and_a_name_is_one():
    ward = WARD.replace("[staff]", "Vigil | 19:00 | 07:30\n[staff]")
    assert read("no nights", ward)[0].duties == ("Night", "Vigil")
    assert read("no Night", ward)[0].duties == ("Night",)


def test_a_month_of_five_weekends_leaves_four_to_work():
    ward = WARD.replace("2027-02-01", "2027-05-01").replace("2027-02-28", "2027-06-30")
    assert [rule.most for rule in read("at least 1 weekend off a month", ward)] == [4, 3]
    assert [rule.most for rule in read("at least 1 weekend off a month")] == [3]


def test_the_workbook_says_how_rules_were_read_and_keeps_what_the_planner_wrote(cli):
    cli("new ward.xlsx --from 2027-03-01 --to 2027-03-07")
    plan = f"plan ward.xlsx --out ward.xlsx {QUICK}"
    cli(plan)
    book = openpyxl.load_workbook("ward.xlsx")
    sheet = book["Rules"]
    assert sheet["F4"].value.startswith("A must for everyone: at least 11 hours between shifts.")
    sheet["B5"] = "max 6 days running"
    sheet["B6"] = "max 4 nights running"
    sheet["F6"] = remark = sheet["F6"].value.replace("must", "must, says Jo,")
    sheet["A7"] = sheet["B7"] = sheet["D7"] = None
    book.save("ward.xlsx")
    assert "Rules" not in cli(plan).err
    sheet = openpyxl.load_workbook("ward.xlsx")["Rules"]
    assert "at most 6 shifts in a row" in sheet["F5"].value
    assert [sheet[cell].value for cell in ("F6", "F7", "G3")] == [remark, None, None]
    assert "at most 4 Night shifts in a row" in cli("validate ward.xlsx --verbose").out
    rules = json.loads(cli("validate ward.xlsx --json").out)["rules"]
    assert rules[1] == {
        "rule": "max 6 days running",
        "read_as": "A must for everyone: at most 6 shifts in a row.",
    }
