"""What a row of cover counts, and how a dated row bears on the others."""

import random
from dataclasses import replace
from itertools import product

import pytest

from inrc2_hh import CoverRule, InputError, StaffMember, read_ward, write_ward
from tests.any_wards import ward_of
from tests.planners.conftest import day

COVER = "[cover]\nShift | At least | At most | Days | Weight | Skill | Group\n"
# In half hours.
ON_DUTY = {"E": range(14, 30), "M": range(20, 36), "L": range(28, 44), "N": range(42, 63)}


@pytest.mark.parametrize("seed", range(40))
def test_a_time_of_day_is_met_at_every_moment(written, seed):
    rng = random.Random(seed)
    rows = {f"N{nurse}": rng.choices("EMLN.", k=4) for nurse in range(9)}
    rows["N0"][0] = "E"
    start = rng.randrange(48)
    end = start + rng.randint(1, 30)
    present = [
        sum(
            moment - 48 * at in ON_DUTY.get(row[at], ()) for row in rows.values() for at in range(4)
        )
        for moment in range(48 + start, 48 + end)
    ]
    times = " to ".join(f"{at // 2 % 24:02}:{at % 2 * 30:02}" for at in (start, end))
    days = rng.choice([day(1), "Tue"])

    def is_kept(least, most):
        row = f"{times} | {least} | {most} | {days}"
        return written(rows, COVER + row, range(1, 4)).score().feasible

    assert is_kept(min(present), max(present))
    assert not is_kept(min(present) + 1, "")
    assert not max(present) or not is_kept("", max(present) - 1)


def test_the_first_morning_lacks_nobody_for_a_night_that_is_not_known(written):
    score = written({"Ann": "EE"}, COVER + "05:00 to 08:00 | 1").score()
    assert [breach.days for breach in score.violations] == [(1,)]


@pytest.mark.parametrize(
    ("usual", "dated", "allowed"),
    [
        ("1 | 2 | | must", "| 3 | {} | must", [1, 2, 3]),
        ("1 | 2 | | must", "| 3 | {} | 5", [1, 2]),
        ("2 | 2 | | must", "1 | | {} | must", [1, 2]),
        ("2 | 2 | | must", "1 | | {} | 5", [2]),
        ("1 | 2 | | must", "3 | | {} | 5", [1, 2, 3]),
        ("2 | 2 | | must", "| 0 | {} | 5", [0, 1, 2]),
        ("2 | | | must", "0 | 0 | {} | must", [0]),
    ],
)
def test_a_dated_row_lifts_only_what_it_gives_or_contradicts(written, usual, dated, allowed):
    for shift in ("Early", "08:00 to 09:00", "Early + Late"):
        cover = f"{COVER}{shift} | {usual}\n{shift} | {dated.format(day(0))}"
        rosters = ({f"N{n}": "E" if n < at_work else "." for n in range(3)} for at_work in range(4))
        kept = [at for at, rows in enumerate(rosters) if written(rows, cover).score().feasible]
        assert kept == allowed


def test_a_dated_time_of_day_lifts_no_row_for_a_shift(written):
    cover = f"{COVER}Early | 2\n08:00 to 09:00 | 1 | | {day(0)}"
    assert written({"Ann": "E", "Bob": "."}, cover).score().hard == 1


@pytest.mark.parametrize(
    ("rows", "cost"),
    [
        ("Night | | 0 | | 1 | Student", 1),
        ("Night | | 0 | | 1 | as Student", 0),
        ("Night | 1 | | | 1 | Student\nNight | 1 | | | 1 | IV", 1),
        ("Night | 1 | | | 1 | Student\nNight | 1 | | | 1 | | IV", 0),
        ("nights | 4 | | | 2, squared", 18),
        ("days | 3 | | | 1", 1),
        ("Early or Night | 1 | | | 1 | IV", 0),
        ("Late | 1 | | public holidays | 1", 1),
        ("Late | 1 | | weekends | 1", 1),
        ("Late | 1 | | weekdays | 1", 0),
    ],
)
def test_who_counts_and_when(written, rows, cost):
    settings = "Weekend: Sat-Mon\nPublic holidays: 1 Mar, 2027-12-25"
    staff = ["Ann | Student, IV", "Bob", "Cy"]
    file = written({"Ann": "N", "Bob": "E", "Cy": "M"}, COVER + rows, None, staff, settings)
    assert file.score().cost == cost


def test_a_row_for_public_holidays_asks_nothing_of_a_period_without_any(written):
    row = COVER + "Late | 1 | | public holidays"
    assert written({"Ann": "."}, row, settings="Public holidays: 2027-12-25").score().feasible


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Early and Late | 1", "each shift, or all of them together"),
        ("7 to 3 | 1", "afternoon or next morning"),
        ("Early + Lat | 1", "nearest known one is 'Late'"),
        ("Late | 1 | | public holidays", "add the setting Public holidays"),
    ],
)
def test_a_row_that_is_unclear_is_refused(written, row, cause):
    with pytest.raises(InputError, match=cause):
        written({"Ann": "."}, COVER + row)


@pytest.mark.parametrize("extension", ["txt", "xlsx"])
def test_every_rule_on_cover_is_written_and_read_back(tmp_path, extension):
    subjects = [
        {"shift": "Early"},
        {"shift": "Early", "skill": "A"},
        {"shift": "Early", "group": ("A",)},
        {"shift": ("Early", "Night"), "group": ("Bob", "B")},
        {"shift": "Early", "shifts_before": ("Night",), "growth": "squared"},
        {"shift": (), "shifts_before": ("Night",)},
    ]
    limits = [{"most": 1}, {"least": 0, "most": 1, "days": (2,), "weight": 3}, {"least": 1}]
    rules = tuple(CoverRule(**subject, **limit) for subject, limit in product(subjects, limits))
    ward = replace(ward_of(*rules[:3]), staff=(StaffMember("Ann", ("A", "B")), StaffMember("Bob")))
    write_ward(path := tmp_path / f"w.{extension}", ward := replace(ward, rules=rules))
    assert read_ward(path) == ward
