"""The arrays and records of cover."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, empty, record
from inrc2_hh.model.ward import MAX_SKILLS

NO_MAXIMUM = 1 << 20

# The skills, a column for nurses who hold none, and one that counts all heads.
_MOST_COLUMNS = MAX_SKILLS + 2

# The marginal costs of one group in one cell.
MARGINAL = record(
    ("gain", "i4"),  # what a nurse who joins saves
    ("loss", "i4"),  # what one who leaves costs
    ("reach", "i4"),  # as bits, the skills that one who joins can add to
    ("skills", "i4"),  # as bits, the group's own
    ("heads", "i4"),  # the part of loss less gain from the number of heads, which a swap keeps
)
# Where a line stands among the columns of cover.
LINE = record(("day", "i4"), ("duty", "i2"), ("column", "i2"))
# The parameters of the augmented Lagrangian, in the state's units. See `multipliers`.
LAGRANGIAN = record(
    ("hard_weight", "i8"),  # for each nurse that hard cover lacks, or has too many
    ("penalty", "f8"),  # 0 while cover costs what the rules say
    ("step_size", "f8"),  # how far a multiplier moves, for each nurse too few or too many
    ("urgency", "f8"),  # a factor on that while hard cover is unmet
    ("reference_multiplier", "f8"),  # a larger one raises the penalty, by their ratio squared
    ("max_multiplier_ratio", "f8"),
    ("update_interval", "i8"),  # the work between two updates of the multipliers
    ("next_update", "i8"),
)
# Scratch space for one cell, by skill. See `flow`.
FLOW_SCRATCH = record(
    ("successors", "i8", (_MOST_COLUMNS,)),  # as bits, the skills that one nurse can move to
    ("reach", "i8", (_MOST_COLUMNS,)),  # and that a chain of nurses can
    ("gain", "i8", (_MOST_COLUMNS,)),  # of one nurse more
    ("loss", "i8", (_MOST_COLUMNS,)),  # of one fewer
    ("best_gain", "i8", (_MOST_COLUMNS,)),  # the same, when others may move
    ("best_loss", "i8", (_MOST_COLUMNS,)),
    ("parent", "i8", (_MOST_COLUMNS,)),  # for the breadth-first search
    ("queue", "i8", (_MOST_COLUMNS,)),
)


class Cover(NamedTuple):
    """Who fills which skill in each cell. The first two axes are day and duty."""

    marginals: Records  # by group
    staffed: np.ndarray  # by skill
    placed: np.ndarray  # by group and skill
    minimum: np.ndarray  # by skill; this and the next are the hard limits
    maximum: np.ndarray
    # What the next nurse saves, by skill and the number already there. The last entry stands for
    # all further nurses.
    savings: np.ndarray  # under the augmented Lagrangian
    true_savings: np.ndarray  # under the rules
    multipliers: np.ndarray  # by skill
    skills: np.ndarray  # only by group: its skills as bits


def new_cover(
    skills: np.ndarray, minimum: np.ndarray, maximum: np.ndarray, savings: np.ndarray
) -> Cover:
    """Cover that nobody fills yet. Days off have cells too, which stay empty and free."""
    marginals = np.zeros((*minimum.shape[:2], len(skills)), MARGINAL)
    marginals["skills"] = skills
    return Cover(
        marginals=marginals,
        staffed=np.zeros_like(minimum),
        placed=np.zeros((*marginals.shape, minimum.shape[2]), np.int16),
        minimum=minimum,
        maximum=maximum,
        savings=savings,
        true_savings=savings.copy(),
        multipliers=np.zeros(minimum.shape),
        skills=skills.astype(np.int64),
    )


def empty_cover() -> Cover:
    return new_cover(empty("i8"), empty("i4", 3), empty("i4", 3), empty("i4", 4))
