"""Forgetting the results of formulas that depend on cells that were changed.

Excel works everything out afresh when the workbook asks it to. LibreOffice, and any preview, show
the result that is stored. A formula with no result is worked out by every spreadsheet.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.sheet import Place, Range, Sheet

_RANGE = re.compile(
    r"\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+"
)
# These reach cells that the formula does not name.
_ROAMING = re.compile(r"(INDIRECT|OFFSET)\(|:", re.IGNORECASE)
_DEEPEST_NAME = 10


class _Precedents(NamedTuple):
    """What a formula reads: ranges by sheet title in lower case, and maybe any other cell."""

    ranges: list[tuple[str, Range]]
    may_read_more: bool


def forget_stale_results(book: Book, is_needed: Callable[[Sheet, Place], bool]) -> None:
    """A result that `is_needed` goes only if it is sure to depend on a change."""
    changed = {title.lower(): set(sheet.changed) for title, sheet in book.opened.items()}
    names = defaultdict(list)
    for name, text in book.names():
        names[name.lower()].append(text)
    readers: dict[tuple[str, Range], list[tuple[Sheet, Place]]] = defaultdict(list)
    stale = []
    for sheet in _with_formulas(book):
        for place, formula in sheet.formulas.items():
            if place in sheet.changed:
                continue
            precedents = _precedents(formula, sheet.title, names)
            for source in precedents.ranges:
                readers[source].append((sheet, place))
            if precedents.may_read_more and any(changed.values()) and not is_needed(sheet, place):
                stale.append((sheet, place))
    forgotten: set[tuple[Sheet, Place]] = set()
    # Each round follows the changes of the round before one formula further.
    while stale or any(changed.values()):
        for title, cells in list(readers):
            if _meets(cells, changed.get(title, set())):
                stale += readers.pop((title, cells))
        changed = defaultdict(set)
        for sheet, place in set(stale) - forgotten:
            for result in sheet.results_of(place):
                changed[sheet.title.lower()].add(result)
                if sheet.has_result(result):
                    sheet.forget_result(result)
        forgotten.update(stale)
        stale = []


def _with_formulas(book: Book) -> list[Sheet]:
    return [
        book.sheet(title)
        for title, part in book.parts.items()
        if re.search(rb"<(?:\w+:)?f[\s>/]", book.package.content(part))
    ]


def _meets(cells: Range, places: set[Place]) -> bool:
    if cells.size < len(places):
        return any(place in places for place in cells.places())
    return any(cells.holds(place) for place in places)


def _precedents(
    formula: str, title: str, names: dict[str, list[str]], depth: int = 0
) -> _Precedents:
    try:
        tokens = Tokenizer(f"={formula}").items
    except (TokenizerError, IndexError):
        return _Precedents([], True)
    ranges = []
    may_read_more = not formula
    for token in tokens:
        if token.type == Token.FUNC and _ROAMING.search(token.value):
            may_read_more = True
        if token.type != Token.OPERAND or token.subtype != Token.RANGE:
            continue
        sheet, _, reference = token.value.rpartition("!")
        sheet = sheet.removeprefix("'").removesuffix("'").replace("''", "'") or title
        if _RANGE.fullmatch(reference) and ":" not in sheet:
            ranges.append((sheet.lower(), Range.of(reference)))
        elif reference.lower() in names and depth < _DEEPEST_NAME:
            for text in names[reference.lower()]:
                inner = _precedents(text, title, names, depth + 1)
                ranges += inner.ranges
                # In a name, a reference without dollars moves with the cell that uses it.
                may_read_more |= inner.may_read_more or bool(re.search(r"[!:][A-Z]|[A-Z]\d", text))
        else:  # A table's column, or a range over several sheets.
            may_read_more = True
    return _Precedents(ranges, may_read_more)
