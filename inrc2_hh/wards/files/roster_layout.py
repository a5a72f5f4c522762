"""Where a roster's days and nurses stand in its table, as a ward hangs it on the wall.

    Ward 7, March 2027                         titles, which may name the month
            |  M  |  T  |  W  |
    Nurse   |  1  |  2  |  3  | Nights         the row of days, with a column of the planner's own
    Ann     |  E  |  AL |     |   0
    Earlies |  1  |  0  |  0  |                a row of the planner's own

That is one *block*. Further blocks may follow below it, each with its own row of days.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby

from inrc2_hh.formats.tree import folded, spelt_as_known
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.codes import Codes
from inrc2_hh.wards.files.dates import Period, Written, date_or_none, in_words
from inrc2_hh.wards.files.day_row import Context, dates_of, day_headings, names_its_month
from inrc2_hh.wards.files.document import Cell, Document, Table, column_named, is_comment

Row = list[Cell]

# Below the first block, fewer days than this in a row are a remark's dates.
_FEWEST_DAYS_BELOW = 5
# Dates this near to each other, or to the ward's period, belong together.
_NEAR_DAYS = 45
_FIGURE = re.compile(r"[-+]?\d[\d.,:% ]*")


@dataclass
class Block:
    """Columns are places in a row's list of cells, and days count from the period's first.

    Attributes
    ----------
    above
        The rows from the block's first down to its first nurse, but for the row of days.
    days
        The day of each column that has one.
    weekday_row
        The one of `above` that gives the weekdays, if any does.
    nurses, others
        The rows of the staff by name, and all other rows below the headings.
    """

    above: list[Row]
    header: Row
    name_column: int
    days: dict[int, int] = field(default_factory=dict)
    weekday_row: Row | None = None
    nurses: dict[str, Row] = field(default_factory=dict)
    others: list[Row] = field(default_factory=list)


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else Cell("", row[0].place)


def blocks_of(
    document: Document, ward: Ward, periods: Sequence[Period], codes: Codes
) -> list[Block]:
    """`periods` are those that the ward is known to be about."""
    table = document.tables.get("roster")
    if table is None or not table.header:
        return []
    return _Finder(document, ward, periods, codes).blocks(_rows(table))


def _rows(table: Table) -> list[Row]:
    return [row for row in (table.header, *table.rows) if row]


class _Finder:
    def __init__(
        self, document: Document, ward: Ward, periods: Sequence[Period], codes: Codes
    ) -> None:
        self._document = document
        self._ward = ward
        self._periods = periods
        self._codes = codes
        self._folded = {folded(name) for name in ward.nurse_index}
        self._last_date: date | None = None

    def blocks(self, rows: list[Row]) -> list[Block]:
        name_column = self._name_column(rows)
        is_nurse = [self._is_nurse(row, name_column) for row in rows]
        across = max(len(self._folded & {folded(cell.text) for cell in row}) for row in rows)
        if across > sum(is_nurse):  # The nurses stand along the top.
            return []
        tops = self._header_places(rows, is_nurse, name_column)
        blocks: list[Block] = []
        for number, top in enumerate(tops):
            end = tops[number + 1] if number + 1 < len(tops) else len(rows)
            above = rows[:top]
            if blocks:  # Its titles are the last rows that the block before took for its own.
                nurses_end = max(at for at in range(top) if is_nurse[at]) + 1
                above = rows[max(nurses_end, top - 3) : top]
            block = Block(list(above), rows[top], name_column)
            self._sort_rows(block, rows[top + 1 : end])
            with self._document.checking(block.header[0]):
                self._read_days(block)
            blocks.append(block)
        if self._ward.is_dated:
            self._mend_hidden_years(blocks)
        self._require_once(blocks)
        return blocks

    def _name_column(self, rows: list[Row]) -> int:
        """The one that is headed so and has names, or else the one with the most."""
        names: Counter[int] = Counter()
        headed = []
        for row in rows:
            for column, cell in enumerate(row):
                if self._name(cell) is not None:
                    names[column] += 1
                elif cell.text and column_named("roster", cell.text):
                    headed.append(column)
        for column in headed:
            if names[column] or not names:
                return column
        return max(sorted(names), key=names.__getitem__, default=0)

    def _is_nurse(self, row: Row, name_column: int) -> bool:
        return not is_comment(row) and self._name(cell_at(row, name_column)) is not None

    def _name(self, cell: Cell) -> str | None:
        """A roster may put the surname first: `Wei, Li` for Li Wei."""
        surname, _, given = cell.text.partition(", ")
        for name in (cell.text, f"{given} {surname}"):
            if folded(name) in self._folded:
                return name
        return None

    def _header_places(self, rows: list[Row], is_nurse: list[bool], name_column: int) -> list[int]:
        """Of rows of days with no nurse between them, the one that says the most is the header."""
        tops: list[int] = []
        best = None
        for place, row in enumerate(rows):
            is_titled = bool(column_named("roster", cell_at(row, name_column).text))
            # A nurse may be called Nurse, but not in the first row.
            if is_nurse[place] and not (is_titled and not tops):
                best = None
                continue
            if is_comment(row):
                continue
            days, detail = self._day_count(row, name_column)
            is_first = not tops or (len(tops) == 1 and best is not None)
            fewest = 1 if is_titled or is_first else _FEWEST_DAYS_BELOW
            if days < fewest and not (is_titled and is_first):
                continue
            # A long row beats a title's date or two, and of long rows the more exact is better.
            if days >= _FEWEST_DAYS_BELOW:
                worth = 1, detail, days, 0
            else:
                worth = 0, min(detail, 1), is_titled, days
            if best is None:
                tops.append(place)
            if best is None or worth > best:
                tops[-1] = place
                best = worth
        # Numbers that happen to count up in a row of totals head no nurses.
        return [top for at, top in enumerate(tops) if at == 0 or any(is_nurse[top:])]

    def _day_count(self, row: Row, name_column: int) -> tuple[int, int]:
        """How many different days a row names, and how many parts of a date it mostly gives."""
        texts = _texts_beside(row, name_column)
        if not self._ward.is_dated and _numbered(texts):
            return len(set(_numbered(texts).values())), 3
        headings = day_headings(texts)
        details = [each.parts for each in headings.values()]
        detail = sorted(details)[len(details) // 2] if details else 0
        if detail <= 1:
            return len(headings), detail
        # A title may repeat one date across the sheet, and a week's date stands over seven days.
        repeats = Counter(each.day_first for each in headings.values())
        return sum(times if times == 7 else 1 for times in repeats.values()), detail

    def _sort_rows(self, block: Block, rows: list[Row]) -> None:
        for row in rows:
            label = cell_at(row, block.name_column)
            if is_comment(row):
                continue
            if not self._is_nurse(row, block.name_column):
                is_heading = not block.nurses and self._day_count(row, block.name_column)[0] > 1
                (block.above if is_heading else block.others).append(row)
                continue
            with self._document.checking(label):
                name = spelt_as_known(self._name(label) or "", self._ward.nurse_index)
                if block.nurses.setdefault(name, row) is not row:
                    block.others.append(row)  # It may be for remarks, which shows later.

    def _read_days(self, block: Block) -> None:
        texts = _texts_beside(block.header, block.name_column)
        for column in self._columns_of_figures(block, day_headings(texts)):
            texts[column] = ""
        headings = day_headings(texts)
        if not self._ward.is_dated:
            block.days = self._undated_days(block, texts, headings)
            return
        if not headings:
            return
        titles = [cell.text for cell in block.header[: min(headings)]]
        weekdays = {}
        for row in block.above:
            own = day_headings(_texts_beside(row, block.name_column))
            if len(own) > 1 and all(each.weekdays for each in own.values()):
                block.weekday_row = row
                weekdays = {column: each.weekdays for column, each in own.items()}
            titles += [cell.text for cell in row]
        if weekdays:
            texts = _weeks_spelt_out(texts, headings)
            headings = day_headings(texts)
        context = Context(self._periods, list(dict.fromkeys(titles)), weekdays, self._last_date)
        try:
            dates = dates_of(texts, headings, context)
        except InputError as error:
            column = error.record if isinstance(error.record, int) else 0
            raise InputError(error.cause, record=block.header[column]) from None
        self._last_date = max(dates.values())
        block.days = {at: (day - self._ward.date(0)).days for at, day in dates.items()}
        first = block.header[min(dates)]
        if not names_its_month(headings, titles):
            span = f"{in_words(min(dates.values()))} to {in_words(self._last_date)}"
            self._document.note(first, f"no month is named, so these days are read as {span}")
        for column, day in dates.items():
            if day.weekday() not in weekdays.get(column, range(7)):
                cause = "the weekday beside this date is another one. The date counts"
                self._document.note(block.header[column], cause)

    def _columns_of_figures(self, block: Block, headings: dict[int, Written]) -> list[int]:
        """Totals headed 1, 2, 3 may happen to lead into a full date. Their cells give them away."""
        if not any(each.day_first.year for each in headings.values()):
            return []
        numbered = [column for column, each in headings.items() if each.parts == 1]
        texts = {cell_at(row, column).text for row in block.nurses.values() for column in numbered}
        texts.discard("")
        if any(map(self._codes.meaning_or_none, texts)):
            return []
        return numbered if any(map(_FIGURE.fullmatch, texts)) else []

    def _undated_days(
        self, block: Block, texts: list[str], headings: dict[int, Written]
    ) -> dict[int, int]:
        for column, each in headings.items():
            if each.day_first.year:
                cause = f"{texts[column]} is a date, and the ward has none: give its From and To"
                raise InputError(cause, record=block.header[column])
        if _numbered(texts) or not headings:
            return _numbered(texts)
        if self._ward.weekday(0) not in headings[min(headings)].weekdays:
            cause = "the ward has no dates, so head its days 0, 1, 2 and so on"
            raise InputError(cause, record=block.header[min(headings)])
        return {column: day for day, column in enumerate(headings)}

    def _mend_hidden_years(self, blocks: list[Block]) -> None:
        """A spreadsheet takes `1 Jan`, typed in December, for the January that is past."""
        start = self._ward.date(0)
        cells = {
            start + timedelta(day): (block, column)
            for block in blocks
            for column, day in block.days.items()
        }
        for stretch in _stretches(cells):
            headings = [cells[day][0].header[cells[day][1]] for day in stretch]
            later = [date_or_none(day.year + 1, day.month, day.day) for day in stretch]
            moved = [day for day in later if day and day not in cells]
            if self._is_near(stretch) or len(moved) < len(stretch) or not self._is_near(moved):
                continue
            if not all(heading.hides_year for heading in headings):
                cause = (
                    f"these days are of {stretch[0].year}, a year before the ward's period, so "
                    "they count as history. If they are meant for the period, correct the year"
                )
                self._document.note(headings[0], cause)
                continue
            for old, new in zip(stretch, moved, strict=True):
                block, column = cells[old]
                block.days[column] = (new - start).days
            cause = f"these dates show no year, and are read as those from {in_words(moved[0])} on"
            self._document.note(headings[0], cause)

    def _is_near(self, dates: Collection[date]) -> bool:
        return any(period.distance(day) <= _NEAR_DAYS for period in self._periods for day in dates)

    def _require_once(self, blocks: list[Block]) -> None:
        """Blocks for different teams may have the same days, but not for the same nurse."""
        seen: dict[int, list[Block]] = {}
        for block in blocks:
            for column, day in block.days.items():
                earlier = seen.setdefault(day, [])
                if any(each is block or each.nurses.keys() & block.nurses for each in earlier):
                    heading = block.header[column]
                    cause = f"{shown(heading.text)} is given twice. Keep one column for each day"
                    self._document.faults.append((heading.place, cause))
                earlier.append(block)


def _texts_beside(row: Row, name_column: int) -> list[str]:
    return ["" if column == name_column else cell.text for column, cell in enumerate(row)]


def _weeks_spelt_out(texts: list[str], headings: dict[int, Written]) -> list[str]:
    """A week's first date may be merged across its seven weekdays."""
    spelt = list(texts)
    for _, group in groupby(headings, texts.__getitem__):
        columns = list(group)
        first = headings[columns[0]]
        readings = {date_or_none(*first.day_first), date_or_none(*first.month_first)}
        dates = [day for day in readings if day]
        if len(columns) == 7 and len(dates) == 1:
            for days, column in enumerate(columns):
                spelt[column] = str(dates[0] + timedelta(days))
    return spelt


def _numbered(texts: list[str]) -> dict[int, int]:
    """The days of a ward without dates, if no number stands twice, as in a row of totals."""
    days = {at: int(text) for at, text in enumerate(texts) if re.fullmatch(r"-?[0-9]{1,4}", text)}
    return days if len(set(days.values())) > 0.8 * len(days) else {}


def _stretches(dates: Collection[date]) -> list[list[date]]:
    stretches: list[list[date]] = []
    for day in sorted(dates):
        if not stretches or (day - stretches[-1][-1]).days > _NEAR_DAYS:
            stretches.append([])
        stretches[-1].append(day)
    return stretches


def plain_table(blocks: Sequence[Block], ward: Ward) -> Table:
    """The roster as one table under whole dates. The planner's own rows become comments."""
    days = sorted({day for block in blocks for day in block.days.values()})
    header = [Cell("Nurse"), *(Cell(str(ward.date(d) if ward.is_dated else d)) for d in days)]
    places = {day: column for column, day in enumerate(days, 1)}
    rows: dict[str, dict[int, Cell]] = {}
    comments = []
    for block in blocks:
        columns = {column: places[day] for column, day in block.days.items()}
        for column in range(max(map(len, [block.header, *block.nurses.values()]))):
            is_used = any(
                cell_at(row, column).text for row in [block.header, *block.nurses.values()]
            )
            if is_used and column not in columns and column != block.name_column:
                columns[column] = len(header)
                header.append(cell_at(block.header, column))
        labelled = [(cell_at(row, block.name_column).text, row) for row in block.others]
        for name, row in [*block.nurses.items(), *labelled]:
            if name and (name not in block.nurses or row is block.nurses[name]):
                cells = rows.setdefault(name, {0: Cell(name)})
                cells.update({new: cell_at(row, old) for old, new in columns.items()})
        unlabelled = [row for name, row in labelled if not name]
        for row in [*block.above, *unlabelled]:
            words = " ".join(dict.fromkeys(cell.text for cell in row if cell.text))
            if words and row is not block.weekday_row:
                comments.append([Cell(f"# {words.lstrip('# ')}")])
    table = [[cells.get(at, Cell("")) for at in range(len(header))] for cells in rows.values()]
    return Table(header, [*comments, *table])
