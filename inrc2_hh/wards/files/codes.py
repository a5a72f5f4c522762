"""What a roster's cell means: a shift, a day off, leave or sickness, in words or in short codes."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from inrc2_hh.formats.grids.cells import DAY_OFF, CellReader, Duty, initials
from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.model.ward import Ward

OFF = "off"
LEAVE = "leave"
SICK = "sick"

# These are never taken for the start of a shift's name.
_WORDS = {
    **dict.fromkeys((*DAY_OFF, "—"), OFF),
    **dict.fromkeys(("leave", "holiday"), LEAVE),
    "sick": SICK,
}
_KINDS_OF_LEAVE = (
    *("annual", "on", "study", "maternity", "mat", "paternity", "parental", "unpaid", "special"),
    *("compassionate", "carers", "adoption", "bereavement", "paid"),
)
# Without their dots, slashes and spaces.
_USUAL = {
    **dict.fromkeys(("o", "do", "rd", "rdo", "dayoff", "daysoff", "rest", "restday"), OFF),
    **dict.fromkeys(("al", "ml", "pto", "hol", "hols", "holidays", "onholiday"), LEAVE),
    **dict.fromkeys(("vac", "vacation", "maternity", "paternity"), LEAVE),
    **dict.fromkeys(("studyday", "studydays", "trainingday", "trainingdays"), LEAVE),
    **{f"{kind}leave": LEAVE for kind in _KINDS_OF_LEAVE},
    **dict.fromkeys(("sl", "sickleave", "offsick", "sickness", "ill"), SICK),
}
_IN_PROSE = re.compile(
    r"(?i:\b(leave|holidays?|hols?|vacation|maternity|sick|absent|absences?"
    r"|unavailable|not available|a/l|s/l)\b)|\b(AL|SL|PTO)\b"
)
_LONGEST_CODE = 3


class Meaning(NamedTuple):
    """The shifts that a cell holds, or else `away` says which of `OFF`, `LEAVE` and `SICK`."""

    duties: list[Duty]
    away: str | None = None

    @property
    def word(self) -> str:
        return self.away or self.duties[0][0]

    @property
    def is_absence(self) -> bool:
        return self.away in (LEAVE, SICK)


def speaks_of_absence(text: str) -> bool:
    return bool(_IN_PROSE.search(text))


def away_word(text: str) -> str | None:
    """`OFF`, `LEAVE` or `SICK`, if the text is a usual way to write one of them."""
    return _WORDS.get(text.lower()) or _USUAL.get(re.sub(r"[./'’\s]", "", text.lower()))


class Codes(CellReader):
    """Reads one ward's cells. `own` are its own codes, each with a shift's name or an away word.

    A shift's name comes first, then the ward's codes, and then the usual ones. `doubts` has a
    warning for each code read so far that could be an absence as well as a shift.
    """

    def __init__(self, ward: Ward, own: Mapping[str, str] | None = None) -> None:
        super().__init__(ward.shift_index, ward.skills)
        self._own = dict(own or {})
        self._meanings: dict[str, Meaning] = {}
        self._meaningless: set[str] = set()
        self.doubts: dict[str, str] = {}

    def meaning(self, cell: str) -> Meaning:
        if cell not in self._meanings:
            duties = self.duties(cell)
            away = None if duties else self._own_word(cell) or away_word(cell) or OFF
            self._meanings[cell] = Meaning(duties, away)
        return self._meanings[cell]

    def meaning_or_none(self, cell: str) -> Meaning | None:
        """None if it has no meaning, or two."""
        if cell in self._meaningless:
            return None
        try:
            meaning = self.meaning(cell)
        except InputError:
            self._meaningless.add(cell)
            return None
        return None if cell in self.doubts else meaning

    @cached_property
    def short(self) -> dict[str, str]:
        """For each shift and away word, a short code that reads back as it."""
        usual = {OFF: ["-"], LEAVE: ["AL", "Hol"], SICK: ["SL"]}
        codes = {}
        for word in [*self._shifts, *usual]:
            own = [code for code, meant in self._own.items() if meant == word]
            starts = [word[:length].capitalize() for length in range(1, len(word))]
            if word in self._shifts:
                whole = [word] if len(word) < _LONGEST_CODE else []
                choices = [*own, *whole, initials(word).upper(), *starts]
            else:  # A ward's own code for leave is for one kind of it, such as a study day.
                choices = usual[word]
            codes[word] = next((code for code in choices if self._means(code, word)), word)
        return codes

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The likeliest ways to write each shift and away word, with the word that each means."""
        usual = "A/L", "S/L", "Hol", "holiday", "annual leave", "vacation", "ML", "O", "DO", "RD"
        starts = [name[:length] for name in self._shifts for length in (1, 2, 3)]
        texts = [*self.short, *self._own, *usual, *starts]
        meanings = {text: self.meaning_or_none(text) for text in texts}
        return {text: meaning.word for text, meaning in meanings.items() if meaning}

    @property
    def of_shifts(self) -> dict[str, str]:
        """The ward's own codes for shifts, and their initials, each with its shift."""
        codes = [*self._own, *(initials(name).upper() for name in self._shifts)]
        return {code: shift for code in codes for shift in self._shifts if self._means(code, shift)}

    def rivals(self, cell: str) -> list[str]:
        """The other shifts that begin so, if the cell is read as one's initials: `L` for Late."""
        if self._own_word(cell) or spelt_as_known(cell, self._shifts) in self._shifts:
            return []
        word = self.meaning(cell).word
        beginning = (name for name in self._shifts if name.casefold().startswith(cell.casefold()))
        return [name for name in beginning if name != word and word in self._shifts]

    def _means(self, code: str, word: str) -> bool:
        meaning = self.meaning_or_none(code)
        if meaning is None or code != code.strip():
            return False
        return meaning.word == word and not any(skill for _, skill in meaning.duties)

    def _own_word(self, cell: str) -> str | None:
        return self._own.get(spelt_as_known(cell, self._own))

    def _read(self, line: str) -> list[Duty]:
        if spelt_as_known(line, self._shifts) in self._shifts:
            return super()._read(line)
        own = self._own_word(line)
        if own:
            return [(own, "")] if own in self._shifts else []
        if line.lower() in _WORDS:
            return []
        code, _, skill = (part.strip() for part in line.partition("/"))
        if skill and self._own_word(code) in self._shifts and not away_word(line):
            return super()._read(f"{self._own_word(code)}/{skill}")
        by_initials = [name for name in self._shifts if initials(name) == line.casefold()]
        if len(by_initials) == 1 and not away_word(line):
            return [(by_initials[0], "")]
        return self._read_usual(line)

    def _read_usual(self, line: str) -> list[Duty]:
        away = away_word(line)
        try:
            duties = super()._read(line)
        except InputError as error:
            if away:
                return []
            if "is ambiguous" in error.cause:
                raise InputError(f"{error.cause}. Type the name, or list it under Codes") from None
            raise
        if duties and away in (LEAVE, SICK):
            # The first release took it for the shift, and what it opened must still open.
            self.doubts[line] = (
                f"{shown(line)} is read as the shift {duties[0][0]}, and not as {away}. "
                "To settle it, list it under Codes"
            )
        return duties

    def _unknown(self, line: str, shift: str) -> InputError:
        if nearest(shift, self._shifts):
            return super()._unknown(line, shift)
        example = next(iter(self._shifts))
        return InputError(
            f"unknown word {shown(line)}. Type a shift such as {example}, or off, leave or sick; "
            "or list it under Codes, with what it means"
        )
