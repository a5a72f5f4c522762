from pathlib import Path

import numpy as np
import pytest
import torch
from hydra import compose, initialize_config_module
from joblib import Parallel
from omegaconf import OmegaConf

from inrc2_hh import Settings, generate_ward, write_ward
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.env.wrappers import level
from inrc2_hh.selectors import factory_for
from inrc2_hh.solve.episode import selector_for
from inrc2_hh.solve.jobs import search_period
from inrc2_hh.solve.run import Run
from inrc2_hh.stored.policy import load_checkpoint, save_checkpoint
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tuning import load_tuning, numbers_for
from inrc2_hh.training.config import register
from inrc2_hh.training.learning import ppo
from inrc2_hh.training.learning.episodes import learner_env
from inrc2_hh.training.learning.evolution import evolve
from inrc2_hh.training.stages import exercises
from tests.wards import ROOT

QUICK = "train experiment=quick_train"


def config_of(command, *overrides):
    register()
    with initialize_config_module("inrc2_hh.configs", version_base="1.3"):
        return OmegaConf.to_object(compose(command, list(overrides)))


def policy_of(path, env):
    settings = Settings(checkpoint=str(path))
    return selector_for(env, factory_for(settings), settings, 0)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "configs/experiment").iterdir()), ids=lambda path: path.stem
)
def test_every_experiment_composes(path):
    command = next((word for word in ("train", "tune") if word in path.stem), "ablate")
    config = config_of(command, f"experiment={path.stem}")
    assert config.out == f"runs/{path.stem}"


def test_numpy_and_torch_give_the_same_outputs(tmp_path):
    config = config_of("train", "experiment=quick_train")
    practice = exercises(config.ward, config.environment)
    model = ppo.make_model(config, config.algorithm, practice)
    for weights in model.policy.parameters():
        torch.nn.init.normal_(weights, std=0.5)
    save_checkpoint(tmp_path / "p", ppo.export(model, config, practice))
    env = practice[0].env
    env.action_space.seed(0)
    env.reset(seed=0)
    for _ in range(20):
        observation = env.step(env.action_space.sample())[0]
        expected = model.policy.action_net(
            model.policy.mlp_extractor.policy_net(torch.tensor(observation))
        )
        assert policy_of(tmp_path / "p", env).logits(observation) == pytest.approx(
            expected.detach().numpy(), abs=1e-4
        )


def test_rewards_add_up_to_the_final_lead_over_tuned():
    config = config_of("train", "experiment=quick_train", "algorithm.lead_limit=1000")
    exercise = exercises(config.ward, config.environment)[0]
    tuned = np.mean([exercise.level(factory_for(Settings("tuned")), seed) for seed in range(3)])
    episodes = learner_env([exercise], config.policy, config.algorithm)
    total = 0
    done = False
    episodes.reset(seed=0)
    while not done:
        _, reward, done, _, _ = episodes.step(np.array([5, 1]))
        total += reward
    assert total == pytest.approx(tuned - level(episodes.unwrapped.best()[1]))


def test_a_killed_run_resumes_and_ends_as_an_unbroken_one(cli, monkeypatch):
    def killed_after_saving(*arguments, save=ppo._save):
        save(*arguments)
        if arguments[3]:
            raise KeyboardInterrupt

    assert cli(QUICK, "out=whole").status == 0
    with monkeypatch.context() as killing:
        killing.setattr(ppo, "_save", killed_after_saving)
        assert cli(QUICK, "out=broken").status == 130
    assert torch.load("broken/state.pt")["rounds"] == 1
    cli(QUICK, "out=broken")
    whole, resumed = (torch.load(f"{name}/state.pt")["policy"] for name in ("whole", "broken"))
    assert all(torch.equal(whole[name], resumed[name]) for name in whole)
    assert (
        Path("whole/policy.safetensors").read_bytes()
        == Path("broken/policy.safetensors").read_bytes()
    )
    assert list(Path("whole/tensorboard").glob("events.*"))
    assert "cannot be resumed" in cli(QUICK, "out=whole seed=1").err


def test_training_comes_to_prefer_the_one_useful_heuristic(cli):
    others = ",".join(heuristic.name for heuristic in BUILT_IN if heuristic.name != "block_move")
    overrides = [
        f"environment.settings.without_heuristics=[{others}]",
        "environment.settings.extra_heuristics=[tests.plugins:idle,tests.plugins:lazy,tests.plugins:slow]",
        *("environment.least_work_per_nurse=3e4", "environment.most_work_per_nurse=4e4"),
        *(
            "policy.start_from_tuned=false",
            "algorithm.updates_per_round=10",
            "algorithm.learning_rate=3e-3",
        ),
        # So little work is all descent, so the learner may look less far ahead.
        *("algorithm.shaping=0", "algorithm.lead_limit=1000", "algorithm.gae_lambda=0.5"),
    ]
    assert cli(QUICK, *overrides).status == 0
    path = "runs/quick_train/policy.safetensors"
    config = config_of("train", "experiment=quick_train", *overrides)
    assert load_checkpoint(path).heuristics == ["block_move", "idle", "lazy", "slow"]
    env = exercises(config.held_out, config.environment)[0].env
    policy = policy_of(path, env)
    observation, _ = env.reset(seed=0)
    picks = []
    while env.work_left:
        picks.append(policy.select(observation))
        observation = env.step(picks[-1])[0]
    assert np.mean([heuristic == 0 for heuristic, *_ in picks]) > 0.6


def test_tuning_writes_what_tuned_reads(cli):
    assert cli("tune trials=3 ward.count=2 environment.most_work_per_nurse=1e6").status == 0
    assert cli("tune environment.most_work_per_nurse=1").status == 2
    assert list(load_tuning("runs/tune/tuned.json").weights) == [
        heuristic.name for heuristic in BUILT_IN
    ]


@pytest.mark.parametrize(
    ("command", "result"),
    [
        ("tune trials=1 environment.most_work_per_nurse=1e6", "tuned.json"),
        ("fit ward=generated forecast_ward.count=1 runs=2 work_per_nurse=2e5", "lookahead.json"),
        (
            "train held_out.count=1 algorithm.environments=1 algorithm.rounds=1 "
            "algorithm.updates_per_round=1 algorithm.steps_per_update=64 algorithm.batch_size=64 "
            "environment.least_work_per_nurse=1e5 environment.most_work_per_nurse=2e5 "
            "held_out.nurses=[12] policy.hidden=[8,8] algorithm.learning_rate=1e-3",
            "policy.safetensors",
        ),
    ],
)
def test_a_sweep_keeps_each_result_under_a_short_name(cli, command, result):
    assert cli(command, "ward.count=1 ward.nurses=[12] jobs=1 seed=1,2 --multirun").status == 0
    found = list(Path("runs").rglob(result))
    assert len({path.read_bytes() for path in found}) == 2
    assert max(len(path.parent.name) for path in found) <= 60


def test_the_searchs_own_numbers_can_be_tuned_and_are_then_used(cli):
    tune = "tune trials=2 ward.count=1 environment.most_work_per_nurse=1e6"
    assert "tuning number" in cli(tune, "+numbers.prices.softets=[2,3]").err
    assert cli(tune, "+numbers.prices.softest=[2,3]").status == 0
    numbers = numbers_for(Settings("tuned", "runs/tune/tuned.json"))
    assert 2 <= numbers.by_name()["prices.softest"] <= 3


def test_evolution_follows_the_better_of_each_pair_as_far_as_its_limits():
    def game(first, second):
        return float(np.square(first - [1, -3]).sum() - np.square(second - [1, -3]).sum())

    limits = np.full(2, -2.0), np.full(2, 2.0)
    found = evolve([game] * 800, np.zeros(2), limits, 0.5, 0, Parallel(1))
    assert found == pytest.approx([1, -2], abs=0.2)


def test_the_keys_of_evolution_are_checked(cli):
    tune = "tune trials=2 ward.count=1 environment.most_work_per_nurse=1e6"
    assert "nudge must be positive" in cli(tune, "nudge=0").err
    assert "nudge has no effect" in cli(tune, "nudge=0.5").out


def test_the_schedule_over_the_methods_can_be_tuned_and_is_then_followed(cli):
    tune = "tune experiment=tune_schedule trials=2 jobs=1 ward.hard=1 more_wards=null"
    tiny = "recurring_wards=null ward.nurses=[10] environment.most_work=1e7"
    assert cli(tune, tiny, "+numbers.shares.fewest_rounds=[1e-7,1e-6]").status == 0
    ward = generate_ward(4, 16, 4, 5, hard=True)
    for checkpoint, has_relaxed in (None, False), ("runs/tune_schedule/tuned.json", True):
        run = Run(6 * 10**7, settings=Settings("tuned", checkpoint))
        search_period(run, ward)
        assert ("relax" in {pick.heuristic for pick in run.trace}) == has_relaxed
    write_ward("ward.txt", ward)
    plan = "plan ward.txt --work 1e6 --out roster.csv --checkpoint"
    assert "with the selector tuned" in cli(plan, "runs/tune_schedule/tuned.json").err
    network = shipped("policy.safetensors")
    assert "with the selector policy" in cli(plan, f"{network} --selector tuned").err
    assert "shares.kick has no effect" in cli(tune, tiny, "environment.methods=false").out
