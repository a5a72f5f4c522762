"""Two nurses swap their duties over a block of days."""

from inrc2_hh.engine.chance import draw, pick, pick_days, tolerance
from inrc2_hh.engine.compiling.kernels import at, kernel
from inrc2_hh.engine.cover.multipliers import keep_going
from inrc2_hh.engine.rows.interface import try_swap
from inrc2_hh.engine.state import State


@kernel
def swap(
    state: State, temperature: float, until: int, circle: int, shortest: int, longest: int
) -> None:
    """`circle` is `SAME_SKILLS` or `OTHER_SKILLS`. A block has `shortest` to `longest` days."""
    scalars = state.scalars[0]
    while keep_going(scalars, state.cover, until):
        bits = draw(scalars)
        one = pick(bits, 0, len(state.nurses))
        nurse = state.nurses[at(one)]
        partner = pick(bits, 1, nurse.partner_count[at(circle)])
        other = state.partners[at(nurse.first_partner[at(circle)] + partner)]
        first, end = pick_days(scalars, bits, shortest, longest)
        try_swap(state, one, other, first, end, tolerance(bits, temperature))
