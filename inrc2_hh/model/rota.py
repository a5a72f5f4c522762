"""A ward's roster over its whole period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inrc2_hh.model.errors import require_count, require_known, require_type
from inrc2_hh.model.ward import Ward

Row = list[str | None]
"""A nurse's shift on each day; None is a day off."""


class Duty(NamedTuple):
    """A nurse on a shift.

    Attributes
    ----------
    nurse, day, shift
        Two names, and the day's number from 0.
    skill
        The one that she fills. With none, it is the one that covers best.
    """

    nurse: str
    day: int
    shift: str
    skill: str | None = None


@dataclass(frozen=True)
class Rota:
    """A ward's roster over its whole period.

    `rows(ward)` gives each nurse's shift on each day, with None for a day off, and
    `Rota.of_rows(rows)` makes one from such rows.

    Attributes
    ----------
    duties
        Each `Duty` that is worked. Every other day is off.
    """

    duties: tuple[Duty, ...]

    @classmethod
    def of_rows(cls, rows: Mapping[str, Sequence[str | None]]) -> "Rota":
        """From each nurse's shift on each day, with None for a day off."""
        cells = ((name, day, shift) for name, row in rows.items() for day, shift in enumerate(row))
        return cls(tuple(Duty(name, day, shift) for name, day, shift in cells if shift))

    def rows(self, ward: Ward) -> dict[str, Row]:
        """Each nurse's row. Of two shifts on one day, the first counts."""
        require_type("the ward", ward, Ward)
        rows: dict[str, Row] = {name: [None] * ward.days for name in ward.nurse_index}
        for duty in reversed(self.duties):
            rows[duty.nurse][duty.day] = duty.shift
        return rows

    def check(self, ward: Ward) -> None:
        for duty in self.duties:
            require_known("nurse", duty.nurse, ward.nurse_index)
            require_known("shift", duty.shift, ward.shift_index)
            require_count("the day", duty.day, most=ward.days - 1)


def check_rota(ward: Ward, rota: Rota, what: str = "the roster") -> None:
    """For public functions, whose caller may have given something else."""
    require_type("the ward", ward, Ward)
    require_type(what, rota, Rota)
    rota.check(ward)


class Change(NamedTuple):
    """A nurse's day goes from one duty to another. None is a day off."""

    nurse: str
    day: int
    old: str | None
    new: str | None

    def new_word(self, ward: Ward) -> str:
        return self.new or away_on(ward, self.nurse, self.day)

    def in_words(self, ward: Ward) -> str:
        change = f"{self.old or 'off'} -> {self.new_word(ward)}"
        return f"{self.nurse}, {ward.day_name(self.day)}: {change}"


def away_on(ward: Ward, nurse: str, day: int) -> str:
    """What a roster says for a day without a shift: `sick`, `leave` or `off`."""
    index = ward.nurse_index[nurse]
    if day in ward.sick_days[index]:
        return "sick"
    return "leave" if day in ward.absences[index] else "off"


def changes_between(ward: Ward, old: Rota, new: Rota) -> list[Change]:
    was = old.rows(ward)
    now = new.rows(ward)
    return [
        Change(nurse, day, was[nurse][day], now[nurse][day])
        for day in range(ward.days)
        for nurse in ward.nurse_index
        if was[nurse][day] != now[nurse][day]
    ]
