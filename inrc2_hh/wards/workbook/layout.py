"""What our sheets are called, what their line of help says, and how they look."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, time

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.styles import Font, Look
from inrc2_hh.model.weekdays import SATURDAY

Value = str | float | date | time | None

TITLES = {
    "ward": "Ward",
    "staff": "Staff",
    "shifts": "Shifts",
    "cover": "Cover",
    "wishes": "Leave and wishes",
    "rules": "Rules",
    "roster": "Roster",
    "codes": "Codes",
}
# A sheet is known for one of ours by its line, so a line that changes goes to `FORMER_HELP`.
HELP = {
    "ward": "The period to plan. A time zone, such as Europe/London, is for hours, rest and calendars. Part public holidays with commas.",
    "staff": "One row for each nurse. Share is of full time. From and Until are for newcomers and leavers.",
    "shifts": "Hours are the paid hours. Left empty, they are the time from start to end. A shift that ends for good keeps its row, with an Until.",
    "cover": "Shift may also be Early + Late, nights, or 07:00 to 13:00. A nurse fills one Skill, and counts for every Group. A row with a date changes only the limits that it gives.",
    "wishes": "Leave, fixed duties and wishes. Days is a date, or weekdays such as Wed or Sat-Sun. To ends a range of dates.",
    "rules": "Who is all, a nurse, a group or a skill. Pick a rule from the list and change its numbers and shifts.",
    "roster": "What you fill in stays. Empty cells are planned. Earlier days are the history. Write off, leave or sick for a day away.",
    "codes": "Your own codes for the roster. Each means a shift, off, leave or sick. AL, SL and the shifts' initials need no row.",
}  # fmt: skip
FORMER_HELP = (
    "The period to plan. A time zone, such as Europe/London, goes into the calendars.",
    "Hours are the paid hours. Left empty, they are the time from start to end.",
    "Nurses on each shift. A row with a date takes the place of the weekday rows for that shift and skill.",
)  # fmt: skip
HEADER_ROW = 3
DAY_WIDTH = 6.5
# The property of a workbook that holds the first and last date that were last planned.
PLANNED = "inrc2-hh planned period"
# A sheet that we wrote has a cell that begins so, and goes on with a digest of what it held.
SEAL = "inrc2-hh wrote this sheet "

# Tints of a palette made for colour-blind readers, as on the page.
SHIFT_COLOURS = "F8F0A0", "A4E0CD", "A6CDF0", "F6C987", "E9C3D8", "F0B496", "CFC6EE", "CFD8A8"
HEADING = "E7E6E5"
WEEKEND = "C9C8C7"
AWAY = "DEDDDC"
OUR_COLOURS = {*SHIFT_COLOURS, AWAY}

BOX = "thin", "thin", "thin", "thin"
CENTRED = ("horizontal", "center"), ("vertical", "center")
HELP_LOOK = Look(Font(italic=True, colour="555555"))
HEADING_LOOK = Look(Font(bold=True), HEADING, BOX)
_DATE_HEIGHT = 90


def shift_colour(index: int) -> str:
    return SHIFT_COLOURS[index % len(SHIFT_COLOURS)]


def put(book: Book, sheet: Sheet, place: Place, value: Value, look: Look | None = None) -> None:
    """The look is laid over the cell's own. Text stays text, even if it begins with `=`."""
    look = look or Look()
    if isinstance(value, date | time):
        serial = to_excel(value, MAC_EPOCH if book.counts_from_1904 else WINDOWS_EPOCH)
        value = int(serial) if serial == int(serial) else serial
    if isinstance(value, str) and value != "-" and value.startswith(tuple("=+-@#")):
        look = replace(look, is_text=True)
    sheet.put(place, value)
    restyle(book, sheet, place, look)


def restyle(book: Book, sheet: Sheet, place: Place, look: Look) -> None:
    sheet.set_style(place, book.styles.derived(sheet.style(place), look))


def put_heading(book: Book, sheet: Sheet, place: Place, title: str, width: float) -> None:
    put(book, sheet, place, title, HEADING_LOOK)
    sheet.set_width(place[1], width)


def put_day_heading(
    book: Book, sheet: Sheet, place: Place, day: date | int, weekday: int, width: float
) -> None:
    fill = WEEKEND if weekday >= SATURDAY else HEADING
    look = replace(HEADING_LOOK, fill=fill, alignment=CENTRED, number_format="General")
    if isinstance(day, date):
        upright = ("horizontal", "center"), ("textRotation", "90")
        look = replace(look, alignment=upright, number_format="ddd d mmm yy")
        sheet.set_height(place[0], _DATE_HEIGHT)
    put(book, sheet, place, day, look)
    sheet.set_width(place[1], width)


def widths_of(rows: Sequence[Sequence[object]], most: int = 60) -> list[int]:
    """For each column, what its longest text needs."""
    widths = [0] * max(map(len, rows))
    for row in rows:
        for column, value in enumerate(row):
            widths[column] = max(widths[column], min(len(str(value or "")) + 3, most))
    return widths
