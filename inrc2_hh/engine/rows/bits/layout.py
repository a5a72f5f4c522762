"""The arrays and records of rows that are kept as bits."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, empty, record
from inrc2_hh.engine.rows.profile import Profile
from inrc2_hh.engine.state import State, empty_state, nurse_record, scalars_record

# The state's units of cost for one point.
SCALE = 10
# A day off, and the shifts.
MAX_DUTIES = 17

SCALARS = scalars_record(
    record(
        ("reserve_cost", "i8"),  # the part of the total cost that is the reserves'
        ("max_cover_saving", "i8"),  # a move that needs cover to save more is dropped unseen
        ("request_weight", "i8"),  # of a duty that a nurse asked not to have
        ("change_weight", "i8"),  # of a duty that differs from the roster being amended
        ("joined", "i8"),  # as bits, the days that follow the day before them in the row
        ("forbidden", "i4", (MAX_DUTIES,)),  # for each duty, as bits, those that may not follow
    )
)
NURSE = nurse_record(
    ("settled", "i8"),  # as bits, held days whose cover is already taken off the demand
    ("end_table", "i8"),  # where her end values start, less the offset of her automaton's states
    ("split_weekend", "i4"),  # what working half a weekend costs
)
# One nurse's days on one duty.
TRACK = record(
    ("days", "i8"),
    ("unwanted", "i8"),
    ("changed", "i8"),  # days on which this duty would differ from the roster being amended
    ("first_state", "i4"),
    ("cost", "i4"),
)
# What a week's seven bits do to an automaton.
TRANSITION = record(("next", "i4"), ("cost", "i4"))
# The rule on one kind of run, and how long the nurse's run of that kind was before the window.
RUN_LIMITS = record(("shortest", "i4"), ("longest", "i4"), ("weight", "i4"), ("carried", "i4"))
# A day's duty: where in the fork planner's lanes it leads, and what it adds to the cost of runs.
ARC = record(("offset", "i4"), ("cost", "i2"))
# A state of the product of a nurse's automata.
NODE = record(
    ("duty", "i1"),
    ("turned", "i1"),  # from work to rest or back
    ("weekend", "i1"),  # whether the weekend was worked, if this is Sunday
    ("arc_count", "i1"),
    ("end_entry", "i4"),
    ("arcs", ARC, (MAX_DUTIES,)),
)
FORK_NURSE = record(
    ("first_node", "i8"),  # of those of her contract
    ("node_count", "i8"),
    ("start", "i8"),  # her node before the window
    ("end_table", "i8"),
    ("work", "i8"),  # of planning her row
)


class Automata(NamedTuple):
    """All nurses' rules on runs, and what follows the window."""

    transitions: Records  # by state * 128 + a week's bits
    end_values: np.ndarray


class Reserves(NamedTuple):
    """The pools of nurses kept free for the Monday after the known days."""

    counts: np.ndarray  # by pool
    member: np.ndarray  # by group, Sunday's duty and pool
    cost: np.ndarray  # by pool and count


class Planner(NamedTuple):
    """The rules as `run_planner` reads them, and the planners' scratch space."""

    limits: Records  # by nurse and duty, then one more for working days of any shift
    end_values: np.ndarray  # in 16 bits
    duty_costs: np.ndarray  # by the day after, and duty
    lanes: np.ndarray
    draft: np.ndarray  # a row of duties
    slots: int  # rows of lanes for each day
    stride: int  # from one such row to the next
    work: int  # of planning a row


class Fork(NamedTuple):
    """The rules as `fork_planner` reads them, and its scratch space."""

    nurses: Records
    nodes: Records
    end_values: np.ndarray  # in lanes
    cost_to_go: np.ndarray  # by week, day and node, in lanes
    total: np.ndarray  # by node, in lanes: the sum over the futures


class BitRows(NamedTuple):
    tracks: Records  # by nurse and duty
    automata: Automata
    reserves: Reserves
    planner: Planner
    fork: Fork

    def profile(self) -> Profile:
        return Profile()

    def agrees_with(self, duties: np.ndarray, at_work: np.ndarray) -> bool:
        is_on = duties[:, None, :] == np.arange(self.tracks.shape[1])[:, None]
        return np.array_equal(is_on @ (1 << np.arange(duties.shape[1])), self.tracks["days"])


def no_fork() -> Fork:
    return Fork(empty(FORK_NURSE), empty(NODE), empty("i2"), empty("i2"), empty("i4"))


def example_state() -> State:
    """An empty state, for its types."""
    planner = Planner(
        empty(RUN_LIMITS, 2), empty("i2"), empty("i4", 2), empty("i2"), empty("i1"), 0, 0, 0
    )
    rows = BitRows(
        tracks=empty(TRACK, 2),
        automata=Automata(empty(TRANSITION), empty("i4")),
        reserves=Reserves(empty("i8"), empty("i1", 3), empty("i4", 2)),
        planner=planner,
        fork=no_fork(),
    )
    return empty_state(SCALARS, NURSE, rows)
