"""A whole period's roster as a CSV grid, headed by day numbers or dates."""

import os
from collections.abc import Sequence

from inrc2_hh.formats.disk import FilePath, read_bytes, read_text, reading, write_whole
from inrc2_hh.formats.grids.cells import CellReader
from inrc2_hh.formats.grids.grid import Grid
from inrc2_hh.formats.grids.table import find_table, table_text
from inrc2_hh.formats.outputs import extension, would_be_lost
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.roster_table import ABSENCES, day_of
from inrc2_hh.wards.files.values import Calendar


def cell_text(duty: Duty) -> str:
    return f"{duty.shift}/{duty.skill}" if duty.skill else duty.shift


def write_rota(path: FilePath, ward: Ward, rota: Rota) -> None:
    """Write a roster as a CSV grid."""
    cells = {name: [""] * ward.days for name in ward.nurse_index}
    for duty in rota.duties:
        cells[duty.nurse][duty.day] = f"{cells[duty.nurse][duty.day]}\n{cell_text(duty)}".lstrip(
            "\n"
        )
    header = ["Nurse", *(ward.date(day) if ward.is_dated else day for day in range(ward.days))]
    rows: list[Sequence[object]] = [header, *([name, *row] for name, row in cells.items())]
    write_whole(path, table_text(rows, "\t" if extension(path) == "tsv" else ","))


def read_rota(path: FilePath, ward: Ward) -> Rota:
    """Read a roster from a CSV grid, which may hold other days too."""
    with reading(path):
        grid = _grid(read_text(path), ward)
        for day in range(ward.days):
            if day not in grid.columns:
                raise grid.header[0].fail(f"the column of {ward.day_name(day)} is missing")
        grid.tell_what_is_passed_over(os.fspath(path), range(ward.days))
        return Rota(
            tuple(
                Duty(nurse, day, shift, skill or None)
                for nurse in ward.nurse_index
                for day in range(ward.days)
                for shift, skill in grid.duties(nurse, day)
            )
        )


def _grid(text: str, ward: Ward) -> Grid:
    dated, numbered = Calendar(ward.start, ward.days), Calendar(0, ward.days)

    def heading_day(heading: str) -> int | None:
        heading = heading.removesuffix(".0").removesuffix(",0")
        return day_of(numbered if heading.isdigit() else dated, heading)

    def is_day(heading: str) -> bool:
        try:
            return heading_day(heading) is not None
        except InputError:  # A date with two readings, which the grid will refuse by name.
            return True

    table = find_table(
        text, lambda cells: len(cells) > 1 and sum(map(is_day, cells)) >= min(ward.days, 3)
    )
    if table is None:
        first = ward.date(0) if ward.is_dated else 0
        raise InputError(f"no header was found: expected Nurse, {first}, and so on", line=1)
    reader = CellReader(ward.shift_index, ward.skills, ABSENCES)
    return Grid(table, ward.nurse_index, reader, heading_day)


def require_replaceable_rota(path: FilePath, ward: Ward) -> None:
    """An earlier grid of this very period may be replaced, if it holds nothing else."""
    if not os.path.isfile(path) or not read_bytes(path).strip():
        return
    try:
        others = _grid(read_text(path), ward).all_but(range(ward.days))
    except InputError:
        raise would_be_lost(path, "is not a grid of this ward") from None
    if others:
        raise would_be_lost(path, "holds other days, or rows or columns of your own")
