"""Planning one nurse's whole row anew, by dynamic programming, with everyone else fixed.

`run_planner` takes a plain window, and `fork_planner` one that forks. Both work in 16 bits and cut
costs off, so their row is a proposal, and the exact cost decides.
"""

from inrc2_hh.engine.chance import draw, exponential
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.bits.fork_planner import plan_forked_row
from inrc2_hh.engine.rows.bits.layout import SCALE
from inrc2_hh.engine.rows.bits.moves import try_row
from inrc2_hh.engine.rows.bits.reserves import reserves_cost
from inrc2_hh.engine.rows.bits.run_planner import plan_row
from inrc2_hh.engine.state import State

_MAX_DUTY_COST = 250 * SCALE
_COST_OF_CHANGING_HELD = 1 << 28


@subroutine
def _cost_duties(state: State, nurse: int, noise: float) -> None:
    """Note what each duty costs on each day beyond the cheapest, with random noise."""
    scalars = state.scalars[0]
    sizes = scalars.sizes
    record = state.nurses[at(nurse)]
    tracks = state.rows.tracks[at(nurse)]
    bits = 0
    for day in range(sizes.days):
        costs = state.rows.planner.duty_costs[at(day + 1)]
        present = record.row[at(day + 1)]
        # In the state a known day counts once for each future, and in the planners once.
        share = 1 / sizes.futures if day < sizes.known_days else 1.0
        least = 1 << 30
        for duty in range(len(tracks)):
            bits = draw(scalars) if duty & 3 == 0 else bits >> 10
            marginal = state.cover.marginals[day, duty, at(record.group)]
            saving = marginal.loss if duty == present else marginal.gain
            if day == sizes.known_days - 1:
                saving -= reserves_cost(state.rows.reserves, record.group, present, duty)
            cost = -int(share * saving + noise * exponential(bits))
            if tracks[duty].unwanted >> day & 1:
                cost += scalars.rows.request_weight
            if tracks[duty].changed >> day & 1:
                cost += scalars.rows.change_weight
            if record.held[0] >> day & 1 and duty != present:
                cost += _COST_OF_CHANGING_HELD
            costs[duty] = cost
            least = min(least, costs[duty])
        for duty in range(len(tracks)):
            costs[duty] = min(costs[duty] - least, _MAX_DUTY_COST)


@inlined
def replan(state: State, nurse: int, bits: int, noise: float, tolerance: int) -> int:
    scalars = state.scalars[0]
    rows = state.rows
    record = state.nurses[at(nurse)]
    _cost_duties(state, nurse, noise)
    if scalars.sizes.futures > 1:
        plan_forked_row(scalars, rows.fork, rows.planner, nurse, record.split_weekend)
    elif not plan_row(scalars, rows, nurse, record):
        return nurse
    try_row(state, nurse, rows.planner.draft, tolerance)
    return nurse
