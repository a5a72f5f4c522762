"""`inrc2-hh train`: the policy or the learned value, in rounds that can be resumed."""

import importlib.util

import torch

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import would_be_lost
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.training.config import Ppo, Probing, Rollouts, Train, warn_of_key
from inrc2_hh.training.learning import iteration, probing
from inrc2_hh.training.unused import (
    check_exercises,
    check_horizons,
    check_no_bounds,
    check_no_methods,
)


def main(config: Train) -> None:
    torch.set_num_threads(1)
    require_known("model", config.model, ("policy", "value", "tactics"))
    check_no_bounds(config.ward, config.more_wards, config.recurring_wards, config.held_out)
    if config.model != "value":
        check_exercises(config.environment)
    else:
        check_horizons(config.environment)
    out = make_folder(config.out)
    algorithm = config.algorithm
    names = [f"{config.model}.safetensors"]
    if isinstance(algorithm, Probing) and algorithm.rivals:
        names += ["blind.safetensors", "tuned.json"]
    if isinstance(algorithm, Rollouts):
        names = iteration.file_names(algorithm)
    for name in names:
        if (out / name).exists() and not (out / "state.pt").exists():
            raise would_be_lost(out / name, "is not of a run that can be resumed here")
    if isinstance(algorithm, Rollouts) != (config.model == "tactics"):
        raise InputError("model=tactics and algorithm=rollouts need each other")
    if isinstance(algorithm, Rollouts):
        iteration.train(config, algorithm, out)
        return
    if isinstance(algorithm, Probing):
        probing.train(config, algorithm, out)
        return
    if config.model == "value" or config.policy.start or config.more_wards:
        raise InputError("model=value, policy.start and more_wards need algorithm=probing")
    if not importlib.util.find_spec("stable_baselines3"):
        raise InputError("PPO needs stable-baselines3: install the extra, pip install '.[train]'")
    check_no_methods(config.environment, "PPO")
    if config.recurring_wards:
        warn_of_key("recurring_wards", "on PPO")
    if config.jobs != 1:
        warn_of_key("jobs", "on PPO, which uses one core")
    from inrc2_hh.training.learning import ppo  # Probing does not wait for its library.

    assert isinstance(algorithm, Ppo)
    ppo.train(config, algorithm, out)
