"""The roster that a ward's own file holds: days gone by, fixed duties, and the plan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from inrc2_hh.formats.grids.cells import Duty
from inrc2_hh.model import rota
from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import BREAK, StaffMember, Ward
from inrc2_hh.wards.files.codes import SICK, Codes, Meaning
from inrc2_hh.wards.files.document import Cell, Document, is_total
from inrc2_hh.wards.files.roster_layout import Block, cell_at


class Entry(NamedTuple):
    """A cell that is filled in: its duties, or else `away` says why it has none."""

    duties: list[Duty]
    away: str | None
    cell: Cell

    @property
    def word(self) -> str:
        return Meaning(self.duties, self.away).word

    @property
    def is_absence(self) -> bool:
        return Meaning(self.duties, self.away).is_absence


# By nurse and day, which may lie before the period or after it.
NurseDay = tuple[str, int]
Entries = dict[NurseDay, Entry]

# A ward may close for so many days, as over Easter, with its cells left empty.
_LONGEST_CLOSURE = 4
_KEEP_THE_SHIFT = "A shift that is no longer worked keeps its row under Shifts, with an Until"


def read_entries(
    document: Document, blocks: Sequence[Block], codes: Codes, period: range, present: int
) -> tuple[Entries, set[NurseDay]]:
    """The cells that are filled in, and those of the past whose word the ward no longer has.

    The past is the days before `present`. What lies in the `period` must be understood.
    """
    entries = {}
    unknown = set()
    for nurse, day, cell in _filled_cells(document, blocks, codes):
        try:
            entries[nurse, day] = Entry(*codes.meaning(cell.text), cell)
        except InputError as error:
            if day >= present or not error.cause.startswith("unknown"):
                document.faults.append((cell.place, error.cause))
            elif shift := codes.meaning_or_none(cell.text.partition("/")[0] or cell.text):
                entries[nurse, day] = Entry(*shift, cell)
                document.note(cell, f"{error.cause}, so only the shift of this past day is read")
            elif day in period:
                document.faults.append((cell.place, f"{error.cause}. {_KEEP_THE_SHIFT}"))
            else:
                unknown.add((nurse, day))
                cause = f"{error.cause.partition('. ')[0]}, so this past day counts as not known"
                document.note(cell, f"{cause}. {_KEEP_THE_SHIFT}")
    _name_rivals(document, entries, codes)
    return entries, unknown


def _filled_cells(
    document: Document, blocks: Sequence[Block], codes: Codes
) -> Iterator[tuple[str, int, Cell]]:
    for block in blocks:
        for nurse, row in block.nurses.items():
            for column, day in block.days.items():
                cell = cell_at(row, column)
                document.require_result(cell)
                # A formula that copies an empty cell gives 0.
                is_copied_blank = cell.formula and cell.text == "0" and not codes.is_duty("0")
                if cell.text and not is_copied_blank:
                    yield nurse, day, cell


def _name_rivals(document: Document, entries: Entries, codes: Codes) -> None:
    worked = {entry.word for entry in entries.values()}
    rivals = {text: codes.rivals(text) for text in {entry.cell.text for entry in entries.values()}}
    for entry in entries.values():
        if entry.cell.text in codes.doubts:
            document.note(entry.cell, codes.doubts[entry.cell.text])
        # Where the other shift is written too, it has a code of its own.
        for rival in set(rivals[entry.cell.text]) - worked:
            cause = f"{shown(entry.cell.text)} is read as {entry.word}, and not as {rival}"
            document.note(entry.cell, f"{cause}. To settle it, list it under Codes")


def former_nurses(
    document: Document, blocks: Sequence[Block], ward: Ward, codes: Codes, present: int
) -> tuple[StaffMember, ...]:
    """Those who worked in this period or later, but not from `present` on, and have no row now."""
    worked: dict[str, list[int]] = defaultdict(list)
    filled: dict[str, list[int]] = defaultdict(list)
    labels = {}
    for block in blocks:
        missing = [name for name in ward.nurse_index if name not in block.nurses]
        for row in block.others:
            label = cell_at(row, block.name_column)
            name = label.text
            if codes.meaning_or_none(name) or is_total(name) or nearest(name, missing):
                continue
            labels[name] = label
            texts = {day: cell_at(row, column).text for column, day in block.days.items()}
            worked[name] += [day for day, text in texts.items() if codes.is_duty(text)]
            filled[name] += [day for day, text in texts.items() if text]
    nurses = []
    for name, days in worked.items():
        if days and 0 <= max(days) < present:
            last = min(max(filled[name]), present - 1)
            nurses.append(StaffMember(name, first_day=min(filled[name]), last_day=last))
            cause = f"{shown(name)} is no longer on the staff, so no share or skill is known"
            document.note(labels[name], f"{cause}. To be exact, keep the row there with its Until")
    return tuple(nurses)


def with_past(ward: Ward, entries: Entries, unknown: set[NurseDay]) -> tuple[StaffMember, ...]:
    """The staff, with the rostered days before the period as their past.

    A day counts as rostered if somebody works on it, or in the days on both sides of it. An empty
    cell is then a day off.
    """
    decided = {day for (_, day), entry in entries.items() if day < 0 and not entry.is_absence}
    if not decided:
        return ward.staff
    worked = sorted({day for (_, day), entry in entries.items() if entry.duties})
    rostered = set(worked)
    for one, following in pairwise(worked):
        if following - one <= _LONGEST_CLOSURE + 1:
            rostered.update(range(one, following))

    def duty(name: str, day: int) -> str | None:
        entry = entries.get((name, day))
        if entry and entry.duties:
            return entry.duties[0][0]
        is_off = entry is not None or (day in rostered and (name, day) not in unknown)
        return None if is_off else BREAK

    days = range(min(decided), 0)
    return tuple(
        replace(nurse, past=(*nurse.past, *(duty(nurse.name, day) for day in days)))
        for nurse in ward.staff
    )


def absences(ward: Ward, entries: Entries) -> list[CellRule]:
    """Days that the roster marks as leave or sickness stay so, whatever else is changed."""
    days = defaultdict(list)
    for (nurse, day), entry in entries.items():
        if 0 <= day < ward.days and entry.is_absence:
            days[nurse, entry.away].append(day)
    return [
        CellRule((None,), tuple(on), who=(nurse,), leave=True, sick=word == SICK)
        for (nurse, word), on in days.items()
    ]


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
