"""The instances that a config names."""

import re
from pathlib import Path

import numpy as np

from inrc2_hh.formats.competition.dataset import read_instance
from inrc2_hh.formats.grids.costs import read_references
from inrc2_hh.generators.competition import generate
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.instance import Instance
from inrc2_hh.training.config import Wards


def references(wards: Wards) -> dict[str, float]:
    """The reference cost of each instance of the table that matches."""
    if wards.table is None:
        return {}
    if wards.reference is None:
        raise InputError("ward.table needs ward.reference, the name of its column of costs")
    table = read_references(Path(wards.data, wards.table), wards.reference)
    try:
        return {name: cost for name, cost in table.items() if re.search(wards.match, name)}
    except re.error as error:
        raise InputError(f"ward.match is not a regular expression: {error}") from None


def instances(wards: Wards) -> dict[str, Instance]:
    found = {
        name: read_instance(name, wards.data) for name in [*wards.instances, *references(wards)]
    }
    sources: list[str | tuple[int, int]] = [
        *wards.datasets,
        *((nurses, weeks) for nurses in wards.nurses for weeks in wards.weeks),
    ]
    for number in range(wards.count if sources else 0):
        source, rng = sources[number % len(sources)], np.random.default_rng([wards.seed, number])
        if isinstance(source, str):
            horizon = read_instance(f"{source}_0_0", wards.data, whole=False).scenario.weeks
            name = (
                f"{source}_{rng.integers(3)}_{'-'.join(map(str, rng.integers(10, size=horizon)))}"
            )
            found[name] = read_instance(name, wards.data)
        else:
            seed = 100_000 * wards.seed + number
            dataset = generate(*source, seed)
            found[f"{dataset.scenario.name}-seed{seed}"] = dataset.instance()
    if not found:
        raise InputError("the ward config names no instance")
    return found
