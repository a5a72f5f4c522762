"""Cover for a time of day, as cover by the shifts that are on duty in each stretch of it.

    Night of the day before  ======|
    Early                        |=========|
    Middle                             |=========|
    06:00 to 13:00             [ a |b| c | d ]

Each stretch counts the shifts that span it. Enough nurses in `a` and `c` are enough in `b` and `d`.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.wards.files.values import clock_time

_DAY = 24 * 60
_TIME = r"(\d[\d:.h]*(?: ?[ap]m)?)"
_TIMES = re.compile(rf"(?i)(?:from |between )?{_TIME}(?: to | until | and | ?[-–—] ?){_TIME}")
_MOMENT = re.compile(rf"(?i)at {_TIME}")
_ALL_DAY = "all day", "at all times", "24 hours"

# A shift's name, and its day against the row's: -1, 0 or 1.
_OnDuty = frozenset[tuple[str, int]]


class Team(NamedTuple):
    """Shifts that count together, on the day that is `later` than the row's by 0 or 1."""

    shifts: tuple[str, ...]
    shifts_before: tuple[str, ...] = ()
    later: int = 0


def time_of_day(text: str) -> range | None:
    """Its minutes from midnight, which may reach into the next day. None if it is no time."""
    if text.lower() in _ALL_DAY:
        return range(_DAY)
    match = _TIMES.fullmatch(text) or _MOMENT.fullmatch(text)
    if match is None:
        return None
    times = [clock_time(each) for each in match.groups()]
    start, end = ShiftType("", 0, times[0], times[-1]).span()
    if len(times) == 1:
        return range(start, start + 1)
    if end > _DAY and times[0].hour <= 12 and re.fullmatch(r"[1-9]([:.]\d\d)?", match[2]):
        raise InputError(f"{text} could end in the afternoon or next morning: type 15:00 or 03:00")
    return range(start, end)


def thinnest(shifts: Sequence[ShiftType], minutes: range) -> list[Team]:
    """The teams that must each have the least."""
    stretches = _stretches(shifts, minutes)
    for start, on_duty in stretches.items():
        if not on_duty:
            raise InputError(f"no shift is on duty at {start // 60 % 24:02}:{start % 60:02}")
    teams = list(dict.fromkeys(stretches.values()))
    return [_team(shifts, team) for team in teams if not any(other < team for other in teams)]


def fullest(shifts: Sequence[ShiftType], minutes: range) -> list[Team]:
    """The teams that may each have the most."""
    teams = [team for team in dict.fromkeys(_stretches(shifts, minutes).values()) if team]
    if not teams:
        raise InputError("no shift is on duty at this time")
    return [_team(shifts, team) for team in teams if not any(other > team for other in teams)]


def _stretches(shifts: Sequence[ShiftType], minutes: range) -> dict[int, _OnDuty]:
    """By the minute at which each begins."""
    spans = {}
    for shift in shifts:
        if shift.starts is None:
            raise InputError(f"this row needs the time at which {shift.name} starts")
        start, end = shift.span()
        for day in (-1, 0, 1):
            spans[shift.name, day] = range(start + day * _DAY, end + day * _DAY)
    changes = {at for span in spans.values() for at in (span.start, span.stop) if at in minutes}
    return {
        start: frozenset(duty for duty, span in spans.items() if start in span)
        for start, _ in pairwise(sorted({minutes.start, *changes, minutes.stop}))
    }


def _team(shifts: Sequence[ShiftType], on_duty: _OnDuty) -> Team:
    later = max(0, *(day for _, day in on_duty))

    def names(day: int) -> tuple[str, ...]:
        return tuple(shift.name for shift in shifts if (shift.name, day) in on_duty)

    return Team(names(later), names(later - 1), later)
