"""`inrc2-hh train`: PPO from stable-baselines3, in rounds that can be resumed."""

import io
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.logger import configure
from stable_baselines3.common.vec_env import DummyVecEnv, VecMonitor
from tqdm import tqdm

from inrc2_hh.env.observation import BUDGET
from inrc2_hh.formats.disk import make_folder, write_whole
from inrc2_hh.formats.outputs import would_be_lost
from inrc2_hh.problem.errors import InputError
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.policy import Policy
from inrc2_hh.selectors.protocol import SelectorFactory
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.policy import Checkpoint, save_checkpoint
from inrc2_hh.stored.tuning import load_tuning
from inrc2_hh.training.config import Train
from inrc2_hh.training.learning.episodes import learner_env
from inrc2_hh.training.stages import Exercise, exercises

_STATE_VERSION = 1


def main(config: Train) -> None:
    torch.set_num_threads(1)
    out, algorithm = make_folder(config.out), config.algorithm
    if (out / "policy.safetensors").exists() and not (out / "state.pt").exists():
        raise would_be_lost(out / "policy.safetensors", "is not of a run that can be resumed here")
    practice, held_out = (
        exercises(wards, config.environment) for wards in (config.ward, config.held_out)
    )
    model = make_model(config, practice)
    model.set_logger(configure(str(out / "tensorboard"), ["tensorboard"]))
    first, best = _resume(out / "state.pt", config, model)
    if not first:  # From here on the folder is this run's, even if it is killed.
        _save(out / "state.pt", config, model, first, best)
    tuned = _mean_level(held_out, factory_for(Settings("tuned")))
    steps = algorithm.updates_per_round * algorithm.steps_per_update * algorithm.environments
    bar = tqdm(
        range(first, algorithm.rounds),
        desc="Rounds",
        initial=first,
        total=algorithm.rounds,
        disable=None,
    )
    for number in bar:
        # Each round starts afresh from its own seed, so that a resumed run is the same run.
        model.set_random_seed(int(np.random.default_rng([config.seed, number]).integers(2**31)))
        model._last_obs = None
        model.learn(steps, reset_num_timesteps=False)
        checkpoint = export(model, config, practice)
        lead = tuned - _mean_level(held_out, partial(Policy, checkpoint=checkpoint))
        model.logger.record("held_out/lead_over_tuned", lead)
        model.logger.dump(model.num_timesteps)
        if lead > best:
            best = lead
            save_checkpoint(out / "policy.safetensors", checkpoint)
        _save(out / "state.pt", config, model, number + 1, best)
        bar.set_postfix(lead=f"{lead:+.3f}", best=f"{best:+.3f}")
    model.logger.close()
    print(f"The best policy is {out / 'policy.safetensors'}.")
    print(f"Its lead over tuned, on the weeks that it was picked on, is {best:+.2f}%.")


def _mean_level(held_out: Sequence[Exercise], factory: SelectorFactory) -> float:
    return float(np.mean([exercise.level(factory, seed) for seed, exercise in enumerate(held_out)]))


def make_model(config: Train, practice: Sequence[Exercise]) -> PPO:
    algorithm, network, count = config.algorithm, config.policy, config.algorithm.environments
    if not 1 <= count <= len(practice):
        raise InputError(
            f"algorithm.environments must be from 1 to the {len(practice)} training wards"
        )
    if len(network.heats) == 0 or min(network.heats) <= 0:
        raise InputError("policy.heats must hold positive factors")
    makers = [partial(learner_env, practice[at::count], network, algorithm) for at in range(count)]
    model = PPO(
        "MlpPolicy",
        VecMonitor(DummyVecEnv(list(makers))),
        learning_rate=algorithm.learning_rate,
        n_steps=algorithm.steps_per_update,
        batch_size=algorithm.batch_size,
        n_epochs=algorithm.epochs,
        gamma=1.0,
        gae_lambda=algorithm.gae_lambda,
        clip_range=algorithm.clip_range,
        ent_coef=algorithm.entropy,
        policy_kwargs={"net_arch": {"pi": list(network.hidden), "vf": [64, 64]}},
        seed=config.seed,
        device="cpu",
    )
    if network.start_from_tuned:
        weights = load_tuning().weights_of(practice[0].env.heuristics)
        logits = [*np.log(weights / weights.sum()), *(-4 * np.log(network.heats) ** 2)]
        _linear_layers(model)[-1].bias.data = torch.tensor(logits, dtype=torch.float32)
    return model


def export(model: PPO, config: Train, practice: Sequence[Exercise]) -> Checkpoint:
    """The actor's weights, for the solver."""
    layers = [
        (layer.weight.detach().numpy().copy(), layer.bias.detach().numpy().copy())
        for layer in _linear_layers(model)
    ]
    names = practice[0].env.heuristics, config.policy.sees or practice[0].env.observations
    budget = max(float(exercise.env.reset(seed=0)[0][BUDGET]) for exercise in practice)
    temperatures = config.policy.heats, load_tuning().cooling
    return Checkpoint(layers, *names, *temperatures, budget, config.seed, config.provenance())


def _linear_layers(model: PPO) -> list[torch.nn.Linear]:
    modules = [*model.policy.mlp_extractor.policy_net, model.policy.action_net]
    return [module for module in modules if isinstance(module, torch.nn.Linear)]


def _recipe(config: Train) -> dict[str, Any]:
    """What must be the same for a run to be resumed: all but its length."""
    recipe = config.provenance()
    del recipe["algorithm"]["rounds"]
    return recipe


def _upgraded(recipe: dict[str, Any]) -> dict[str, Any]:
    """Settings that an earlier release did not have were at their defaults."""
    environment = recipe["environment"]
    settings = asdict(Settings()) | environment["settings"]
    return recipe | {"environment": environment | {"settings": settings}}


def _save(path: Path, config: Train, model: PPO, rounds: int, best: float) -> None:
    weights = {
        "policy": model.policy.state_dict(),
        "optimizer": model.policy.optimizer.state_dict(),
    }
    progress = {"rounds": rounds, "best": best, "steps": model.num_timesteps}
    content = io.BytesIO()
    torch.save(
        {"version": _STATE_VERSION, "recipe": _recipe(config), **weights, **progress}, content
    )
    write_whole(path, content.getvalue())


def _resume(path: Path, config: Train, model: PPO) -> tuple[int, float]:
    """Load a saved run, if there is one. Returns the rounds done and the best lead."""
    if not path.exists():
        return 0, -np.inf
    try:
        state = torch.load(path, weights_only=True)
        if state["version"] != _STATE_VERSION or _upgraded(state["recipe"]) != _recipe(config):
            raise ValueError("it is of another config or version")
        model.policy.load_state_dict(state["policy"])
        model.policy.optimizer.load_state_dict(state["optimizer"])
    except Exception as error:  # torch raises many kinds for a damaged file.
        raise InputError(
            f"cannot be resumed ({error}): choose another out=", file=str(path)
        ) from None
    model.num_timesteps = state["steps"]
    return state["rounds"], state["best"]
