"""Each nurse's automata as tables of transitions.

Each rule makes a small automaton. These are multiplied into one and minimised, as long as the
product stays small and an allowance of work lasts. The planner obeys the first; the cost heeds them
all. An automaton that depends on the day has states of its own for each day, and so has a product
with one.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.primitives import layers
from inrc2_hh.engine.primitives.automata import automata_of
from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.primitives.layers import KnownDays, Layer, Layers
from inrc2_hh.engine.primitives.weekends import is_a_sum
from inrc2_hh.engine.rows.tables.allowance import Allowance, Steps
from inrc2_hh.engine.rows.tables.layout import MAX_COST, TRANSITION
from inrc2_hh.engine.rows.tables.products import Table, minimised, product
from inrc2_hh.engine.rows.tables.ratios import remainders
from inrc2_hh.engine.watching import WORK_PER_STEP, look_in
from inrc2_hh.model.counts import Count
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import ABSENT, CountRule, Duties, is_among
from inrc2_hh.model.ward import BREAK, Ward

_MOST_STATES = 1200  # of a product, or of one day of it
_MOST_STATES_OF_ONE_RULE = 50_000
# Of all products that depend on the day.
_MOST_DATED_TRANSITIONS = 20_000_000
# An automaton is smallest if it is unrolled for each kind's own absences. Beyond this many days in
# all, it is unrolled once for everybody's.
_MOST_DAYS_APART = 1000
# Multiplying may take this share of the search's work, and this much at least.
_SHARE_OF_WORK = 0.04
_LEAST_WORK = 800_000_000
_LEAST_A_KIND = 8_000_000  # for undated products, which the planner needs most
# Its prices: for a product and each transition that it may have, or for each of its days.
_PRODUCT = 120_000
_TRANSITION = 120
_DAY_OF_A_PRODUCT = 32_000


class _Kind(NamedTuple):
    """Nurses with the same automata. Each rule has one for each member, with her first state."""

    members: list[int]
    undated: list[list[Automaton]]
    dated: list[list[Automaton]]
    weekends: tuple[Duties, ...]  # the first table tells whether yesterday's duty was in each
    lasts: tuple[str | None, ...]  # each member's duty before her first day
    absent: frozenset[int]  # the days on which any member is

    @property
    def undated_key(self) -> Hashable:
        return tuple(map(_identity, self.undated)), self.weekends, self.lasts, bool(self.absent)


def lay_out_automata(
    ward: Ward, counts: Sequence[Sequence[Sequence[Count]]], nurses: Records, scale: int, work: int
) -> tuple[Records, np.ndarray]:
    """The transitions, and each nurse's first states. Nurses with the same rules share them.

    A symbol is a duty. In a ward with absence, one more stands for a day off that is absence.
    """
    kinds = _kinds(ward, counts)
    maker = _Maker(ward, kinds, max(_SHARE_OF_WORK * work, _LEAST_WORK))
    tables: list[Table] = []
    offsets: dict[int, int] = {}  # by a table's identity: kinds may have the very same one
    firsts = defaultdict(list)
    size = 0
    of_kinds = ((table, kind.members) for kind in kinds for table in maker.tables(kind))
    for table, members in chain(of_kinds, _ratio_tables(ward)):
        if id(table) not in offsets:
            offsets[id(table)] = size
            tables.append(table)
            size += len(table.next)
        for nurse, first in zip(members, table.starts.tolist(), strict=True):
            firsts[nurse].append(first + offsets[id(table)])
    transitions = np.zeros((size, tables[0].next.shape[1]), TRANSITION)
    for table in tables:
        offset = offsets[id(table)]
        part = transitions[offset : offset + len(table.next)]
        part["next"] = table.next + offset
        part["cost"] = np.minimum(table.cost * scale, MAX_COST)
        part["broken"] = table.broken
    states = np.zeros((len(nurses), max(map(len, firsts.values())), ward.days + 1), np.int32)
    for nurse, own_firsts in firsts.items():
        nurses["automata"][nurse] = len(own_firsts)
        states[nurse, : len(own_firsts)] = np.array(own_firsts)[:, None]
    return transitions, states


def _ratio_tables(ward: Ward) -> Iterator[tuple[Table, list[int]]]:
    """Each with its nurses. Absence is no shift, and so does as a day off does."""
    columns = list(range(len(ward.duties)))
    if any(map(len, ward.absences)):
        columns.append(ward.duties.index(None))
    for remainder, members in remainders(ward):
        table = _flattened(remainder)
        parts = table.next[:, columns], table.cost[:, columns], table.broken[:, columns]
        yield Table(*parts, table.starts.repeat(len(members))), members


def _kinds(ward: Ward, counts: Sequence[Sequence[Sequence[Count]]]) -> list[_Kind]:
    alike = defaultdict(list)
    automata = []
    for nurse, rules in enumerate(ward.rules_of):
        look_in()
        own = automata_of(ward, nurse, rules, counts[nurse])
        automata.append(sorted(own, key=_urgency))
        summed = (r for r in rules if isinstance(r, CountRule) and r.unit == "weekends")
        weekends = tuple(dict.fromkeys(rule.duties for rule in summed if is_a_sum(rule)))
        employed = ward.employed(ward.staff[nurse])
        days = employed if any(automaton.is_dated for automaton in own) else None
        alike[tuple(automaton.key for automaton in automata[-1]), weekends, days].append(nurse)
    kinds = []
    for (_, weekends, _), members in alike.items():
        by_rule = [list(each) for each in zip(*(automata[n] for n in members), strict=True)]
        kind = _Kind(
            members,
            undated=[each for each in by_rule if not each[0].is_dated],
            dated=[each for each in by_rule if each[0].is_dated],
            weekends=weekends,
            lasts=tuple((BREAK, *ward.past_of(ward.staff[nurse]))[-1] for nurse in members),
            absent=frozenset(day for nurse in members for day in ward.absences[nurse]),
        )
        kinds.append(kind)
    return kinds


def _urgency(automaton: Automaton) -> tuple[bool, int]:
    return not automaton.rule.hard, -(automaton.rule.weight or 0)


class _Maker:
    """Makes the tables of one kind of nurse after another, and reuses what kinds share.

    Undated and dated products may each take `work`. A kind gets an equal part of what is left.
    """

    def __init__(self, ward: Ward, kinds: Sequence[_Kind], work: float) -> None:
        self._ward = ward
        self._has_absence = any(map(len, ward.absences))
        self._most_transitions = _MOST_DATED_TRANSITIONS // len(kinds)
        self._steps = Steps(ward)
        self._undated_work = work
        self._undated_to_come = len({kind.undated_key for kind in kinds})
        self._dated_work = work
        self._dated_to_come = sum(bool(kind.dated) for kind in kinds)
        self._absent = frozenset().union(*(kind.absent for kind in kinds))
        self._uses = Counter(_identity(each) for kind in kinds for each in kind.dated)
        self._singles: dict[Hashable, Table] = {}
        self._undated: dict[Hashable, tuple[list[Table], np.ndarray]] = {}
        self._dated: dict[Hashable, Layers] = {}
        self._known_days = KnownDays()
        self._flat: dict[int, Table] = {}  # by the identity of those in `_dated`

    def tables(self, kind: _Kind) -> list[Table]:
        key = kind.undated_key
        if key not in self._undated:
            allowance = Allowance(max(self._undated_work / self._undated_to_come, _LEAST_A_KIND))
            self._undated[key] = self._multiplied(kind, allowance)
            self._undated_work -= allowance.spent
            self._undated_to_come -= 1
        tables, marks = self._undated[key]
        days = self._ward.employed(self._ward.staff[kind.members[0]])
        if not kind.dated or not days:
            return tables
        allowance = Allowance(self._dated_work / self._dated_to_come)
        first = _over_days(tables[0], marks, days)
        products = self._multiplied_over(days, first, kind, allowance)
        self._dated_work -= allowance.spent
        self._dated_to_come -= 1
        first_table = tables[0] if products[0] is first else _flattened(products[0])
        return [first_table, *tables[1:], *map(self._shared, products[1:])]

    def _shared(self, dated: Layers) -> Table:
        """An automaton that has joined no product has one table for all the kinds that use it."""
        if not any(dated is single for single in self._dated.values()):
            return _flattened(dated)
        if id(dated) not in self._flat:
            self._flat[id(dated)] = _flattened(dated)
        return self._flat[id(dated)]

    def _multiplied(self, kind: _Kind, allowance: Allowance) -> tuple[list[Table], np.ndarray]:
        """Also what each state of the first table knows of yesterday, which must be kept."""
        symbols = self._symbols(bool(kind.absent))
        tables = [_last_duty(symbols, kind.weekends, kind.lasts)]
        marks = np.arange(len(tables[0].next))
        for automata in kind.undated:
            look_in()
            single = self._single(automata, symbols)
            for place in allowance.places(len(tables)):
                found = product(tables[place], single, _MOST_STATES)
                states = _MOST_STATES if found is None else len(found[0].next)
                allowance.spend(_PRODUCT + _TRANSITION * states * len(symbols))
                if found is None:
                    continue
                joint, parents = found
                if place == 0:
                    tables[0], marks = minimised(joint, marks[parents])
                else:
                    tables[place], _ = minimised(joint, np.zeros_like(parents))
                break
            else:
                tables.append(single)
        return tables, marks

    def _multiplied_over(
        self, days: range, first: Layers, kind: _Kind, allowance: Allowance
    ) -> list[Layers]:
        """The first table and the dated automata, in as few products as is allowed."""
        symbols = first.days[0].next.shape[1]
        widest = max(min(_MOST_STATES, self._most_transitions // (symbols * len(days))), 1)
        products = [first]
        for automata in kind.dated:
            single = self._unrolled(automata, days, kind.absent)
            for place in allowance.places(len(products)):
                earlier = products[place]
                # Merging states may bring a product that is too wide within bounds.
                joint = layers.product(earlier, single, 3 * widest)
                states = (joint or earlier).size
                allowance.spend(_DAY_OF_A_PRODUCT * len(days) + _TRANSITION * states * symbols)
                if joint is not None and max(len(day.next) for day in joint.days) <= widest:
                    products[place] = joint
                    break
            else:
                products.append(single)
        return products

    def _single(self, automata: list[Automaton], symbols: list[str | None]) -> Table:
        key = _identity(automata), tuple(symbols)
        if key not in self._singles:
            counted = [self._steps.counted(automata[0]), *automata[1:]]
            self._singles[key] = _explored(self._ward, counted, symbols)
        return self._singles[key]

    def _symbols(self, may_be_absent: bool) -> list[str | None]:
        """Where nobody is absent, that symbol does as a day off does, and so makes no states."""
        if not self._has_absence:
            return list(self._ward.duties)
        return [*self._ward.duties, ABSENT if may_be_absent else None]

    def _unrolled(self, automata: list[Automaton], days: range, absent: frozenset[int]) -> Layers:
        identity = _identity(automata)
        if self._uses[identity] * len(days) > _MOST_DAYS_APART:
            absent = self._absent
        key = identity, days, absent
        if key not in self._dated:
            firsts = [automaton.first for automaton in automata]
            self._dated[key] = layers.unrolled(
                self._steps.counted(automata[0]),
                firsts,
                days,
                lambda day: self._symbols(day in absent),
                self._known_days,
            )
        return self._dated[key]


def _identity(automata: Sequence[Automaton]) -> Hashable:
    return automata[0].key, tuple(automaton.first for automaton in automata)


def _last_duty(
    symbols: list[str | None], sets: Sequence[Duties], lasts: Sequence[str | None]
) -> Table:
    """A state is which of these sets yesterday's duty was in. Nothing costs anything."""
    memberships = [[is_among(symbol, duties) for symbol in symbols] for duties in sets]
    memberships.append([False] * len(symbols))  # There may be no sets.
    state_of = np.unique(np.array(memberships), axis=1, return_inverse=True)[1].ravel()
    firsts = [state_of[symbols.index(last) if last in symbols else 0] for last in lasts]
    zeros = np.zeros((state_of.max() + 1, len(state_of)), np.int64)
    return Table(zeros + state_of, zeros, zeros, np.array(firsts))


def _explored(ward: Ward, automata: Sequence[Automaton], symbols: list[str | None]) -> Table:
    """The states that can follow the first ones within the period."""
    rule = automata[0].rule
    states = list(dict.fromkeys(automaton.first for automaton in automata))
    places = {state: place for place, state in enumerate(states)}
    depths = [0] * len(states)
    table = []
    for state, depth in zip(states, depths, strict=False):  # The lists grow as they are read.
        look_in(WORK_PER_STEP * len(symbols))
        for symbol in symbols:
            following, charged = automata[0].step(state, 0, symbol)
            if following not in places and depth < ward.days:
                places[following] = len(states)
                states.append(following)
                depths.append(depth + 1)
            table.append((places.get(following, 0), charged))
        if len(states) > _MOST_STATES_OF_ONE_RULE:
            raise InputError("a rule is too intricate to search", record=rule)
    following, charges = np.array(table).T.reshape(2, len(states), -1)
    starts = np.array([places[automaton.first] for automaton in automata])
    if rule.hard:
        return Table(following, np.zeros_like(charges), charges, starts)
    return Table(following, charges, np.zeros_like(charges), starts)


def _over_days(table: Table, marks: np.ndarray, days: range) -> Layers:
    return Layers([Layer(table.next, table.cost, table.broken, marks)] * len(days), table.starts)


def _flattened(dated: Layers) -> Table:
    """The last day leads back to state 0, and nothing is read from there."""
    sizes = [len(day.next) for day in dated.days]
    ends = np.cumsum(sizes)
    ends[-1] = 0
    following = np.concatenate([day.next for day in dated.days])
    following += np.repeat(ends, sizes)[:, None]
    cost = np.concatenate([day.cost for day in dated.days])
    broken = np.concatenate([day.broken for day in dated.days])
    return Table(following, cost, broken, dated.starts)
