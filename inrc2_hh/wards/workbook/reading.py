"""From a workbook, as people keep one, to a document."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import from_excel
from openpyxl.workbook import Workbook

from inrc2_hh.formats.tree import tidy
from inrc2_hh.model.errors import InputError, nearest
from inrc2_hh.wards.files.document import (
    COLUMNS,
    FORMAT,
    Cell,
    Document,
    Table,
    column_named,
    table_named,
)
from inrc2_hh.wards.files.text import require_version
from inrc2_hh.wards.workbook import package
from inrc2_hh.wards.workbook.layout import HELP, PLANNED, TITLES

_HEADER_WITHIN = 30
_WIDEST, _MOST_PLACES = 4000, 2_000_000
# A number from here on, where a date belongs, is a date that lost its format.
_FIRST_SERIAL = 20_000
_DATE_COLUMNS = "Days", "To", "From", "Until", "Value"
_LOOKS_DATED = re.compile(r"\d{4}-\d\d-\d\d|\d+[-/. ]+\w+[-/., ]+\d+|\w+ \d\d?,? \d{4}|^\d{1,3}$")


def read_document(data: bytes) -> Document:
    return Reader(data).document


class Reader:
    """`header_rows` and `sheets` say, by table, where it was found."""

    def __init__(self, data: bytes) -> None:
        self._data, self.book = data, package.load(data, formulas=False)
        self.document, self.sheets, self.header_rows = Document(), {}, {}  # type: ignore[var-annotated]
        for sheet in self.book.worksheets:
            name = table_named(sheet.title)
            if name in self.sheets:
                self._fault(sheet, 1, 1, f"the sheet {self.sheets[name].title} holds this already")
            elif name:
                self.sheets[name] = sheet
        self.document.left_out = [
            s.title for s in self.book.worksheets if s not in self.sheets.values()
        ]
        for title in self.document.left_out:
            lacking = [TITLES[name] for name in COLUMNS if name not in self.sheets]
            if like := nearest(title, lacking):
                self._fault(self.book[title], 1, 1, f"this sheet is not read (is {like} misspelt?)")
        if "ward" not in self.sheets:
            self.document.refuse_if_faulty()
            raise InputError("has no sheet called Ward: start from `inrc2-hh new ward.xlsx`")
        for name in COLUMNS:
            if name in self.sheets:
                self.document.tables[name] = self._table(name, self.sheets[name])
        self._take_version()
        with suppress(KeyError, ValueError):
            first, last = str(self.book.custom_doc_props[PLANNED].value).split()
            self.document.planned = date.fromisoformat(first), date.fromisoformat(last)

    @cached_property
    def with_formulas(self) -> Workbook:
        return package.load(self._data, formulas=True)

    @cached_property
    def has_formulas(self) -> bool:
        return package.has_formulas(self._data)

    def _fault(self, sheet: Any, row: int, column: int, cause: str) -> None:
        self.document.faults.append((place_of(sheet, row, column), cause))

    def _table(self, name: str, sheet: Any) -> Table:
        rows = _filled(sheet)
        texts = {
            row: [text_of(c, None, self.book) for c in cells.values()]
            for row, cells in rows.items()
        }
        top = max(list(texts)[:_HEADER_WITHIN], key=lambda row: _fit(name, texts[row]), default=0)
        if not top or not _fit(name, texts[top]):
            if any(text and text != HELP[name] for row in texts.values() for text in row):
                self._fault(
                    sheet, 1, 1, f"no headings were found: expected {', '.join(COLUMNS[name][:3])}"
                )
            return Table(
                [Cell(title, place_of(sheet, 1, 1)) for title in COLUMNS[name]] * (name == "ward")
            )
        self.header_rows[name] = top
        width = max(max(cells) for row, cells in rows.items() if row >= top)
        if width > _WIDEST or width * len(rows) > _MOST_PLACES:
            raise InputError(f"the sheet {sheet.title} is beyond the limits of a ward's table")
        header = self._row(sheet, top, rows[top], ["Days"] * width)
        columns = [column_named(name, title.text) for title in header]
        if name == "roster":
            columns = [
                c or ("Shift" if _LOOKS_DATED.search(t.text) else None)
                for c, t in zip(columns, header, strict=True)
            ]
        table, banners = Table(header), _banners(sheet, min(rows[top]))
        for row, cells in rows.items():
            if row < top or row in banners:
                words = " ".join(dict.fromkeys(text for text in texts[row] if text != HELP[name]))
                table.rows += [[Cell(f"# {words.lstrip('# ')}", place_of(sheet, row, 1))]] * bool(
                    words
                )
            elif row > top:
                table.rows.append(self._row(sheet, row, cells, columns))
        if self.has_formulas:
            self._require_results(sheet, top, columns)
        return table

    def _row(self, sheet: Any, row: int, cells: dict[int, Any], columns: list[Any]) -> list[Cell]:
        return [
            Cell(
                text_of(cells[at], column, self.book) if at in cells else "",
                place_of(sheet, row, at),
            )
            for at, column in enumerate(columns, 1)
        ]

    def _require_results(self, sheet: Any, top: int, columns: list[str | None]) -> None:
        for (row, column), cell in self.with_formulas[sheet.title]._cells.items():
            is_read = row == top or (row > top and column <= len(columns) and columns[column - 1])
            result = sheet.cell(row, column) if is_read and cell.data_type == "f" else None
            if result is not None and result.value is None and result.data_type == "n":
                cause = (
                    "its formula has no result yet: open the workbook in a spreadsheet and save it"
                )
                self._fault(sheet, row, column, cause)

    def _take_version(self) -> None:
        """The settings become two plain columns, without the one that names the format."""
        table = self.document.tables["ward"]
        named = [column_named("ward", title.text) for title in table.header]
        if not set(COLUMNS["ward"]) <= set(named):
            return
        places = [named.index(column) for column in COLUMNS["ward"]]
        rows = [row if len(row) < len(named) else [row[at] for at in places] for row in table.rows]
        table.header, table.rows = [table.header[at] for at in places], []
        for row in rows:
            if row[0].text.lower().rstrip(":") == "format":
                with self.document.checking(row[1]):
                    require_version(row[1].text.lower().removeprefix(FORMAT).strip())
            elif any(cell.text for cell in row):
                table.rows.append(row)


def place_of(sheet: Any, row: int, column: int) -> str:
    return f"{sheet.title}!{get_column_letter(column)}{row}"


def _filled(sheet: Any) -> dict[int, dict[int, Any]]:
    """By row and column, the cells that hold something. A merged range holds it throughout."""
    cells = {place: cell for place, cell in sheet._cells.items() if cell.value is not None}
    for span in sheet.merged_cells.ranges:
        if first := cells.get((span.min_row, span.min_col)):
            cells |= dict.fromkeys(span.cells, first)
    rows: dict[int, dict[int, Any]] = defaultdict(dict)
    for row, column in sorted(cells):
        rows[row][column] = cells[row, column]
    return rows


def _banners(sheet: Any, first_column: int) -> set[int]:
    """Rows with a heading that is merged across the table from its first column."""
    spans = sheet.merged_cells.ranges
    return {span.min_row for span in spans if span.min_col <= first_column < span.max_col}


def _fit(name: str, texts: list[str]) -> int:
    """How much a row looks like a table's headings."""
    named = len({column_named(name, text) for text in texts} - {None})
    if name == "roster":
        return 1000 * named + len({text for text in texts if _LOOKS_DATED.search(text)})
    return named


def text_of(cell: Any, column: str | None, book: Workbook) -> str:
    """A cell as it would be typed in the text format."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        if "%" in cell.number_format:
            return f"{100 * value:.10g}%"
        if column in ("Starts", "Ends") and 0 < value < 1:
            value = timedelta(value)
        elif column in _DATE_COLUMNS and value >= _FIRST_SERIAL:
            with suppress(OverflowError, ValueError):
                value = from_excel(value, book.epoch)
    if isinstance(value, datetime) and value.year <= 1904:  # A time of 24:00 or later.
        value = timedelta(1, 3600 * value.hour + 60 * value.minute)
    if isinstance(value, time):
        value = timedelta(
            0, 3600 * value.hour + 60 * value.minute + value.second, value.microsecond
        )
    if isinstance(value, timedelta):
        return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, date):
        return value.isoformat()[:10]
    return f"{value:.15g}" if isinstance(value, float) else tidy(str(value))
