"""From a document to a ward, for the period that it names or for another."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from inrc2_hh.formats.tree import day_number, spelt_as_known
from inrc2_hh.model.errors import InputError, require_count, require_known, require_printable, shown
from inrc2_hh.model.kinds import MAX_WEIGHT, CellRule, CoverRule, WardRule
from inrc2_hh.model.ward import (
    BREAK,
    MAX_DAYS,
    MAX_NURSES,
    MAX_SHIFT_TYPES,
    ShiftType,
    StaffMember,
    Ward,
)
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK, Codes, away_word, speaks_of_absence
from inrc2_hh.wards.files.dates import Period, required_date
from inrc2_hh.wards.files.document import SETTINGS, Cell, Document
from inrc2_hh.wards.files.records import Record, records
from inrc2_hh.wards.files.roster_layout import Block, blocks_of
from inrc2_hh.wards.files.roster_table import (
    Entries,
    absences,
    excusing_the_sick,
    read_entries,
    with_past,
)
from inrc2_hh.wards.files.sentences import Sentences
from inrc2_hh.wards.files.unread import name_the_unread

WEIGHTS = {"a little": 2, "medium": 10, "a lot": 50, "very much": 250}
_OTHER_WEIGHTS = {"low": 2, "high": 50, "very high": 250}
_EVERYONE = "", "all", "everyone", "everybody"
_LOOK_AHEAD_DAYS = 7


@dataclass(frozen=True)
class WardPeriod:
    """A ward, and what else its file says."""

    ward: Ward
    entries: Entries = field(default_factory=dict)
    zone: str | None = None
    days_ahead: int = 0  # that a plan should look at
    blocks: list[Block] = field(default_factory=list)  # where the roster stands in its table
    own_codes: dict[str, str] = field(default_factory=dict)
    planned: Period | None = None  # the period that its workbook was last planned for

    @property
    def rostered_days(self) -> list[int]:
        """The roster's days from its first entry to its last, which may reach beyond the period."""
        filled = {day for _, day in self.entries}
        days = {day for block in self.blocks for day in block.days.values()}
        return [day for day in sorted(days) if filled and min(filled) <= day <= max(filled)]

    @property
    def codes(self) -> Codes:
        return Codes(self.ward, self.own_codes)

    @property
    def days(self) -> int:
        """Those of the period proper."""
        return self.ward.days - self.ward.ahead

    @property
    def period(self) -> Period | None:
        return (
            Period(self.ward.date(0), self.ward.date(self.days - 1)) if self.ward.is_dated else None
        )


def build(
    document: Document, source: str | None, period: Period | None = None, ahead: int = 0
) -> WardPeriod:
    """Warnings name `source`. With none, none are given."""
    document = replace(document, faults=list(document.faults), notes=list(document.notes))
    try:
        return _Builder(document).built(period, ahead)
    finally:
        if source:
            document.tell_notes(source)


class _Builder:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._outside: list[Cell] = []
        self._top = document.tables["ward"].header[0]
        self._spellings: dict[str, str] = {}

    def built(self, period: Period | None, ahead: int) -> WardPeriod:
        document = self._document
        settings = self._settings()
        start, days = self._period(settings)
        periods = []
        anchor = 0
        if isinstance(start, date):
            own = Period(start, start + timedelta(days - 1))
            periods = [each for each in (own, document.planned, period) if each]
        if period:
            if not isinstance(start, date):
                raise InputError("this ward has no dates: give its From and To")
            anchor = (start - period.first).days
            start = period.first
            days = (period.last - period.first).days + 1
            require_count("the number of days", days, 1, MAX_DAYS)
        zone = None
        with document.checking(self._top):
            zone = settings.optional("Time zone", _zone)
        # A ward that keeps its roster, or is asked for another period, goes on afterwards.
        goes_on = isinstance(start, date) and bool(period or "roster" in document.tables)
        days_ahead = min(self._look_ahead(settings, goes_on), MAX_DAYS - days)

        self._calendar = values.Calendar(start, days + ahead)
        shifts = self._named("shifts", self._shift, MAX_SHIFT_TYPES)
        self._sentences = Sentences(shifts, self._calendar, anchor)
        staff = self._named("staff", self._nurse, MAX_NURSES)
        ward = None
        with document.checking(self._top):
            if shifts and staff:
                name = settings["Name"] or "Ward"
                ward = Ward(name, days + ahead, shifts, staff, (), start, ahead)
        if ward is None:
            document.refuse_if_faulty()
        assert ward
        self._ward = ward
        self._who = {*ward.nurse_index, *self._spellings.values()}
        own_codes = self._own_codes()
        self._codes = Codes(ward, own_codes)

        rules = self._rules("rules", self._rule)
        rules += self._rules("wishes", self._wish)
        rules += self._rules("cover", self._cover)
        blocks = blocks_of(document, ward, periods)
        entries = read_entries(document, blocks, self._codes)
        name_the_unread(document, ward, blocks, self._codes)
        rules = [kept for rule in rules for kept in excusing_the_sick(ward, rule, entries)]
        rules += absences(ward, entries)
        with document.checking(self._top):
            ward = replace(ward, staff=with_past(ward, entries), rules=tuple(rules))
        if not period and "roster" not in document.tables:
            for cell in self._outside:
                document.note(cell, "some of these dates lie outside the period")
        document.refuse_if_faulty()
        return WardPeriod(ward, entries, zone, days_ahead, blocks, own_codes, document.planned)

    def _look_ahead(self, settings: Record, goes_on: bool) -> int:
        with self._document.checking(self._top):
            if settings["Look ahead"]:
                return settings.read("Look ahead", _days_ahead)
        return _LOOK_AHEAD_DAYS if goes_on else 0

    def _own_codes(self) -> dict[str, str]:
        """A code whose meaning is not understood is only noted, since it may never be used."""
        codes: dict[str, str] = {}
        shifts = self._ward.shift_index
        for record in records(self._document, "codes"):
            with self._document.checking(record.first):
                code = record.required("Code")
                word = spelt_as_known(record["Means"], shifts)
                if word and word not in shifts:
                    word = away_word(word) or ""
                if not word:
                    advice = "Let it mean a shift, off, leave or sick"
                    cause = f"the code {shown(code)} is not read. {advice}"
                    self._document.note(record.cell("Means"), cause)
                elif code != word and code in shifts:
                    raise InputError(f"{shown(code)} is a shift's name, so it cannot mean {word}")
                elif codes.setdefault(code, word) != word:
                    raise InputError(f"the code {shown(code)} is given twice")
        return codes

    def _settings(self) -> Record:
        cells: dict[str, Cell] = {}
        for record in records(self._document, "ward"):
            with self._document.checking(record.first):
                name = spelt_as_known(record["Setting"].rstrip(":"), SETTINGS)
                require_known("setting", name, SETTINGS)
                if cells.setdefault(name, record.cell("Value")) != record.cell("Value"):
                    raise InputError(f"{name} is given twice")
        return Record(cells, self._top)

    def _period(self, settings: Record) -> tuple[date | int, int]:
        """Nothing else can be read without it."""
        with self._document.checking(self._top):
            first, last = (settings.optional(name, required_date) for name in ("From", "To"))
            days = settings.optional("Days", values.whole)
            weekday = settings.optional("Starts on", day_number)
            if first and last and days not in (None, (last - first).days + 1):
                raise InputError("From, To and Days disagree", record=settings.cell("Days"))
            if first and weekday not in (None, first.weekday()):
                raise InputError("From and Starts on disagree", record=settings.cell("Starts on"))
            if (last and not first) or (days is None and not last):
                raise InputError("the period is missing: give From and To, or Days")
            length = (last - first).days + 1 if first and last else days or 0
            settings.read(
                "To" if last else "Days",
                lambda _: require_count("the number of days", length, 1, MAX_DAYS),
            )
            return first or weekday or 0, length
        self._document.refuse_if_faulty()
        raise AssertionError("a fault was noted, and not refused")

    def _named(self, table: str, read: Callable[[Record], Any], most: int) -> tuple[Any, ...]:
        """One whose row is faulty is kept by name, so that other rows are not refused for it."""
        found: dict[str, Any] = {}
        for record in records(self._document, table):
            with self._document.checking(record.first):
                name = record.required("Name")
                record.read("Name", lambda name: require_printable("", name, None))
                if name in found:
                    raise InputError(f"{shown(name)} is given twice", record=record.cell("Name"))
                require_count(f"the number of rows of {table}", len(found) + 1, most=most)
                found[name] = ShiftType(name) if table == "shifts" else StaffMember(name)
                found[name] = read(record)
        if not found:
            self._document.faults.append(
                (self._top.place, f"the table of {table} is missing or empty")
            )
        return tuple(found.values())

    def _shift(self, record: Record) -> ShiftType:
        starts, ends = (record.optional(name, values.clock_time) for name in ("Starts", "Ends"))
        minutes = record.optional("Hours", values.minutes)
        if starts is None and ends is not None:
            raise InputError("a shift that has an end needs a start", record=record.cell("Starts"))
        if minutes is None and ends is None:
            raise InputError(
                "give the shift's Starts and Ends, or its Hours", record=record.cell("Hours")
            )
        first, end = ShiftType("", 0, starts, ends).span()
        return ShiftType(record["Name"], end - first if minutes is None else minutes, starts, ends)

    def _nurse(self, record: Record) -> StaffMember:
        skills, groups = (
            tuple(dict.fromkeys(self._spelt(name) for name in values.listed(record[column])))
            for column in ("Skills", "Groups")
        )
        first, last = (record.optional(name, self._calendar.day) for name in ("From", "Until"))
        share = record.optional("Share", _share)
        past = record.read("Before", self._past)
        carried = record.read("Carried", self._carried)
        share = 100 if share is None else share
        return StaffMember(record["Name"], skills, groups, share, first, last, past, carried)

    def _spelt(self, name: str) -> str:
        """A skill or a group, as it was first spelt."""
        return self._spellings.setdefault(name.casefold(), name)

    def _past(self, text: str) -> tuple[str | None, ...]:
        past: list[str | None] = []
        for item in values.listed(text):
            name, *times = re.split(r" [x×] ?(?=\d+$)", item)
            days = values.whole(times[0]) if times else 1
            require_count("the number of days before", len(past) + days)
            past += [BREAK if name == "?" else self._sentences.duty(name)] * days
        return tuple(past)

    def _carried(self, text: str) -> tuple[tuple[str, int], ...]:
        carried = []
        for item in values.listed(text):
            if not (match := re.fullmatch(r"(\d+) (.+)", item)):
                raise InputError(f"expected such as '12 nights, 3 weekends', found {shown(item)}")
            is_weekends = match[2].lower() in ("weekend", "weekends")
            name = "weekends" if is_weekends else self._sentences.duty(match[2])
            if name in (None, "Any"):
                raise InputError(
                    f"only a named shift or weekends can be carried, not {shown(item)}"
                )
            carried.append((name or "", values.whole(match[1])))
        return tuple(carried)

    def _rules(
        self, table: str, read: Callable[[Record, dict[str, Any]], list[WardRule]]
    ) -> list[WardRule]:
        rules = []
        for record in records(self._document, table):
            with self._document.checking(record.first):
                named = partial(self._calendar.days, last=record["To"])
                days, weekdays = record.read("Days", named)
                inside = tuple(sorted(day for day in days if 0 <= day < self._calendar.length))
                terms: dict[str, Any] = {
                    "days": inside,
                    "weekdays": tuple(sorted(weekdays)),
                    "label": record["Label"],
                }
                terms |= {
                    "weight": self._weight(record, table),
                    "who": record.read("Who", self._nurses),
                }
                made = read(record, terms)
                for rule in made:
                    self._ward.check_rule(rule)
                if len(inside) < len(days):
                    self._outside.append(record.cell("Days"))
                if inside or weekdays or not days:
                    rules += made
        return rules

    def _nurses(self, text: str) -> tuple[str, ...]:
        names = [text] if text in self._who else values.listed(text)
        names = [spelt_as_known(name, self._who) for name in names]
        if all(name.lower() in _EVERYONE and name not in self._who for name in names):
            return ()
        for name in names:
            require_known("nurse or group", name, self._who)
        return tuple(names)

    def _weight(self, record: Record, table: str) -> int | None:
        firmness = record["Must or should"].lower()
        weight = record["Weight"].lower()
        if firmness not in ("", "must", "should"):
            cause = f"expected 'must' or 'should', found {shown(firmness)}"
            raise InputError(cause, record=record.cell("Must or should"))
        if firmness and weight and (firmness == "must") != (weight == "must"):
            cause = f"'{firmness}' and '{weight}' disagree: only a 'should' has a weight"
            raise InputError(cause, record=record.cell("Weight"))
        is_wish = table == "wishes" and self._coded(record) not in (LEAVE, SICK)
        if "must" in (firmness, weight) or not (firmness or weight or is_wish):
            return None
        return record.read("Weight", _weight)

    def _rule(self, record: Record, terms: dict[str, Any]) -> list[WardRule]:
        terms["label"] = terms["label"] or record.required("Rule")
        return record.read("Rule", lambda sentence: self._sentences.rules(sentence, terms))

    def _wish(self, record: Record, terms: dict[str, Any]) -> list[WardRule]:
        for column in ("Who", "Days", "Wish"):
            record.required(column)
        word = self._coded(record)
        if word in (LEAVE, SICK):
            self._check_year(record)
            return [CellRule((None,), leave=True, **terms)]
        try:
            return [record.read("Wish", lambda sentence: self._sentences.wish(sentence, terms))]
        except InputError as error:
            if word:
                return [CellRule((None if word == OFF else word,), **terms)]
            advice = "Type leave, off or a shift, or list it under Codes"
            if speaks_of_absence(record["Wish"]) or "nearest" not in error.cause:
                raise InputError(f"{error.cause}. {advice}", record=error.record) from None
            raise

    def _coded(self, record: Record) -> str | None:
        """What the wish would mean in a cell of the roster. A shift's name is no code."""
        wish = record["Wish"]
        meaning = self._codes.meaning_or_none(wish)
        if not wish or meaning is None or any(skill for _, skill in meaning.duties):
            return None
        if spelt_as_known(wish, self._ward.shift_index) in self._ward.shift_index:
            return None
        return meaning.word

    def _check_year(self, record: Record) -> None:
        """A spreadsheet takes `8 Feb`, typed in December, for the February that is past."""
        cell = record.cell("Days")
        if not self._ward.is_dated or not cell.hides_year:
            return
        if 0 <= self._calendar.day(cell.text) + 365 < self._calendar.length + 1:
            cause = f"this leave is on {cell.text}, a year before the period, so it has no effect"
            self._document.note(cell, f"{cause}. If it is meant for the period, type its year")

    def _cover(self, record: Record, terms: dict[str, Any]) -> list[WardRule]:
        shift = record.read("Shift", self._shift_named)
        skill = record.optional("Skill", self._skill_named)
        least, most = (record.optional(name, values.whole) for name in ("At least", "At most"))
        return [CoverRule(shift, least, most, skill, **terms)]

    def _shift_named(self, text: str) -> str:
        name = spelt_as_known(text, self._ward.shift_index)
        require_known("shift", name, self._ward.shift_index)
        return name

    def _skill_named(self, text: str) -> str | None:
        name = spelt_as_known(text, self._ward.skills)
        if name not in self._ward.skills and name.lower() in ("any", "anyone", *_EVERYONE):
            return None
        require_known("skill", name, self._ward.skills)
        return name


def _share(text: str) -> float:
    """`80%`, `80` or `0.8`."""
    share = values.number(text.rstrip("% "))
    share = round(share * 100, 6) if share <= 2 and "%" not in text else share
    if not 0 < share <= 200:
        raise InputError(f"a share must be above 0% and at most 200%, not {text}")
    return share


def _weight(text: str) -> int:
    words = WEIGHTS | _OTHER_WEIGHTS | {"": WEIGHTS["medium"], "should": WEIGHTS["medium"]}
    if text.lower() in words:
        return words[text.lower()]
    if not text[0].isdigit():
        raise InputError(
            f"expected 'must', a number, or one of {', '.join(WEIGHTS)}; found {shown(text)}"
        )
    require_count("the weight", values.whole(text), most=MAX_WEIGHT)
    return values.whole(text)


def _days_ahead(text: str) -> int:
    days = values.whole(re.sub(r" days?$", "", text))
    require_count("the days to look ahead", days, most=56)
    return days


def _zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (KeyError, ValueError, OSError):
        raise InputError(f"unknown time zone {shown(text)}: write it as Europe/London") from None
