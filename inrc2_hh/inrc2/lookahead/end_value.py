"""What the state in which a window ends will cost each nurse by the end of the horizon.

Beyond the window, nurses are taken to choose their days alone, each paid a price for a day's
work. Prices are set so that, on average, supply meets the forecast: a loaded ward pays more.
The value of a state is then the soft minimum over the rows that can follow it.
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead.market import Cohort, Market, Quota
from inrc2_hh.inrc2.lookahead.parameters import EndValue
from inrc2_hh.inrc2.lookahead.runs import RunAutomaton
from inrc2_hh.inrc2.lookahead.tail import STAGES
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Scenario

# Further weeks change the value little, and the limits are prorated to this many.
MAX_WEEKS = 8
# A ward with more states than this has too many kinds of nurse to model in reasonable time.
_MAX_STATES = 20_000_000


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
        terms = scenario.contract_of(nurse)
        past = history.of[nurse.name]
        least = terms.assignments.minimum
        most = terms.assignments.maximum
        left.append(
            [least - past.assignments, most - past.assignments, terms.max_weekends - past.weekends]
        )
    return np.array(left) * weeks / (scenario.weeks - history.week)


def prorated(
    scenario: Scenario, history: History, automata: list[tuple[RunAutomaton, int]], window: int
) -> EndTables:
    """Charge S6 and S7 on the window's share of the limits: exact if it ends the horizon."""
    worked = np.arange(7 * window + 1)
    weekends = np.arange(window + 1)[:, None]
    limits = quotas(scenario, history, window)
    keys: list[Any] = [(m, *quota) for (m, _), quota in zip(automata, limits, strict=True)]
    tables = {}
    for automaton, least, most, most_weekends in dict.fromkeys(keys):
        cost = Rule.ASSIGNMENTS.weight * (
            np.maximum(least - worked, 0) + np.maximum(worked - most, 0)
        )
        cost = cost + Rule.WEEKENDS.weight * np.maximum(weekends - most_weekends, 0)
        tables[automaton, least, most, most_weekends] = np.broadcast_to(
            cost, (len(automaton), *cost.shape)
        )
    position = {key: at for at, key in enumerate(tables)}
    return EndTables(list(tables.values()), [position[key] for key in keys])


def learned(
    scenario: Scenario,
    history: History,
    automata: list[tuple[RunAutomaton, int]],
    window: int,
    demand: np.ndarray,
    model: EndValue,
    prices: np.ndarray | None,
) -> EndTables:
    """The end value, given the forecast optimum by (day, skill) and prices to start from."""
    weeks = min(scenario.weeks - history.week, max(MAX_WEEKS, window + 1))
    cohorts = _cohorts(scenario, history, automata, weeks)
    states = sum(int(np.prod(cohort.shape())) for cohort in cohorts) * STAGES * weeks
    if weeks == window or states > _MAX_STATES:
        return prorated(scenario, history, automata, window)
    market = Market(cohorts, model, weeks, window)
    prices, rounds = market.settle(demand * model.load, prices)
    market.supply(prices, model.value_temperature)
    tables: list[np.ndarray] = []
    of_nurse = [0] * len(scenario.nurses)
    worked = np.arange(7 * window + 1)
    weekends = np.arange(window + 1)[:, None]
    for cohort, weights in zip(cohorts, market.at_window_end, strict=True):
        value = -model.value_temperature * np.log(weights)
        position = {}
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
    scenario: Scenario, history: History, automata: list[tuple[RunAutomaton, int]], weeks: int
) -> list[Cohort]:
    members = defaultdict(list)
    left = quotas(scenario, history, weeks)
    for index, (nurse, (automaton, state)) in enumerate(
        zip(scenario.nurses, automata, strict=True)
    ):
        least, most, weekends = left[index]
        # Limits that cannot be reached, or are already passed, only add a constant.
        slack = round(min(most, 7 * weeks) - min(least, 7 * weeks))
        most = min(max(round(most), 0), 7 * weeks)
        weekends = min(max(round(weekends), 0), weeks)
        members[automaton, frozenset(nurse.skills), slack].append(
            (index, state, Quota(most - slack, most, weekends))
        )
    return [
        Cohort(automaton, sorted(scenario.skill_index[skill] for skill in skills), slack, nurses)
        for (automaton, skills, slack), nurses in members.items()
    ]
