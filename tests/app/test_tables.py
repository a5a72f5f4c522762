"""Editing a workbook's tables through a draft, and saving them."""

from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from inrc2_hh import InputError, WardDraft, WardFile
from tests.app.wards import (
    FEBRUARY,
    WORK,
    accepted,
    example,
    row_with,
    table_of,
    with_rows,
    words_of,
)
from tests.planners.test_saving import SHARED, by_xlsxwriter, errors
from tests.workbooks import edited, part_of, parts


def faults(draft):
    return {(f.table, f.row, f.column): f.text for f in draft.setup().findings if f.is_fault}


def texts(draft):
    return {t.name: [(row.row, row.cells) for row in t.rows] for t in draft.setup().tables}


def test_an_empty_ward_is_filled_in_and_saved_as_it_was_shown(tmp_path):
    draft = WardDraft.create(tmp_path / "Elm.xlsx", *FEBRUARY)
    assert {table for table, _, _ in faults(draft)} == {"staff", "shifts"}
    draft = with_rows(draft, "staff", {"Name": "=1+1", "Share": "80%"}, {"Name": "007"}).save()
    draft = with_rows(draft, "shifts", {"Name": "Day", "Starts": "07:00", "Ends": "19:00"})
    draft = with_rows(draft, "cover", {"Shift": "Day", "At least": 1, "Label": "One on"})
    draft = with_rows(draft, "wishes", {"Who": "007", "Days": "2027-02-03", "Wish": "leave"})
    saved = draft.save()
    assert texts(saved) == texts(draft)
    assert saved.roster() == draft.roster()
    assert not saved.has_edits
    book = openpyxl.load_workbook(saved.path)
    assert [(c.value, c.data_type) for c in book["Staff"]["A"][3:]] == [("=1+1", "s"), ("007", "s")]
    assert book["Shifts"]["B4"].value == time(7)
    assert book["Leave and wishes"]["B4"].value == datetime(2027, 2, 3)
    assert WardFile(saved.path).ward.name == "Elm"


def test_faults_are_at_their_cells_and_the_sound_rules_are_still_read_back(tmp_path):
    draft = with_rows(
        example(tmp_path), "rules", {"Rule": "be nice"}, {"Rule": "max 4 lates a week"}
    )
    draft = draft.with_cells({("cover", 4, "At least"): "many"})
    assert set(faults(draft)) == {("rules", 17, "Rule"), ("cover", 4, "At least")}
    assert "at most 4 Late shifts" in table_of(draft, "rules").rows[-1].reading
    with pytest.raises(InputError, match="a fault to correct first"):
        draft.roster()


def test_a_rule_is_tried_with_its_row_and_suggestions_suit_the_ward(tmp_path):
    draft = example(tmp_path)
    read = draft.read_rule("no more than two nights in a row", {"Who": "Jo", "Weight": "a lot"})
    assert read.reading == "A should of weight 50 for Jo: at most 2 Night shifts in a row."
    assert "nice" in draft.read_rule("be nice").fault
    assert "no Early after Late" in draft.read_rule("no early aft").suggestions
    renamed = draft.with_cells({("shifts", 5, "Name"): "Evening"})
    assert "no Early after Late" not in renamed.read_rule("no early aft").suggestions


def test_every_common_rule_is_understood(tmp_path):
    draft = example(tmp_path)
    rules = draft.setup().common_rules
    assert len(rules) > 5
    assert [each.rule for each in rules if not draft.read_rule(each.rule).reading] == []


@pytest.mark.parametrize("name", ["ward.xlsx", "ward.xlsm"])
def test_a_save_keeps_all_of_the_planners_own(tmp_path, name):
    path = str(tmp_path / name)
    by_xlsxwriter(path)
    before = parts(path)
    errors_before = errors(path)
    edited_parts = {part_of(path, title) for title in ("Staff", "Roster")}
    # Neither the column Share nor the sheet Rules is there yet.
    draft = with_rows(WardDraft(path), "staff", {"Name": "Rui", "Share": "50%"})
    draft = with_rows(draft, "rules", {"Rule": "at most 3 working days in a row"})
    draft = accepted(draft, draft.plan(work=WORK // 6)).with_pins({("Rui", "2027-03-02"): True})
    saved = draft.save()
    after = parts(path)
    assert {part for part in before if before[part] != after[part]} - SHARED == edited_parts
    assert not errors(path) - errors_before
    assert saved.roster() == draft.roster()
    assert saved.roster().nurses[3].pinned == [date(2027, 3, 2)]
    assert texts(saved) == texts(draft)


def test_own_columns_merged_cells_and_formulas_in_a_table(tmp_path, caplog):
    path = example(tmp_path).path
    with edited(path) as book:
        staff = book["Staff"]
        staff["H3"] = "Notes"
        staff["H4"] = "ring first"
        staff["J20"] = "far below"
        staff.merge_cells("C4:C5")
        staff["H6"] = "=1+1"
    draft = WardDraft(path)
    assert table_of(draft, "staff").rows[0].cells["Notes"] == "ring first"
    assert table_of(draft, "staff").next_row == 21
    with pytest.raises(InputError, match="no row of the table"):
        draft.with_cells({("staff", 20, "Name"): "Zoe"})
    draft.with_cells({("staff", 4, "Skills"): "IV", ("staff", 6, "Notes"): "two"}).save()
    staff = openpyxl.load_workbook(path)["Staff"]
    found = [staff[address].value for address in ("C4", "C5", "H4", "H6", "J20")]
    assert found == ["IV", "Senior", "ring first", "two", "far below"]
    assert "Staff!H6: a formula stood here" in caplog.text


def test_numbers_are_saved_as_numbers_so_that_formulas_add_them_up(tmp_path):
    path = example(tmp_path).path
    with edited(path) as book:
        book["Staff"]["H3"] = "Pay"
        book["Staff"]["B5"].number_format = "0%"
    saved_as = {"50%": 0.5, "0.6": 0.6, "62.5%": 0.625, "7%": 0.07, "1": 1, "0.50": "0.50"}
    own_saved_as = {"32000": 32000, "17.25": 17.25, "0871": "0871", "=1+1": "=1+1"}
    cells = {("staff", row, "Share"): text for row, text in enumerate(saved_as, 4)}
    cells |= {("staff", row, "Pay"): text for row, text in enumerate(own_saved_as, 4)}
    draft = WardDraft(path).with_cells(cells | {("shifts", 4, "Hours"): "7.25"})
    assert texts(draft.save()) == texts(draft)
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["Staff"]["B"][3:9]] == list(saved_as.values())
    assert [cell.value for cell in book["Staff"]["H"][3:7]] == list(own_saved_as.values())
    assert book["Shifts"]["D4"].value == 7.25


def test_a_new_name_is_followed_by_the_roster_and_the_other_tables(planned):
    draft = planned.with_words({("Ben", "2027-02-27"): "sick"})
    draft = draft.with_pins({("Ben", "2027-02-04"): True})
    old = words_of(draft)
    # For a while a nurse is called as a shift is.
    for name in ("Late", "Benedict"):
        draft = draft.with_cells({("staff", 5, "Name"): name})
    draft = draft.with_cells({("shifts", 4, "Name"): "Morning"}).save()
    expected = {
        (nurse.replace("Ben", "Benedict"), day): word.replace("Early", "Morning")
        for (nurse, day), word in old.items()
    }
    assert words_of(draft) == expected
    assert draft.roster().nurses[1].pinned == [date(2027, 2, 4)]
    assert table_of(draft, "wishes").rows[2].cells["Who"] == "Benedict"


def test_a_deleted_nurses_shifts_are_set_aside_only_when_asked(planned):
    row = row_with(planned, "staff", "Jo")
    draft = planned.with_cells({("staff", row, "Name"): "", ("staff", row, "Share"): ""})
    assert [finding.stray for finding in draft.setup().findings] == ["Jo"]
    saved = draft.with_row_set_aside("Jo").save()
    assert "Jo" not in [nurse.name for nurse in saved.roster().nurses]
    cells = [cell.value for cell in openpyxl.load_workbook(saved.path)["Roster"][row]]
    assert cells == ["# Jo", *planned.roster().nurses[9].words]
    with pytest.raises(InputError, match="is on the staff"):
        planned.with_row_set_aside("Jo")


def test_unsaved_cells_of_a_deleted_nurse_are_named(tmp_path):
    draft = example(tmp_path).with_words({("Jo", "2027-02-01"): "Late"})
    row = row_with(draft, "staff", "Jo")
    draft = draft.with_cells({("staff", row, "Name"): "", ("staff", row, "Share"): ""})
    assert ["'Jo'" in finding.text for finding in draft.setup().findings] == [True]


def test_leave_that_is_moved_in_its_table_moves_in_the_saved_roster(planned):
    assert openpyxl.load_workbook(planned.path)["Roster"]["O4"].value == "leave"
    saved = planned.with_cells({("wishes", 4, "To"): "2027-02-12"}).save()
    assert saved.roster().nurses[0].words[11:14] == ["leave", "", ""]
    assert openpyxl.load_workbook(planned.path)["Roster"]["O4"].value is None


def test_a_workbook_that_changed_or_is_open_is_not_overwritten(planned, tmp_path):
    path = Path(planned.path)
    draft = planned.with_words({("Jo", "2027-02-01"): "sick"})
    lock = tmp_path / "~$ward.xlsx"
    lock.touch()
    with pytest.raises(InputError, match="is open in another program"):
        draft.save()
    lock.unlink()
    planned.with_cells({("staff", 4, "Share"): "50%"}).save()
    theirs = path.read_bytes()
    with pytest.raises(InputError, match="has changed since"):
        draft.save()
    with pytest.raises(InputError, match="exists already"):
        draft.save(path)
    assert path.read_bytes() == theirs
    assert draft.save(tmp_path / "mine.xlsx").roster() == draft.roster()


def test_a_ward_without_dates_is_asked_for_them(tmp_path):
    cells = {("ward", 5, "Value"): "", ("ward", 6, "Setting"): "Days", ("ward", 6, "Value"): "7"}
    draft = WardDraft.create(tmp_path / "w.xlsx", *FEBRUARY)
    draft = with_rows(
        with_rows(draft, "staff", {"Name": "Al"}), "shifts", {"Name": "D", "Hours": 8}
    )
    assert any("From and To" in text for text in faults(draft.with_cells(cells)).values())
