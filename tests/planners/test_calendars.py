"""Calendars that every program takes, and that a second import updates."""

import shutil
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from icalendar import Calendar

from tests.wards import FIXTURES

SHIFTS = {"E": "Early", "N": "Night", ".": "off"}
# Far enough ahead that none of these days is past.
FIRST = date(2091, 3, 5)


def write(cli, rows, first=FIRST, name="Elm", zone="Europe/London", early="07:00", start=None):
    days = [first + timedelta(day) for day in range(max(map(len, rows.values())))]
    lines = [" | ".join([nurse, *map(SHIFTS.get, row)]) for nurse, row in rows.items()]
    Path("w.txt").write_text(
        f"inrc2-hh ward 1\nName: {name}\nFrom: {start or first}\nTo: {days[-1]}\n"
        f"Time zone: {zone}\n[shifts]\nName | Starts | Ends\nEarly | {early} | 15:00\n"
        f"Night | 21:00 | 07:00\n[staff]\nName\n{chr(10).join(rows)}\n"
        f"[roster]\nNurse | {' | '.join(map(str, days))}\n{chr(10).join(lines)}"
    )
    return cli("calendar w.txt")


def events(nurse="Ann"):
    return Calendar.from_ical(Path(f"calendars/{nurse}.ics").read_bytes()).walk("VEVENT")


class Phone(dict):
    """An event replaces the one with its id, unless its sequence is no higher."""

    def take(self, nurse="Ann"):
        for event in events(nurse):
            old = self.get(event["uid"])
            if old is None or event["sequence"] > old["sequence"]:
                self[event["uid"]] = event
        live = [event for event in self.values() if event["status"] != "CANCELLED"]
        return sorted((event.start.day, str(event["summary"])) for event in live)


@pytest.mark.parametrize(
    "zone",
    ["Europe/London", "America/New_York", "Australia/Lord_Howe", "America/Santiago", "Asia/Tehran"],
)
def test_a_year_of_nights_has_the_true_times(cli, zone):
    first = date(2027, 1, 1)
    write(cli, {"Ann": "N" * 365}, first, zone=zone)
    for day, event in enumerate(events()):
        evening = datetime.combine(first + timedelta(day), time(21), ZoneInfo(zone))
        morning = datetime.combine(first + timedelta(day + 1), time(7), ZoneInfo(zone))
        assert (event.start, event.end) == (evening.astimezone(UTC), morning.astimezone(UTC))
    assert (day, b"TZID" in Path("calendars/Ann.ics").read_bytes()) == (364, False)


def test_the_files_keep_to_the_standard(cli):
    write(cli, {"Ann": "EN", "Bob": ".."}, name="Élm; " + "wård, " * 30)
    for nurse in ("Ann", "Bob"):
        content = Path(f"calendars/{nurse}.ics").read_bytes()
        assert max(map(len, content.split(b"\r\n"))) <= 75
        assert b"\n" not in content.replace(b"\r\n", b"")
        assert Calendar.from_ical(content).subcomponents
    assert all({"UID", "DTSTAMP", "DTSTART"} <= set(event) for event in events())


def test_file_names_are_safe_on_windows(cli):
    write(cli, dict.fromkeys(["Con", "nul.x", "COM1", "A:B?", "Ann.", "ann", "../Bob"], "E"))
    names = sorted(path.name for path in Path("calendars").iterdir())
    assert [name for name in names if not name.lower().startswith("ann-")] == [
        *("A_B_.ics", "_Bob.ics", "_COM1.ics", "_Con.ics", "_nul.x.ics")
    ]
    assert len({name.lower() for name in names}) == 7


def test_a_second_import_moves_and_cancels_also_after_renaming(cli):
    phone = Phone()
    write(cli, {"Ann": "EEEN"})
    phone.take()
    write(cli, {"Ann": "EE.N"}, name="Birch (north)")
    assert [day for day, _ in phone.take()] == [5, 6, 8]
    write(cli, {"Ann": "EN.N"}, name="Cedar")
    assert phone.take() == [(5, "Early (Cedar)"), (6, "Night (Cedar)"), (8, "Night (Cedar)")]
    write(cli, {"Ann Lee": "EN.N"}, name="Cedar")
    assert len(phone.take("Ann Lee")) == 3


def test_a_nurse_who_is_taken_off_the_staff_has_her_shifts_cancelled(cli):
    write(cli, {"Ann": "EE..", "Bob": "..EE"})
    assert "Ann.ics" in write(cli, {"Bob": "EEEE"}).err
    assert Phone().take() == []


def test_two_wards_may_share_a_nurse_and_a_folder(cli):
    write(cli, {"Ann": "EE..", "Bob": "..EE"})
    write(cli, {"Ann": "..NN", "Cy": "NN.."}, name="Birch")
    assert len(Phone().take()) == 4


def test_another_name_with_other_shifts_is_asked_about(cli):
    write(cli, {"Ann": "EE.."})
    assert "--force" in write(cli, {"Ann": "..NN"}, name="Birch").err
    assert cli("calendar w.txt --force").status == 0
    assert [day for day, _ in Phone().take()] == [7, 8]


@pytest.mark.parametrize("name", ["Elm", "Birch"])
def test_the_ids_of_version_0_2_go_on_matching(cli, name):
    Path("calendars").mkdir()
    shutil.copy(FIXTURES / "calendar-v1.ics", "calendars/Ann.ics")
    phone = Phone()
    assert len(phone.take()) == 3
    if name == "Elm":
        shutil.rmtree("calendars")
    write(cli, {"Ann": "EEN"}, name=name)
    assert (len(phone.take()), {event["uid"] for event in events()}) == (3, set(phone))


@pytest.mark.parametrize(
    ("first", "start", "hours"),
    [(FIRST, FIRST + timedelta(1), [7, 8]), (date(2020, 3, 2), None, [7, 7])],
    ids=["before the period", "before today"],
)
def test_new_times_do_not_rewrite_the_past(cli, first, start, hours):
    write(cli, {"Ann": "EE"}, first)
    out = write(cli, {"Ann": "EE"}, first, early="08:00", start=start).out
    assert ([event.start.hour for event in events()], "kept the times" in out) == (hours, True)


def test_writing_again_changes_nothing(cli):
    write(cli, {"Ann": "E.N"}, zone="")
    before = Path("calendars/Ann.ics").read_bytes()
    write(cli, {"Ann": "E.N"}, zone="")
    assert Path("calendars/Ann.ics").read_bytes() == before
