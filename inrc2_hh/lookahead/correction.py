"""What an agent may change in a week's view of the future, and what it sees in deciding."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.lookahead.end_value import EndTables, quotas
from inrc2_hh.lookahead.memory import Memory, demand_of
from inrc2_hh.problem.history import History
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.week import SATURDAY, Week

# A ratio in a situation is cut off here, as when a quota is used up.
MOST = 4.0


class Correction(NamedTuple):
    day: float = 0.0  # points added to the end value for each day worked in the window
    weekend: float = 0.0  # likewise for each weekend
    end: float = 1.0  # a factor on the end value
    weekday_cover: float = 1.0  # factors on what a nurse is worth in the forecast weeks
    weekend_cover: float = 1.0

    def of_end(self, end: EndTables) -> EndTables:
        weekends, days = np.indices(end.tables[0].shape[1:])
        tilt = self.day * days + self.weekend * weekends
        tables = [self.end * table + tilt for table in end.tables]
        return end._replace(tables=[table - table.min() for table in tables])

    def of_worth(self, worth: np.ndarray, known_days: int) -> np.ndarray:
        days = np.arange(len(worth))
        factors = np.where(days % 7 < SATURDAY, self.weekday_cover, self.weekend_cover)
        return worth * np.where(days < known_days, 1, factors)[:, None, None, None]


class Situation(NamedTuple):
    """A ward at the start of a week, free of its size. Demand is the mean of the weeks seen."""

    horizon_left: float  # as a share
    weeks_left: float  # against eight
    load: float  # the demand to come, against the most assignments that contracts have left
    duty: float  # the least that they have left, against that demand
    weekend_load: float  # like `load`, for weekends
    surprise: float  # this week's demand against the mean
    tightness: float  # the minimum against the optimum
    unevenness: float  # the deviation among nurses of the share of days that they may still work
    at_work: float  # the share of nurses who worked last Sunday


def situation(scenario: Scenario, history: History, week: Week, memory: Memory | None) -> Situation:
    memory, now = memory or Memory.empty(scenario), demand_of(scenario, week)
    minimum, optimum = ((memory.demand + now) / (memory.weeks + 1)).sum(axis=(2, 3))
    least, most, weekends = np.maximum(quotas(scenario, history, 1), 0).T
    left = scenario.weeks - history.week

    def ratio(part: float, whole: float) -> float:
        return float(min(part / max(whole, 1e-9), MOST))

    return Situation(
        horizon_left=left / scenario.weeks,
        weeks_left=ratio(left, 8),
        load=ratio(optimum.sum(), most.sum()),
        duty=ratio(least.sum(), optimum.sum()),
        weekend_load=ratio(optimum[SATURDAY:].max(), weekends.sum()),
        surprise=ratio(now[1].sum(), optimum.sum()),
        tightness=ratio(minimum.sum(), optimum.sum()),
        unevenness=ratio(np.minimum(most, 7).std(), 7),
        at_work=float(np.mean([past.last_shift is not None for past in history.of.values()])),
    )
