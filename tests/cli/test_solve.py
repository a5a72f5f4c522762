import json
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from inrc2_hh import generate, read_roster, score, solve_week, write
from inrc2_hh.engine.compiling.cache import cache_folder
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.inrc2.files.files import FORMATS, format_of
from inrc2_hh.inrc2.task import week_kernels
from tests.wards import FIRST_WEEK, ROOT, history_of, small_ward, week_of

SOLVER = str(Path(sys.executable).with_name("inrc2-solver"))
SOLVE = f"solve {FIRST_WEEK} --work 5e6"


def is_feasible(ward, path):
    return score(
        ward.scenario, ward.histories[0], ward.weeks[:1], [read_roster(path, ward.scenario)]
    ).feasible


@pytest.mark.parametrize("format", FORMATS)
def test_what_the_official_simulator_passes(tmp_path, ward, format):
    folder = tmp_path / "with space"
    folder.mkdir()
    command = [SOLVER]
    for flag, part in (("sce", ward.scenario), ("his", ward.histories[0]), ("week", ward.weeks[0])):
        write(folder / flag, part, format)
        command += [f"--{flag}", f'"{folder / flag}"']
    command += [
        "--cusOut",
        f'"{folder}/custom"',
        "--rand",
        "7",
        "--sol",
        f'"{folder}/sol"',
        "--timeout",
        "1.0",
    ]
    assert subprocess.run(command).returncode == 0
    assert format_of(folder / "sol") == format
    assert is_feasible(ward, folder / "sol")
    assert json.loads((folder / "custom").read_text())["version"] == 1


def test_the_log_says_how_to_repeat_the_bytes(cli, ward, tmp_path):
    out = cli(f"solve {FIRST_WEEK} --timeout 0.3 --rand 3 --sol a --cusOut c").out
    cli(f"solve {FIRST_WEEK} --sol b --cusOut d", out.split("--timeout by:")[1].splitlines()[0])
    assert [(tmp_path / name).read_bytes() for name in "ac"] == [
        (tmp_path / name).read_bytes() for name in "bd"
    ]


def test_solving_needs_no_torch(ward, tmp_path):
    check = "import sys, inrc2_hh.cli.main as m; exit(m.main() or 'torch' in sys.modules)"
    assert (
        subprocess.run(
            [sys.executable, "-c", check, *SOLVE.split(), "--sol", "s"], cwd=tmp_path
        ).returncode
        == 0
    )


def test_an_uncoverable_week(cli, tmp_path):
    ward = small_ward()
    for name, part in (
        ("s", ward),
        ("h", history_of(ward)),
        ("w", week_of(ward, {(3, "Late", "Care"): (3, 3)})),
    ):
        write(tmp_path / name, part, "txt")
    status, out, _ = cli("solve --sce s --his h --week w --sol r --work 1e6")
    assert status == 1
    assert "Uncovered, week 0 Thu: H2, Thu Late has 2 as Care; the minimum is 3" in out
    assert cli("feasible --sce s --his h --weeks w").out.removeprefix("Infeasible. ") in out
    assert read_roster(tmp_path / "r", ward).assignments


@pytest.mark.parametrize(
    "damage", ["missing", "cut", "binary", "foreign", "other ward", "newer", "negative", "list"]
)
def test_a_bad_custom_file_is_only_a_warning(cli, ward, tmp_path, damage):
    cli(SOLVE, "--sol plain --cusOut good")
    good = (tmp_path / "good").read_text()
    other = generate(5).instance()
    contents = {
        "cut": good[:90],
        "binary": "\x80\x04\x95\x00",
        "foreign": '{"format": "theirs"}',
        "other ward": solve_week(*other[:2], other.weeks[0], work=1).memory.to_json(),
        "newer": good.replace('"version":1', '"version":2'),
        "negative": good.replace('"weeks":1', '"weeks":-1'),
        "list": "[1]",
    }
    if damage in contents:
        (tmp_path / "bad").write_text(contents[damage], "latin-1")
    status, _, err = cli(SOLVE, "--sol s --cusIn bad")
    assert status == 0
    assert "Solving without the custom file" in err
    assert (tmp_path / "s").read_text() == (tmp_path / "plain").read_text()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--sol no/such/s", "cannot be written"),
        ("--sol s --cusOut .", "it is a folder"),
        ("--sol WD-g020w2-0.txt", "would be overwritten"),
        ("--sol s --selector tunned", "nearest known one is 'tuned'"),
        ("--sol s --selector no.module:X", "cannot load"),
        ("--sol s --checkpoint Sc-g020w2.txt", "not a usable policy checkpoint"),
        ("--sol s --timeout nan", "positive number"),
        ("--sol s --past Tue", "give --from"),
    ],
)
def test_bad_usage_is_reported_before_the_search(cli, ward, monkeypatch, options, cause):
    monkeypatch.delattr("inrc2_hh.env.search_env.SearchEnv.step")
    status, _, err = cli(SOLVE, options)
    assert status == 2
    assert cause in err


def test_no_week_is_left_after_the_horizon(cli, ward, tmp_path):
    write(tmp_path / "H0-g020w2-0.txt", replace(ward.histories[0], week=2))
    assert "H0-g020w2-0.txt, line 2: week 2 is beyond the horizon" in cli(SOLVE, "--sol s").err


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_writes_the_best_so_far(ward, tmp_path, stop):
    command = [
        SOLVER,
        *FIRST_WEEK.split(),
        "--sol",
        "s",
        "--timeout",
        "9000",
        "--selector",
        "tests.plugins:Announcing",
    ]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE) as solver:
        try:
            assert solver.stdout.readline() == b"searching\n"
            solver.send_signal(stop)
            assert solver.wait(300) == 0
        finally:
            solver.kill()
    assert is_feasible(ward, tmp_path / "s")


def test_two_solvers_race_to_fill_a_cache_with_no_home(ward, tmp_path):
    """A file in the place of the home folder cannot be written to, even by root.

    The kernels that take longest to compile are in the temporary folder already.
    """
    compile_kernels(week_kernels())
    cache = tmp_path / f"tmp/inrc2-hh-{os.getuid()}" / cache_folder().name
    shutil.copytree(
        cache_folder(), cache, ignore=shutil.ignore_patterns("*set_penalty*", "*sum_rows*")
    )
    environment = {
        "PATH": os.environ["PATH"],
        "PYTHONPATH": str(ROOT),
        "HOME": str(tmp_path / "Sc-g020w2.txt"),
        "TMPDIR": str(tmp_path / "tmp"),
    }
    command = [SOLVER, *FIRST_WEEK.split(), "--work", "5e6", "--sol"]
    solvers = [subprocess.Popen([*command, name], cwd=tmp_path, env=environment) for name in "ab"]
    assert [solver.wait() for solver in solvers] == [0, 0]
    assert list(cache.glob("*set_penalty*"))
    warm = subprocess.run([*command, "c"], cwd=tmp_path, env=environment, capture_output=True)
    assert (warm.returncode, warm.stderr) == (0, b"")
    assert len({(tmp_path / name).read_text() for name in "abc"}) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set with ulimit")
@pytest.mark.parametrize("filler", ["a\n", "a ", "<a/>", "[],"])
def test_a_huge_file_is_refused_under_a_memory_cap(ward, tmp_path, filler):
    opening = {"a": "SCENARIO = x\n", "<": "<Scenario>", "[": '{"nurses":['}[filler[0]]
    (tmp_path / "Sc-g020w2.txt").write_text(opening + filler * (49_000_000 // len(filler)))
    command = [
        "sh",
        "-c",
        'ulimit -v 400000; exec "$@"',
        "sh",
        SOLVER,
        *FIRST_WEEK.split(),
        "--sol",
        "s",
    ]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 2
    assert "beyond the limits" in result.stderr
