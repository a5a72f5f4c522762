"""The roster that a ward's own file holds: days gone by, fixed duties, and the plan."""

import logging
import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from inrc2_hh.formats.grids.cells import CellReader, Duty
from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model import rota
from inrc2_hh.model.errors import InputError, nearest, require_known, shown
from inrc2_hh.model.kinds import CellRule, WardRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import BREAK, StaffMember, Ward
from inrc2_hh.wards.files.document import Cell, Document, column_named, is_comment, place_name
from inrc2_hh.wards.files.values import Calendar, calendar_date

log = logging.getLogger(__name__)

# In a roster these are days off too.
ABSENCES = "leave", "sick", "holiday"


class Entry(NamedTuple):
    """A cell that is filled in. A day off has no duties."""

    duties: list[Duty]
    cell: Cell


# By nurse and day, which may lie before the period or after it.
Entries = dict[tuple[str, int], Entry]


def day_of(calendar: Calendar, heading: str) -> int | None:
    """The day that a column's heading names, if it names one."""
    is_day = (
        re.fullmatch(r"-?[0-9]{1,4}", heading)
        if isinstance(calendar.start, int)
        else calendar_date(heading)
    )
    return calendar.day(heading) if is_day else None


def read_entries(document: Document, ward: Ward, calendar: Calendar, source: str | None) -> Entries:
    table = document.tables.get("roster")
    if table is None or not table.header:
        return {}
    reader = CellReader(ward.shift_index, ward.skills, ABSENCES)
    days: dict[int, int] = {}
    for column, title in enumerate(table.header):
        with document.checking(title):
            if (day := day_of(calendar, title.text)) is not None:
                if day in days.values():
                    raise InputError(f"{title.text} is given twice")
                days[column] = day
            elif re.search(r"\d", title.text) and any(
                column < len(row) and reader.is_duty(row[column].text) for row in table.rows
            ):
                raise InputError(f"{shown(title.text)} heads a column of shifts, but is not a day")
    named = (at for at, title in enumerate(table.header) if column_named("roster", title.text))
    name_at, entries, seen = next(named, 0), {}, set()
    for row in table.rows:
        if is_comment(row) or name_at >= len(row):
            continue
        cells = [(days[at], cell) for at, cell in enumerate(row) if at in days and cell.text]
        with document.checking(row[name_at]):
            name = spelt_as_known(row[name_at].text, ward.nurse_index)
            if name not in ward.nurse_index:
                _pass_over(
                    ward, row[name_at], [d for d, c in cells if reader.is_duty(c.text)], source
                )
                continue
            if name in seen:
                raise InputError(f"{shown(name)} is given twice")
            seen.add(name)
            for day, cell in cells:
                with document.checking(cell):
                    entries[name, day] = Entry(reader.duties(cell.text), cell)
    return entries


def _pass_over(ward: Ward, label: Cell, days_worked: list[int], source: str | None) -> None:
    """A row that is no nurse's: a heading, a total, or somebody who left before the period."""
    if days_worked and (max(days_worked) >= 0 or nearest(label.text, ward.nurse_index)):
        require_known("nurse", label.text, ward.nurse_index)
    if days_worked and source:
        message = "note: %s, %s: %s is no longer on the staff, so those days are not read."
        log.warning(message, source, place_name(label.place), shown(label.text))


def with_past(ward: Ward, entries: Entries) -> tuple[StaffMember, ...]:
    """The staff, with the rostered days before the period as their past.

    A day counts as rostered if somebody works on it. An empty cell is then a day off.
    """
    rostered = {day for (_, day), entry in entries.items() if day < 0 and entry.duties}
    if not rostered:
        return ward.staff

    def duty(name: str, day: int) -> str | None:
        entry = entries.get((name, day))
        return entry.duties[0][0] if entry and entry.duties else None if day in rostered else BREAK

    days = range(min(rostered), 0)
    return tuple(
        replace(nurse, past=(*nurse.past, *(duty(nurse.name, day) for day in days)))
        for nurse in ward.staff
    )


def is_absence(entry: Entry) -> bool:
    return not entry.duties and entry.cell.text.lower() in ABSENCES


def absences(ward: Ward, entries: Entries) -> list[CellRule]:
    """Days that the roster marks as leave or sickness are leave, whatever else is changed."""
    days = defaultdict(list)
    for (nurse, day), entry in entries.items():
        if 0 <= day < ward.days and is_absence(entry):
            days[nurse].append(day)
    return [CellRule((None,), tuple(on), who=(nurse,), leave=True) for nurse, on in days.items()]


def excusing_the_sick(ward: Ward, rule: WardRule, entries: Entries) -> list[WardRule]:
    """A duty that is fixed or wished for lapses on a day that the roster marks as sick."""
    if not (isinstance(rule, CellRule) and rule.wanted and None not in rule.duties and entries):
        return [rule]
    days = ward.days_of(rule)
    well = {
        name: tuple(day for day in days if not _is_sick(entries.get((name, day))))
        for name in (ward.staff[nurse].name for nurse in ward.bound_by(rule))
    }
    if all(len(own) == len(days) for own in well.values()):
        return [rule]
    return [replace(rule, who=(name,), days=own, weekdays=()) for name, own in well.items() if own]


def _is_sick(entry: Entry | None) -> bool:
    return entry is not None and not entry.duties and entry.cell.text.lower() == "sick"


def rota_of(ward: Ward, entries: Entries) -> Rota:
    """The shifts that are entered for the period."""
    return Rota(
        tuple(
            rota.Duty(nurse, day, shift, skill or None)
            for (nurse, day), entry in entries.items()
            for shift, skill in entry.duties
            if 0 <= day < ward.days
        )
    )
