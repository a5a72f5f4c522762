"""A shift as an event, and a calendar's file.

Times are written in UTC. Every program reads that alike, whereas each reads a zone's definition in
its own way. A ward with no time zone gets floating times, which show as they are everywhere.
"""

from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Calendar, Timezone, TimezoneStandard
from icalendar import Event as Component

from inrc2_hh.formats.disk import read_bytes
from inrc2_hh.formats.outputs import Kind
from inrc2_hh.model.errors import InputError, is_printable
from inrc2_hh.model.ward import ShiftType

PRODUCT = "-//inrc2-hh//roster//EN"
CALENDAR = Kind("a calendar", ("ics",), f"BEGIN:VCALENDAR.*PRODID:{PRODUCT}")
_DOMAIN = "@inrc2-hh"


class Event(NamedTuple):
    """One day of a nurse's. Its id is its `day` and its `series`, which all her days share.

    `start` and `end` are dates for a shift that has no times.
    """

    day: date
    series: str
    shift: str
    ward: str
    start: date
    end: date
    is_cancelled: bool = False
    sequence: int = 0
    stamp: datetime | None = None


def times_of(shift: ShiftType, day: date, zone: str | None) -> tuple[date, date]:
    """Its ends are on the wall clock, so a night is an hour longer when the clocks go back."""
    if shift.starts is None:
        return day, day + timedelta(1)
    midnight = datetime.combine(day, time(), ZoneInfo(zone) if zone else None)
    start, end = (_in_utc(midnight + timedelta(minutes=minutes)) for minutes in shift.span())
    return start, end


def _in_utc(moment: Any) -> Any:
    has_zone = isinstance(moment, datetime) and moment.tzinfo is not None
    return moment.astimezone(UTC) if has_zone else moment


def printable(text: str) -> str:
    return "".join(letter if is_printable(letter) else " " for letter in text)


def calendar_bytes(title: str, events: Iterable[Event]) -> bytes:
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", PRODUCT)
    calendar.add("x-wr-calname", title)
    for event in sorted(events, key=lambda event: (event.day, event.series)):
        calendar.add_component(_component(event))
    if not calendar.subcomponents:  # A calendar must hold something.
        calendar.add_component(_utc_zone())
    return bytes(calendar.to_ical())


def _component(event: Event) -> Component:
    component = Component()
    component.add("uid", f"{event.day:%Y%m%d}-{event.series}{_DOMAIN}")
    component.add("summary", f"{event.shift} ({event.ward})")
    component.add("dtstart", event.start)
    if event.end > event.start:  # An event with no end takes no time.
        component.add("dtend", event.end)
    component.add("status", "CANCELLED" if event.is_cancelled else "CONFIRMED")
    component.add("dtstamp", event.stamp)
    component.add("sequence", event.sequence)
    return component


def _utc_zone() -> Timezone:
    standard = TimezoneStandard()
    standard.add("dtstart", datetime(1970, 1, 1))
    standard.add("tzoffsetfrom", timedelta())
    standard.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone


class Earlier(NamedTuple):
    """A calendar that we wrote before. `in_a_zone` are its events whose times are not in UTC."""

    title: str
    events: list[Event]
    in_a_zone: set[Event]


def read_calendar(path: Path) -> Earlier:
    """A file that is absent, empty or not ours holds no events."""
    if not path.is_file() or not path.stat().st_size or not CALENDAR.made(path):
        return Earlier("", [], set())
    data = read_bytes(path)
    try:
        calendar = Calendar.from_ical(data)
        earlier = Earlier(str(calendar.get("x-wr-calname", "")).replace("\\,", ","), [], set())
        for component in calendar.walk("VEVENT"):
            if str(component.get("uid", "")).endswith(_DOMAIN):
                earlier.events.append(_event(component))
                if "TZID" in component["dtstart"].params:
                    earlier.in_a_zone.add(earlier.events[-1])
        return earlier
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        cause = f"is a damaged calendar ({str(error)[:60]}): delete it"
        raise InputError(cause, file=str(path)) from None


def _event(component: Any) -> Event:
    day, _, series = str(component["uid"]).removesuffix(_DOMAIN).partition("-")
    shift, ward = _shift_and_ward(str(component["summary"]))
    start = _in_utc(component["dtstart"].dt)
    end = _in_utc(component["dtend"].dt) if "dtend" in component else start
    if type(start) is not type(end) or end < start:
        end = start
    return Event(
        date.fromisoformat(day),
        series,
        shift,
        ward,
        start,
        end,
        is_cancelled=component.get("status") == "CANCELLED",
        sequence=int(component.get("sequence", 0)),
        stamp=component["dtstamp"].dt,
    )


def _shift_and_ward(summary: str) -> tuple[str, str]:
    """Of `Early (Elm)`. Either name may hold brackets of its own."""
    places = [at for at in range(len(summary)) if summary.startswith(" (", at)]
    for at in reversed(places):
        if summary[at:].count("(") == summary[at:].count(")"):
            return summary[:at], summary[at + 2 : -1]
    at = places[0]
    return summary[:at], summary[at + 2 : -1]
