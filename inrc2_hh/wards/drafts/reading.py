"""Edited tables read as a ward, with each fault and note at its cell."""

import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.read_back import read_back
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.opened import Opened
from inrc2_hh.wards.drafts.results import Finding
from inrc2_hh.wards.drafts.saved import Saved, place_of
from inrc2_hh.wards.drafts.tables import EditedTables
from inrc2_hh.wards.files import messages
from inrc2_hh.wards.files.build import WardPeriod, build, build_noting
from inrc2_hh.wards.files.dates import Period, month_of
from inrc2_hh.wards.files.document import Document, Table
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.files.roster_table import NurseDay
from inrc2_hh.wards.files.ward_settings import read_settings

_NO_DATES = "give the period's From and To, as the page goes by dates"
_EMPTY_TABLE = re.compile(r"the table of (staff|shifts) is missing or empty")
_WITHOUT_RULES = "ward", "staff", "shifts"


class Reading:
    """`file` is the open period with the saved roster, or None while there are faults."""

    def __init__(self, saved: Saved, edits: Edits) -> None:
        self.tables = EditedTables(saved, edits)
        self.period = edits.period or self._usual_period()
        self.file: Opened | None = None
        document = self.tables.document
        noting = _copy(document)
        try:
            built = build_noting(noting, self.period)
        except InputError as error:
            noting.faults = noting.faults or [(0, error.cause)]
        else:
            if built.ward.is_dated:
                self.file = Opened(saved, document, built)
            else:
                noting.faults.append((document.tables["ward"].header[0].place, _NO_DATES))
        self.findings = [*self._found(noting.faults, True), *self._found(noting.notes, False)]

    def require_file(self) -> Opened:
        if self.file is None:
            fault = self.findings[0]
            where = f"{fault.place}: " if fault.place else ""
            raise InputError(
                f"the ward's tables have a fault to correct first. {where}{fault.text}"
            )
        return self.file

    def only(self, names: Collection[str], **others: Table) -> Document:
        """A document of just these tables, and of others that take the place of its own."""
        return _only(self.tables.document, names, **others)

    def rules_read(self, rules: Table) -> tuple[dict[int, str], dict[int, str]]:
        """By row, how each of these rules is understood, and the faults of the others.

        Both are empty while the staff or the shifts have a fault.
        """
        title = self.tables.frames["rules"].title
        trial = self.only(_WITHOUT_RULES, rules=rules)
        with suppress(InputError):
            return _sentences(build_noting(trial, self.period)), {}
        places = ((place, cause) for place, cause in trial.faults if isinstance(place, SheetCell))
        faults = {place.row: cause for place, cause in places if place.sheet == title}
        sound = [row for row in rules.rows if place_of(row[0]).row not in faults]
        trial = self.only(_WITHOUT_RULES, rules=Table(rules.header, sound))
        with suppress(InputError):
            return _sentences(build_noting(trial, self.period)), faults
        return {}, {}

    @cached_property
    def readings(self) -> dict[int, str]:
        """By row of the table of rules."""
        if self.file:
            return _sentences(self.file.period)
        return self.rules_read(self.tables.document.tables.get("rules", Table([])))[0]

    @cached_property
    def withdrawn(self) -> set[NurseDay]:
        """Cells of the roster that only repeat leave which the edits take out of its table."""
        before = self.tables.saved.document
        after = self.tables.document
        if self.file is None or before.tables.get("wishes") == after.tables.get("wishes"):
            return set()
        try:
            gone = self._absences(before) - self._absences(after)
        except InputError:  # The saved tables had a fault, so nothing was planned from them.
            return set()
        entries = self.file.period.entries
        return {cell for cell in gone if cell in entries and entries[cell].is_absence}

    def _absences(self, document: Document) -> set[NurseDay]:
        ward = build(_only(document, [*_WITHOUT_RULES, "wishes", "codes"]), None, self.period).ward
        by_nurse = zip(ward.nurse_index, ward.absences, strict=True)
        return {(nurse, day) for nurse, days in by_nurse for day in days}

    def _usual_period(self) -> Period | None:
        """The one last planned if that is later, unless the ward's own dates were just edited."""
        own = _own_period(self.tables.document)
        planned = self.tables.document.planned
        if own and planned and own == _own_period(self.tables.saved.document):
            return max(own, planned)
        return own

    def _found(self, found: Iterable[messages.Finding], is_fault: bool) -> list[Finding]:
        findings = []
        for place, cause in dict.fromkeys(found):
            if empty := _EMPTY_TABLE.fullmatch(cause):  # It has no cell of its own to be told at.
                findings.append(Finding(f"the table of {empty[1]} is empty", True, table=empty[1]))
                continue
            if not isinstance(place, SheetCell):
                findings.append(Finding(cause, is_fault))
                continue
            table, column = self.tables.locate(place)
            stray = None
            if is_fault and cause.startswith("unknown nurse"):
                stray = self._roster_text(place)
            findings.append(Finding(cause, is_fault, str(place), table, place.row, column, stray))
        return findings

    def _roster_text(self, place: SheetCell) -> str | None:
        rows = self.tables.document.tables.get("roster", Table([])).rows
        return next((cell.text for row in rows for cell in row if cell.place == place), None)


def period_beside(period: Period, step: int) -> Period:
    """The next one for a step of 1, and the one before for -1: a month, or as many days."""
    if period == month_of(period.first):
        edge = period.last if step > 0 else period.first
        return month_of(edge + timedelta(step))
    shift = step * (period.last - period.first + timedelta(1))
    return Period(period.first + shift, period.last + shift)


def _own_period(document: Document) -> Period | None:
    try:
        return read_settings(_only(document, ["ward"])).period
    except InputError:
        return None


def _only(document: Document, names: Collection[str], **others: Table) -> Document:
    tables = {name: table for name, table in document.tables.items() if name in names}
    return Document(tables | others, planned=document.planned)


def _copy(document: Document) -> Document:
    return replace(document, faults=list(document.faults), notes=list(document.notes))


def _sentences(period: WardPeriod) -> dict[int, str]:
    return {place_of(cell).row: read_back(period.ward, rules) for cell, rules in period.typed}
