"""A new workbook from a document, with its help and its drop-down lists."""

import io
import re
from contextlib import suppress
from datetime import date, time
from typing import Any

from lxml.etree import LxmlError
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from inrc2_hh.formats.xlsx import printing, styles
from inrc2_hh.formats.xlsx.book import Book, open_book
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.styles import Look
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.weekdays import DAYS
from inrc2_hh.wards.files.document import (
    COLUMNS,
    FORMAT,
    SETTINGS,
    VERSION,
    Cell,
    Document,
    Table,
    column_named,
    is_comment,
)
from inrc2_hh.wards.files.rule_rows import WEIGHTS
from inrc2_hh.wards.files.sentences import EXAMPLES
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.layout import HEADER_ROW, HELP, TITLES, Value

LISTS = "Rule examples"
LONGEST_TEXT = 32_767
_SPARE_ROWS = 300
NAME_COLUMNS = (
    "Name",
    "Nurse",
    "Who",
    "Shift",
    "Skill",
    "Skills",
    "Groups",
    "Group",
    "Wish",
    "Label",
    "Setting",
    "Code",
    "Means",
)
_CHOICES = {
    "Setting": SETTINGS,
    "Must or should": ("must", "should"),
    "Weight": tuple(WEIGHTS),
    "Share": ("100%", "80%", "75%", "60%", "50%", "40%"),
    "Days": ("every day", "Mon-Fri", "Sat-Sun", "public holidays", *DAYS),
    "Replaces": ("yes", "no"),
    "Starts": tuple(f"{hour:02}:00" for hour in range(24)),
    "Ends": tuple(f"{hour:02}:00" for hour in range(24)),
}


def new_workbook(document: Document) -> bytes:
    """Its roster, if it has one, must be a plain table under whole dates or days' numbers."""
    tables = {name: _whole(name, document.tables.get(name)) for name in TITLES}
    book = _with_empty_sheets(tables)
    # openpyxl lists a font's attributes in an order that the standard does not allow.
    book.package.replace("xl/styles.xml", styles.BARE)
    for name, table in tables.items():
        _write_table(book, book.sheet(TITLES[name]), name, table)
    examples = book.sheet(LISTS)
    help = "Ways to say a rule. Use your own numbers and shifts."
    layout.put(book, examples, (1, 1), help, layout.HELP_LOOK)
    layout.put_heading(book, examples, (HEADER_ROW, 1), "Rule", 50)
    for row, example in enumerate(EXAMPLES, HEADER_ROW + 1):
        layout.put(book, examples, (row, 1), example)
    printing.set_page(examples, None)
    return book.saved()


def _with_empty_sheets(tables: dict[str, Table]) -> Book:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name in tables:
        sheet = book.create_sheet(TITLES[name])
        sheet.freeze_panes = f"{'B' if name == 'roster' else 'A'}{HEADER_ROW + 1}"
        _add_lists(sheet, name, tables)
    book.create_sheet(LISTS)
    file = io.BytesIO()
    try:
        book.save(file)
        saved = open_book(file.getvalue())
        for title in saved.parts:
            saved.sheet(title)
    except (OSError, LxmlError):
        # It writes each sheet to a temporary file, and may not notice that one is cut short.
        raise InputError("cannot be written: there is no room for temporary files") from None
    return saved


def _whole(name: str, table: Table | None) -> Table:
    """A table that is missing gets its headings, and the settings get the format's version."""
    if table is None or not table.header:
        table = Table([Cell(title) for title in COLUMNS[name]])
    if name != "ward":
        return table
    return Table(table.header, [*table.rows, [Cell("Format"), Cell(f"{FORMAT} {VERSION}")]])


def _write_table(book: Book, sheet: Sheet, name: str, table: Table) -> None:
    layout.put(book, sheet, (1, 1), HELP[name], layout.HELP_LOOK)
    columns = [column_named(name, title.text) for title in table.header]
    rows = [row for row in table.rows if not is_comment(row)]
    widths = layout.widths_of([[cell.text for cell in row] for row in [table.header, *rows]])
    for at, title in enumerate(table.header):
        place = HEADER_ROW, at + 1
        day = typed_value(title.text) if name == "roster" else None
        if isinstance(day, date | int):
            weekday = day.weekday() if isinstance(day, date) else 0
            layout.put_day_heading(book, sheet, place, day, weekday, layout.DAY_WIDTH)
        else:
            layout.put_heading(book, sheet, place, title.text, max(widths[at], 12))
    for row, cells in enumerate(table.rows, HEADER_ROW + 1):
        for at, cell in enumerate(cells):
            is_name = name == "roster" or at >= len(columns) or columns[at] in (None, *NAME_COLUMNS)
            is_name |= name == "ward" and cells[0].text.lower() == "name"
            if len(cell.text) > LONGEST_TEXT:
                raise InputError(f"{shown(cell.text)} is too long for a cell. Split it into lines")
            if cell.text and name == "roster":
                layout.put(book, sheet, (row, at + 1), cell.text)
            elif cell.text:
                _put_value(
                    book, sheet, (row, at + 1), cell.text if is_name else typed_value(cell.text)
                )
    printing.set_page(sheet, None)
    printing.repeat_on_each_page(book, sheet, range(HEADER_ROW, HEADER_ROW + 1))


def _put_value(book: Book, sheet: Sheet, place: Place, value: Value) -> None:
    code = {date: "yyyy-mm-dd", time: "hh:mm"}.get(type(value))
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}%", value):
        value = int(value[:-1]) / 100
        code = "0%"
    look = Look(alignment=(("horizontal", "left"),), number_format=code)
    layout.put(book, sheet, place, value, look)


def typed_value(text: str) -> Value:
    """A date, a time or a whole number, if that reads back as the very same text."""
    with suppress(ValueError):
        if re.fullmatch(r"(19[1-9]|2\d\d)\d-\d\d-\d\d", text):
            return date.fromisoformat(text)
        if re.fullmatch(r"\d\d:\d\d", text):
            return time.fromisoformat(text)
    return int(text) if re.fullmatch(r"0|[1-9][0-9]{0,3}", text) else text


def _add_lists(sheet: Any, name: str, tables: dict[str, Table]) -> None:
    """They offer choices, and forbid nothing else."""

    def names_in(table: str) -> str:
        titles = [column_named(table, title.text) for title in tables[table].header]
        letter = get_column_letter(titles.index("Name") + 1 if "Name" in titles else 1)
        last = HEADER_ROW + len(tables[table].rows) + 60
        return f"{TITLES[table]}!${letter}${HEADER_ROW + 1}:${letter}${last}"

    sources = {column: f'"{",".join(choices)}"' for column, choices in _CHOICES.items()}
    sources |= {"Shift": names_in("shifts"), "Who": names_in("staff")}
    sources["Rule"] = f"'{LISTS}'!$A${HEADER_ROW + 1}:$A${HEADER_ROW + len(EXAMPLES)}"
    sources["Wish"] = '"leave,off,work"'
    sources["Means"] = '"leave,sick,off"'
    last = HEADER_ROW + len(tables[name].rows) + _SPARE_ROWS
    titles = tables[name].header
    spans = {
        f"{get_column_letter(at)}{HEADER_ROW + 1}:{get_column_letter(at)}{last}": sources[column]
        for at, title in enumerate(titles, 1)
        if (column := column_named(name, title.text) or "") in sources
    }
    if name == "roster":
        spans = {f"B{HEADER_ROW + 1}:ZZ{last}": sources["Shift"]}
    for span, source in spans.items():
        choices = DataValidation("list", formula1=source, allow_blank=True, showErrorMessage=False)
        choices.add(span)
        sheet.add_data_validation(choices)
