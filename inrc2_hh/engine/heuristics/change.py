"""One nurse gets another duty over a block of days, or two duties in sequence."""

from inrc2_hh.engine.chance import draw, pick, pick_days, tolerance
from inrc2_hh.engine.compiling.kernels import inlined, kernel
from inrc2_hh.engine.cover.multipliers import keep_going
from inrc2_hh.engine.rows.interface import try_change
from inrc2_hh.engine.state import REST, State


@inlined
def _pick_duty(bits: int, duties: int) -> int:
    """A day off is drawn twice as often as any one shift."""
    return max(pick(bits, 1, duties + 1) - 1, REST)


@kernel
def change(
    state: State, temperature: float, until: int, parts: int, shortest: int, longest: int
) -> None:
    """A block has `shortest` to `longest` days, and one or two `parts`."""
    scalars = state.scalars[0]
    duties = scalars.sizes.duties
    while keep_going(scalars, state.cover, until):
        bits = draw(scalars)
        more_bits = draw(scalars)
        first, end = pick_days(scalars, bits, shortest, longest)
        if end - first > longest:  # It crosses the fork. Stop there, rather than take all futures.
            end = 7
        split = first + 1 + pick(more_bits, 0, end - first - 1)
        early = late = _pick_duty(bits, duties)
        if parts > 1 and split < end:
            late = _pick_duty(more_bits, duties)
        nurse = pick(bits, 0, len(state.nurses))
        try_change(state, nurse, first, split, end, early, late, tolerance(bits, temperature))
