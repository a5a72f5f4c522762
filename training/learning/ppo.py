"""Proximal policy optimisation (Schulman et al., 2017), from stable-baselines3.

Its policy picks the heuristic and the temperature.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.logger import configure
from stable_baselines3.common.vec_env import DummyVecEnv, VecMonitor
from tqdm import tqdm

from inrc2_hh.env.observation import LIMIT
from inrc2_hh.model.errors import InputError
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.policy import Policy
from inrc2_hh.selectors.protocol import SelectorFactory
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.policy import Checkpoint, save_checkpoint
from inrc2_hh.stored.tuning import load_tuning
from inrc2_hh.training.config import Ppo, Train
from inrc2_hh.training.learning.episodes import learner_env
from inrc2_hh.training.learning.state import opened_state, save_state
from inrc2_hh.training.stages import Exercise, exercises


def train(config: Train, algorithm: Ppo, out: Path) -> None:
    practice = exercises(config.ward, config.environment)
    held_out = exercises(config.held_out, config.environment)
    model = make_model(config, algorithm, practice)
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


def make_model(config: Train, algorithm: Ppo, practice: Sequence[Exercise]) -> PPO:
    network = config.policy
    count = algorithm.environments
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
    env = practice[0].env
    names = config.policy.sees or env.observations
    at = env.observations.index("budget")
    budget = max(float(exercise.env.reset(seed=0)[0][at]) for exercise in practice)
    return Checkpoint(
        layers,
        names,
        lowest=[-LIMIT] * len(names),
        highest=[budget if name == "budget" else LIMIT for name in names],
        seed=config.seed,
        config=config.provenance(),
        heuristics=env.heuristics,
        heats=config.policy.heats,
        levers=[],
        cooling=load_tuning().cooling,
    )


def _linear_layers(model: PPO) -> list[torch.nn.Linear]:
    modules = [*model.policy.mlp_extractor.policy_net, model.policy.action_net]
    return [module for module in modules if isinstance(module, torch.nn.Linear)]


def _save(path: Path, config: Train, model: PPO, rounds: int, best: float) -> None:
    save_state(
        path,
        config,
        policy=model.policy.state_dict(),
        optimizer=model.policy.optimizer.state_dict(),
        rounds=rounds,
        best=best,
        steps=model.num_timesteps,
    )


def _resume(path: Path, config: Train, model: PPO) -> tuple[int, float]:
    """Load a saved run, if there is one. Returns the rounds done and the best lead."""
    if not path.exists():
        return 0, -np.inf
    with opened_state(path, config) as state:
        model.policy.load_state_dict(state["policy"])
        model.policy.optimizer.load_state_dict(state["optimizer"])
        model.num_timesteps = state["steps"]
        return state["rounds"], state["best"]
