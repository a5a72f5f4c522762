import json
import os
from pathlib import Path

import pytest

from inrc2_hh import generate, simulate
from inrc2_hh.inrc2.files.costs import read_costs
from inrc2_hh.training.evaluation.comparison import Entry, paired_difference

QUICK = "evaluate experiment=quick jobs=1"


def stored():
    return {path: path.stat().st_mtime_ns for path in Path("runs/quick/runs").iterdir()}


def test_runs_are_stored_resumed_and_ranked(cli, request):
    assert "% against tuned" in cli(QUICK).out
    assert {path.stem for path in Path("runs/quick").glob("*.png")} == {
        "costs",
        "time",
        "differences",
        "picks",
        "levers",
    }
    request.getfixturevalue("no_plots")
    before = stored()
    table = Path("runs/quick/summary.md").read_text()
    assert len(before) == 6
    lost = next(iter(before))
    lost.unlink()
    cli(QUICK)
    assert [path for path, time in stored().items() if time != before[path]] == [lost]
    assert Path("runs/quick/summary.md").read_text().split("\n\n")[0] == table.split("\n\n")[0]
    assert len(json.loads(cli("rank runs/quick/results.csv --json").out)["heats"]) == 3
    cli(QUICK, "+solvers.tuned.lookahead=0")
    assert len(stored()) == 9


def test_a_figure_is_what_the_solver_gives_and_its_ratio_is_to_the_reference(cli, ward, no_plots):
    Path("best.csv").write_text("instance,best\ng020w2_0_3-1,400\n")
    out = cli(
        "evaluate ward=late ward.data=. ward.table=best.csv ward.reference=best",
        "work_per_nurse=2e5 seeds=[5]",
    ).out
    cost = simulate(*generate(20, 2, 1).instance(0, [3, 1]), seed=5, work=4_000_000).score.cost
    assert list(read_costs("runs/evaluate/results.csv").values()) == [cost]
    assert f"{cost / 400:.3f}" in out


def test_single_weeks_at_two_efforts(cli):
    out = cli("ablate experiment=quick jobs=1 single_weeks=true efforts=[1,4]").out
    assert "## Effort 4" in out
    assert len(stored()) == 12


@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_a_sweep_leaves_nothing_for_the_final_run_to_do(cli, no_plots, launcher):
    sweep = f"ablate --multirun experiment=quick launcher={launcher} only=tuned,uniform"
    assert cli(sweep).status == 0
    before = stored()
    assert cli("ablate experiment=quick jobs=1").status == 0
    assert len(before) == 6
    assert stored() == before


def test_the_slurm_config_names_its_launcher(cli):
    assert "SlurmLauncher" in cli("ablate launcher=slurm --cfg hydra -p hydra.launcher").out


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("shares=1", "shares"),
        ("share=much", "much"),
        ("ward=lat", "lat"),
        ("ward=null", "takes the name"),
        ("baseline=tunned", "'tuned'"),
        ("+solvers.x.selecter=a", "selecter"),
        ("solvers.tuned.selector=x", "unknown selector"),
    ],
)
def test_a_bad_override(cli, override, cause):
    status, _, err = cli(QUICK, override)
    assert status == 2
    assert cause in err


def test_a_paired_interval():
    def entries(costs):
        return [
            Entry("s", 1, {"instance": i, "seed": 0, "cost": c, "feasible": c > 0})
            for i, c in enumerate(costs)
        ]

    # The ratios' logs are -ln 2, 0 and ln 2, and Student's t for two degrees of freedom is 4.303.
    difference = paired_difference(entries([50, 300, 800, 0]), entries([100, 300, 400, 7]))
    assert difference == pytest.approx((0, -82.13, 459.5, 3), abs=0.1)


def test_each_job_of_a_sweep_keeps_its_own_results(cli, no_plots):
    many = [f"+solvers.a_rather_long_label_{n}.lookahead=0" for n in range(9)]
    sweep = "evaluate --multirun experiment=quick jobs=1 ward.count=1 ward.weeks=[1] seeds=[1],[2]"
    assert cli(sweep, *many).status == 0
    tables = list(Path("runs/quick").glob("*/results.csv"))
    assert len({table.read_text() for table in tables}) == 2
    before = stored()
    assert cli(QUICK, "ward.count=1 ward.weeks=[1] seeds=[1,2]", *many).status == 0
    assert stored() == before


def test_a_job_that_slurm_refuses_is_no_internal_error(cli, tmp_path, monkeypatch):
    for command in ("sbatch", "srun"):
        Path(command).write_text("#!/bin/sh\necho invalid partition >&2; exit 1\n")
        Path(command).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    status, _, err = cli("ablate --multirun experiment=quick launcher=slurm only=tuned")
    assert (status, "the launcher reports: invalid partition" in err) == (2, True)
