"""One nurse's row in the integer program.

An automaton is a flow of one unit through its layers. Sequences and plain runs of days are written
as patterns that must not occur, which says the same with far fewer variables.

In a window, a day is *free* and has variables, or is *settled* and is a constant. Only the
patterns, counts and arcs that a free day can change are written.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from inrc2_hh.engine.exact.program import ONE, Program, Sum, negation, weighted_sum
from inrc2_hh.engine.exact.ratios import add_ratio
from inrc2_hh.engine.primitives.automata import automata_of
from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.primitives.layers import Layer, Layers, unrolled
from inrc2_hh.engine.primitives.ratios import ratios_among
from inrc2_hh.engine.primitives.weekends import is_a_sum
from inrc2_hh.model.counts import Count, amount_on, grain_of, usual_amount
from inrc2_hh.model.kinds import (
    ABSENT,
    WORK,
    CountRule,
    Duties,
    RatioRule,
    RunRule,
    SequenceRule,
    WardRule,
    is_among,
)
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import SUNDAY

_NEVER = {ONE: 0}


def _is_a_pattern(rule: WardRule) -> bool:
    if isinstance(rule, RunRule):
        return (rule.unit, rule.growth, rule.lengths) == ("days", "linear", None)
    return isinstance(rule, SequenceRule)


def _longest_pattern(rule: RunRule) -> int:
    """A run that is too short has a day on each side, and one that is too long a day too many."""
    return max(rule.least or 0, rule.most or 0) + 1


class RowModel:
    """`costs` are those of each modelled day's open duties, and `on` holds their variables.

    `known_layers` is shared by all rows, since like nurses have the same automata. In a window,
    `present` is the nurse's row as it is, which settles the days that have no costs.
    """

    def __init__(
        self,
        program: Program,
        ward: Ward,
        nurse: int,
        costs: Mapping[int, Mapping[str | None, int]],
        known_layers: dict[Hashable, Layers],
        present: Sequence[str | None] | None = None,
    ) -> None:
        self._present = present
        self._known_layers = known_layers
        self._program = program
        self._ward = ward
        self._nurse = nurse
        self._past = ward.known_past(nurse)
        self._employed = ward.employed(ward.staff[nurse])
        self.on: dict[int, dict[str | None, int]] = {}
        for day, today in costs.items():
            on = {duty: program.variable(cost=cost) for duty, cost in today.items()}
            if not on:
                on[None] = program.variable(highest=0)
            if present is not None:
                program.start[on[present[day]]] = 1
            self.on[day] = on
            program.require_zero(dict.fromkeys(on.values(), 1) | {ONE: -1})
        self._free_days = list(self.on)
        self._known_terms: dict[tuple[int, Duties], Sum | None] = {}

    def add_rules(self, rules: Sequence[WardRule], counts: Sequence[Sequence[Count]]) -> None:
        for rule in filter(_is_a_pattern, rules):
            self._program.check_time()
            if isinstance(rule, RunRule):
                for day in self._last_days(_longest_pattern(rule)):
                    self._add_run(rule, day)
            elif isinstance(rule, SequenceRule):
                for day in self._last_days(len(rule.pattern)):
                    self._add_sequence(rule, day)
        for spans in counts:
            self._program.check_time()
            for count in spans if is_a_sum(spans[0].rule) else ():
                self._add_count(count)
        others = [rule for rule in rules if not _is_a_pattern(rule)]
        for automaton in automata_of(self._ward, self._nurse, others, counts) if self.on else ():
            self._program.check_time()
            self._add_flow(automaton)
        for rule in ratios_among(rules) if self.on else ():
            self._program.check_time()
            self._add_ratio(rule)

    def _as_read(self, day: int, duty: str | None) -> str | None:
        return ABSENT if duty is None and day in self._ward.absences[self._nurse] else duty

    def _last_days(self, length: int) -> Iterable[int]:
        """Those on which a pattern of this length may end, and hold a day that has variables."""
        if self._present is None:
            return self.on
        days: list[int] = []
        for free in self.on:
            first = max(free, days[-1] + 1) if days else free
            days += range(first, min(free + length, self._employed.stop))
        return days

    def _settled_duty(self, day: int) -> str | None:
        assert self._present is not None
        return self._as_read(day, self._present[day])

    def _is_settled(self, day: int) -> bool:
        return self._present is not None and day in self._employed and day not in self.on

    def _has(self, day: int, duties: Duties) -> Sum | None:
        """1 if the nurse has one of the duties. None on a day that is not modelled or known."""
        if (day, duties) not in self._known_terms:
            self._known_terms[day, duties] = self._term(day, duties)
        return self._known_terms[day, duties]

    def _term(self, day: int, duties: Duties) -> Sum | None:
        if day in self.on:
            on = self.on[day].items()
            return {
                variable: 1 for duty, variable in on if is_among(self._as_read(day, duty), duties)
            }
        if self._is_settled(day):
            return {ONE: int(is_among(self._settled_duty(day), duties))}
        if -len(self._past) <= day < 0:
            return {ONE: int(is_among(self._past[day], duties))}
        return None

    def _is_absent(self, day: int) -> Sum:
        if day in self.on:
            on = self.on[day].items()
            return {variable: 1 for duty, variable in on if self._as_read(day, duty) == ABSENT}
        duty = self._settled_duty(day) if self._is_settled(day) else self._past[day]
        return {ONE: 1} if duty == ABSENT else {}

    def _forbid(self, terms: Sequence[Sum | None], weight: int | None) -> None:
        """Not all of these. One that is None lies outside the model."""
        known = [(1, term) for term in terms if term is not None and term != _NEVER]
        if len(known) == len(terms):
            self._program.at_most(weighted_sum(*known), len(terms) - 1, weight)

    def _add_sequence(self, rule: SequenceRule, last_day: int) -> None:
        first_day = last_day - len(rule.pattern) + 1
        is_named = first_day in rule.days or self._ward.weekday(first_day) in rule.weekdays
        if is_named or not (rule.days or rule.weekdays):
            steps = enumerate(rule.pattern, first_day)
            self._forbid([self._has(day, duties) for day, duties in steps], rule.weight)

    def _add_run(self, rule: RunRule, day: int) -> None:
        """A run that is too long on this day, or that has ended too soon by it."""
        least = rule.least or 0
        back: list[Sum] = []  # today, yesterday, and so on
        while len(back) < _longest_pattern(rule):
            on = self._has(day - len(back), rule.duties)
            if on is None:
                break
            if is_among(ABSENT, rule.duties):
                on = weighted_sum((1, on), (-1, self._is_absent(day - len(back))))
            back.append(on)
            # Today may be the day that ends a run, but no run reaches back over an earlier one.
            if on == _NEVER and len(back) > 1:
                break

        def ends_it(days_ago: int) -> Sum:
            """Absence does not make a run too short."""
            return negation(weighted_sum((1, back[days_ago]), (1, self._is_absent(day - days_ago))))

        if rule.most is not None and len(back) > rule.most:
            self._forbid(back[: rule.most + 1], rule.weight)
        for length in range(1, min(least, len(back) - 1)):
            weight = None if rule.weight is None else rule.weight * (least - length)
            self._forbid([ends_it(0), *back[1 : length + 1], ends_it(length + 1)], weight)

    def _add_count(self, count: Count) -> None:
        ward = self._ward
        rule = count.rule
        days = count.days
        before = count.before
        if self._present is not None:
            if not self._can_change(count):
                return
            if rule.unit != "weekends":
                days = [day for day in count.days if day in self.on]
                before += self._settled_total(rule, count.days)
        terms = [(before, {ONE: 1})]
        unseen = 0  # the most that days outside the model can add
        for day in days:
            if rule.unit == "weekends" and ward.weekday(day) not in rule.weekend:
                continue
            amounts = {d: amount_on(ward, rule, day, self._as_read(day, d)) for d in ward.duties}
            saturday: Sum | None = {}
            if rule.unit == "weekends" and ward.weekday(day) == SUNDAY:
                saturday = self._has(day - 1, rule.duties)
            is_known = day in self.on or self._is_settled(day)
            if not is_known or (saturday is None and day != self._employed.start):
                unseen += max(amounts.values())
                continue
            if day in self.on:
                today = {variable: amounts[d] for d, variable in self.on[day].items() if amounts[d]}
            else:
                today = {ONE: amount_on(ward, rule, day, self._settled_duty(day))}
            if saturday and today:  # A weekend counts once.
                today = self._program.conjunction(today, negation(saturday))
            terms.append((1, today))
        least = None if count.least is None else count.least - unseen
        self._program.within(weighted_sum(*terms), least, count.most, rule, grain_of(rule))

    def _add_ratio(self, rule: RatioRule) -> None:
        """It is left out if some days are not known, since those may make up for the others."""
        on_duties = []
        shifts = []
        for day in self._employed:
            counted = self._has(day, rule.duties)
            worked = self._has(day, (WORK,))
            if counted is None or worked is None:
                return
            on_duties.append(counted)
            shifts.append(worked)
        add_ratio(self._program, rule, on_duties, shifts)

    def _can_change(self, count: Count) -> bool:
        """The day before it matters too, since that may be the Saturday of its first Sunday."""
        place = bisect_left(self._free_days, count.days[0] - 1)
        return place < len(self._free_days) and self._free_days[place] <= count.days[-1]

    def _settled_total(self, rule: CountRule, days: Sequence[int]) -> int:
        """What the settled ones among these days add to a count of shifts or minutes."""
        ward = self._ward
        settled = [day for day in days if day not in self.on]
        if rule.credited or ward.days_with_clock_change:
            return sum(amount_on(ward, rule, day, self._settled_duty(day)) for day in settled)
        times = Counter(map(self._settled_duty, settled))
        return sum(times[duty] * usual_amount(ward, rule, duty) for duty in times)

    def _layers_of(self, automaton: Automaton) -> Layers:
        def duties_on(day: int) -> list[str | None]:
            self._program.check_time()
            return [self._as_read(day, duty) for duty in self._ward.duties]

        absent = frozenset(self._ward.absences[self._nurse])
        key = automaton.key, automaton.first, self._employed, absent
        if key not in self._known_layers:
            firsts = [automaton.first]
            self._known_layers[key] = unrolled(automaton, firsts, self._employed, duties_on)
        return self._known_layers[key]

    def _add_flow(self, automaton: Automaton) -> None:
        """Where the model starts later than the row, the flow may start in any state."""
        layers = self._layers_of(automaton)
        if self._present is not None:
            self._add_flow_in_window(layers, self._present)
            return
        arriving = None
        for day in self.on:
            arriving = self._add_arcs(day, layers.days[day - self._employed.start], arriving)

    def _add_flow_in_window(self, layers: Layers, present: Sequence[str | None]) -> None:
        """The flow starts in the state that the settled days lead to."""
        columns = {duty: column for column, duty in enumerate(self._ward.duties)}
        path = {}  # by day, the present row's state and column
        may_break = False
        state = int(layers.starts[0])
        for day, layer in zip(self._employed, layers.days, strict=True):
            path[day] = state, columns[present[day]]
            if day >= self._free_days[0] and layer.broken[path[day]]:
                may_break = True
            state = int(layer.next[path[day]])
        arriving: dict[int, Sum] = {}
        for day in range(self._free_days[0], self._employed.stop):
            layer = layers.days[day - self._employed.start]
            state, column = path[day]
            if day in self.on:
                arriving = arriving or {state: {ONE: 1}}
                arriving = self._add_arcs(day, layer, arriving, path[day], may_break)
            elif len(arriving) > 1:
                arriving = self._carry(layer, arriving, column, may_break)
            else:  # All rows have met in one state, so what follows is the same for all.
                arriving = {}

    def _add_arcs(
        self,
        day: int,
        layer: Layer,
        arriving: Mapping[int, Sum] | None,
        taken: tuple[int, int] | None = None,
        may_break: bool = False,
    ) -> dict[int, Sum]:
        """Returns the flow into each of the next day's states. The present row has `taken` one."""
        program = self._program
        program.check_time()
        on = self.on[day]
        leaving: dict[int, Sum] = defaultdict(dict)
        by_duty: dict[str | None, Sum] = {duty: {variable: -1} for duty, variable in on.items()}
        following: dict[int, Sum] = defaultdict(dict)
        for state in range(len(layer.next)) if arriving is None else arriving:
            for column, duty in enumerate(self._ward.duties):
                broken = int(layer.broken[state, column])
                if duty not in on or (broken and not may_break):
                    continue
                cost = int(layer.cost[state, column])
                arc = program.variable(cost=cost, start=int((state, column) == taken))
                if broken:
                    program.breaches[arc] = broken
                leaving[state][arc] = -1
                by_duty[duty][arc] = 1
                following[int(layer.next[state, column])][arc] = 1
        for total in by_duty.values():
            program.require_zero(total)
        for state, total in (arriving or {}).items():
            program.require_zero(total | leaving[state])
        return following

    def _carry(
        self, layer: Layer, arriving: Mapping[int, Sum], column: int, may_break: bool
    ) -> dict[int, Sum]:
        """Over a settled day. What that costs falls on the arcs of the last free day."""
        program = self._program
        following: dict[int, Sum] = defaultdict(dict)
        for state, arcs in arriving.items():
            broken = int(layer.broken[state, column])
            if broken and not may_break:
                for arc in arcs:
                    program.highest[arc] = 0
                continue
            for arc in arcs:
                program.costs[arc] += int(layer.cost[state, column])
                if broken:
                    program.breaches[arc] = program.breaches.get(arc, 0) + broken
            following[int(layer.next[state, column])] |= arcs
        return following
