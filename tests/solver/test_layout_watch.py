"""Laying a ward out shares what nurses have in common, and keeps to a run's clock and work."""

import pytest

from inrc2_hh import CountRule, CoverRule, RestRule, RunRule, plan
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.engine.watching import watched_by
from inrc2_hh.model.kinds import WORK
from inrc2_hh.model.ward import ShiftType, StaffMember, Ward
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.solve import layout_watch
from inrc2_hh.solve.clock import Clock, Guard
from inrc2_hh.solve.layout_watch import LayoutWatch
from inrc2_hh.solve.proofs import bounds_of, check_feasible
from inrc2_hh.solve.run import Pick, Run

WEEKENDS = RunRule((WORK,), most=2, unit="weekends", weight=5)
JOBS = plan, bounds_of, check_feasible


def ward_with(nurses, *rules):
    """Each nurse has a different length of run, and so automata of her own."""
    staff = tuple(StaffMember(f"N{number}") for number in range(nurses))
    runs = [RunRule((WORK,), most=3 + at, who=(each.name,)) for at, each in enumerate(staff)]
    cover = CoverRule("Early", 1, weight=10)
    return Ward("Ward", 28, (ShiftType("Early", 480),), staff, (cover, *runs, *rules))


def work_of(ward):
    works = []
    with watched_by(works.append):
        PeriodTask(ward, 1, Numbers())
    return sum(works)


def stopped_clock():
    clock = Clock()
    clock.stop()
    return clock


def test_a_rule_that_nurses_share_is_unrolled_once(monkeypatch):
    monkeypatch.setattr("inrc2_hh.engine.rows.tables.allowance.look_in", lambda work: None)
    added = [work_of(ward_with(n, WEEKENDS)) - work_of(ward_with(n)) for n in (1, 6)]
    assert added[0] == added[1] > 0


def test_multiplying_automata_is_counted_too(monkeypatch):
    monkeypatch.setattr("inrc2_hh.engine.primitives.layers.WORK_PER_STEP", 0)
    monkeypatch.setattr("inrc2_hh.engine.rows.tables.automata.WORK_PER_STEP", 0)
    assert work_of(ward_with(6, WEEKENDS)) > work_of(ward_with(1, WEEKENDS)) > 0


def test_automata_that_join_no_product_are_stored_once(monkeypatch):
    monkeypatch.setattr("inrc2_hh.engine.rows.tables.automata._LEAST_WORK", 0)
    rest = RestRule(2, per=7, unit="days")
    tables = PeriodTask(ward_with(3, WEEKENDS, rest), 1, Numbers()).open().state.rows.tables
    # The first nurse has had what little work there was.
    assert tables.nurses["automata"][1:].tolist() == [3, 3]
    assert tables.states[1, 1:, 0].tolist() == tables.states[2, 1:, 0].tolist()


@pytest.mark.parametrize("job", JOBS)
def test_a_stop_ends_laying_out_once_patience_is_over(monkeypatch, job):
    monkeypatch.setattr(layout_watch, "_PATIENCE_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt):
        job(ward_with(2), timeout=1, clock=stopped_clock())


def test_a_stop_within_patience_leaves_feasibility_undecided(monkeypatch):
    monkeypatch.setattr(layout_watch, "_PATIENCE_SECONDS", 600)
    verdict = check_feasible(ward_with(2), clock=stopped_clock())
    assert verdict.feasible is None
    assert "stopped" in verdict.explanation


def test_a_stop_does_not_raise_once_the_search_has_begun(monkeypatch):
    monkeypatch.setattr(layout_watch, "_PATIENCE_SECONDS", 0)
    run = Run(100, guard=Guard(clock=stopped_clock()), trace=[Pick(0, "swap", 1, 0, {})])
    LayoutWatch(run)(10**9)
    assert run.work == 100


@pytest.mark.parametrize(
    ("work", "left"), [(3 * 10**9, 10**10), (5 * 10**9, 8 * 10**9), (10**11, 5 * 10**9)]
)
def test_work_beyond_the_time_set_aside_comes_off_the_search(work, left):
    run = Run(10**10, handling_seconds=3)
    LayoutWatch(run)(work)
    assert run.work == left


def test_a_run_that_paid_for_laying_out_repeats_from_its_work(monkeypatch):
    ward = ward_with(4, WEEKENDS, CountRule(least=9, most=9, weight=3))
    monkeypatch.setattr(layout_watch, "_WORK_PER_SECOND", 1)
    first = plan(ward, work=10**7)
    assert first.work == 10**7
    assert plan(ward, work=first.work, cuts=first.cuts).rota == first.rota


@pytest.mark.parametrize("job", JOBS)
def test_a_timeout_that_ends_while_laying_out_is_told_of_once(caplog, job):
    job(ward_with(2), timeout=1, clock=Clock(started=-1e9))
    assert caplog.text.count("too short to lay this ward out") == 1
