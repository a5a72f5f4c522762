"""A key of a config takes effect, or gets a warning. Only a network that cannot be is refused."""

import pytest

from inrc2_hh.training.config import Environment, Evaluate, Solver, Wards
from inrc2_hh.training.unused import check_evaluation, check_exercises
from inrc2_hh.training.wards import problems

QUICK = "evaluate experiment=quick jobs=1 ward.count=1 ward.nurses=[6] ward.weeks=[1]"
VARIED = f"{QUICK} ward.count=0 ward.varied=1"
TINY = "ward.nurses=[6] ward.weeks=[2] ward.count=1 ward.datasets=[] ward.varied=0 jobs=1"
LITTLE_WORK = "environment.least_work_per_nurse=2e4 environment.most_work_per_nurse=2e4"
ONE_PROBE = f"{TINY} {LITTLE_WORK} held_out.count=0 algorithm.rounds=1 algorithm.probes_per_round=1"


@pytest.mark.parametrize(
    ("key", "cause"),
    [("hidden=[8]", "give policy.hidden=[32]"), ("sees=[progress]", "must keep all of it")],
)
def test_a_network_that_its_start_does_not_fit_is_refused(cli, key, cause):
    status, _, err = cli(f"train experiment=fine_train {TINY} policy.{key}")
    assert status == 2
    assert cause in err


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (
            f"{VARIED} +solvers.tuned.futures=4 +solvers.tuned.hindsight=true only=tuned "
            "seconds=0.1 share=0.5 ward.datasets=[n030w4]",
            "work_per_nurse share futures hindsight ward.datasets",
        ),
        (
            f"{QUICK} only=tuned judging_draws=2 ward.match=n030 ward.bound_seconds=1",
            "judging_draws ward.match ward.bound_seconds",
        ),
        (
            f"{QUICK} only=tuned ward.nurses=[] ward.varied=1 single_weeks=true",
            "ward.count single_weeks",
        ),
        (
            f"{VARIED} months=1 +solvers.b.bound=true only=b work_per_nurse=2e4",
            "ward.varied solvers.b.bound",
        ),
        (
            f"tune {TINY} {LITTLE_WORK} trials=1 ward.bound_seconds=1 "
            "environment.settings.lookahead=2",
            "bound_seconds environment.settings.lookahead",
        ),
        (
            f"train experiment=train_value {ONE_PROBE} environment.hindsight=0.5 "
            "environment.lookaheads=[0]",
            "environment.hindsight environment.lookaheads",
        ),
        (
            f"train experiment=fine_train {ONE_PROBE} policy.start_from_tuned=false",
            "policy.start_from_tuned",
        ),
        (
            f"fit {TINY} runs=1 work_per_nurse=2e4 forecast_ward.count=1 forecast_ward.datasets=[] "
            "forecast_ward.nurses=[6] solver.lookahead_checkpoint=mine.json solver.effort=2",
            "solver.lookahead_checkpoint solver.effort",
        ),
    ],
)
def test_a_key_without_effect_gets_a_warning_and_the_run_goes_on(cli, command, keys):
    status, out, err = cli(command)
    assert status == 0, err
    for key in keys.split():
        assert f"{key} has no effect" in out + err


def test_an_empty_list_from_a_config_is_no_change_of_a_setting(caplog):
    solver = Solver(peer=True, without_heuristics=[], extra_heuristics=["mine:Move"])
    check_evaluation(Evaluate(), {"a": solver}, problems(Wards(count=0, hard=1)).values())
    assert "extra_heuristics has no effect" in caplog.text
    assert "without_heuristics" not in caplog.text


def test_a_bound_is_of_whole_horizons_and_has_no_peer(caplog):
    horizons = problems(Wards(nurses=[6], weeks=[1], count=1)).values()
    check_evaluation(Evaluate(single_weeks=True), {"b": Solver(bound=True, peer=True)}, horizons)
    assert "solvers.b.peer has no effect" in caplog.text
    assert "single_weeks has no effect" in caplog.text


def test_files_on_top_of_the_default_instances_are_pointed_out(caplog):
    wards = Wards(nurses=[12], count=1)
    found = problems(wards).values()
    wards.files = ["mine.txt"]
    check_evaluation(Evaluate(ward=wards), {}, found)
    assert "Give ward.count=0" in caplog.text


def test_the_default_settings_of_training_get_no_warning(caplog):
    check_exercises(Environment())
    assert not caplog.text
