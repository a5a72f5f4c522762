"""Each nurse's automata as tables of transitions.

Each rule makes a small automaton. These are multiplied into one as long as the product stays small,
and minimised. The planner obeys the first; the cost heeds them all. An automaton that depends on
the day has states of its own for each day, and so has a product with one.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.primitives import layers
from inrc2_hh.engine.primitives.automata import automata_of
from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.primitives.layers import Layer, Layers
from inrc2_hh.engine.primitives.weekends import is_a_sum
from inrc2_hh.engine.rows.tables.layout import MAX_COST, TRANSITION
from inrc2_hh.model.counts import Count
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import ABSENT, CountRule, Duties, is_among
from inrc2_hh.model.ward import BREAK, Ward

_MOST_STATES = 1200  # of a product, or of one day of it
_MOST_STATES_OF_ONE_RULE = 50_000
# Of all products that depend on the day.
_MOST_DATED_TRANSITIONS = 20_000_000


class _Table(NamedTuple):
    """By state and symbol: the next state, the cost, and the amount of hard rules broken."""

    next: np.ndarray
    cost: np.ndarray
    broken: np.ndarray
    starts: np.ndarray  # the first state of each nurse that it was made for


def lay_out_automata(
    ward: Ward, counts: Sequence[Sequence[Sequence[Count]]], nurses: Records, scale: int
) -> tuple[Records, np.ndarray]:
    """The transitions, and each nurse's first states. Nurses with the same rules share them.

    A symbol is a duty. In a ward with absence, one more stands for a day off that is absence.
    """
    alike = defaultdict(list)
    automata = []
    for nurse, rules in enumerate(ward.rules_of):
        own = automata_of(ward, nurse, rules, counts[nurse])
        automata.append(sorted(own, key=_urgency))
        summed = (r for r in rules if isinstance(r, CountRule) and r.unit == "weekends")
        weekends = tuple(dict.fromkeys(rule.duties for rule in summed if is_a_sum(rule)))
        employed = ward.employed(ward.staff[nurse])
        days = employed if any(automaton.is_dated for automaton in own) else None
        alike[tuple(automaton.key for automaton in automata[-1]), weekends, days].append(nurse)
    has_absence = any(map(len, ward.absences))
    tables = []
    firsts = defaultdict(list)
    offset = 0
    maker = _Maker(ward, has_absence, _MOST_DATED_TRANSITIONS // len(alike))
    for (_, weekends, _), members in alike.items():
        for table in maker.tables(members, [automata[nurse] for nurse in members], weekends):
            transitions = np.zeros(table.next.shape, TRANSITION)
            transitions["next"] = table.next + offset
            transitions["cost"] = np.minimum(table.cost * scale, MAX_COST)
            transitions["broken"] = table.broken
            for nurse, first in zip(members, table.starts.tolist(), strict=True):
                firsts[nurse].append(first + offset)
            tables.append(transitions)
            offset += len(transitions)
    states = np.zeros((len(nurses), max(map(len, firsts.values())), ward.days + 1), np.int32)
    for nurse, own_firsts in firsts.items():
        nurses["automata"][nurse] = len(own_firsts)
        states[nurse, : len(own_firsts)] = np.array(own_firsts)[:, None]
    return np.concatenate(tables), states


def _urgency(automaton: Automaton) -> tuple[bool, int]:
    return not automaton.rule.hard, -(automaton.rule.weight or 0)


class _Maker:
    """Makes the tables of one set of like nurses after another, and reuses what sets share."""

    def __init__(self, ward: Ward, has_absence: bool, most_transitions: int) -> None:
        self._ward = ward
        self._has_absence = has_absence
        self._most_transitions = most_transitions
        self._undated: dict[Hashable, tuple[list[_Table], np.ndarray]] = {}
        self._dated: dict[Hashable, Layers] = {}

    def tables(
        self, members: list[int], automata: list[list[Automaton]], weekends: Sequence[Duties]
    ) -> list[_Table]:
        """`automata` are each member's, in the same order.

        The first table also tells whether yesterday's duty was in each of the sets for `weekends`.
        """
        ward = self._ward
        absent = frozenset(day for nurse in members for day in ward.absences[nurse])
        by_rule = [list(each) for each in zip(*automata, strict=True)]
        undated = [each for each in by_rule if not each[0].is_dated]
        lasts = [(BREAK, *ward.past_of(ward.staff[nurse]))[-1] for nurse in members]
        key = tuple(map(_identity, undated)), tuple(weekends), tuple(lasts), bool(absent)
        if key not in self._undated:
            symbols = self._symbols(bool(absent))
            self._undated[key] = _multiplied(
                ward, undated, symbols, _last_duty(symbols, weekends, lasts)
            )
        tables, marks = self._undated[key]
        days = ward.employed(ward.staff[members[0]])
        dated = [self._unrolled(each, days, absent) for each in by_rule if each[0].is_dated]
        if not dated or not days:
            return tables
        symbols_and_days = tables[0].next.shape[1] * len(days)
        widest = max(min(_MOST_STATES, self._most_transitions // symbols_and_days), 1)
        products = [_over_days(tables[0], marks, days)]
        is_first_dated = False
        for single in dated:
            for place, earlier in enumerate(products):
                # Merging states may bring a product that is too wide within bounds.
                joint = layers.product(earlier, single, 3 * widest)
                if joint is not None and max(len(day.next) for day in joint.days) <= widest:
                    products[place] = joint
                    is_first_dated |= place == 0
                    break
            else:
                products.append(single)
        first = _flattened(products[0]) if is_first_dated else tables[0]
        return [first, *tables[1:], *map(_flattened, products[1:])]

    def _symbols(self, may_be_absent: bool) -> list[str | None]:
        """Where nobody is absent, that symbol does as a day off does, and so makes no states."""
        if not self._has_absence:
            return list(self._ward.duties)
        return [*self._ward.duties, ABSENT if may_be_absent else None]

    def _unrolled(self, automata: list[Automaton], days: range, absent: frozenset[int]) -> Layers:
        key = _identity(automata), days, absent
        if key not in self._dated:
            firsts = [automaton.first for automaton in automata]
            self._dated[key] = layers.unrolled(
                automata[0], firsts, days, lambda day: self._symbols(day in absent)
            )
        return self._dated[key]


def _identity(automata: Sequence[Automaton]) -> Hashable:
    return automata[0].key, tuple(automaton.first for automaton in automata)


def _multiplied(
    ward: Ward, by_rule: list[list[Automaton]], symbols: list[str | None], last_duty: _Table
) -> tuple[list[_Table], np.ndarray]:
    """Also what each state of the first table knows of yesterday, which minimising must keep."""
    tables = [last_duty]
    marks = np.arange(len(last_duty.next))
    for automata in by_rule:
        single = _explored(ward, automata, symbols)
        for place, table in enumerate(tables):
            product = _product(table, single)
            if product is None:
                continue
            joint, parents = product
            if place == 0:
                tables[0], marks = _minimised(joint, marks[parents])
            else:
                tables[place], _ = _minimised(joint, np.zeros_like(parents))
            break
        else:
            tables.append(single)
    return tables, marks


def _last_duty(
    symbols: list[str | None], sets: Sequence[Duties], lasts: Sequence[str | None]
) -> _Table:
    """A state is which of these sets yesterday's duty was in. Nothing costs anything."""
    memberships = [[is_among(symbol, duties) for symbol in symbols] for duties in sets]
    memberships.append([False] * len(symbols))  # There may be no sets.
    state_of = np.unique(np.array(memberships), axis=1, return_inverse=True)[1].ravel()
    firsts = [state_of[symbols.index(last) if last in symbols else 0] for last in lasts]
    zeros = np.zeros((state_of.max() + 1, len(state_of)), np.int64)
    return _Table(zeros + state_of, zeros, zeros, np.array(firsts))


def _explored(ward: Ward, automata: Sequence[Automaton], symbols: list[str | None]) -> _Table:
    """The states that can follow the first ones within the period."""
    rule = automata[0].rule
    states = list(dict.fromkeys(automaton.first for automaton in automata))
    places = {state: place for place, state in enumerate(states)}
    depths = [0] * len(states)
    table = []
    for state, depth in zip(states, depths, strict=False):  # The lists grow as they are read.
        for symbol in symbols:
            following, charged = automata[0].step(state, 0, symbol)
            if following not in places and depth < ward.days:
                places[following] = len(states)
                states.append(following)
                depths.append(depth + 1)
            table.append((places.get(following, 0), charged))
        if len(states) > _MOST_STATES_OF_ONE_RULE:
            raise InputError("a rule on runs or sequences is too intricate to search", record=rule)
    following, charges = np.array(table).T.reshape(2, len(states), -1)
    starts = np.array([places[automaton.first] for automaton in automata])
    if rule.hard:
        return _Table(following, np.zeros_like(charges), charges, starts)
    return _Table(following, charges, np.zeros_like(charges), starts)


def _over_days(table: _Table, marks: np.ndarray, days: range) -> Layers:
    return Layers([Layer(table.next, table.cost, table.broken, marks)] * len(days), table.starts)


def _flattened(dated: Layers) -> _Table:
    """The last day leads back to state 0, and nothing is read from there."""
    ends = np.cumsum([len(day.next) for day in dated.days])
    ends[-1] = 0
    following = [day.next + end for day, end in zip(dated.days, ends, strict=True)]
    cost = np.concatenate([day.cost for day in dated.days])
    broken = np.concatenate([day.broken for day in dated.days])
    return _Table(np.concatenate(following), cost, broken, dated.starts)


def _product(one: _Table, other: _Table) -> tuple[_Table, np.ndarray] | None:
    """Both as one, and each state's part in the first. None if that is far too large."""
    width = len(other.next)

    def successors(pairs: np.ndarray) -> np.ndarray:
        return np.asarray(one.next[pairs // width] * width + other.next[pairs % width])

    starts = one.starts * width + other.starts
    known = fresh = np.unique(starts)
    while len(fresh):
        fresh = np.setdiff1d(successors(fresh), known)
        known = np.union1d(known, fresh)
        if len(known) > _MOST_STATES:
            return None
    in_one, in_other = np.divmod(known, width)
    product = _Table(
        next=np.searchsorted(known, successors(known)),
        cost=one.cost[in_one] + other.cost[in_other],
        broken=one.broken[in_one] + other.broken[in_other],
        starts=np.searchsorted(known, starts),
    )
    return product, in_one


def _minimised(table: _Table, marks: np.ndarray) -> tuple[_Table, np.ndarray]:
    """States that bear the same mark and behave alike become one (Moore, 1956)."""
    classes = _classes(np.column_stack([marks, table.cost, table.broken]))
    while True:
        finer = _classes(np.column_stack([classes, classes[table.next]]))
        if finer.max() == classes.max():
            break
        classes = finer
    kept = np.unique(classes, return_index=True)[1]
    minimal = _Table(
        next=classes[table.next[kept]],
        cost=table.cost[kept],
        broken=table.broken[kept],
        starts=classes[table.starts],
    )
    return minimal, marks[kept]


def _classes(rows: np.ndarray) -> np.ndarray:
    """Equal rows get the same number."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
