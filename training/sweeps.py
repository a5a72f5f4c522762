"""Where a job keeps its results, so that the jobs of a sweep never write over one another."""

import hashlib
import os
import re
from collections.abc import Sequence
from typing import Any, cast

from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import OmegaConf

from inrc2_hh.training.config import Command

_LONGEST_NAME = 60
# Jobs that differ in these alone are parts of one result.
_SHARING = ("only", "out")


def place_job(config: Any, arguments: Sequence[str]) -> Command:
    """The job's config, with `out` a folder of its own, and `shared` that of the whole sweep."""
    hydra = HydraConfig.get()
    job = cast(Command, OmegaConf.to_object(config))
    template = cast(dict[str, Any], OmegaConf.to_container(config))["out"]
    named = set(re.findall(r"\$\{([\w.]+)\}", template))
    swept = _swept_keys([*arguments, *_configured_sweeps(hydra)])
    own = [word for word in hydra.overrides.task if _key(word) in swept - {*named, *_SHARING}]
    if "override_dirname" in template:
        overrides = hydra.job.override_dirname
        own = [word for word in own if word not in overrides]
        if overrides and not os.path.isdir(job.out):  # A run that was begun stays where it is.
            job.out = job.out.replace(overrides, short_name(overrides))
    if "${hydra:job.num}" in template or "${hydra:runtime.output_dir}" in template:
        own = []
    # An experiment has a folder to its name already.
    own = [word for word in own if word != f"experiment={os.path.basename(job.out)}"]
    job.shared = job.out
    if own and hydra.mode == RunMode.MULTIRUN:
        job.out = os.path.join(job.out, short_name(",".join(own)))
    return job


def short_name(overrides: str) -> str:
    """A folder's name: the overrides if they are few and plain, else their start and a digest."""
    plain = re.sub(r"[^\w=,.+-]+", "_", overrides, flags=re.ASCII)
    if plain == overrides and len(plain) <= _LONGEST_NAME:
        return plain
    digest = hashlib.sha256(overrides.encode()).hexdigest()[:8]
    return f"{plain[: _LONGEST_NAME - 9]}-{digest}"


def _key(override: str) -> str:
    return override.partition("=")[0].lstrip("+~")


def _configured_sweeps(hydra: Any) -> list[str]:
    params = OmegaConf.select(hydra, "sweeper.params") or {}
    return [f"{key}={value}" for key, value in params.items()]


def _swept_keys(words: Sequence[str]) -> set[str]:
    parser = OverridesParser.create()
    keys = set()
    for word in words:
        try:
            if "=" in word and parser.parse_override(word).is_sweep_override():
                keys.add(_key(word))
        except HydraException:  # One of Hydra's own flags.
            continue
    return keys
