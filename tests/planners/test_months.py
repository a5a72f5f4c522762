"""A ward manager's month, in a spreadsheet."""

import json
from datetime import date, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from icalendar import Calendar
from openpyxl.chart import BarChart
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from inrc2_hh import read_ward
from tests.wards import FIXTURES
from tests.workbooks import by_libreoffice, edited, roster

PLAN = "plan ward.xlsx --out planned.xlsx --work 1.5e8"


@pytest.fixture
def new(cli):
    assert cli("new ward.xlsx --month 2027-02").status == 0


@pytest.fixture
def planned(cli, new, _planned_once):
    if not _planned_once:
        assert cli(PLAN).status == 0
        _planned_once.append(Path("planned.xlsx").read_bytes())
    Path("planned.xlsx").write_bytes(_planned_once[0])


@pytest.fixture(scope="module")
def _planned_once():
    return []


def differences(before, after):
    return {cell: after[cell] for cell in before if before[cell] != after[cell]}


def test_the_example_plans_as_it_is(cli, planned):
    book, cells = openpyxl.load_workbook("planned.xlsx"), roster()
    assert len(cells) == 12 * 28
    assert (cells["Ann", date(2027, 2, 8)], cells["Ben", date(2027, 2, 4)]) == ("leave", "Early")
    assert book["Roster"].page_setup.orientation == "landscape"
    assert all(book[name].data_validations.count for name in ("Cover", "Rules", "Roster"))
    ann = [word for (name, _), word in cells.items() if name == "Ann"]
    hours = 9.5 * ann.count("Night") + 7.5 * (ann.count("Early") + ann.count("Late"))
    assert [book["Totals"][cell].value for cell in ("A4", "B4", "D4")] == [
        "Ann",
        hours,
        ann.count("Night"),
    ]
    assert cli("validate planned.xlsx").status == cli("report planned.xlsx").status == 0
    assert "1 Feb 2027" in Path("report.html").read_text()
    assert cli(PLAN).status == 0


def test_what_is_filled_in_stays_even_against_a_rule_and_is_scored_afresh(cli, new):
    with edited("ward.xlsx") as book:
        book["Roster"]["B5"], book["Roster"]["I4"] = "n", "Late"
    status, out, _ = cli(PLAN)
    assert (roster()["Ben", date(2027, 2, 1)], roster()["Ann", date(2027, 2, 8)]) == ("n", "Late")
    assert (status, "Ann, Mon 2027-02-08: works Late" in out) == (1, True)
    assert openpyxl.load_workbook("planned.xlsx")["Broken rules"]["B4"].value == "Ann"
    with edited("planned.xlsx") as book:
        book["Roster"]["I4"] = "off"
    assert "Ann" not in {
        v["nurse"]
        for v in json.loads(cli("validate planned.xlsx --json").out)["violations"]
        if not v["cost"]
    }


def test_all_that_the_planner_typed_survives_libreoffice_and_planning_in_place(cli, new):
    with edited("ward.xlsx") as book:
        book.create_sheet("Mine")["A1"] = "=2*21"
        book["Staff"]["H3"], book["Staff"]["H4"] = "Notes", "Prefers mornings"
        book["Staff"]["A5"].comment = Comment("Ask first", "manager")
        book["Cover"]["E4"] = "=1+1"
        book["Roster"]["C6"].fill = PatternFill("solid", fgColor="FFFF00FF")
    assert "Cover!E4: its formula has no result" in cli(PLAN).err
    by_libreoffice("ward.xlsx")
    in_place = "plan ward.xlsx --out ward.xlsx --work 1.5e8"
    assert cli(in_place).status == cli("validate ward.xlsx").status == 0
    by_libreoffice("ward.xlsx")
    with edited("ward.xlsx") as book:
        book["Broken rules"]["G4"] = "Agreed"
        book["Cover"]["E4"] = 2
    assert cli(in_place, "--month 2027-03").status == 0
    book = openpyxl.load_workbook("ward.xlsx")
    assert (book["Mine"]["A1"].value, book["Staff"]["H4"].value) == ("=2*21", "Prefers mornings")
    assert book["Staff"]["A5"].comment.text == "Ask first"
    assert book["Roster"]["C6"].fill.fgColor.rgb == "FFFF00FF"
    assert book["Broken rules"]["G4"].value == "Agreed"
    assert [name for name in book.sheetnames if name.endswith(" 2")] == ["Broken rules 2"]


def test_a_workbook_as_people_keep_it(cli, new):
    expected = read_ward("ward.xlsx")
    with edited("ward.xlsx") as book:
        book.epoch = CALENDAR_MAC_1904
        book["Ward"]["B5"], book["Ward"]["B6"] = (
            "1 Feb 2027",
            (date(2027, 2, 28) - date(1904, 1, 1)).days,
        )
        book["Ward"]["B6"].number_format = book["Shifts"]["B4"].number_format = "General"
        book["Shifts"]["B4"], book["Shifts"]["C4"], book["Shifts"]["D4"] = (
            7 / 24,
            "3pm",
            time(7, 30),
        )
        book["Cover"]["E4"], book["Cover"]["A4"] = " 2 ", "EARLY"
        book["Cover"].row_dimensions[5].hidden = True
        book["Rules"].merge_cells("A4:A8")
        staff = book["Staff"]
        staff.move_range("A3:A20", cols=8)
        staff.insert_rows(6, 2)
        staff.insert_rows(1, 3)
        staff["B2"], staff.title = "Staff of ward 7", "STAFF "
    assert read_ward("ward.xlsx") == expected


def test_all_faults_come_in_one_list_by_sheet_and_cell(cli, new):
    with edited("ward.xlsx") as book:
        book["Staff"]["B5"], book["Leave and wishes"]["B4"] = "lots", "03/02/2027"
        book["Rules"]["B6"], book["Roster"]["D7"] = "be nice", "Training"
    status, _, err = cli(PLAN)
    words = "Staff!B5", "Leave and wishes!B4", "3 Feb 2027", "2 Mar 2027", "Rules!B6", "Roster!D7"
    assert (status, [word for word in words if word not in err]) == (2, [])


def test_nothing_is_written_over_an_open_file_or_an_edited_copy(cli, planned):
    with edited("planned.xlsx") as book:
        book["Totals"].add_chart(BarChart())
    before = Path("planned.xlsx").read_bytes()
    assert "has changes of its own" in cli(PLAN).err
    Path("~$planned.xlsx").touch()
    assert "open in another program" in cli(PLAN, "--force").err
    assert Path("planned.xlsx").read_bytes() == before


def test_converting_there_and_back_loses_nothing(cli, planned):
    for step in ("planned.xlsx a.txt", "a.txt b.xlsx", "b.xlsx c.txt"):
        assert cli("convert", step).status == 0
    assert Path("a.txt").read_text() == Path("c.txt").read_text()
    assert roster("b.xlsx") == roster()


def test_version_1():
    assert read_ward(FIXTURES / "ward-v1.xlsx") == read_ward(FIXTURES / "ward-v1.txt")


def test_the_next_month_goes_on_from_this_one_with_a_newcomer_and_a_leaver(cli, planned):
    with edited("planned.xlsx") as book:
        book["Roster"]["AB4"] = book["Roster"]["AC4"] = "Night"
        book["Staff"]["F5"] = date(2027, 3, 10)
        book["Staff"]["A16"], book["Staff"]["E16"] = "=New", date(2027, 3, 8)
        book["Staff"]["A16"].data_type = "s"
    before = roster()
    assert cli("plan planned.xlsx --out planned.xlsx --month 2027-03 --work 2e8").status == 0
    after = roster()
    assert differences(before, after) == {}
    assert after["Ann", date(2027, 3, 2)] in ("off", "Night")
    assert after["Ann", date(2027, 3, 1)] in ("off", "Night")
    assert after["Ben", date(2027, 3, 11)] == after["=New", date(2027, 3, 7)] == "-"
    assert "2027-03-31" in cli("validate planned.xlsx").out


def small(cli, rows, rules="", cover="Early | | 1"):
    days = " | ".join(f"2027-03-{day}" for day in range(25, 25 + len(rows["Ann"])))
    lines = "\n".join(" | ".join([name, *row]) for name, row in rows.items())
    Path("w.txt").write_text(
        f"inrc2-hh ward 1\nFrom: 2027-03-25\nDays: {len(rows['Ann'])}\nTime zone: Europe/London\n"
        "[shifts]\nName | Starts | Ends\nEarly | 7:00 | 15:00\nNight | 21:00 | 7:00\n"
        f"[staff]\nName\n{chr(10).join(rows)}\n[cover]\nShift | Days | At least\n{cover}\n"
        f"[rules]\nWho | Rule | Days | Weight\n{rules}\n[roster]\nNurse | {days}\n{lines}"
    )
    assert cli("convert w.txt planned.xlsx").status == 0


def test_looking_ahead_keeps_the_next_period_possible(cli):
    """Ann would rather not, but Bob must be fresh for the day after the period."""
    rules = "all | at most 1 shift in a row\nAnn | never Early | | 5\nAnn | never work | 2027-03-26"
    small(cli, {"Ann": [""], "Bob": [""]}, rules, "Early | 2027-03-25 to 2027-03-26 | 1")
    cli("plan planned.xlsx --out planned.xlsx --work 1e7")
    assert roster() == {("Ann", date(2027, 3, 25)): "Early", ("Bob", date(2027, 3, 25)): "off"}


def test_who_steps_in_best_first_and_why_not(cli):
    rules = "all | no Early after Night\nBob | never Early | | 7"
    small(cli, {"Ann": "EE", "Bob": "--", "Cy": "N-", "Di": "--", "Ed": ["-", "leave"]}, rules)
    lines = cli("replace planned.xlsx ann 2027-03-26").out.splitlines()
    assert [line.split(",")[0].strip() for line in lines if "->" in line] == ["1. Di", "2. Bob"]
    assert "(cost +7)" in lines[3]
    assert ["no Early after Night" in lines[-2], lines[-1].strip()] == [True, "Ed: is on leave"]
    before = roster()
    assert cli("replace planned.xlsx Ann 2027-03-26 --apply Bob").status == 0
    day = date(2027, 3, 26)
    assert differences(before, roster()) == {("Ann", day): "sick", ("Bob", day): "Early"}
    assert "has no shift" in cli("replace planned.xlsx Ann 2027-03-26").err


CHAINED = {"Ann": "E--", "Bob": "-EE", "Cy": ["leave", "-", "-"]}, "all | at most 2 shifts in a row"


def test_sickness_lifts_a_fixed_duty_and_a_day_off_does_not(cli, planned):
    assert cli("replace planned.xlsx Ben 2027-02-04 --apply 1").status == 0
    assert cli("validate planned.xlsx").status == 0
    with edited("planned.xlsx") as book:
        assert book["Roster"]["E5"].value == "sick"
        book["Roster"]["E5"] = "off"
    assert cli("validate planned.xlsx").status == 1


def test_the_shortest_chain_where_nobody_can_simply_step_in(cli):
    small(cli, *CHAINED)
    chains = [
        line for line in cli("replace planned.xlsx Ann 2027-03-25").out.splitlines() if "->" in line
    ]
    assert {line.count("->") for line in chains} == {3}
    assert cli("replace planned.xlsx Ann 2027-03-25 --apply 1").status == 0
    assert cli("validate planned.xlsx").status == 0


def test_mending_makes_the_fewest_changes_and_lists_them(cli):
    small(cli, *CHAINED)
    cli("replace planned.xlsx Ann 2027-03-25 --apply 0")
    before = roster()
    status, out, _ = cli("plan planned.xlsx --out planned.xlsx --mend 2027-03-25 --work 1e7")
    assert (status, len(differences(before, roster())), out.count("->")) == (0, 3, 3)
    assert openpyxl.load_workbook("planned.xlsx")["Changes"].max_row == 3 + 3
    assert (
        "0 changes" in cli("plan planned.xlsx --out planned.xlsx --mend 2027-03-25 --work 1e7").out
    )


def test_calendars_cross_midnight_and_the_change_of_clocks_and_update(cli):
    def events():
        assert cli("calendar planned.xlsx").status == 0
        return Calendar.from_ical(Path("calendars/Ann.ics").read_bytes()).walk("VEVENT")

    small(cli, {"Ann": "E-NN", "../Bob": "-E--"}, cover="")
    first = events()
    lengths = [event.end.timestamp() - event.start.timestamp() for event in first]
    assert lengths == [timedelta(hours=hours).total_seconds() for hours in (8, 9, 10)]
    assert sorted(path.name for path in Path("calendars").iterdir()) == ["Ann.ics", "_Bob.ics"]
    with edited("planned.xlsx") as book:
        book["Roster"]["B4"], book["Roster"]["D4"] = "sick", "Early"
    second = events()
    assert [event["uid"] for event in second] == [event["uid"] for event in first]
    assert [event["status"] for event in second] == ["CANCELLED", "CONFIRMED", "CONFIRMED"]
    assert [new["sequence"] > old["sequence"] for old, new in zip(first, second, strict=True)] == [
        True,
        True,
        False,
    ]
