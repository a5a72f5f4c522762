"""Entering duties in a workbook's roster, wherever its days and nurses stand."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from inrc2_hh.formats.xlsx import printing
from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Range, Sheet
from inrc2_hh.formats.xlsx.styles import Look
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.model.weekdays import DAY_NAMES
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.dates import written_date
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.files.roster_layout import Block, Row, cell_at
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.layout import HEADER_ROW, HELP, TITLES
from inrc2_hh.wards.workbook.pages import pages_of_weeks
from inrc2_hh.wards.workbook.reading import title_of

NurseDay = tuple[str, int]

# No word fits in a column that is narrower than this.
_NARROW = 4.5
_WIDEST_NAME = 36
_FEWEST_CODES = 3
# The roster's 11 points print as more than 9.
_PRINT_PERCENT = 85
# For a heading that gave a weekday alone, a day, or a day and its month.
_FORMATS_BY_PARTS = "ddd", "d", "d mmm"


@dataclass
class Grid:
    """A block of the roster, in the sheet's own rows and columns."""

    top: int
    name_column: int
    columns: dict[int, int]  # by day
    rows: dict[str, int]  # by nurse
    weekday_row: int | None = None


class Location(NamedTuple):
    grid: Grid
    place: Place


class Growth(NamedTuple):
    """Whether new days get a block of their own, and whether the old ones get full dates."""

    is_underneath: bool = False
    in_full_dates: bool = False


class RosterSheet:
    """The sheet is added if the workbook has none.

    Attributes
    ----------
    is_ours
        Whether we laid it out. One of the planner's keeps its borders and its way of printing.
    values
        What its cells held before any change.
    """

    def __init__(self, book: Book, file: WardPeriod) -> None:
        self._book = book
        self._file = file
        self._ward = file.ward
        title = title_of(book, "roster")
        self.sheet: Sheet = book.sheet(title) if title else book.add_sheet(TITLES["roster"])
        self.values = read_values(book, [self.sheet.title])[self.sheet.title]
        self.is_ours = not self.values or self.values.get((1, 1)) == HELP["roster"]
        self._grids = [_grid(block) for block in file.blocks]
        if not self.values:
            layout.put(book, self.sheet, (1, 1), HELP["roster"], layout.HELP_LOOK)
            printing.freeze(self.sheet, (HEADER_ROW + 1, 2))
        self._spellings = self._usual_spellings()

    def locate(self, cell: NurseDay) -> Location | None:
        nurse, day = cell
        for grid in self._grids:
            if nurse in grid.rows and day in grid.columns:
                return Location(grid, (grid.rows[nurse], grid.columns[day]))
        return None

    def has_the_days_of(self, blocks: Sequence[Block]) -> bool:
        """Whether these blocks have each day just where this sheet has it."""
        read = [(grid.top, grid.columns) for grid in map(_grid, blocks)]
        return read == [(grid.top, grid.columns) for grid in self._grids]

    def enter(self, words: Mapping[NurseDay, str], growth: Growth) -> dict[Place, str]:
        """Write a shift's name or an away word in each cell. Returns what was written where."""
        if growth.in_full_dates:
            self._write_full_dates()
        self._make_room([cell for cell in words if self.locate(cell) is None], growth)
        written = {}
        for cell, word in words.items():
            place = self._place(cell)
            self._unmerge(place)
            written[place] = self._spellings.get(word, word)
            layout.put(
                self._book, self.sheet, place, written[place] or None, self._look(place, word)
            )
        return written

    def colour(self, words: Mapping[NurseDay, str]) -> None:
        """Give cells that are filled in the colour of their word, where the colour is ours."""
        for cell, word in words.items():
            place = self._place(cell)
            colour = self._book.styles.colour(self.sheet.style(place))
            if self.is_ours or colour in layout.OUR_COLOURS:
                layout.restyle(self._book, self.sheet, place, self._look(place, word))

    def set_printing(self) -> None:
        """Print the period, in whole weeks to a page."""
        grid = self._grids[0]
        days = range(self._file.days)
        if not self.is_ours or len(self._grids) > 1 or not all(d in grid.columns for d in days):
            return
        area = printing.print_area(self._book, self.sheet)
        if area and not self._is_our_area(area):
            return  # The planner has chosen what to print.
        columns = [grid.columns[day] for day in days]
        left = grid.name_column if min(columns) <= grid.name_column + 1 else min(columns)
        cells = Range(grid.top, left, self._last_used()[0], max(columns))
        printing.set_print_area(self._book, self.sheet, cells)
        printing.repeat_on_each_page(
            self._book, self.sheet, range(grid.top, grid.top + 1), grid.name_column
        )
        printing.set_page(self.sheet, _PRINT_PERCENT)
        room = printing.PAGE_WIDTH * 100 / _PRINT_PERCENT - self.sheet.width(grid.name_column)
        pages = pages_of_weeks(self._ward, [self.sheet.width(column) for column in columns], room)
        starts = sorted(grid.columns[page[0]] for page in pages[1:])
        printing.break_before(self.sheet, "colBreaks", starts)

    def _is_our_area(self, area: str) -> bool:
        """Whether it runs from the row of days to the end of this period, or of the one before."""
        if not re.fullmatch(r"[A-Z]+\d+:[A-Z]+\d+", area):
            return False
        ends = [self._file.days - 1]
        if self._file.planned and self._ward.is_dated:
            ends.append((self._file.planned.last - self._ward.date(0)).days)
        grid = self._grids[0]
        cells = Range.of(area)
        return cells.top == grid.top and cells.right in map(grid.columns.get, ends)

    def _place(self, cell: NurseDay) -> Place:
        location = self.locate(cell)
        assert location  # Room has been made for it.
        return location.place

    def _usual_spellings(self) -> dict[str, str]:
        """Short codes, if the planner's roster is kept in those or has no room for words."""
        if self.is_ours:
            # A shift may be called Leave, and the word would then be read as that.
            names = {name.casefold(): name for name in self._ward.shift_index}
            taken = [word for word in (OFF, LEAVE, SICK) if names.get(word, word) != word]
            return {word: self._file.codes.short[word] for word in taken}
        entries = list(self._file.entries.values())
        shifts = [entry for entry in entries if entry.duties and not entry.duties[0][1]]
        in_words = sum(entry.cell.text.casefold() == entry.word.casefold() for entry in shifts)
        in_codes = len(shifts) - in_words
        widths = [self.sheet.width(at) for grid in self._grids for at in grid.columns.values()]
        is_narrow = 0 < max(widths, default=0) < _NARROW
        if in_codes < in_words or (in_codes < _FEWEST_CODES and not is_narrow):
            return {}
        away = [entry for entry in entries if entry.away]
        used = Counter((entry.word, entry.cell.text) for entry in [*shifts, *away])
        spellings = dict(self._file.codes.short)
        for (word, text), _ in reversed(used.most_common()):
            # A ward's own code for leave is for one kind of it.
            if word not in (LEAVE, SICK) or text not in self._file.own_codes:
                spellings[word] = text
        return spellings

    def _look(self, place: Place, word: str) -> Look:
        """What the planner has set stays."""
        styles = self._book.styles
        style = self.sheet.style(place)
        look = Look()
        if self.is_ours and not styles.has_border(style):
            look = replace(look, border=layout.BOX)
        if not styles.is_aligned(style) and self.is_ours:
            look = replace(look, alignment=(*layout.CENTRED, ("shrinkToFit", "1")))
        colour = ""
        if word in self._ward.shift_index:
            colour = layout.shift_colour(self._ward.shift_index[word])
        elif word in (LEAVE, SICK):
            colour = layout.AWAY
        if styles.colour(style) in {"", *layout.OUR_COLOURS} - {colour}:
            look = replace(look, fill=colour)
        return look

    def _unmerge(self, place: Place) -> None:
        """The other days of a merged range keep what it said."""
        cells = self.sheet.unmerge(place)
        value = self.values.get((cells.top, cells.left)) if cells else None
        if cells and value is not None:
            for each in list(cells.places())[1:]:
                layout.put(self._book, self.sheet, each, value)

    def _write_full_dates(self) -> None:
        """Each heading still shows as much of its date as it did."""
        for block in self._file.blocks:
            for column, day in block.days.items():
                heading = written_date(block.header[column].text)
                if heading is None or heading.day_first.year:
                    continue
                place = _number(block.header), column + 1
                look = Look(number_format=_FORMATS_BY_PARTS[heading.parts])
                self._unmerge(place)
                layout.put(self._book, self.sheet, place, self._ward.date(day), look)

    def _make_room(self, cells: Sequence[NurseDay], growth: Growth) -> None:
        """A roster in one block grows right and down. Under several blocks come new ones."""
        days_of = defaultdict(set)
        for nurse, day in cells:
            days_of[nurse].add(day)
        groups = defaultdict(list)
        for nurse, own in days_of.items():
            groups[frozenset(own)].append(nurse)
        is_stacked = len(self._grids) > 1 or growth.is_underneath
        if cells and not self._grids:
            self._add_grid()
        for days, nurses in groups.items():
            grid = self._add_grid() if is_stacked else self._grids[0]
            for column, day in enumerate(
                sorted(days - set(grid.columns)), self._last_used(grid.top)[1] + 1
            ):
                self._add_day(grid, day, column)
            for nurse in nurses:
                if nurse not in grid.rows:
                    self._add_nurse(grid, nurse)

    def _last_used(self, top: int = 1) -> Place:
        """The last row and the last column that hold anything, from this row down."""
        sheet = self.sheet
        used = [*self.values, *sheet.formulas, *sheet.comments, *sheet.changed]
        used += [(cells.bottom, cells.right) for cells in sheet.merged if cells.size < 4000]
        used = [place for place in used if place[0] >= top] or [(0, 0)]
        return max(row for row, _ in used), max(column for _, column in used)

    def _add_grid(self) -> Grid:
        name_column = self._grids[0].name_column if self._grids else 1
        grid = Grid(self._last_used()[0] + 2, name_column, {}, {})
        layout.put(self._book, self.sheet, (grid.top, name_column), "Nurse", layout.HEADING_LOOK)
        self._grids.append(grid)
        return grid

    def _add_day(self, grid: Grid, day: int, column: int) -> None:
        ward = self._ward
        title = ward.date(day) if ward.is_dated else day
        # The latest day that has the same weekday looks as this one should.
        alike = sorted(grid.columns, key=lambda other: ((other - day) % 7 == 0, other))
        grid.columns[day] = column
        if self.is_ours or not alike:
            width = max(layout.DAY_WIDTH, 0.85 * min(max(map(len, ward.shift_index)), 14) + 1)
            if len(self._grids) > 1 and grid is not self._grids[0]:
                width = self.sheet.width(column)
            layout.put_day_heading(
                self._book, self.sheet, (grid.top, column), title, ward.weekday(day), width
            )
        else:
            self._copy_heading(grid, grid.columns[alike[-1]], column, title, ward.weekday(day))
        for row in grid.rows.values() if alike else ():
            self._copy_style((row, grid.columns[alike[-1]]), (row, column))

    def _copy_heading(
        self, grid: Grid, model: int, column: int, title: date | int, weekday: int
    ) -> None:
        """The heading is a whole date, though it may show as a day's number."""
        book = self._book
        sheet = self.sheet
        sheet.set_width(column, sheet.width(model) or layout.DAY_WIDTH)
        sheet.set_style((grid.top, column), sheet.style((grid.top, model)))
        code = book.styles.number_format(sheet.style((grid.top, model)))
        shows_date = re.search(r"(?i)\bd+\b", code) or isinstance(title, int)
        look = Look() if shows_date else Look(number_format="d")
        layout.put(book, sheet, (grid.top, column), title, look)
        if grid.weekday_row:
            length = len(str(self.values.get((grid.weekday_row, model), "")))
            place = grid.weekday_row, column
            sheet.set_style(place, sheet.style((grid.weekday_row, model)))
            layout.put(book, sheet, place, DAY_NAMES[weekday][: length if 0 < length < 3 else 3])
        above = min(grid.top, grid.weekday_row or grid.top) - 1, column
        is_free = above not in self.values and not any(c.holds(above) for c in sheet.merged)
        begins = isinstance(title, date) and (title.day == 1 or title == self._ward.start)
        if begins and above[0] and is_free and above not in sheet.formulas:
            layout.put(book, sheet, above, f"{title:%B %Y}")

    def _add_nurse(self, grid: Grid, nurse: str) -> None:
        """Under the last nurse if that row is free, and else under everything."""
        model = max(grid.rows.values(), default=None)
        row = (model or max(grid.top, grid.weekday_row or 0)) + 1
        taken = {row for row, _ in [*self.values, *self.sheet.formulas, *self.sheet.changed]}
        if row in taken or any(cells.top <= row <= cells.bottom for cells in self.sheet.merged):
            row = self._last_used()[0] + 1
        grid.rows[nurse] = row
        self.sheet.extend_tables((row, grid.name_column))
        for column in [grid.name_column, *grid.columns.values()] if model else ():
            self._copy_style((model or row, column), (row, column))
        look = Look(border=layout.BOX) if self.is_ours else Look()
        layout.put(self._book, self.sheet, (row, grid.name_column), nurse, look)
        width = min(len(nurse) + 2, _WIDEST_NAME)
        if self.is_ours and self.sheet.width(grid.name_column) < width:
            self.sheet.set_width(grid.name_column, width)

    def _copy_style(self, model: Place, place: Place) -> None:
        """A new cell gets its neighbour's font, borders and lock, unless it has a style."""
        if not self.sheet.style(place):
            self.sheet.set_style(
                place, self._book.styles.derived(self.sheet.style(model), Look(fill=""))
            )


def _grid(block: Block) -> Grid:
    return Grid(
        top=_number(block.header),
        name_column=block.name_column + 1,
        columns={day: column + 1 for column, day in block.days.items()},
        rows={nurse: _number(row) for nurse, row in block.nurses.items()},
        weekday_row=_number(block.weekday_row) if block.weekday_row else None,
    )


def _number(row: Row) -> int:
    place = cell_at(row, 0).place
    assert isinstance(place, SheetCell)
    return place.row
