"""A draft's edits entered in its workbook. All else in that stays as it was."""

import logging
from dataclasses import replace

from inrc2_hh.formats.xlsx.book import Book, open_book
from inrc2_hh.formats.xlsx.package import refusing_damage
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.stale import forget_stale_results
from inrc2_hh.formats.xlsx.styles import Look
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.opened import DraftSource
from inrc2_hh.wards.drafts.pins import write_pins
from inrc2_hh.wards.drafts.reading import Reading
from inrc2_hh.wards.drafts.saved import Saved
from inrc2_hh.wards.drafts.tables import EditedTables
from inrc2_hh.wards.drafts.values import Typed, typed
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.document import table_named
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.read_back import write_read_back
from inrc2_hh.wards.workbook.reading import read_document
from inrc2_hh.wards.workbook.saving import with_roster, words_to_enter

log = logging.getLogger(__name__)

_NEW_COLUMN_WIDTH = 16


def workbook_with(saved: Saved, edits: Edits) -> bytes:
    """Tables that have faults are saved as they are, unless the roster is edited too."""
    reading = Reading(saved, edits)
    if reading.file is None and not edits.roster:
        return _with_tables(reading.tables, edits)
    grid = Grid(reading, edits, None)
    if edits.roster and not any(0 <= day < grid.ward.days for _, day in grid.words):
        # The sheets of results are of one period, which should be one that was edited.
        latest = max(day for _, day in edits.roster)
        period = DraftSource(saved, reading.tables.document).period_around(latest)
        edits = replace(edits, period=period)
        reading = Reading(saved, edits)
        grid = Grid(reading, edits, None)
    data = _with_tables(reading.tables, edits)
    try:
        file = build(read_document(data), None, reading.period)
    except InputError as error:
        advice = "A formula may depend on a cell that you changed: change that in the spreadsheet"
        raise InputError(f"could not be read with these edits. {advice}. {error.cause}") from None
    if not grid.words and not grid.is_planned:
        with refusing_damage():
            book = open_book(data)
            write_read_back(book, file)
            return book.saved()
    whole = grid.opened()
    words = dict(grid.words)
    if grid.is_planned:  # Each day of leave shows as leave.
        words |= words_to_enter(whole.period, whole.rota, fills_empty_cells=False)
    words = {cell: word for cell, word in words.items() if word or cell in file.entries}
    last_planned = saved.document.planned
    is_latest = last_planned is None or grid.ward.date(grid.ward.days - 1) >= last_planned.first
    return with_roster(data, file, words, whole.judge, None, is_latest and grid.is_planned)[0]


def _with_tables(tables: EditedTables, edits: Edits) -> bytes:
    if not edits.tables and not tables.relabelled and edits.pins is None:
        return tables.saved.data
    with refusing_damage():
        book = open_book(tables.saved.data)
        for name in dict.fromkeys(name for name, _, _ in edits.tables):
            _add_headings(book, tables, name)
        for (name, row, column), text in edits.tables.items():
            frame = tables.frames[name]
            value = typed(name, column, text)
            if name == "ward" and tables.text((name, row, "Setting")).lower() == "name":
                value = Typed(text)
            _put(book, SheetCell(frame.title, row, frame.columns[column]), value)
        for place, text in tables.relabelled.items():
            _put(book, place, Typed(text))
        if edits.pins is not None:
            write_pins(book, edits.pins)
        forget_stale_results(book, lambda sheet, _: table_named(sheet.title) is not None)
        return book.saved()


def _add_headings(book: Book, tables: EditedTables, name: str) -> None:
    frame = tables.frames[name]
    if frame.title not in book.parts:
        layout.put(book, book.add_sheet(frame.title), (1, 1), layout.HELP[name], layout.HELP_LOOK)
    sheet = book.sheet(frame.title)
    for column, number in frame.columns.items():
        if column not in tables.saved.frames[name].columns:
            layout.put_heading(book, sheet, (frame.top, number), column, _NEW_COLUMN_WIDTH)


def _put(book: Book, cell: SheetCell, content: Typed) -> None:
    sheet = book.sheet(cell.sheet)
    place = cell.row, cell.column
    if place in sheet.formulas:
        log.warning("note: %s: a formula stood here, and what you typed has taken its place.", cell)
    _unmerge(book, sheet, place)
    look = Look(number_format=content.number_format)
    if look.number_format and not book.styles.is_aligned(sheet.style(place)):
        look = replace(look, alignment=(("horizontal", "left"),))
    layout.put(book, sheet, place, None if content.value == "" else content.value, look)


def _unmerge(book: Book, sheet: Sheet, place: Place) -> None:
    """The other cells of a merged range keep what it said."""
    cells = sheet.unmerge(place)
    if cells is not None:
        value = read_values(book, [sheet.title])[sheet.title].get((cells.top, cells.left))
        for other in list(cells.places())[1:]:
            layout.put(book, sheet, other, value)
