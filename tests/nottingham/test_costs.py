"""A .ros ward costs what the collection's own program says."""

import json
import random
import runpy
from pathlib import Path

import pytest

from inrc2_hh import Rota, read_rota, read_ward, score_ward
from inrc2_hh.model.weekdays import SATURDAY
from tests.nottingham.random_files import RandomFile, each, fields, random_rows, tag

SMALL = Path(__file__).with_name("small.ros").read_text()


def test_the_stored_grids_cost_the_oracles_totals(nottingham):
    paths = list(nottingham.glob("wards/*.ros"))
    assert paths
    for path in paths:
        ward = read_ward(path)
        folder = nottingham / "scored" / path.stem
        for grid, known in json.loads((folder / "costs.json").read_text()).items():
            cost = score_ward(ward, read_rota(folder / f"{grid}.csv", ward)).cost
            assert cost == known["total"], (path.name, grid)


@pytest.mark.parametrize("seed", range(14))
def test_random_wards_cost_the_referees_totals(nottingham, tmp_path, seed):
    path = tmp_path / "random.ros"
    path.write_text(RandomFile(seed).text())
    ward = read_ward(path)
    if SATURDAY not in map(ward.weekday, range(ward.days)):
        pytest.skip("the referee needs a Saturday")
    referee = runpy.run_path(str(nottingham / "referee.py"))["Ward"](path)
    for density in (0, 0.15, 0.4, 0.7, 1):
        rows = random_rows(random.Random(seed), ward, density)
        assert score_ward(ward, Rota.of_rows(rows)).cost == referee.score(rows)["total"]


def day_off(day, **attributes):
    request = fields(EmployeeID="007", Date=f"2027-03-0{day + 1}")
    return tag("DayOffRequests", tag("DayOff", request, weight=0, **attributes))


def history(**values):
    return tag("SchedulingHistory", tag("EmployeeHistory", fields(**values), EmployeeID="007"))


def clause(name, content, **attributes):
    return tag(name, content, weight=1, **attributes)


def ratio(side, percent):
    limit = tag(f"{side}ShiftTypeRatio", fields(ShiftType="1", Ratio=percent))
    return clause(f"{side}ShiftTypeRatios", limit)


BAD = tag("BadPatterns", *(tag("Pattern", each("Shift", "$1"), weight=w) for w in (9, 2)))
GOOD = tag("Pattern", fields(StartDate="2027-03-06"), each("Shift", ["", ""]))
GOOD = tag("GoodPatterns", tag("PatternGroup", GOOD, weight=5))
SHORT_RUNS = clause("MinConsecutiveWorkingDays", 3)


@pytest.mark.parametrize(
    ("contract", "rest", "row", "cost"),
    [
        (SHORT_RUNS, "", "1.11..1", 2 + 1),
        (SHORT_RUNS, history(PreviousConsecutiveWorkingDays=1), "..111..", 2),
        (SHORT_RUNS, day_off(2, working="true"), ".1.1...", 0),
        (clause("MaxConsecutiveFreeDays", 2), day_off(2), "1.....1", 2),
        (clause("MaxHoursWorked", 40), "", "11111..", 3),
        (clause("MaxHoursWorked", 40, threshold=3), "", "11111..", 0),
        (clause("MaxHoursWorked", 40, threshold=2.5), history(PreviousOvertime=0.9), "11111..", 3),
        (clause("MinHoursWorked", 20) + fields(StandardPerformance=8), day_off(2), "1......", 3),
        (clause("MinShiftsPerWeek", 4), "", "1......", 9),
        (clause("MaxWorkingWeekendsInFourWeeks", 0), "", "......1", 4),
        (clause("CompleteWeekends", "true"), "", ".....1.", 1),
        (clause("CompleteWeekends", "true"), day_off(6), ".....1.", 0),
        (clause("ValidShiftTypeSuccessions", ""), "", ".......", 6),
        (ratio("Max", 30), "", "11.....", 70),
        (ratio("Min", 30), "", ".......", 30),
        (ratio("Min", 120), "", "11.....", 20),
        (BAD, day_off(0, working="true"), ".11....", 2 * 2),
        (GOOD, "", "......1", 5),
        (GOOD, "", "11111..", 0),
    ],
)
def test_quirks(tmp_path, contract, rest, row, cost):
    text = SMALL.replace('<MaxNumAssignments weight="3">4</MaxNumAssignments>', contract)
    path = tmp_path / "ward.ros"
    path.write_text(text.replace("<MasterWeights>", f"{rest}<MasterWeights>"))
    rota = Rota.of_rows({"007": [cell.strip(".") for cell in row]})
    breaches = score_ward(read_ward(path), rota).violations
    assert sum(breach.cost for breach in breaches if breach.nurse == "007") == cost
