"""The commands that Hydra configures, whose code is in `training/`."""

import importlib
import importlib.util
import os
import sys
from typing import Any

from inrc2_hh.problem.errors import InputError

_NEEDS = {"train": "stable_baselines3", "tune": "optuna"}


def run(command: str, arguments: list[str]) -> int:
    import hydra
    import yaml
    from hydra.errors import HydraException
    from omegaconf.errors import OmegaConfBaseException

    from inrc2_hh.training.config import register

    if (
        command in _NEEDS
        and "--help" not in arguments
        and not importlib.util.find_spec(_NEEDS[command])
    ):
        raise InputError(
            f"{command} needs the training libraries: install the extra, pip install '.[train]'"
        )
    register()
    os.environ["HYDRA_FULL_ERROR"] = "1"  # Hydra then raises, and we word the message.
    argv, sys.argv = sys.argv, [f"inrc2-hh {command}", *arguments]
    try:
        hydra.main("pkg://inrc2_hh.configs", command, version_base="1.3")(_job)()
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        raise InputError(f"{error}{f': {error.__cause__}' if error.__cause__ else ''}") from None
    finally:
        sys.argv = argv
    return 0


def _job(config: Any) -> None:
    """One job of a run or a sweep. A launcher may call it in another process."""
    from omegaconf import OmegaConf

    importlib.import_module(f"inrc2_hh.training.{config.command}").main(OmegaConf.to_object(config))
