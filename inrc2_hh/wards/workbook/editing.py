"""Changing a planner's workbook so that all that the planner typed stays as it was."""

import hashlib
from collections.abc import Mapping, Sequence
from copy import copy
from datetime import date, time, timedelta
from itertools import count
from typing import Any, NamedTuple

from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Alignment, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.document import Table, column_named, is_comment
from inrc2_hh.wards.files.roster_table import ABSENCES, day_of
from inrc2_hh.wards.files.values import Calendar
from inrc2_hh.wards.workbook import layout, package
from inrc2_hh.wards.workbook.layout import HEADER_ROW, HELP, TITLES
from inrc2_hh.wards.workbook.reading import Reader, text_of
from inrc2_hh.wards.workbook.writing import DAY_WIDTH

_DAYS_ON_A_PAGE, _ROW_HEIGHT = 42, 24


class Shown(NamedTuple):
    """A value of a sheet of results, on a colour."""

    value: Any
    colour: str


class Sheet(NamedTuple):
    """A sheet of results. Dates among its headings are set as those of the roster are."""

    title: str
    help: str
    headings: Sequence[Any]
    rows: Sequence[Sequence[Any]]


class Editor:
    def __init__(self, data: bytes, ward: Ward) -> None:
        self._reader, self._ward = Reader(data), ward
        self._book = self._reader.with_formulas
        self._results = self._results_of_formulas()
        if "roster" not in self._reader.header_rows:
            self._start_roster()
        self._sheet = self._book[self._reader.sheets["roster"].title]
        self._top = self._reader.header_rows["roster"]
        table = self._reader.document.tables.get("roster") or Table([])
        calendar = Calendar(ward.start, ward.days)
        days = {day_of(calendar, title.text): at for at, title in enumerate(table.header, 1)}
        self._columns = {day: at for day, at in days.items() if day is not None}
        named = (at for at, title in enumerate(table.header) if column_named("roster", title.text))
        self._name_at = next(named, 0)
        self._rows = {
            spelt_as_known(row[self._name_at].text, ward.nurse_index): _row_number(row[0].place)
            for row in table.rows
            if not is_comment(row)
        }

    def saved(self, is_copy: bool) -> bytes:
        return package.saved(self._book, self._results, is_copy)

    def enter(self, cells: Mapping[tuple[str, int], str]) -> None:
        """Write these words into the roster, by nurse and day. It grows at its ends if need be."""
        new_days = sorted({day for _, day in cells} - set(self._columns))
        for column, day in enumerate(new_days, self._last_used()[1] + 1):
            self._add_day(day, column)
        last_row = max(self._last_used()[0], self._top)
        for nurse in self._ward.nurse_index:
            if nurse not in self._rows and any((nurse, day) in cells for day in self._columns):
                self._rows[nurse] = last_row = last_row + 1
                layout.put(
                    self._sheet, self._rows[nurse], self._name_at + 1, nurse
                ).border = layout.BOX
        for (nurse, day), word in cells.items():
            row, column = self._rows[nurse], self._columns[day]
            self._unmerge(row, column)
            self._dress(layout.put(self._sheet, row, column, word), word)

    def colour(self, cells: Mapping[tuple[str, int], str]) -> None:
        """Colour cells that the planner filled in, as if they held these words."""
        for (nurse, day), word in cells.items():
            self._dress(self._sheet.cell(self._rows[nurse], self._columns[day]), word)

    def show(self, days: range) -> None:
        """Open on the roster of these days, and print just them."""
        sheet, columns = self._sheet, [self._columns[day] for day in days if day in self._columns]
        names, first = get_column_letter(self._name_at + 1), get_column_letter(min(columns))
        corner = f"{get_column_letter(max(columns))}{self._last_used()[0]}"
        is_beside = min(columns) <= self._name_at + 2
        sheet.print_area = f"{names if is_beside else first}{self._top}:{corner}"
        sheet.print_title_cols = f"{names}:{names}"
        layout.for_printing(sheet, self._top, -(-len(days) // _DAYS_ON_A_PAGE))
        for row in self._rows.values():
            sheet.row_dimensions[row].height = sheet.row_dimensions[row].height or _ROW_HEIGHT
        if self._ward.is_dated:
            self._note(layout.PLANNED, f"{self._ward.date(days[0])} {self._ward.date(days[-1])}")
        if not sheet.oddHeader.center.text:
            sheet.oddHeader.center.text = self._ward.name.replace("&", "&&")
        for other in self._book.worksheets:
            other.sheet_view.tabSelected = other is sheet
        if sheet.sheet_state == "visible":
            self._book.active = sheet

    def put_sheet(self, result: Sheet) -> None:
        """It replaces our earlier one, unless the planner has written in that."""
        titles = (result.title + f" {number}" * (number > 1) for number in count(1))
        taken = {sheet.title.lower(): sheet for sheet in self._book.worksheets}
        title = next(t for t in titles if t.lower() not in taken or self._is_ours(taken[t.lower()]))
        place = None
        if old := taken.get(title.lower()):
            place = self._book.index(old)
            self._book.remove(old)
        sheet = self._book.create_sheet(title, place)
        _write_results(sheet, result)
        self._note(_property(sheet), self._digest(sheet))

    def _note(self, name: str, value: str) -> None:
        properties = self._book.custom_doc_props
        if name in properties.names:
            del properties[name]
        properties.append(StringProperty(name, value))

    def _is_ours(self, sheet: Any) -> bool:
        properties = self._book.custom_doc_props
        name = _property(sheet)
        return name in properties.names and properties[name].value == self._digest(sheet)

    def _digest(self, sheet: Any) -> str:
        """Of what a sheet says and its colours, however a spreadsheet has saved it."""
        content = [
            (
                place,
                cell.value is not None and text_of(cell, None, self._book),
                bool(cell.comment),
                _colour(cell),
            )
            for place, cell in sorted(sheet._cells.items())
            if cell.value not in (None, "") or cell.comment or _colour(cell)
        ]
        return hashlib.sha256(repr(content).encode()).hexdigest()[:24]

    def _results_of_formulas(self) -> package.Results:
        results: dict[str, dict[str, tuple[str, str]]] = {}
        for sheet in self._book.worksheets if self._reader.has_formulas else ():
            for place, cell in sheet._cells.items():
                result = (
                    self._reader.book[sheet.title]._cells.get(place)
                    if cell.data_type == "f"
                    else None
                )
                if result is None or (result.value is None and result.data_type == "n"):
                    continue
                value = result.value
                if isinstance(value, date | time | timedelta):
                    value = to_excel(value, self._book.epoch)
                kind = (
                    "b"
                    if isinstance(value, bool)
                    else "n"
                    if isinstance(value, int | float)
                    else "str"
                )
                text = str(int(value) if kind == "b" else "" if value is None else value)
                results.setdefault(sheet.title, {})[cell.coordinate] = kind, text
        return results

    def _start_roster(self) -> None:
        found = self._reader.sheets.get("roster")
        sheet = self._book[found.title] if found else self._book.create_sheet(TITLES["roster"])
        layout.put_help(sheet, HELP["roster"])
        layout.put_heading(sheet, HEADER_ROW, 1, "Nurse", 14)
        self._reader.sheets["roster"], self._reader.header_rows["roster"] = sheet, HEADER_ROW

    def _last_used(self) -> tuple[int, int]:
        """The last row and column of the table that hold anything of the planner's."""
        cells = self._sheet._cells.items()
        used = [
            place
            for place, c in cells
            if place[0] >= self._top and (c.value is not None or c.comment)
        ]
        used += [
            (s.max_row, s.max_col)
            for s in self._sheet.merged_cells.ranges
            if s.max_row >= self._top
        ]
        return max(row for row, _ in used), max(column for _, column in used)

    def _add_day(self, day: int, column: int) -> None:
        ward, self._columns[day] = self._ward, column
        width = max(DAY_WIDTH, min(max(map(len, ward.shift_index)), 12) + 1)
        title = ward.date(day) if ward.is_dated else day
        layout.put_day_heading(
            self._sheet, self._top, self._columns[day], title, ward.weekday(day), width
        )

    def _unmerge(self, row: int, column: int) -> None:
        """The other days of a merged range keep what it said."""
        for span in list(self._sheet.merged_cells.ranges):
            if span.min_row <= row <= span.max_row and span.min_col <= column <= span.max_col:
                first = self._sheet.cell(span.min_row, span.min_col)
                self._sheet.unmerge_cells(span.coord)
                for place in span.cells:
                    cell = self._sheet.cell(*place)
                    cell.value, cell._style = first.value, copy(first._style)

    def _dress(self, cell: Any, word: str) -> None:
        """A colour of the planner's own stays."""
        shift = self._ward.shift_index.get(word)
        if not cell.has_style or cell.border.left.style is None:
            cell.border, cell.alignment = (
                layout.BOX,
                Alignment("center", "center", shrink_to_fit=True),
            )
        if _colour(cell) in ("", *layout.OUR_COLOURS):
            colours = layout.SHIFT_COLOURS
            colour = (
                layout.AWAY
                if word in ABSENCES
                else None
                if shift is None
                else colours[shift % len(colours)]
            )
            cell.fill = layout.fill(colour) if colour else PatternFill()


def _row_number(place: int | str) -> int:
    return int(str(place).rpartition("!")[2].lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))


def _colour(cell: Any) -> str:
    colour = cell.fill.fgColor if getattr(cell.fill, "fill_type", None) else None
    return "" if colour is None else colour.rgb[2:] if colour.type == "rgb" else "theme"


def _property(sheet: Any) -> str:
    return f"inrc2-hh {sheet.title}"


def _write_results(sheet: Any, result: Sheet) -> None:
    layout.put_help(sheet, result.help)
    plain = [[v.value if isinstance(v, Shown) else v for v in row] for row in result.rows]
    widths = layout.widths_of(
        [["" if isinstance(h, date) else h for h in result.headings], *plain], 110
    )
    for at, heading in enumerate(result.headings, 1):
        if isinstance(heading, date):
            layout.put_day_heading(sheet, HEADER_ROW, at, heading, heading.weekday(), 4.5)
        else:
            layout.put_heading(sheet, HEADER_ROW, at, heading, widths[at - 1])
    for row, values in enumerate(result.rows, HEADER_ROW + 1):
        for at, value in enumerate(values, 1):
            cell = layout.put(sheet, row, at, plain[row - HEADER_ROW - 1][at - 1])
            cell.border = layout.BOX
            if isinstance(value, Shown):
                cell.fill, cell.font = layout.fill(value.colour), layout.BOLD
    sheet.freeze_panes = sheet.cell(HEADER_ROW + 1, 2).coordinate
    layout.for_printing(sheet, HEADER_ROW, -(-len(result.headings) // _DAYS_ON_A_PAGE))
