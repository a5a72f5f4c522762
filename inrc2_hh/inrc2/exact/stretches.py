"""A long horizon decided a few days at a time, since the time that HiGHS takes grows too fast.

Only one day's shifts bind the next day's. So a week is covered together with the days after it,
and is then kept. If that leads to a dead end, the stretch starts earlier and is tried again.
"""

from collections.abc import Sequence
from dataclasses import replace

from inrc2_hh.inrc2.exact.model import Cell, Duties, Staff, cover

_KEPT_DAYS, _DAYS_AHEAD = 7, 3


def cover_in_turn(
    staff: Staff, cells: Sequence[Cell], deadline: float
) -> tuple[Duties | None, Sequence[Cell]]:
    """Duties that meet the minimums; or None, and the cells of a stretch that cannot be covered."""
    by_day: list[list[Cell]] = [[] for _ in range(max((c.day + 1 for c in cells), default=0))]
    for cell in cells:
        by_day[cell.day].append(cell)
    kept: list[Duties] = []
    names = list(staff.scenario.nurse_index)
    while len(kept) < len(by_day):
        end, back = len(kept) + _KEPT_DAYS, 0
        while True:
            first = max(len(kept) - back, 0)
            stretch = [cell for day in by_day[first : end + _DAYS_AHEAD] for cell in day]
            start = staff
            if first:
                last = {name: kept[first - 1].get((name, first - 1), (None,))[0] for name in names}
                start = replace(staff, last_shift=last, first_day=first)
            if (duties := cover(start, stretch, deadline)) is not None:
                break
            # With everyone rested before it, a stretch is as easy as it can ever be.
            if first == 0 or cover(staff, stretch, deadline) is None:
                return None, stretch
            back = 2 * back + _KEPT_DAYS
        kept[first:] = [{} for _ in range(first, end)]
        for (nurse, day), duty in duties.items():
            if day < end:
                kept[day][nurse, day] = duty
    return {key: duty for day in kept for key, duty in day.items()}, ()
