"""Curtois and Qu's shift scheduling benchmark, read as a ward."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from inrc2_hh.formats.tree import Node, require_room, tidy
from inrc2_hh.model.errors import InputError, nearest, require_count, require_known, shown
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.ward import MAX_DAYS, MAX_NURSES, MAX_SHIFT_TYPES, ShiftType, StaffMember, Ward

# Each section's fields. Days off take any number more.
_SECTIONS = {
    "HORIZON": "days",
    "SHIFTS": "id, minutes, shifts that may not follow",
    "STAFF": "id, caps, max minutes, min minutes, max run, min run, min days off, max weekends",
    "DAYS_OFF": "id",
    "SHIFT_ON_REQUESTS": "id, day, shift, weight",
    "SHIFT_OFF_REQUESTS": "id, day, shift, weight",
    "COVER": "day, shift, wanted, weight under, weight over",
}
_HEADER = re.compile(r'^[^\S\n]*"?SECTION_(\w+)"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)

Line = list[Node]


def is_benchmark(text: str) -> bool:
    return bool(_HEADER.search(text[:20_000]))


def read_benchmark(text: str, name: str) -> Ward:
    return _Reader(_sections(text)).ward(name)


def _sections(text: str) -> dict[str, list[Line]]:
    require_room(max(text.count("\n"), text.count(",") // 5), 1)
    sections: dict[str, list[Line]] = {}
    section = ""
    number = 0
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.fullmatch(line):
            section = header[1].upper()
            if section not in _SECTIONS:
                like = nearest(section, _SECTIONS)
                hint = f" (is SECTION_{like} misspelt?)" if like else ""
                cause = f"the section {shown(f'SECTION_{header[1]}')} is not understood{hint}"
                raise InputError(cause, line=number)
            if section in sections:
                raise InputError(f"SECTION_{section} is given twice", line=number)
            sections[section] = []
        elif section and (fields := _fields(line, number, section)):
            sections[section].append(fields)
    for section in _SECTIONS:
        if section not in sections:
            cause = f"SECTION_{section} is missing: the file is cut short or misspells it"
            raise InputError(cause, line=number)
    return sections


def _fields(line: str, number: int, section: str) -> Line:
    separator = next((mark for mark in ",;\t" if mark in line.strip()), ",")
    words = [tidy(word).strip('"') for word in line.split(separator)]
    while words and not words[-1]:  # A spreadsheet pads every line to the longest.
        words.pop()
    if not words or words[0].startswith("#"):
        return []
    names = _SECTIONS[section]
    if section == "SHIFTS" and len(words) == 2:
        words.append("")
    if section != "DAYS_OFF" and len(words) != len(names.split(",")):
        cause = f"expected {len(names.split(','))} values ({names}), but found {len(words)}"
        raise InputError(f"{cause} in {shown(line.strip())}", line=number)
    return [Node(word, number) for word in words]


class _Reader:
    def __init__(self, sections: dict[str, list[Line]]) -> None:
        self._sections = sections
        if len(horizon := sections["HORIZON"]) != 1:
            line = horizon[1][0].line if horizon else 1
            raise InputError("SECTION_HORIZON must hold one number", line=line)
        with horizon[0][0].blamed():
            self._days = horizon[0][0].number()
            require_count("the number of days", self._days, 1, MAX_DAYS)
        self._shifts = self._ids("SHIFTS", "shift", MAX_SHIFT_TYPES)
        self._staff = self._ids("STAFF", "nurse", MAX_NURSES)

    def ward(self, name: str) -> Ward:
        shifts = []
        for shift, minutes, _ in self._sections["SHIFTS"]:
            with shift.blamed():
                shifts.append(ShiftType(shift.word(), minutes.number()))
        rules = list(self._successions())
        readers = {
            "STAFF": self._contract,
            "DAYS_OFF": self._days_off,
            "SHIFT_ON_REQUESTS": lambda line: self._request(line, True),
            "SHIFT_OFF_REQUESTS": lambda line: self._request(line, False),
            "COVER": self._cover,
        }
        for section, read in readers.items():
            for line in self._sections[section]:
                with line[0].blamed():
                    rules += read(line)
        self._require_whole_cover()
        with self._sections["SHIFTS"][0][0].blamed():
            staff = tuple(map(StaffMember, self._staff))
            return Ward(name, self._days, tuple(shifts), staff, tuple(rules))

    def _ids(self, section: str, kind: str, most: int) -> dict[str, None]:
        names: dict[str, None] = {}
        for name, *_ in self._sections[section]:
            if name.word() in names or not name.word():
                raise name.fail(f"duplicate or empty {kind} {shown(name.word())}")
            names[name.word()] = None
            if len(names) > most:
                raise name.fail(f"more than {most} {kind}s, which is beyond the limits")
        if not names:
            raise InputError(f"SECTION_{section} is empty", line=1)
        return names

    def _known(self, kind: str, node: Node) -> str:
        known = self._shifts if kind == "shift" else self._staff
        with node.blamed():
            require_known(kind, name := node.name(known), known)
        return name

    def _day(self, node: Node) -> int:
        require_count("the day", node.number(), most=self._days - 1)
        return node.number()

    def _successions(self) -> Iterator[WardRule]:
        barring = defaultdict(list)
        for shift, _, barred in self._sections["SHIFTS"]:
            if names := tuple(self._known("shift", name) for name in _listed(barred)):
                barring[names].append(shift.word())
        for names, shifts in barring.items():
            yield SequenceRule((tuple(shifts), names), label="Shift successions")

    def _contract(self, line: Line) -> Iterator[WardRule]:
        most, least, longest, shortest, rest, weekends = (node.number() for node in line[2:])
        who = (line[0].word(),)
        for cap in _listed(line[1]):
            shift, _, number = (Node(part, cap.line) for part in cap.word().partition("="))
            duties = (self._known("shift", shift),)
            yield CountRule(duties, most=number.number(), who=who, label="Shifts of one type")
        yield CountRule((WORK,), least, most, "minutes", who=who, label="Total hours")
        yield RunRule((WORK,), shortest, longest, who=who, label="Working days in a row")
        yield RunRule((None,), rest, who=who, label="Days off in a row")
        yield CountRule(most=weekends, unit="weekends", who=who, label="Weekends worked")

    def _days_off(self, line: Line) -> Iterator[WardRule]:
        who = (self._known("nurse", line[0]),)
        if days := tuple(map(self._day, line[1:])):
            yield CellRule((None,), days, who=who, label="Days off")

    def _request(self, line: Line, wanted: bool) -> Iterator[WardRule]:
        nurse, day, shift, weight = line
        yield CellRule(
            (self._known("shift", shift),),
            (self._day(day),),
            wanted=wanted,
            who=(self._known("nurse", nurse),),
            weight=weight.number(),
            label="Wishes for a shift" if wanted else "Wishes against a shift",
        )

    def _cover(self, line: Line) -> Iterator[WardRule]:
        day, shift, wanted, under, over = line
        cell: dict[str, Any] = {"shift": self._known("shift", shift), "days": (self._day(day),)}
        yield CoverRule(least=wanted.number(), weight=under.number(), label="Too few", **cell)
        yield CoverRule(most=wanted.number(), weight=over.number(), label="Too many", **cell)

    def _require_whole_cover(self) -> None:
        """Cover comes last, so this is how a file that is cut short shows."""
        lines = self._sections["COVER"]
        given = {(day.number(), self._known("shift", shift)) for day, shift, *_ in lines}
        for day in range(self._days):
            for shift in self._shifts:
                if (day, shift) not in given:
                    cause = (
                        f"the cover of {shift} on day {day} is missing: the file may be cut short"
                    )
                    raise InputError(cause, line=lines[-1][0].line if lines else 1)


def _listed(node: Node) -> list[Node]:
    return [Node(word, node.line) for word in node.word().split("|") if word.strip()]
