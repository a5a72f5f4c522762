"""The guard, on machines whose pace is scripted."""

import pytest

from inrc2_hh.solve.clock import Guard

STEP = 10**6


def run(monkeypatch, pace, work=1000 * STEP):
    """Ten seconds for work that needs a pace of 1. Returns the work done, the end, and the cuts."""
    now = 0.0
    spent = 0
    left = work
    cuts = []
    monkeypatch.setattr("time.monotonic", lambda: now)
    guard = Guard(10.0)
    while left > 0:
        if (fitting := guard.work_that_fits(spent, left, work - spent)) != left:
            cuts.append(now)
        left = fitting
        step = min(STEP, left)
        now = now + step / (1e8 * pace(now))
        spent = spent + step
        left = left - step
    return spent / work, now, cuts


@pytest.mark.parametrize(
    "pace",
    [
        lambda now: 1.02,
        lambda now: 0.5 if now < 6 else 2,
        lambda now: 0.05 if now < 7 else 4,
        lambda now: 0.7 if now % 2 < 1 else 1.4,
    ],
)
def test_a_run_that_can_finish_is_never_cut(monkeypatch, pace):
    done, end, cuts = run(monkeypatch, pace)
    assert (done, cuts) == (1, [])
    assert end <= 10


@pytest.mark.parametrize(
    "pace", [lambda now: 0.3, lambda now: 0.9, lambda now: 2 if now < 3 else 0.2]
)
def test_a_slow_run_is_cut_late_and_uses_its_time(monkeypatch, pace):
    _, end, cuts = run(monkeypatch, pace)
    assert min(cuts) >= 8.5
    assert 9.6 < end <= 10.05


def test_a_cut_is_given_back(monkeypatch):
    done, end, cuts = run(monkeypatch, lambda now: 0.5 if now < 8.7 else 9)
    assert cuts
    assert done == 1
    assert end <= 10
