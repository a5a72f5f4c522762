"""Which shifts are nights, and which are days.

It follows from a shift's times, not its name. A night holds most of the hours from 23:00 to
06:00, and every other shift is a day. Only a shift with no times goes by its name.
"""

from collections.abc import Iterable

from inrc2_hh.model.ward import ShiftType

_DAY = 24 * 60
_NIGHT_STARTS = 23 * 60
_NIGHT_LASTS = 7 * 60


def is_night(shift: ShiftType) -> bool:
    if shift.starts is None:
        return "night" in shift.name.lower()
    start, end = shift.span()
    dusks = (_NIGHT_STARTS - _DAY, _NIGHT_STARTS)
    held = max(min(end, dusk + _NIGHT_LASTS) - max(start, dusk) for dusk in dusks)
    return held > _NIGHT_LASTS / 2


def nights_among(shifts: Iterable[ShiftType]) -> tuple[str, ...]:
    return tuple(shift.name for shift in shifts if is_night(shift))
