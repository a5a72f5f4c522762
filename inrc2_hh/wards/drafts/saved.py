"""A workbook as it was read: its document, where its tables stand, and its pins."""

import os
from dataclasses import dataclass

from inrc2_hh.formats.disk import FilePath, reading
from inrc2_hh.formats.xlsx.book import Book, open_book
from inrc2_hh.formats.xlsx.package import refusing_damage
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.drafts.pins import read_pins
from inrc2_hh.wards.files.document import READ_AS, Cell, Table, column_named
from inrc2_hh.wards.files.files import is_workbook
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.workbook.layout import HEADER_ROW, TITLES
from inrc2_hh.wards.workbook.reading import read_document, title_of

TABLES = "ward", "staff", "shifts", "cover", "wishes", "rules", "codes"


@dataclass(frozen=True)
class Frame:
    """Where a table stands on its sheet, which may not exist yet.

    Attributes
    ----------
    top
        The row of headings.
    columns, titles
        By a column's name, its number and its heading. One of the planner's own is named as headed.
    width
        The last column that holds anything.
    floor
        The last row that holds anything besides the table's own cells.
    """

    title: str
    top: int
    columns: dict[str, int]
    titles: dict[str, str]
    width: int
    floor: int


class Saved:
    def __init__(self, path: FilePath, data: bytes) -> None:
        self.path = os.fspath(path)
        self.data = data
        with reading(path), refusing_damage():
            if not is_workbook(data):
                raise InputError(
                    "is not an .xlsx workbook, or is cut short, or has a password. "
                    "`inrc2-hh convert` makes a workbook of any other ward's file"
                )
            self.document = read_document(data)
            book = open_book(data)
            self.frames = {name: _frame(book, name, self.document.tables) for name in TABLES}
            self.pins = read_pins(book, self.document)


def place_of(cell: Cell) -> SheetCell:
    """Every cell of a workbook's document knows where it stands."""
    assert isinstance(cell.place, SheetCell)
    return cell.place


def rows_below(table: Table, top: int) -> dict[int, list[Cell]]:
    """By their number on the sheet, without the titles and banners that were read as remarks."""
    whole = (row for row in table.rows if len(row) == len(table.header))
    return {place_of(row[0]).row: row for row in whole if place_of(row[0]).row > top}


def _frame(book: Book, name: str, tables: dict[str, Table]) -> Frame:
    title = title_of(book, name)
    if title is None:
        return Frame(TITLES[name], HEADER_ROW, {}, {}, 0, HEADER_ROW)
    sheet = book.sheet(title)
    used = {*filter(sheet.has_result, sheet.cells), *sheet.formulas, *sheet.comments}
    table = tables.get(name, Table([]))
    if not table.header:
        top = max([HEADER_ROW, *(row + 2 for row, _ in used)])
        return Frame(title, top, {}, {}, 0, top)
    top = place_of(table.header[0]).row
    columns = {}
    titles = {}
    ours = set()
    for heading in table.header:
        column = column_named(name, heading.text) or heading.text
        if heading.text.lower() == READ_AS.lower():
            ours.add(place_of(heading).column)
        elif column and column not in columns:
            columns[column] = place_of(heading).column
            titles[column] = heading.text
    ours.update(columns.values())
    cells = {(row, column) for row in rows_below(table, top) for column in ours}
    others = (used - cells) | set(sheet.comments)
    floor = max([top, *(row for row, _ in others)])
    width = max([*ours, *(column for row, column in used if row >= top)], default=0)
    return Frame(title, top, columns, titles, width, floor)
