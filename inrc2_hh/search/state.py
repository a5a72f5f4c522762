"""The arrays that the kernels work on.

A *duty* is what a nurse does on a day: 0 for a day off, then one number for each shift. A *group*
is the nurses who hold the same skills. Costs are whole numbers, `SCALE` to one point of the rules.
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
    ("hard_weight", "i8"),
    ("change_weight", "i8"),
    ("cell_price", "i8"),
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
    sums: np.ndarray  # by day and duty: the cost of all earlier days on that duty
    lanes: np.ndarray
    draft: np.ndarray  # a row of duties
    slots: int  # rows of lanes for each day
    stride: int  # from one such row to the next
    price: int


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
