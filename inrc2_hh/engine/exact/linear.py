"""A ward's rules as a compact integer program, with a variable for each nurse, day and duty.

HiGHS and the peers solve it, and the plain scorer is its check.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from inrc2_hh.engine.exact.diving import solve_by_diving
from inrc2_hh.engine.exact.pools import Option, Pool, is_poolable
from inrc2_hh.engine.exact.program import ONE, Program, Sum
from inrc2_hh.engine.exact.row import RowModel
from inrc2_hh.engine.exact.settled import Settled
from inrc2_hh.engine.primitives.layers import Layers
from inrc2_hh.engine.primitives.lines import Line, lines_of
from inrc2_hh.model.counts import Count, counts_of
from inrc2_hh.model.demand import Demand, best_skills, demand_of
from inrc2_hh.model.kinds import (
    CellRule,
    CoverRule,
    WardRule,
    is_among,
)
from inrc2_hh.model.overnight import MOST_DAYS_BACK
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import BREAK, Ward

# Whether a rule is in the model, given the nurse that it is for, or for cover the day.
Chooser = Callable[[WardRule, int], bool]


@dataclass(frozen=True)
class Problem:
    """A ward, and what all models of it share.

    Attributes
    ----------
    fixed_skills
        By nurse and day, the only skill that a nurse may fill then.
    old_skills
        By nurse, day and shift, a skill that it costs 1 to change. Only pools count that.
    """

    ward: Ward
    fixed_skills: Mapping[tuple[int, int], str] = field(default_factory=dict)
    old_skills: Mapping[tuple[int, int, str], str] = field(default_factory=dict)

    @cached_property
    def counts(self) -> list[list[list[Count]]]:
        return counts_of(self.ward)

    @cached_property
    def demand(self) -> Demand:
        return demand_of(self.ward)

    @cached_property
    def lines(self) -> list[Line]:
        return lines_of(self.ward)

    @cached_property
    def heaviest(self) -> int:
        return max((rule.weight or 1 for rule in self.ward.rules), default=1)

    @cached_property
    def known_layers(self) -> dict[Hashable, Layers]:
        """The automata that any model has unrolled so far."""
        return {}


@dataclass(frozen=True)
class Scope:
    """The part of a ward that is modelled. What reaches outside is left out, which relaxes it.

    Attributes
    ----------
    chosen, nurses, days
        By default, all. Cover is modelled only if `nurses` is None.
    pooled
        Whether like nurses are counted together, where their rules allow it.
    before
        For pooled nurses, the duty on the day before `days`, if that is settled.
    settled
        In place of `nurses`, `days` and pools: a roster, and the window of it that may change.
        Then what reaches outside is a constant, and the program starts from that roster.
    """

    chosen: Chooser = lambda rule, _: True
    nurses: Sequence[int] | None = None
    days: range | None = None
    pooled: bool = False
    before: Mapping[int, str | None] = field(default_factory=dict)
    settled: Settled | None = None


class Answer(NamedTuple):
    """A roster if there is one, and a cost that none is below."""

    rota: Rota | None
    lower_bound: float


class LinearModel:
    """Building it raises `OutOfTime` once the deadline has passed, or `is_stopped` says so."""

    def __init__(
        self,
        problem: Ward | Problem,
        scope: Scope | None = None,
        deadline: float = math.inf,
        is_stopped: Callable[[], bool] = bool,
    ) -> None:
        self._problem = Problem(problem) if isinstance(problem, Ward) else problem
        self._ward = self._problem.ward
        self._scope = scope or Scope()
        self._days = self._scope.days or range(self._ward.days)
        self._settled = self._scope.settled
        self._is_window = self._settled is not None
        self.program = Program(deadline, is_stopped, has_start=self._is_window)
        self.program.check_time()
        # For the nurses who are in no pool: by nurse and day, each open duty's variable.
        self._on: dict[tuple[int, int], dict[str | None, int]] = {}
        self._singles: list[int] = []
        self._pools: list[Pool] = []
        self._cover = self._chosen_cover()
        self._asked: dict[int, set[str]] = defaultdict(set)  # by day, the shifts that need someone
        for (day, shift), rules in self._cover.items():
            if any(rule.least for rule in rules):
                self._asked[day].add(shift)
        self._lines = self._chosen_lines()
        self._add_nurses()
        self._add_rules_across_nurses()

    def solve(self) -> Answer:
        """Raises `OutOfTime` unless it finds a roster, or that there is none.

        If all nurses are pooled, the cost is only nearly the least, and the bound is 0.
        """
        optimum = self.program.solve() if self._singles else solve_by_diving(self.program)
        if optimum is None:
            return Answer(None, math.inf)
        return Answer(self.rota(optimum.values), optimum.lower_bound)

    def cells(self, values: Sequence[int]) -> list[tuple[int, int, str | None]]:
        """The nurse, day and duty of each modelled cell of those who are in no pool."""
        return [
            (nurse, day, duty)
            for (nurse, day), duties in self._on.items()
            for duty, variable in duties.items()
            if values[variable]
        ]

    def rota(self, values: Sequence[int]) -> Rota:
        cells = self.cells(values)
        for pool in self._pools:
            cells += pool.duties(values)
        staff = self._ward.staff
        return Rota(tuple(Duty(staff[nurse].name, day, duty) for nurse, day, duty in cells if duty))

    def _chosen_cover(self) -> dict[tuple[int, str], list[CoverRule]]:
        cover: dict[tuple[int, str], list[CoverRule]] = defaultdict(list)
        days = self._days if self._settled is None else self._settled.days
        if self._scope.nurses is None:
            for (day, shift), by_skill in self._problem.demand.items():
                if day in days:
                    for rule in chain.from_iterable(by_skill.values()):
                        if self._scope.chosen(rule, day):
                            cover[day, shift].append(rule)
        return cover

    def _add_nurses(self) -> None:
        ward = self._ward
        scope = self._scope
        if self._settled is not None:
            for nurse in self._settled.nurses:
                self._add_row(nurse, self._rules_of(nurse))
            return
        apart = {key[0] for key in chain(self._problem.fixed_skills, self._problem.old_skills)}
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for nurse in range(len(ward.staff)) if scope.nurses is None else scope.nurses:
            rules = self._rules_of(nurse)
            # A line counts nurses by name, and to a pool absence would be a day off.
            is_anonymous = not self._lines and not ward.absences[nurse]
            if not (scope.pooled and is_anonymous and all(map(is_poolable, rules))):
                self._add_row(nurse, rules)
            elif nurse in apart:
                alike[nurse].append(nurse)
            else:
                member = ward.staff[nurse]
                likeness = frozenset(member.skills), ward.employed(member), tuple(map(id, rules))
                alike[likeness].append(nurse)
        for nurses in alike.values():
            self._add_pool(nurses)

    def _rules_of(self, nurse: int) -> list[WardRule]:
        return [rule for rule in self._ward.rules_of[nurse] if self._scope.chosen(rule, nurse)]

    def _days_of(self, nurse: int) -> Sequence[int]:
        employed = self._ward.employed(self._ward.staff[nurse])
        if self._settled is not None:
            return [day for day in self._settled.free_days(nurse) if day in employed]
        return range(max(employed.start, self._days.start), min(employed.stop, self._days.stop))

    def _open_duties(self, nurse: int, rules: list[WardRule]) -> dict[int, dict[str | None, int]]:
        """By day, the cost of each duty that the rules on cells leave open."""
        ward = self._ward
        costs = {day: dict.fromkeys(ward.duties, 0) for day in self._days_of(nurse)}
        for rule in rules:
            if not isinstance(rule, CellRule):
                continue
            against = [duty for duty in ward.duties if is_among(duty, rule.duties) != rule.wanted]
            for day in ward.days_of(rule):
                today = costs.get(day, {})
                for duty in against:
                    if rule.weight is None:
                        today.pop(duty, None)
                    elif duty in today:
                        today[duty] += rule.weight
        return costs

    def _add_pool(self, nurses: list[int]) -> None:
        self.program.check_time()
        first = nurses[0]
        rules = self._rules_of(first)
        before = {nurse: self._duty_before(nurse) for nurse in nurses}
        pool = Pool(self.program, self._ward, rules, before)
        self._pools.append(pool)
        may_always_rest = pool.may_always_rest
        for day, costs in self._open_duties(first, rules).items():
            shifts = sorted((cost, duty) for duty, cost in costs.items() if duty is not None)
            if may_always_rest and None in costs:
                # A shift that is not asked for, and no cheaper than a day off, gains nothing.
                asked = self._asked[day]
                shifts = [(cost, s) for cost, s in shifts if s in asked or cost < costs[None]]
                if not shifts and not asked:
                    pool.add_day_off(day)
                    continue
            options = [Option(None, costs[None], {})] if None in costs else []
            options += [Option(s, cost, self._skill_costs(first, day, s)) for cost, s in shifts]
            pool.add_day(day, options)

    def _skills(self, nurse: int, day: int) -> Sequence[str]:
        fixed = self._problem.fixed_skills.get((nurse, day))
        return [fixed] if fixed else self._ward.staff[nurse].skills

    def _skill_costs(self, nurse: int, day: int, shift: str) -> dict[str, int]:
        old = self._problem.old_skills.get((nurse, day, shift))
        return {skill: 0 if old in (None, skill) else 1 for skill in self._skills(nurse, day)}

    def _duty_before(self, nurse: int) -> str | None:
        """On the day before the nurse's first in the model. One that is not known bars nothing."""
        member = self._ward.staff[nurse]
        if self._days.start > self._ward.employed(member).start:
            return self._scope.before.get(nurse, BREAK)
        past = self._ward.past_of(member)
        return past[-1] if past else BREAK

    def _add_row(self, nurse: int, rules: list[WardRule]) -> None:
        self.program.check_time()
        self._singles.append(nurse)
        costs = self._open_duties(nurse, rules)
        present = None
        barred = []
        if self._settled is not None:
            present = self._settled.row(nurse)
            # The program must hold the present row, even where a hard rule takes its duty away.
            barred = [day for day, today in costs.items() if present[day] not in today]
            for day in barred:
                costs[day][present[day]] = self._soft_cost(day, present[day], rules)
        row = RowModel(self.program, self._ward, nurse, costs, self._problem.known_layers, present)
        for day in barred:
            assert present is not None
            self.program.breaches[row.on[day][present[day]]] = 1
        chosen = self._scope.chosen
        counts = [own for own in self._problem.counts[nurse] if own and chosen(own[0].rule, nurse)]
        row.add_rules(rules, counts)
        self._on.update({(nurse, day): on for day, on in row.on.items()})

    def _soft_cost(self, day: int, duty: str | None, rules: list[WardRule]) -> int:
        """What the soft rules on cells charge for a duty."""
        cost = 0
        for rule in rules:
            if not isinstance(rule, CellRule) or day not in self._ward.days_of(rule):
                continue
            if is_among(duty, rule.duties) != rule.wanted:
                cost += rule.weight or 0
        return cost

    def _add_rules_across_nurses(self) -> None:
        program = self.program
        on_rows = set(program.breaches)
        for line in self._lines:
            program.check_time()
            self._add_line(line)
        groups = {day: self._skill_groups(day) for day in {day for day, _ in self._cover}}
        for (day, shift), rules in self._cover.items():
            program.check_time()
            self._add_cover(day, shift, rules, groups[day])
        # A window that keeps all these hard rules has no use for breaking one.
        breaches = [variable for variable in program.breaches if variable not in on_rows]
        if not any(program.start[variable] for variable in breaches):
            for variable in breaches:
                program.highest[variable] = 0
                del program.breaches[variable]

    def _chosen_lines(self) -> list[Line]:
        """Those whose days are all in the model, or that have a cell in the window."""
        if self._scope.nurses is not None:
            return []
        settled = self._settled
        if settled is not None:
            # A line may count days before its own.
            days = {day + back for day in settled.days for back in range(MOST_DAYS_BACK + 1)}
            near = (line for line in self._problem.lines if line.day in days)
            return [
                line
                for line in near
                if any(settled.is_free(n, term.day) for term in line.terms for n in term.nurses)
            ]
        return [
            line
            for line in self._problem.lines
            if all(term.day in self._days for term in line.terms)
            and self._scope.chosen(line.rule, line.day)
        ]

    def _add_line(self, line: Line) -> None:
        total: Sum = {ONE: 0}
        for nurses, day, duties in line.terms:
            for nurse in nurses:
                if (nurse, day) in self._on:
                    on = self._on[nurse, day]
                    total |= {variable: 1 for duty, variable in on.items() if duty in duties}
                elif self._settled is not None and self._settled.duty(nurse, day) in duties:
                    total[ONE] += 1
        self.program.within(total, line.least, line.most, line.rule, is_elastic=self._is_window)

    def _skill_groups(self, day: int) -> dict[tuple[str, ...], list[int]]:
        """The nurses in no pool, by the skills that they may fill on this day."""
        groups = defaultdict(list)
        for nurse in self._singles:
            groups[tuple(sorted(self._skills(nurse, day)))].append(nurse)
        return groups

    def _add_cover(
        self,
        day: int,
        shift: str,
        rules: list[CoverRule],
        groups: Mapping[tuple[str, ...], list[int]],
    ) -> None:
        """Those of a group who are on the shift are shared out among the group's skills."""
        program = self.program
        filling: dict[str | None, Sum] = defaultdict(dict)  # by skill, and under None in all
        staying: Counter[tuple[str, ...]] = Counter()
        if self._settled is not None:
            staying = self._settled.staying_on(day, shift)
        filling[None][ONE] = 0
        sharing = []
        for skills in dict.fromkeys([*groups, *staying]):
            nurses = groups.get(skills, [])
            on = (self._on.get((nurse, day), {}) for nurse in nurses)
            present = {duties[shift]: 1 for duties in on if shift in duties}
            filling[None] |= present
            filling[None][ONE] += staying[skills]
            present[ONE] = staying[skills]
            if len(skills) == 1:
                filling[skills[0]] |= present
            elif skills and any(rule.skill for rule in rules):
                size = len(nurses) + staying[skills]
                shares = {skill: program.variable(size) for skill in skills}
                program.require_zero(dict.fromkeys(shares.values(), -1) | present)
                for skill, share in shares.items():
                    filling[skill][share] = 1
                sharing += [shares] * program.at_start(present)
        if sharing:
            self._start_shares(day, shift, sharing, filling)
        for pool in self._pools:
            for filled, count in pool.filling.get((day, shift), {}).items():
                filling[filled] |= count
        for rule in rules:
            total = filling[rule.skill]
            program.within(total, rule.least, rule.most, rule, is_elastic=self._is_window)

    def _start_shares(
        self,
        day: int,
        shift: str,
        sharing: list[dict[str, int]],
        filling: Mapping[str | None, Sum],
    ) -> None:
        """Each nurse with a choice of skills, given by her group's shares, fills the best one."""
        filled = {skill: self.program.at_start(total) for skill, total in filling.items()}
        skills = best_skills(self._problem.demand[day, shift], filled, sharing)
        for shares, skill in zip(sharing, skills, strict=True):
            self.program.start[shares[skill]] += 1
