"""Who can step in for a nurse who is away, and the shortest chains of changes if nobody can."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import date
from itertools import product
from typing import Any, NamedTuple

from inrc2_hh.model.breach import Breach
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.kinds import CellRule, CountRule, CoverRule, PairRule, is_among
from inrc2_hh.model.rota import Change, Duty, Rota, Row
from inrc2_hh.model.scorer import cover_breaches
from inrc2_hh.wards.borders import Judge

_LONGEST_CHAIN = 5
_CHAINS_OFFERED = 8
# The search for chains is bounded by effort and not by time, so that it always gives the same list.
# A unit is one rule on one day of a row; a chain's own handling takes some.
_MOST_EFFORT = 1_200_000
_EFFORT_OF_A_CHAIN = 60

Chain = tuple[Change, ...]
_Option = tuple[str, int, str | None]  # a nurse, a day and a duty


class Choice(NamedTuple):
    """Changes, and what they break. The `cost` is what they and the absence add to the roster's.

    `inevitable` is what the absence itself breaks in a nurse's row, such as her hours.
    """

    changes: Chain
    cost: int
    breaches: list[Breach]
    absence: Change
    inevitable: tuple[Breach, ...] = ()
    roster: tuple[date | int, Rota] | None = None  # what it changes, with the period's start

    @property
    def hard(self) -> list[Breach]:
        return [breach for breach in self.breaches if breach.rule.hard]


class Advice(NamedTuple):
    """`choices` break no hard rule, best first. `others` are the nurses who cannot step in."""

    choices: list[Choice]
    others: list[Choice]
    without: Choice  # if nobody steps in


def sickness(absence: Change) -> CellRule:
    return CellRule((None,), (absence.day,), who=(absence.nurse,), leave=True, sick=True)


def advise(judge: Judge, rota: Rota, nurse: str, day: int) -> Advice:
    """The nurse must have a shift on that day. Earlier days do not change."""
    roster = _Roster(judge, rota, nurse, day)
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
    """Judges changes to a roster from which a nurse is absent, by the parts that they touch.

    A part is a nurse's row, by her name; a day and a shift; or a day's rules across nurses.
    """

    def __init__(self, judge: Judge, rota: Rota, nurse: str, day: int) -> None:
        self.rows = rota.rows(judge.ward)
        self.absence = Change(nurse, day, self.rows[nurse][day], None)
        self.rows[nurse][day] = None
        self._judge = judge.with_rule(sickness(self.absence))
        self._ward = self._judge.ward
        self._demand = demand_of(self._ward)
        without = Rota(tuple(duty for duty in rota.duties if duty[:2] != (nurse, day)))
        self._on_duty: dict[tuple[int, str | None], list[Duty]] = defaultdict(list)
        for duty in without.duties:
            self._on_duty[duty.day, duty.shift].append(duty)
        self._known: dict[tuple[object, Chain], list[Breach]] = {}
        self._effort = 0
        published = judge.score(rota)
        self._published = _amounts(published.violations)
        self._cost_of_absence = self._judge.score(without).cost - published.cost
        # Absence moves the fair shares of the others too.
        by_nurse = {name: _worse(self._breaches(name, ()), self._published) for name in self.rows}
        self._inevitable = {name: own for name, own in by_nurse.items() if own}
        self._effort = 0

    def judged(self, chain: Chain) -> Choice:
        parts: dict[object, list[Change]] = {part: [] for part in self._parts_of(self.absence)}
        for change in chain:
            for part in (*self._parts_of(change), change.nurse):
                parts.setdefault(part, []).append(change)
        cost = self._cost_of_absence
        new = []
        inevitable = dict(self._inevitable)
        for part, changes in parts.items():
            before = self._breaches(part, ())
            after = self._breaches(part, tuple(sorted(changes, key=_order)))
            cost += sum(breach.cost for breach in after) - sum(breach.cost for breach in before)
            worse = _worse(after, self._published)
            if isinstance(part, str):
                caused = _worse(worse, _amounts(before))
                inevitable[part] = [breach for breach in worse if breach not in caused]
                worse = caused
            new += worse
        self._effort += _EFFORT_OF_A_CHAIN
        left = tuple(breach for own in inevitable.values() for breach in own)
        return Choice(chain, cost, new, self.absence, left)

    def _parts_of(self, change: Change) -> list[object]:
        cells = [(change.day, shift) for shift in (change.old, change.new) if shift]
        return [*cells, *self._judge.days_touched_by(change.day)]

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
        nurse = breach.nurse or ""
        if isinstance(breach.rule, CoverRule):
            options = list(self._for_cover(breach.rule, breach))
        elif isinstance(breach.rule, PairRule):
            nurses = [nurse, *self._names(breach.rule.others)]
            options = list(product(nurses, breach.days, self._ward.duties))
        else:
            # A run is cut short from anywhere within it, and made longer from beside it.
            reach = 0 if isinstance(breach.rule, CountRule) else max(breach.found, 1)
            days = range(max(breach.days[0] - reach, 0), min(breach.days[-1] + 2, self._ward.days))
            options = [(nurse, day, duty) for day in days for duty in self._ward.duties]
        for name, day, duty in options:
            if day not in range(self._ward.days):
                continue
            change = Change(name, day, self.rows[name][day], duty)
            if change.old != duty and change[:2] not in touched and self._is_open(change):
                yield change

    def _for_cover(self, rule: CoverRule, breach: Breach) -> Iterator[_Option]:
        is_short = breach.found < breach.limit
        today = breach.days[0]
        for day, shifts in ((today, rule.shifts), (today - 1, rule.shifts_before)):
            for name in self._names(rule.group) if shifts and day in range(self._ward.days) else ():
                if (self.rows[name][day] in shifts) != is_short:
                    duties = shifts if is_short else self._ward.duties
                    yield from ((name, day, duty) for duty in duties)

    def _names(self, groups: Sequence[str]) -> list[str]:
        return [self._ward.staff[index].name for index in self._ward.members(groups)]

    def _is_open(self, change: Change) -> bool:
        """Whether the day is still to come, and no hard rule on that cell forbids the duty."""
        ward = self._ward
        index = self._ward.nurse_index[change.nurse]
        if not self.absence.day <= change.day < ward.days:
            return False
        cells = (r for r in ward.rules_of[index] if isinstance(r, CellRule) and r.hard)
        against = (r for r in cells if is_among(change.new, r.duties) != r.wanted)
        is_employed = change.day in ward.employed(ward.staff[index])
        return is_employed and not any(change.day in ward.days_of(rule) for rule in against)

    def _breaches(self, part: object, changes: Chain) -> list[Breach]:
        """Of one part, after these changes."""
        if (part, changes) not in self._known:
            if isinstance(part, str):
                found = self._of_row(part, changes)
            elif isinstance(part, int):
                found = self._of_day(part, changes)
            else:
                found = list(self._of_cell(part, changes))
            self._known[part, changes] = found
        return self._known[part, changes]

    def _changed_row(self, nurse: str, changes: Chain) -> Row:
        row = list(self.rows[nurse])
        for change in changes:
            if change.nurse == nurse:
                row[change.day] = change.new
        return row

    def _of_row(self, nurse: str, changes: Chain) -> list[Breach]:
        index = self._ward.nurse_index[nurse]
        rules = sum(not isinstance(rule, CellRule) for rule in self._ward.rules_of[index])
        self._effort += (rules + 1) * self._ward.days + 3 * len(self._ward.rules_of[index])
        return self._judge.row(index, self._changed_row(nurse, changes))

    def _of_day(self, day: int, changes: Chain) -> list[Breach]:
        rows = self.rows | {each.nurse: self._changed_row(each.nurse, changes) for each in changes}
        self._effort += len(rows) * len(self._judge.across[day])
        return self._judge.day(day, list(rows.values()))

    def _of_cell(self, cell: Any, changes: Chain) -> Iterator[Breach]:
        day, shift = cell
        leaving = {change.nurse for change in changes if change.old == shift}
        duties = [duty for duty in self._on_duty[cell] if duty.nurse not in leaving]
        duties += [Duty(change.nurse, day, shift) for change in changes if change.new == shift]
        self._effort += _EFFORT_OF_A_CHAIN
        return cover_breaches(self._ward, {cell: self._demand.get(cell, {})}, duties)


def _order(change: Change) -> tuple[str, int]:
    return change.nurse, change.day


def _place(breach: Breach) -> Hashable:
    """The same for a breach before a change and after it. Absence rewrites rules on cells."""
    rule = breach.rule
    if isinstance(rule, CellRule):
        return rule.duties, rule.wanted, rule.weight, breach.nurse, breach.days
    return id(rule), breach.nurse, breach.days


def _amounts(breaches: Iterable[Breach]) -> Counter[Hashable]:
    amounts: Counter[Hashable] = Counter()
    for breach in breaches:
        amounts[_place(breach)] += breach.amount
    return amounts


def _worse(breaches: Sequence[Breach], before: Counter[Hashable]) -> list[Breach]:
    now = _amounts(breaches)
    return [breach for breach in breaches if now[_place(breach)] > before[_place(breach)]]
