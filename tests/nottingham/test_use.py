"""A .ros ward in the commands, and what is refused."""

import csv
import json
import random
from pathlib import Path

import pytest

from inrc2_hh import InputError, Rota, read_ward, score_ward, write_rota
from inrc2_hh.training.config import Wards
from inrc2_hh.training.wards import problems, references
from tests.nottingham.random_files import RandomFile, random_rows
from tests.nottingham.test_costs import SMALL


def test_a_plan_keeps_the_fixed_cells_and_writes_bare_ids(cli):
    Path("ward.xml").write_text(SMALL)
    assert cli("plan ward.xml --out roster.csv --work 2e6").status == 0
    header, first, second = csv.reader(Path("roster.csv").read_text().splitlines())
    assert header == ["Nurse", *"0123456"]
    assert first[:3] == ["007", "1", "off"]
    assert second[:3] == ["2", "AL", ""]
    assert "AL" not in first + second[2:]
    assert json.loads(cli("validate ward.xml --sols roster.csv --json").out)["total_cost"] == 300


def test_a_roster_that_breaks_the_fixed_cells_still_has_its_cost(cli):
    Path("ward.ros").write_text(SMALL)
    Path("roster.csv").write_text("Nurse,0,1,2,3,4,5,6\n007,1,AL,AL,1,1,,\n2,1,off,,,,,\n")
    outcome = cli("validate ward.ros --sols roster.csv --json")
    assert (outcome.status, json.loads(outcome.out)["total_cost"]) == (1, 103)


@pytest.mark.parametrize("seed", range(4))
def test_every_element_can_be_validated_and_reported(cli, seed):
    Path("ward.ros").write_text(RandomFile(seed).text())
    ward = read_ward("ward.ros")
    rota = Rota.of_rows(random_rows(random.Random(seed), ward, 0.6))
    write_rota("roster.csv", ward, rota)
    verdict = json.loads(cli("validate ward.ros --sols roster.csv --json").out)
    assert verdict["total_cost"] == score_ward(ward, rota).cost
    assert cli("validate ward.ros --sols roster.csv --verbose").status == 0
    assert cli("report ward.ros --sols roster.csv --out report.html").status == 0


@pytest.mark.parametrize("command", ["convert ward.ros new.xlsx", "plan ward.ros --out new.xlsx"])
def test_our_tables_are_refused(cli, command):
    Path("ward.ros").write_text(SMALL)
    outcome = cli(command)
    assert outcome.status == 2
    assert "write its roster as .csv" in outcome.err
    assert not Path("new.xlsx").exists()


def test_a_config_finds_the_wards_of_a_table(tmp_path):
    (tmp_path / "wards").mkdir()
    (tmp_path / "wards/A-1.2.ros").write_text(SMALL)
    (tmp_path / "costs.csv").write_text("ward,best_known\nA-1.2,300\n")
    config = Wards(str(tmp_path), table="costs.csv", reference="best_known")
    assert references(config) == {"A-1.2": 300}
    assert problems(config) == {"A-1.2": read_ward(tmp_path / "wards/A-1.2.ros")}


END = "</Contract>"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (END, f"<MaxTeaBreaks>2</MaxTeaBreaks>{END}", "line 13: the element 'MaxTeaBreaks'"),
        (END, f'<CompleteWeekends weight="1">no</CompleteWeekends>{END}', "true or false"),
        (END, f'<MaxHoursPerFortnight weight="1">9</MaxHoursPerFortnight>{END}', "multiple of 5"),
        ('weight="3"', 'wieght="3"', r"'wieght' of <MaxNumAssignments>.*is weight misspelt"),
        (">4<", ">4.5<", "line 12: MaxNumAssignments must be a whole number"),
        ("<Shift>off", "<Shift>of", "unknown shift 'of'"),
        ("<Min>1</Min>", "<Min>1</Min><Min>2</Min>", "<Min> is given twice"),
        ('ID="007"', 'ID="=7"', "for a formula"),
        ('ID="007"', 'ID="2"', "duplicate or empty ID '2'"),
        ("2027-03-07", "7/3/2027", "EndDate must be a date such as"),
        ("2027-03-07", "2127-03-07", "outside the limits of 1 to 731"),
        ("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>', "entity declarations"),
        (END, "<a>" * 30 + "</a>" * 30 + END, "nested too deeply"),
        ("</SchedulingPeriod>", "", "cut short"),
    ],
)
def test_refusals(tmp_path, old, new, message):
    (tmp_path / "ward.ros").write_text(SMALL.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_ward(tmp_path / "ward.ros")


def test_too_many_days_of_patterns_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("inrc2_hh.wards.nottingham.period.MAX_STEPS", 10)
    (tmp_path / "ward.ros").write_text(SMALL)
    with pytest.raises(InputError, match="more than 10 days of patterns"):
        read_ward(tmp_path / "ward.ros")
