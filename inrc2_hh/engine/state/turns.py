"""Whose row is planned next.

Nurses take turns, so that each has answered the prices before they move again. One whose new rows
are mostly her old one sits some turns out: the more, the higher `tally.focus` is.
"""

from inrc2_hh.engine.compiling.kernels import inlined
from inrc2_hh.engine.state.arrays import Records
from inrc2_hh.engine.state.rows import at

# How much the last plan counts in a nurse's unrest, and the least that unrest is taken to be.
_RECENCY, _LEAST_UNREST = 0.15, 0.03
_MOST_SKIPPED = 0.97


@inlined
def next_nurse(tally: Records, nurses: Records) -> int:
    while True:
        tally.turn = tally.turn + 1 if tally.turn + 1 < len(nurses) else 0
        record = nurses[at(tally.turn)]
        record.credit += 1 - record.skipped
        if record.credit >= 1:
            record.credit -= 1
            return tally.turn


@inlined
def note_plan(tally: Records, record: Records, is_changed: bool) -> None:
    record.unrest += _RECENCY * (is_changed - record.unrest)
    record.skipped = min(1 - max(record.unrest, _LEAST_UNREST) ** tally.focus, _MOST_SKIPPED)
