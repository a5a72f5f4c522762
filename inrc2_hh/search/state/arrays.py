"""The arrays that the kernels work on.

A *duty* is what a nurse does on a day: 0 for a day off, then one number for each shift. A *group*
is the nurses who hold the same skills. Costs are whole numbers, `SCALE` to one point of the rules.

A window may *fork*: after the real week, each further week of a row is one of several futures that
all follow the real Sunday. The real week then counts once for each future.

    bits of a row   0..6      7..13      14..20     21..27
                    real --+- future 1
                           +------------ future 2
                           +----------------------- future 3
"""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.problem.scenario import MAX_SHIFTS, MAX_SKILLS

SCALE = 10
REST = 0
MAX_DAYS = 63

# To mypy, a record and an array of records are whatever Numba makes of them.
Records = Any


def _record(*fields: tuple[Any, ...]) -> np.dtype:
    return np.dtype(list(fields), align=True)


NURSE = _record(
    ("locked", "i8"),  # days that must not change, as bits
    ("settled", "i8"),  # those of them whose cover is already taken off the demand
    ("end_table", "i8"),  # where the end values start, less the offset of the run states
    ("group", "i4"),
    ("shift_cost", "i4"),  # the sum over the tracks of all shifts
    ("split_weekend", "i4"),  # what working half a weekend costs
    ("mates", "i4", (2,)),  # where `mates` lists the own group, and the groups that share a skill
    ("mate_count", "i4", (2,)),
    ("row", "i1", (MAX_DAYS + 2,)),  # duties: last Sunday's, then day d at d + 1
)
# One nurse's days on one duty, as bits.
TRACK = _record(
    ("days", "i8"),
    ("unwanted", "i8"),
    ("changed", "i8"),  # days on which this duty would differ from the roster being amended
    ("first_state", "i4"),
    ("cost", "i4"),
)
# What a week's seven bits do to a run machine.
RUN_STEP = _record(("next", "i4"), ("cost", "i4"))
# For one day, shift and group: what a nurse joining saves, and what one leaving costs.
MARGIN = _record(("gain", "i4"), ("loss", "i4"), ("reach", "i4"), ("skills", "i4"))
# The rule on one kind of run, and how long the nurse's open run of that kind is.
RUN_LIMITS = _record(("shortest", "i4"), ("longest", "i4"), ("weight", "i4"), ("carried", "i4"))
# A day's duty: where in the fork planner's lanes it leads, and what it adds to the cost of runs.
CHOICE = _record(("offset", "i4"), ("cost", "i2"))
SITUATION = _record(
    ("duty", "i1"),
    ("turned", "i1"),  # from work to rest or back
    ("weekend", "i1"),  # whether the weekend was worked, if this is Sunday
    ("choices", "i1"),
    ("end_entry", "i4"),
    ("choice", CHOICE, (MAX_SHIFTS + 1,)),
)
FORK_NURSE = _record(
    ("first", "i8"),  # of the situations of the nurse's contract
    ("count", "i8"),
    ("start", "i8"),
    ("end_table", "i8"),
    ("price", "i8"),
)
TALLY = _record(
    ("cost", "i8"),
    ("missing", "i8"),  # nurses missing from hard minimums
    ("reserve_cost", "i8"),
    ("random", "u8"),
    ("work", "i8"),
    ("tried", "i8"),
    ("accepted", "i8"),
    ("days", "i8"),
    ("weeks", "i8"),
    ("known_days", "i8"),
    ("futures", "i8"),
    ("path_weeks", "i8"),  # from the window's start to its end, along any one future
    ("joined", "i8"),  # as bits, the days that follow the day before them in the row
    ("hard_weight", "i8"),
    ("change_weight", "i8"),
    ("cell_price", "i8"),  # the work of surveying one cell
    ("hope", "i8"),  # this and the next two are tuning numbers, in the state's units
    ("usual_price", "f8"),
    ("dearest", "f8"),
    ("stiffness", "f8"),  # of cover around its prices; 0 while it is as the rules have it
    ("drift", "f8"),  # how far a price moves at a time, for each nurse too few or too many
    ("urgency", "f8"),  # a factor on that, below a minimum
    ("pricing_interval", "i8"),
    ("next_pricing", "i8"),
    # For telling when a plug-in does not stop.
    ("until", "i8"),
    ("work_seen", "i8"),
    ("idle_rounds", "i8"),
    ("barred", "i4", (MAX_SHIFTS + 1,)),  # for each duty, as bits, those that may not follow
    # Scratch space for one cell's skills.
    ("reach", "i8", (MAX_SKILLS,)),
    ("step", "i8", (MAX_SKILLS,)),
    ("gain", "i8", (MAX_SKILLS,)),
    ("loss", "i8", (MAX_SKILLS,)),
    ("best_gain", "i8", (MAX_SKILLS,)),
    ("best_loss", "i8", (MAX_SKILLS,)),
    ("parent", "i8", (MAX_SKILLS,)),
    ("queue", "i8", (MAX_SKILLS,)),
)


class Cover(NamedTuple):
    """Who fills which skill in each cell. The first two axes are day and duty."""

    margins: Records  # by group
    staffed: np.ndarray  # by skill
    placed: np.ndarray  # by group and skill
    minimum: np.ndarray  # by skill
    worth: np.ndarray  # by skill and the number already there; the last entry is 0
    true_worth: np.ndarray  # the same, when not softened
    prices: np.ndarray  # by skill
    skills: np.ndarray  # only by group: its skills as bits


class Reserves(NamedTuple):
    """The pools of nurses kept free for next Monday."""

    counts: np.ndarray  # by pool
    member: np.ndarray  # by group, Sunday's duty and pool
    cost: np.ndarray  # by pool and count


class Planner(NamedTuple):
    """The rules as the row planner reads them, and its scratch space."""

    limits: Records  # by nurse and duty, then one more for working days of any shift
    end_values: np.ndarray  # in 16 bits
    sums: np.ndarray  # by day and duty: the cost of the day before, or of all earlier days
    lanes: np.ndarray
    draft: np.ndarray  # a row of duties
    slots: int  # rows of lanes for each day
    stride: int  # from one such row to the next
    price: int


class Fork(NamedTuple):
    """The rules as the fork planner reads them, and its scratch space."""

    nurses: Records
    situations: Records
    end_values: np.ndarray  # in lanes
    ahead: np.ndarray  # by week, day and situation, in lanes
    total: np.ndarray  # by situation, in lanes: the sum over the futures


class State(NamedTuple):
    """Everything that a heuristic reads or changes."""

    tally: Records  # one record
    nurses: Records
    tracks: Records  # by nurse and duty
    run_steps: Records  # by state * 128 + bits
    end_values: np.ndarray
    mates: np.ndarray
    cover: Cover
    reserves: Reserves
    planner: Planner
    fork: Fork


_RECORDS = NURSE, TRACK, RUN_STEP, MARGIN, RUN_LIMITS, SITUATION, FORK_NURSE, TALLY


def aligned(size: int, dtype: Any) -> np.ndarray:
    """Zeros that start on a cache line."""
    length = size * np.dtype(dtype).itemsize
    room = np.zeros(length + 64, np.uint8)
    return room[-room.ctypes.data % 64 :][:length].view(dtype)


def restored(part: Any) -> Any:
    """An unpickled state, or a part of one, with the very types and alignment of a new one."""
    if isinstance(part, tuple):
        return type(part)(*map(restored, part))
    if not isinstance(part, np.ndarray):
        return part
    dtype = next((record for record in _RECORDS if record == part.dtype), part.dtype.str)
    copy = aligned(part.size, dtype).reshape(part.shape)
    copy[...] = part
    return copy
