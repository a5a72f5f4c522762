"""A key of a config takes effect, is refused, or gets a warning."""

import pytest

QUICK = "evaluate experiment=quick jobs=1 ward.count=1 ward.nurses=[6] ward.weeks=[1]"
VARIED = f"{QUICK} ward.count=0 ward.varied=1"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"{QUICK} judging_draws=2", "needs single_weeks"),
        (f"{QUICK} ward.match=n030", "need ward.table"),
        (f"{QUICK} ward.nurses=[] ward.varied=1", "ward.count needs"),
        (f"{QUICK} ward.bound_seconds=1", "bound_seconds needs"),
        (f"{QUICK} months=1 ward.varied=1", "months are planned for ward.files"),
        (f"{QUICK} months=1 +solvers.b.bound=true", "months cannot be planned by b"),
        (f"{QUICK} single_weeks=true +solvers.b.bound=true", "a bound needs whole horizons"),
        (f"{VARIED} single_weeks=true", "needs instances of the competition"),
        ("tune ward.bound_seconds=1", "for evaluate and ablate only"),
        ("tune environment.settings.lookahead=2", "set environment.lookaheads"),
        ("train experiment=train_value environment.hindsight=0.5", "not for model=value"),
        ("train experiment=train_value environment.lookaheads=[0]", "settings.lookahead"),
        ("train experiment=fine_train policy.hidden=[8]", "give policy.hidden=[32]"),
        ("train experiment=fine_train policy.sees=[progress]", "must keep all of it"),
        ("train experiment=fine_train policy.start_from_tuned=false", "not for policy.start"),
        ("fit solver.lookahead_checkpoint=mine.json", "takes no lookahead_checkpoint"),
    ],
)
def test_a_key_that_could_have_no_effect_is_refused(cli, command, cause):
    status, _, err = cli(command)
    assert status == 2
    assert cause in err


def test_a_key_that_is_overridden_gets_a_warning(cli):
    solver = "+solvers.tuned.futures=4 +solvers.tuned.hindsight=true only=tuned"
    status, out, err = cli(VARIED, solver, "seconds=0.1 share=0.5 ward.datasets=[n030w4]")
    assert status == 0
    for key in ("work_per_nurse", "share", "futures", "hindsight", "ward.datasets"):
        assert f"{key} has no effect" in out + err
