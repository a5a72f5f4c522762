"""From a document to a ward, for the period that it names or for another."""

from dataclasses import dataclass, field, replace
from functools import partial

from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.kinds import CellRule, PairRule, WardRule
from inrc2_hh.model.ward import MAX_DAYS, Ward
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.codes import Codes
from inrc2_hh.wards.files.cover import CoverTable
from inrc2_hh.wards.files.dates import Period
from inrc2_hh.wards.files.document import Cell, Document
from inrc2_hh.wards.files.roster_layout import Block, blocks_of
from inrc2_hh.wards.files.roster_table import (
    Entries,
    NurseDay,
    absences,
    former_nurses,
    read_entries,
    with_past,
)
from inrc2_hh.wards.files.rule_rows import RuleRow, RuleRows
from inrc2_hh.wards.files.sentences import Sentences
from inrc2_hh.wards.files.shift_codes import ShiftCodes
from inrc2_hh.wards.files.staff import ShiftTable, StaffTable
from inrc2_hh.wards.files.unread import name_the_unread
from inrc2_hh.wards.files.ward_settings import calendar_for, read_settings
from inrc2_hh.wards.files.wishes import WishTable, read_codes

_LOOK_AHEAD_DAYS = 7


@dataclass(frozen=True)
class WardPeriod:
    """A ward, and what else its file says."""

    ward: Ward
    entries: Entries = field(default_factory=dict)
    days_ahead: int = 0  # that a plan should look at
    blocks: list[Block] = field(default_factory=list)  # where the roster stands in its table
    own_codes: dict[str, str] = field(default_factory=dict)
    planned: Period | None = None  # the period that its workbook was last planned for
    unknown: set[NurseDay] = field(default_factory=set)  # past cells with a word that is not read
    typed: list[tuple[Cell, list[WardRule]]] = field(default_factory=list)  # by row of Rules
    is_last_night_counted: bool = False  # by cover that is dated on the day after the period
    # Its rules between nurses without their days, since one that is dated later may reach back.
    undated_pairs: list[PairRule] = field(default_factory=list)

    @property
    def rostered_days(self) -> list[int]:
        """The roster's days from its first entry to its last, which may reach beyond the period."""
        filled = {day for _, day in self.entries}
        days = {day for block in self.blocks for day in block.days.values()}
        return [day for day in sorted(days) if filled and min(filled) <= day <= max(filled)]

    def is_whole(self, day: int) -> bool:
        """Whether each nurse's cell is filled in, unless she is absent or not employed."""
        for nurse, absent in zip(self.ward.staff, self.ward.absences, strict=True):
            has_come = nurse.first_day is None or nurse.first_day <= day
            has_left = nurse.last_day is not None and nurse.last_day < day
            is_filled = (nurse.name, day) in self.entries or (nurse.name, day) in self.unknown
            if has_come and not (has_left or is_filled or day in absent):
                return False
        return True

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
        return _Builder(document, period, ahead).built()
    finally:
        if source:
            document.tell_notes(source)


def build_noting(document: Document, period: Period | None) -> WardPeriod:
    """As `build`, but each fault and note is left in the document, with its place."""
    return _Builder(document, period, 0).built()


class _Builder:
    """The days before `_present` are the ward's past, which may name who or what has gone since.

    The present begins with the latest period that the ward is known to be about.
    """

    def __init__(self, document: Document, period: Period | None, ahead: int) -> None:
        self._document = document
        self._ahead = ahead
        self._typed: list[tuple[Cell, list[WardRule]]] = []
        self._is_last_night_counted = False
        self._top = document.tables["ward"].header[0]
        self._settings = read_settings(document)
        own = self._settings.period
        if period and not own:
            raise InputError("this ward has no dates: give its From and To")
        # A ward that keeps its roster, or is asked for another period, goes on afterwards.
        self._goes_on = bool(period or "roster" in document.tables)
        self._periods = [each for each in (own, document.planned, period) if each and own]
        start = self._settings.start
        days = self._settings.days
        anchor = 0
        self._present = 0
        if own:
            start, last = period or own
            days = (last - start).days + 1
            require_count("the number of days", days, 1, MAX_DAYS)
            anchor = (own.first - start).days
            self._present = (max(self._periods).first - start).days
        plain = values.Calendar(start, days + ahead)
        self._shifts = ShiftTable(document, plain)
        self._calendar = calendar_for(document, self._settings, plain, self._shifts.shifts)
        self._sentences = Sentences(self._shifts.shifts, self._calendar, anchor)
        names = [shift.name for shift in self._shifts.shifts]
        self._own_codes = read_codes(document, names)
        self._shift_codes = ShiftCodes(names, self._own_codes)
        self._staff = StaffTable(document, self._calendar, self._duty)

    def _duty(self, text: str) -> str | None:
        """A shift's name and our own words come before a code."""
        try:
            return self._sentences.duty(text)
        except InputError:
            if shift := self._shift_codes.shift(text):
                return shift
            raise

    def built(self) -> WardPeriod:
        document = self._document
        ward = self._ward_without_rules()
        codes = Codes(ward, self._own_codes)
        ward = self._with_former_nurses(ward, codes)
        blocks = blocks_of(document, ward, self._periods, codes)
        period = range(ward.days - ward.ahead)
        entries, unknown = read_entries(document, blocks, codes, period, self._present)
        name_the_unread(document, ward, blocks, codes)
        with document.checking(self._top):
            ward = replace(ward, staff=with_past(ward, entries, unknown))
            ward = self._with_rules(ward, entries, codes)
        document.refuse_if_faulty()
        days_ahead = self._settings.days_ahead
        if days_ahead is None:
            days_ahead = _LOOK_AHEAD_DAYS if self._goes_on and ward.is_dated else 0
        days_ahead = min(days_ahead, MAX_DAYS - len(period))
        return WardPeriod(
            ward,
            entries,
            days_ahead,
            blocks,
            self._own_codes,
            document.planned,
            unknown,
            typed=self._typed,
            is_last_night_counted=self._is_last_night_counted,
            undated_pairs=self._sentences.undated_pairs,
        )

    def _ward_without_rules(self) -> Ward:
        with self._document.checking(self._top):
            if self._shifts.shifts and self._staff.staff:
                return Ward(
                    self._settings.name,
                    self._calendar.length,
                    self._shifts.shifts,
                    self._staff.staff,
                    start=self._calendar.start,
                    ahead=self._ahead,
                    zone=self._settings.zone,
                    shifts_run_into_leave=self._settings.shifts_run_into_leave,
                )
        self._document.refuse_if_faulty()
        raise AssertionError("a fault was noted, and not refused")

    def _with_former_nurses(self, ward: Ward, codes: Codes) -> Ward:
        if not self._present:
            return ward
        untold = replace(self._document, faults=[], notes=[])
        blocks = blocks_of(untold, ward, self._periods, codes)
        former = former_nurses(self._document, blocks, ward, codes, self._present)
        return replace(ward, staff=(*ward.staff, *former))

    def _with_rules(self, ward: Ward, entries: Entries, codes: Codes) -> Ward:
        document = self._document
        groups = self._staff.skills_and_groups
        rows = RuleRows(document, ward, self._calendar, groups, self._present)
        self._sentences.meet(ward, groups, codes.of_shifts)
        rules = rows.each("rules", lambda row: self._rule(rows, row))
        wishes = WishTable(ward, rows, self._sentences, codes)
        rules += wishes.rules
        cover = CoverTable(document, ward, rows, self._shifts.closed, self._shift_codes)
        rules += cover.rules
        self._is_last_night_counted = cover.is_last_night_counted
        rules += absences(ward, entries)
        for shift, days in self._shifts.closed.items():
            label = f"no {shift} before its From or after its Until"
            rules.append(CellRule((shift,), days, wanted=False, label=label))
        rows.name_stray_dates({day for _, day in entries}, self._goes_on)
        self._staff.name_the_unmatched(rows.asked)
        return replace(ward, staff=wishes.staff_with_absence(entries), rules=tuple(rules))

    def _rule(self, rows: RuleRows, row: RuleRow) -> list[WardRule]:
        terms = row.terms | {"label": row.terms["label"] or row.record.required("Rule")}
        read = partial(
            self._sentences.rules,
            terms=terms,
            is_weighed=row.is_weighed,
            days_outside=row.days_outside,
        )
        try:
            rules = row.record.read("Rule", read)
        except InputError as refusal:
            rules, warning = self._sentences.as_first_read(row.record["Rule"], terms, refusal)
            rows.note(row.record.cell("Rule"), warning)
        rules = rows.checked(row, rules)
        self._typed.append((row.record.cell("Rule"), rules))
        return rules
