"""A new workbook from a document, with its help and its drop-down lists."""

import re
from contextlib import suppress
from datetime import date, time
from typing import Any

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from inrc2_hh.model.weekdays import DAYS
from inrc2_hh.wards.files.build import WEIGHTS
from inrc2_hh.wards.files.document import (
    COLUMNS,
    FORMAT,
    VERSION,
    Cell,
    Document,
    Table,
    column_named,
    is_comment,
)
from inrc2_hh.wards.files.sentences import EXAMPLES
from inrc2_hh.wards.workbook import layout, package
from inrc2_hh.wards.workbook.layout import HEADER_ROW, HELP, TITLES

LISTS = "Rule examples"
DAY_WIDTH = 6.5
_SPARE_ROWS = 300
_NAMES = "Name", "Nurse", "Who", "Shift", "Skill", "Skills", "Groups", "Wish", "Label", "Setting"
_CHOICES = {
    "Must or should": ("must", "should"),
    "Weight": tuple(WEIGHTS),
    "Share": ("100%", "80%", "75%", "60%", "50%", "40%"),
    "Days": ("every day", "Mon-Fri", "Sat-Sun", *DAYS),
    "Starts": tuple(f"{hour:02}:00" for hour in range(24)),
    "Ends": tuple(f"{hour:02}:00" for hour in range(24)),
}


def new_workbook(document: Document) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    tables = {name: _whole(name, document.tables.get(name)) for name in TITLES}
    for name, table in tables.items():
        sheet = book.create_sheet(TITLES[name])
        _write_table(sheet, name, table)
        _add_lists(sheet, name, tables)
    examples = book.create_sheet(LISTS)
    layout.put_help(examples, "Ways to say a rule. Use your own numbers and shifts.")
    layout.put_heading(examples, HEADER_ROW, 1, "Rule", 50)
    for row, example in enumerate(EXAMPLES, HEADER_ROW + 1):
        layout.put(examples, row, 1, example)
    layout.for_printing(examples, HEADER_ROW)
    return package.saved(book)


def _whole(name: str, table: Table | None) -> Table:
    """A table that is missing gets its headings, and the settings get the format's version."""
    table = table if table and table.header else Table([Cell(title) for title in COLUMNS[name]])
    version = [[Cell("Format"), Cell(f"{FORMAT} {VERSION}")]] * (name == "ward")
    return Table(table.header, [*table.rows, *version])


def _write_table(sheet: Any, name: str, table: Table) -> None:
    layout.put_help(sheet, HELP[name])
    columns = [column_named(name, title.text) for title in table.header]
    rows = [
        [cell.text for cell in row] for row in [table.header, *table.rows] if not is_comment(row)
    ]
    widths = layout.widths_of(rows)
    for at, title in enumerate(table.header, 1):
        day = _typed(title.text) if name == "roster" else None
        if isinstance(day, date | int):
            weekday = day.weekday() if isinstance(day, date) else 0
            layout.put_day_heading(sheet, HEADER_ROW, at, day, weekday, DAY_WIDTH)
        else:
            layout.put_heading(sheet, HEADER_ROW, at, title.text, max(widths[at - 1], 12))
    for row, cells in enumerate(table.rows, HEADER_ROW + 1):
        for at, (text, _) in enumerate(cells):
            is_name = name == "roster" or at >= len(columns) or columns[at] in (None, *_NAMES)
            is_name |= name == "ward" and cells[0].text.lower() == "name"
            if text:
                _put_value(sheet, row, at + 1, text if is_name else _typed(text))
    sheet.freeze_panes = sheet.cell(HEADER_ROW + 1, 2 if name == "roster" else 1).coordinate
    layout.for_printing(sheet, HEADER_ROW)


def _put_value(sheet: Any, row: int, column: int, value: Any) -> None:
    is_share = isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}%", value)
    cell = layout.put(sheet, row, column, int(value[:-1]) / 100 if is_share else value)
    formats = {date: "yyyy-mm-dd", time: "hh:mm"}
    cell.number_format = "0%" if is_share else formats.get(type(value), "General")
    cell.alignment = Alignment("left")


def _typed(text: str) -> Any:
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
    sources["Setting"] = '"Name,From,To,Time zone,Look ahead"'
    last, titles = HEADER_ROW + len(tables[name].rows) + _SPARE_ROWS, tables[name].header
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
