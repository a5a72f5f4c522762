"""The tables of shifts and of staff. A cell that has two readings is named in a note."""

import re
from collections.abc import Callable, Collection
from typing import TypeVar

from inrc2_hh.model.errors import InputError, nearest, require_count, require_printable, shown
from inrc2_hh.model.kinds import WORK
from inrc2_hh.model.ward import BREAK, MAX_NURSES, MAX_SHIFT_TYPES, ShiftType, StaffMember
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.document import Cell, Document
from inrc2_hh.wards.files.records import Record, records

T = TypeVar("T")

# A bare number up to this could as well be a week's hours as a percentage.
_LONGEST_WEEK = 48
_LONGEST_USUAL_SHIFT = 16 * 60


def _named(
    document: Document, table: str, most: int, kind: Callable[[str], T], read: Callable[[Record], T]
) -> tuple[T, ...]:
    """One whose row is faulty is kept by name, so that other rows are not refused for it."""
    found: dict[str, T] = {}
    for record in records(document, table):
        with document.checking(record.first):
            name = record.required("Name")
            record.read("Name", lambda name: require_printable("", name, None))
            if name in found:
                raise InputError(f"{shown(name)} is given twice", record=record.cell("Name"))
            require_count(f"the number of rows of {table}", len(found) + 1, most=most)
            found[name] = kind(name)
            found[name] = read(record)
    if not found:
        top = document.tables["ward"].header[0]
        document.faults.append((top.place, f"the table of {table} is missing or empty"))
    return tuple(found.values())


class ShiftTable:
    """`closed` gives, by shift, the days before its From and after its Until."""

    def __init__(self, document: Document, calendar: values.Calendar) -> None:
        self._document = document
        self._calendar = calendar
        self.closed: dict[str, tuple[int, ...]] = {}
        self.shifts = _named(document, "shifts", MAX_SHIFT_TYPES, ShiftType, self._shift)

    def _shift(self, record: Record) -> ShiftType:
        starts = record.optional("Starts", values.clock_time)
        ends = record.optional("Ends", values.clock_time)
        minutes = record.optional("Hours", values.minutes)
        if starts is None and ends is not None:
            raise InputError("a shift that has an end needs a start", record=record.cell("Starts"))
        if minutes is None and ends is None:
            cause = "give the shift's Starts and Ends, or its Hours"
            raise InputError(cause, record=record.cell("Hours"))
        start, end = ShiftType("", 0, starts, ends).span()
        if ends and end - start > _LONGEST_USUAL_SHIFT and re.fullmatch(r"\d", record["Ends"][:1]):
            self._check_afternoon(record, end - start, minutes)
        if re.fullmatch(r"\d+[.,](15|30?|45)", record["Hours"]):
            cause = f"{record['Hours']} hours are read as a decimal number"
            advice = "For hours and minutes, type a colon, as in 7:30"
            self._document.note(record.cell("Hours"), f"{cause}. {advice}")
        self._close(record)
        return ShiftType(record["Name"], end - start if minutes is None else minutes, starts, ends)

    def _check_afternoon(self, record: Record, length: int, paid: int | None) -> None:
        """From 7 to 3 is more likely eight hours than twenty."""
        is_plain = re.match(r"0|\d\d|.*[ap]m", record["Ends"].lower())
        if not is_plain and (paid or 0) <= _LONGEST_USUAL_SHIFT:
            cause = f"this shift is read as {length / 60:g} hours long, into the next morning"
            advice = "For the afternoon, type such as 15:00 or 3pm"
            self._document.note(record.cell("Ends"), f"{cause}. {advice}")

    def _close(self, record: Record) -> None:
        days = range(self._calendar.length)
        first = record.if_ours(self._document, "From", self._calendar.day)
        last = record.if_ours(self._document, "Until", self._calendar.day)
        if first is not None and last is not None and last < first:
            raise InputError("this shift's Until is before its From", record=record.cell("Until"))
        worked = range(first or 0, days.stop if last is None else last + 1)
        if closed := tuple(day for day in days if day not in worked):
            self.closed[record["Name"]] = closed


class StaffTable:
    """`duty` reads the name of a shift, or of a day off."""

    def __init__(
        self, document: Document, calendar: values.Calendar, duty: Callable[[str], str | None]
    ) -> None:
        self._document = document
        self._calendar = calendar
        self._duty = duty
        self._spellings: dict[str, str] = {}
        self._first_cells: dict[str, Cell] = {}
        self.staff = _named(document, "staff", MAX_NURSES, StaffMember, self._nurse)

    @property
    def skills_and_groups(self) -> Collection[str]:
        return self._first_cells.keys()

    def name_the_unmatched(self, asked: Collection[str]) -> None:
        """A skill or group that no row asks for, and that is like one that is, may be a slip."""
        nurses = {nurse.name for nurse in self.staff}
        known = [name for name in self._first_cells if name in asked]
        for name, cell in self._first_cells.items():
            if name in asked and name in nurses:
                cause = f"{shown(name)} is a nurse's name too, and rows that name it mean the nurse"
                self._document.note(cell, f"{cause}. Give the skill or group another name")
            elif name not in asked and (like := _slip_for(name, known)):
                cause = f"no row asks for {shown(name)}, so it does not count as {shown(like)}"
                advice = "If it should, spell it so, with commas between skills or groups"
                self._document.note(cell, f"{cause}. {advice}")

    def _nurse(self, record: Record) -> StaffMember:
        return StaffMember(
            record["Name"],
            skills=self._names(record.cell("Skills")),
            groups=self._names(record.cell("Groups")),
            share=self._share(record),
            first_day=record.optional("From", self._calendar.day),
            last_day=record.optional("Until", self._calendar.day),
            past=record.read("Before", self._past),
            carried=record.read("Carried", self._carried),
        )

    def _names(self, cell: Cell) -> tuple[str, ...]:
        """Skills or groups, each as it was first spelt."""
        names = [self._spellings.setdefault(n.casefold(), n) for n in values.listed(cell.text)]
        for name in names:
            self._first_cells.setdefault(name, cell)
        return tuple(dict.fromkeys(names))

    def _share(self, record: Record) -> float:
        text = record["Share"]
        share = record.optional("Share", _percent) or 100
        if text and "%" not in text and 2 < values.number(text) <= _LONGEST_WEEK:
            cause = f"the Share {text} is read as a percentage of full time, and not as hours"
            advice = "Type it with a % sign, such as 100% for full time"
            self._document.note(record.cell("Share"), f"{cause}. {advice}")
        return share

    def _past(self, text: str) -> tuple[str | None, ...]:
        past: list[str | None] = []
        for item in values.listed(text):
            name, *times = re.split(r" [x×] ?(?=\d+$)", item)
            days = values.whole(times[0]) if times else 1
            require_count("the number of days before", len(past) + days)
            past += [BREAK if name == "?" else self._duty(name)] * days
        return tuple(past)

    def _carried(self, text: str) -> tuple[tuple[str, int], ...]:
        carried = []
        for item in values.listed(text):
            if not (match := re.fullmatch(r"(\d+) (.+)", item)):
                raise InputError(f"expected such as '12 nights, 3 weekends', found {shown(item)}")
            is_weekends = match[2].lower() in ("weekend", "weekends")
            name = "weekends" if is_weekends else self._duty(match[2])
            if name is None or name == WORK:
                cause = f"only a named shift or weekends can be carried, not {shown(item)}"
                raise InputError(cause)
            carried.append((name, values.whole(match[1])))
        return tuple(carried)


def _percent(text: str) -> float:
    """`80%`, `80` or `0.8`."""
    if re.fullmatch(r"(?i)[\d.,:]+ ?(h|hrs?|hours?)\b.*", text):
        raise InputError(f"a share is of full time, such as 80%, and not {shown(text)}")
    share = values.number(text.rstrip("% "))
    if share <= 2 and "%" not in text:
        share = round(share * 100, 6)
    if not 0 < share <= 200:
        raise InputError(f"a share must be above 0% and at most 200%, not {text}")
    return share


def _slip_for(name: str, known: Collection[str]) -> str | None:
    """`Senoir`, or `Senior/IV`, for `Senior`. But `Band 5` is no slip for `Band 6`."""

    def marks(text: str) -> list[str]:
        return re.findall(r"\d+|\b\w\b", text.casefold())

    parts = re.split(r" and |\s*[/&+. ]\s*", name.casefold())
    for other in known:
        if other.casefold() in parts:
            return other
    return nearest(name, [other for other in known if marks(other) == marks(name)])
