"""One nurse gets another duty over a block of days, or two duties in sequence."""

from inrc2_hh.engine.compiling.kernels import kernel
from inrc2_hh.engine.state.arrays import State
from inrc2_hh.engine.state.chance import draw, pick, pick_days, tolerance
from inrc2_hh.engine.state.moves import try_change
from inrc2_hh.engine.state.prices import keep_going


@kernel
def change(
    state: State, temperature: float, until: int, parts: int, shortest: int, longest: int
) -> None:
    duties = state.tracks.shape[1]
    while keep_going(state, until):
        bits, more = draw(state), draw(state)
        first, end = pick_days(state, bits, shortest, longest)
        end = end if end - first <= longest else 7  # Not into every future at once.
        split = first + 1 + pick(more, 0, end - first - 1)
        # A day off is drawn twice as often as any one shift.
        early = max(pick(bits, 1, duties + 1) - 1, 0)
        late = max(pick(more, 1, duties + 1) - 1, 0) if parts > 1 and split < end else early
        nurse = pick(bits, 0, len(state.nurses))
        try_change(state, nurse, first, split, end, early, late, tolerance(bits, temperature))
