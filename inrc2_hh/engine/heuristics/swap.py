"""Two nurses swap their duties over a block of days."""

from inrc2_hh.engine.compiling.kernels import kernel
from inrc2_hh.engine.state.arrays import State
from inrc2_hh.engine.state.chance import draw, pick, pick_days, tolerance
from inrc2_hh.engine.state.moves import try_swap
from inrc2_hh.engine.state.prices import keep_going
from inrc2_hh.engine.state.rows import at

SAME_SKILLS, OTHER_SKILLS = 0, 1


@kernel
def swap(
    state: State, temperature: float, until: int, circle: int, shortest: int, longest: int
) -> None:
    while keep_going(state, until):
        bits = draw(state)
        one = pick(bits, 0, len(state.nurses))
        nurse = state.nurses[at(one)]
        other = state.mates[
            at(nurse.mates[at(circle)] + pick(bits, 1, nurse.mate_count[at(circle)]))
        ]
        first, end = pick_days(state, bits, shortest, longest)
        try_swap(state, one, other, first, end, tolerance(bits, temperature))
