import json
import sys

import pytest

from tests.wards import HORIZON

# Somebody else's solver: it logs its arguments and rosters nobody, unless told to fail in week 1.
THEIRS = f"""#!{sys.executable} -S
import json, os, sys, time
given = dict(zip(sys.argv[1::2], sys.argv[2::2]))
print(json.dumps([os.getcwd(), given]), flush=True)
week = int(open(given["--his"]).read().split()[1])
fault = os.environ.get("FAULT") if week else None
if fault == "crash": sys.exit(70)
if fault == "hang": time.sleep(600)
if fault != "silence":
    roster = f"SOLUTION\\n{{week}} g020w2\\nASSIGNMENTS = 0"
    open(given["--sol"], "w").write("rubbish" if fault else roster)
"""


@pytest.fixture
def theirs(tmp_path):
    folder = tmp_path / "bin; $(x)"
    folder.mkdir()
    (folder / "their solver").write_text(THEIRS)
    (folder / "their solver").chmod(0o755)
    return folder / "their solver"


def test_ours_by_instance_name_then_validate(cli, ward, tmp_path):
    status, out, _ = cli("simulate g020w2_0_0-1 --work 5e6 --outDir o --selector uniform")
    assert status == 0
    weekly = ("sol-week{}.txt", "history-week{}.txt", "result-week{}.txt", "custom-week{}")
    expected = {name.format(week) for name in weekly for week in (0, 1)}
    expected |= {"Validator-results.txt", "report.html", "roster.csv", "progress.json"}
    assert {path.name for path in (tmp_path / "o").iterdir()} == expected
    assert json.loads((tmp_path / "o/custom-week1").read_text())["weeks"] == 2
    assert out == (tmp_path / "o/Validator-results.txt").read_text()
    assert out == cli("validate", HORIZON, "--sols o/sol-week0.txt o/sol-week1.txt").out
    figures = json.loads(cli("validate", HORIZON, "--sols o/roster.csv --json").out)
    assert out.endswith(f"Total cost: {figures['total_cost']}\n")
    details = cli("validate", HORIZON, "--sols o/roster.csv --verbose").out
    assert (
        sum(int(part.split(")")[0]) for part in details.split("(cost ")[1:])
        == figures["total_cost"]
    )


def test_hindsight(cli, ward):
    out = cli("simulate g020w2_0_0-1 --work 5e6 --outDir o --hindsight").out
    assert out == cli("validate", HORIZON, "--sols o/sol-week0.txt o/sol-week1.txt").out


def test_anybodys_solver_is_called_as_the_rules_say(cli, ward, theirs, tmp_path):
    options = "--outDir o --cus --rand 10 11 --timeout 5 --runDir"
    assert (
        cli(
            "simulate",
            HORIZON,
            options,
            theirs.parent,
            "--solver",
            theirs.relative_to(theirs.parent),
        ).status
        == 1
    )
    folder, given = json.loads((tmp_path / "o/result-week1.txt").read_text())
    assert folder == str(theirs.parent)
    assert {flag: value.removeprefix(f"{tmp_path}/") for flag, value in given.items()} == {
        "--sce": "Sc-g020w2.txt", "--his": "o/history-week0.txt", "--week": "WD-g020w2-1.txt",
        "--cusIn": "o/custom-week0", "--cusOut": "o/custom-week1", "--rand": "11",
        "--sol": "o/sol-week1.txt", "--timeout": "5.0",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("crash", "crashed with status 70"),
        ("hang", "hung"),
        ("rubbish", "no usable"),
        ("silence", "no usable"),
    ],
)
def test_a_failed_week_is_reported_and_resumed(
    cli, ward, theirs, tmp_path, monkeypatch, fault, cause
):
    command = "simulate", HORIZON, "--outDir o --solver", theirs
    cli(*command)  # What this leaves must not hide the fault.
    monkeypatch.setenv("FAULT", fault)
    status, _, err = cli(*command, "--patience", 2 if fault == "hang" else 60)
    assert status == 2
    assert all(part in err for part in ("week 1: the solver", cause, "result-week1.txt", "--his"))
    monkeypatch.delenv("FAULT")
    (tmp_path / "o/result-week0.txt").write_text("kept")
    assert "cannot resume" in cli(*command, "--resume --rand 9").err
    assert "Total cost" in cli(*command, "--resume").out
    assert (tmp_path / "o/result-week0.txt").read_text() == "kept"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("g020w2_0_0", "1 weeks of data were given, but scenario g020w2 has 2"),
        ("g020w2_0_0-1 --rand 1 2 3", "3 seeds"),
        ("g020w2_0_0-44", "WD-g020w2-44.txt: cannot be read"),
        ("g020w3_0_0-1", "no scenario file"),
        ("g020w2_0_0-1 --solver no-such-solver", "could not be started"),
        ("g020w2_0_0-1 --selector tunned", "error: unknown selector"),
        ("--sce Sc-g020w2.txt", "either an instance name"),
    ],
)
def test_bad_usage(cli, ward, arguments, cause):
    status, _, err = cli("simulate", arguments)
    assert status == 2
    assert cause in err
