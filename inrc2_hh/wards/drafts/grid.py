"""The open period's roster with its edits, quick enough to judge after every keystroke."""

from collections import defaultdict
from datetime import date
from functools import cached_property

from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.model.rota import Duty, Rota, away_on
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.opened import Opened, Words
from inrc2_hh.wards.drafts.reading import Reading
from inrc2_hh.wards.drafts.results import CellChange
from inrc2_hh.wards.drafts.scoring import Scorer
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.roster_table import NurseDay

ABSENCES = LEAVE, SICK


class Grid:
    """As much as still holds is taken over from the grid before an edit.

    Only edits of other periods need the ward to be read again. Absence in this period adds rules to
    it. Shifts and days off leave the rules as they are.

    Attributes
    ----------
    base
        The period with the saved roster.
    words
        The edits that can be entered, by nurse and day.
    left_out
        The names of nurses and shifts that other edits have, and the ward no longer has.
    """

    def __init__(self, reading: Reading, edits: Edits, earlier: "Grid | None") -> None:
        self.base = reading.require_file()
        self.codes = self.base.period.codes
        self.withdrawn = reading.withdrawn
        self._start = self.base.ward.date(0)
        self.words: dict[NurseDay, str] = dict.fromkeys(self.withdrawn, "")
        self.left_out: set[str] = set()
        known = {"", OFF, *ABSENCES, *self.base.ward.shift_index}
        for (nurse, day), word in edits.roster.items():
            if nurse not in self.base.ward.nurse_index:
                self.left_out.add(nurse)
            elif word not in known:
                self.left_out.add(word)
            else:
                self.words[nurse, self.number(day)] = word
        pins = reading.tables.saved.pins if edits.pins is None else edits.pins
        self.pins = {(nurse, self.number(day)) for nurse, day in pins}
        self._take_over(earlier if earlier and earlier.base is self.base else None)
        self.ward = self.scorer.judge.ward

    def _take_over(self, earlier: "Grid | None") -> None:
        days = range(self.base.ward.days)
        self._elsewhere: Words = {c: word for c, word in self.words.items() if c[1] not in days}
        cells = [(nurse, day) for nurse in self.base.ward.nurse_index for day in days]
        self._absent: Words = {c: self.word(c) for c in cells if self.word(c) in ABSENCES}
        if earlier and earlier._elsewhere == self._elsewhere:
            self._bare: Opened = earlier._bare
        else:
            cleared = {cell: "" for cell in cells if self.saved_word(cell) in ABSENCES}
            self._bare = self.base.with_words({**self._elsewhere, **cleared})
            earlier = None
        if earlier and earlier._absent == self._absent:
            self.scorer: Scorer = earlier.scorer
        else:
            self.scorer = Scorer(self._bare.judge.with_rule(*_rules_for(self._absent)))
            if earlier:
                self.scorer.learn_from(earlier.scorer)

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
        return self.base.words.get(cell, "")

    def word(self, cell: NurseDay) -> str:
        """What the cell itself says."""
        return self.words[cell] if cell in self.words else self.base.words.get(cell, "")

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

    @cached_property
    def open_cells(self) -> list[NurseDay]:
        """Those on which a nurse is employed, and not absent."""
        return [cell for cell in self.cells() if self.shown(cell) not in (None, *ABSENCES)]

    @cached_property
    def gaps(self) -> list[NurseDay]:
        """The open cells that are still to be planned."""
        return [cell for cell in self.open_cells if not self.word(cell)]

    @property
    def is_planned(self) -> bool:
        return 2 * len(self.gaps) < len(self.open_cells)

    def rota(self, more: Words | None = None) -> Rota:
        """With these words too. An edited cell names no skill."""
        words = {**self.words, **(more or {})}
        kept = [duty for duty in self.base.rota.duties if (duty.nurse, duty.day) not in words]
        new = [
            Duty(nurse, day, word)
            for (nurse, day), word in words.items()
            if word in self.ward.shift_index and 0 <= day < self.ward.days
        ]
        return Rota((*kept, *new))

    def opened(self, more: Words | None = None) -> Opened:
        """The period read afresh with every edit, and these words too."""
        return self.base.with_words({**self.words, **(more or {})})

    def change(self, cell: NurseDay, word: str) -> CellChange:
        nurse, day = cell
        return CellChange(nurse, self.ward.date(day), word, self.word(cell))


def _rules_for(absent: Words) -> list[CellRule]:
    days = defaultdict(list)
    for (nurse, day), word in absent.items():
        days[nurse, word].append(day)
    return [
        CellRule((None,), tuple(on), who=(nurse,), leave=True, sick=word == SICK)
        for (nurse, word), on in days.items()
    ]
