"""Each test would hang, and not merely be slow, if a stop were not obeyed."""

import signal
import subprocess
import sys
import threading

import highspy
import pytest

from inrc2_hh import CoverRule, Rota, generate
from inrc2_hh.engine.exact import highs
from inrc2_hh.engine.exact.feasibility import cheapest_feasible, decide_from
from inrc2_hh.engine.exact.linear import Problem
from inrc2_hh.inrc2.feasibility import decide
from inrc2_hh.solve.budget import Timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.run import start_run
from tests.any_wards import ward_of
from tests.wards import ROOT

WARD = ward_of(CoverRule("Early", 1))


@pytest.fixture
def has_begun(monkeypatch):
    """HiGHS never calls back, as in a long presolve, and does not end before the test does."""
    begun = threading.Event()
    released = threading.Event()

    class Stuck(highspy.Highs):
        def run(self):
            begun.set()
            released.wait()

    monkeypatch.setattr(highspy, "Highs", Stuck)
    yield begun.is_set
    released.set()


def test_deciding_a_ward_is_stopped_in_the_midst_of_highs(has_begun):
    answer = decide_from(Rota(()), WARD, 9000, has_begun)
    assert answer.feasible is None
    assert "stopped" in answer.explanation
    assert highs.is_running()


def test_the_fewest_changes_are_stopped(has_begun):
    assert cheapest_feasible(Problem(WARD), "", 9000, False, has_begun) is None


def test_deciding_a_horizon_is_stopped(has_begun):
    assert decide(*generate(8, 1).instance(), 9000, None, has_begun).feasible is None


def test_the_deadline_holds_in_the_midst_of_highs(has_begun):
    assert decide_from(Rota(()), WARD, 0.2).feasible is None


@pytest.mark.parametrize(
    ("elapsed", "handling", "seconds"), [(0, 0, 8), (9, 0, 0.8), (11, 0, 0.2), (6, 3, 0)]
)
def test_the_exact_model_gets_no_more_than_the_time_left(monkeypatch, elapsed, handling, seconds):
    monkeypatch.setattr("time.monotonic", lambda: elapsed)
    run = start_run((), Timing(8, 10, handling), clock=Clock(0))
    assert run.seconds_for_exact_model() == pytest.approx(seconds)


STUCK = """
import signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
from inrc2_hh.cli.main import main
import highspy, inrc2_hh.cli.plan, inrc2_hh.engine.tasks.period
def stuck(*_, **__):
    print("stuck", flush=True)
    while True:  # One endless wait would miss a signal that another thread takes.
        time.sleep(0.05)
{} = stuck
sys.exit(main())
"""
CLASH = """inrc2-hh ward 1
From: 2027-03-01
To: 2027-03-07
[shifts]
Name | Starts | Ends
Early | 07:00 | 15:00
[staff]
Name
Ann
[cover]
Shift | At least
Early | 2
"""


@pytest.mark.parametrize(
    ("place", "command", "stop", "status"),
    [
        ("inrc2_hh.cli.plan.open_ward", "plan", signal.SIGTERM, 130),
        ("inrc2_hh.engine.tasks.period.lay_out_tables", "plan", signal.SIGINT, 130),
        ("highspy.Highs.run", "plan", signal.SIGTERM, 1),
        ("highspy.Highs.run", "feasible", signal.SIGINT, 130),
    ],
)
def test_a_signal_ends_a_command_in_any_phase(tmp_path, monkeypatch, place, command, stop, status):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    (tmp_path / "w.txt").write_text(CLASH)
    words = [sys.executable, "-c", STUCK.format(place), command, "w.txt", "--timeout", "9000"]
    if command == "plan":
        words += ["--out", "r.csv", "--work", "1e7"]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"stuck\n"
            process.send_signal(stop)
            assert process.wait(300) == status
        finally:
            process.kill()
    assert (tmp_path / "r.csv").exists() == (status == 1)
