"""A ward's rules as an integer program, for HiGHS and for peers. The plain scorer is its check."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.model.counts import Count, added, counts_of, grain_of
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.kinds import CellRule, Duties, RunRule, SequenceRule, WardRule, is_among
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import BREAK, Ward
from inrc2_hh.model.weekdays import SUNDAY

_INFEASIBLE = 2
ONE = -1  # in a sum, the key of the constant

# Coefficients by variable.
Sum = dict[int, int]
# Whether a rule is in the model, given the nurse that it is for, or for cover the day.
Chooser = Callable[[WardRule, int], bool]


class Answer(NamedTuple):
    """A roster if one was found, and a cost that none is below."""

    rota: Rota | None
    lower_bound: float


def _total(*terms: tuple[int, Sum]) -> Sum:
    total: Sum = defaultdict(int)
    for factor, term in terms:
        for variable, coefficient in term.items():
            total[variable] += factor * coefficient
    return total


def _not(term: Sum) -> Sum:
    return _total((1, {ONE: 1}), (-1, term))


class LinearModel:
    """Some nurses on some days. What reaches outside these is left out, which only relaxes it."""

    def __init__(
        self,
        ward: Ward,
        chosen: Chooser = lambda rule, _: True,
        nurses: Iterable[int] | None = None,
        days: range | None = None,
        deadline: float = math.inf,
        counts: list[list[list[Count]]] | None = None,
    ) -> None:
        self._ward, self._days, self._deadline = ward, days or range(ward.days), deadline
        self.costs: list[int] = []
        self.highest: list[int] = []
        # Each row is a sum that must not be above zero, or that must equal zero.
        self.rows: list[tuple[Sum, bool]] = []
        self.on: dict[tuple[int, int], dict[str | None, int]] = {}
        self._nurses = range(len(ward.staff)) if nurses is None else list(nurses)
        counts = counts or counts_of(ward)
        for nurse in self._nurses:
            self._seconds_left()
            rules = [rule for rule in ward.rules_of[nurse] if chosen(rule, nurse)]
            self._add_row(nurse, rules)
            for count in (count for spans in counts[nurse] for count in spans):
                if chosen(count.rule, nurse):
                    self._add_count(nurse, count)
        if nurses is None:
            self._add_cover(chosen)

    def solve(self) -> Answer:
        """Raises `OutOfTime` unless it finds a roster or a bound."""
        if not self.costs:
            is_met = all(row.get(ONE, 0) <= 0 for row, _ in self.rows)
            return Answer(Rota(()), 0) if is_met else Answer(None, math.inf)
        entries = [
            (r, v, c) for r, (row, _) in enumerate(self.rows) for v, c in row.items() if v != ONE
        ]
        rows, columns, values = np.array(entries, np.int32).T
        matrix = coo_array((values, (rows, columns)), (len(self.rows), len(self.costs)))
        upper = np.array([-row.get(ONE, 0) for row, _ in self.rows], float)
        lower = np.where([is_equal for _, is_equal in self.rows], upper, -np.inf)
        found = milp(
            self.costs,
            integrality=1,
            bounds=(0, self.highest),
            constraints=LinearConstraint(matrix, lower, upper),
            options={"time_limit": min(self._seconds_left(), 1e9), "mip_rel_gap": 0},
        )
        if found.status == _INFEASIBLE:
            return Answer(None, math.inf)
        if found.x is None:
            raise OutOfTime
        return Answer(self.rota(found.x), found.mip_dual_bound)

    def rota(self, values: Sequence[float]) -> Rota:
        return Rota(
            tuple(
                Duty(self._ward.staff[nurse].name, day, duty)
                for (nurse, day), duties in self.on.items()
                for duty, variable in duties.items()
                if duty and values[variable] > 0.5
            )
        )

    def _seconds_left(self) -> float:
        if (seconds := self._deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return seconds

    def _variable(self, highest: int = 1, cost: int = 0) -> int:
        self.costs.append(cost)
        self.highest.append(highest)
        return len(self.costs) - 1

    def _at_most(self, total: Sum, limit: int, weight: int | None, grain: int = 1) -> None:
        """A soft limit may be passed, at `weight` for each begun `grain`."""
        reach = sum(c * self.highest[v] for v, c in total.items() if v != ONE and c > 0)
        if (over := reach + total.get(ONE, 0) - limit) <= 0 or weight == 0:
            return
        row = _total((1, total), (-limit, {ONE: 1}))
        if weight is not None:
            row[self._variable(-(-over // grain), weight)] = -grain
        self.rows.append((row, False))

    def _within(
        self, total: Sum, least: int | None, most: int | None, weight: int | None, grain: int = 1
    ) -> None:
        if least is not None:
            self._at_most(_total((-1, total)), -least, weight, grain)
        if most is not None:
            self._at_most(total, most, weight, grain)

    def _forbid(self, terms: Sequence[Sum | None], weight: int | None) -> None:
        """Not all of these. One that is None lies outside the model."""
        known = [(1, term) for term in terms if term is not None]
        if len(known) == len(terms):
            self._at_most(_total(*known), len(terms) - 1, weight)

    def _is(self, nurse: int, day: int, duties: Duties) -> Sum | None:
        """1 if the nurse has one of the duties, on a day of the model or of the known past."""
        if (nurse, day) in self.on:
            return {v: 1 for duty, v in self.on[nurse, day].items() if is_among(duty, duties)}
        past = self._ward.past_of(self._ward.staff[nurse])
        return {ONE: is_among(past[day], duties)} if -len(past) <= day < 0 else None

    def _add_row(self, nurse: int, rules: list[WardRule]) -> None:
        ward = self._ward
        days = [day for day in ward.employed(ward.staff[nurse]) if day in self._days]
        closed: set[tuple[int, str | None]] = set()
        cells = [rule for rule in rules if isinstance(rule, CellRule)]
        for rule in cells:
            against = [duty for duty in ward.duties if is_among(duty, rule.duties) != rule.wanted]
            closed |= (
                {(day, d) for day in ward.days_of(rule) for d in against} if rule.hard else set()
            )
        for day in days:
            on = {duty: self._variable() for duty in ward.duties if (day, duty) not in closed}
            self.on[nurse, day] = on or {None: self._variable(highest=0)}
            self.rows.append((dict.fromkeys(self.on[nurse, day].values(), 1) | {ONE: -1}, True))
        for rule in cells:
            for day in ward.days_of(rule) if rule.weight else ():
                for duty, variable in self.on.get((nurse, day), {}).items():
                    self.costs[variable] += (rule.weight or 0) * (
                        is_among(duty, rule.duties) != rule.wanted
                    )
        for other in rules:
            for day in days:
                if isinstance(other, RunRule):
                    self._add_run(nurse, other, day)
                elif isinstance(other, SequenceRule):
                    first = day - len(other.pattern) + 1
                    if not other.weekdays or ward.weekday(first) in other.weekdays:
                        steps = enumerate(other.pattern, first)
                        self._forbid(
                            [self._is(nurse, at, step) for at, step in steps], other.weight
                        )

    def _add_run(self, nurse: int, rule: RunRule, day: int) -> None:
        """A run that is too long on this day, or that has ended too soon by it."""
        longest = max(rule.least or 0, 0 if rule.most is None else rule.most + 1)
        back: list[Sum] = []  # today, yesterday, and so on
        while (
            len(back) <= longest
            and (on := self._is(nurse, day - len(back), rule.duties)) is not None
        ):
            back.append(on)
            if on == {ONE: 0}:
                break
        if rule.most is not None and len(back) > rule.most:
            self._forbid(back[: rule.most + 1], rule.weight)
        for length in range(1, min(rule.least or 0, len(back) - 1)):
            weight = rule.weight and rule.weight * ((rule.least or 0) - length)
            self._forbid([_not(back[0]), *back[1 : length + 1], _not(back[length + 1])], weight)

    def _add_count(self, nurse: int, count: Count) -> None:
        ward, rule, terms, unseen = self._ward, count.rule, [(count.before, {ONE: 1})], 0
        for day in count.days:
            amounts = {duty: added(ward, rule, day, duty, BREAK) for duty in ward.duties}
            is_second = rule.unit == "weekends" and ward.weekday(day) == SUNDAY
            saturday = self._is(nurse, day - 1, rule.duties) if is_second else {}
            is_first_day = day == ward.employed(ward.staff[nurse]).start
            if (nurse, day) not in self.on or (saturday is None and not is_first_day):
                unseen += max(amounts.values())
                continue
            today = {v: amounts[duty] for duty, v in self.on[nurse, day].items() if amounts[duty]}
            terms.append((1, self._and(today, _not(saturday)) if saturday and today else today))
        least = None if count.least is None else count.least - unseen
        self._within(_total(*terms), least, count.most, rule.weight, grain_of(rule))

    def _and(self, one: Sum, other: Sum) -> Sum:
        both = {self._variable(): 1}
        for term in (one, other):
            self._at_most(_total((1, both), (-1, term)), 0, None)
        self._at_most(_total((1, one), (1, other), (-1, both)), 1, None)
        return both

    def _add_cover(self, chosen: Chooser) -> None:
        groups = defaultdict(list)
        for nurse in self._nurses:
            groups[tuple(sorted(self._ward.staff[nurse].skills))].append(nurse)
        for (day, shift), by_skill in demand_of(self._ward).items():
            rules = [
                r for own in by_skill.values() for r in own if day in self._days and chosen(r, day)
            ]
            filling: dict[str | None, Sum] = defaultdict(dict)
            for skills, nurses in groups.items() if rules else ():
                on = (self.on.get((nurse, day), {}) for nurse in nurses)
                present = {duties[shift]: 1 for duties in on if shift in duties}
                filling[None] |= present
                if len(skills) == 1:
                    filling[skills[0]] |= present
                elif skills and any(rule.skill for rule in rules):
                    shares = {skill: self._variable(len(nurses)) for skill in skills}
                    self.rows.append((dict.fromkeys(shares.values(), -1) | present, True))
                    for skill, share in shares.items():
                        filling[skill][share] = 1
            for rule in rules:
                self._within(filling[rule.skill], rule.least, rule.most, rule.weight)
