"""Reading the roster as it hangs on the wall, and naming what is not read."""

from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, PatternFill

from inrc2_hh import InputError, read_rota, read_ward
from inrc2_hh.wards.files.files import WardSource
from tests.workbooks import QUICK, WARD, edited, with_roster

MARCH = [date(2027, 3, day) for day in range(1, 8)]
NUMBERS = ["Nurse", *range(1, 8)]
DATES = ["Nurse", *MARCH]
OLGA = ["Olga", None, "AL", "A/L", None, None, None, "E"]
HER_DAYS = {("Olga", 1): "leave", ("Olga", 2): "leave", ("Olga", 6): "Early"}
PLAN = f"plan ward.xlsx --out ward.xlsx {QUICK}"


def entries(path="ward.xlsx"):
    return {cell: entry.word for cell, entry in WardSource(path).build().entries.items()}


def headed(form):
    return [["Nurse", *(f"{day:{form}}" for day in MARCH)]]


HEADINGS = {
    "the month above numbers": [[None, "March 2027"], NUMBERS],
    "the month as a date": [[None, date(2027, 3, 1)], NUMBERS],
    "the month in a title": [
        ["Elm ward: off duty for MARCH 2027"],
        ["Printed 2 Feb 2027"],
        NUMBERS,
    ],
    "the month in the corner": [["Mar-27", *range(1, 8)]],
    "month and year apart": [["Month", "March", "Year", 2027], NUMBERS],
    "a financial year": [["Rota 2026/27"], [None, "March"], NUMBERS],
    "a German month": [["Dienstplan März 2027"], NUMBERS],
    "a French month": [["Nurse", *(f"{day} mars" for day in range(1, 8))]],
    "a week's date over its weekdays": [[None, *[MARCH[0]] * 7], ["Nurse", *"MTWTFSS"]],
    "numbers alone": [NUMBERS],
    "weekdays above": [["March"], [None, *"MTWTFSS"], NUMBERS],
    "weekdays below": [["March"], [None, *range(1, 8)], ["Name", *"MTWTFSS"]],
    "weekdays beside dates": [[None, *(f"{day:%a}" for day in MARCH)], DATES],
    "weekdays alone": headed("%A"),
    "weekday and number": headed("%a %d"),
    "ordinals": [["March"], ["Nurse", "1st", "2nd", "3rd", "4th", "5th", "6th", "7th"]],
    "no year": headed("%d %b"),
    "no year, month first": headed("%b %d"),
    "no year, in numbers": headed("%d/%m"),
    "no year, with dots": headed("%a %d.%m."),
    "day first": headed("%d/%m/%Y"),
    "month first": headed("%m/%d/%y"),
    "serial numbers": [["Nurse", *((day - date(1899, 12, 30)).days for day in MARCH)]],
    "numbers above dates": [["Day", *range(1, 8)], DATES],
    "the period in a title": [["From", MARCH[0], "To", MARCH[-1]], DATES],
}


@pytest.mark.parametrize("rows", HEADINGS.values(), ids=HEADINGS)
def test_headings(cli, rows):
    with_roster(cli, [*rows, OLGA, ["Pia"], ["Quin"]])
    assert entries() == HER_DAYS
    assert cli("convert ward.xlsx again.txt").status == 0
    assert entries("again.txt") == HER_DAYS


@pytest.mark.parametrize("name", ["the month above numbers", "weekdays below", "day first"])
def test_a_wall_roster_is_planned_in_place_and_grows(cli, name):
    with_roster(cli, [*HEADINGS[name], OLGA, ["Pia"], ["Total", *[2] * 7]])
    assert cli(PLAN).status == cli("validate ward.xlsx").status == 0
    first = entries()
    assert (len(first), HER_DAYS.items() <= first.items()) == (3 * 7, True)
    assert cli(PLAN, "--from 2027-03-08 --to 2027-04-04").status == 0
    assert (len(entries()), first.items() <= entries().items()) == (3 * 35, True)
    assert cli("validate ward.xlsx").status == 0


def test_the_same_in_text_and_in_a_grid(cli):
    rows = "| March 2027\nNurse | 1 | 2 | 3 | 4 | 5 | 6 | 7\nOlga | | AL | A/L | | | | E\n"
    Path("ward.txt").write_text(f"{WARD}[roster]\n{rows}")
    assert entries("ward.txt") == HER_DAYS
    ward = read_ward("ward.txt")
    for header in ("01/03/2027,{}/03/2027", "3/1/27,3/{}/27", "1,{}", "1 Mar,{} Mar"):
        first, other = header.split(",")
        days = ",".join([first, *(other.format(day) for day in range(2, 8))])
        Path("r.csv").write_text(f"Nurse,{days}\nOlga,,AL,,,,,E\nPia,,,,,,,\nQuin,,,,,,,\n")
        assert [duty[:3] for duty in read_rota("r.csv", ward).duties] == [("Olga", 6, "Early")]


@pytest.mark.parametrize("title", ["March 2027", "Feb/March", "22 Feb - 7 Mar 2027", "Elm"])
def test_a_row_that_begins_in_the_month_before(cli, title):
    with_roster(cli, [[title], ["Nurse", 27, 28, 1, 2, 3], ["Olga", "N", None, None, "AL"]])
    assert entries() == {("Olga", -2): "Night", ("Olga", 1): "leave"}


def test_a_row_over_the_new_year(cli):
    ward = WARD.replace("2027-03-01", "2027-12-30").replace("2027-03-07", "2028-01-02")
    days = ["30 Dec", "31 Dec", "1 Jan", "2 Jan"]
    with_roster(cli, [["Nurse", *days], ["Olga", None, None, None, "AL"]], ward)
    assert entries() == {("Olga", 3): "leave"}


def test_days_that_february_lacks_may_stand_empty(cli):
    ward = WARD.replace("2027-03-01", "2027-02-01").replace("2027-03-07", "2027-02-28")
    with_roster(cli, [["February"], ["Nurse", *range(1, 32), "Total"], ["Olga", "AL"]], ward)
    assert entries() == {("Olga", 0): "leave"}
    with edited("ward.xlsx") as book:
        book["Roster"]["AE3"] = "AL"
    assert "Roster!AE2: '30' heads a column" in cli(PLAN).err


def test_months_under_one_another(cli):
    february = [["February 2027"], ["Nurse", *range(22, 29)], ["Olga", *[None] * 6, "N"], []]
    with_roster(cli, [*february, ["March 2027"], NUMBERS, OLGA, ["Pia"]])
    assert entries() == {("Olga", -1): "Night", **HER_DAYS}
    assert cli(PLAN).status == cli(PLAN, "--from 2027-03-08 --to 2027-03-14").status == 0
    assert len(entries()) == 1 + 3 * 14


def test_totals_teams_and_a_key_are_passed_over_without_a_word(cli):
    rows = [
        ["Band", *DATES, "E", "N", "AL", "Hours", 7.5],
        ["Seniors"],
        [6, *OLGA, 1, 0, 2, 8, 1],
        [None, "Early", 0, 1, 2, 3, 3, 1, 1],
        [None, "Total", *(f"=COUNTA({letter}3:{letter}3)" for letter in "CDEFGHI")],
        [None, "Key", "E", "Early", "AL", "Annual leave"],
        [None, None, "N", "Night"],
        [None, "SL = sick leave"],
    ]
    with_roster(cli, rows)
    assert entries() == HER_DAYS
    assert "warning" not in cli(PLAN).err


def test_a_date_typed_without_its_year_in_the_year_before(cli):
    with_roster(cli, [["Nurse", *(day - timedelta(365) for day in MARCH)], OLGA])
    assert "a year before the ward's period" in cli("convert ward.xlsx a.txt").err
    with edited("ward.xlsx") as book:
        for cell in book["Roster"][1][1:]:
            cell.number_format = "d-mmm"
    assert entries() == HER_DAYS


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Nurse", "03/04/2027"], ["Olga", "AL"]], "Roster!B1: .* 3 Apr 2027|4 Mar 2027"),
        ([["March"], [None, *"TWTFSSM"], NUMBERS, OLGA], "Roster!B3: .* a Monday"),
        ([["Nurse", *range(11, 18)], OLGA], "Roster!B1: .* under the month's name"),
        ([["Nurse", *(date(2027, n, 3) for n in range(1, 8))], OLGA], "changed places"),
        ([["Date", "Olga", "Pia"], [MARCH[0], "AL"], [MARCH[1], "AL"]], "Roster!B2.*down the side"),
        ([["Nurse", "one", "two"], ["Olga", "AL"]], "Roster!B2: no row of days"),
        ([DATES, ["Olga Mae", *OLGA[1:]], ["Pia"]], "Roster!A2: .* nearest known one is 'Olga'"),
        ([DATES, ["Bank", "E"]], "Roster!A2: unknown nurse 'Bank'. Add"),
        ([DATES, OLGA, [None, "E"]], "Roster!A3: this row has entries but no name"),
        (
            [["March"], ["Nurse", 1, 2, 4, 4, 5, 6, 7], OLGA],
            "Roster!E2: the day '4' comes after '4'",
        ),
        (
            [["March"], ["Nurse", 1, 2, 3, 3, 5, 6, 7], OLGA],
            "Roster!E2: the day '3' comes after '3'",
        ),
        ([DATES, OLGA, OLGA], "Roster!A3: 'Olga' is given twice"),
    ],
)
def test_what_is_refused(cli, rows, words):
    with_roster(cli, rows)
    with pytest.raises(InputError, match=words):
        entries()


def test_bare_numbers_are_not_guessed_between_two_months(cli):
    with_roster(cli, [NUMBERS, OLGA])
    assert "Write the month above them" in cli(PLAN, "--month 2027-04").err


def set_cell(title, address, **attributes):
    def change(book):
        sheet = book[title] if title in book else book.create_sheet(title)
        sheet["A2"] = sheet["A2"].value or "Olga"
        for name, value in attributes.items():
            setattr(sheet[address], name, value)

    return change


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (set_cell("Roster", "K2", value="AL"), "Roster!K2"),
        (set_cell("Roster", "I2", value="on leave 3-5 March"), "Roster!I2"),
        (set_cell("Roster", "C6", value="AL"), "Roster!A6"),
        (set_cell("Roster", "A6", value="Pia is on leave all week"), "Roster!A6"),
        (set_cell("Roster", "E3", comment=Comment("annual leave", "")), "Roster!E3"),
        (set_cell("Roster", "E3", fill=PatternFill("solid", fgColor="FF00FF00")), "Roster!E3"),
        (set_cell("Roster", "A3", comment=Comment("on leave 5-9 March", "")), "Roster!A3"),
        (set_cell("Print", "C2", value="AL"), "Print!C2"),
        (set_cell("Absences", "B2", value=MARCH[2]), "Absences!B2"),
        (set_cell("March", "C2", value="A/L"), "March!C2"),
        (set_cell("Holidays", "B2", value=MARCH[2]), "Holidays!B2"),
        (set_cell("Staff", "A4", comment=Comment("maternity from 3 March", "")), "Staff!A4"),
    ],
)
def test_leave_that_is_not_read_is_named(cli, change, place):
    with_roster(cli, [DATES, OLGA, ["Pia"], ["Quin"]])
    with edited("ward.xlsx") as book:
        change(book)
    status, _, err = cli("convert ward.xlsx a.txt")
    assert (status, f"warning: ward.xlsx, {place}" in err) == (0, True)


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([DATES, ["Pia"], ["AL", None, "Olga O'Neil"]], "C3"),
        ([DATES, ["Pia"], ["Annual leave", None, "OO"]], "C3"),
        ([DATES, ["Pia"], ["Olga: A/L 2/3 - 4/3"]], "A3"),
        ([DATES, ["Pia"], ["Annual leave:"], ["Olga 2-4 March"]], "A4"),
        ([[*DATES, "Leave from"], ["Olga O’Neil", *[None] * 7, MARCH[1]]], "I2"),
        ([["February 2027"], ["Nurse", *range(1, 32)], ["Pia", "AL"]], "B3"),
    ],
)
def test_leave_beside_the_grid_is_named(cli, rows, place):
    with_roster(cli, rows, WARD.replace("Olga", "Olga O'Neil"))
    status, _, err = cli("convert ward.xlsx a.txt")
    assert (status, f"warning: ward.xlsx, Roster!{place}" in err) == (0, True)


def test_leave_that_is_centred_across_days_counts_on_each_and_a_second_row_may_hold_remarks(cli):
    with_roster(cli, [DATES, ["Olga", "AL"], ["Olga", "swapped"]])
    with edited("ward.xlsx") as book:
        for cell in book["Roster"][2][1:4]:
            cell.alignment = Alignment("centerContinuous")
    assert entries() == {("Olga", day): "leave" for day in range(3)}


CODES = "[codes]\nCode | Means\nF | Early\nU | annual leave\nK | sick\nX | off\n"


@pytest.mark.parametrize(
    ("cell", "word"),
    [
        *((code, "leave") for code in ("AL", "a/l", "A.L.", "Annual Leave", "Hol", "ML", "u")),
        *((code, "sick") for code in ("SL", "S/L", "sick leave", "K")),
        *((code, "off") for code in ("O", "D/O", "RD", "day off", "X")),
        *(("F", "Early"), ("n", "Night"), ("L", "Late"), ("LD", "Long Day")),
    ],
)
def test_codes(tmp_path, cell, word):
    ward = WARD.replace("[staff]", "Long Day | 07:00 | 20:00\n[staff]")
    (tmp_path / "w").write_text(f"{ward}{CODES}[roster]\nNurse | 2027-03-01\nOlga | {cell}")
    assert entries(tmp_path / "w") == {("Olga", 0): word}


def test_a_code_for_leave_that_is_also_a_shifts_initials_is_named_until_listed(tmp_path, caplog):
    ward = WARD.replace("Late |", "Short Late |") + "[roster]\nNurse | 2027-03-01\nOlga | SL\n"
    (tmp_path / "w").write_text(ward)
    assert entries(tmp_path / "w") == {("Olga", 0): "Short Late"}
    assert "'SL' is read as the shift Short Late, and not as sick" in caplog.text
    caplog.clear()
    (tmp_path / "w").write_text(f"{ward}[codes]\nCode | Means\nSL | sick")
    assert entries(tmp_path / "w") == {("Olga", 0): "sick"}
    assert not caplog.text


@pytest.mark.parametrize("wish", ["AL", "annual leave", "U", "sick"])
@pytest.mark.parametrize("days", ["2 Mar to 3 Mar", "2-3 March", "2-Mar, 3-Mar"])
def test_codes_and_dates_without_a_year_among_the_wishes(tmp_path, wish, days):
    (tmp_path / "w").write_text(f"{WARD}{CODES}[wishes]\nWho | Days | Wish\nOlga | {days} | {wish}")
    rule = read_ward(tmp_path / "w").rules[0]
    assert (rule.leave, rule.hard, rule.days) == (True, True, (1, 2))


def test_a_roster_in_codes_is_filled_in_codes(cli):
    with_roster(cli, [DATES, ["Olga", "F", "F", "N", "X"], ["Pia"], ["Quin"]], WARD + CODES)
    assert cli(PLAN).status == 0
    rows = openpyxl.load_workbook("ward.xlsx")["Roster"].iter_rows(2, min_col=2, values_only=True)
    assert {"F", "N", "X"} <= {cell for row in rows for cell in row} <= {"F", "L", "N", "X"}


@pytest.mark.parametrize("row", [["Total", 1.8], ["Total WTE:", 9], ["Elm", "=SUM(B4:B6)"]])
def test_a_row_of_totals_is_no_nurse(cli, row):
    with_roster(cli, [], WARD.replace("Name\nOlga", "Name | Share\nOlga"))
    with edited("ward.xlsx") as book:
        book["Staff"].append(row)
    assert list(read_ward("ward.xlsx").nurse_index) == ["Olga", "Pia", "Quin"]


@pytest.mark.parametrize(
    ("value", "code"), [(80, '0"%"'), (80, r"0\%"), (0.8, "0.0%"), (0.8, "0.0_%"), (80, '0" % "')]
)
def test_a_share_is_read_as_it_shows(cli, value, code):
    with_roster(cli, [], WARD.replace("Name\nOlga", "Name | Share\nOlga"))
    with edited("ward.xlsx") as book:
        book["Staff"]["B4"] = value
        book["Staff"]["B4"].number_format = code
    assert read_ward("ward.xlsx").staff[0].share == 80


def test_one_cause_is_one_message_that_fits_a_terminal(cli):
    with_roster(cli, [DATES, ["Olga", *["TR"] * 7], ["Pia", *["TR"] * 7], ["Quin", "Q1", "Q2"]])
    status, _, err = cli(PLAN)
    lines = err.splitlines()
    assert (status, len(lines) <= 5, max(map(len, lines)) < 80) == (2, True, True)
    words = "Roster!B2, Roster!C2", "16 cells", "'TR'", "'Q2'", "leave", "Codes"
    assert [word for word in words if word not in err] == []


def test_a_surname_may_come_first(tmp_path):
    ward = WARD.replace("Olga", "Li Wei")
    wishes = "[wishes]\nWho | Days | Wish\nWei, Li | 2 Mar | off\n"
    (tmp_path / "w").write_text(f"{ward}{wishes}[roster]\nNurse | 2027-03-01\nWei, Li | Early")
    assert entries(tmp_path / "w") == {("Li Wei", 0): "Early"}
    assert read_ward(tmp_path / "w").rules[0].who == ("Li Wei",)
