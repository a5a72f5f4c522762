"""No command destroys what it did not make, or writes one format under another's extension."""

import os
from pathlib import Path

import pytest

from inrc2_hh.inrc2.files.files import format_of
from tests.wards import FIRST_WEEK, HORIZON

SOLVE = f"solve {FIRST_WEEK} --work 2e6"
SIMULATE = f"simulate {HORIZON} --work 2e6 --outDir o"
REPORT = f"report {HORIZON} --sols o/sol-week0.txt o/sol-week1.txt"


@pytest.fixture
def simulated(cli, ward):
    assert cli(SIMULATE, "--hindsight").status == 0


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (f"{SOLVE} --sol", "x.xlsx"),
        (f"{SOLVE} --sol", "x.HTML"),
        (f"{SOLVE} --sol s --cusOut", "x.csv"),
        (f"{REPORT} --out", "x.pdf"),
        (f"{REPORT} --csv", "x.xlsx"),
        ("convert Sc-g020w2.txt --to xml", "x.json"),
    ],
)
def test_an_extension_of_another_format_is_refused(cli, simulated, command, name):
    status, _, err = cli(command, name)
    assert (status, Path(name).exists()) == (2, False)
    assert f"{name}: " in err
    assert "cannot be written as" in err


@pytest.mark.parametrize("format", ["txt", "xml", "json"])
def test_a_solution_is_in_the_format_of_its_extension_and_can_be_written_again(cli, ward, format):
    assert [cli(SOLVE, f"--sol s.{format} --cusOut c").status for _ in range(2)] == [0, 0]
    assert format_of(f"s.{format}") == format


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (f"{SOLVE} --sol notes.txt", "notes.txt"),
        (f"{SOLVE} --sol budget.csv", "budget.csv"),
        (f"{SOLVE} --sol s --cusOut notes", "notes"),
        (f"{REPORT} --out index.html", "index.html"),
        (f"{REPORT} --csv budget.csv", "budget.csv"),
        (SIMULATE, "o/report.html"),
        (SIMULATE, "o/roster.csv"),
        (SIMULATE, "o/history-week1.txt"),
        (SIMULATE, "o/progress.json"),
        (f"simulate {HORIZON} --outDir p", "p/result-week0.txt"),
        ("evaluate experiment=quick out=p", "p/results.csv"),
        ("evaluate experiment=quick out=p", "p/summary.md"),
        ("evaluate experiment=quick out=p", "p/costs.png"),
        ("tune out=p", "p/tuned.json"),
        ("fit out=p", "p/lookahead.json"),
        ("train out=p", "p/policy.safetensors"),
        ("benchmark", "speed.json"),
    ],
)
def test_somebody_elses_file_is_left_alone(cli, simulated, monkeypatch, command, name):
    monkeypatch.setenv("INRC2_SPEED", "speed.json")
    Path("p").mkdir()
    Path(name).write_text("my,own\n1,2\n")
    status, _, err = cli(command)
    assert (status, Path(name).read_text()) == (2, "my,own\n1,2\n")
    assert f"{name}: exists" in err


def test_force_replaces_it_and_keeps_its_permissions(cli, ward):
    Path("notes.txt").write_text("mine")
    os.chmod("notes.txt", 0o640)
    assert cli(SOLVE, "--sol notes.txt --force").status == 0
    assert (format_of("notes.txt"), os.stat("notes.txt").st_mode & 0o777) == ("txt", 0o640)


def test_a_grid_of_more_weeks_or_edited_by_hand_is_not_replaced(cli, simulated):
    assert "other weeks" in cli(SOLVE, "--sol o/roster.csv").err
    assert cli(SIMULATE, "--hindsight --rand 2").status == 0
    grid = Path("o/roster.csv")
    grid.write_bytes(grid.read_bytes().replace(b"Late/", b"Night/", 1))
    assert "has changes" in cli(SIMULATE).err


def test_a_simulation_does_not_write_over_its_own_input(cli, simulated):
    files = "--sce Sc-g020w2.txt --his o/history-week0.txt --weeks WD-g020w2-1.txt"
    assert "history-week0.txt: would be overwritten" in cli("simulate --outDir o", files).err


def test_no_progress_bar_outside_a_terminal(cli, ward):
    assert "Rostering" not in cli(SIMULATE, "--hindsight").err
    assert "Runs" not in cli("evaluate experiment=quick jobs=1").err


def test_a_bug_has_a_status_of_its_own(cli, ward, monkeypatch):
    monkeypatch.setattr("inrc2_hh.cli.solve.score", lambda *_: 1 / 0)
    status, _, err = cli(SOLVE, "--sol s")
    assert (status, err.count("\n")) == (70, 1)
    assert "ZeroDivisionError" in err
    assert "Please report" in err
