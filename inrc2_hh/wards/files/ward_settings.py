"""The settings at the top of a ward's file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from zoneinfo import ZoneInfo

from inrc2_hh.formats.tree import day_number, spelt_as_known
from inrc2_hh.model.errors import InputError, require_count, require_known, shown
from inrc2_hh.model.ward import MAX_DAYS, ShiftType
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.dates import Period, required_date
from inrc2_hh.wards.files.document import SETTINGS, Cell, Document
from inrc2_hh.wards.files.records import Record, records

_MOST_DAYS_AHEAD = 56


@dataclass
class WardSettings:
    """`start` and `days` give the period that the file names."""

    cells: Record
    start: date | int
    days: int
    zone: str | None = None
    days_ahead: int | None = None
    shifts_run_into_leave: bool = False

    @property
    def name(self) -> str:
        return self.cells["Name"] or "Ward"

    @property
    def period(self) -> Period | None:
        if not isinstance(self.start, date):
            return None
        return Period(self.start, self.start + timedelta(self.days - 1))


def read_settings(document: Document) -> WardSettings:
    cells = _cells(document)
    with document.checking(cells.first):
        return _with_the_rest(document, WardSettings(cells, *_period(cells)))
    # Nothing else can be read without the period.
    document.refuse_if_faulty()
    raise AssertionError("a fault was noted, and not refused")


def calendar_for(
    document: Document, settings: WardSettings, plain: values.Calendar, shifts: Sequence[ShiftType]
) -> values.Calendar:
    """The calendar of any period, with the ward's weekend and its public holidays."""
    cells = settings.cells
    weekend = None
    holidays: set[int] = set()
    with document.checking(cells.first):
        weekend = cells.optional("Weekend", lambda text: values.weekend_setting(text, shifts))
    with document.checking(cells.first):
        holidays = cells.read("Public holidays", lambda text: _holidays(text, plain))
    return values.Calendar(plain.start, plain.length, weekend, holidays)


def _cells(document: Document) -> Record:
    cells: dict[str, Cell] = {}
    for record in records(document, "ward"):
        with document.checking(record.first):
            name = spelt_as_known(record["Setting"].rstrip(":"), SETTINGS)
            require_known("setting", name, SETTINGS)
            if cells.setdefault(name, record.cell("Value")) != record.cell("Value"):
                raise InputError(f"{name} is given twice")
    return Record(cells, document.tables["ward"].header[0])


def _period(cells: Record) -> tuple[date | int, int]:
    first = cells.optional("From", required_date)
    last = cells.optional("To", required_date)
    days = cells.optional("Days", values.whole)
    weekday = cells.optional("Starts on", day_number)
    if first and last and days not in (None, (last - first).days + 1):
        raise InputError("From, To and Days disagree", record=cells.cell("Days"))
    if first and weekday not in (None, first.weekday()):
        raise InputError("From and Starts on disagree", record=cells.cell("Starts on"))
    if (last and not first) or (days is None and not last):
        raise InputError("the period is missing: give From and To, or Days")
    length = (last - first).days + 1 if first and last else days or 0
    cells.read(
        "To" if last else "Days", lambda _: require_count("the number of days", length, 1, MAX_DAYS)
    )
    return first or weekday or 0, length


def _with_the_rest(document: Document, settings: WardSettings) -> WardSettings:
    cells = settings.cells
    with document.checking(cells.first):
        settings.zone = cells.optional("Time zone", _zone)
    with document.checking(cells.first):
        settings.days_ahead = cells.optional("Look ahead", _days_ahead)
    with document.checking(cells.first):
        settings.shifts_run_into_leave = cells.read("Shifts may run into leave", yes_or_no)
    return settings


def yes_or_no(text: str) -> bool:
    """An empty cell says no."""
    if text.lower() not in ("", "no", "false", "yes", "true"):
        raise InputError(f"expected yes or no, found {shown(text)}")
    return text.lower() in ("yes", "true")


def _holidays(text: str, calendar: values.Calendar) -> set[int]:
    days, weekdays = calendar.days(text)
    if weekdays:
        raise InputError(f"public holidays are dates, such as 2027-12-25, not {shown(text)}")
    return days


def _days_ahead(text: str) -> int:
    days = values.whole(re.sub(r" days?$", "", text))
    require_count("the days to look ahead", days, most=_MOST_DAYS_AHEAD)
    return days


def _zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (KeyError, ValueError, OSError):
        raise InputError(f"unknown time zone {shown(text)}: write it as Europe/London") from None
