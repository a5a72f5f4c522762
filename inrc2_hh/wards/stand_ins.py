"""Who can step in for a nurse who is away, and the shortest chains of changes if nobody can."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from inrc2_hh.model.breach import Breach
from inrc2_hh.model.counts import counts_of
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.kinds import CellRule, CountRule, is_among
from inrc2_hh.model.rota import Change, Duty, Rota
from inrc2_hh.model.row_scorer import row_breaches
from inrc2_hh.model.scorer import cover_breaches
from inrc2_hh.model.ward import Ward

_LONGEST_CHAIN = 5
_CHAINS_OFFERED = 8
# The search for chains is bounded by effort and not by time, so that it always gives the same list.
# A unit is one rule on one day of a row; a chain's own handling takes some.
_MOST_EFFORT = 1_200_000
_EFFORT_OF_A_CHAIN = 60

Chain = tuple[Change, ...]


class Choice(NamedTuple):
    """Changes, what they add to the cost of the roster as it was published, and what they break."""

    changes: Chain
    cost: int
    breaches: list[Breach]
    absence: Change

    @property
    def hard(self) -> list[Breach]:
        return [breach for breach in self.breaches if breach.rule.hard]


class Advice(NamedTuple):
    """`choices` break no hard rule, best first. `others` are the nurses who cannot step in."""

    choices: list[Choice]
    others: list[Choice]
    without: Choice  # if nobody steps in


def advise(ward: Ward, rota: Rota, nurse: str, day: int) -> Advice:
    """The nurse must have a shift on that day. Earlier days do not change."""
    away = CellRule((None,), (day,), who=(nurse,), leave=True)
    roster = _Roster(replace(ward, rules=(*ward.rules, away)), rota, nurse, day)
    shift = roster.absence.old
    steps = [
        roster.judged((Change(name, day, row[day], shift),))
        for name, row in roster.rows.items()
        if name != nurse and row[day] != shift
    ]
    able = [s for s in steps if not s.hard]
    others = [s for s in steps if s.hard]
    choices = able or roster.chains(others)
    return Advice(sorted(choices, key=lambda choice: choice.cost), others, roster.judged(()))


class _Roster:
    """Judges changes to a roster. What the absence breaks in the nurse's own row is not counted."""

    def __init__(self, ward: Ward, rota: Rota, nurse: str, day: int) -> None:
        self._ward = ward
        self.rows = rota.rows(ward)
        self._counts = counts_of(ward)
        self._demand = demand_of(ward)
        self._on_duty: dict[tuple[int, str | None], list[Duty]] = defaultdict(list)
        for duty in rota.duties:
            self._on_duty[duty.day, duty.shift].append(duty)
        self.absence = Change(nurse, day, self.rows[nurse][day], None)
        self.rows[nurse][day] = None
        self._known: dict[tuple[object, Chain], list[Breach]] = {}
        self._effort = 0

    def judged(self, chain: Chain) -> Choice:
        parts: dict[object, list[Change]] = defaultdict(list)
        for change in (self.absence, *chain):
            for shift in filter(None, (change.old, change.new)):
                parts[change.day, shift].append(change)
        for change in chain:
            parts[change.nurse].append(change)
        cost = 0
        new = []
        for part, changes in parts.items():
            before = self._breaches(part, ())
            after = self._breaches(part, tuple(sorted(changes, key=_order)))
            cost += sum(breach.cost for breach in after) - sum(breach.cost for breach in before)
            amounts = {(id(breach.rule), breach.days): breach.amount for breach in before}
            new += [b for b in after if b.amount > amounts.get((id(b.rule), b.days), 0)]
        self._effort += _EFFORT_OF_A_CHAIN
        return Choice(chain, cost, new, self.absence)

    def chains(self, starts: list[Choice]) -> list[Choice]:
        """Breadth first: each further change answers the first hard rule that is still broken."""
        seen: set[frozenset[Change]] = set()
        level = [start for start in starts if self._is_open(start.changes[0])]
        for _ in range(_LONGEST_CHAIN - 1):
            longer = []
            for choice in sorted(level, key=lambda choice: (len(choice.hard), choice.cost)):
                for change in self._remedies(choice):
                    chain = (*choice.changes, change)
                    if frozenset(chain) not in seen and self._effort < _MOST_EFFORT:
                        seen.add(frozenset(chain))
                        longer.append(self.judged(chain))
            if found := [choice for choice in longer if not choice.hard]:
                return sorted(found, key=lambda choice: choice.cost)[:_CHAINS_OFFERED]
            level = longer
        return []

    def _remedies(self, choice: Choice) -> Iterator[Change]:
        breach = choice.hard[0]
        touched = {change[:2] for change in choice.changes}
        if self._effort >= _MOST_EFFORT:
            return
        if breach.nurse is None:
            day = breach.days[0]
            is_short = breach.found < breach.limit
            nurses = [
                name for name, row in self.rows.items() if (row[day] != breach.shift) == is_short
            ]
            duties = [breach.shift] if is_short else self._ward.duties
            options = [(name, day, duty) for name in nurses for duty in duties]
        else:
            # A run is cut short from anywhere within it, and made longer from beside it.
            reach = 0 if isinstance(breach.rule, CountRule) else max(breach.found, 1)
            days = range(max(breach.days[0] - reach, 0), min(breach.days[-1] + 2, self._ward.days))
            options = [(breach.nurse, day, duty) for day in days for duty in self._ward.duties]
        for name, day, duty in options:
            change = Change(name, day, self.rows[name][day], duty)
            if change.old != duty and change[:2] not in touched and self._is_open(change):
                yield change

    def _is_open(self, change: Change) -> bool:
        """Whether the day is still to come, and no hard rule on that cell forbids the duty."""
        ward = self._ward
        index = self._ward.nurse_index[change.nurse]
        if not self.absence.day <= change.day < ward.days - ward.ahead:
            return False
        cells = (r for r in ward.rules_of[index] if isinstance(r, CellRule) and r.hard)
        against = (r for r in cells if is_among(change.new, r.duties) != r.wanted)
        is_employed = change.day in ward.employed(ward.staff[index])
        return is_employed and not any(change.day in ward.days_of(rule) for rule in against)

    def _breaches(self, part: object, changes: Chain) -> list[Breach]:
        """Of a nurse's row, or of one day and shift, after these changes."""
        if (part, changes) not in self._known:
            found = (
                self._of_row(part, changes)
                if isinstance(part, str)
                else self._of_cell(part, changes)
            )
            self._known[part, changes] = list(found)
        return self._known[part, changes]

    def _of_row(self, nurse: str, changes: Chain) -> Iterator[Breach]:
        index = self._ward.nurse_index[nurse]
        row = list(self.rows[nurse])
        for change in changes:
            row[change.day] = change.new
        rules = sum(not isinstance(rule, CellRule) for rule in self._ward.rules_of[index])
        self._effort += (rules + 1) * len(row) + 3 * len(self._ward.rules_of[index])
        return row_breaches(self._ward, index, row, self._counts[index])

    def _of_cell(self, cell: Any, changes: Chain) -> Iterator[Breach]:
        day, shift = cell
        leaving = {change.nurse for change in changes if change.old == shift}
        duties = [duty for duty in self._on_duty[cell] if duty.nurse not in leaving]
        duties += [Duty(change.nurse, day, shift) for change in changes if change.new == shift]
        self._effort += _EFFORT_OF_A_CHAIN
        return cover_breaches(self._ward, {cell: self._demand.get(cell, {})}, duties)


def _order(change: Change) -> tuple[str, int]:
    return change.nurse, change.day
