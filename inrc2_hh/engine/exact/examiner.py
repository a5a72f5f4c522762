"""Questions about some of a ward's hard rules: whether they can hold, and which of them clash.

A clash is narrowed down by QuickXplain (Junker, 2004), until no rule can be left out of it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from inrc2_hh.engine.exact.linear import LinearModel, Problem, Scope
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.model.kinds import CoverRule, PairRule, WardRule
from inrc2_hh.model.rota import Rota

T = TypeVar("T")


class Need(NamedTuple):
    """A hard rule on cover or between nurses, on one of its days."""

    rule: Any
    day: int


class Examiner:
    """A question that is still open at the deadline, or once `is_stopped`, raises `OutOfTime`."""

    def __init__(
        self, problem: Problem, deadline: float, is_stopped: Callable[[], bool] = bool
    ) -> None:
        self._is_stopped = is_stopped
        self.ward = problem.ward
        self.deadline = deadline
        self._problem = problem
        self._needs_by_day: list[list[Need]] = [[] for _ in range(self.ward.days)]
        for (day, _), by_skill in sorted(problem.demand.items()):
            for rules in by_skill.values():
                self._needs_by_day[day] += [Need(rule, day) for rule in rules if rule.hard]
        # A rule between nurses has several lines on one day.
        across = {(id(line.rule), line.day): line for line in problem.lines if line.rule.hard}
        for line in across.values():
            self._needs_by_day[line.day].append(Need(line.rule, line.day))
        self.row_rules = [
            rule
            for rule in self.ward.all_rules
            if rule.hard and not isinstance(rule, CoverRule | PairRule)
        ]

    def needs_on(self, days: range) -> list[Need]:
        return [need for day in days for need in self._needs_by_day[day]]

    def row_of(self, nurse: int) -> Rota | None:
        """A row that keeps the nurse's own hard rules, if there is one."""
        return self._solve(self.row_rules, [], nurses=[nurse], pooled=False)

    def roster_of(
        self, days: range, pooled: bool = True, before: Mapping[int, str | None] | None = None
    ) -> Rota | None:
        """Duties that keep the hard rules on these days, if there are any. See `Scope`."""
        needs = self.needs_on(days)
        return self._solve(self.row_rules, needs, days=days, pooled=pooled, before=before)

    def clash_in_row(self, nurse: int) -> list[WardRule]:
        """Of a nurse who has no row, rules that cannot all hold. Out of time, all of them."""
        rules = [rule for rule in self.ward.rules_of[nurse] if rule.hard]
        with suppress(OutOfTime):
            rules = _narrowed(rules, lambda some: self._solve(some, [], nurses=[nurse]) is None)
        return rules

    def clashing_needs(self, days: range) -> list[Need]:
        """Of days that have no roster, cover that cannot all be given."""
        needs = self.needs_on(days)
        if not needs:
            return []
        return _narrowed(needs, lambda some: self._solve(self.row_rules, some, days=days) is None)

    def rules_against(self, needs: Sequence[Need], days: range) -> list[WardRule]:
        """The rules on rows that it takes to make this cover impossible."""
        if self._solve([], needs, days=days) is None:
            return []
        return _narrowed(self.row_rules, lambda some: self._solve(some, needs, days=days) is None)

    def _solve(
        self,
        rules: Sequence[WardRule],
        needs: Sequence[Need],
        *,
        nurses: Sequence[int] | None = None,
        days: range | None = None,
        pooled: bool = True,
        before: Mapping[int, str | None] | None = None,
    ) -> Rota | None:
        # Rules are told apart by identity, since two that are equal may have different labels.
        whole = set(map(id, rules))
        dated = {(id(rule), day) for rule, day in needs}

        def chosen(rule: WardRule, day: int) -> bool:
            return id(rule) in whole or (id(rule), day) in dated

        scope = Scope(chosen, nurses, days, pooled, before or {})
        return LinearModel(self._problem, scope, self.deadline, self._is_stopped).solve().rota


def _narrowed(
    suspects: list[T], is_impossible: Callable[[list[T]], bool], kept: Sequence[T] = ()
) -> list[T]:
    """The suspects that are needed to make `kept` impossible, found by halving."""
    if kept and is_impossible(list(kept)):
        return []
    if len(suspects) == 1:
        return suspects
    middle = len(suspects) // 2
    first, second = suspects[:middle], suspects[middle:]
    needed = _narrowed(second, is_impossible, [*kept, *first])
    return _narrowed(first, is_impossible, [*kept, *needed]) + needed
