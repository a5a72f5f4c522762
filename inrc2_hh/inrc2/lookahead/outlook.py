"""The window that one search plans: known weeks, forecast weeks and the value of its end.

This is a rolling horizon with a terminal value. With futures, it is the sample average
approximation of a two-stage stochastic programme.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead import end_value
from inrc2_hh.inrc2.lookahead.correction import Correction
from inrc2_hh.inrc2.lookahead.forecast import (
    Forecast,
    chance_of_at_least,
    deviates,
    forecast,
    shuffled_week,
)
from inrc2_hh.inrc2.lookahead.memory import Memory, demand_of, fingerprint
from inrc2_hh.inrc2.lookahead.monday import Reserve, reserves
from inrc2_hh.inrc2.lookahead.parameters import Futures, Parameters
from inrc2_hh.inrc2.lookahead.runs import RunAutomaton, rest_automata, shift_automata
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import InputError

# A row is one 64-bit word.
MAX_WINDOW = 9
MAX_FUTURES = MAX_WINDOW - 1
# A contract's run states times those of all shifts. Beyond this, a row is too slow to fork.
_MOST_NODES = 1500


class _Source(NamedTuple):
    """What futures are drawn from."""

    least: Forecast
    best: Forecast
    model: Futures
    most_nurses: int

    def draw(self, week: int, number: int, futures: int) -> list[np.ndarray]:
        """For each future, the worth of each further nurse by (day, shift, skill)."""
        rng = np.random.default_rng([week, number])
        nurse = np.arange(self.most_nurses)
        worth = []
        for deviate in deviates(rng, futures, self.best.mean.shape):
            least, best = (
                nurse + 0.5 < (part.mean + self.model.spread * deviate * part.deviation)[..., None]
                for part in (self.least, self.best)
            )
            for_minimum = np.where(least, self.model.minimum, 0)
            worth.append(for_minimum + np.where(best, Rule.OPTIMUM_COVER.weight, 0))
        return worth


@dataclass(frozen=True, eq=False)
class Outlook:
    scenario: Scenario
    history: History
    known: tuple[Week, ...]
    weeks: int
    # With more than one, the forecast week is there once for each, with its demand drawn.
    futures: int
    # By (day, shift, skill): the hard minimum, and the soft worth of each further nurse.
    minimum: np.ndarray
    worth: np.ndarray
    automata: list[tuple[RunAutomaton, int]]
    shift_automata: list[list[tuple[RunAutomaton, int]]]
    end: end_value.EndTables
    reserves: list[Reserve]
    memory: Memory
    source: _Source
    draw: int = 0
    correction: Correction | None = None

    @property
    def days(self) -> int:
        return 7 * (self.weeks + self.futures - 1)

    def redrawn(self, number: int) -> "Outlook":
        """The same window under another draw of its futures."""
        if number == self.draw or self.futures == 1:
            return self
        drawn = self.source.draw(self.history.week, number, self.futures)
        worth = np.concatenate([self.worth[:7], *drawn])
        if self.correction:
            worth = self.correction.of_worth(worth, self.scenario, 7)
        return replace(self, worth=worth, draw=number)

    def corrected(self, correction: Correction) -> "Outlook":
        """A window that ends the horizon has an exact end value, which is left as it is."""
        is_exact = self.history.week + self.weeks == self.scenario.weeks
        end = self.end if is_exact else correction.of_end(self.end, self.scenario, self.history)
        worth = correction.of_worth(self.worth, self.scenario, 7 * len(self.known))
        return replace(self, end=end, worth=worth, correction=correction)


def look_ahead(
    scenario: Scenario,
    history: History,
    known: Sequence[Week],
    memory: Memory | None,
    parameters: Parameters,
    lookahead: int,
    learned_forecast: bool = True,
    learned_end: bool = True,
    futures: int = 1,
    held: int = 0,
) -> Outlook:
    """Extend the known weeks by `lookahead` forecast ones, as far as the horizon goes.

    A window of one known week and one learned forecast week forks into `futures`. Weeks that are
    `held` take the place of the forecast ones: they are already rostered, so have no open demand.
    """
    memory = memory or Memory.empty(scenario)
    if memory.ward != fingerprint(scenario):
        raise InputError("the memory belongs to another ward")
    demand = np.array([demand_of(scenario, week) for week in known])
    total = memory.demand + demand.sum(axis=0)
    squares = memory.squares + (demand**2).sum(axis=0)
    seen = memory.weeks + len(known)
    least = forecast(parameters.minimum, seen, total[0], squares[0])
    best = forecast(parameters.optimum, seen, total[1], squares[1])

    left = scenario.weeks - history.week
    weeks = min(len(known) + (held or lookahead), left, MAX_WINDOW)
    highest_demand = int(max(demand.max(), (best.mean + 4 * best.deviation).max()))
    most = min(highest_demand, len(scenario.nurses)) + 1
    nurse = np.arange(most)
    worth = [np.where(nurse < week[1, ..., None], Rule.OPTIMUM_COVER.weight, 0) for week in demand]
    worth += [np.zeros_like(worth[0])] * held
    value = parameters.cover
    rng = np.random.default_rng(history.week)
    automata = rest_automata(scenario, history, 7 * (end_value.MAX_WEEKS + 2))
    by_shift = shift_automata(scenario, history, 7 * weeks)
    nodes = max(len(m) for m, _ in automata) * sum(len(own[0][0]) for own in by_shift)
    if (len(known), weeks) != (1, 2) or not learned_forecast or nodes > _MOST_NODES:
        futures = 1
    source = _Source(least, best, parameters.futures, most)
    if futures > 1:
        worth += source.draw(history.week, 0, futures)
    while len(worth) < weeks:
        if learned_forecast:
            needed = [chance_of_at_least(part, most, value.spread) for part in (least, best)]
        else:
            needed = list(nurse < shuffled_week(rng, demand[-1])[..., None])
        worth.append(value.minimum * needed[0] + value.optimum * needed[1])
    minimum = np.zeros((7 * len(worth), *demand.shape[3:]), np.int64)
    minimum[: 7 * len(known)] = np.concatenate(demand[:, 0])

    if learned_end:
        load = best.mean.sum(axis=1)
        end = end_value.learned(
            scenario, history, automata, weeks, load, parameters.end, memory.prices
        )
    else:
        end = end_value.prorated(scenario, history, automata, weeks)
    pools = reserves(scenario, least) if len(known) < left and not held else []
    memory = replace(memory, weeks=seen, demand=total, squares=squares, prices=end.prices)
    return Outlook(
        scenario=scenario,
        history=history,
        known=tuple(known),
        weeks=weeks,
        futures=futures,
        minimum=minimum,
        worth=np.concatenate(worth),
        automata=automata,
        shift_automata=by_shift,
        end=end,
        reserves=pools,
        memory=memory,
        source=source,
    )
