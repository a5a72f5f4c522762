"""A sheet's values as the text that would be typed for them."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, to_excel

from inrc2_hh.formats.tree import tidy
from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.weekdays import DAYS
from inrc2_hh.wards.files.document import Cell
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.workbook.layout import OUR_COLOURS

# A number from here on, where a date belongs, is a date that lost its format.
FIRST_SERIAL = 20_000
_DATE_COLUMNS = "Days", "To", "From", "Until", "Value"
_MOST_MERGED = 200_000
# In a number format: text in quotes, a colour or a language, and one character as text or as room.
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')


class SheetText:
    """`rows` gives the columns that hold something, by row. A merged range holds it throughout."""

    def __init__(self, book: Book, sheet: Sheet, values: dict[Place, Any]) -> None:
        self.sheet = sheet
        self.values = values
        self._book = book
        self._epoch = MAC_EPOCH if book.counts_from_1904 else WINDOWS_EPOCH
        self._anchors: dict[Place, Place] = {}
        merged = [cells for cells in sheet.merged if (cells.top, cells.left) in values]
        if sum(cells.size for cells in merged) > _MOST_MERGED:
            raise InputError(
                f"the sheet {sheet.title} has over {_MOST_MERGED:,} merged cells, which is beyond "
                "the limits. Unmerge the largest range"
            )
        for cells in merged:
            self._anchors.update(dict.fromkeys(cells.places(), (cells.top, cells.left)))
        self._spread_centred()
        self.rows: dict[int, list[int]] = defaultdict(list)
        for row, column in sorted({*values, *self._anchors, *sheet.formulas}):
            self.rows[row].append(column)

    def _spread_centred(self) -> None:
        """Centre across selection looks like a merged range, and means the same."""
        styles = self._book.styles
        for anchor in self.values:
            place = anchor
            while styles.is_centred_across(self.sheet.style(place)):
                self._anchors[place] = anchor
                place = place[0], place[1] + 1
                if place in self.values or place not in self.sheet.cells:
                    break

    def value(self, place: Place) -> Any:
        return self.values.get(self._anchors.get(place, place))

    def text(self, place: Place, column: str | None = None) -> str:
        """`column` is the heading above it, which may make a number a date or a time."""
        value = self.value(place)
        if value is None:
            return ""
        if isinstance(value, str | bool):
            return tidy(str(value))
        code = self._number_format(place)
        if isinstance(value, int | float):
            if "%" in _LITERAL.sub("", code):
                return f"{100 * value:.10g}%"
            if "%" in re.sub(r"[_*]%", "", code):  # A sign that is only text multiplies nothing.
                return f"{value:.10g}%"
            value = self._without_format(value, column)
        if isinstance(value, datetime) and value.year <= 1904:
            return self._before_dates(value, _LITERAL.sub("", code).lower())
        return _spelt(value)

    def cell(self, place: Place, column: str | None = None) -> Cell:
        sheet = self.sheet
        text = self.text(place, column)
        formula = sheet.formulas.get(place, "")
        hides_year = False
        if isinstance(self.value(place), date):
            hides_year = not re.search("(?i)y|ddd", _LITERAL.sub("", self._number_format(place)))
        fill = 0
        if place in sheet.cells:
            style = sheet.style(place)
            if self._book.styles.colour(style) not in ("", "FFFFFF", *OUR_COLOURS):
                fill = self._book.styles.fill_number(style)
        return Cell(
            text,
            SheetCell(sheet.title, *place),
            formula,
            lacks_result=place in sheet.formulas and not sheet.has_result(place),
            hides_year=hides_year,
            comment=sheet.comments.get(place, ""),
            fill=fill,
        )

    def _number_format(self, place: Place) -> str:
        return self._book.styles.number_format(self.sheet.style(self._anchors.get(place, place)))

    def _without_format(self, number: float, column: str | None) -> Any:
        if column in ("Starts", "Ends") and 0 < number < 1:
            return timedelta(number)
        if column in _DATE_COLUMNS and number >= FIRST_SERIAL:
            with suppress(OverflowError, ValueError):
                return from_excel(number, self._epoch)
        return number

    def _before_dates(self, value: datetime, code: str) -> str:
        """A small number that is shown as a weekday, as a day, or as a time of 24:00 or later."""
        number = int(to_excel(value, self._epoch))
        if "h" in code or "d" not in code:
            return _spelt(timedelta(days=1, hours=value.hour, minutes=value.minute))
        return DAYS[(number - 2) % 7] if "ddd" in code else str(number)


def _spelt(value: Any) -> str:
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(value, date):
        return value.isoformat()[:10]
    return f"{value:.15g}"
