"""An iCalendar file for each nurse. An event's id is made of its ward, nurse and date."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from inrc2_hh.formats.disk import read_bytes
from inrc2_hh.formats.outputs import Kind
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import ShiftType, Ward

PRODUCT = "-//inrc2-hh//roster//EN"
CALENDAR = Kind("a calendar", ("ics",), f"BEGIN:VCALENDAR.*PRODID:{PRODUCT}")
# An event's revision is the seconds since then, so it rises even if the earlier file is gone.
_FIRST_REVISION = datetime(2026, 1, 1, tzinfo=UTC)
_SAID = "summary", "dtstart", "dtend", "status"


def file_names(ward: Ward) -> dict[str, str]:
    """By nurse. Where two names would come to one file, each gets a digest of its own."""
    plain = {n: re.sub(r"[^\w '.-]+", "_", n).strip(". -")[:60] or "_" for n in ward.nurse_index}
    uses = Counter(name.casefold() for name in plain.values())
    return {
        nurse: f"{name}{f'-{_digest(nurse)[:6]}' * (uses[name.casefold()] > 1)}.ics"
        for nurse, name in plain.items()
    }


def calendar_of(
    ward: Ward, nurse: str, duties: Mapping[int, str | None], zone: str | None, path: Path
) -> bytes:
    """`duties` are by day. A shift that the file at `path` had, and that is gone, is cancelled."""
    events, now = _events_in(path), datetime.now(UTC).replace(microsecond=0)
    for day, shift in duties.items():
        uid = f"{ward.date(day):%Y%m%d}-{_digest(ward.name, nurse)[:20]}@inrc2-hh"
        old = events.get(uid)
        if shift:
            event = _event(ward, ward.shifts[ward.shift_index[shift]], ward.date(day), zone)
        elif old:
            event = Event({name: old[name] for name in _SAID[:3]})
            event.add("status", "CANCELLED")
        else:
            continue
        if old is None or _said(old) != _said(event):
            revision = int((now - _FIRST_REVISION).total_seconds())
            event.add("uid", uid)
            event.add("dtstamp", now)
            event.add("sequence", max(revision, int(old.get("sequence", 0)) + 1 if old else 0))
            events[uid] = event
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", PRODUCT)
    calendar.add("x-wr-calname", f"{nurse}, {ward.name}")
    for uid in sorted(events):
        calendar.add_component(events[uid])
    if events:
        years = int(min(events)[:4]) - 1, int(max(events)[:4]) + 2
        calendar.add_missing_timezones(*(date(year, 1, 1) for year in years))
    return bytes(calendar.to_ical())


def _event(ward: Ward, shift: ShiftType, day: date, zone: str | None) -> Event:
    """Its ends are on the wall clock, so a night is an hour longer when the clocks go back."""
    event = Event()
    event.add("summary", f"{shift.name} ({ward.name})")
    midnight = datetime.combine(day, time(), ZoneInfo(zone) if zone else None)
    ends: list[date] = [midnight + timedelta(minutes=minutes) for minutes in shift.span()]
    start, end = (day, day + timedelta(1)) if shift.starts is None else ends
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("status", "CONFIRMED")
    return event


def _said(event: Any) -> list[Any]:
    return [
        (event[name].to_ical(), event[name].params.get("TZID")) if name in event else None
        for name in _SAID
    ]


def _events_in(path: Path) -> dict[str, Any]:
    if not path.is_file() or not path.stat().st_size or not CALENDAR.made(path):
        return {}
    try:
        events = Calendar.from_ical(read_bytes(path)).walk("VEVENT")
    except ValueError as error:
        raise InputError(f"is a damaged calendar ({error}): delete it", file=str(path)) from None
    return {str(e["uid"]): e for e in events if re.match(r"\d{8}-", e.get("uid", ""))}


def _digest(*names: str) -> str:
    return hashlib.sha256(repr(names).encode()).hexdigest()
