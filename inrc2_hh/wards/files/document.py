"""A ward as tables of text, with the place that each cell came from."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from inrc2_hh.formats.tree import tidy
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.files.dates import Period
from inrc2_hh.wards.files.messages import Finding, Place, messages

log = logging.getLogger(__name__)

FORMAT = "inrc2-hh ward"
VERSION = 1

_FIRMNESS = "Must or should", "Weight", "Label"
SETTINGS = (
    *("Name", "From", "To", "Days", "Starts on", "Time zone", "Look ahead"),
    *("Weekend", "Public holidays", "Shifts may run into leave"),
)
COLUMNS = {
    "ward": ("Setting", "Value"),
    "shifts": ("Name", "Starts", "Ends", "Hours", "From", "Until"),
    "staff": ("Name", "Share", "Skills", "Groups", "From", "Until", "Before", "Carried"),
    "cover": (
        *("Shift", "Skill", "Group", "Days", "To", "At least", "At most"),
        *(*_FIRMNESS, "Replaces"),
    ),
    "wishes": ("Who", "Days", "To", "Wish", *_FIRMNESS),
    "rules": ("Who", "Rule", "Days", *_FIRMNESS),
    "roster": ("Nurse",),
    "codes": ("Code", "Means"),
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
    "cover": {"from": "days", "shifts": "shift", "groups": "group"},
    "wishes": {"from": "days", "nurse": "who", "name": "who", "until": "to"},
    "roster": dict.fromkeys(
        ("name", "names", "nurses", "staff", "staff name", "employee"), "nurse"
    ),
    "codes": {"meaning": "means", "stands for": "means"},
}
# Columns with these headings are the planner's own, and need no warning.
REMARKS = "note", "notes", "remark", "remarks", "comment", "comments"
# The heading of the column in which we say how each rule was read.
READ_AS = "Read by inrc2-hh as"
_TOTAL = re.compile(
    r"(?i)(sub-?|grand )?totals?\b.*|.* (sub-?)?totals?:?|(sum|average|head ?count):?"
)


def table_named(heading: str) -> str | None:
    name = tidy(heading).lower().replace("&", "and")
    name = _OTHER_NAMES.get(name, name)
    return name if name in COLUMNS else None


def column_named(table: str, heading: str) -> str | None:
    name = tidy(heading).lower().rstrip(":")
    name = _OTHER_COLUMNS.get(table, {}).get(name) or _OTHER_NAMES.get(name, name)
    return next((column for column in COLUMNS[table] if column.lower() == name), None)


class Cell(NamedTuple):
    """A cell's text, and where it came from. Only a workbook's cells have the rest.

    Attributes
    ----------
    lacks_result
        Its formula has never been worked out, so the text is empty.
    hides_year
        It holds a date, and shows neither its year nor its weekday.
    fill
        Tells its colour from others. It is 0 for none, and for one of ours.
    """

    text: str
    place: Place = 0
    formula: str = ""
    lacks_result: bool = False
    hides_year: bool = False
    comment: str = ""
    fill: int = 0


@dataclass
class Table:
    """A row whose first cell starts with `# ` is a comment."""

    header: list[Cell]
    rows: list[list[Cell]] = field(default_factory=list)


@dataclass
class Document:
    """A fault stops the reading of a ward, and a note does not.

    Attributes
    ----------
    other_sheets
        By title, the rows of a workbook's other sheets. Those that we wrote have none.
    planned
        The period that a workbook was last planned for.
    told
        The notes that have been given already, for another period.
    """

    tables: dict[str, Table] = field(default_factory=dict)
    other_sheets: dict[str, list[list[Cell]]] = field(default_factory=dict)
    planned: Period | None = None
    faults: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    told: set[Finding] = field(default_factory=set)

    @contextmanager
    def checking(self, cell: Cell) -> Iterator[None]:
        """Keep what is wrong with a cell and go on, so that all faults come in one list."""
        try:
            yield
        except InputError as error:
            place = error.record.place if isinstance(error.record, Cell) else cell.place
            self.faults.append((place, error.cause))

    def note(self, cell: Cell, cause: str) -> None:
        self.notes.append((cell.place, cause))

    def require_result(self, cell: Cell) -> None:
        if cell.lacks_result:
            cause = "its formula has no result yet. Open the workbook in a spreadsheet and save it"
            self.faults.append((cell.place, cause))

    def tell_notes(self, source: str) -> None:
        for message in messages(note for note in self.notes if note not in self.told):
            log.warning("warning: %s, %s.", source, message.rstrip("."))
        self.told.update(self.notes)

    def refuse_if_faulty(self) -> None:
        if not self.faults:
            return
        faults = self.faults
        line = None
        if isinstance(faults[0][0], int):
            faults = sorted(faults, key=lambda fault: fault[0])
            line = min(place for place, _ in faults if isinstance(place, int))
        else:
            faults = list(dict.fromkeys(faults))
        told = messages(faults)
        if len(faults) > 1:
            raise InputError("\n  ".join([f"{len(faults)} faults:", *told]), line=line)
        raise InputError(told[0].removeprefix(f"line {line}: "), line=line)


def is_total(label: str) -> bool:
    """Whether a row with this label sums up the others."""
    return bool(_TOTAL.fullmatch(label))


def is_comment(row: list[Cell]) -> bool:
    first = next((cell.text for cell in row if cell.text), "#")
    return first == "#" or first.startswith("# ")
