"""The parts of the state that every problem lays out alike."""

import numpy as np

from inrc2_hh.engine.state import arrays
from inrc2_hh.engine.state.arrays import Cover
from inrc2_hh.settings.numbers import Numbers

NO_MAXIMUM = 1 << 20


def lay_out_tally(numbers: Numbers, days: int, scale: int, point: float) -> np.ndarray:
    tally = np.zeros(1, arrays.TALLY)
    tally["days"] = tally["known_days"] = tally["path_days"] = days
    tally["weeks"] = tally["path_weeks"] = days // 7
    tally["futures"], tally["scale"], tally["point"] = 1, scale, point
    tally["leniency"], tally["focus"] = numbers.moves.leniency, numbers.moves.focus
    tally["hope"] = numbers.moves.hope * point
    tally["usual_price"], tally["dearest"] = numbers.prices.usual * point, numbers.prices.dearest
    return tally


def lay_out_cover(
    skills: np.ndarray,
    minimum: np.ndarray,
    maximum: np.ndarray,
    worth: np.ndarray,
    prices: np.ndarray,
) -> Cover:
    """Cover that nobody fills yet. Days off have cells too, which stay empty and free."""
    margins = np.zeros((*minimum.shape[:2], len(skills)), arrays.MARGIN)
    margins["skills"] = skills
    placed = np.zeros((*margins.shape, minimum.shape[2]), np.int16)
    staffed = np.zeros_like(minimum)
    return Cover(
        margins,
        staffed,
        placed,
        minimum,
        maximum,
        worth,
        worth.copy(),
        prices,
        skills.astype(np.int64),
    )


def lay_out_mates(nurses: np.ndarray, skills: np.ndarray) -> np.ndarray:
    lists, start, held = [], 0, skills[nurses["group"]]
    for group, own in enumerate(skills):
        members = nurses["group"] == group
        related = ~members & (held & own > 0)
        # A nurse with nobody to swap with in one circle turns to the other.
        circles = (
            (members if members.sum() > 1 else members | related),
            (related if related.any() else members),
        )
        for circle, mates in enumerate(circles):
            lists.append(np.flatnonzero(mates).astype(np.int32))
            nurses["mates"][members, circle], nurses["mate_count"][members, circle] = (
                start,
                len(lists[-1]),
            )
            start += len(lists[-1])
    return np.concatenate(lists)
