"""Installed away from the checkout, the package brings its configs, weights and templates."""

import os
import shutil
import subprocess
import sys

from tests.wards import ROOT


def contents(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def test_the_main_jobs_run_from_an_install(tmp_path):
    def run(*command, folder=tmp_path):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    copy = tmp_path / "copy"
    pip = (sys.executable, "-m", "pip")
    shutil.copytree(
        ROOT,
        copy,
        ignore=shutil.ignore_patterns(".*", "runs", "build", "*.egg-info", "__pycache__"),
    )
    for command in (
        "init",
        "add .",
        "-c user.name=test -c user.email=test@example.org commit -m all",
    ):
        run("git", *command.split(), folder=copy)
    options = "--no-deps", "--no-build-isolation"
    run(*pip, "wheel", *options, str(copy))
    sources = {"site": str(next(tmp_path.glob("*.whl"))), "cloned": f"git+{copy.as_uri()}"}
    for folder, source in sources.items():
        run(*pip, "install", *options, "--no-compile", "--target", folder, source)
    # Running both would compile the kernels twice.
    assert contents(tmp_path / "site/inrc2_hh") == contents(tmp_path / "cloned/inrc2_hh")
    page = "inrc2_hh/app/static"
    assert contents(tmp_path / "site" / page) == contents(ROOT / page)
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
