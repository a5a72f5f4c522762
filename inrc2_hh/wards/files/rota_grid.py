"""A whole period's roster as a CSV grid, headed by day numbers or dates."""

import logging
import os
import re
from collections.abc import Sequence

from inrc2_hh.formats.disk import FilePath, read_bytes, read_text, reading, write_whole
from inrc2_hh.formats.grids.grid import Grid
from inrc2_hh.formats.grids.table import Table, find_table, table_text
from inrc2_hh.formats.outputs import extension, would_be_lost
from inrc2_hh.formats.tree import tidy
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Duty, Rota, check_rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.codes import Codes
from inrc2_hh.wards.files.dates import Period
from inrc2_hh.wards.files.day_row import Context, dates_of, day_headings

log = logging.getLogger(__name__)


def cell_text(duty: Duty) -> str:
    return f"{duty.shift}/{duty.skill}" if duty.skill else duty.shift


def write_rota(path: FilePath, ward: Ward, rota: Rota) -> None:
    """Write a roster as a grid, with a row for each nurse and a column for each day.

    Parameters
    ----------
    path
        A name that ends in `.tsv` gives tabs, and any other commas.
    ward, rota
        A ward, and a roster of its period.

    Raises
    ------
    InputError
        If the file cannot be written.
    """
    check_rota(ward, rota)
    cells = {name: [""] * ward.days for name in ward.nurse_index}
    for duty in rota.duties:
        row = cells[duty.nurse]
        row[duty.day] = f"{row[duty.day]}\n{cell_text(duty)}".lstrip("\n")
    header = ["Nurse", *(ward.date(day) if ward.is_dated else day for day in range(ward.days))]
    rows: list[Sequence[object]] = [header, *([name, *row] for name, row in cells.items())]
    delimiter = "\t" if extension(path) == "tsv" else ","
    write_whole(path, table_text(rows, delimiter, ward.bare_names))


def read_rota(path: FilePath, ward: Ward) -> Rota:
    """Read a roster from a grid.

    Parameters
    ----------
    path
        A CSV file, headed by dates or by day numbers. It may hold other days too.
    ward
        Whose roster it is.

    Returns
    -------
    Rota
        Of the ward's period.

    Raises
    ------
    InputError
        If a nurse or a day is missing, or a cell is not understood.
    """
    return read_grid(path, ward, Codes(ward))


def read_grid(path: FilePath, ward: Ward, codes: Codes) -> Rota:
    with reading(path):
        grid = _grid(read_text(path), ward, codes)
        for day in range(ward.days):
            if day not in grid.columns:
                raise grid.header[0].fail(f"the column of {ward.day_name(day)} is missing")
        grid.tell_what_is_passed_over(os.fspath(path), range(ward.days))
        duties = tuple(
            Duty(nurse, day, shift, skill or None)
            for nurse in ward.nurse_index
            for day in range(ward.days)
            for shift, skill in grid.duties(nurse, day)
        )
    for doubt in codes.doubts.values():
        log.warning("warning: %s: %s.", os.fspath(path), doubt)
    return Rota(duties)


def _grid(text: str, ward: Ward, codes: Codes | None = None) -> Grid:
    def is_header(cells: list[str]) -> bool:
        days = max(len(day_headings(cells)), sum(_day_number(cell) is not None for cell in cells))
        has_numbers = any(re.search(r"\d", cell) for cell in cells)
        return len(cells) > 1 and has_numbers and days >= min(ward.days, 3)

    table = find_table(text, is_header)
    if table is None:
        first = ward.date(0) if ward.is_dated else 0
        raise InputError(f"no header was found: expected Nurse, {first}, and so on", line=1)
    with table.header.cells[0].blamed():
        days = _days(table, ward)
    return Grid(table, ward.nurse_index, codes or Codes(ward), days)


def _day_number(heading: str) -> int | None:
    match = re.fullmatch(r"([0-9]{1,4})([.,]0)?", heading)
    return int(match[1]) if match else None


def _days(table: Table, ward: Ward) -> dict[int, int]:
    """By column. Numbers from 0 count the period's days, and others are days of the month."""
    texts = [tidy(str(cell.value)) for cell in table.header.cells]
    numbers = {column: _day_number(text) for column, text in enumerate(texts)}
    headings = day_headings(texts)
    if not ward.is_dated:
        for column, heading in headings.items():
            if heading.day_first.year:
                raise InputError(
                    f"{texts[column]} is a date, and the ward has none: give its From and To"
                )
    if not ward.is_dated or not headings or 0 in numbers.values():
        return {column: day for column, day in numbers.items() if day is not None}
    period = Period(ward.date(0), ward.date(ward.days - 1))
    titles = [*re.split(r"[,;\t|\n]", table.title), *texts[: min(headings)]]
    dates = dates_of(texts, headings, Context([period], titles))
    return {column: (day - period.first).days for column, day in dates.items()}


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
