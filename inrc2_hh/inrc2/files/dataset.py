"""A dataset's folder, and the files that an instance's name stands for."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from inrc2_hh.formats.disk import FilePath, reading
from inrc2_hh.formats.outputs import require_extension, write_new
from inrc2_hh.inrc2.files.document import Part
from inrc2_hh.inrc2.files.files import FORMATS, dumps, read, read_scenario, read_start, read_week
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.instance import Dataset, Instance
from inrc2_hh.model.errors import InputError


class InstanceFiles(NamedTuple):
    scenario: Path
    history: Path
    weeks: Sequence[Path]

    def read(self, whole: bool = True) -> Instance:
        """Read the files. If `whole`, the weeks must reach the end of the horizon."""
        scenario = read_scenario(self.scenario)
        history = read_start(self.history, scenario)
        weeks = tuple(read_week(path, scenario) for path in self.weeks)
        check_weeks(scenario, history, weeks, whole)
        return Instance(scenario, history, weeks)


def instance_files(name: str, data: FilePath) -> InstanceFiles:
    """Find the files of a name such as `n030w4_1_6-2-9-1` in or below a folder."""
    match = re.fullmatch(r"(.+)_([0-9]+)_([0-9]+(?:-[0-9]+)*)", name)
    if not match:
        raise InputError(f"{name!r} is not an instance name such as n030w4_1_6-2-9-1")
    dataset, history, weeks = match.groups()
    for format in FORMATS:
        for folder in (Path(data), Path(data, dataset), Path(data, format, dataset)):
            scenario = folder / f"Sc-{dataset}.{format}"
            if scenario.is_file():
                return InstanceFiles(
                    scenario,
                    folder / f"H0-{dataset}-{history}.{format}",
                    [folder / f"WD-{dataset}-{week}.{format}" for week in weeks.split("-")],
                )
    raise InputError(f"holds no scenario file Sc-{dataset}.txt, .xml or .json", file=str(data))


def read_instance(name: str, data: FilePath, whole: bool = True) -> Instance:
    """Read an instance of the competition by its name.

    Parameters
    ----------
    name
        Such as `n030w4_1_6-2-9-1`: dataset `n030w4`, history 1, and week files 6, 2, 9 and 1.
    data
        The dataset's folder, or one that holds `n030w4/` or `{txt,xml,json}/n030w4/`.
    whole
        Whether the weeks must reach the end of the horizon.

    Returns
    -------
    Instance
        The scenario, the history and the weeks, to unpack.

    Raises
    ------
    InputError
        If a file is missing or faulty, or the weeks do not fit the horizon.
    """
    return instance_files(name, data).read(whole)


def dataset_files(folder: Path) -> tuple[dict[Path, Part], list[Path]]:
    """What the ward's files below a folder hold, and the other files there.

    A file with one of the organisers' names must be readable.
    """
    ours = {}
    others = []
    for path in sorted(path for path in folder.rglob("[!.]*") if path.is_file()):
        try:
            ours[path] = read(path)
        except InputError:
            if re.match(r"(sc|wd|h0|sol|history)-", path.name, re.IGNORECASE):
                raise
            others.append(path)
    if not ours:
        raise InputError("holds no scenario, week data, history or solution", file=str(folder))
    return ours, others


def write_all(parts: Mapping[Path, Part], format: str, force: bool = False) -> None:
    """Write files, or none if one cannot be spelt or would replace different content."""
    texts = {}
    for path, part in parts.items():
        require_extension(path, f"the {format} format", [format])
        with reading(path):
            texts[path] = dumps(part, format).encode()
    write_new(texts, force)


def write_dataset(folder: FilePath, dataset: Dataset, format: str, force: bool = False) -> None:
    """Write a dataset under the organisers' file names."""
    name = dataset.scenario.name
    parts: dict[str, Part] = {f"Sc-{name}": dataset.scenario}
    parts |= {f"H0-{name}-{number}": history for number, history in enumerate(dataset.histories)}
    parts |= {f"WD-{name}-{number}": week for number, week in enumerate(dataset.weeks)}
    write_all(
        {Path(folder, f"{stem}.{format}"): part for stem, part in parts.items()}, format, force
    )
