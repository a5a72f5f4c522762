"""What is wrong in a ward's file, told so that one cause is one message."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_PLACES_SHOWN = 4
_VALUES_SHOWN = 6
_MOST_MESSAGES = 8
# From this many causes that differ only in a value, they are told as one.
_FEWEST_ALIKE = 3
_QUOTED = r"(?<!\w)'[^']*'|\"[^\"]*\""
_VALUE = re.compile(rf"{_QUOTED}|\d[-\d/.:]*( [A-Z][a-z][a-z] \d+)?")


class SheetCell(NamedTuple):
    """Rows and columns count from 1."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        letters = ""
        number = self.column
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


Place = int | SheetCell  # A number is that of a line.
Finding = tuple[Place, str]


def messages(findings: Iterable[Finding]) -> list[str]:
    """Each gives a cause with the first of its places, and how many there are."""
    alike: dict[str, list[Finding]] = defaultdict(list)
    for place, cause in findings:
        alike[_VALUE.sub("", cause)].append((place, cause))
    told = []
    for group in alike.values():
        causes = list(dict.fromkeys(cause for _, cause in group))
        if len(causes) >= _FEWEST_ALIKE:
            told.append(_message([place for place, _ in group], causes[0] + _others(causes)))
            continue
        for cause in causes:
            told.append(_message([place for place, own in group if own == cause], cause))
    if len(told) > _MOST_MESSAGES:
        more = len(told) - _MOST_MESSAGES + 1
        told[_MOST_MESSAGES - 1 :] = [f"and {more} more, which are listed once these are mended."]
    return told


def _others(causes: Sequence[str]) -> str:
    found = (_VALUE.search(cause) for cause in causes)
    values = list(dict.fromkeys(match[0] for match in found if match))[1:]
    if not values:
        return ""
    listed = ", ".join(values[:_VALUES_SHOWN])
    if len(values) > _VALUES_SHOWN:
        listed += f" and {len(values) - _VALUES_SHOWN} more"
    return f". The same goes for {listed}"


def _message(places: Sequence[Place], cause: str) -> str:
    """A line of text may hold several cells, so places may repeat."""
    distinct = list(dict.fromkeys(places))
    names = [place_name(place) for place in distinct[:_PLACES_SHOWN]]
    where = ", ".join(names)
    if len(distinct) > len(names):
        where += ", ..."
    if len(places) > len(names):
        where += f" ({len(places)} cells)"
    return f"{where}: {cause}"


def place_name(place: Place) -> str:
    return f"line {place}" if isinstance(place, int) else str(place)
