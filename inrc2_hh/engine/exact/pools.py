"""Like nurses counted together, as an integer flow from each day's duties to the next day's.

Where a nurse's rules only close or price cells, or bar one duty after another, all that matters of
the past is yesterday's duty. Nurses with the same such rules and skills are then interchangeable.
Counting them removes the symmetry between them, and the model hardly grows with the ward.

    yesterday's duty --arc--> today's duty --share--> a skill to fill on that shift
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from inrc2_hh.engine.exact.program import ONE, Program, Sum
from inrc2_hh.model.kinds import CellRule, SequenceRule, WardRule, is_among
from inrc2_hh.model.ward import Ward


def is_poolable(rule: WardRule) -> bool:
    if isinstance(rule, SequenceRule):
        return rule.hard and len(rule.pattern) == 2 and not rule.days
    return isinstance(rule, CellRule)


class Option(NamedTuple):
    """A duty that is open on a day, its cost, and the cost of each skill that may be filled."""

    duty: str | None
    cost: int
    skills: Mapping[str, int]


class _Arc(NamedTuple):
    yesterday: str | None
    duty: str | None
    variable: int


class Pool:
    """The flow of some nurses. `before` has each one's duty on the day before the first."""

    def __init__(
        self,
        program: Program,
        ward: Ward,
        rules: Sequence[WardRule],
        before: Mapping[int, str | None],
    ) -> None:
        self._program = program
        self._ward = ward
        self._before = before
        self._successions = [rule for rule in rules if isinstance(rule, SequenceRule)]
        self._barred_after: dict[tuple[str | None, int], set[str | None]] = {}
        self._arcs: dict[int, list[_Arc]] = {}
        # How many nurses had each duty on the latest day.
        self._latest: dict[str | None, Sum] = {
            duty: {ONE: count} for duty, count in Counter(before.values()).items()
        }
        # By day and shift, how many fill each skill, and under None how many there are in all.
        self.filling: dict[tuple[int, str], dict[str | None, Sum]] = {}

    @property
    def may_always_rest(self) -> bool:
        """Whether a day off neither bars anything nor is barred."""
        return not any(None in duties for rule in self._successions for duties in rule.pattern)

    def add_day_off(self, day: int) -> None:
        """The next day, on which all rest."""
        self._arcs[day] = []
        self._latest = {None: {ONE: len(self._before)}}

    def add_day(self, day: int, options: Sequence[Option]) -> None:
        """The next day. All who had a duty yesterday go on to one of the options."""
        program = self._program
        size = len(self._before)
        balances = {yesterday: dict(count) for yesterday, count in self._latest.items()}
        self._arcs[day] = []
        self._latest = {}
        for duty, cost, skills in options:
            arrivals: Sum = {}
            for yesterday, balance in balances.items():
                if duty not in self._barred(yesterday, day):
                    arc = program.variable(size, cost, day)
                    self._arcs[day].append(_Arc(yesterday, duty, arc))
                    balance[arc] = -1
                    arrivals[arc] = 1
            self._latest[duty] = arrivals
            if duty is not None:
                self.filling[day, duty] = self._share_out(day, arrivals, skills)
        for balance in balances.values():
            program.require_zero(balance)

    def duties(self, values: Sequence[int]) -> Iterator[tuple[int, int, str | None]]:
        """The flow taken apart into paths: each nurse, day and duty."""
        latest = dict(self._before)
        for day, arcs in self._arcs.items():
            waiting = defaultdict(list)
            for nurse, duty in latest.items():
                waiting[duty].append(nurse)
            latest = dict.fromkeys(latest)
            for yesterday, duty, variable in arcs:
                for _ in range(values[variable]):
                    nurse = waiting[yesterday].pop()
                    latest[nurse] = duty
                    yield nurse, day, duty

    def _share_out(
        self, day: int, arrivals: Sum, skills: Mapping[str, int]
    ) -> dict[str | None, Sum]:
        filling: dict[str | None, Sum] = {None: arrivals}
        balance = dict(arrivals)
        for skill, cost in skills.items():
            share = self._program.variable(len(self._before), cost, day)
            filling[skill] = {share: 1}
            balance[share] = -1
        if skills:
            self._program.require_zero(balance)
        return filling

    def _barred(self, yesterday: str | None, day: int) -> set[str | None]:
        weekday = self._ward.weekday(day - 1)
        if (yesterday, weekday) not in self._barred_after:
            barred: set[str | None] = set()
            for rule in self._successions:
                first, second = rule.pattern
                if is_among(yesterday, first) and (not rule.weekdays or weekday in rule.weekdays):
                    barred.update(duty for duty in self._ward.duties if is_among(duty, second))
            self._barred_after[yesterday, weekday] = barred
        return self._barred_after[yesterday, weekday]
