"""A ward as tables of text, with the place that each cell came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from inrc2_hh.formats.tree import tidy
from inrc2_hh.model.errors import InputError

FORMAT = "inrc2-hh ward"
VERSION = 1

_FIRMNESS = "Must or should", "Weight", "Label"
SETTINGS = "Name", "From", "To", "Days", "Starts on", "Time zone", "Look ahead"
COLUMNS = {
    "ward": ("Setting", "Value"),
    "shifts": ("Name", "Starts", "Ends", "Hours"),
    "staff": ("Name", "Share", "Skills", "Groups", "From", "Until", "Before", "Carried"),
    "cover": ("Shift", "Skill", "Days", "To", "At least", "At most", *_FIRMNESS),
    "wishes": ("Who", "Days", "To", "Wish", *_FIRMNESS),
    "rules": ("Who", "Rule", "Days", *_FIRMNESS),
    "roster": ("Nurse",),
}
_OTHER_NAMES = {
    "leave and wishes": "wishes",
    "leave": "wishes",
    "how much": "weight",
    "how much it matters": "weight",
    "date": "days",
    "day": "days",
    "contract": "share",
    "start": "starts",
    "end": "ends",
    "least": "at least",
    "most": "at most",
    "minimum": "at least",
    "maximum": "at most",
}
_OTHER_COLUMNS = {
    "shifts": {"shift": "name"},
    "staff": {"nurse": "name", "skill": "skills", "group": "groups", "to": "until"},
    "cover": {"from": "days"},
    "wishes": {"from": "days", "nurse": "who", "name": "who", "until": "to"},
    "roster": {"name": "nurse"},
}
# Columns with these headings are the planner's own, and need no warning.
REMARKS = "note", "notes", "remark", "remarks", "comment", "comments"
_ERRORS_SHOWN = 50


def table_named(heading: str) -> str | None:
    name = tidy(heading).lower().replace("&", "and")
    name = _OTHER_NAMES.get(name, name)
    return name if name in COLUMNS else None


def column_named(table: str, heading: str) -> str | None:
    name = tidy(heading).lower().rstrip(":")
    name = _OTHER_COLUMNS.get(table, {}).get(name) or _OTHER_NAMES.get(name, name)
    return next((column for column in COLUMNS[table] if column.lower() == name), None)


class Cell(NamedTuple):
    """`place` is a line's number, or a sheet and a cell."""

    text: str
    place: int | str = 0


@dataclass
class Table:
    """A row whose first cell starts with `# ` is a comment."""

    header: list[Cell]
    rows: list[list[Cell]] = field(default_factory=list)


@dataclass
class Document:
    tables: dict[str, Table] = field(default_factory=dict)
    # A workbook's other sheets.
    left_out: list[str] = field(default_factory=list)
    # The first and last date that a workbook was last planned for.
    planned: tuple[date, date] | None = None
    faults: list[tuple[int | str, str]] = field(default_factory=list)

    @contextmanager
    def checking(self, cell: Cell) -> Iterator[None]:
        """Note what is wrong with a cell and go on, so that all faults come in one list."""
        try:
            yield
        except InputError as error:
            place = error.record.place if isinstance(error.record, Cell) else cell.place
            self.faults.append((place, error.cause))

    def refuse_if_faulty(self) -> None:
        faults = sorted(
            dict.fromkeys(self.faults), key=lambda f: f[0] if isinstance(f[0], int) else 0
        )
        if not faults:
            return
        lines = [f"{place_name(place)}: {cause}" for place, cause in faults[:_ERRORS_SHOWN]]
        lines += [f"and {len(faults) - len(lines)} more"] * (len(faults) > len(lines))
        place, cause = faults[0]
        line = place if isinstance(place, int) else None
        if len(faults) > 1:
            raise InputError("\n  ".join([f"{len(faults)} faults:", *lines]), line=line)
        raise InputError(cause if line else lines[0], line=line)


def place_name(place: int | str) -> str:
    return f"line {place}" if isinstance(place, int) else place


def is_comment(row: list[Cell]) -> bool:
    first = next((cell.text for cell in row if cell.text), "#")
    return first == "#" or first.startswith("# ")
