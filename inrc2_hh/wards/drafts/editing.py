"""New edits from old ones. Each is checked before it is taken."""

from collections.abc import Mapping
from dataclasses import replace

from inrc2_hh.formats.tree import folded, tidy
from inrc2_hh.formats.xlsx.sheet import LAST_ROW
from inrc2_hh.model.errors import InputError, require_count, require_known, require_type, shown
from inrc2_hh.wards.drafts.edits import DatedCell, Edits, TablePlace
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.saved import TABLES, Saved
from inrc2_hh.wards.drafts.tables import EditedTables
from inrc2_hh.wards.files.document import COLUMNS, Cell
from inrc2_hh.wards.workbook.writing import LONGEST_TEXT

# The columns in which a cell may be just the name of a nurse, or of a shift.
_NAMED_IN = {
    "staff": (("wishes", "Who"), ("rules", "Who"), ("cover", "Group")),
    "shifts": (("cover", "Shift"), ("wishes", "Wish"), ("codes", "Means")),
}
_PERIOD_SETTINGS = "from", "to", "days"


def with_table_cells(edits: Edits, tables: EditedTables, cells: Mapping[TablePlace, str]) -> Edits:
    texts = {place: _checked(tables, place, text) for place, text in cells.items()}
    if len(texts) == 1:
        edits = _following_a_new_name(edits, tables, *next(iter(texts.items())))
    for table, row, _ in texts:
        if table == "ward" and tables.text((table, row, "Setting")).lower() in _PERIOD_SETTINGS:
            edits = replace(edits, period=None)

    def differs(place: TablePlace, text: str) -> bool:
        table, row, column = place
        old = tables.saved_rows(table).get(row, {}).get(column, Cell(""))
        return text != old.text or old.lacks_result

    merged = {**edits.tables, **texts}
    return replace(edits, tables={at: text for at, text in merged.items() if differs(at, text)})


def _checked(tables: EditedTables, place: TablePlace, text: str) -> str:
    table, row, column = place
    require_known("table", table, TABLES)
    frame = tables.frames[table]
    require_known("column", column, [*COLUMNS[table], *frame.columns])
    require_count(f"the row of {table}", row, frame.top + 1, LAST_ROW)
    require_type("a cell's text", text, str)
    if row <= frame.floor and row not in tables.saved_rows(table) and row not in tables.rows[table]:
        raise InputError(f"row {row} of {frame.title} is no row of the table: add one at its end")
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{shown(text)} is too long for a cell")
    return tidy(text)


def _following_a_new_name(edits: Edits, tables: EditedTables, place: TablePlace, new: str) -> Edits:
    """One name typed over another is a change of name, which the roster and other tables follow."""
    table, _, column = place
    old = tables.text(place)
    if table not in _NAMED_IN or column != "Name" or not old or not new:
        return edits
    names = tables.names(table)
    if new in names or names.count(old) > 1:
        return edits
    texts = dict(edits.tables)
    for other, naming in _NAMED_IN[table]:
        for row in tables.rows[other]:
            if folded(tables.text((other, row, naming))) == folded(old):
                texts[other, row, naming] = new
    edits = replace(edits, tables=texts, renamed=(*edits.renamed, (table, old, new)))
    if table == "shifts":
        words = {cell: new if word == old else word for cell, word in edits.roster.items()}
        return replace(edits, roster=words)

    def moved(cell: DatedCell) -> DatedCell:
        return (new, cell[1]) if cell[0] == old else cell

    edits = replace(edits, roster={moved(cell): word for cell, word in edits.roster.items()})
    pins = frozenset(map(moved, _pins(edits, tables.saved)))
    return _with_these_pins(edits, tables.saved, pins)


def with_row_set_aside(edits: Edits, tables: EditedTables, nurse: str) -> Edits:
    if folded(nurse) in map(folded, tables.names("staff")):
        raise InputError(f"{shown(nurse)} is on the staff, so her row in the roster is read")
    return replace(edits, renamed=(*edits.renamed, ("staff", nurse, f"# {nurse}")))


def with_words(edits: Edits, grid: Grid, words: Mapping[DatedCell, str]) -> Edits:
    roster = dict(edits.roster)
    for (nurse, day), text in words.items():
        cell = grid.cell(nurse, day)
        word = _word(grid, text)
        if word == grid.saved_word(cell) and cell not in grid.withdrawn:
            roster.pop((nurse, day), None)
        else:
            roster[nurse, day] = word
    return replace(edits, roster=roster)


def _word(grid: Grid, text: str) -> str:
    require_type("a cell's word", text, str)
    text = tidy(text)
    if text in ("", *grid.codes.short):
        return text
    meaning = grid.codes.meaning(text)
    if len(meaning.duties) > 1 or any(skill for _, skill in meaning.duties):
        raise InputError(f"{shown(text)} says more than one shift's name: enter it in the workbook")
    return meaning.word


def with_pins(edits: Edits, saved: Saved, grid: Grid, cells: Mapping[DatedCell, bool]) -> Edits:
    pins = set(_pins(edits, saved))
    for cell, is_pinned in cells.items():
        grid.cell(*cell)
        if is_pinned:
            pins.add(cell)
        else:
            pins.discard(cell)
    return _with_these_pins(edits, saved, frozenset(pins))


def _pins(edits: Edits, saved: Saved) -> frozenset[DatedCell]:
    return saved.pins if edits.pins is None else edits.pins


def _with_these_pins(edits: Edits, saved: Saved, pins: frozenset[DatedCell]) -> Edits:
    return replace(edits, pins=None if pins == saved.pins else pins)
