"""Leave and sickness are neither work nor days off, and never a debt. People come and go."""

import random
from dataclasses import replace
from datetime import date

import pytest

from inrc2_hh import CellRule, InputError, WardFile, read_ward, write_ward
from inrc2_hh.model.counts import counts_of
from inrc2_hh.wards.files.values import Calendar
from tests.any_wards import ward_of
from tests.planners.conftest import day

RULES = """[rules]
Rule
2 to 5 working days in a row
2 to 3 days off in a row
2 days off after nights
whole weekends
at least 30 hours a week, pro rata
at least 4 shifts a week, pro rata
at least 2 days off a week
[wishes]
Who | Days | Wish | Weight
Ann | Mon-Fri | work | must
"""
FAIR = "[cover]\nShift | At least\nNight | 1\n[rules]\nRule\na fair share of nights\n"
WISHES = "[wishes]\nWho | Days | Wish | Notes\n"


@pytest.mark.parametrize("away", "vs")
@pytest.mark.parametrize("seed", range(10))
def test_absence_breaks_no_rule_that_the_roster_kept(written, seed, away):
    rng = random.Random(seed)
    row = "EEEEE.." * 3
    first = rng.randrange(len(row))
    length = rng.randint(1, 9)
    absent = (row[:first] + away * length + row[first + length :])[: len(row)]
    # A day off that is marked as leave would lower the limits, and so prove nothing.
    marked = "".join(new if old == "E" else old for old, new in zip(row, absent, strict=True))
    start = rng.randrange(14)
    assert written({"Ann": marked}, RULES, range(start, start + 7)).score().violations == ()


@pytest.mark.parametrize("seed", range(10))
def test_who_worked_her_part_while_she_was_there_owes_nothing(written, seed):
    rng = random.Random(seed)
    rows = dict.fromkeys(("Ann", "Bob", "Cy", "Di"), "")
    for _ in range(4):
        there = rng.sample(sorted(rows), rng.randint(1, 4))
        for turn in range(12):
            for name in rows:
                duty = "N" if name == there[turn % len(there)] else "."
                rows[name] += duty if name in there else rng.choice("vs")
    ward = written(rows, FAIR, range(48, 60)).ward
    assert {(own[0][0].least, own[0][0].most) for own in counts_of(ward)} == {(3, 3)}


def test_a_least_that_is_not_pro_rata_asks_no_more_than_the_week_can_give(written):
    rules = "[rules]\nRule\nat least 4 shifts a week\n"
    hard = [written({"Ann": row}, rules).score().hard for row in ("vvvvv..", "vvvvEEE", "vEEE...")]
    assert hard == [0, 0, 1]


def test_a_newcomer_and_a_leaver_leave_no_debt(written):
    staff = ["Ann", "Bob | | | | 2027-03-07", "Cy | | | | | 2027-03-06"]
    rows = {"Ann": "N.N.N.N.N.", "Bob": "______.N.N", "Cy": ".N.N.N____"}
    counts = counts_of(written(rows, FAIR, range(10, 20), staff).ward)
    assert [(own[0][0].least, own[0][0].most) for own in counts[:2]] == [(5, 5), (5, 5)]


@pytest.mark.parametrize("period", [range(2), range(3)])
def test_nothing_runs_into_leave_unless_the_ward_allows_it(written, period):
    def is_kept(row, wishes="", settings=""):
        return written({"Ann": row}, WISHES + wishes, period, settings=settings).score().feasible

    assert not is_kept(".Nv")
    assert not is_kept(".N_", "Ann | 2027-03-03 | leave")
    assert is_kept(".Ns")
    assert is_kept(".N_", "Ann | 2027-03-03 | sick")
    assert is_kept(".Nv", settings="Shifts may run into leave: yes")


def test_a_duty_on_a_date_lapses_in_sickness_and_clashes_with_leave(written):
    duty = (
        "[wishes]\nWho | Days | Wish | Weight\nAnn | 2027-03-01 | Early | must\nAnn | 2027-03-01 | "
    )
    assert written({"Ann": "."}, duty + "sick").score().feasible
    assert not written({"Ann": "."}, duty + "leave").score().feasible


@pytest.mark.parametrize("start", [0, date(2027, 3, 1)])
def test_absence_is_written_and_read_back(tmp_path, start):
    sick = CellRule((None,), (2,), who=("Ann",), leave=True, sick=True)
    ward = ward_of(sick, start=start, absent=(-3, -2, 7), on_leave=(-2, 7))
    ward = replace(ward, zone="Europe/Berlin", shifts_run_into_leave=True)
    for name in ("w.txt", "w.xlsx"):
        write_ward(tmp_path / name, ward)
        assert read_ward(tmp_path / name) == ward


@pytest.mark.parametrize("month", [3, 7, 11])
def test_a_long_range_without_years_is_the_nearest_such(month):
    start = date(2027, month, 1)
    days, _ = Calendar(start, 30).days("1 Mar", "30 Nov")
    assert (min(days), len(days)) == ((date(2027, 3, 1) - start).days, 275)
    with pytest.raises(InputError, match="ends before it begins"):
        Calendar(start, 30).days("10 Mar to 5 Mar")


@pytest.mark.parametrize(
    ("staff", "tables", "named"),
    [
        (
            "Ann | Senior\nBob | Senoir",
            "[cover]\nShift | Skill | At least\nLate | Senior | 1",
            "Senoir",
        ),
        ("Ann | Senior\nBob | Senior/IV", "[rules]\nWho | Rule\nSenior | never Night", "Senior/IV"),
        ("Ann | | Pool\nBob | | Pol", "[rules]\nWho | Rule\nPool | never Night", "'Pol'"),
        ("Ann | | Band 5\nBob | | Band 6", "[rules]\nWho | Rule\nBand 5 | never Night", ""),
        ("Ann | | | 37.5\nBob", "", "37.5"),
        ("Ann | | | 80\nBob | | | 37.5%", "", ""),
        ("Ann\nBob", WISHES + "Ann | 2026-03-01 to 2026-03-02 | leave", "a year before"),
        ("Ann\nBob", WISHES + "Ann | Wed | off | on leave from the 8th", "remark on leave"),
        ("Ann\nBob", WISHES + "Ann | 2027-03-02 | leave | summer holiday", ""),
        ("Ann\nBob", WISHES + "Wilma | 2027-02-02 | leave", "Wilma"),
    ],
)
def test_what_matches_nothing_or_has_two_readings_is_named(written, caplog, staff, tables, named):
    written({"Ann": "..", "Bob": ".."}, tables, staff=[staff])
    assert named in caplog.text if named else not caplog.text


def test_the_past_stays_readable_after_a_nurse_and_a_shift_have_gone(written, cli, caplog):
    cover = "[cover]\nShift | At least\nEarly | 1\n"
    rows = {"Ann": "TTE.EE", "Wilma": "EE.E__"}
    assert written(rows, cover, range(4, 6), staff=["Ann"]).score().feasible
    assert "'Twilight'" in caplog.text and "'Wilma'" in caplog.text
    assert WardFile("w.txt", first=day(2), last=day(3)).score().feasible
    assert cli("calendar w.txt").status == cli("convert w.txt w.xlsx").status == 0
    with pytest.raises(InputError, match="keeps its row under Shifts"):
        WardFile("w.txt", first=day(0), last=day(3))


def test_a_shift_is_neither_needed_nor_allowed_after_its_until(written):
    cover = "[cover]\nShift | At least\nMiddle | 1\n"
    verdicts = [written({"Ann": row}, cover, until=day(1)).score() for row in ("MM.", "M..", "MMM")]
    assert [verdict.hard for verdict in verdicts] == [0, 1, 1]
