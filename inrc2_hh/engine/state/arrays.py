"""The arrays that the kernels work on.

A *duty* is what a nurse does on a day: 0 for a day off, then one number for each shift. A *group*
is the nurses who hold the same skills. Costs are whole numbers, `SCALE` to one point of the rules.

A row's own cost is kept in one of two forms. The competition's windows, which are short and have a
lookahead, use *tracks* of bits. Any other period uses the tables of `Rules`. Cover, prices, moves
and heuristics are the same for both.

A window may *fork*: after the real week, each further week of a row is one of several futures that
all follow the real Sunday. The real week then counts once for each future.

    bits of a row   0..6      7..13      14..20     21..27
                    real --+- future 1
                           +------------ future 2
                           +----------------------- future 3
"""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.inrc2.records.scenario import MAX_SHIFTS
from inrc2_hh.model.ward import MAX_DAYS, MAX_SHIFT_TYPES, MAX_SKILLS

SCALE = 10
REST = 0
# In a table of cells: a duty that a hard rule takes away.
BARRED = 1 << 28

# A cell's skills, one for nurses who hold none, and one that counts all heads.
_COLUMNS = MAX_SKILLS + 2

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
    ("unrest", "f4"),  # the share of recent new rows that differed from the old
    ("credit", "f4"),  # towards the next turn
    ("skipped", "f4"),  # the share of turns that the nurse sits out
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
# `heads` is the part of loss less gain that comes from the number of heads, which a swap keeps.
MARGIN = _record(("gain", "i4"), ("loss", "i4"), ("reach", "i4"), ("skills", "i4"), ("heads", "i4"))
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
RULED_NURSE = _record(
    ("first_day", "i4"),  # of employment
    ("end_day", "i4"),
    ("first_series", "i4"),
    ("end_series", "i4"),
    ("machines", "i4"),
    ("broken", "i4"),  # the amount by which the row breaks hard rules
    ("broken_runs", "i4"),  # the part of that which is runs and sequences
)
# What a day's duty does to a machine for runs and sequences.
RULE_STEP = _record(("next", "i4"), ("cost", "i4"), ("broken", "i4"))
# One count rule for one nurse: a count for each of its spans of days.
SERIES = _record(
    ("amounts", "i4"),  # its row in `Rules.amounts`
    ("spans", "i4"),  # its row in `Rules.span_of`
    ("first_count", "i4"),
    ("end_count", "i4"),
    ("is_weekends", "i4"),
    ("stride", "i4"),  # how much of it the planner takes for one step
    ("largest", "i4"),  # the most steps that one day can add
    ("is_exact", "i4"),  # whether every amount is a whole number of steps
    ("rank", "f4"),  # how much it needs to be carried by the planner, always
    ("pressure", "f4"),  # and how much of late
)
COUNT = _record(
    ("first", "i4"),
    ("end", "i4"),
    ("least", "i4"),
    ("most", "i4"),
    ("total", "i4"),
    ("drafted", "i4"),  # the total under the draft
    ("grain", "i4"),  # the weight is charged for each begun so many
    ("weight", "i4"),
    ("is_hard", "i4"),
    ("price", "f4"),  # for each step, where the planner does not carry it
)
# A count that the planner carries. Place `origin` is no steps, or those of the row if it `follows`.
AXIS = _record(
    ("series", "i8"),
    ("size", "i8"),
    ("origin", "i8"),
    ("follows", "i8"),
    ("steps", "i8", (MAX_SHIFT_TYPES + 1,)),  # scratch: today's, by duty
)
NODE = _record(("state", "i4"), ("duty", "i4"))
# The nodes after a day, or after an axis has been settled.
LAYER = _record(("first_node", "i4"), ("day", "i4"), ("axis", "i4"), ("count", "i4"))
TALLY = _record(
    ("cost", "i8"),
    ("missing", "i8"),  # nurses missing from hard minimums
    ("broken", "i8"),  # the amount by which rows break hard rules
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
    ("path_days", "i8"),
    ("has_rules", "i8"),  # whether rows are priced by `Rules`, and not by tracks
    ("first_weekday", "i8"),
    ("heads", "i8"),  # the column of cover that counts all on a shift, or 0 if there is none
    ("scale", "i8"),  # the state's units of cost for one of the ward's
    ("point", "f8"),  # and for a point of temperature or stiffness
    ("joined", "i8"),  # as bits, the days that follow the day before them in the row
    ("hard_weight", "i8"),
    ("change_weight", "i8"),
    ("cell_price", "i8"),  # the work of surveying one cell
    ("hope", "i8"),  # this and the next two are tuning numbers, in the state's units
    ("usual_price", "f8"),
    ("dearest", "f8"),
    # Tuning numbers of the period planner, and how much it has done.
    ("shortest_span", "f8"),
    ("longest_span", "f8"),
    ("band", "f8"),
    ("layers", "f8"),
    ("choices", "f8"),
    ("count_step", "f8"),
    ("aim", "f8"),
    ("planned_days", "i8"),
    ("planning_work", "i8"),
    ("turn", "i8"),  # the nurse who was last offered a new row
    ("focus", "f8"),  # this and the next are tuning numbers of `best_row`
    ("leniency", "f8"),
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
    ("reach", "i8", (_COLUMNS,)),
    ("step", "i8", (_COLUMNS,)),
    ("gain", "i8", (_COLUMNS,)),
    ("loss", "i8", (_COLUMNS,)),
    ("best_gain", "i8", (_COLUMNS,)),
    ("best_loss", "i8", (_COLUMNS,)),
    ("parent", "i8", (_COLUMNS,)),
    ("queue", "i8", (_COLUMNS,)),
)


class Cover(NamedTuple):
    """Who fills which skill in each cell. The first two axes are day and duty."""

    margins: Records  # by group
    staffed: np.ndarray  # by skill
    placed: np.ndarray  # by group and skill
    minimum: np.ndarray  # by skill
    maximum: np.ndarray  # by skill
    worth: np.ndarray  # by skill and the number already there; the last entry is for all further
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


class Rules(NamedTuple):
    """The rules on each nurse's row, for a period of any length."""

    nurses: Records
    cells: np.ndarray  # by nurse, day and duty: the cost, or `BARRED`
    steps: Records  # by machine state and duty
    path: np.ndarray  # by nurse, machine and day: the state before that day
    series: Records
    counts: Records
    amounts: np.ndarray  # by a series' row and duty
    span_of: np.ndarray  # by a series' row and day: which of its counts, or -1
    drafts: np.ndarray  # two rows of duties, laid out as a nurse's
    changed: np.ndarray  # scratch: days on which a draft's counts may differ


class Lattice(NamedTuple):
    """The period planner's scratch space."""

    prices: np.ndarray  # by day and duty
    axes: Records
    nodes: Records
    layers: Records
    node_of: np.ndarray  # by machine state, in the layer being made
    open_duties: np.ndarray
    lanes: np.ndarray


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
    rules: Rules
    lattice: Lattice


_RECORDS: tuple[np.dtype, ...] = (
    NURSE,
    TRACK,
    RUN_STEP,
    MARGIN,
    RUN_LIMITS,
    SITUATION,
    FORK_NURSE,
    TALLY,
)
_RECORDS += RULED_NURSE, RULE_STEP, SERIES, COUNT, AXIS, NODE, LAYER


def _none(dtype: Any, axes: int = 1) -> np.ndarray:
    return np.zeros((0,) * axes, dtype)


# A problem fills in the parts that it uses. The others are empty, of the same types.
UNUSED: dict[str, Any] = {
    "run_steps": _none(RUN_STEP),
    "end_values": _none("i4"),
    "reserves": Reserves(_none("i8"), _none("i1", 3), _none("i4", 2)),
    "planner": Planner(
        _none(RUN_LIMITS, 2), _none("i2"), _none("i4", 2), _none("i2"), _none("i1"), 0, 0, 0
    ),
    "fork": Fork(_none(FORK_NURSE), _none(SITUATION), _none("i2"), _none("i2"), _none("i4")),
    "rules": Rules(
        *(_none(RULED_NURSE), _none("i4", 3), _none(RULE_STEP, 2), _none("i4", 3)),
        *(_none(SERIES), _none(COUNT), _none("i4", 2), _none("i2", 2), _none("i1", 2), _none("i4")),
    ),
    "lattice": Lattice(
        _none("i4", 2),
        _none(AXIS),
        _none(NODE),
        _none(LAYER),
        _none("i4"),
        _none("i4"),
        _none("i4"),
    ),
}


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
