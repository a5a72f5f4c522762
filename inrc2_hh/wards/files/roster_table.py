"""The roster that a ward's own file holds: days gone by, fixed duties, and the plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from inrc2_hh.formats.grids.cells import Duty
from inrc2_hh.model import rota
from inrc2_hh.model.errors import shown
from inrc2_hh.model.kinds import CellRule, WardRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import BREAK, StaffMember, Ward
from inrc2_hh.wards.files.codes import LEAVE, SICK, Codes
from inrc2_hh.wards.files.document import Cell, Document
from inrc2_hh.wards.files.roster_layout import Block, cell_at


class Entry(NamedTuple):
    """A cell that is filled in: its duties, or else `away` says why it has none."""

    duties: list[Duty]
    away: str | None
    cell: Cell

    @property
    def word(self) -> str:
        return self.away or self.duties[0][0]


# By nurse and day, which may lie before the period or after it.
Entries = dict[tuple[str, int], Entry]


def read_entries(document: Document, blocks: Sequence[Block], codes: Codes) -> Entries:
    entries = {}
    for block in blocks:
        for nurse, row in block.nurses.items():
            for column, day in block.days.items():
                cell = cell_at(row, column)
                document.require_result(cell)
                # A formula that copies an empty cell gives 0.
                is_copied_blank = cell.formula and cell.text == "0" and not codes.is_duty("0")
                if cell.text and not is_copied_blank:
                    with document.checking(cell):
                        entries[nurse, day] = Entry(*codes.meaning(cell.text), cell)
    worked = {entry.word for entry in entries.values()}
    rivals = {text: codes.rivals(text) for text in {entry.cell.text for entry in entries.values()}}
    for entry in entries.values():
        # Where the other shift is written too, it has a code of its own.
        for rival in set(rivals[entry.cell.text]) - worked:
            cause = f"{shown(entry.cell.text)} is read as {entry.word}, and not as {rival}"
            document.note(entry.cell, f"{cause}. To settle it, list it under Codes")
    return entries


def with_past(ward: Ward, entries: Entries) -> tuple[StaffMember, ...]:
    """The staff, with the rostered days before the period as their past.

    A day counts as rostered if somebody works on it. An empty cell is then a day off.
    """
    rostered = {day for (_, day), entry in entries.items() if day < 0 and entry.duties}
    if not rostered:
        return ward.staff

    def duty(name: str, day: int) -> str | None:
        entry = entries.get((name, day))
        if entry and entry.duties:
            return entry.duties[0][0]
        return None if day in rostered else BREAK

    days = range(min(rostered), 0)
    return tuple(
        replace(nurse, past=(*nurse.past, *(duty(nurse.name, day) for day in days)))
        for nurse in ward.staff
    )


def absences(ward: Ward, entries: Entries) -> list[CellRule]:
    """Days that the roster marks as leave or sickness are leave, whatever else is changed."""
    days = defaultdict(list)
    for (nurse, day), entry in entries.items():
        if 0 <= day < ward.days and entry.away in (LEAVE, SICK):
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
    return entry is not None and entry.away == SICK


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
