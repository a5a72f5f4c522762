"""One nurse gets the row that is best under slightly disturbed costs."""

from inrc2_hh.engine.compiling.kernels import kernel
from inrc2_hh.engine.planners.fork_planner import plan_forked_row
from inrc2_hh.engine.planners.period_planner import replan
from inrc2_hh.engine.planners.row_planner import plan_row
from inrc2_hh.engine.state.arrays import State
from inrc2_hh.engine.state.chance import draw, tolerance
from inrc2_hh.engine.state.moves import try_row
from inrc2_hh.engine.state.prices import keep_going
from inrc2_hh.engine.state.turns import next_nurse, note_plan


@kernel
def best_row(state: State, temperature: float, until: int, noise: int) -> None:
    """`noise` disturbs the planning, as a percentage of the temperature."""
    tally = state.tally[0]
    while keep_going(state, until):
        bits = draw(state)
        room = tolerance(bits, tally.futures * temperature * tally.leniency)
        disturbance = temperature * noise / 100
        nurse, accepted = next_nurse(tally, state.nurses), tally.accepted
        if tally.has_rules:
            nurse = replan(
                state.tally, state.nurses, state.cover, state.rules, state.lattice,
                nurse, bits, disturbance, room,
            )  # fmt: skip
        else:
            is_planned = True
            if tally.futures > 1:
                plan_forked_row(state, nurse, disturbance)
            else:
                is_planned = plan_row(state, nurse, disturbance)
            if is_planned:
                try_row(state, nurse, state.planner.draft, room)
        note_plan(tally, state.nurses[nurse], tally.accepted > accepted)
