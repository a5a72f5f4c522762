"""A document's tables as records, with each cell under the name of its column."""

import logging
from collections.abc import Callable, Iterator
from typing import TypeVar

from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.wards.files.document import (
    COLUMNS,
    REMARKS,
    Cell,
    Document,
    column_named,
    is_comment,
    place_name,
)

log = logging.getLogger(__name__)

T = TypeVar("T")

_REQUIRED = {
    "shifts": ("Name",),
    "staff": ("Name",),
    "cover": ("Shift",),
    "wishes": ("Who", "Wish"),
    "rules": ("Rule",),
}


class Record:
    def __init__(self, cells: dict[str, Cell], first: Cell) -> None:
        self._cells, self.first = cells, first

    def __getitem__(self, column: str) -> str:
        return self.cell(column).text

    def cell(self, column: str) -> Cell:
        return self._cells.get(column) or self.first._replace(text="")

    def read(self, column: str, convert: Callable[[str], T]) -> T:
        """A cell's value. A fault in it is put down to that cell."""
        try:
            return convert(self[column])
        except InputError as error:
            raise InputError(error.cause, record=self.cell(column)) from None

    def optional(self, column: str, convert: Callable[[str], T]) -> T | None:
        return self.read(column, convert) if self[column] else None

    def required(self, column: str) -> str:
        if not self[column]:
            raise InputError(f"{column} is empty", record=self.cell(column))
        return self[column]


def records(document: Document, name: str, source: str | None) -> Iterator[Record]:
    table = document.tables.get(name)
    if table is None or not table.header:
        return
    columns = [column_named(name, title.text) for title in table.header]
    for place, (title, column) in enumerate(zip(table.header, columns, strict=True)):
        if column and column in columns[:place]:
            document.faults.append((title.place, f"the column {column} is given twice"))
        elif not column and title.text and title.text.lower() not in REMARKS:
            _tell_of_column(document, name, title, columns, source)
    if lacking := [column for column in _REQUIRED.get(name, ()) if column not in columns]:
        document.faults.append((table.header[0].place, f"the column {lacking[0]} is missing"))
        return
    for row in table.rows:
        if is_comment(row):
            continue
        cells = {column: cell for column, cell in zip(columns, row, strict=False) if column}
        for place, cell in enumerate(row):
            if cell.text and not (place < len(columns) and table.header[place].text):
                cause = f"{shown(cell.text)} stands in a column with no heading"
                if isinstance(cell.place, int):  # In text, it is a sign of a stray bar.
                    document.faults.append((cell.place, cause))
                elif source:
                    log.warning(
                        "warning: %s, %s: %s, and has no effect.", source, cell.place, cause
                    )
        if first := next((cell for cell in cells.values() if cell.text), None):
            yield Record(cells, first)


def _tell_of_column(
    document: Document, name: str, title: Cell, columns: list[str | None], source: str | None
) -> None:
    """A misspelt column would drop what stands in it, so that is refused."""
    if like := nearest(title.text, [column for column in COLUMNS[name] if column not in columns]):
        cause = f"the column {shown(title.text)} is not understood (is {like} misspelt?)"
        document.faults.append((title.place, cause))
    elif source:
        message = "warning: %s, %s: the column %s is not understood, and has no effect."
        log.warning(message, source, place_name(title.place), shown(title.text))
