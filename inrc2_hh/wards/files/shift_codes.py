"""A shift's short code, such as `LD`, where a table expects its name."""

from collections.abc import Collection, Mapping

from inrc2_hh.formats.grids.cells import initials
from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.wards.files.codes import away_word


class ShiftCodes:
    """`own` are the ward's own codes, each with a shift's name or an away word.

    Such a cell is not read back to the planner, so a code that could be two shifts is refused.
    """

    def __init__(self, shifts: Collection[str], own: Mapping[str, str]) -> None:
        self._shifts = shifts
        self._own = own

    def shift(self, text: str) -> str | None:
        """None if the text is no code for a shift."""
        if meant := self._own.get(spelt_as_known(text, self._own)):
            return meant if meant in self._shifts else None
        code = text.casefold()
        if away_word(text) or code not in map(initials, self._shifts):
            return None
        fitting = [n for n in self._shifts if initials(n) == code or n.casefold().startswith(code)]
        if len(fitting) > 1:
            cause = f"{shown(text)} could be {' or '.join(fitting)}"
            raise InputError(f"{cause}. Type the name, or list it under Codes")
        return fitting[0]
