"""What users stored with a release must keep opening. Add fixtures here; never change one."""

import shutil
from pathlib import Path

import pytest

from inrc2_hh import InputError, Memory, Settings, generate_ward, plan, read_instance, solve_week
from inrc2_hh.inrc2.lookahead import memory
from inrc2_hh.inrc2.lookahead import stored_parameters as lookahead
from inrc2_hh.inrc2.lookahead import stored_value as value
from inrc2_hh.stored import policy, tactics, tuning
from inrc2_hh.stored.speed import work_rate
from inrc2_hh.training.evaluation import runs
from tests.wards import FIXTURES

SCENARIO, HISTORY, WEEKS = read_instance("g010w2_0_0-1", FIXTURES / "ward")
PROBING = (
    "algorithm=probing policy=steering ward.count=1 ward.nurses=[8] held_out.count=0 "
    "algorithm.probes_per_round=1 algorithm.epochs=5 environment.most_work=1e6"
)


def versions(module, name):
    return [FIXTURES / name.format(version) for version in range(1, module.VERSION + 1)]


def solve(carried=None, **settings):
    return solve_week(
        SCENARIO, HISTORY, WEEKS[1], carried, work=10**6, settings=Settings(**settings)
    )


@pytest.mark.parametrize("path", versions(memory, "custom-v{}.json"))
def test_custom_file(path):
    carried = Memory.from_json(path.read_text(), SCENARIO)
    assert (carried.demand == memory.demand_of(SCENARIO, WEEKS[0])).all()
    assert carried.prices.shape == (7, 4)
    assert solve(carried).memory.weeks == 2


@pytest.mark.parametrize("path", versions(policy, "policy-v{}.safetensors"))
def test_policy(path):
    assert solve(checkpoint=str(path)).feasible


@pytest.mark.parametrize("path", versions(policy, "policy-v{}.safetensors"))
def test_policy_on_a_ward(path):
    settings = Settings(checkpoint=str(path))
    assert plan(generate_ward(1, 8, 2), work=10**7, settings=settings).score.feasible


@pytest.mark.parametrize("path", versions(tactics, "tactics-v{}.safetensors"))
def test_policy_of_tactics(path):
    settings = Settings(tactics_checkpoint=str(path))
    assert plan(generate_ward(1, 8, 2), work=10**7, settings=settings).score.feasible


@pytest.mark.parametrize("path", versions(tuning, "tuned-v{}.json"))
def test_tuned_selector(path):
    assert solve(selector="tuned", checkpoint=str(path)).feasible


@pytest.mark.parametrize("path", versions(lookahead, "lookahead-v{}.json"))
def test_lookahead(path):
    assert solve(lookahead_checkpoint=str(path)).feasible


@pytest.mark.parametrize("path", versions(value, "value-v{}.safetensors"))
def test_value(path):
    assert solve(value_checkpoint=str(path)).feasible


@pytest.mark.parametrize("path", versions(runs, "run-v{}.json"))
def test_evaluation_run(path):
    result = runs.load_result(path)
    assert (result["instance"], result["seed"], result["feasible"]) == (
        "g020w4-seed300000",
        1,
        True,
    )


def test_speed(monkeypatch):
    monkeypatch.setenv("INRC2_SPEED", str(FIXTURES / "speed-v1.json"))
    assert work_rate() == 8e8


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": "inrc2-hh custom file", "version": "1"}', "its version is '1', and 1"),
        ('{"format": "inrc2-hh custom file", "version": 1}', "'ward' is missing"),
        ('{"version": 1}', "another program wrote it"),
        ('{"format": "inrc2-hh lookahead", "version": 1}', "another kind of file, 'inrc2-hh look"),
    ],
)
def test_damage_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        Memory.from_json(text, SCENARIO)


def test_progress(cli):
    """The solver that is named does not exist, so every week must come from the folder."""
    shutil.copytree(FIXTURES / "simulation-v1", "o")
    resume = "simulate g010w2_0_0-1 --rand 1 --outDir o --resume --solver nothing --data"
    assert "Total cost" in cli(resume, FIXTURES / "ward").out


def test_training_state(cli):
    import torch

    Path("o").mkdir()
    shutil.copy(FIXTURES / "state-v1.pt", "o/state.pt")
    before = torch.load("o/state.pt")
    assert cli("train experiment=quick_train out=o policy.hidden=[4]").status == 0
    after = torch.load("o/state.pt")
    assert (before["rounds"], after["rounds"], after["steps"]) == (1, 2, 2 * before["steps"])
    old, new = (state["policy"]["mlp_extractor.value_net.0.weight"] for state in (before, after))
    assert torch.allclose(old, new[:, : old.shape[1]], atol=0.01)
    assert new[:, old.shape[1] :].any()


def test_training_state_with_probes(cli):
    import torch

    Path("o").mkdir()
    shutil.copy(FIXTURES / "state-v2.pt", "o/state.pt")
    assert cli("train out=o algorithm.rounds=2", PROBING).status == 0
    before, after = (
        torch.load(path)["probes"] for path in (FIXTURES / "state-v2.pt", "o/state.pt")
    )
    assert all(
        torch.equal(old, new[:1]) and len(new) == 2 for old, new in zip(before, after, strict=True)
    )
