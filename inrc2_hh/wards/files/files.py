"""Reading and writing a ward in one file, whichever kind that is."""

import logging
import os
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

from inrc2_hh.formats.disk import FilePath, decode, read_bytes, reading, write_whole
from inrc2_hh.formats.outputs import extension, require_extension
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files import text as text_format
from inrc2_hh.wards.files.benchmark import is_benchmark, read_benchmark
from inrc2_hh.wards.files.build import WardPeriod, build
from inrc2_hh.wards.files.codes import OFF
from inrc2_hh.wards.files.dates import Period, month_of
from inrc2_hh.wards.files.document import FORMAT, VERSION, Document
from inrc2_hh.wards.files.roster_layout import plain_table
from inrc2_hh.wards.files.tables import document_of
from inrc2_hh.wards.files.values import Calendar
from inrc2_hh.wards.files.ward_settings import read_settings

log = logging.getLogger(__name__)

_ROS_ROOT = re.compile(r"<(\w{1,20}:)?SchedulingPeriod\b")


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def is_ward_file(path: FilePath) -> bool:
    """Whether the file holds a whole ward, and not one of the competition's parts."""
    if extension(path) in ("xlsx", "xlsm", "xls", "ods"):
        return True
    try:
        data = read_bytes(path)
        text = "" if is_workbook(data) else decode(data, None)
    except InputError:
        return False
    return not text or text_format.is_ward_text(text) or is_benchmark(text) or _is_nottingham(text)


def _is_nottingham(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(_ROS_ROOT.search(text))


class WardSource:
    """A ward's file as it was when it was read."""

    def __init__(self, path: FilePath) -> None:
        self.path = os.fspath(path)
        self.data = read_bytes(path)
        self.is_workbook = is_workbook(self.data)
        self._benchmark: Ward | None = None
        with reading(path):
            if self.is_workbook:
                from inrc2_hh.wards.workbook.reading import read_document  # slow to import

                self._document = read_document(self.data)
                return
            if self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
                raise InputError(
                    "is not an .xlsx workbook, or is cut short, or has a password. "
                    "Open it, and save it as an Excel workbook (.xlsx) with no password"
                )
            text = decode(self.data, self.path)
            if _is_nottingham(text):
                from inrc2_hh.wards.nottingham.reader import read_nottingham  # seldom needed

                self._benchmark = read_nottingham(text, Path(path).stem)
            elif text_format.is_ward_text(text):
                self._document = text_format.parse(text)
            elif is_benchmark(text):
                self._benchmark = read_benchmark(text, Path(path).stem)
            else:
                raise InputError(
                    f"is not a ward: that is a workbook, a text that starts with '{FORMAT} "
                    f"{VERSION}', an instance of the shift benchmark, or a Nottingham .ros file",
                    line=1,
                )

    def document(self, file: WardPeriod | None = None) -> Document:
        """To write the ward anew, with its roster as one plain table. `file` is any period."""
        if self._benchmark:
            return document_of(self._benchmark)
        file = file or self.as_last_planned()
        tables = dict(self._document.tables)
        if file.blocks:
            tables["roster"] = plain_table(file.blocks, file.ward)
        return replace(self._document, tables=tables)

    def as_workbook(self, file: WardPeriod) -> tuple[bytes, WardPeriod]:
        """A workbook of this ward, and the same period as it lies in that."""
        if self.is_workbook:
            return self.data, file
        from inrc2_hh.wards.workbook.reading import read_document
        from inrc2_hh.wards.workbook.writing import new_workbook

        data = new_workbook(self.document(file))
        again = build(read_document(data), None, file.period)
        return data, replace(file, blocks=again.blocks, typed=again.typed)

    def build(self, period: Period | None = None, is_quiet: bool = False) -> WardPeriod:
        with reading(self.path):
            if self._benchmark is None:
                return build(self._document, None if is_quiet else self.path, period)
            if period:
                raise InputError("a benchmark instance has no dates")
            return WardPeriod(self._benchmark)

    def extended(self, file: WardPeriod, days: int) -> WardPeriod:
        """The same period, and so many days after it."""
        if not days:
            return file
        with reading(self.path):
            return build(self._document, None, file.period, days)

    def as_last_planned(self) -> WardPeriod:
        """For the period that was last planned, or else for the ward's own."""
        return self.build(None if self._benchmark else self._document.planned)

    def around(self, day: str) -> WardPeriod:
        """For the first that holds the date: the period last planned, the ward's own, its month."""
        file = self.as_last_planned()
        number = Calendar(file.ward.start, file.days).day(day)
        if 0 <= number < file.days or not file.ward.is_dated:
            return file
        return self.build(self.period_around(file.ward.date(number)))

    def period_around(self, day: date) -> Period:
        return next(each for each in [*self._periods(), month_of(day)] if each.holds(day))

    def latest_period(self) -> Period | None:
        """The later of the period last planned and the ward's own, if it has been planned."""
        return max(self._periods()) if len(self._periods()) > 1 else None

    def _periods(self) -> list[Period]:
        if self._benchmark:
            return []
        with reading(self.path):
            own = read_settings(replace(self._document, faults=[], notes=[])).period
        return [period for period in (self._document.planned, own) if period and own]


def read_ward(path: FilePath) -> Ward:
    """Read the period that a ward's file names, with its history and its leave.

    Other cells that its roster has filled in are no part of a `Ward`: `WardFile` keeps those.

    Parameters
    ----------
    path
        A workbook, our text format, an instance of the shift benchmark, or a .ros file.

    Returns
    -------
    Ward
        For `plan`, `score_ward` or an environment.

    Raises
    ------
    InputError
        If the file cannot be read as a ward. All its faults are listed, by line or by cell.
    """
    period = WardSource(path).build()
    for (_, day), entry in period.entries.items():
        if 0 <= day < period.days and entry.away in (None, OFF):
            message = (
                "warning: %s: a Ward leaves out the roster's fixed cells. WardFile keeps them."
            )
            log.warning(message, os.fspath(path))
            break
    return period.ward


def spelt_for(path: FilePath, document: Document) -> bytes:
    """A workbook if the name ends in .xlsx, and else our text format."""
    require_extension(path, "a ward", ["txt", "xlsx"])
    with reading(path):
        if extension(path) != "xlsx":
            return text_format.spell(document).encode()
        from inrc2_hh.wards.workbook.writing import new_workbook

        return new_workbook(document)


def write_ward(path: FilePath, ward: Ward) -> None:
    """Write a ward, so that `read_ward` gives it back.

    Parameters
    ----------
    path
        A name that ends in `.xlsx` gives a workbook, and any other our text format.
    ward
        Any ward.

    Raises
    ------
    InputError
        If the name promises another format, a rule has a part that a ward's file cannot say (as
        some of a `.ros` file have), or the file cannot be written.
    """
    write_whole(path, spelt_for(path, document_of(ward)))
