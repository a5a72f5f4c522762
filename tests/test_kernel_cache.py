"""The cache of compiled kernels and the first run, tried on the smallest kernels."""

import ast
import os
import shutil
import signal
import subprocess
import sys

import pytest

from inrc2_hh.engine.compiling import helper, period_kernels
from inrc2_hh.engine.compiling.cache import SOURCES, cache_folder
from inrc2_hh.engine.compiling.kernels import entries_of
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.inrc2.task import week_kernels
from tests.wards import FIRST_WEEK, ROOT

SOLVE = [sys.executable, "-P", "-m", "inrc2_hh", "solve", *FIRST_WEEK.split(), "--work", "5e6"]


@pytest.fixture
def cache(ward, tmp_path, monkeypatch):
    """A cache that holds the competition's kernels and no others."""
    compile_kernels(week_kernels())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("INRC2_CACHE", str(tmp_path / "cache"))
    folder = tmp_path / "cache" / cache_folder().name
    folder.mkdir(parents=True)
    for entry in entries_of(week_kernels()):
        for path in cache_folder().glob(f"{entry.file_stem}*"):
            shutil.copy(path, folder)
    return folder


def solve(tmp_path, **variables):
    done = subprocess.run(
        [*SOLVE, "--sol", "s"], env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return (tmp_path / "s").read_text(), "Compiling" in done.stderr


def test_a_second_install_shares_the_kernels_and_damaged_files_are_made_again(cache, tmp_path):
    shutil.copytree(ROOT / "inrc2_hh", tmp_path / "second/inrc2_hh", copy_function=shutil.copy)
    shutil.copytree(ROOT / "checkpoints", tmp_path / "second/inrc2_hh/checkpoints")
    roster, has_compiled = solve(tmp_path, PYTHONPATH="second")
    assert not has_compiled
    [index] = cache.glob("*set_penalty*.nbi")
    index.write_bytes(index.read_bytes()[:50])
    [code] = cache.glob("*sum_rows*.nbc")
    sound = code.read_bytes()
    code.write_bytes(sound[:3000] + bytes(500) + sound[3500:])
    assert [solve(tmp_path), solve(tmp_path)] == [(roster, True), (roster, False)]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_another_processor_compiles_shows_progress_and_can_be_stopped(cache, tmp_path, stop):
    environment = os.environ | {"NUMBA_CPU_NAME": "generic"}
    with subprocess.Popen([*SOLVE, "--sol", "s"], env=environment, stderr=subprocess.PIPE) as run:
        assert b"Compiling" in run.stderr.readline()
        assert b"1 of 6" in run.stderr.readline()
        run.send_signal(stop)
        assert run.wait() == 130
    assert not (tmp_path / "s").exists()


@pytest.fixture
def helpers(monkeypatch):
    """The helper processes that get started, as if there were two cores."""
    started = []
    start = helper._started

    def start_and_note(order):
        started.append(start(order))
        return started[-1]

    monkeypatch.setattr(helper, "_started", start_and_note)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    return started


def test_a_helper_fills_the_cache(cache, helpers):
    for path in cache.glob("*sum_rows*"):
        path.unlink()
    with helper.helper_compiling(week_kernels()[1:], [0]):
        assert helpers[0].wait() == 0
    assert len(list(cache.glob("*sum_rows*"))) == 2


def test_a_helper_ends_with_the_block_and_with_its_parent(tmp_path, monkeypatch, helpers):
    monkeypatch.setenv("INRC2_CACHE", str(tmp_path))
    with helper.helper_compiling(period_kernels(), [0]):
        pass
    with helper.helper_compiling(period_kernels(), [0]):
        helpers[1].stdin.close()  # as when the parent is killed
        assert helpers[1].wait() == 0
    assert helpers[0].poll() is not None
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("os.sched_getaffinity", lambda _: {0}),
        ("inrc2_hh.engine.compiling.helper.cache_folder", lambda: None),
        ("sys.executable", "no-such-python"),
    ],
)
def test_there_is_no_helper_where_it_cannot_help(monkeypatch, helpers, name, value):
    monkeypatch.setattr(name, value)
    with helper.helper_compiling(period_kernels(), [0]):
        assert not any(helpers)


def source_of(module, name):
    """The file that `from module import name` reads."""
    path = ROOT.joinpath(*module.split("."))
    return (path / name if path.is_dir() else path).with_suffix(".py")


def test_the_cache_is_keyed_on_every_file_that_a_kernel_takes_code_or_numbers_from():
    package = ROOT / "inrc2_hh"
    keyed = {path for pattern in SOURCES for path in package.glob(pattern)}
    missed = set()
    for path in package.rglob("*.py"):
        text = path.read_text()
        if "compiling.kernels import" not in text:
            continue
        tree = ast.parse(text)
        home = {
            alias.name: source_of(node.module, alias.name)
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom) and node.module.startswith("inrc2_hh")
            for alias in node.names
        }
        for function in ast.walk(tree):
            marks = {ast.unparse(mark) for mark in getattr(function, "decorator_list", ())}
            if marks & {"kernel", "inlined", "subroutine"}:
                names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
                missed |= {home[name] for name in names & home.keys()} - keyed
    assert missed == set()
