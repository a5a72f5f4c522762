"""What an agent may change in a week's view of the future, and what it sees in deciding."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead.end_value import EndTables, quotas
from inrc2_hh.inrc2.lookahead.memory import Memory, demand_of
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.weekdays import SATURDAY

# A ratio in a situation is cut off here, as when a quota is used up.
MOST = 4.0


class Correction(NamedTuple):
    day: float = 0.0  # points added to the end value for each day worked in the window
    weekend: float = 0.0  # likewise for each weekend
    spare_day: float = 0.0  # added to `day`, for each day a week above the mean a nurse has left
    skilled_day: float = 0.0  # and for each skill above the mean that she has
    end: float = 1.0  # a factor on the end value
    runs: float = 1.0  # one more on the part of it that depends on the open run
    weekday_cover: float = 1.0  # factors on what a nurse is worth in the forecast weeks
    weekend_cover: float = 1.0
    near_cover: float = 1.0  # one more on their Monday, and its inverse on their Sunday
    night_cover: float = 1.0  # and on a shift that bars all others next day; less, if it bars fewer

    @classmethod
    def of_action(cls, action: np.ndarray) -> "Correction":
        """From -1 to 1. At most, a day or a weekend costs half of what one too many does."""
        day, weekend, spare, skilled, *powers = np.clip(action, -1, 1).tolist()
        factors = [2**power for power in powers]
        return cls(10 * day, 15 * weekend, 5 * spare, 5 * skilled, *factors)

    def of_end(self, end: EndTables, scenario: Scenario, history: History) -> EndTables:
        """Nurses who share a table get the mean of their corrections."""
        spare = np.clip(quotas(scenario, history, 1)[:, 1], 0, 7)
        skills = np.array([len(nurse.skills) for nurse in scenario.nurses])
        day = self.day + self.spare_day * (spare - spare.mean())
        day += self.skilled_day * (skills - skills.mean())
        weekends, days = np.indices(end.tables[0].shape[1:])
        tables = []
        for number, table in enumerate(end.tables):
            table = table + (self.runs - 1) * (table - table.min(axis=0))
            table = self.end * table + self.weekend * weekends
            table += day[np.equal(end.of_nurse, number)].mean() * days
            tables.append(table - table.min())
        return end._replace(tables=tables)

    def of_worth(self, worth: np.ndarray, scenario: Scenario, known_days: int) -> np.ndarray:
        weekdays = np.arange(known_days, len(worth)) % 7
        by_day = np.where(weekdays < SATURDAY, self.weekday_cover, self.weekend_cover)
        by_day = by_day * self.near_cover ** (1 - weekdays / 3)
        barred = np.array([len(shift.forbidden_next) for shift in scenario.shifts])
        by_shift = self.night_cover ** ((barred - barred.mean()) / max(len(barred) / 2, 1))
        factors = np.outer(by_day, by_shift)[:, :, None, None]
        return np.concatenate([worth[:known_days], worth[known_days:] * factors])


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
    memory = memory or Memory.empty(scenario)
    now = demand_of(scenario, week)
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
