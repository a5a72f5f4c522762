"""Our column on the sheet Rules, which says how each rule was read.

Each of our sentences ends in a check of its own text. A cell without the right one is the
planner's, and is left alone.
"""

import zlib
from typing import Any

from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.model.read_back import read_back
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.document import READ_AS, column_named
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.reading import WIDEST, title_of

_WIDTH = 110
_LONGEST = 2000


def write_read_back(book: Book, file: WardPeriod) -> None:
    title = title_of(book, "rules")
    if title is None:
        return
    sheet = book.sheet(title)
    values = read_values(book, [title])[title]
    sentences = {
        cell.place.row: _sealed(read_back(file.ward, rules))
        for cell, rules in file.typed
        if isinstance(cell.place, SheetCell)
    }
    heading = _heading(book, sheet, values, min(sentences, default=0))
    if heading is None:
        return
    top, column = heading
    earlier = {row for row, at in values if at == column and row > top}
    for row in sorted(earlier | set(sentences)):
        place = row, column
        old = values.get(place)
        is_taken = place in sheet.formulas or any(cells.holds(place) for cells in sheet.merged)
        if old != sentences.get(row) and not is_taken and (old is None or _is_ours(old)):
            layout.put(book, sheet, place, sentences.get(row))


def _heading(book: Book, sheet: Sheet, values: dict[Place, Any], first_rule: int) -> Place | None:
    """A new one goes to the right of all that the sheet holds."""
    for place, value in values.items():
        if isinstance(value, str) and value.strip().lower() == READ_AS.lower():
            return place
    headed = (
        place for place, value in values.items() if column_named("rules", str(value)) == "Rule"
    )
    top = max((row for row, _ in headed if row < first_rule), default=None)
    if top is None:
        return None
    used = [column for _, column in (*values, *sheet.formulas, *sheet.comments)]
    column = max([*used, *(cells.right for cells in sheet.merged if cells.bottom >= top)]) + 1
    if column > WIDEST:
        return None
    layout.put_heading(book, sheet, (top, column), READ_AS, _WIDTH)
    return top, column


def _sealed(sentence: str) -> str:
    sentence = " ".join(sentence.split())
    if len(sentence) > _LONGEST:
        sentence = f"{sentence[: _LONGEST - 3]}..."
    return f"{sentence} [{zlib.crc32(sentence.encode()) % 0x10000:04x}]"


def _is_ours(value: object) -> bool:
    return isinstance(value, str) and value == _sealed(value.rpartition(" [")[0])
