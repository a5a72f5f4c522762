"""Installed away from the checkout, the package brings its configs, weights and templates."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.wards import ROOT


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_jobs_run_from_an_install(tmp_path, source):
    def run(*command, folder=tmp_path):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    copy, pip = tmp_path / "copy", (sys.executable, "-m", "pip")
    shutil.copytree(
        ROOT,
        copy,
        ignore=shutil.ignore_patterns(".*", "runs", "build", "*.egg-info", "__pycache__"),
    )
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--no-build-isolation", str(copy))
        target = str(next(tmp_path.glob("*.whl")))
    else:
        for command in (
            "init",
            "add .",
            "-c user.name=test -c user.email=test@example.org commit -m all",
        ):
            run("git", *command.split(), folder=copy)
        target = f"git+{copy.as_uri()}"
    run(*pip, "install", "--no-deps", "--no-build-isolation", "--target", "site", target)
    shutil.rmtree(copy)

    where = run(
        sys.executable,
        "-c",
        "import inrc2_hh.configs, inrc2_hh.checkpoints as c; print(inrc2_hh.configs, c)",
    )
    assert where.count(str(tmp_path / "site")) == 2
    ours = (sys.executable, "-m", "inrc2_hh")
    run(*ours, "generate", "--weeks", "1", "--out", ".")
    assert "Total cost" in run(*ours, "simulate", "g030w1_0_0", "--work", "1e7")
    if source == "wheel":
        run(
            *ours,
            "train",
            "--multirun",
            "experiment=quick_train",
            "seed=1,2",
            "out=seed${seed}",
            "algorithm.rounds=1",
        )
        assert len({path.read_bytes() for path in tmp_path.glob("seed*/policy.safetensors")}) == 2
