"""The commands that Hydra configures, whose code is in `training/`."""

import importlib
import importlib.util
import os
import re
import sys
from collections.abc import Callable
from typing import Any

from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.model.errors import InputError

_MODULES = {
    "evaluate": "evaluation.evaluate",
    "fit": "learning.fit",
    "tune": "learning.tune",
    "train": "learning.train",
}
_NEEDS = {"train": "torch", "tune": "optuna"}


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
    argv = sys.argv
    sys.argv = [f"inrc2-hh {command}", *arguments]
    try:
        hydra.main("pkg://inrc2_hh.configs", command, version_base="1.3")(_job_for(arguments))()
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        cause = f"{error}: {error.__cause__}" if error.__cause__ else str(error)
        raise InputError(cause) from None
    except ValueError as error:
        if str(error).startswith("Config group override"):  # Hydra has no error of its own for it.
            raise InputError(f"a config group takes the name of a file: {error}") from None
        raise
    except AttributeError as error:
        empty = re.search(r"full_key: (\w+_wards)\b.*object_type=NoneType", str(error), re.DOTALL)
        if empty:  # OmegaConf cannot merge into a section that is null.
            cause = f"{empty[1]} is null here: begin it from a file, as in +ward@{empty[1]}=hard"
            raise InputError(cause) from None
        raise
    except RuntimeError as error:
        # Slurm refused a job, or ended it. That is the cluster's doing, and no fault of ours.
        if type(error).__module__.startswith("submitit."):
            raise InputError(f"the launcher reports: {error}") from None
        raise
    finally:
        sys.argv = argv
    return 0


def _job_for(arguments: list[str]) -> Callable[[Any], None]:
    def job(config: Any) -> None:
        """One job of a run or a sweep. A launcher may call it in another process."""
        _job(config, arguments)

    return job


def _job(config: Any, arguments: list[str]) -> None:
    from inrc2_hh.training.sweeps import place_job

    settings = place_job(config, arguments)
    module = importlib.import_module(f"inrc2_hh.training.{_MODULES[config.command]}")
    compile_or_quit(week_kernels() + period_kernels())
    module.main(settings)
