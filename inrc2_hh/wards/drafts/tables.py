"""A workbook's tables with their edits: as a document to read, and as cells to write."""

from collections import defaultdict
from dataclasses import replace

from inrc2_hh.formats.tree import folded
from inrc2_hh.wards.drafts.edits import Edits, Renamed, TablePlace
from inrc2_hh.wards.drafts.saved import TABLES, Frame, Saved, place_of, rows_below
from inrc2_hh.wards.files.document import COLUMNS, Cell, Table
from inrc2_hh.wards.files.messages import SheetCell

Rows = dict[int, dict[str, Cell]]  # by the sheet's row, and then by a column's name


class EditedTables:
    """Saving writes the very cells that were laid over the document here.

    Attributes
    ----------
    document
        The saved one, with the edits of its tables and the new names in its roster.
    frames
        By table, with the columns that the edits add.
    rows
        By table, the rows that hold anything.
    relabelled
        The cells of the sheet Roster that get another text.
    """

    def __init__(self, saved: Saved, edits: Edits) -> None:
        self.saved = saved
        self.document = replace(saved.document, tables=dict(saved.document.tables))
        self.frames = dict(saved.frames)
        self.relabelled: dict[SheetCell, str] = {}
        self._saved_rows: dict[str, Rows] = {}
        by_table: dict[str, dict[tuple[int, str], str]] = defaultdict(dict)
        for (name, row, column), text in edits.tables.items():
            by_table[name][row, column] = text
        for name, texts in by_table.items():
            self.frames[name] = _widened(saved.frames[name], name, {column for _, column in texts})
            self.document.tables[name] = self._edited(name, texts)
        self.rows = {name: _rows(self.document.tables, self.frames, name) for name in TABLES}
        self._relabel(edits.renamed)

    def text(self, place: TablePlace) -> str:
        name, row, column = place
        return self.rows[name].get(row, {}).get(column, Cell("")).text

    def names(self, table: str) -> list[str]:
        """Of the staff or of the shifts."""
        return [self.text((table, row, "Name")) for row in self.rows[table]]

    def next_row(self, table: str) -> int:
        return max([self.frames[table].floor, *self.rows[table]]) + 1

    def locate(self, place: SheetCell) -> tuple[str | None, str | None]:
        """The table and the column that a cell of the workbook belongs to, if any."""
        for name, frame in self.frames.items():
            if frame.title == place.sheet:
                columns = {number: column for column, number in frame.columns.items()}
                return name, columns.get(place.column)
        return None, None

    def saved_rows(self, table: str) -> Rows:
        if table not in self._saved_rows:
            self._saved_rows[table] = _rows(self.saved.document.tables, self.saved.frames, table)
        return self._saved_rows[table]

    def _edited(self, name: str, texts: dict[tuple[int, str], str]) -> Table:
        frame = self.frames[name]
        old = self.saved.document.tables.get(name, Table([]))
        header = {place_of(cell).column: cell for cell in old.header}
        for column, number in frame.columns.items():
            header.setdefault(number, Cell(column, SheetCell(frame.title, frame.top, number)))
        rows = {
            row: {place_of(cell).column: cell for cell in cells}
            for row, cells in rows_below(old, frame.top).items()
        }
        for (row, column), text in texts.items():
            number = frame.columns[column]
            rows.setdefault(row, {})[number] = Cell(text, SheetCell(frame.title, row, number))
        table = Table(list(header.values()))
        for row, cells in sorted(rows.items()):
            empty = {number: Cell("", SheetCell(frame.title, row, number)) for number in header}
            table.rows.append(list((empty | cells).values()))
        return table

    def _relabel(self, renamed: Renamed) -> None:
        roster = self.document.tables.get("roster")
        saved = self.saved_rows("staff").values()
        nurses = {folded(cells["Name"].text) for cells in saved if "Name" in cells} - {""}
        leavers = nurses - set(map(folded, self.names("staff")))
        if roster is None or not (renamed or leavers):
            return
        name_column = _name_column(roster, nurses)
        rows = []
        for row in roster.rows:
            texts = [
                _after(renamed, "staff" if at == name_column else "shifts", cell.text)
                for at, cell in enumerate(row)
            ]
            filled = [text for text in texts if text]
            if len(filled) == 1 and folded(filled[0]) in leavers:  # She was never rostered.
                texts = [""] * len(texts)
            cells = []
            for cell, text in zip(row, texts, strict=True):
                if text != cell.text and not cell.formula:
                    self.relabelled[place_of(cell)] = text
                cells.append(cell._replace(text=text))
            rows.append(cells)
        self.document.tables["roster"] = Table(roster.header, rows)


def _name_column(roster: Table, nurses: set[str]) -> int:
    """The first with the most different names. A nurse may be called as a shift is."""
    found: dict[int, set[str]] = defaultdict(set)
    for row in roster.rows:
        for at, cell in enumerate(row):
            if folded(cell.text) in nurses:
                found[at].add(cell.text)
    return max(sorted(found), key=lambda at: len(found[at]), default=0)


def _after(renamed: Renamed, table: str, text: str) -> str:
    for own, old, new in renamed:
        if own == table and folded(text) == folded(old):
            text = new
    return text


def _widened(frame: Frame, name: str, used: set[str]) -> Frame:
    """New columns go to the right of all else. A new table gets all its columns."""
    wanted = [column for column in COLUMNS[name] if column in used or not frame.columns]
    new = [column for column in wanted if column not in frame.columns]
    numbers = {column: number for number, column in enumerate(new, frame.width + 1)}
    titles = {column: column for column in new}
    return replace(frame, columns=frame.columns | numbers, titles=frame.titles | titles)


def _rows(tables: dict[str, Table], frames: dict[str, Frame], name: str) -> Rows:
    frame = frames[name]
    rows = {}
    for row, cells in rows_below(tables.get(name, Table([])), frame.top).items():
        by_number = {place_of(cell).column: cell for cell in cells}
        named = {column: by_number[number] for column, number in frame.columns.items()}
        if any(cell.text or cell.formula for cell in named.values()):
            rows[row] = named
    return rows
