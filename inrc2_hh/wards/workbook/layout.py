"""What our sheets are called, what their line of help says, and how they look."""

from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

TITLES = {
    "ward": "Ward",
    "staff": "Staff",
    "shifts": "Shifts",
    "cover": "Cover",
    "wishes": "Leave and wishes",
    "rules": "Rules",
    "roster": "Roster",
}
HELP = {
    "ward": "The period to plan. A time zone, such as Europe/London, goes into the calendars.",
    "staff": "One row for each nurse. Share is of full time. From and Until are for newcomers and leavers.",
    "shifts": "Hours are the paid hours. Left empty, they are the time from start to end.",
    "cover": "Nurses on each shift. A row with a date takes the place of the weekday rows for that shift and skill.",
    "wishes": "Leave, fixed duties and wishes. Days is a date, or weekdays such as Wed or Sat-Sun. To ends a range of dates.",
    "rules": "Who is all, a nurse, a group or a skill. Pick a rule from the list and change its numbers and shifts.",
    "roster": "What you fill in stays. Empty cells are planned. Earlier days are the history. Write off, leave or sick for a day away.",
}  # fmt: skip
HEADER_ROW = 3

# Tints of a palette made for colour-blind readers, as on the page.
SHIFT_COLOURS = "F8F0A0", "A4E0CD", "A6CDF0", "F6C987", "E9C3D8", "F0B496", "CFC6EE", "CFD8A8"
HEADING, WEEKEND, AWAY, SHORT, BROKEN = "E7E6E5", "C9C8C7", "DEDDDC", "FFE699", "F4A6A6"
OUR_COLOURS = {*SHIFT_COLOURS, AWAY}
BOLD = Font("Calibri", 11, bold=True)
# The property of a workbook that holds the first and last date that were last planned.
PLANNED = "inrc2-hh planned period"
_LINE = Side("thin", "BBBBBB")
BOX = Border(_LINE, _LINE, _LINE, _LINE)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=f"FF{colour}")


def put(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Text stays text, even if it begins with `=`."""
    cell = sheet.cell(row, column)
    cell.value = value
    if isinstance(value, str) and value[:1] in tuple("=+-@#"):
        cell.data_type, cell.quotePrefix = "s", True
    return cell


def put_help(sheet: Any, text: str) -> None:
    put(sheet, 1, 1, text).font = Font("Calibri", 11, italic=True, color="FF555555")


def put_heading(sheet: Any, row: int, column: int, value: Any, width: float) -> Any:
    cell = put(sheet, row, column, value)
    cell.font, cell.fill, cell.border = BOLD, fill(HEADING), BOX
    set_width(sheet, column, width)
    return cell


def put_day_heading(
    sheet: Any, row: int, column: int, day: Any, weekday: int, width: float
) -> None:
    """`day` is a date or a number."""
    cell = put_heading(sheet, row, column, day, width)
    cell.fill = fill(WEEKEND if weekday >= 5 else HEADING)
    cell.alignment = Alignment("center")
    if not isinstance(day, int):
        cell.number_format, cell.alignment = "ddd d mmm yy", Alignment("center", text_rotation=90)
        sheet.row_dimensions[row].height = 100


def set_width(sheet: Any, column: int, width: float) -> None:
    """A saved sheet may hold one width for a range of columns, which must not be overlapped."""
    dimensions = sheet.column_dimensions
    for own in list(dimensions.values()):
        if own.min and own.max and own.min <= column <= own.max and own.min < own.max:
            first, last = own.min, own.max
            del dimensions[get_column_letter(first)]
            for low, high in (first, column - 1), (column + 1, last):
                if low <= high:
                    part = dimensions[get_column_letter(low)]
                    part.min, part.max, part.width, part.hidden = low, high, own.width, own.hidden
    dimensions[get_column_letter(column)].width = width


def widths_of(rows: Sequence[Sequence[Any]], most: int = 60) -> list[int]:
    lengths = [[len(str(value or "")) for value in row] for row in rows]
    columns = range(max(map(len, lengths)))
    return [min(max(row[at] for row in lengths if at < len(row)) + 3, most) for at in columns]


def for_printing(sheet: Any, header_row: int, pages_across: int = 1) -> None:
    """Landscape, as wide as the page, with the headings on each."""
    sheet.page_setup.orientation, sheet.page_setup.paperSize = (
        "landscape",
        sheet.page_setup.paperSize or 9,
    )
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = pages_across, 0
    if sheet.sheet_properties.pageSetUpPr is None:
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties()
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_margins.left = sheet.page_margins.right = 0.4
    sheet.print_title_rows = f"{header_row}:{header_row}"
