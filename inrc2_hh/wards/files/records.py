"""A document's tables as records, with each cell under the name of its column."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.wards.files.codes import LEAVE, SICK, away_word, speaks_of_absence
from inrc2_hh.wards.files.document import (
    COLUMNS,
    READ_AS,
    REMARKS,
    Cell,
    Document,
    column_named,
    is_comment,
    is_total,
)
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.files.values import listed

T = TypeVar("T")

_REQUIRED = {
    "shifts": ("Name",),
    "staff": ("Name",),
    "cover": ("Shift",),
    "wishes": ("Who", "Wish"),
    "rules": ("Rule",),
    "codes": ("Code", "Means"),
}
# The first release did not have these, so a stored ward may have its own that are called alike.
_ADDED = {"shifts": ("From", "Until"), "cover": ("Group", "Replaces")}
# No row of totals has anything under these.
_NOT_SUMMED = {"shifts": ("Starts",), "staff": ("Skills", "Groups"), "cover": ()}


class Record:
    def __init__(self, cells: dict[str, Cell], first: Cell) -> None:
        self._cells = cells
        self.first = first

    def __getitem__(self, column: str) -> str:
        return self.cell(column).text

    def cell(self, column: str) -> Cell:
        return self._cells.get(column) or Cell("", self.first.place)

    def read(self, column: str, convert: Callable[[str], T]) -> T:
        """A cell's value. A fault in it is put down to that cell."""
        try:
            return convert(self[column])
        except InputError as error:
            raise InputError(error.cause, record=self.cell(column)) from None

    def optional(self, column: str, convert: Callable[[str], T]) -> T | None:
        return self.read(column, convert) if self[column] else None

    def if_ours(self, document: Document, column: str, convert: Callable[[str], T]) -> T | None:
        """As `optional`, for a column that the first release left to the planner."""
        try:
            return self.optional(column, convert)
        except InputError as error:
            if not error.cause.startswith("expected"):
                raise
            document.note(self.cell(column), f"{error.cause}, so this {column} has no effect")
            return None

    def required(self, column: str) -> str:
        if not self[column]:
            raise InputError(f"{column} is empty", record=self.cell(column))
        return self[column]


def records(document: Document, name: str) -> Iterator[Record]:
    table = document.tables.get(name)
    if table is None or not table.header:
        return
    columns = _columns(name, table.header)
    for place, (title, column) in enumerate(zip(table.header, columns, strict=True)):
        document.require_result(title)
        if column and column in columns[:place]:
            document.faults.append((title.place, f"the column {column} is given twice"))
        elif not column and title.text and title.text.lower() not in (*REMARKS, READ_AS.lower()):
            _tell_of_column(document, name, title, columns)
    lacking = [column for column in _REQUIRED.get(name, ()) if column not in columns]
    if lacking:
        document.faults.append((table.header[0].place, f"the column {lacking[0]} is missing"))
        return
    for row in table.rows:
        if any(cell.text for cell in row) and is_comment(row):
            continue
        cells = {column: cell for column, cell in zip(columns, row, strict=False) if column}
        _tell_of_own_cells(document, name, table.header, row)
        if _repeats_headings(name, cells) or _is_sum(document, name, cells):
            continue
        for cell in cells.values():
            document.require_result(cell)
        filled = [cell for cell in cells.values() if cell.text]
        if filled and not any(cell.lacks_result for cell in cells.values()):
            yield Record(cells, filled[0])


def _columns(name: str, header: list[Cell]) -> list[str | None]:
    headings = [title.text.lower() for title in header]
    columns = [column_named(name, heading) for heading in headings]
    if "shift" in headings and "shifts" in headings:  # The second is then the planner's own.
        columns[headings.index("shifts")] = None
    return columns


def _repeats_headings(name: str, cells: dict[str, Cell]) -> bool:
    return len(cells) > 1 and all(column_named(name, c.text) == key for key, c in cells.items())


def _is_sum(document: Document, name: str, cells: dict[str, Cell]) -> bool:
    """Whether this is a row of totals under the staff, the shifts or the cover."""
    if name not in _NOT_SUMMED or not cells:
        return False
    label = cells.get(_REQUIRED[name][0], Cell(""))
    is_called_so = is_total(label.text) and not _is_somebody(document, name, label.text, cells)
    if not is_called_so and not any(map(_sums_its_column, cells.values())):
        return False
    if name == "cover" and label.text in _shift_names(document):
        return False
    if label.text:
        document.note(label, f"the row {shown(label.text)} is taken for totals, and is not read")
    return True


def _is_somebody(document: Document, name: str, label: str, cells: dict[str, Cell]) -> bool:
    """A nurse may be called Sum, and a shift Total care."""
    if name == "cover" or re.fullmatch(r"(?i)(sub-?|grand )?totals?:?", label):
        return False
    texts = [cells[column].text for column in _NOT_SUMMED[name] if column in cells]
    if any(text and not text.isdecimal() for text in texts):
        return True
    tables = [document.tables.get(other) for other in ("cover", "wishes", "rules")]
    rows = (row for table in tables if table for row in table.rows)
    return any(label in listed(cell.text) for row in rows for cell in row)


def _shift_names(document: Document) -> set[str]:
    table = document.tables.get("shifts")
    return {cell.text for row in table.rows for cell in row} if table else set()


def _sums_its_column(cell: Cell) -> bool:
    match = re.match(
        r"(SUM|SUBTOTAL|AVERAGE|COUNTA?)\((\d+,)?(\$?([A-Z]+)\$?\d+:|\w*\[)", cell.formula
    )
    if match is None or not isinstance(cell.place, SheetCell):
        return False
    if match[4] is None:  # A table's row of totals.
        return match[1] == "SUBTOTAL"
    return cell.place.address.rstrip("0123456789") == match[4]


def _tell_of_own_cells(document: Document, name: str, header: list[Cell], row: list[Cell]) -> None:
    for place, cell in enumerate(row):
        heading = header[place].text if place < len(header) else ""
        if cell.text and not heading:
            cause = f"{shown(cell.text)} stands in a column with no heading"
            if isinstance(cell.place, int):  # In text, it is a sign of a stray bar.
                document.faults.append((cell.place, cause))
            else:
                document.note(cell, f"{cause}, and has no effect")
        is_own = bool(heading) and not column_named(name, heading)
        said = f"{cell.text} {cell.comment}" if is_own else cell.comment
        if speaks_of_absence(said) and not _explains_its_row(name, header, row, said):
            advice = "If it is to count, give it a row of its own under Leave and wishes"
            document.note(cell, f"this remark on leave is not read. {advice}")


def _explains_its_row(name: str, header: list[Cell], row: list[Cell], remark: str) -> bool:
    """Such as `summer holiday` beside leave. With a number in it, it may tell of other days."""
    if name != "wishes":
        return name != "staff"
    cells = zip(header, row, strict=False)
    wishes = [cell.text for title, cell in cells if column_named(name, title.text) == "Wish"]
    is_absence = any(away_word(wish) in (LEAVE, SICK) for wish in wishes)
    return is_absence and not re.search(r"(?i)\d|\b(also|too|until|next|more)\b", remark)


def _tell_of_column(document: Document, name: str, title: Cell, columns: list[str | None]) -> None:
    """A misspelt column would drop what stands in it, so that is refused."""
    cause = f"the column {shown(title.text)} is not understood"
    like = nearest(title.text, [column for column in COLUMNS[name] if column not in columns])
    if like in _ADDED.get(name, ()):
        document.note(title, f"{cause}, and has no effect (is {like} misspelt?)")
    elif like:
        document.faults.append((title.place, f"{cause} (is {like} misspelt?)"))
    elif name == "shifts" and title.text.lower() in ("code", "codes"):
        document.note(title, f"{cause}, and has no effect. List a ward's own codes under Codes")
    else:
        document.note(title, f"{cause}, and has no effect")
