"""The sheet Print: the period's roster in short codes, a page at a time, each with its legend.

Its cells are formulas that look into the roster, so it never shows a shift that has since been
changed by hand. Their key, from the roster's words to codes, stands beside what is printed.
"""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from openpyxl.utils import get_column_letter

from inrc2_hh.formats.tree import tidy
from inrc2_hh.formats.xlsx import markup, printing
from inrc2_hh.formats.xlsx.book import Book, quoted
from inrc2_hh.formats.xlsx.sheet import ORDER, Place, Range, Sheet
from inrc2_hh.formats.xlsx.styles import Font, Look
from inrc2_hh.model.totals import night_shifts
from inrc2_hh.model.weekdays import DAYS, SATURDAY
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.dates import in_words
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.own_sheets import rewriting
from inrc2_hh.wards.workbook.pages import pages_of_weeks
from inrc2_hh.wards.workbook.roster_sheet import Location, RosterSheet

TITLE = "Print"

# Widths are in characters. The page is fitted to this one, which leaves 11 points above 9 even
# where the spreadsheet has to take a wider font than the workbook's.
_PAGE_WIDTH = 130
_WIDEST_NAME = 36
_NARROWEST_DAY = 3.4
_WIDEST_DAY = 6.0
# Heights are in points.
_PAGE_HEIGHT = 530
_TITLE_HEIGHT = 21
_LINE_HEIGHT = 14
_TALLEST_ROW = 24
# In a larger roster the codes are plain text, since so many formulas make a workbook slow.
_MOST_FORMULAS = 12_000
_LONGEST_OWN_CODE = 3
_WEEKEND = "EFEFEF"
_NIGHT = Look(Font(bold=True, colour="FFFFFF"), "2F4A6B")
_ABSENT = Look(Font(bold=True, italic=True), "9C9C9C")


def write_wall(
    book: Book, file: WardPeriod, roster: RosterSheet, written: Mapping[Place, str]
) -> Sheet:
    """`written` is what has just been entered in the roster."""
    wall = _Wall(book, file, roster, written)
    with rewriting(book, TITLE, seal_place=(1, wall.key_column + 3)) as sheet:
        wall.write(sheet)
    return sheet


class _Wall:
    def __init__(
        self, book: Book, file: WardPeriod, roster: RosterSheet, written: Mapping[Place, str]
    ) -> None:
        self._book = book
        self._file = file
        self._ward = ward = file.ward
        self._roster = roster
        self._codes = file.codes
        self._anchors = {
            place: (cells.top, cells.left)
            for cells in roster.sheet.merged
            if cells.size <= ward.days * len(ward.staff)
            for place in cells.places()
        }
        self._texts = {place: str(value) for place, value in roster.values.items()} | dict(written)
        self._nurses = [nurse.name for nurse in ward.staff if ward.employed(nurse)]
        self._is_live = len(self._nurses) * file.days <= _MOST_FORMULAS
        self._legend = self._usual_legend()
        self._key: dict[str, str] = {}
        for text in self._codes.spellings:
            self._learn(text)
        for nurse in self._nurses:
            for day in range(file.days):
                self._learn(self._text(roster.locate((nurse, day))))
        longest = max(map(len, self._legend))
        self._name_width = min(max(map(len, ["Nurse", *self._nurses])) + 2, _WIDEST_NAME)
        needed = max(_NARROWEST_DAY, 1.2 * longest + 0.6)
        room = _PAGE_WIDTH - self._name_width
        self._pages = pages_of_weeks(ward, [needed] * file.days, room)
        self._columns = max(map(len, self._pages))
        self._day_width = max(needed, min(room / self._columns, _WIDEST_DAY))
        self.key_column = self._columns + 3

    def write(self, sheet: Sheet) -> None:
        self._sheet = sheet
        sheet.set_width(1, self._name_width)
        for column in range(self._columns):
            sheet.set_width(column + 2, self._day_width)
        entries = [
            f"{code} {meaning}".replace(" ", "\xa0") for code, meaning in self._legend.items()
        ]
        width = int(self._name_width + self._columns * self._day_width)
        legend = textwrap.wrap(
            "     ".join(entries), max(int(1.1 * width), 40), break_on_hyphens=False
        )
        legend = [line.replace("\xa0", " ") for line in legend]
        room = max(
            _PAGE_HEIGHT - _TITLE_HEIGHT - (len(legend) + 3) * _LINE_HEIGHT, 10 * _LINE_HEIGHT
        )
        pages_down = max(math.ceil(len(self._nurses) / (room // _LINE_HEIGHT)), 1)
        on_a_page = max(math.ceil(len(self._nurses) / pages_down), 1)
        height = min(room // on_a_page, _TALLEST_ROW)
        tops = []
        row = 1
        for days in self._pages:
            for first in range(0, max(len(self._nurses), 1), on_a_page):
                tops.append(row)
                row = self._put_headings(row, days)
                for nurse in self._nurses[first : first + on_a_page]:
                    self._put_row(row, nurse, days)
                    sheet.set_height(row, height)
                    row += 1
                for line in legend:
                    self._put_line(row, line, Look(Font()), _LINE_HEIGHT)
                    row += 1
        printed = Range(1, 1, row - 1, self._columns + 1)
        self._put_key()
        self._colour_by_code(printed._replace(left=2))
        printing.set_page(sheet, None)
        printing.set_print_area(self._book, sheet, printed)
        printing.break_before(sheet, "rowBreaks", tops[1:])

    def _usual_legend(self) -> dict[str, str]:
        short = self._codes.short
        legend = {}
        for shift in self._ward.shifts:
            words = [shift.name] if shift.name != short[shift.name] else []
            if shift.starts and shift.ends:
                words.append(f"{shift.starts:%H:%M}-{shift.ends:%H:%M}")
            legend[short[shift.name]] = f"= {' '.join(words) or shift.name}"
        return legend | {short[word]: f"= {word}" for word in (OFF, LEAVE, SICK)}

    def _learn(self, text: str) -> None:
        """A short code of the planner's for an absence says more than ours, and stays."""
        meaning = self._codes.meaning_or_none(tidy(text))
        if text in self._key or not text:
            return
        self._key[text] = self._codes.short[meaning.word] if meaning else ""
        is_own = tidy(text) in self._file.own_codes and len(text) <= _LONGEST_OWN_CODE
        if meaning and meaning.is_absence and is_own:
            self._key[text] = text
            self._legend[text] = f"= {meaning.word}"

    def _text(self, location: Location | None) -> str:
        if location is None:
            return ""
        return self._texts.get(self._anchors.get(location.place, location.place), "")

    def _put_line(self, row: int, text: str, look: Look, height: float) -> None:
        layout.put(self._book, self._sheet, (row, 1), text, look)
        self._sheet.set_height(row, height)

    def _put_headings(self, row: int, days: range) -> int:
        """Returns the row after them."""
        ward = self._ward
        span = f"day {days[0]} to day {days[-1]}"
        if ward.is_dated:
            span = f"{in_words(ward.date(days[0]))} to {in_words(ward.date(days[-1]))}"
        self._put_line(row, f"{ward.name}, {span}", Look(Font(14, bold=True)), _TITLE_HEIGHT)
        months = groupby(days, lambda day: ward.date(day).month if ward.is_dated else 0)
        starts = [next(own) for _, own in months]
        for start in starts if len(starts) > 1 else ():
            place = row + 1, start - days[0] + 2
            layout.put(
                self._book, self._sheet, place, f"{ward.date(start):%b}", Look(Font(bold=True))
            )
        self._sheet.set_height(row + 1, _LINE_HEIGHT if len(starts) > 1 else 4)
        self._put_line(row + 2, "", layout.HEADING_LOOK, _LINE_HEIGHT)
        self._put_line(row + 3, "Nurse", layout.HEADING_LOOK, _LINE_HEIGHT)
        for column, day in enumerate(days, 2):
            look = self._day_look(day)
            look = replace(
                look, font=Font(bold=True), fill=layout.WEEKEND if look.fill else layout.HEADING
            )
            layout.put(
                self._book, self._sheet, (row + 2, column), DAYS[ward.weekday(day)][:2], look
            )
            number = ward.date(day).day if ward.is_dated else day
            layout.put(self._book, self._sheet, (row + 3, column), number, look)
        return row + 4

    def _day_look(self, day: int) -> Look:
        """A heavy line parts the weeks."""
        weekday = self._ward.weekday(day)
        left = "medium" if weekday == 0 else "thin"
        right = "medium" if weekday == 6 else "thin"
        fill = _WEEKEND if weekday >= SATURDAY else None
        return Look(
            Font(), fill, (left, right, "thin", "thin"), (*layout.CENTRED, ("shrinkToFit", "1"))
        )

    def _put_row(self, row: int, nurse: str, days: range) -> None:
        look = Look(Font(), border=layout.BOX, alignment=(("vertical", "center"),))
        layout.put(self._book, self._sheet, (row, 1), nurse, look)
        for column, day in enumerate(days, 2):
            location = self._roster.locate((nurse, day))
            formula = self._formula(row, nurse, location) if location and self._is_live else None
            self._sheet.put((row, column), self._key.get(self._text(location), ""), formula)
            layout.restyle(self._book, self._sheet, (row, column), self._day_look(day))

    def _formula(self, row: int, nurse: str, location: Location) -> str:
        """It finds the nurse by name, since a reference to her cell would follow that if moved."""
        grid, place = location
        source_row, source_column = self._anchors.get(place, place)
        title = quoted(self._roster.sheet.title)
        bottom = max(grid.rows.values()) + 1

        def column(number: int) -> str:
            letter = get_column_letter(number)
            return f"{title}!${letter}${grid.top}:${letter}${bottom}"

        position = str(source_row - grid.top + 1)
        as_written = self._roster.values.get((source_row, grid.name_column), nurse)
        is_found_by_name = isinstance(as_written, str) and as_written.lower() == nurse.lower()
        if is_found_by_name and not set("*?~") & set(nurse):
            position = f"MATCH($A{row},{column(grid.name_column)},0)"
        word = f'INDEX({column(source_column)},{position})&""'
        first, second = (get_column_letter(self.key_column + step) for step in (0, 1))
        key = f"${first}$3:${second}${len(self._key) + 2}"
        return f'IFERROR(VLOOKUP({word},{key},2,0)&"",IFERROR({word},"?"))'

    def _put_key(self) -> None:
        rows: Sequence[tuple[str, str]] = [
            ("Make changes on the sheet Roster. This sheet follows it.", ""),
            ("In the roster", "Printed as"),
            *self._key.items(),
        ]
        for row, texts in enumerate(rows if self._is_live else (), 1):
            for column, text in enumerate(texts, self.key_column):
                if text:
                    layout.put(self._book, self._sheet, (row, column), text, layout.HELP_LOOK)
        self._sheet.set_width(self.key_column, 16)

    def _colour_by_code(self, cells: Range) -> None:
        """Nights are white on dark and absences grey, so that both stand out without colour."""
        looks = dict.fromkeys(self._legend, _ABSENT)
        del looks[self._codes.short[OFF]]
        nights = night_shifts(self._ward)
        for shift, index in self._ward.shift_index.items():
            look = Look(Font(bold=True), layout.shift_colour(index))
            looks[self._codes.short[shift]] = _NIGHT if shift in nights else look
        self._sheet.remove("conditionalFormatting")
        rules = markup.insert_in_order(
            self._sheet.root, markup.new("conditionalFormatting", sqref=cells), ORDER
        )
        for priority, (code, look) in enumerate(looks.items(), 1):
            style = self._book.styles.conditional(look)
            rule = markup.add(rules, "cfRule", type="expression", dxfId=style, priority=priority)
            # A heading may equal a code, as `Sa` or `1`, so only the nurses' rows count.
            literal = markup.escaped(code).replace('"', '""')
            markup.add(rule, "formula").text = f'AND(B1="{literal}",$A1<>"",$A1<>"Nurse")'
