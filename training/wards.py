"""The instances that a config names."""

import glob
import itertools
import re
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from inrc2_hh.inrc2.files.costs import read_references
from inrc2_hh.inrc2.files.dataset import read_instance
from inrc2_hh.inrc2.generator import generate
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.generator import generate_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.training.config import Wards, warn_of_key
from inrc2_hh.wards.example import example
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.document import Document
from inrc2_hh.wards.files.files import WardSource, read_ward

_WEEKS_IN_A_MONTH = 4.35

_Each = TypeVar("_Each")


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


class Months(NamedTuple):
    """A ward's file, to be planned a month at a time from its first."""

    document: Document
    months: int


Problem = Instance | Ward | Months


def size_of(problem: Problem) -> tuple[int, float]:
    """Its nurses, and its weeks."""
    if isinstance(problem, Months):
        return len(build(problem.document, None).ward.staff), _WEEKS_IN_A_MONTH
    if isinstance(problem, Ward):
        return len(problem.staff), problem.days / 7
    return len(problem.scenario.nurses), len(problem.weeks)


def months_of(wards: Wards, count: int) -> dict[str, Problem]:
    for name in ("instances", "table", "datasets", "varied", "hard"):
        if getattr(wards, name):
            warn_of_key(f"ward.{name}", "on months, which are of ward.files or the example ward")
    paths = [path for pattern in wards.files for path in _matching(pattern)]
    documents = {path: WardSource(path).document() for path in paths}
    documents = documents or {"example": example(date(2027, 1, 1), date(2027, 1, 31))}
    return {name: Months(document, count) for name, document in documents.items()}


def _matching(pattern: str) -> list[str]:
    paths = sorted(glob.glob(pattern))
    if not paths:
        raise InputError(f"ward.files: no file matches {pattern!r}")
    return paths


def is_empty(wards: Wards) -> bool:
    """Whether it asks for no instance at all."""
    generated = wards.varied or wards.hard or wards.count
    return not (wards.instances or wards.table or wards.files or generated)


def problems(wards: Wards) -> dict[str, Problem]:
    if wards.match and not wards.table:
        warn_of_key("ward.match", "without ward.table")
    if wards.reference and not (wards.table or wards.bound_seconds):
        warn_of_key("ward.reference", "without ward.table")
    found = {name: _named(name, wards.data) for name in [*wards.instances, *references(wards)]}
    for pattern in wards.files:
        for path in _matching(pattern):
            name = path if Path(path).stem in found else Path(path).stem
            found[name] = read_ward(path)
    sizes = [(nurses, weeks) for nurses in wards.nurses for weeks in wards.weeks]
    for count, is_hard in (wards.varied, False), (wards.hard, True):
        for number in range(count):
            nurses, weeks = sizes[number % len(sizes)] if sizes else (None, None)
            ward = generate_ward(100_000 * wards.seed + number, nurses, weeks, hard=is_hard)
            found[ward.name] = ward
    sources: list[str | tuple[int, int]] = [*wards.datasets, *sizes]
    if wards.count and not sources:
        warn_of_key("ward.count", "without ward.datasets, or ward.nurses and ward.weeks")
    if wards.datasets and not wards.count:
        warn_of_key("ward.datasets", "while ward.count is 0")
    for number in range(wards.count if sources else 0):
        name, instance = _drawn(wards, sources[number % len(sources)], number)
        found[name] = instance
    if not found:
        raise InputError("the ward config names no instance")
    return found


def problems_in(*sets: Wards | None) -> list[Problem]:
    """Those of each set that is given, one set after another."""
    return [problem for wards in sets if wards for problem in problems(wards).values()]


def in_turn(
    usual: Sequence[_Each], recurring: Sequence[_Each], recurrence: int, seed: int
) -> Iterator[_Each]:
    """Both in a drawn order, without end. One in every `recurrence` is a recurring one, if any."""

    def shuffled(wards: Sequence[_Each]) -> Iterator[_Each]:
        order = np.random.default_rng(seed).permutation(len(wards))
        return itertools.cycle([wards[at] for at in order])

    most = shuffled(usual)
    some = shuffled(recurring) if recurring else most
    for number in itertools.count():
        yield next(most if number % recurrence else some)


def _drawn(wards: Wards, source: str | tuple[int, int], number: int) -> tuple[str, Instance]:
    """A random sequence of a dataset's weeks, or a generated ward of so many nurses and weeks."""
    if isinstance(source, str):
        rng = np.random.default_rng([wards.seed, number])
        horizon = read_instance(f"{source}_0_0", wards.data, whole=False).scenario.weeks
        history = rng.integers(3)
        sequence = "-".join(map(str, rng.integers(10, size=horizon)))
        name = f"{source}_{history}_{sequence}"
        return name, read_instance(name, wards.data)
    nurses, weeks = source
    seed = 100_000 * wards.seed + number
    dataset = generate(nurses, weeks, seed)
    return f"{dataset.scenario.name}-seed{seed}", dataset.instance()


def instances(wards: Wards) -> dict[str, Instance]:
    """Where only the competition's horizons will do."""
    found = problems(wards)
    horizons = {name: each for name, each in found.items() if isinstance(each, Instance)}
    others = [name for name in found if name not in horizons]
    if others:
        raise InputError(f"this needs the competition's instances, and {others[0]} is not one")
    return horizons


def _named(name: str, data: str) -> Problem:
    in_collections = Path(data, "instances", f"{name}.txt"), Path(data, "wards", f"{name}.ros")
    for path in (Path(name), Path(data, name), *in_collections):
        if path.is_file():
            return read_ward(path)
    return read_instance(name, data)
