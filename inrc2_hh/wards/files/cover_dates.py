"""How a row of cover with dates bears on the rows without.

It lifts only the limits that it gives or contradicts, and a should lifts no must unless it
contradicts it. A `CoverRule` with days takes the place of all others for the same nurses. So each
limit that is to stay on such a day is said again, with that day.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from inrc2_hh.model.kinds import CoverRule
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.document import Cell, Document

LEAST = "least"
MOST = "most"


class Part(NamedTuple):
    """One of a row's rules, which holds on the days that are `later` than the row's by 0 or 1."""

    rule: CoverRule
    later: int = 0


@dataclass
class CoverRow:
    """A row of the table, as rules that name no days yet.

    Attributes
    ----------
    subject
        What it counts. Rows bear on one another if they have the same.
    days, weekdays
        `days` may lie outside the period. With `weekdays` None, it has only those.
    replaces
        On its days it lifts every limit, as a `CoverRule` does.
    lifted
        By day, the limits that do not hold then.
    """

    cell: Cell
    subject: Hashable
    parts: list[Part]
    days: Collection[int]
    weekdays: tuple[int, ...] | None
    replaces: bool = False
    lifted: dict[int, set[str]] = field(default_factory=lambda: defaultdict(set))

    @property
    def is_hard(self) -> bool:
        return self.parts[0].rule.hard

    def limit(self, side: str) -> int | None:
        limits = (getattr(part.rule, side) for part in self.parts)
        return next((limit for limit in limits if limit is not None), None)

    def is_usual_on(self, ward: Ward, day: int) -> bool:
        if self.weekdays is None or day in self.days:
            return False
        return not self.weekdays or ward.weekday(day) in self.weekdays


def subject_of(rule: CoverRule) -> Hashable:
    """Rules with the same take one another's place."""
    return rule.shift, rule.skill, rule.group, rule.shifts_before


def lift_limits(document: Document, ward: Ward, rows: Sequence[CoverRow]) -> None:
    """Mark in each row what the dated rows lift."""
    usual_rows = defaultdict(list)
    for row in rows:
        if row.weekdays is not None:
            usual_rows[row.subject].append(row)
    for dated in rows:
        days = [day for day in dated.days if -1 <= day < ward.days and not dated.replaces]
        for usual in usual_rows[dated.subject]:
            shared = [day for day in days if usual.is_usual_on(ward, day)]
            for day in shared:
                usual.lifted[day] |= _lifted(dated, usual)
            if shared and _is_overruled(dated, usual):
                cause = "this should asks for less than a must without dates, which still holds"
                document.note(dated.cell, f"{cause}. To lift that, make this row a must")


def _lifted(dated: CoverRow, usual: CoverRow) -> set[str]:
    lifted = set()
    if dated.is_hard or not usual.is_hard:
        lifted = {side for side in (LEAST, MOST) if dated.limit(side) is not None}
    if _is_below(dated.limit(MOST), usual.limit(LEAST)):
        lifted.add(LEAST)
    if _is_below(usual.limit(MOST), dated.limit(LEAST)):
        lifted.add(MOST)
    return lifted


def _is_overruled(dated: CoverRow, usual: CoverRow) -> bool:
    lifted = _lifted(dated, usual)
    if LEAST not in lifted and _is_below(dated.limit(LEAST), usual.limit(LEAST)):
        return True
    return MOST not in lifted and _is_below(usual.limit(MOST), dated.limit(MOST))


def _is_below(one: int | None, other: int | None) -> bool:
    return one is not None and other is not None and one < other


def rules_of(ward: Ward, rows: Sequence[CoverRow]) -> list[CoverRule]:
    """The rules that ask, on each day, for just the limits that hold then."""
    period = range(ward.days)
    named: dict[Hashable, set[int]] = defaultdict(set)
    replaced: dict[Hashable, set[int]] = defaultdict(set)
    changed: dict[Hashable, set[int]] = defaultdict(set)
    rules = []
    for row in rows:
        for rule, later in row.parts:
            subject = subject_of(rule)
            days = [day + later for day in sorted(row.days) if day + later in period]
            changed[subject].update(day + later for day in row.lifted if day + later in period)
            (replaced if row.replaces else named)[subject].update(days)
            if row.weekdays is None:
                rules += _on_days(row, Part(rule, later), days)
            else:
                weekdays = tuple(sorted((weekday + later) % 7 for weekday in row.weekdays))
                rules.append(replace(rule, days=tuple(days), weekdays=weekdays))
    for row in rows:
        for part in row.parts:
            subject = subject_of(part.rule)
            special = sorted((named[subject] | changed[subject]) - replaced[subject])
            usual = [day for day in special if row.is_usual_on(ward, day - part.later)]
            rules += _on_days(row, part, usual, taken=named[subject])
    return rules


def _on_days(
    row: CoverRow, part: Part, days: Sequence[int], taken: Collection[int] = ()
) -> list[CoverRule]:
    """Where no limit is left, a least of 0 takes the place, unless a dated rule has `taken` it."""
    by_limits = defaultdict(list)
    for day in days:
        lifted = row.lifted.get(day - part.later, ())
        least = None if LEAST in lifted else part.rule.least
        most = None if MOST in lifted else part.rule.most
        if (least, most) != (None, None):
            by_limits[least, most].append(day)
        elif day not in taken:
            by_limits[0, None].append(day)
    return [
        replace(part.rule, least=least, most=most, days=tuple(own))
        for (least, most), own in by_limits.items()
    ]
