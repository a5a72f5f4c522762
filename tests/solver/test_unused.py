"""A setting that a job does not use gets a warning."""

import pytest

from inrc2_hh import Settings, generate, generate_ward, plan, solve_week


def on_a_ward(settings):
    plan(generate_ward(1, 6, 1), work=10**6, settings=settings)


def on_a_week(settings):
    scenario, history, weeks = generate(12).instance()
    solve_week(scenario, history, weeks[0], work=10**6, settings=settings)


@pytest.mark.parametrize(
    ("name", "settings", "job", "other_job"),
    [
        ("numbers.prices.softest", Settings(numbers={"prices.softest": 2}), on_a_ward, on_a_week),
        ("numbers.shares.dive", Settings(numbers={"shares.dive": 1}), on_a_week, on_a_ward),
        ("without_heuristics=dive", Settings(without_heuristics=["dive"]), on_a_week, on_a_ward),
        ("method_control", Settings(method_control=False), on_a_week, on_a_ward),
    ],
)
def test_a_setting_of_the_other_kind_of_task_is_named(caplog, name, settings, job, other_job):
    other_job(settings)
    assert "no effect" not in caplog.text
    job(settings)
    assert f"{name} has no effect" in caplog.text


@pytest.mark.parametrize("job", [on_a_ward, on_a_week])
def test_only_a_network_has_controls(caplog, job):
    job(Settings(row_control=False))
    assert "no effect" not in caplog.text
    job(Settings("bandit", row_control=False))
    assert "row_control has no effect under the selector bandit" in caplog.text
