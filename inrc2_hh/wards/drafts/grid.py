"""The open period's roster with its edits, quick enough to judge after every keystroke."""

from datetime import date

from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.model.rota import Duty, Rota, away_on
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.opened import Opened, Words
from inrc2_hh.wards.drafts.reading import Reading
from inrc2_hh.wards.drafts.results import CellChange
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.roster_table import NurseDay


class Grid:
    """Shifts and days off in the period leave the rules as they are, so they need no new reading.

    Attributes
    ----------
    words
        The edits that can be entered, by nurse and day.
    left_out
        The names of nurses and shifts that other edits have, and the ward no longer has.
    base, frame
        The period with the saved roster; and with those edits that do change the rules.
    """

    def __init__(self, reading: Reading, edits: Edits, earlier: "Grid | None") -> None:
        self.base = reading.require_file()
        self._start = self.base.ward.date(0)
        self.codes = self.base.period.codes
        self.withdrawn = reading.withdrawn
        self.words: dict[NurseDay, str] = dict.fromkeys(self.withdrawn, "")
        self.left_out: set[str] = set()
        known = {"", OFF, LEAVE, SICK, *self.base.ward.shift_index}
        for (nurse, day), word in edits.roster.items():
            if nurse not in self.base.ward.nurse_index:
                self.left_out.add(nurse)
            elif word not in known:
                self.left_out.add(word)
            else:
                self.words[nurse, self.number(day)] = word
        self._deep: Words = {
            cell: word for cell, word in self.words.items() if self._changes_rules(cell, word)
        }
        if earlier and earlier.base is self.base and earlier._deep == self._deep:
            self.frame: Opened = earlier.frame
        else:
            self.frame = self.base.with_words(self._deep)
        self.ward = self.frame.ward
        pins = reading.tables.saved.pins if edits.pins is None else edits.pins
        self.pins = {(nurse, self.number(day)) for nurse, day in pins}

    def number(self, day: date) -> int:
        return (day - self._start).days

    def day(self, day: date) -> int:
        """The number of a date, which the open period must hold."""
        ward = self.ward
        if not 0 <= self.number(day) < ward.days:
            span = f"{ward.date(0)} to {ward.date(ward.days - 1)}"
            raise InputError(f"{day} is outside the period that is open, {span}")
        return self.number(day)

    def cell(self, nurse: str, day: date) -> NurseDay:
        require_known("nurse", nurse, self.ward.nurse_index)
        return nurse, self.day(day)

    def cells(self) -> list[NurseDay]:
        return [(nurse, day) for nurse in self.ward.nurse_index for day in range(self.ward.days)]

    def saved_word(self, cell: NurseDay) -> str:
        entry = self.base.period.entries.get(cell)
        return entry.word if entry else ""

    def word(self, cell: NurseDay) -> str:
        """What the cell itself says."""
        return self.words[cell] if cell in self.words else self.saved_word(cell)

    def shown(self, cell: NurseDay) -> str | None:
        """With the leave that its table gives, and None while the nurse is not employed."""
        nurse, day = cell
        word = self.word(cell)
        if word not in ("", OFF):
            return word
        member = self.ward.staff[self.ward.nurse_index[nurse]]
        if member.first_day is not None and day < member.first_day:
            return None
        if member.last_day is not None and day > member.last_day:
            return None
        away = away_on(self.ward, nurse, day)
        return word if away == OFF else away

    def open_cells(self) -> list[NurseDay]:
        """Those on which a nurse is employed, and not absent."""
        return [cell for cell in self.cells() if self.shown(cell) not in (None, LEAVE, SICK)]

    def is_planned(self) -> bool:
        cells = self.open_cells()
        return 2 * sum(bool(self.word(cell)) for cell in cells) > len(cells)

    def rota(self) -> Rota:
        kept = [duty for duty in self.base.rota.duties if (duty.nurse, duty.day) not in self.words]
        new = [
            Duty(nurse, day, word)
            for (nurse, day), word in self.words.items()
            if word in self.ward.shift_index and 0 <= day < self.ward.days
        ]
        return Rota((*kept, *new))

    def opened(self, more: Words | None = None) -> Opened:
        """The period with every edit, and these words too."""
        return self.base.with_words({**self.words, **(more or {})})

    def change(self, cell: NurseDay, word: str) -> CellChange:
        nurse, day = cell
        return CellChange(nurse, self.ward.date(day), word, self.word(cell))

    def _changes_rules(self, cell: NurseDay, word: str) -> bool:
        is_absence = word in (LEAVE, SICK) or self.saved_word(cell) in (LEAVE, SICK)
        return is_absence or not 0 <= cell[1] < self.base.ward.days
