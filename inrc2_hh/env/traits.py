"""What kind of ward a search is on. Typical traits are near 0, and none depends on units."""

import math
from typing import NamedTuple

from inrc2_hh.engine.search import Search


class Traits(NamedTuple):
    whole_period: float  # 1 for any ward's period, and 0 for a week of the competition
    nurses: float  # this and the next two are logs of their number
    weeks: float
    shifts: float
    load: float  # the share of the nurses' days that cover asks for
    hard_cover: float  # the share of that which is a hard minimum
    contrast: float  # the log of what the dearest nurse missing costs, in points
    counts: float  # the log of the count rules on a nurse
    hard_counts: float  # the share of counts that are hard
    uneven_counts: float  # how finely they must be counted, as when shifts differ in length
    soft_runs: float  # 1 if runs or sequences can be broken at a cost


def traits_of(search: Search) -> Traits:
    task = search.task
    window = search.window
    profile = window.state.rows.profile()
    nurses = len(task.nurses)
    wanted = max(float(window.wanted.sum()), 1)
    return Traits(
        whole_period=float(task.is_whole_period),
        nurses=math.log(nurses / 24),
        weeks=math.log(task.weeks / 4),
        shifts=math.log(len(task.shifts) / 3),
        load=4 * (wanted / nurses / len(window.wanted) - 0.6),
        hard_cover=2 * float(window.state.cover.minimum.sum()) / wanted,
        contrast=math.log(max(window.largest_saving, 1) / 100) / 1.5,
        counts=math.log1p(profile.resources / nurses) - 1,
        hard_counts=profile.hard_share,
        uneven_counts=profile.unevenness,
        soft_runs=float(profile.has_soft_runs),
    )
