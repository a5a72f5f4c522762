"""CSV as spreadsheets save it, and as they must be given it."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence

from inrc2_hh.formats.tree import Node, require_room
from inrc2_hh.problem.errors import InputError

_HEADER_WITHIN = 30


def read_table(
    text: str, is_header: Callable[[list[str]], bool], expected: str
) -> list[list[Node]]:
    """The header and the rows below it, all of one length. Titles and empty rows are dropped."""
    require_room(max(map(text.count, ",;\t|\n")) // 5, 1)
    lines = text.split("\n")
    for number, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in ",;\t|":
            cells = next(
                csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), []
            )
            if is_header([" ".join(cell.lower().split()) for cell in cells]):
                return _rows("\n".join(lines[number:]), number, delimiter)
    raise InputError(f"no header was found: expected {expected}", line=1)


def _rows(text: str, skipped: int, delimiter: str) -> list[list[Node]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [
            [Node(_unguarded(cell.strip()), skipped + reader.line_num) for cell in row]
            for row in reader
            if any(cell.strip() for cell in row)
        ]
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", line=skipped + reader.line_num) from None
    used = [column for column, title in enumerate(rows[0]) if title.value]
    for row in rows:
        if len(row) <= used[-1]:
            raise row[0].fail(f"the row is cut short: {len(row)} cells, not {used[-1] + 1}")
        if stray := [
            c.value
            for at, c in enumerate(row)
            if c.value and not (at < len(rows[0]) and rows[0][at].value)
        ]:
            raise row[0].fail(f"{stray[0]!r} stands in a column with no heading")
    return [[row[column] for column in used] for row in rows]


def table_text(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which a spreadsheet takes no name for a formula, a number or a date."""
    text = io.StringIO()
    guarded = (
        [f"'{c}" if isinstance(c, str) and c and not c[0].isalpha() else c for c in row]
        for row in rows
    )
    csv.writer(text).writerows(guarded)
    # Excel needs the mark to tell UTF-8, but other readers trip on it, so only where it matters.
    return ("" if text.getvalue().isascii() else "\ufeff") + text.getvalue()


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and not cell[1:2].isalpha() else cell
