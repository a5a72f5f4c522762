"""A dataset's folder, and the files that an instance's name stands for."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from inrc2_hh.formats.disk import FilePath, make_folder
from inrc2_hh.formats.files import FORMATS, read_scenario, read_start, read_week, write
from inrc2_hh.problem.checks import check_weeks
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.instance import Dataset, Instance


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
            if (scenario := folder / f"Sc-{dataset}.{format}").is_file():
                return InstanceFiles(
                    scenario,
                    folder / f"H0-{dataset}-{history}.{format}",
                    [folder / f"WD-{dataset}-{week}.{format}" for week in weeks.split("-")],
                )
    raise InputError(f"holds no scenario file Sc-{dataset}.txt, .xml or .json", file=str(data))


def read_instance(name: str, data: FilePath) -> Instance:
    """Read the instance that a name such as `n030w4_1_6-2-9-1` stands for."""
    return instance_files(name, data).read()


def write_dataset(folder: FilePath, dataset: Dataset, format: str) -> None:
    """Write a dataset under the organisers' file names."""
    folder, name = make_folder(folder), dataset.scenario.name
    write(folder / f"Sc-{name}.{format}", dataset.scenario)
    for prefix, parts in (("H0", dataset.histories), ("WD", dataset.weeks)):
        for number, part in enumerate(parts):
            write(folder / f"{prefix}-{name}-{number}.{format}", part)
