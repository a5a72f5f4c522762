"""The cache of compiled kernels, tried on the smallest of them."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

from inrc2_hh.engine.compiling.cache import cache_folder
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.inrc2.task import week_kernels
from tests.wards import FIRST_WEEK, ROOT

SOLVE = [sys.executable, "-P", "-m", "inrc2_hh", "solve", *FIRST_WEEK.split(), "--work", "5e6"]


@pytest.fixture
def cache(ward, tmp_path, monkeypatch):
    compile_kernels(week_kernels())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("INRC2_CACHE", str(tmp_path / "cache"))
    return shutil.copytree(cache_folder(), tmp_path / "cache" / cache_folder().name)


def solve(tmp_path, **variables):
    done = subprocess.run(
        [*SOLVE, "--sol", "s"], env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return (tmp_path / "s").read_text(), "Compiling" in done.stderr


def test_damaged_files_are_made_again(cache, tmp_path):
    roster, has_compiled = solve(tmp_path)
    assert not has_compiled
    for index in cache.glob("*set_penalty*.nbi"):
        index.write_bytes(index.read_bytes()[:50])
    for code in cache.glob("*sum_rows*.nbc"):
        sound = code.read_bytes()
        code.write_bytes(sound[:3000] + bytes(500) + sound[3500:])
    assert [solve(tmp_path), solve(tmp_path)] == [(roster, True), (roster, False)]


def test_a_second_install_shares_the_kernels(cache, tmp_path):
    shutil.copytree(ROOT / "inrc2_hh", tmp_path / "second/inrc2_hh", copy_function=shutil.copy)
    shutil.copytree(ROOT / "checkpoints", tmp_path / "second/inrc2_hh/checkpoints")
    assert solve(tmp_path, PYTHONPATH="second") == (solve(tmp_path)[0], False)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_another_processor_compiles_says_so_and_can_be_stopped(cache, tmp_path, stop):
    environment = os.environ | {"NUMBA_CPU_NAME": "generic"}
    with subprocess.Popen([*SOLVE, "--sol", "s"], env=environment, stderr=subprocess.PIPE) as run:
        assert b"Compiling" in run.stderr.readline()
        run.send_signal(stop)
        assert run.wait() == 130
    assert not (tmp_path / "s").exists()
