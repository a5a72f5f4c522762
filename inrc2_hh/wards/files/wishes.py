"""The table of leave and wishes, and the ward's own codes, which it may use."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.kinds import CellRule, WardRule
from inrc2_hh.model.ward import RUNS_INTO_LEAVE, StaffMember, Ward
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK, Codes, away_word, speaks_of_absence
from inrc2_hh.wards.files.document import Document
from inrc2_hh.wards.files.records import Record, records
from inrc2_hh.wards.files.roster_table import Entries
from inrc2_hh.wards.files.rule_rows import RuleRow, RuleRows
from inrc2_hh.wards.files.sentences import Sentences

_DAYS_AROUND = 35
_COURTESY = re.compile(
    r"(?i)^(?:(?:please|requests?|requesting|would like|wants|booked|on),? )+"
    r"|(?:,? (?:please|requested|request|booked|approved|agreed))*[.!]?$"
)


def read_codes(document: Document, shifts: Collection[str]) -> dict[str, str]:
    """A code whose meaning is not understood is only noted, since it may never be used."""
    codes: dict[str, str] = {}
    for record in records(document, "codes"):
        with document.checking(record.first):
            code = record.required("Code")
            word = spelt_as_known(record["Means"], shifts)
            if word and word not in shifts:
                word = away_word(word) or ""
            if not word:
                advice = "Let it mean a shift, off, leave or sick"
                document.note(record.cell("Means"), f"the code {shown(code)} is not read. {advice}")
            elif code != word and code in shifts:
                raise InputError(f"{shown(code)} is a shift's name, so it cannot mean {word}")
            elif codes.setdefault(code, word) != word:
                raise InputError(f"the code {shown(code)} is given twice")
    return codes


class WishTable:
    """Absence counts the same on either side of the period's borders, wherever it is entered.

    Within the period it is one of the `rules`. Outside, it is a part of what is known of a nurse.
    """

    def __init__(self, ward: Ward, rows: RuleRows, sentences: Sentences, codes: Codes) -> None:
        self._ward = ward
        self._rows = rows
        self._sentences = sentences
        self._codes = codes
        self._absent: dict[str, set[int]] = defaultdict(set)
        self._on_leave: dict[str, set[int]] = defaultdict(set)
        self.rules = rows.each("wishes", self._wish, self._is_wish)

    def staff_with_absence(self, entries: Entries) -> tuple[StaffMember, ...]:
        """With their absence outside the period, from this table and the roster's `entries`."""
        for (name, day), entry in entries.items():
            if entry.is_absence:
                self._absent[name].add(day)
            if entry.away == LEAVE:
                self._on_leave[name].add(day)
        period = set(range(self._ward.days))
        return tuple(
            replace(
                nurse,
                absent=tuple(sorted(self._absent[nurse.name] - period)),
                on_leave=tuple(sorted(self._on_leave[nurse.name] - period)),
            )
            for nurse in self._ward.staff
        )

    def _is_wish(self, record: Record) -> bool:
        return self._coded(record) not in (LEAVE, SICK)

    def _wish(self, row: RuleRow) -> list[WardRule]:
        record = row.record
        for column in ("Who", "Days", "Wish"):
            record.required(column)
        word = self._coded(record)
        if word in (LEAVE, SICK):
            return self._absence(row, is_sick=word == SICK)
        read = partial(
            self._sentences.rules,
            terms=row.terms,
            is_weighed=row.is_weighed,
            is_wish=True,
            days_outside=row.days_outside,
        )
        try:
            rules = record.read("Wish", read)
        except InputError as error:
            rules = self._without_the_grammar(row, word, error)
        return self._rows.checked(row, rules)

    def _without_the_grammar(
        self, row: RuleRow, word: str | None, refusal: InputError
    ) -> list[WardRule]:
        if word:
            return [CellRule((None if word == OFF else word,), **row.terms)]
        cell = row.record.cell("Wish")
        try:
            rules, warning = self._sentences.as_first_read(cell.text, row.terms, refusal, True)
        except InputError:
            raise _with_advice(refusal, cell.text) from None
        self._rows.note(cell, warning)
        return rules

    def _absence(self, row: RuleRow, is_sick: bool) -> list[WardRule]:
        ward = self._ward
        rule = CellRule((None,), leave=True, sick=is_sick, **row.terms)
        rules = self._rows.checked(row, [rule])
        days = set(row.days)
        if rule.weekdays:  # It comes round every week, so also in the weeks on either side.
            around = range(-_DAYS_AROUND, ward.days + _DAYS_AROUND)
            days.update(day for day in around if ward.weekday(day) in rule.weekdays)
        for index in ward.bound_by(rule):
            name = ward.staff[index].name
            self._absent[name] |= days
            if rule.hard and not is_sick:
                self._on_leave[name] |= days
        if not rule.hard and not is_sick and ward.days in days and ward.days - 1 not in days:
            rules += self._eve_of_wished_leave(rule)
        return rules

    def _eve_of_wished_leave(self, leave: CellRule) -> list[WardRule]:
        """For leave that is only a should, and begins on the day after the period."""
        ward = self._ward
        late = tuple(shift.name for shift in ward.shifts if shift.ends_next_day)
        if ward.shifts_run_into_leave or not late:
            return []
        eve = CellRule(late, (ward.days - 1,), wanted=False, label=RUNS_INTO_LEAVE)
        return [replace(eve, who=leave.who, weight=leave.weight)]

    def _coded(self, record: Record) -> str | None:
        """What the wish would mean in a cell of the roster. A shift's name is no code."""
        wish = record["Wish"]
        meaning = self._codes.meaning_or_none(wish)
        if meaning is None:
            plain = self._codes.meaning_or_none(_COURTESY.sub("", wish) or wish)
            meaning = plain if plain and plain.is_absence else None
        if not wish or meaning is None or any(skill for _, skill in meaning.duties):
            return None
        if spelt_as_known(wish, self._ward.shift_index) in self._ward.shift_index:
            return None
        return meaning.word


def _with_advice(error: InputError, wish: str) -> InputError:
    if "nearest" in error.cause and not speaks_of_absence(wish):
        return error
    advice = "Type leave, off or a shift, or list it under Codes"
    return InputError(f"{error.cause}. {advice}", record=error.record)
