"""Beside full dates, columns headed by numbers may be days, or the planner's own."""

from datetime import date, timedelta
from pathlib import Path

import openpyxl
import pytest

from inrc2_hh import read_rota, read_ward
from tests.planners.test_wall_roster import PLAN, entries
from tests.workbooks import WARD, with_roster

SHIFTS = ["Early", "off", "Early"]
HER_DAYS = {("Olga", day): word for day, word in enumerate(SHIFTS)}
PLACES = {"before": [0], "between": [2], "after": [3], "on both sides": [3, 0]}
everywhere = pytest.mark.parametrize("places", PLACES.values(), ids=PLACES)


def write(cli, own, places, first=date(2027, 3, 29)):
    """A roster of three days, with the cells `own` under numbers at each of these places."""
    header = [first + timedelta(day) for day in range(3)]
    ward = WARD.replace("2027-03-01", str(first)).replace("2027-03-07", str(header[-1]))
    row = list(SHIFTS)
    for place in places:
        header[place:place] = range(1, len(own) + 1)
        row[place:place] = own
    with_roster(cli, [["Nurse", *header], ["Olga", *row]], ward)


@everywhere
@pytest.mark.parametrize("own", [[4, 5, 6], ["yes", None, "no"], [None] * 3, [7.5] * 12])
def test_numbered_columns_beside_full_dates_are_no_days(cli, own, places):
    write(cli, own, places)
    assert entries() == HER_DAYS


@pytest.mark.parametrize("first", [date(2027, 3, 2), date(2027, 3, 4)])
@everywhere
def test_totals_are_no_days_though_their_numbers_lead_into_a_date(cli, places, first):
    write(cli, [4, 5, 6], places, first)
    assert entries() == HER_DAYS


@everywhere
@pytest.mark.parametrize("leave", ["AL", "sick", "study day", "on leave from Monday"])
def test_leave_in_such_a_column_is_named(cli, leave, places):
    write(cli, [leave, 5, 6], places)
    err = cli("convert ward.xlsx a.txt").err
    column = "BCDE"[min(places)]
    assert f"Roster!{column}1" in err or f"Roster!{column}2" in err
    assert "no day" in err


@everywhere
def test_such_columns_stay_the_planners_when_the_roster_grows(cli, places):
    write(cli, [4, 5, 6], places)
    cli(PLAN, "--from 2027-04-01 --to 2027-04-03")
    days = {day for _, day in entries()}
    assert (len(days), max(days) - min(days)) == (6, 5)


@pytest.mark.parametrize(
    ("header", "day"),
    [
        ([1, 2, 3, date(2027, 3, 4), date(2027, 3, 5)], 1),
        ([26, 27, 28, date(2027, 3, 1), date(2027, 3, 2)], -2),
        ([3, 4, 5, date(2027, 3, 8), date(2027, 3, 9)], 3),
        ([date(2027, 3, 1), 2, 3, date(2027, 3, 4), date(2027, 3, 5)], 1),
        ([*range(1, 8), "Total", date(2027, 3, 17), date(2027, 3, 18)], 1),
    ],
)
def test_day_numbers_before_full_dates_are_days(cli, header, day):
    with_roster(cli, [["Nurse", *header], ["Olga", None, "AL"]])
    assert entries() == {("Olga", day): "leave"}


def test_numbers_that_are_codes_are_no_totals(cli):
    rows = [["Nurse", 1, 2, date(2027, 3, 3), date(2027, 3, 4)], ["Olga", 7]]
    with_roster(cli, rows, WARD + "[codes]\nCode | Means\n7 | Early\n")
    assert entries() == {("Olga", 0): "Early"}


@pytest.mark.parametrize("own", ["4,5,6", "AL,,"])
def test_such_columns_in_a_grid_are_named(cli, caplog, own):
    Path("ward.txt").write_text(WARD.replace("2027-03-07", "2027-03-02"))
    rows = f"Nurse,1,2,3,2027-03-01,2027-03-02\nOlga,{own},,E\nPia,,,,,\nQuin,,,,,\n"
    Path("r.csv").write_text(rows)
    rota = read_rota("r.csv", read_ward("ward.txt"))
    assert [duty[:3] for duty in rota.duties] == [("Olga", 1, "Early")]
    assert "'1'" in caplog.text


MARCH = [[None, "March 2027"]]
ROSTERS = {
    "three numbers under a month": [*MARCH, ["Nurse", 1, 2, 3]],
    "three numbers alone": [["Nurse", 1, 2, 3]],
    "a week of numbers alone": [["Nurse", *range(1, 8)]],
    "weekdays alone": [["Nurse", "Mon", "Tue", "Wed"]],
    "dates with no year": [["Nurse", "1 Mar", "2 Mar", "3 Mar"]],
}


@pytest.mark.parametrize("rows", ROSTERS.values(), ids=ROSTERS)
@pytest.mark.parametrize("first", [date(2027, 3, 10), date(2027, 5, 10), date(2027, 2, 10)])
def test_a_roster_keeps_its_days_when_it_grows_by_a_period_that_does_not_follow(cli, rows, first):
    with_roster(cli, [*rows, ["Olga", *SHIFTS]])
    assert cli(PLAN, f"--from {first} --to {first + timedelta(1)}").status == 0
    found = entries()
    start = (first - date(2027, 3, 1)).days
    assert {day for _, day in found} == {0, 1, 2, start, start + 1}
    assert HER_DAYS.items() <= found.items()
    assert cli("validate ward.xlsx").status == 0


def test_headings_stay_if_the_new_days_can_go_underneath(cli):
    with_roster(cli, [*MARCH, ["Nurse", 1, 2, 3], ["Olga", *SHIFTS]])
    assert "underneath" in cli(PLAN, "--from 2027-05-10 --to 2027-05-11").err
    sheet = openpyxl.load_workbook("ward.xlsx")["Roster"]
    assert [cell.value for cell in sheet[2]] == ["Nurse", 1, 2, 3]


def test_many_own_columns_do_not_become_days_between_two_months(cli):
    write(cli, ["yes"] * 8, PLACES["after"])
    assert cli(PLAN, "--from 2027-04-01 --to 2027-04-03").status == 0
    assert {day for _, day in entries()} == set(range(6))
