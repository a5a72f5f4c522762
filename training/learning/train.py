"""`inrc2-hh train`: the policy or the learned value, in rounds that can be resumed."""

import torch

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import would_be_lost
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.training.config import Ppo, Probing, Train
from inrc2_hh.training.learning import ppo, probing


def main(config: Train) -> None:
    torch.set_num_threads(1)
    require_known("model", config.model, ("policy", "value"))
    out, algorithm = make_folder(config.out), config.algorithm
    names = [f"{config.model}.safetensors"]
    if isinstance(algorithm, Probing) and algorithm.rivals:
        names += "blind.safetensors", "tuned.json"
    for name in names:
        if (out / name).exists() and not (out / "state.pt").exists():
            raise would_be_lost(out / name, "is not of a run that can be resumed here")
    if isinstance(algorithm, Probing):
        probing.train(config, algorithm, out)
    elif config.model == "value" or config.policy.start or config.more_wards:
        raise InputError("model=value, policy.start and more_wards need algorithm=probing")
    else:
        assert isinstance(algorithm, Ppo)
        ppo.train(config, algorithm, out)
