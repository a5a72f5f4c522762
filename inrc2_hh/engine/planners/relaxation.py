"""Every nurse's cheapest whole row at given pay, never overpriced: the heart of a lower bound."""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, kernel
from inrc2_hh.engine.planners.lanes import WIDE_LANES
from inrc2_hh.engine.planners.lattice import (
    AXES,
    NO_PATH,
    NO_SERIES,
    OUT_OF_ROOM,
    UNREACHED,
    cheapest_path,
)
from inrc2_hh.engine.planners.period_planner import add_count_prices, clear_axes, level
from inrc2_hh.engine.state.arrays import BARRED, Lattice, Records, Rules
from inrc2_hh.engine.state.ruled_rows import draft_counts


@inlined
def _set_axes(axes: Records, carried: np.ndarray) -> None:
    clear_axes(axes)
    for number in range(AXES):
        if carried[number, 0] != NO_SERIES:
            axes[number].series, axes[number].size = carried[number, 0], carried[number, 1]
    axes[0].size = (axes[0].size + WIDE_LANES - 1) // WIDE_LANES * WIDE_LANES


@kernel
def cheapest_rows(
    tallies: Records,
    nurses: Records,
    rules: Rules,
    lattice: Lattice,
    pay: np.ndarray,
    carried: np.ndarray,
    costs: np.ndarray,
    rows: np.ndarray,
) -> None:
    """`pay` is by day, duty and group. `carried` has, by nurse and axis, a series and a size.

    The other counts are charged their prices. A nurse's cost is `OUT_OF_ROOM` if the axes are too
    large. Each count's `drafted` is left at what the nurse's cheapest row gives.
    """
    for nurse in range(len(nurses)):
        own, row, cost = rules.nurses[nurse], nurses[nurse].row[:], 0
        first, end, group = own.first_day, own.end_day, nurses[nurse].group
        _set_axes(lattice.axes, carried[nurse])
        for day in range(first, end):
            for duty in range(pay.shape[1]):
                cell = rules.cells[nurse, day, duty]
                lattice.prices[day, duty] = (
                    BARRED if cell >= BARRED else cell - pay[day, duty, group]
                )
        add_count_prices(tallies, rules, lattice, nurse, row, first, end)
        for day in range(first, end):
            cost += level(lattice.prices[day])
        path = (
            cheapest_path(tallies, rules, lattice, nurse, row, first, end, 0) if first < end else 0
        )
        costs[nurse] = path if path == OUT_OF_ROOM else cost + min(path, UNREACHED)
        if first < end and path < NO_PATH:
            draft_counts(tallies, rules, nurse, row, rules.drafts[0], first, end)
            for day in range(first, end):
                rows[nurse, day] = rules.drafts[0, day + 1]
