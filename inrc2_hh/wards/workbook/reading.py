"""From a workbook, as people keep one, to a document."""

import re
from contextlib import suppress
from datetime import date

from inrc2_hh.formats.xlsx.book import Book, open_book
from inrc2_hh.formats.xlsx.package import refusing_damage
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.wards.files.codes import speaks_of_absence
from inrc2_hh.wards.files.dates import Period
from inrc2_hh.wards.files.document import (
    COLUMNS,
    FORMAT,
    Cell,
    Document,
    Table,
    column_named,
    table_named,
)
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.files.text import require_version
from inrc2_hh.wards.workbook.cells import FIRST_SERIAL, SheetText
from inrc2_hh.wards.workbook.layout import FORMER_HELP, HELP, PLANNED, SEAL, TITLES

_HEADER_WITHIN = 30
WIDEST = 4000
_MOST_PLACES = 2_000_000
# A sheet of the planner's own is searched for leave, unless it has more bytes of XML than this.
_LARGEST_SEARCHED = 2_000_000
_OUR_RESULTS = re.compile(
    r"(Totals|Cover by day|Broken rules|Changes|Pinned cells|Rule examples)( \d+)?"
)


def read_document(data: bytes) -> Document:
    with refusing_damage():
        return _Reader(open_book(data)).document()


def title_of(book: Book, table: str) -> str | None:
    """The sheet that holds one of the ward's tables."""
    return next((title for title in book.parts if table_named(title) == table), None)


class _Reader:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._document = Document()

    def document(self) -> Document:
        book = self._book
        document = self._document
        titles = self._titles()
        others = [title for title in book.parts if title not in titles.values()]
        searched = [title for title in others if self._is_searched(title)]
        values = read_values(book, titles.values()) | read_values(
            book, searched, with_formulas=False
        )
        texts = {
            title: SheetText(book, book.sheet(title), values[title]) for title in titles.values()
        }
        for name in COLUMNS:
            if name == "roster" and name in titles:
                document.tables[name] = _roster(texts[titles[name]])
            elif name in titles:
                self._read_table(name, texts[titles[name]])
        for title in titles.values():
            for text in filter(speaks_of_absence, book.sheet(title).text_boxes()):
                cause = f"the text box {shown(text)} is not read. For leave, type it in the cells"
                document.note(Cell("", SheetCell(title, 1, 1)), cause)
        for title in others:
            document.other_sheets[title] = []
            with suppress(
                InputError
            ):  # What is too large to search is still the planner's to keep.
                if title in searched:
                    document.other_sheets[title] = _rows(
                        SheetText(book, book.sheet(title), values[title])
                    )
        self._take_version()
        with suppress(ValueError):
            first, last = (book.own_property(PLANNED) or "").split()
            document.planned = Period(date.fromisoformat(first), date.fromisoformat(last))
        return document

    def _is_searched(self, title: str) -> bool:
        content = self._book.package.content(self._book.parts[title])
        return len(content) <= _LARGEST_SEARCHED and not _OUR_RESULTS.fullmatch(title)

    def _titles(self) -> dict[str, str]:
        """By table, the sheet that holds it."""
        titles: dict[str, str] = {}
        for title in self._book.parts:
            name = table_named(title)
            if name in titles:
                self._fault(title, f"the sheet {titles[name]} holds this already. Keep one of them")
            elif name:
                titles[name] = title
        lacking = [TITLES[name] for name in COLUMNS if name not in (*titles, "codes")]
        for title in self._book.parts:
            like = nearest(title, lacking)
            if like and not table_named(title):
                self._fault(title, f"this sheet is not read (is {like} misspelt?)")
        if "ward" not in titles:
            self._document.refuse_if_faulty()
            raise InputError(
                "has no sheet called Ward. Start from `inrc2-hh new ward.xlsx`, and copy your own "
                "roster into its sheet Roster"
            )
        return titles

    def _fault(self, title: str, cause: str) -> None:
        self._document.faults.append((SheetCell(title, 1, 1), cause))

    def _read_table(self, name: str, sheet: SheetText) -> None:
        title = sheet.sheet.title
        texts = {
            row: [sheet.text((row, column)) for column in columns]
            for row, columns in sheet.rows.items()
        }
        fits = {row: _headings_in(name, texts[row]) for row in list(texts)[:_HEADER_WITHIN]}
        top = max(fits, key=fits.__getitem__, default=0)
        if name == "codes" and fits.get(top) != len(COLUMNS[name]):  # It is the planner's own.
            self._document.other_sheets[title] = []
            cause = "this sheet is not read, as it has no headings Code and Means"
            self._document.note(Cell("", SheetCell(title, 1, 1)), cause)
        elif fits.get(top):
            self._document.tables[name] = self._table(name, sheet, top, texts)
        else:
            if any(_is_typed(name, text) for row in texts.values() for text in row):
                self._fault(
                    title, f"no headings were found: expected {', '.join(COLUMNS[name][:3])}"
                )
            headings = COLUMNS[name] if name == "ward" else ()
            self._document.tables[name] = Table([Cell(h, SheetCell(title, 1, 1)) for h in headings])

    def _table(self, name: str, sheet: SheetText, top: int, texts: dict[int, list[str]]) -> Table:
        width = _width(sheet, top)
        table = Table([sheet.cell((top, column)) for column in range(1, width + 1)])
        columns = [column_named(name, title.text) for title in table.header]
        # A heading that is merged across the table from its first column.
        first = sheet.rows[top][0]
        banners = {cells.top for cells in sheet.sheet.merged if cells.left <= first < cells.right}
        for row in sheet.rows:
            words = list(dict.fromkeys(text for text in texts[row] if _is_typed(name, text)))
            if row < top or (row in banners and len(words) <= 1):
                remark = Cell(
                    f"# {' '.join(words).lstrip('# ')}", SheetCell(sheet.sheet.title, row, 1)
                )
                if words:
                    table.rows.append([remark])
                if speaks_of_absence(remark.text) and re.search(r"\d[-/ ]\w", remark.text):
                    cause = "this is taken for a heading. Enter leave under Who, Days and Wish"
                    self._document.note(remark, cause)
            elif row > top:
                table.rows.append([sheet.cell((row, at), c) for at, c in enumerate(columns, 1)])
        return table

    def _take_version(self) -> None:
        """The settings become two plain columns, without the one that names the format."""
        table = self._document.tables["ward"]
        named = [column_named("ward", title.text) for title in table.header]
        if not set(COLUMNS["ward"]) <= set(named):
            return
        places = [named.index(column) for column in COLUMNS["ward"]]
        rows = [row if len(row) < len(named) else [row[at] for at in places] for row in table.rows]
        table.header = [table.header[at] for at in places]
        table.rows = []
        for row in rows:
            if row[0].text.lower().rstrip(":") == "format":
                with self._document.checking(row[1]):
                    require_version(row[1].text.lower().removeprefix(FORMAT).strip())
            elif any(cell.text or cell.lacks_result for cell in row):
                table.rows.append(row)


def _is_typed(name: str, text: str) -> bool:
    return text not in ("", HELP[name], *FORMER_HELP)


def _headings_in(name: str, texts: list[str]) -> int:
    return len({column_named(name, text) for text in texts} - {None})


def _width(sheet: SheetText, top: int) -> int:
    """A heading that is merged across a whole row does not widen the table."""
    own = [*sheet.values, *sheet.sheet.formulas]
    width = max((column for row, column in own if row >= top), default=1)
    merged = (cells.right for cells in sheet.sheet.merged if cells.top >= top)
    width = max([width, *(right for right in merged if right <= WIDEST)])
    if width > WIDEST or width * len(sheet.rows) > _MOST_PLACES:
        raise InputError(
            f"the sheet {sheet.sheet.title} is beyond the limits of a ward's table. "
            "Delete what stands far to its right, or far below it"
        )
    return width


def _roster(sheet: SheetText) -> Table:
    """All its rows as they are. Which of them are headings shows only once the staff is known."""
    columns = range(1, _width(sheet, 1) + 1)
    rows = []
    for row, filled in sheet.rows.items():
        values = [sheet.value((row, column)) for column in filled]
        serials = sum(isinstance(value, int | float) and value >= FIRST_SERIAL for value in values)
        is_titled = any(column_named("roster", str(value)) for value in values[:3])
        kind = "Days" if serials > 2 or (serials and is_titled) else None
        if values[0] != HELP["roster"] or len(set(values)) > 1:
            cells = [sheet.cell((row, column), kind) for column in columns]
            rows.append([c._replace(text="") if c.text == HELP["roster"] else c for c in cells])
    return Table(rows[0], rows[1:]) if rows else Table([])


def _rows(sheet: SheetText) -> list[list[Cell]]:
    """What was typed on it. What a formula gives comes from somewhere else, such as the roster."""
    values = sheet.values
    if any(str(value).startswith(SEAL) for value in values.values()):
        # On the sheet Print, only what was typed over a formula is the planner's.
        columns = {1, *(column for _, column in sheet.sheet.formulas)}
        values = {place: value for place, value in values.items() if place[1] in columns}
    rows: dict[int, list[Cell]] = {}
    for place in values:
        cell = Cell(sheet.text(place), SheetCell(sheet.sheet.title, *place))
        rows.setdefault(place[0], []).append(cell)
    return list(rows.values())
