"""A nurse by day table as people keep it, with their own rows and columns around the days."""

import logging
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from inrc2_hh.formats.grids.cells import DAY_OFF, CellReader, Duty
from inrc2_hh.formats.grids.table import Row, Table, edited, require_width
from inrc2_hh.formats.tree import Node, spelt_as_known, tidy
from inrc2_hh.model.errors import InputError, nearest, require_known, shown

log = logging.getLogger(__name__)

# Rows with such a label may hold shifts' names, or numbers that are shifts' names.
_OWN_ROW = re.compile(r"(sub-?|grand )?total|sum\b|count\b|key\b|legend|notes?\b|\*", re.IGNORECASE)
_OWN_COLUMN = re.compile(r"total|\bsum\b|hours|remark|note|comment|prefer", re.IGNORECASE)
_DAY_LIKE = re.compile(r"[0-9]|\b(week|mon|tue|wed|thu|fri|sat|sun)", re.IGNORECASE)
_WEEKDAY = re.compile(r"[mtwfs][a-z]*", re.IGNORECASE)
_NAME_HEADINGS = ("nurse", "name", "staff", "employee")
_LABELS_SHOWN = 8


class Grid:
    """The cells of a table by nurse and day. `days` gives the day of each column that has one."""

    def __init__(
        self,
        table: Table,
        nurses: Collection[str],
        reader: CellReader,
        days: Mapping[int, int],
    ) -> None:
        self._table = table
        self._reader = reader
        self.header = table.header.cells
        self.columns: dict[int, int] = {}
        for column, day in days.items():
            if self.columns.setdefault(day, column) != column:
                raise self.header[column].fail(f"duplicate column {_text(self.header[column])!r}")
        self._name_column = self._find_names(nurses)
        self._rows: dict[str, Row] = {}
        self._own_rows: list[Row] = []
        for row in table.rows:
            self._sort_row(row, nurses)
        self._require_all(nurses)
        self._own_columns = self._find_own_columns()

    def cell(self, nurse: str, day: int) -> Node:
        return self._rows[nurse].cells[self.columns[day]]

    def duties(self, nurse: str, day: int) -> list[Duty]:
        cell = self.cell(nurse, day)
        try:
            return self._reader.duties(str(cell.value))
        except InputError as error:
            place = f"{nurse}, {_text(self.header[self.columns[day]])}"
            raise cell.fail(f"{error.cause} ({place})") from None

    def tell_what_is_passed_over(self, source: str, days: Collection[int] | None = None) -> None:
        """If `days` are given, the columns of other days are passed over too."""
        rows = [next(filter(None, map(_text, row.cells)), "") for row in self._own_rows]
        columns = [_at(self.header, at) or f"column {at + 1}" for at in self._own_columns]
        columns += [
            _at(self.header, at) for day, at in self.columns.items() if days and day not in days
        ]
        for kind, labels in (("rows", rows), ("columns", columns)):
            if labels:
                some = ", ".join(map(shown, labels[:_LABELS_SHOWN]))
                more = len(labels) - _LABELS_SHOWN
                some += f" and {more} more" if more > 0 else ""
                log.warning("note: %s: these %s are not read: %s", source, kind, some)

    def all_but(self, days: Collection[int]) -> Counter[tuple[str, ...]]:
        """All that is written here, other than the nurses' names and their duties on these days."""
        skipped = {self._name_column, *(self.columns.get(day) for day in days)}
        content: list[tuple[str, ...]] = [(line,) for line in self._table.title.split("\n")]
        content += [tuple(filter(None, map(_text, row.cells))) for row in self._own_rows]
        content += [(_text(title),) for at, title in enumerate(self.header) if at not in skipped]
        for nurse, row in self._rows.items():
            for column, cell in enumerate(row.cells):
                if column not in skipped:
                    content.append((nurse, _at(self.header, column), _text(cell)))
        return Counter(entry for entry in content if entry and entry[-1].strip(",;\t| "))

    def amended(self, data: bytes, changes: Mapping[tuple[str, int], Sequence[Duty]]) -> bytes:
        """The file's bytes with these cells changed, each spelt as the file spells its like."""
        used = Counter(str(self.cell(n, day).value) for n in self._rows for day in self.columns)
        spellings: dict[tuple[Duty, ...], str] = {}
        for text, _ in used.most_common():
            if self._reader.is_duty(text) or text.lower() in DAY_OFF:
                spellings.setdefault(tuple(self._reader.duties(text)), text)
        edits: dict[range, dict[int, str]] = {}
        for (nurse, day), duties in changes.items():
            plain = "\n".join("/".join(filter(None, duty)) for duty in duties)
            row = edits.setdefault(self._rows[nurse].lines, {})
            row[self.columns[day]] = spellings.get(tuple(duties), plain)
        return edited(data, self._table.delimiter, edits)

    def _find_names(self, nurses: Collection[str]) -> int:
        """The column with the most nurses' names, whatever its heading."""
        folded = {name.casefold() for name in nurses}
        days = set(self.columns.values())

        def fit(column: int) -> tuple[int, bool]:
            names = {_at(row.cells, column).casefold() for row in self._table.rows}
            return len(names & folded), _at(self.header, column).lower() in _NAME_HEADINGS

        others = [column for column in range(len(self.header)) if column not in days]
        if not others:
            raise self.header[0].fail("the grid has no column for the nurses' names")
        return max(others, key=fit)

    def _sort_row(self, row: Row, nurses: Collection[str]) -> None:
        first = row.cells[0]
        with first.blamed():
            name = spelt_as_known(_at(row.cells, self._name_column), nurses)
            if name in nurses:
                require_width(row.cells, max(self.columns.values()) + 1)
                if self._rows.setdefault(name, row) is not row:
                    raise InputError(f"duplicate nurse {name!r}")
                return
            days = (_at(row.cells, column) for column in self.columns.values())
            is_weekdays = all(
                _WEEKDAY.fullmatch(_at(row.cells, at)) for at in self.columns.values()
            )
            is_heading = is_weekdays and not name and not self._rows
            if not _OWN_ROW.match(name) and not is_heading and any(map(self._reader.is_duty, days)):
                require_known("nurse", name, nurses)
        self._own_rows.append(row)

    def _require_all(self, nurses: Collection[str]) -> None:
        for name in nurses:
            if name in self._rows:
                continue
            labels = {_at(row.cells, self._name_column): row for row in self._own_rows}
            if slip := nearest(name, labels):
                with labels[slip].cells[0].blamed():
                    require_known("nurse", slip, [name])
            last = (self._table.rows or [self._table.header])[-1]
            raise last.cells[0].fail(f"nurse {name!r} is missing from the grid")

    def _find_own_columns(self) -> list[int]:
        """A column of duties under a missing or misspelt heading must not pass for one."""
        ours = {self._name_column, *self.columns.values()}
        own = []
        rows = [row.cells for row in self._rows.values()]
        for column in range(max(map(len, [self.header, *rows]))):
            title = _at(self.header, column)
            cells = [row[column] for row in rows if _at(row, column)]
            if column in ours or not (title or cells):
                continue
            own.append(column)
            if _OWN_COLUMN.search(title) or (title and not _DAY_LIKE.search(title)):
                continue
            for cell in cells:
                if not self._reader.is_duty(_text(cell)):
                    continue
                if not title:
                    raise cell.fail(f"{cell.value!r} stands in a column with no heading")
                example = _text(self.header[min(self.columns.values())])
                cause = f"the heading {shown(title)} is not of the form {example!r}"
                raise self.header[column].fail(cause)
        return own


def _text(cell: Node) -> str:
    return tidy(str(cell.value))


def _at(cells: Sequence[Node], column: int) -> str:
    return _text(cells[column]) if column < len(cells) else ""
