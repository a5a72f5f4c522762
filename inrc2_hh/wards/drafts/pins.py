"""The sheet that lists the pinned cells, so that they outlast a save."""

import re
from collections.abc import Collection
from datetime import date

from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.wards.drafts.edits import DatedCell
from inrc2_hh.wards.files.document import Document
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.cells import SheetText
from inrc2_hh.wards.workbook.layout import HEADER_ROW
from inrc2_hh.wards.workbook.own_sheets import rewriting

_TITLE = "Pinned cells"
_HELP = "The planner's page leaves these cells of the roster as they are when it plans again."


def read_pins(book: Book, document: Document) -> frozenset[DatedCell]:
    """From the latest such sheet. A row that is no pin gets a note in the document."""
    titles = [title for title in book.parts if re.fullmatch(rf"{_TITLE}( \d+)?", title)]
    if not titles:
        return frozenset()
    title = titles[-1]
    sheet = SheetText(book, book.sheet(title), read_values(book, [title])[title])
    pins = set()
    for row in sheet.rows:
        if row <= HEADER_ROW:
            continue
        try:
            pins.add((sheet.text((row, 1)), date.fromisoformat(sheet.text((row, 2)))))
        except ValueError:
            document.note(sheet.cell((row, 2)), "this row pins nothing, as it has no date")
    return frozenset(pins)


def write_pins(book: Book, pins: Collection[DatedCell]) -> None:
    with rewriting(book, _TITLE, seal_place=(2, 1)) as sheet:
        layout.put(book, sheet, (1, 1), _HELP, layout.HELP_LOOK)
        layout.put_heading(book, sheet, (HEADER_ROW, 1), "Nurse", 28)
        layout.put_heading(book, sheet, (HEADER_ROW, 2), "Date", 14)
        for row, (nurse, day) in enumerate(sorted(pins), HEADER_ROW + 1):
            layout.put(book, sheet, (row, 1), nurse)
            layout.put(book, sheet, (row, 2), day.isoformat())
