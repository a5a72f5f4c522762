"""A period's border changes nothing: its roster is judged with the days on both sides of it.

The earlier days are the nurses' past. The later ones bind the period as far as any rule reaches.
A breach across a border belongs to both periods.

A later cell that is empty is not planned yet. So too little work counts only up to the first day
that has such a cell, while too much counts wherever it is entered.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count

from inrc2_hh.model.breach import EMPLOYED, Breach
from inrc2_hh.model.counts import Count, counts_of
from inrc2_hh.model.kinds import (
    CellRule,
    CountRule,
    CoverRule,
    PairRule,
    RatioRule,
    RestRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.overnight import days_back
from inrc2_hh.model.rota import Rota, Row
from inrc2_hh.model.row_scorer import row_breaches
from inrc2_hh.model.scorer import WardScore, across_nurses, day_breaches, score_ward
from inrc2_hh.model.spans import spans_of
from inrc2_hh.model.ward import MAX_DAYS, Ward
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.roster_table import rota_of

_ROW_RULES = CellRule, RunRule, SequenceRule, CountRule, RestRule, RatioRule


def reach_of(ward: Ward, rule: WardRule) -> int:
    """How many days after the period a rule ties to it."""
    reach = 0
    if isinstance(rule, RestRule):
        reach = rule.least // (24 * 60) + 2 + rule.after_run
    if isinstance(rule, CountRule | RestRule) and rule.per is not None:
        last_end = max(span.stop for span in spans_of(ward, rule))
        rolls_on = rule.per - rule.step if rule.step and isinstance(rule.per, int) else 0
        reach += last_end + rolls_on - ward.days
    elif isinstance(rule, RunRule):
        longest = max(rule.least or 0, rule.most or 0, *(rule.lengths or ())) + 1
        reach = 7 * longest + 3 if rule.unit == "weekends" else longest
    elif isinstance(rule, SequenceRule):
        reach = len(rule.pattern) - 1
    elif isinstance(rule, CoverRule) and rule.shifts_before:
        reach = 1
    elif isinstance(rule, PairRule):
        reach = days_back(ward, rule)
    return reach


def days_that_bind(file: WardPeriod) -> int:
    """How many days after the period lead up to the last entry that any rule reaches."""
    later = {
        day + 1 - file.days for (_, day), entry in file.entries.items() if not entry.is_absence
    }
    if max(later, default=0) <= 0:
        return 0
    rules = (*file.ward.rules, *file.undated_pairs)
    reach = max((reach_of(file.ward, rule) for rule in rules), default=0)
    if file.is_last_night_counted:
        reach = max(reach, 1)
    return min(reach, max(later), MAX_DAYS - file.days)


def touches(breach: Breach, days: int) -> bool:
    """Whether any of the days before `days` has a part in the breach."""
    rule = breach.rule
    if not isinstance(rule, RunRule):
        return breach.days[0] < days
    step = 7 if rule.unit == "weekends" else 1
    if rule.lengths is None and breach.found > breach.limit:
        return breach.days[-1] - step * (breach.found - 1) < days
    return breach.days[0] - step < days  # A run is as short as the day before it makes it.


def is_too_much(breach: Breach) -> bool:
    """Whether it stays broken, whatever shifts are added on days that are empty."""
    rule = breach.rule
    if isinstance(rule, SequenceRule):
        return not any(None in duties for duties in rule.pattern)
    if isinstance(rule, PairRule):  # Those of one day are judged once that day is whole.
        return rule.relation == "apart" and len(breach.days) > 1
    if isinstance(rule, CountRule | RunRule):
        is_listed = isinstance(rule, RunRule) and rule.lengths is not None
        return breach.found > breach.limit and None not in rule.duties and not is_listed
    return isinstance(rule, RestRule) or (isinstance(rule, CellRule) and breach.shift is not None)


class _View:
    """A ward that may go on after the period, and each nurse's row on those later days."""

    def __init__(self, ward: Ward, later: Sequence[Row]) -> None:
        self.ward = ward
        self.later = later

    @classmethod
    def of(cls, file: WardPeriod) -> "_View":
        rows = rota_of(file.ward, file.entries).rows(file.ward)
        return cls(file.ward, [row[file.days :] for row in rows.values()])

    @cached_property
    def counts(self) -> list[list[list[Count]]]:
        return counts_of(self.ward)

    def row(self, index: int, row: Row) -> Iterator[Breach]:
        breaches = row_breaches(self.ward, index, [*row, *self.later[index]], self.counts[index])
        return (breach for breach in breaches if touches(breach, len(row)))

    def reaching_back(self, end: int) -> dict[int, list[CoverRule | PairRule]]:
        """By later day, the rules across nurses that look at a day before `end`."""
        if not self.ward.ahead:
            return {}
        found = {}
        for day, rules in across_nurses(replace(self.ward, ahead=0)).items():
            if day >= end:
                found[day] = [rule for rule in rules if day - reach_of(self.ward, rule) < end]
        return found

    def with_rule(self, *rules: WardRule) -> "_View":
        return _View(replace(self.ward, rules=(*self.ward.rules, *rules)), self.later)


class Judge:
    """Scores rosters of one period, for validating, saving and standing in alike."""

    def __init__(self, ward: Ward, published: _View, entered: _View | None = None) -> None:
        """`published` has the later days that are whole, and `entered` any more that bind."""
        self.ward = ward
        self._published = published
        self._entered = entered

    @classmethod
    def of(cls, source: WardSource, file: WardPeriod) -> "Judge":
        binding = days_that_bind(file)
        entered = source.extended(file, binding)
        whole = next(n for n in count() if n == binding or not entered.is_whole(file.days + n))
        if whole == binding:
            return cls(file.ward, _View.of(entered))
        return cls(file.ward, _View.of(source.extended(file, whole)), _View.of(entered))

    def with_rule(self, *rules: WardRule) -> "Judge":
        ward = replace(self.ward, rules=(*self.ward.rules, *rules))
        entered = self._entered.with_rule(*rules) if self._entered else None
        return Judge(ward, self._published.with_rule(*rules), entered)

    def score(self, rota: Rota) -> WardScore:
        alone = score_ward(self.ward, rota)
        if not self._published.ward.ahead and not self._entered:
            return alone
        breaches = [
            breach
            for breach in alone.violations
            if not isinstance(breach.rule, _ROW_RULES) and breach.rule is not EMPLOYED
        ]
        rows = list(rota.rows(self.ward).values())
        for day in self._after:
            breaches += self.day(day, rows)
        for index, row in enumerate(rows):
            breaches += self.row(index, row)
        return WardScore(tuple(breaches))

    def row(self, index: int, row: Row) -> list[Breach]:
        """What one nurse's row breaks."""
        breaches = list(self._published.row(index, row))
        if self._entered is None:
            return breaches
        too_much = filter(is_too_much, self._entered.row(index, row))
        return [*(breach for breach in breaches if not is_too_much(breach)), *too_much]

    def counts(self, index: int) -> list[list[Count]]:
        """The limits on one nurse's sums, which the absence of others can move."""
        views = filter(None, (self._published, self._entered))
        return [spans for view in views for spans in view.counts[index]]

    @cached_property
    def across(self) -> dict[int, list[CoverRule | PairRule]]:
        """By day, the rules across nurses. The morning after the period counts its last night."""
        by_day = across_nurses(self.ward)
        for day, judged in self._after.items():
            by_day[day] = [rule for _, rule in judged]
        return by_day

    @cached_property
    def _after(self) -> dict[int, list[tuple[_View, CoverRule | PairRule]]]:
        """By later day, the rules that reach back into the period, with the view for each."""
        by_day = defaultdict(list)
        widest = self._entered or self._published
        for view in filter(None, (self._published, self._entered)):
            for day, rules in view.reaching_back(self.ward.days).items():
                for rule in rules:
                    # An overlap counts wherever it is entered, and all else on whole days.
                    is_apart = isinstance(rule, PairRule) and rule.relation == "apart"
                    if view is (widest if is_apart else self._published):
                        by_day[day].append((view, rule))
        return dict(by_day)

    def days_touched_by(self, day: int) -> list[int]:
        """Those whose rules across nurses may count a duty of this day."""
        days = range(day, day + self._reach_across + 1)
        return [each for each in days if self.across.get(each)]

    @cached_property
    def _reach_across(self) -> int:
        """A night counts for the next morning, and a longer shift may reach further."""
        ward = (self._entered or self._published).ward
        pairs = (rule for rule in ward.rules if isinstance(rule, PairRule))
        return max([1, *(days_back(ward, rule) for rule in pairs)])

    def day(self, day: int, rows: Sequence[Row]) -> list[Breach]:
        """What these rows, one for each nurse, break of one day's rules across nurses."""
        end = self.ward.days
        if day < end:
            return list(day_breaches(self._published.ward, day, self.across.get(day, []), rows))
        breaches = []
        for view, rule in self._after.get(day, []):
            longer = [[*row, *later] for row, later in zip(rows, view.later, strict=True)]
            for breach in day_breaches(view.ward, day, [rule], longer):
                if isinstance(rule, CoverRule) or touches(breach, end):
                    breaches.append(breach)
        return breaches
