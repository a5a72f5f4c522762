"""The table of cover: which shifts a row counts, and which nurses."""

import re
from collections.abc import Hashable, Mapping
from copy import deepcopy
from dataclasses import replace
from typing import Any

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.model.kinds import CoverRule
from inrc2_hh.model.totals import night_shifts
from inrc2_hh.model.ward import BREAK, Ward
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.cover_dates import LEAST, MOST, CoverRow, Part, lift_limits, rules_of
from inrc2_hh.wards.files.cover_times import Team, fullest, thinnest, time_of_day
from inrc2_hh.wards.files.document import Document
from inrc2_hh.wards.files.records import Record
from inrc2_hh.wards.files.rule_rows import EVERYONE, RuleRow, RuleRows
from inrc2_hh.wards.files.shift_codes import ShiftCodes
from inrc2_hh.wards.files.ward_settings import yes_or_no

OF_THE_DAY_BEFORE = " of the day before"
FILLING = "as "
_ANY_SHIFT = "any", "any shift", "all", "all shifts"


class CoverTable:
    """`ward` has its nurses' past. `closed` gives the days on which a shift is not worked."""

    def __init__(
        self,
        document: Document,
        ward: Ward,
        rows: RuleRows,
        closed: Mapping[str, tuple[int, ...]],
        codes: ShiftCodes,
    ) -> None:
        self._document = document
        self._ward = ward
        self._rows = rows
        self._closed = closed
        self._codes = codes
        cover_rows = rows.each("cover", self._row)
        lift_limits(document, ward, cover_rows)
        self.rules = rules_of(ward, cover_rows)
        # A row for the morning after the period is none of its rules, but bears on its last day.
        self.is_last_night_counted = any(
            part.rule.shifts_before and ward.days - part.later in row.days
            for row in cover_rows
            for part in row.parts
        )

    def _row(self, row: RuleRow) -> list[CoverRow]:
        record = row.record
        record.required("Shift")
        least = record.optional("At least", values.whole)
        most = record.optional("At most", values.whole)
        terms: dict[str, Any] = row.terms | {"days": (), "weekdays": ()}
        limits = CoverRule(
            (), least, most, growth="squared" if row.is_squared else "linear", **terms
        )
        subject, parts = record.read("Shift", lambda text: self._parts(text, limits))
        parts = [Part(self._with_nurses(row, part.rule), part.later) for part in parts]
        sample = parts[0].rule
        nurses = frozenset(sample.group or filter(None, [sample.skill]))
        self._rows.asked.update(nurses)
        weekdays = row.terms["weekdays"]
        if record["Days"] and not weekdays:
            weekdays = None
        replaces = bool(record.if_ours(self._document, "Replaces", yes_or_no))
        made = CoverRow(record.first, (subject, nurses), parts, row.days, weekdays, replaces)
        self._lift_where_closed(made)
        if isinstance(subject, range):
            return self._without_the_unknown_night(made)
        return [made]

    def _parts(self, text: str, limits: CoverRule) -> tuple[Hashable, list[Part]]:
        def part(team: Team, rule: CoverRule) -> Part:
            return Part(
                replace(rule, shift=team.shifts, shifts_before=team.shifts_before), team.later
            )

        ward = self._ward
        is_name = spelt_as_known(text, ward.shift_index) in ward.shift_index
        minutes = None if is_name else time_of_day(text)
        if minutes is None:
            team = self._team(text)
            return (frozenset(team.shifts), frozenset(team.shifts_before)), [part(team, limits)]
        parts = []
        if limits.least is not None:
            parts += [part(t, replace(limits, most=None)) for t in thinnest(ward.shifts, minutes)]
        if limits.most is not None:
            parts += [part(t, replace(limits, least=None)) for t in fullest(ward.shifts, minutes)]
        return minutes, parts

    def _team(self, text: str) -> Team:
        known = self._ward.shift_index
        if spelt_as_known(text, known) in known:
            return Team((spelt_as_known(text, known),))
        shifts: list[str] = []
        before: list[str] = []
        for item in values.listed(text):
            if item not in known and item.lower().endswith(OF_THE_DAY_BEFORE):
                before += self._shifts(item[: -len(OF_THE_DAY_BEFORE)])
            else:
                shifts += self._shifts(item)
        if not shifts and not before:
            raise InputError("expected a shift, several shifts, or a time such as 07:00 to 13:00")
        return Team(tuple(dict.fromkeys(shifts)), tuple(dict.fromkeys(before)))

    def _shifts(self, words: str) -> list[str]:
        known = self._ward.shift_index
        name = spelt_as_known(words, known)
        if name in known:
            return [name]
        if re.search(r"(?i) and | & ", words):
            raise InputError(
                f"'{words}' could mean each shift, or all of them together. "
                "Give each a row, or join them with + to count them together"
            )
        several = re.split(r"(?i) or |\s*\+\s*", words)
        if len(several) > 1:
            return [shift for each in several for shift in self._shifts(each)]
        if words.lower() in _ANY_SHIFT:
            return list(known)
        if words.lower() in ("nights", "days"):
            nights = night_shifts(self._ward)
            found = [shift for shift in known if (shift in nights) == (words.lower() == "nights")]
            if not found:
                raise InputError(f"by their times, none of the shifts are {words.lower()}")
            return found
        name = self._codes.shift(words) or name
        require_known("shift", name, known)
        return [name]

    def _with_nurses(self, row: RuleRow, rule: CoverRule) -> CoverRule:
        """A nurse fills one skill at a time, but counts for every group that she is in.

        A most alone, or a row over several shifts, counts everyone who holds the skill.
        """
        record = row.record
        group = self._group(record)
        skill, is_filled = record.read("Skill", self._skill)
        if skill is None:
            return replace(rule, group=group)
        if group:
            raise InputError("give a Skill or a Group, and not both", record=record.cell("Group"))
        is_cap = bool(record["At most"]) and not values.whole(record["At least"] or "0")
        names_the_shift = self._names_a_shift(record["Shift"])
        # Where nobody has a second skill, all who hold it fill it, and the search is faster so.
        has_others = any(skill in n.skills and len(n.skills) > 1 for n in self._ward.staff)
        if not is_filled and (rule.is_wide or (has_others and (is_cap or not names_the_shift))):
            return replace(rule, group=(skill,))
        return replace(rule, skill=skill)

    def _names_a_shift(self, text: str) -> bool:
        """By its name or its code, as against a time or a word such as `nights`."""
        known = self._ward.shift_index
        if spelt_as_known(text, known) in known:
            return True
        return time_of_day(text) is None and self._codes.shift(text) is not None

    def _group(self, record: Record) -> tuple[str, ...]:
        """In a ward with no groups, it may be a column of the planner's own, as it once was."""
        try:
            return record.read("Group", self._rows.nurses)
        except InputError as error:
            if "nearest" in error.cause or any(nurse.groups for nurse in self._ward.staff):
                raise
            advice = "To count only some, give them this group under Staff"
            self._document.note(record.cell("Group"), f"{error.cause}, so all count. {advice}")
            return ()

    def _skill(self, text: str) -> tuple[str | None, bool]:
        """And whether the cell says that only those count who fill it, as in `as Senior`."""
        skills = self._ward.skills
        name = spelt_as_known(text, skills)
        if name in skills:
            return name, False
        if name.lower() in ("any", "anyone", *EVERYONE):
            return None, False
        if name.lower().startswith(FILLING):
            return self._skill(name[len(FILLING) :])[0], True
        if any(name.casefold() == g.casefold() for nurse in self._ward.staff for g in nurse.groups):
            raise InputError(f"{name} is a group and no skill: type it in a column headed Group")
        require_known("skill", name, skills)
        return name, False

    def _lift_where_closed(self, row: CoverRow) -> None:
        """Nobody is needed on a shift before its From or after its Until."""
        shifts = {shift for part in row.parts for shift in part.rule.shifts}
        if shifts and shifts <= self._closed.keys():
            for day in set.intersection(*(set(self._closed[shift]) for shift in shifts)):
                row.lifted[day] |= {LEAST, MOST}

    def _without_the_unknown_night(self, row: CoverRow) -> list[CoverRow]:
        """The first morning lacks nobody for a night shift of which nothing is known."""
        if any(nurse.past and nurse.past[-1] != BREAK for nurse in self._ward.staff):
            return [row]
        rows = []
        for part in row.parts:
            own = replace(row, parts=[part], lifted=deepcopy(row.lifted))
            if part.rule.shifts_before:
                own.lifted[-part.later].add(LEAST)
            rows.append(own)
        return rows
