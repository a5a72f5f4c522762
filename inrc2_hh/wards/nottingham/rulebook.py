"""Gathers what is charged, day by day and nurse by nurse, into few rules."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from inrc2_hh.model.errors import require_count
from inrc2_hh.model.kinds import (
    MAX_PATTERN,
    MAX_RULE_WEIGHT,
    CellRule,
    CountRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.wards.nottingham.nurse import Nurse
from inrc2_hh.wards.nottingham.period import Period, Step

# A weight above the model's greatest is shared among so many rules at most.
_MOST_SHARES = 100

Place = TypeVar("Place")


class Rulebook:
    """One nurse's rules. Weights that fall on the same thing add up."""

    def __init__(self, nurse: Nurse) -> None:
        self.nurse = nurse
        self._period = nurse.period
        # By label and pattern, the weight on each first day.
        self.patterns: dict[tuple[str, tuple[Step, ...]], Counter[int]] = defaultdict(Counter)
        # By label and count, the weight on the days of each span.
        self.counts: dict[tuple[str, CountRule], Counter[tuple[int, ...]]] = defaultdict(Counter)
        self.others: list[WardRule] = []

    def rules(self) -> list[WardRule]:
        rules = list(self.others)
        for (label, steps), weights in self.patterns.items():
            for weight, firsts in by_weight(weights).items():
                rules += weighted(self._pattern_rule(steps, firsts), weight, label)
        for (label, count), span_weights in self.counts.items():
            for weight, spans in by_weight(span_weights).items():
                rules += weighted(self._count_rule(count, spans), weight, label)
        return with_limits_joined(rules)

    def _pattern_rule(self, steps: tuple[Step, ...], firsts: list[int]) -> WardRule:
        period = self._period
        when = dating(period, firsts, period.days - len(steps) + 1)
        if len(steps) > MAX_PATTERN:
            when = {"days": tuple(firsts)}
        if len(steps) > 1:
            return SequenceRule(tuple(map(period.duties, steps)), **when)
        others = period.anything - steps[0]
        if others and None in steps[0]:
            return CellRule(period.duties(others), **when)
        return CellRule(period.duties(steps[0]), wanted=False, **when)

    def _count_rule(self, count: CountRule, spans: list[tuple[int, ...]]) -> CountRule:
        if len(spans) == 1:
            count = replace(count, per=None, first_day=None)
        days = sorted(day for span in spans for day in span)
        return replace(count, **dating(self._period, days, self._period.days))


@dataclass(frozen=True)
class Clause:
    """Charges one nurse for one element, in units of its weight."""

    book: Rulebook
    label: str
    weight: int

    @property
    def nurse(self) -> Nurse:
        return self.book.nurse

    @property
    def period(self) -> Period:
        return self.book.nurse.period

    def times(self, units: int) -> "Clause":
        return replace(self, weight=self.weight * max(units, 0))

    def always(self) -> None:
        self.pattern(0, [])

    def pattern(self, first: int, steps: Sequence[Step]) -> None:
        """If the days from `first` on fit the steps, all within the period."""
        period = self.period
        period.spend(len(steps) + 1)
        if not self.weight or not all(steps) or first < 0 or first + len(steps) > period.days:
            return
        telling = [at for at, step in enumerate(steps) if step != period.anything]
        if telling:
            kept = tuple(steps[telling[0] : telling[-1] + 1])
            self.book.patterns[self.label, kept][first + telling[0]] += self.weight
        else:
            self.book.patterns[self.label, (period.anything,)][0] += self.weight

    def anywhere(self, *steps: Step) -> None:
        for first in range(self.period.days if self.weight else 0):
            self.pattern(first, steps)

    def cells(self, steps: Mapping[int, Step]) -> None:
        """If each of these days fits its step, whatever lies between them."""
        days = range(min(steps, default=0), max(steps, default=-1) + 1)
        self.pattern(days.start, [steps.get(day, self.period.anything) for day in days])

    def rule(self, rule: WardRule) -> None:
        self.period.spend(self.period.days)
        self.book.others += weighted(rule, self.weight, self.label)

    def count(self, count: CountRule, days: Iterable[int], span: range | None = None) -> None:
        """A count with one limit, over these days. Like counts in like spans are merged."""
        period = self.period
        inside = period.inside(days)
        # The model would lower the least of a span that the period cuts short.
        if span and (count.least is None or (span.start >= 0 and span.stop <= period.days)):
            count = replace(count, per=len(span), first_day=span.start % len(span))
        if not inside:
            amount = max(count.least or 0, -(count.most or 0), 0)
            grains = -(-amount // count.grain) if count.unit == "minutes" else amount
            self.times(replace(count, weight=1).cost_of(grains)).always()
        elif count.per:
            self.book.counts[self.label, count][inside] += self.weight
        else:
            self.rule(replace(count, **dating(period, inside, period.days)))


def by_weight(weights: Mapping[Place, int]) -> dict[int, list[Place]]:
    places = defaultdict(list)
    for place, weight in weights.items():
        places[weight].append(place)
    return places


def dating(period: Period, days: Collection[int], end: int) -> dict[str, Any]:
    """The plainest fields that give a rule just these days, of those before `end`."""
    if len(days) == end:
        return {}
    weekdays = sorted({period.weekday(day) for day in days})
    weekly = sum(period.weekday(day) in weekdays for day in range(end))
    if weekly == len(days) > len(weekdays):
        return {"weekdays": tuple(weekdays)}
    return {"days": tuple(sorted(days))}


def weighted(rule: WardRule, weight: int, label: str) -> Iterator[WardRule]:
    require_count(f"the cost of {label!r}", weight, most=_MOST_SHARES * MAX_RULE_WEIGHT)
    for left in range(weight, 0, -MAX_RULE_WEIGHT):
        yield replace(rule, weight=min(left, MAX_RULE_WEIGHT), label=label)


def with_limits_joined(rules: Iterable[WardRule]) -> list[WardRule]:
    """A least and a most that are alike in all else become one rule."""
    joined: list[Any] = []
    lone: dict[object, int] = {}
    for rule in rules:
        fields = dict(vars(rule))
        least = fields.pop("least", None)
        most = fields.pop("most", None)
        if (least is None) != (most is None):
            key = tuple(fields.items())
            twin = joined[lone[key]] if key in lone else None
            if twin and (twin.least is None) != (least is None):
                least = twin.least if least is None else least
                most = twin.most if most is None else most
                if least <= most:
                    joined[lone.pop(key)] = replace(twin, least=least, most=most)
                    continue
            lone[key] = len(joined)
        joined.append(rule)
    return joined


def shared(rules_of: Mapping[str, Sequence[WardRule]]) -> Iterator[WardRule]:
    """One rule for all the nurses who have it. A nurse who has it twice is in two."""
    holders = defaultdict(list)
    for name, rules in rules_of.items():
        seen: Counter[object] = Counter()
        for rule in rules:
            seen[rule, rule.label] += 1
            holders[rule, rule.label, seen[rule, rule.label]].append(name)
    for (rule, _, _), names in holders.items():
        yield rule if len(names) == len(rules_of) else replace(rule, who=tuple(names))
