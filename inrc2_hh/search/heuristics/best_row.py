"""One nurse gets the row that is best under slightly disturbed costs."""

from inrc2_hh.compiling.kernels import kernel
from inrc2_hh.search.planners.fork_planner import plan_forked_row
from inrc2_hh.search.planners.period_planner import replan
from inrc2_hh.search.planners.row_planner import plan_row
from inrc2_hh.search.state.arrays import State
from inrc2_hh.search.state.chance import draw, pick, tolerance
from inrc2_hh.search.state.moves import try_row
from inrc2_hh.search.state.prices import keep_going


@kernel
def best_row(state: State, temperature: float, until: int, noise: int, leniency: int) -> None:
    """`noise` and `leniency` are percentages of the temperature, for planning and for accepting."""
    futures = state.tally[0].futures
    while keep_going(state, until):
        bits = draw(state)
        room = tolerance(bits, futures * temperature * leniency / 100)
        disturbance = temperature * noise / 100
        if state.tally[0].has_rules:
            replan(
                state.tally, state.nurses, state.cover, state.rules, state.lattice,
                bits, disturbance, room,
            )  # fmt: skip
            continue
        nurse = pick(bits, 0, len(state.nurses))
        if futures > 1:
            plan_forked_row(state, nurse, disturbance)
        elif not plan_row(state, nurse, disturbance):
            continue
        try_row(state, nurse, state.planner.draft, room)
