"""The rules on runs as a finite automaton, which reads a row day by day or week by week."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Limits, Scenario

# Whether the days of an open run are "on", and how many there are.
Run = tuple[bool, int]


class RunRule(NamedTuple):
    """Limits and weights for runs of days that are "off" and "on", in that order."""

    limits: tuple[Limits, Limits]
    weights: tuple[int, int]
    split_weekend: int = 0


class RunAutomaton:
    """States are the open runs that can occur within `days` of the carried ones.

    So their number is small however long the limits and the carried runs are.
    """

    def __init__(self, rule: RunRule, carried: Iterable[Run], days: int) -> None:
        self.rule = rule
        starts = {*carried, (False, 0), (True, 0)}
        self._caps = []
        for on, limits in enumerate(rule.limits):
            longest = days + max(length for kind, length in starts if kind == on)
            # Beyond the last limit that can be reached, all lengths behave alike.
            last_limit = limits.maximum if longest >= limits.maximum else limits.minimum
            self._caps.append(max(last_limit, 1) if rule.weights[on] else 0)
        runs = sorted({self._capped(on, n + more) for on, n in starts for more in range(days + 1)})
        self._states = {run: state for state, run in enumerate(runs)}
        self.next = np.zeros((len(runs), 2), np.int64)
        self.cost = np.zeros((len(runs), 2), np.int64)
        for state, (on, length) in enumerate(runs):
            for today in (False, True):
                grown = length + 1 if today == on else 1
                cost = 0
                if today != on and length:
                    cost += rule.weights[on] * max(rule.limits[on].minimum - length, 0)
                if grown > rule.limits[today].maximum:
                    cost += rule.weights[today]
                self.cost[state, int(today)] = cost
                self.next[state, int(today)] = self._states.get(self._capped(today, grown), state)

    def __len__(self) -> int:
        return len(self._states)

    def state(self, run: Run) -> int:
        return self._states[self._capped(*run)]

    def over(self, days: int) -> tuple[np.ndarray, np.ndarray]:
        """The next state and the cost, by state and bit pattern, of 2 to 7 days up to a Sunday."""
        patterns = np.arange(1 << days)
        state = np.arange(len(self))[:, None]
        is_split = (patterns >> (days - 2) ^ patterns >> (days - 1)) & 1
        cost = np.where(is_split, self.rule.split_weekend, 0)
        for day in range(days):
            on = patterns >> day & 1
            cost = cost + self.cost[state, on]
            state = self.next[state, on]
        return state, cost

    def _capped(self, on: bool, length: int) -> Run:
        return on, min(length, self._caps[on])


def rest_automata(
    scenario: Scenario, history: History, days: int
) -> list[tuple[RunAutomaton, int]]:
    """Each nurse's automaton for days at work ("off") and at rest ("on"), and its first state."""
    rules = []
    carried: dict[RunRule, list[Run]] = {}
    for nurse in scenario.nurses:
        contract = scenario.contract_of(nurse)
        weights = Rule.WORK_RUN.weight, Rule.REST_RUN.weight
        split = Rule.COMPLETE_WEEKEND.weight if contract.complete_weekends else 0
        rules.append(RunRule((contract.work_run, contract.rest_run), weights, split))
        carried.setdefault(rules[-1], []).append(_open_run(history.of[nurse.name]))
    automata = {rule: RunAutomaton(rule, runs, days) for rule, runs in carried.items()}
    return [
        (automata[rule], automata[rule].state(_open_run(history.of[nurse.name])))
        for rule, nurse in zip(rules, scenario.nurses, strict=True)
    ]


def shift_automata(
    scenario: Scenario, history: History, days: int
) -> list[list[tuple[RunAutomaton, int]]]:
    """By shift and nurse, the automaton for runs of that shift and its first state."""
    by_shift = []
    for shift in scenario.shifts:
        pasts = [history.of[nurse.name] for nurse in scenario.nurses]
        carried = [(True, p.shift_run) if p.last_shift == shift.name else (False, 0) for p in pasts]
        automaton = RunAutomaton(
            RunRule((shift.run, shift.run), (0, Rule.SHIFT_RUN.weight)), carried, days
        )
        by_shift.append([(automaton, automaton.state(run)) for run in carried])
    return by_shift


def _open_run(past: NurseHistory) -> Run:
    return (True, past.rest_run) if past.last_shift is None else (False, past.work_run)
