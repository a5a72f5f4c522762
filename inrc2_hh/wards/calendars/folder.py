"""The folder of calendars, which remembers what was handed out.

A phone replaces an event that has the same id, so a day must keep its id. A new series of ids is a
digest of the ward's and the nurse's names. After that the folder's ids count, whatever is renamed.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, date, datetime
from pathlib import Path
from typing import NamedTuple

from inrc2_hh.formats.disk import make_folder, write_whole
from inrc2_hh.formats.outputs import require_outputs
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.calendars.events import (
    CALENDAR,
    Earlier,
    Event,
    calendar_bytes,
    printable,
    read_calendar,
    times_of,
)

# By nurse and date: a shift, or None for a day without one.
Shifts = Mapping[str, Mapping[date, str | None]]

# An event's sequence is the seconds since then, so it rises even if the earlier file is gone.
_FIRST_SEQUENCE = datetime(2026, 1, 1, tzinfo=UTC)
# Windows keeps these names for devices, whatever follows a dot.
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)")
_FEWEST_TO_RECOGNISE = 3


class Handout(NamedTuple):
    """What was written.

    Attributes
    ----------
    paths
        Each nurse's file.
    first, last
        The dates that were written.
    kept
        How many past shifts kept times that their shift no longer has.
    unclaimed
        The files of people who are no longer on the staff, whose shifts to come were cancelled.
    """

    paths: dict[str, Path]
    first: date
    last: date
    kept: int
    unclaimed: list[Path]


def file_names(ward: Ward) -> dict[str, str]:
    """By nurse. Where two names would come to one file, each gets a digest of its own."""
    stems = {}
    for nurse in ward.nurse_index:
        stem = re.sub(r"[^\w '.-]+", "_", nurse).strip(". -")[:60] or "_"
        stems[nurse] = f"_{stem}" if _DEVICE.match(stem) else stem
    uses = Counter(stem.casefold() for stem in stems.values())
    for nurse, stem in stems.items():
        if uses[stem.casefold()] > 1:
            stems[nurse] = f"{stem}-{_digest(nurse)[:6]}"
    return {nurse: f"{stem}.ics" for nurse, stem in stems.items()}


def write_calendars(
    folder: Path, ward: Ward, shifts: Shifts, zone: str | None, history_ends: date, force: bool
) -> Handout:
    """A shift that is gone is cancelled. One before `history_ends` keeps the times that it had."""
    paths = {nurse: make_folder(folder) / name for nurse, name in file_names(ward).items()}
    require_outputs([(path, CALENDAR) for path in paths.values()], force=force)
    earlier = {nurse: read_calendar(path) for nurse, path in paths.items()}
    others = _other_calendars(folder, set(paths.values()))
    for nurse in ward.nurse_index:
        if not earlier[nurse].events:
            path = _under_another_name(ward, nurse, shifts[nurse], others)
            earlier[nurse] = others.pop(path) if path else earlier[nurse]
    names = _names_of_the_ward(folder, ward, shifts, earlier, others, force)
    update = _Update(ward, zone, history_ends, names)
    contents = {nurse: update.calendar(nurse, shifts[nurse], earlier[nurse]) for nurse in paths}
    for nurse, content in contents.items():
        write_whole(paths[nurse], content)
    days = {day for own in shifts.values() for day in own}
    in_use = {event.series for calendar in earlier.values() for event in calendar.events}
    unclaimed = []
    for path, calendar in others.items():
        to_come = [e for e in _live(calendar) if e.day in days and e.day >= history_ends]
        gone = [event for event in to_come if event.ward in names and event.series not in in_use]
        if gone:
            write_whole(path, update.without(gone, calendar))
            unclaimed.append(path)
    return Handout(paths, min(days), max(days), update.kept, unclaimed)


class _Update:
    """`names` are those that the ward has or had."""

    def __init__(self, ward: Ward, zone: str | None, history_ends: date, names: set[str]) -> None:
        self._ward = ward
        self._zone = zone
        self._history_ends = history_ends
        self._names = names
        self._now = datetime.now(UTC).replace(microsecond=0)
        self.kept = 0

    def calendar(self, nurse: str, shifts: Mapping[date, str | None], earlier: Earlier) -> bytes:
        usual = _digest(self._ward.name, nurse)[:20]
        ours = {event.series for event in earlier.events if event.ward in self._names} | {usual}
        known = {event.series for event in earlier.events} & ours
        series = usual if usual in known else min(known, default=usual)
        events = {(event.day, event.series): event for event in earlier.events}
        for day, shift in shifts.items():
            olds = [events[day, each] for each in sorted(known) if (day, each) in events]
            olds.sort(key=lambda old: (old.is_cancelled, old.series != series))
            news = [old._replace(is_cancelled=True) for old in olds]
            if shift:
                news[:1] = [self._event(day, shift, olds[0] if olds else None, series)]
            for new in news:
                old = events.get((day, new.series))
                # A phone that misread the zone's definition must take the same times again.
                is_stale = old in earlier.in_a_zone and day >= self._history_ends
                if new != old or is_stale:
                    events[day, new.series] = self._revised(new, old)
        return calendar_bytes(f"{nurse}, {printable(self._ward.name)}", events.values())

    def without(self, gone: list[Event], earlier: Earlier) -> bytes:
        kept = [event for event in earlier.events if event not in gone]
        cancelled = [self._revised(event._replace(is_cancelled=True), event) for event in gone]
        return calendar_bytes(earlier.title, [*kept, *cancelled])

    def _event(self, day: date, shift: str, old: Event | None, series: str) -> Event:
        ward = self._ward
        start, end = times_of(ward.shifts[ward.shift_index[shift]], day, self._zone)
        name = printable(ward.name)
        if old is None:
            return Event(day, series, shift, name, start, end)
        new = old._replace(
            shift=shift, ward=name, start=start, end=max(start, end), is_cancelled=False
        )
        if day < self._history_ends and old.shift == shift and not old.is_cancelled:
            self.kept += (old.start, old.end) != (new.start, new.end)
            return old
        return new

    def _revised(self, new: Event, old: Event | None) -> Event:
        sequence = max(int((self._now - _FIRST_SEQUENCE).total_seconds()), 0)
        if old:
            sequence = max(sequence, old.sequence + 1)
        return new._replace(sequence=sequence, stamp=self._now)


def _other_calendars(folder: Path, own: set[Path]) -> dict[Path, Earlier]:
    others = {}
    for path in sorted(folder.glob("*.ics")):
        # Where file names ignore letter case, two names may be one file.
        if not any(
            each.exists() and each.samefile(path)
            for each in own
            if each.name.lower() == path.name.lower()
        ):
            with suppress(InputError):  # Damage to a file that we do not write is no obstacle.
                others[path] = read_calendar(path)
    return others


def _live(calendar: Earlier) -> list[Event]:
    return [event for event in calendar.events if not event.is_cancelled]


def _under_another_name(
    ward: Ward, nurse: str, shifts: Mapping[date, str | None], others: Mapping[Path, Earlier]
) -> Path | None:
    """The nurse's file, if it or she was called otherwise: it has her ids, or her very shifts."""
    for path, calendar in others.items():
        series = {_digest(event.ward, nurse)[:20] for event in calendar.events}
        if any(event.series in series for event in calendar.events):
            return path
    for path, calendar in others.items():
        had = {event.day: event.shift for event in _live(calendar) if event.day in shifts}
        if len(had) >= _FEWEST_TO_RECOGNISE and all(shifts[day] == had[day] for day in had):
            return path
    return None


def _names_of_the_ward(
    folder: Path,
    ward: Ward,
    shifts: Shifts,
    earlier: Mapping[str, Earlier],
    others: Mapping[Path, Earlier],
    force: bool,
) -> set[str]:
    """Its name, and those that it had. Other wards may share the folder, and a nurse with it.

    A name is a former one if most of its nurses are ours, and most of its shifts are still worked.
    """
    own = printable(ward.name)
    names = {own}
    for name in {event.ward for calendar in earlier.values() for event in calendar.events} - names:
        events = {
            nurse: [event for event in calendar.events if event.ward == name]
            for nurse, calendar in earlier.items()
        }
        staff = sum(map(bool, events.values()))
        strangers = sum(any(e.ward == name for e in each.events) for each in others.values())
        still_worked = [
            shifts[nurse][event.day] == event.shift
            for nurse, own_events in events.items()
            for event in own_events
            if event.day in shifts[nurse] and not event.is_cancelled
        ]
        # Renaming keeps a nurse's series, so a series with both names is surely ours.
        series = {event.series for own_events in events.values() for event in own_events}
        is_continued = any(
            event.ward == own and event.series in series
            for calendar in earlier.values()
            for event in calendar.events
        )
        if not is_continued and staff <= strangers:
            continue
        if not (is_continued or force or 2 * sum(still_worked) >= len(still_worked)):
            raise InputError(
                f"holds .ics files of a ward called {shown(name)}, with the same nurses and other "
                "shifts. If that was this ward's name, give --force. If not, choose another folder",
                file=str(folder),
            )
        names.add(name)
    return names


def _digest(*names: str) -> str:
    return hashlib.sha256(repr(names).encode()).hexdigest()
