"""The commands on a ward that is one file."""

import json
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from inrc2_hh import WORK, CellRule, CountRule, CoverRule, RunRule, plan, write_ward
from inrc2_hh.model.generator import generate_ward
from tests.any_wards import ward_of
from tests.wards import FIXTURES, HORIZON

PLAN = "plan w.txt --out r.csv --work 3e7"


@pytest.fixture
def varied(cli):
    assert cli("generate --varied --nurses 16 --weeks 3 --seed 3 --out w.txt").status == 0


def test_plan_validate_and_report_agree_and_the_log_repeats_the_bytes(cli, varied, ward):
    status, out, err = cli("plan w.txt --out r.csv --timeout 1.3 --rand 4")
    figures = json.loads(cli("validate w.txt --sols r.csv --json").out)
    assert (status, figures["feasible"]) == (0, True)
    assert f"cost {figures['total_cost']}, 0 hard" in out
    assert " s  cost " in err
    assert sum(figures["soft"].values()) == figures["total_cost"] > 0
    assert f"cost {figures['total_cost']}," in cli("report w.txt --sols r.csv").out
    cli("plan w.txt --out again.csv", out.split("--timeout by:")[1])
    assert Path("again.csv").read_bytes() == Path("r.csv").read_bytes()

    cli("simulate --hindsight --work 1e6 --outDir o", HORIZON)
    theirs = json.loads(cli("validate --json --sols o/roster.csv", HORIZON).out)
    assert theirs.keys() == figures.keys() - {"rules"}  # Only a ward has rules to read back.
    assert theirs["violations"][0].keys() <= figures["violations"][0].keys()


def test_more_jobs_give_the_best_of_their_seeds():
    ward = generate_ward(3, 16, 3)
    alone = [plan(ward, work=10**7, seed=seed) for seed in (0, 100_000, 200_000)]
    together = plan(ward, work=10**7, jobs=3)
    assert len({each.score.cost for each in alone}) > 1
    best = min(alone, key=lambda each: each.score.cost)
    highest_bound = max(each.lower_bound or 0 for each in alone) or None
    assert together == replace(best, lower_bound=highest_bound)


def test_a_benchmark_instance_gets_its_own_grid_and_is_proven_best_at_once(cli):
    shutil.copy(FIXTURES / "benchmark.txt", "b")
    status, out, _ = cli("plan b --out r.csv --bound --work 3e9")
    lower = json.loads(cli("bound b --json --timeout 9000").out)["lower_bound"]
    assert Path("r.csv").read_text().startswith("Nurse,0,1,2,3,4,5,6\nA,,")
    assert (status, "proven best" in out, f"cost {lower}," in out) == (0, True, True)


def test_a_bound_for_the_competition(cli, ward):
    cost = int(cli("simulate --hindsight --work 5e7", HORIZON).out.split()[-1])
    assert 0 <= json.loads(cli("bound --json --timeout 2", HORIZON).out)["lower_bound"] <= cost


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (
            [CellRule((None,), (0, 1, 2), who=("Ann",)), CountRule(least=5)],
            ["For Ann", "off on day 0-2", "at least 5 shifts"],
        ),
        (
            [
                CellRule((None,), (0, 1, 2), who=("Ann",), leave=True),
                CellRule(("Early",), (1,), who=("Ann",)),
            ],
            ["For Ann", "leave on day 0-2", "Early on day 1"],
        ),
        (
            [CoverRule("Night", 2, days=(1, 2, 3)), RunRule((WORK,), most=2)],
            ["Tue day 1: at least 2 on Night", "Thu day 3", "at most 2 shifts in a row"],
        ),
        ([CoverRule("Early", 3, days=(4,))], ["Fri day 4: at least 3", "The ward has 2"]),
    ],
)
def test_rules_that_cannot_all_hold_are_explained(cli, rules, words):
    write_ward("w.txt", ward_of(*rules, RunRule(("Early",), most=6), nurses=("Ann", "Bob")))
    for command in (PLAN, "feasible w.txt"):
        status, out, _ = cli(command)
        assert (status, [word for word in words if word not in out]) == (1, [])
        assert "at most 6" not in out
    broken = json.loads(cli("validate w.txt --sols r.csv --json").out)["hard"]
    assert sum(broken.values()) == 1 + isinstance(rules[-1], RunRule)  # Both need a day off then.


def test_a_grid_with_remarks_is_not_replaced(cli, varied):
    assert [cli(PLAN).status for _ in range(2)] == [0, 0]
    Path("r.csv").write_text(Path("r.csv").read_text() + "Agreed on Monday")
    assert "would be lost" in cli(PLAN).err
    assert "would be overwritten" in cli("plan w.txt --out w.txt").err


def test_ctrl_c_writes_the_best_so_far(cli, varied):
    command = [
        sys.executable,
        "-m",
        "inrc2_hh",
        "plan",
        "w.txt",
        "--out",
        "r.csv",
        "--timeout",
        "9000",
    ]
    with subprocess.Popen(
        [*command, "--jobs", "2"], stderr=subprocess.PIPE, cwd=os.getcwd()
    ) as run:
        try:
            next(line for line in run.stderr if b" s  cost" in line)
            run.send_signal(signal.SIGINT)
            assert run.wait(300) == 0
        finally:
            run.kill()
    assert cli("validate w.txt --sols r.csv").status == 0


def test_wards_are_evaluated_against_their_bound_and_the_peer(cli):
    shutil.copy(FIXTURES / "benchmark.txt", "b.txt")
    out = cli(
        "evaluate jobs=1 ward.count=0 ward.files=[b.txt] ward.bound_seconds=9 seconds=1.5",
        "+solvers.ours={} +solvers.cp_sat.peer=true",
    ).out
    assert "ratio to lower bound" in out
    assert out.count("| 1.000 ") == 4


def test_months_with_their_history_break_no_hard_rule_at_the_border(cli):
    assert cli("ablate experiment=months months=3 seeds=[1] seconds=1.3 jobs=1").status == 0
    runs = [json.loads(path.read_text()) for path in Path("runs/months/runs").iterdir()]
    assert {run["solver"]["use_memory"] for run in runs if not run["feasible"]} == {False}
