"""The shortest-path move: one nurse gets the row that is best under slightly disturbed costs.

Nurses take turns, so that each has answered the multipliers before they move again. One whose new
rows are mostly her old one sits some turns out: the more, the higher the parameter `focus` is.
"""

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.chance import draw, tolerance
from inrc2_hh.engine.compiling.kernels import at, inlined, kernel
from inrc2_hh.engine.cover.multipliers import keep_going
from inrc2_hh.engine.rows.interface import replan
from inrc2_hh.engine.state import State

# The weight of a nurse's last turn in her rate of change.
_RECENCY = 0.15
_MIN_CHANGE_RATE = 0.03
_MAX_SKIP_RATE = 0.97


@inlined
def _next_nurse(counters: Record, nurses: Records) -> int:
    while True:
        counters.turn = counters.turn + 1 if counters.turn + 1 < len(nurses) else 0
        nurse = nurses[at(counters.turn)]
        nurse.credit += 1 - nurse.skip_rate
        if nurse.credit >= 1:
            nurse.credit -= 1
            return counters.turn


@inlined
def _note_turn(nurse: Record, is_changed: bool, focus: float) -> None:
    nurse.change_rate += _RECENCY * (is_changed - nurse.change_rate)
    turn_rate = max(nurse.change_rate, _MIN_CHANGE_RATE) ** focus
    nurse.skip_rate = min(1 - turn_rate, _MAX_SKIP_RATE)


@kernel
def best_row(state: State, temperature: float, until: int, noise_percent: int) -> None:
    """The planner's costs are disturbed by `noise_percent` of the temperature."""
    scalars = state.scalars[0]
    counters = scalars.counters
    noise = temperature * noise_percent / 100
    row_temperature = scalars.sizes.futures * temperature * scalars.best_row.leniency
    while keep_going(scalars, state.cover, until):
        bits = draw(scalars)
        accepted_before = counters.accepted
        nurse = _next_nurse(counters, state.nurses)
        nurse = replan(state, nurse, bits, noise, tolerance(bits, row_temperature))
        is_changed = counters.accepted > accepted_before
        _note_turn(state.nurses[at(nurse)], is_changed, scalars.best_row.focus)
