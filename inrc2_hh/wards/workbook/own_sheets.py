"""Sheets that we write afresh each time, unless the planner has written in them."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.styles import Look
from inrc2_hh.formats.xlsx.values import read_values
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.cells import SheetText
from inrc2_hh.wards.workbook.layout import SEAL

log = logging.getLogger(__name__)

_INVISIBLE = Look(number_format=";;;")


@contextmanager
def rewriting(book: Book, title: str, seal_place: Place) -> Iterator[Sheet]:
    """An empty sheet of that title, or of `Totals 2` if the planner has made `Totals` their own.

    It is sealed with a digest of what was written. The seal is a cell, since Google Sheets keeps no
    properties of a workbook. The sheet itself stays, with any chart on it or formula into it.
    """
    sheet = _vacant(book, title)
    yield sheet
    layout.put(book, sheet, seal_place, SEAL + _digest(book, sheet)[0], _INVISIBLE)


def _vacant(book: Book, first_choice: str) -> Sheet:
    taken = {title.lower(): title for title in book.titles}
    for number in count(1):
        title = first_choice if number == 1 else f"{first_choice} {number}"
        if title.lower() not in taken:
            if number > 1:
                log.warning(
                    "note: the sheet %s is yours now, so the new one is %s.", first_choice, title
                )
            return book.add_sheet(title)
        if taken[title.lower()] in book.parts:
            sheet = book.sheet(taken[title.lower()])
            digest, seal = _digest(book, sheet)
            # Version 0.2 kept the digest in a property.
            if digest in (seal, book.own_property(f"inrc2-hh {sheet.title}")):
                sheet.clear()
                return sheet
    raise AssertionError("numbers do not run out")


def _digest(book: Book, sheet: Sheet) -> tuple[str, str | None]:
    """Of what a sheet says and its colours, however it was saved; and the one in its seal."""
    text = SheetText(
        book, sheet, read_values(book, [sheet.title], with_formulas=False)[sheet.title]
    )
    seal = None
    content = []
    for place in sorted({*sheet.cells, *sheet.comments}):
        said: str | bool = place in text.values and text.text(place)
        if place in sheet.formulas:
            said = "="
        colour = book.styles.colour(sheet.style(place))
        if isinstance(said, str) and said.startswith(SEAL):
            seal = said.removeprefix(SEAL)
        elif said or colour or place in sheet.comments:
            content.append((place, said, place in sheet.comments, colour))
    return hashlib.sha256(repr(content).encode()).hexdigest()[:24], seal
