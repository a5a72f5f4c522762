"""What the kernels work on, as far as it is the same under both models of a row.

Costs are whole numbers, in the state's own units. Single numbers are kept in small records, one
for each owner. Those lie side by side in `State.scalars`, so that one pointer reaches them all.
"""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Record, Records, empty, record
from inrc2_hh.engine.compiling.kernels import at, inlined
from inrc2_hh.engine.cover.layout import FLOW_SCRATCH, LAGRANGIAN, Cover, empty_cover
from inrc2_hh.model.ward import MAX_DAYS
from inrc2_hh.settings.numbers import Numbers

REST = 0
# The two circles from which a nurse's partner in a swap is drawn.
SAME_SKILLS = 0
OTHER_SKILLS = 1

_WORDS_OF_DAYS = MAX_DAYS // 64 + 1

SIZES = record(
    ("days", "i8"),
    ("weeks", "i8"),
    ("duties", "i8"),
    ("known_days", "i8"),  # the first days, whose demand is not a forecast
    ("futures", "i8"),  # scenarios of the next week's demand; see `rows.bits`
    ("path_weeks", "i8"),  # from the window's start to its end, along any one future
    ("path_days", "i8"),
    ("head_column", "i8"),  # of cover, which counts all on a shift; 0 if there is none
    ("cell_work", "i8"),  # of surveying one cell of cover
    ("scale", "i8"),  # the state's units of cost for one of the ward's
    ("point", "f8"),  # and for one point of temperature or penalty
)
TOTALS = record(
    ("cost", "i8"),
    ("uncovered", "i8"),  # nurses that hard cover lacks, or has too many
    ("broken", "i8"),  # the amount by which rows break hard rules
)
COUNTERS = record(
    ("work", "i8"),
    ("tried", "i8"),  # moves
    ("accepted", "i8"),
    ("rows_planned", "i8"),  # by the tables' planner, which does not see every cost
    ("rows_refused", "i8"),  # those of them that were new, and were not taken
    ("random", "u8"),  # the generator's state
    ("turn", "i8"),  # the nurse who was last offered a new row
)
# The parameters of `best_row`. See `Moves` in `settings.numbers`.
BEST_ROW = record(("focus", "f8"), ("leniency", "f8"))


def scalars_record(rows: np.dtype) -> np.dtype:
    """The type of `State.scalars`, given the record that the row model owns."""
    return record(
        ("counters", COUNTERS),
        ("totals", TOTALS),
        ("sizes", SIZES),
        ("lagrangian", LAGRANGIAN),
        ("best_row", BEST_ROW),
        ("rows", rows),
        ("flow", FLOW_SCRATCH),
    )


def nurse_record(*own_fields: tuple[Any, ...]) -> np.dtype:
    """The type of `State.nurses`, given the fields that the row model adds."""
    return record(
        *own_fields,
        ("group", "i4"),
        ("shift_cost", "i4"),  # the part of the row's cost that depends on which shifts it works
        ("first_partner", "i4", (2,)),  # by circle: where it starts in `State.partners`
        ("partner_count", "i4", (2,)),
        ("change_rate", "f4"),  # the share of her recent new rows that differed from the old
        ("credit", "f4"),  # towards her next turn
        ("skip_rate", "f4"),  # the share of her turns that she sits out
        ("has_held", "i4"),  # whether `held` has any day
        ("held", "i8", (_WORDS_OF_DAYS,)),  # as bits, the days that no move may change
        ("row", "i1", (MAX_DAYS + 2,)),  # the duty before the window, then day d's at d + 1
    )


class State(NamedTuple):
    """Everything that a heuristic reads or changes."""

    scalars: Records  # one record
    nurses: Records
    partners: np.ndarray  # lists of nurses to swap with
    cover: Cover
    rows: Any  # a `Rows`, whose class decides which row model the kernels are compiled for


def empty_state(scalars: np.dtype, nurse: np.dtype, rows: Any) -> State:
    """A state with no contents, whose types are those of any other under this row model."""
    return State(empty(scalars), empty(nurse), empty("i4"), empty_cover(), rows)


def new_scalars(
    kind: np.dtype, numbers: Numbers, days: int, duties: int, scale: int, point: float
) -> Records:
    """For a window whose days are all known."""
    scalars = np.zeros(1, kind)
    sizes = scalars["sizes"]
    sizes["days"] = sizes["known_days"] = sizes["path_days"] = days
    sizes["weeks"] = sizes["path_weeks"] = days // 7
    sizes["duties"] = duties
    sizes["futures"] = 1
    sizes["scale"] = scale
    sizes["point"] = point
    scalars["best_row"]["leniency"] = numbers.moves.leniency
    scalars["best_row"]["focus"] = numbers.moves.focus
    lagrangian = scalars["lagrangian"]
    lagrangian["reference_multiplier"] = numbers.lagrangian.reference_multiplier * point
    lagrangian["max_multiplier_ratio"] = numbers.lagrangian.max_multiplier_ratio
    return scalars


def list_partners(nurses: Records, skills: np.ndarray) -> np.ndarray:
    """Make `State.partners` from each group's skills, and point the nurses into it."""
    lists = []
    start = 0
    skills_by_nurse = skills[nurses["group"]]
    for group, own in enumerate(skills):
        members = nurses["group"] == group
        related = ~members & (skills_by_nurse & own > 0)
        # A nurse with nobody to swap with in one circle turns to the other.
        circles = {
            SAME_SKILLS: members if members.sum() > 1 else members | related,
            OTHER_SKILLS: related if related.any() else members,
        }
        for circle, is_partner in circles.items():
            partners = np.flatnonzero(is_partner).astype(np.int32)
            nurses["first_partner"][members, circle] = start
            nurses["partner_count"][members, circle] = len(partners)
            lists.append(partners)
            start += len(partners)
    return np.concatenate(lists)


def held_cells(nurses: Records, days: int) -> np.ndarray:
    """Whether each nurse's duty on each day is held."""
    words = nurses["held"].astype("<i8", order="C")
    return np.unpackbits(words.view(np.uint8), axis=1, count=days, bitorder="little").astype(bool)


def hold_cells(nurses: Records, cells: np.ndarray) -> None:
    """Let no move change these cells, which are flags by nurse and by day from the first."""
    flags = np.zeros((len(nurses), 64 * _WORDS_OF_DAYS), bool)
    flags[:, : cells.shape[1]] = cells
    nurses["held"] |= np.packbits(flags, axis=1, bitorder="little").view("<i8")
    nurses["has_held"] = nurses["held"].any(axis=1)


@inlined
def is_held(nurse: Record, day: int) -> bool:
    return nurse.held[at(day >> 6)] >> (day & 63) & 1 != 0
