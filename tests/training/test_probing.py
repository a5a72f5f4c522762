import sys
from pathlib import Path

import numpy as np
import pytest
import torch

from inrc2_hh import Settings, generate_ward, plan, write_ward
from inrc2_hh.engine.levers import LEVERS
from inrc2_hh.stored.network import Network
from inrc2_hh.stored.policy import load_checkpoint
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tuning import load_tuning
from inrc2_hh.training import learning
from inrc2_hh.training.config import Probing
from inrc2_hh.training.learning.probes import Probes, probe
from inrc2_hh.training.learning.regression import evidence_of, first_layers, fitted, perceptron

SMALL = (
    "train experiment=train_policy ward.varied=2 ward.nurses=[8] ward.weeks=[2] more_wards.count=1 "
    "held_out.count=0 held_out.varied=0 algorithm.probes_per_round=3 algorithm.epochs=20 "
    "environment.most_work=3e6"
)
FINE = (
    "train experiment=fine_train ward.files=[mine.txt] algorithm.rounds=1 algorithm.epochs=20 "
    "algorithm.probes_per_round=2 environment.most_work=1e6"
)


def test_the_fit_finds_the_best_output_for_what_is_seen():
    """A made-up game, whose first output is best at half of what is seen and second at -0.3."""
    rng = np.random.default_rng(0)
    sizes = np.array([0.5, 0.5])

    def one(seen):
        def play(trail, seed):
            outputs = np.array([trail.nudged(seen, np.zeros(2), at) for at in np.arange(7) / 6])
            return ((outputs - [seen[0] / 2, -0.3]) ** 2).mean() * 4 + rng.normal(0, 0.5)

        return probe(play, 0, sizes, rng)

    probes = Probes.joined([one(rng.uniform(-1, 1, 1)) for _ in range(600)])
    start = first_layers([1, 8], np.zeros(2), 0)
    evidence = evidence_of(probes, sizes, 0.1)
    layers = fitted(start, probes.seen, evidence, Probing(decay=3, epochs=250))
    network = Network(layers, ["x"], [-1], [1], 0, {})
    for seen in (-0.8, 0, 0.8):
        assert network.outputs(np.array([seen])) == pytest.approx([seen / 2, -0.3], abs=0.15)


@pytest.mark.parametrize("name", ["policy", "blind"])
def test_numpy_and_torch_give_the_same_outputs(name):
    network = load_checkpoint(shipped(f"{name}.safetensors"))
    for seen in np.random.default_rng(0).uniform(
        network.lowest, network.highest, (20, len(network.lowest))
    ):
        expected = perceptron(network.layers)(torch.tensor(seen, dtype=torch.float32))
        assert network.outputs(seen) == pytest.approx(expected.detach().numpy(), abs=1e-4)


def test_one_command_makes_the_policy_and_its_rivals_and_resumes(cli):
    assert cli(SMALL, "algorithm.rounds=2 out=whole").status == 0
    assert cli(SMALL, "algorithm.rounds=1 out=parts").status == 0
    first = load_checkpoint("parts/policy.safetensors")
    assert cli(SMALL, "algorithm.rounds=2 out=parts").status == 0
    for name in ("policy.safetensors", "blind.safetensors", "tuned.json"):
        assert Path("whole", name).read_bytes() == Path("parts", name).read_bytes()
    assert (first.layers[-1][0] != load_checkpoint("parts/policy.safetensors").layers[-1][0]).any()
    assert set(LEVERS) < set(load_tuning("whole/tuned.json").schedules["period"])
    ward = generate_ward(1, 8, 2)
    for settings in (
        Settings("tuned", "whole/tuned.json"),
        Settings("policy", "whole/policy.safetensors"),
    ):
        assert plan(ward, work=10**7, settings=settings).score.feasible


def test_fine_tuning_starts_from_the_shipped_policy_and_needs_no_ppo(cli, monkeypatch):
    for module in ("train", "probing", "ppo"):  # These are imported afresh, if at all.
        monkeypatch.delitem(sys.modules, f"{learning.__name__}.{module}", raising=False)
        monkeypatch.delattr(learning, module, raising=False)
    monkeypatch.setitem(sys.modules, "stable_baselines3", None)
    write_ward("mine.txt", generate_ward(1, 8, 2))
    assert cli(FINE).status == 0
    own = load_checkpoint("runs/fine_train/policy.safetensors")
    start = load_checkpoint(shipped("policy.safetensors"))
    assert 0 < np.abs(own.layers[-1][0] - start.layers[-1][0]).max() < 0.1


def test_a_start_can_see_more_and_held_out_instances_count_alone(cli):
    names = [f"{number}.txt" for number in range(9)]
    for name in ("mine.txt", *names):
        write_ward(name, generate_ward(1, 4, 1))
    status, out, _ = cli(FINE, f"policy.sees=null held_out.instances=[{','.join(names)}]")
    assert (status, "In 9 fresh pairs" in out) == (0, True)
    own = load_checkpoint("runs/fine_train/policy.safetensors")
    start = load_checkpoint(shipped("policy.safetensors"))
    assert set(own.observations) > set(start.observations)
    assert own.layers[0][0][:, len(start.observations) :].any()
    assert "no.csv" in cli(FINE, "out=table held_out.table=no.csv held_out.reference=x").err


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        (f"{SMALL} +algorithm.nudges.spam=1", "'span'"),
        (f"{SMALL} algorithm.decay=0", "must be positive"),
        ("train algorithm=probing", "policy=steering"),
        ("train policy.start=shipped", "need algorithm=probing"),
    ],
)
def test_a_config_that_makes_no_sense_is_refused(cli, overrides, cause):
    assert cause in cli(overrides).err
