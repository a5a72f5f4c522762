"""What the state in which a window ends will cost each nurse by the end of the horizon.

Beyond the window, nurses are taken to choose their days alone, each paid a price for a day's
work. Prices are set so that, on average, supply meets the forecast: a loaded ward pays more.
The value of a state is then the soft minimum over the rows that can follow it.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2_hh.lookahead.parameters import EndValue
from inrc2_hh.lookahead.runs import RunMachine
from inrc2_hh.lookahead.tail import STAGES, Stages, sum_rows
from inrc2_hh.problem.history import History
from inrc2_hh.problem.rules import Rule
from inrc2_hh.problem.scenario import Scenario

# Further weeks change the value little, and the limits are prorated to this many.
MAX_WEEKS = 8
_ROUNDS = 12
# A ward with more states than this has too many kinds of nurse to model in reasonable time.
_MAX_STATES = 20_000_000
_MAX_RUN_COST = 240


class Quota(NamedTuple):
    """What a contract still asks and allows. Negative once it is overdrawn."""

    least: int
    most: int
    weekends: int


class EndTables(NamedTuple):
    """Costs by (run state, weekends worked, days worked), and which table is each nurse's."""

    tables: list[np.ndarray]
    of_nurse: list[int]
    prices: np.ndarray | None = None
    states_summed: int = 0


def quotas(scenario: Scenario, history: History, weeks: int) -> np.ndarray:
    """Each nurse's least and most assignments and most weekends, prorated to the next weeks."""
    left = []
    for nurse in scenario.nurses:
        terms, past = scenario.contract_of(nurse), history.of[nurse.name]
        least, most = terms.assignments.minimum, terms.assignments.maximum
        left.append(
            [least - past.assignments, most - past.assignments, terms.max_weekends - past.weekends]
        )
    return np.array(left) * weeks / (scenario.weeks - history.week)


def prorated(
    scenario: Scenario, history: History, machines: list[tuple[RunMachine, int]], window: int
) -> EndTables:
    """Charge S6 and S7 on the window's share of the limits: exact if it ends the horizon."""
    worked, weekends = np.arange(7 * window + 1), np.arange(window + 1)[:, None]
    keys = [
        (m, *quota)
        for (m, _), quota in zip(machines, quotas(scenario, history, window), strict=True)
    ]
    tables = {}
    for machine, least, most, most_weekends in dict.fromkeys(keys):
        cost = Rule.ASSIGNMENTS.weight * (
            np.maximum(least - worked, 0) + np.maximum(worked - most, 0)
        )
        cost = cost + Rule.WEEKENDS.weight * np.maximum(weekends - most_weekends, 0)
        tables[machine, least, most, most_weekends] = np.broadcast_to(
            cost, (len(machine), *cost.shape)
        )
    position = {key: at for at, key in enumerate(tables)}
    return EndTables(list(tables.values()), [position[key] for key in keys])


@dataclass
class _Cohort:
    """Nurses with the same skills and rules, who share one table of values."""

    machine: RunMachine
    skills: list[int]
    slack: int  # most minus least assignments
    members: list[tuple[int, int, Quota]]  # nurse, first state, quota

    def shape(self) -> tuple[int, int, int]:
        weekends = max(quota.weekends for _, _, quota in self.members)
        return len(self.machine), weekends + 1, max(quota.most for _, _, quota in self.members) + 1


def learned(
    scenario: Scenario,
    history: History,
    machines: list[tuple[RunMachine, int]],
    window: int,
    demand: np.ndarray,
    model: EndValue,
    prices: np.ndarray | None,
) -> EndTables:
    """The end value, given the forecast optimum by (day, skill) and prices to start from."""
    weeks = min(scenario.weeks - history.week, max(MAX_WEEKS, window + 1))
    cohorts = _cohorts(scenario, history, machines, weeks)
    states = sum(int(np.prod(cohort.shape())) for cohort in cohorts) * STAGES * weeks
    if weeks == window or states > _MAX_STATES:
        return prorated(scenario, history, machines, window)
    market = _Market(cohorts, model, weeks, window)
    prices, rounds = market.settle(demand * model.load, prices)
    market.supply(prices, model.value_temperature)
    tables: list[np.ndarray] = []
    of_nurse = [0] * len(scenario.nurses)
    worked, weekends = np.arange(7 * window + 1), np.arange(window + 1)[:, None]
    for cohort, weights in zip(cohorts, market.at_window_end, strict=True):
        value, position = -model.value_temperature * np.log(weights), {}
        for nurse, _, quota in cohort.members:
            if quota not in position:
                position[quota] = len(tables)
                table = value[
                    :, np.maximum(quota.weekends - weekends, 0), np.maximum(quota.most - worked, 0)
                ]
                table = table + Rule.ASSIGNMENTS.weight * np.maximum(worked - quota.most, 0)
                table += Rule.WEEKENDS.weight * np.maximum(weekends - quota.weekends, 0)
                tables.append(table - table.min())
            of_nurse[nurse] = position[quota]
    return EndTables(tables, of_nurse, prices, states * rounds)


def _cohorts(
    scenario: Scenario, history: History, machines: list[tuple[RunMachine, int]], weeks: int
) -> list[_Cohort]:
    members = defaultdict(list)
    left = quotas(scenario, history, weeks)
    for index, (nurse, (machine, state)) in enumerate(zip(scenario.nurses, machines, strict=True)):
        least, most, weekends = left[index]
        # Limits that cannot be reached, or are already passed, only add a constant.
        slack = round(min(most, 7 * weeks) - min(least, 7 * weeks))
        most, weekends = min(max(round(most), 0), 7 * weeks), min(max(round(weekends), 0), weeks)
        members[machine, frozenset(nurse.skills), slack].append(
            (index, state, Quota(most - slack, most, weekends))
        )
    return [
        _Cohort(machine, sorted(scenario.skill_index[skill] for skill in skills), slack, nurses)
        for (machine, skills, slack), nurses in members.items()
    ]


class _Market:
    """Finds the prices, by day and skill, at which the cohorts supply what is demanded."""

    def __init__(self, cohorts: list[_Cohort], model: EndValue, weeks: int, window: int) -> None:
        self._cohorts, self._model, self._weeks, self._window = cohorts, model, weeks, window
        self._moves = {
            machine: self._stage_moves(machine) for machine in {c.machine for c in cohorts}
        }
        self._room = np.empty(max(int(np.prod(c.shape())) for c in cohorts) * (STAGES * weeks + 1))
        self.at_window_end: list[np.ndarray] = []

    def settle(self, demand: np.ndarray, start: np.ndarray | None) -> tuple[np.ndarray, int]:
        """Anderson-accelerated price adjustment. Returns the prices and the rounds taken."""
        model = self._model
        prices = np.full(demand.shape, model.ceiling / 2) if start is None else start
        width = model.softness * np.sqrt(demand + 0.5)
        tried, steps = [], []  # type: list[np.ndarray], list[np.ndarray]
        for _ in range(_ROUNDS):
            prices = np.clip(prices, 0.01 * model.ceiling, 0.99 * model.ceiling)
            full = prices / model.ceiling
            unmet = (
                demand - self.supply(prices, model.temperature) - width * np.log(full / (1 - full))
            )
            step = unmet / (
                0.8 * (demand + 0.5) / model.temperature + width / (prices * (1 - full))
            )
            tried.append(prices)
            steps.append(
                np.clip(prices + step, 0.01 * model.ceiling, 0.99 * model.ceiling) - prices
            )
            if np.abs(steps[-1]).max() < 0.1:
                break
            changes = np.reshape(steps[-5:], (-1, demand.size)) - steps[-1].ravel()
            gram = changes @ changes.T + 0.01 * (steps[-1] ** 2).sum() * np.eye(len(changes))
            mix = np.linalg.solve(gram, -changes @ steps[-1].ravel())
            targets = np.add(tried[-5:], steps[-5:])
            prices = targets[-1] + np.tensordot(mix, targets - targets[-1], 1)
        return tried[-1].round(3), len(tried)

    def supply(self, prices: np.ndarray, heat: float) -> np.ndarray:
        """The nurses at work by day and skill. It also sets `at_window_end`."""
        supply = np.zeros_like(prices)
        self.at_window_end = []
        for cohort in self._cohorts:
            # A nurse leans to the best paid of her skills.
            appeal = np.exp(prices[:, cohort.skills] / (heat / 2))
            choice = appeal / appeal.sum(axis=1, keepdims=True)
            pay = (choice * prices[:, cohort.skills]).sum(axis=1)
            earned = np.zeros((STAGES, 1, 4))
            earned[:, 0, 0] = pay[:STAGES]
            earned[-1, 0] = pay[5] + pay[6], pay[6], pay[5], 0
            earned -= 0.4 * earned.max(axis=2, keepdims=True)  # a constant, against overflow
            following, cost = self._moves[cohort.machine]
            extras = np.exp(-Rule.ASSIGNMENTS.weight / heat), np.exp(-Rule.WEEKENDS.weight / heat)
            stages = Stages(following, np.exp((earned - cost) / heat), *extras)

            shape = (STAGES * self._weeks + 1, *cohort.shape())
            ahead = self._room[: np.prod(shape)].reshape(shape)
            unworked = np.maximum(np.arange(shape[-1]) - cohort.slack, 0)
            ahead[-1] = stages.extra_assignment**unworked + 1e-280
            share, at_work = np.zeros((2, *shape[1:])), np.zeros(7)
            for _, state, quota in cohort.members:
                share[0, state, quota.weekends, quota.most] += 1
            sum_rows(stages, ahead, share, at_work)
            supply[:, cohort.skills] += choice * at_work[:, None] / self._weeks
            self.at_window_end.append(ahead[STAGES * self._window].copy())
        return supply

    @staticmethod
    def _stage_moves(machine: RunMachine) -> tuple[np.ndarray, np.ndarray]:
        following, cost = np.zeros((2, STAGES, len(machine), 4), np.int64)
        following[:-1, :, :2], cost[:-1, :, :2] = machine.next, machine.cost
        following[-1], cost[-1] = machine.over(2)
        return following, np.minimum(cost, _MAX_RUN_COST)
