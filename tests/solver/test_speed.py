import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from inrc2_hh import generate, generate_ward, plan, solve_week
from inrc2_hh.solve import speed
from inrc2_hh.solve.budget import week_timing
from inrc2_hh.solve.clock import Clock
from inrc2_hh.solve.run import start_run
from inrc2_hh.stored.speed import CAUTIOUS_RATE, store_first_rate, work_rate


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("INRC2_SPEED", str(tmp_path / "config/speed.json"))
    return tmp_path / "config/speed.json"


@pytest.fixture
def samples(monkeypatch):
    """The environments that the machine was timed on. It does 800 million units a second."""
    timed = []

    def measure(env):
        timed.append(env)
        return 8e8

    monkeypatch.setattr(speed, "_measured_rate", measure)
    return timed


def test_the_first_timed_run_stores_the_speed_that_later_ones_use(file):
    ward = generate_ward(3, 8, 1)
    first = plan(ward, timeout=0.3)
    stored = file.read_text()
    assert json.loads(stored) == {
        "format": "inrc2-hh speed",
        "version": 1,
        "work_per_second": work_rate(),
    }
    assert plan(ward, timeout=0.3).work == first.work
    assert file.read_text() == stored


def test_a_week_is_timed_on_a_week_and_a_margin_is_left(file, samples):
    scenario, history, weeks = generate(8, 1).instance()
    result = solve_week(scenario, history, weeks[0], timeout=0.5)
    assert [type(env).__name__ for env in samples] == ["WeekEnv"]
    assert result.work == week_timing(8).work_in(0.5, 5.6e8)


def test_measuring_is_off_the_clock(file, monkeypatch):
    now = [100.0]

    def measure(env):
        now[0] += 7
        return 8e8

    monkeypatch.setattr(speed, "_measured_rate", measure)
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    assert start_run((), week_timing(8), timeout=10, clock=Clock(100.0)).guard.deadline == 117


def test_work_that_is_given_needs_no_speed(file, samples):
    start_run((), week_timing(8), timeout=10, work=1000)
    assert (samples, file.exists()) == ([], False)


def test_a_speed_that_cannot_be_stored_is_not_measured(file, samples):
    file.parent.write_text("a file in the place of the folder")
    assert (speed.machine_rate(), samples) == (CAUTIOUS_RATE, [])


def test_a_damaged_file_is_left_alone(file, samples):
    file.parent.mkdir()
    file.write_text("{")
    assert (speed.machine_rate(), file.read_text()) == (CAUTIOUS_RATE, "{")


@pytest.mark.parametrize("has_links", [True, False])
def test_the_first_speed_stays(file, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr("os.link", refuse)
    file.parent.mkdir()
    store_first_rate(1e8)
    store_first_rate(2e8)
    assert (work_rate(), list(file.parent.iterdir())) == (1e8, [file])


def test_first_runs_side_by_side_agree(file):
    def first_run(rate):
        store_first_rate(rate)
        return work_rate()

    file.parent.mkdir()
    rates = [1e8 + number for number in range(16)]
    with ThreadPoolExecutor(16) as pool:
        [agreed] = set(pool.map(first_run, rates))
    assert agreed in rates
