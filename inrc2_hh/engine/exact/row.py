"""One nurse's row in the integer program.

An automaton is a flow of one unit through its layers. Sequences and plain runs of days are written
as patterns that must not occur, which says the same with far fewer variables.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from inrc2_hh.engine.exact.program import ONE, Program, Sum, negation, weighted_sum
from inrc2_hh.engine.primitives.automata import automata_of
from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.engine.primitives.layers import Layers, unrolled
from inrc2_hh.engine.primitives.weekends import is_a_sum
from inrc2_hh.model.counts import Count, amount_on, grain_of
from inrc2_hh.model.kinds import ABSENT, Duties, RunRule, SequenceRule, WardRule, is_among
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import SUNDAY


def _is_a_pattern(rule: WardRule) -> bool:
    if isinstance(rule, RunRule):
        return (rule.unit, rule.growth, rule.lengths) == ("days", "linear", None)
    return isinstance(rule, SequenceRule)


class RowModel:
    """`costs` are those of each modelled day's open duties, and `on` holds their variables.

    `known_layers` is shared by all rows, since like nurses have the same automata.
    """

    def __init__(
        self,
        program: Program,
        ward: Ward,
        nurse: int,
        costs: Mapping[int, Mapping[str | None, int]],
        known_layers: dict[Hashable, Layers],
    ) -> None:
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
            self.on[day] = on
            program.require_zero(dict.fromkeys(on.values(), 1) | {ONE: -1})

    def add_rules(self, rules: Sequence[WardRule], counts: Sequence[Sequence[Count]]) -> None:
        for rule in filter(_is_a_pattern, rules):
            for day in self.on:
                if isinstance(rule, RunRule):
                    self._add_run(rule, day)
                elif isinstance(rule, SequenceRule):
                    self._add_sequence(rule, day)
        for spans in counts:
            for count in spans if is_a_sum(spans[0].rule) else ():
                self._add_count(count)
        others = [rule for rule in rules if not _is_a_pattern(rule)]
        for automaton in automata_of(self._ward, self._nurse, others, counts) if self.on else ():
            self._program.seconds_left()
            self._add_flow(automaton)

    def _as_read(self, day: int, duty: str | None) -> str | None:
        return ABSENT if duty is None and day in self._ward.absences[self._nurse] else duty

    def _has(self, day: int, duties: Duties) -> Sum | None:
        """1 if the nurse has one of the duties. None on a day that is not modelled or known."""
        if day in self.on:
            on = self.on[day].items()
            return {
                variable: 1 for duty, variable in on if is_among(self._as_read(day, duty), duties)
            }
        if -len(self._past) <= day < 0:
            return {ONE: int(is_among(self._past[day], duties))}
        return None

    def _is_absent(self, day: int) -> Sum:
        if day not in self.on:
            return {ONE: 1} if self._past[day] == ABSENT else {}
        on = self.on[day].items()
        return {variable: 1 for duty, variable in on if self._as_read(day, duty) == ABSENT}

    def _forbid(self, terms: Sequence[Sum | None], weight: int | None) -> None:
        """Not all of these. One that is None lies outside the model."""
        known = [(1, term) for term in terms if term is not None]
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
        longest = least if rule.most is None else max(least, rule.most + 1)
        back: list[Sum] = []  # today, yesterday, and so on
        while len(back) <= longest:
            on = self._has(day - len(back), rule.duties)
            if on is None:
                break
            if is_among(ABSENT, rule.duties):
                on = weighted_sum((1, on), (-1, self._is_absent(day - len(back))))
            back.append(on)
            if on == {ONE: 0}:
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
        terms = [(count.before, {ONE: 1})]
        unseen = 0  # the most that days outside the model can add
        for day in count.days:
            if rule.unit == "weekends" and ward.weekday(day) not in rule.weekend:
                continue
            amounts = {d: amount_on(ward, rule, day, self._as_read(day, d)) for d in ward.duties}
            saturday: Sum | None = {}
            if rule.unit == "weekends" and ward.weekday(day) == SUNDAY:
                saturday = self._has(day - 1, rule.duties)
            if day not in self.on or (saturday is None and day != self._employed.start):
                unseen += max(amounts.values())
                continue
            today = {variable: amounts[d] for d, variable in self.on[day].items() if amounts[d]}
            if saturday and today:  # A weekend counts once.
                today = self._program.conjunction(today, negation(saturday))
            terms.append((1, today))
        least = None if count.least is None else count.least - unseen
        self._program.within(weighted_sum(*terms), least, count.most, rule, grain_of(rule))

    def _add_flow(self, automaton: Automaton) -> None:
        """Where the model starts later than the row, the flow may start in any state."""
        program = self._program
        ward = self._ward

        def duties_on(day: int) -> list[str | None]:
            return [self._as_read(day, duty) for duty in ward.duties]

        absent = frozenset(ward.absences[self._nurse])
        key = automaton.key, automaton.first, self._employed, absent
        if key not in self._known_layers:
            firsts = [automaton.first]
            self._known_layers[key] = unrolled(automaton, firsts, self._employed, duties_on)
        layers = self._known_layers[key]
        arriving: dict[int, Sum] | None = None
        for day, on in self.on.items():
            layer = layers.days[day - self._employed.start]
            leaving: dict[int, Sum] = defaultdict(dict)
            by_duty: dict[str | None, Sum] = {duty: {variable: -1} for duty, variable in on.items()}
            following: dict[int, Sum] = defaultdict(dict)
            for state in range(len(layer.next)) if arriving is None else arriving:
                for column, duty in enumerate(ward.duties):
                    if duty in on and not layer.broken[state, column]:
                        arc = program.variable(cost=int(layer.cost[state, column]))
                        leaving[state][arc] = -1
                        by_duty[duty][arc] = 1
                        following[int(layer.next[state, column])][arc] = 1
            for total in by_duty.values():
                program.require_zero(total)
            for state, total in (arriving or {}).items():
                program.require_zero(total | leaving[state])
            arriving = following
