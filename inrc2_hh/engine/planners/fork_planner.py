"""A nurse's cheapest row when it forks after Sunday into several futures.

Dynamic programming runs backwards over the nurse's situations, through each future and then,
from their mean, through the real week. A lane is the days rested so far, plus 16 if the real
week's weekend was worked, so the end value is met exactly.

    Mon <- real week <- Sun <- mean -+- future 1 <- end value
                                     +- future 2 <- end value
"""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.planners.lanes import LANES, NEVER, filled, lesser, load, plus, store
from inrc2_hh.engine.planners.row_planner import price_duties
from inrc2_hh.engine.state.arrays import Records, State
from inrc2_hh.engine.state.rows import at

HALF = LANES // 2


@inlined
def _ahead(state: State, week: int, day: int) -> int:
    """By situation after `day` days of a week: the last day's price, and the least cost to come."""
    return (8 * week + day) * len(state.fork.total)


@inlined
def _plan_week(state: State, situations: Records, week: int) -> None:
    fork = state.fork
    for day in range(6, -1, -1):
        today, tomorrow = _ahead(state, week, day), _ahead(state, week, day + 1)
        prices = state.planner.sums[at(7 * week + day)]
        for index in range(len(situations)):
            situation, best = situations[at(index)], filled(NEVER)
            for number in range(situation.choices):
                choice = situation.choice[at(number)]
                following = load(fork.ahead, tomorrow + choice.offset)
                best = lesser(best, plus(following, filled(choice.cost)))
            price = prices[at(situation.duty)] if day else 0
            store(fork.ahead, today + LANES * index, plus(best, filled(price)))


@inlined
def _sunday_cost(state: State, nurse: int, week: int, situation: Records) -> int:
    price = state.planner.sums[at(7 * week + 7), at(situation.duty)]
    return price + situation.turned * state.nurses[at(nurse)].split_weekend


@inlined
def _plan_futures(state: State, situations: Records, nurse: int) -> None:
    fork = state.fork
    total = fork.total[: LANES * len(situations)]
    total[:] = 0
    for week in range(1, state.tally[0].weeks):
        sunday = _ahead(state, week, 7)
        for index in range(len(situations)):
            situation = situations[at(index)]
            end = load(fork.end_values, fork.nurses[at(nurse)].end_table + situation.end_entry)
            cost = _sunday_cost(state, nurse, week, situation)
            store(fork.ahead, sunday + LANES * index, plus(end, filled(cost)))
        _plan_week(state, situations, week)
        monday = fork.ahead[_ahead(state, week, 0) :]
        for position in range(len(total)):
            total[at(position)] += monday[at(position)]
    sunday, share = _ahead(state, 0, 7), (1 << 16) // state.tally[0].futures
    for index in range(len(situations)):
        situation = situations[at(index)]
        cost = _sunday_cost(state, nurse, 0, situation)
        for rested in range(8):
            mean = total[at(LANES * index + HALF * situation.weekend + rested)] * share >> 16
            fork.ahead[at(sunday + LANES * index + rested)] = min(mean + cost, NEVER)


@inlined
def _trace_week(
    state: State, situations: Records, week: int, index: int, lane: int
) -> tuple[int, int]:
    """Draft a week from a situation. Returns the situation and the lane that it ends in."""
    for day in range(7):
        situation, tomorrow = situations[at(index)], _ahead(state, week, day + 1) + lane
        least, offset = 1 << 30, 0
        for number in range(situation.choices):
            choice = situation.choice[at(number)]
            cost = np.int64(state.fork.ahead[at(tomorrow + choice.offset)]) + choice.cost
            if cost < least:
                least, offset = cost, choice.offset
        index, lane = offset // LANES, lane + offset % LANES
        state.planner.draft[at(7 * week + day)] = situations[at(index)].duty
    return index, lane + HALF * situations[at(index)].weekend


@subroutine
def plan_forked_row(state: State, nurse: int, noise: float) -> None:
    """Put the nurse's best row in the draft."""
    tally, record = state.tally[0], state.fork.nurses[at(nurse)]
    situations = state.fork.situations[record.first : record.first + record.count]
    tally.work += record.price
    price_duties(state, nurse, noise)
    _plan_futures(state, situations, nurse)
    _plan_week(state, situations, 0)
    index, lane = _trace_week(state, situations, 0, record.start, 0)
    for week in range(1, tally.weeks):
        _trace_week(state, situations, week, index, lane)
