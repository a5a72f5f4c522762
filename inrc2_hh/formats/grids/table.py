"""CSV as spreadsheets save it, and as they must be given it."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from inrc2_hh.formats.disk import LINE_END, as_saved
from inrc2_hh.formats.tree import Node, require_room
from inrc2_hh.model.errors import InputError

_HEADER_WITHIN = 30
# What a spreadsheet takes for the start of a formula, or for our guard against one.
FORMULA = re.compile(r"[=+@']|-(?![0-9]+$)")


class Row(NamedTuple):
    cells: list[Node]
    lines: range  # counted from 0; a quoted cell may span several


class Table(NamedTuple):
    """A header and the rows below it that are not empty, each as long as it was written."""

    title: str
    delimiter: str
    header: Row
    rows: list[Row]


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> Table | None:
    """The table under the first line whose cells, in lower case, make a header."""
    lines = text.split("\n", _HEADER_WITHIN)
    for number, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in ",;\t|":
            reader = csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True)
            if is_header([" ".join(cell.lower().split()) for cell in next(reader, [])]):
                require_room(max(map(text.count, ",;\t|\n")) // 5, 1)
                header, *rows = _rows("\n".join(lines[number:]), number, delimiter)
                return Table("\n".join(lines[:number]), delimiter, header, rows)
    return None


def read_table(
    text: str, is_header: Callable[[list[str]], bool], expected: str
) -> list[list[Node]]:
    """The header and the rows below it, all of one length. Titles and empty rows are dropped."""
    if (table := find_table(text, is_header)) is None:
        raise InputError(f"no header was found: expected {expected}", line=1)
    rows = [table.header.cells, *(row.cells for row in table.rows)]
    used = [column for column, title in enumerate(rows[0]) if title.value]
    for row in rows:
        require_width(row, used[-1] + 1)
        for column, cell in enumerate(row):
            if cell.value and (column >= len(rows[0]) or not rows[0][column].value):
                raise cell.fail(f"{cell.value!r} stands in a column with no heading")
    return [[row[column] for column in used] for row in rows]


def require_width(cells: Sequence[Node], width: int) -> None:
    if len(cells) < width:
        raise cells[0].fail(f"the row is cut short: {len(cells)} cells, not {width}")


def _rows(text: str, skipped: int, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    first = skipped
    try:
        for fields in reader:
            end = skipped + reader.line_num
            if any(field.strip() for field in fields):
                cells = [Node(_unguarded(field.strip()), end) for field in fields]
                rows.append(Row(cells, range(first, end)))
            first = end
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", line=skipped + reader.line_num) from None
    return rows


def edited(data: bytes, delimiter: str, edits: Mapping[range, Mapping[int, str]]) -> bytes:
    """The file with some cells replaced, by their row's lines and column. No other byte changes."""
    text, encoding = as_saved(data)
    starts = [0, *(end.end() for end in LINE_END.finditer(text)), len(text)]
    separator = re.escape(delimiter)
    field = re.compile(rf'(\ufeff? *"(?:[^"]|"")*")?[^{separator}\r\n\x85\u2028\u2029]*')
    pieces = []
    kept_from = 0
    for lines, cells in sorted(edits.items(), key=lambda edit: edit[0].start):
        position = starts[lines.start]
        for column in range(max(cells) + 1):
            old = field.match(text, position)
            assert old  # The pattern matches anywhere.
            if column in cells:
                new = _guarded(cells[column])
                if old[1] or re.search(f'["\n{separator}]', new):
                    new = '"' + new.replace('"', '""') + '"'
                pieces += [text[kept_from : old.start()], new]
                kept_from = old.end()
            position = old.end() + 1
    try:
        return "".join([*pieces, text[kept_from:]]).encode(encoding)
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        raise InputError(f"{encoding} cannot hold {letter!r}: save the file as UTF-8") from None


def table_text(
    rows: Iterable[Sequence[object]], delimiter: str = ",", is_bare: bool = False
) -> str:
    """CSV in which a spreadsheet takes no name for a formula or, unless bare, for a number."""
    text = io.StringIO()
    guarded = (
        [_guarded(cell, is_bare) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    csv.writer(text, delimiter=delimiter).writerows(guarded)
    # Excel needs the mark to tell UTF-8, but other readers trip on it, so only where it matters.
    return ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue()


def _guarded(cell: str, is_bare: bool = False) -> str:
    if is_bare and not FORMULA.match(cell):
        return cell
    return cell if cell in ("", "-", "–") or cell[0].isalpha() else f"'{cell}"


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and not cell[1:2].isalpha() else cell
