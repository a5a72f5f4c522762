"""What people write in a roster's cell: `Shift/Skill`, a shift alone, or a short form of either."""

import re
from collections.abc import Collection

from inrc2_hh.formats.tree import spelt_as_known, tidy
from inrc2_hh.model.errors import InputError, nearest, require_known, shown, unknown

DAY_OFF = ("", "-", "–", "off", "none")

# A shift and a skill. The skill is empty where it is left to us.
Duty = tuple[str, str]


class CellReader:
    """Reads cells with the names of one ward's shifts and skills."""

    def __init__(self, shifts: Collection[str], skills: Collection[str]) -> None:
        self._shifts = shifts
        self._skills = skills
        self._seen: dict[str, list[Duty]] = {}

    def duties(self, cell: str) -> list[Duty]:
        """One for each line of the cell that is not a day off."""
        if cell not in self._seen:
            lines = map(tidy, cell.split("\n"))
            self._seen[cell] = [duty for line in lines for duty in self._read(line)]
        return self._seen[cell]

    def is_duty(self, cell: str) -> bool:
        try:
            return bool(self.duties(cell))
        except InputError:
            return False

    def _read(self, line: str) -> list[Duty]:
        # Names may hold a slash themselves, so try every reading.
        splits = [(line[:at], line[at + 1 :]) for at, letter in enumerate(line) if letter == "/"]
        readings = [(shift.strip(), skill.strip()) for shift, skill in [*splits, (line, "")]]
        for spell in (spelt_as_known, _spelt_out):
            spelt = [(spell(s, self._shifts), spell(k, self._skills)) for s, k in readings]
            known = [(s, k) for s, k in spelt if s in self._shifts and k in ("", *self._skills)]
            if len(known) > 1:
                raise InputError(f"{shown(line)} can be read as more than one shift and skill")
            if known or line.lower() in DAY_OFF:
                return known
        shift, skill = spelt[0]
        if shift not in self._shifts:
            raise self._unknown(line, shift)
        require_known("skill", skill, self._skills)
        return []

    def _unknown(self, line: str, shift: str) -> InputError:
        if nearest(shift, self._shifts):
            return unknown("shift", shift, self._shifts)
        cause = f"unknown word {shown(line)}: it is no shift of this ward"
        return InputError(f"{cause}. For a day off, leave the cell empty or write 'off'")


def _spelt_out(word: str, known: Collection[str]) -> str:
    """The one name that the word is the start or the initials of, else the word."""
    if (spelt := spelt_as_known(word, known)) in known:
        return spelt
    short = word.casefold().rstrip(".")
    fitting = [
        n for n in known if short and (n.casefold().startswith(short) or initials(n) == short)
    ]
    if len(fitting) > 1:
        raise InputError(f"{shown(word)} is ambiguous: it could be {' or '.join(fitting)}")
    return fitting[0] if fitting else word


def initials(name: str) -> str:
    words = re.split(r"[\s_-]+|(?<=[a-z])(?=[A-Z0-9])", name)
    return "".join(word[:1] for word in words).casefold()
