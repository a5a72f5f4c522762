"""Where a printed roster breaks into pages."""

from collections.abc import Sequence
from itertools import groupby

from inrc2_hh.model.ward import Ward


def pages_of_weeks(ward: Ward, widths: Sequence[float], room: float) -> list[range]:
    """The days of each page, given each day's width. A new page starts on a Monday."""
    by_week = groupby(range(len(widths)), lambda day: (day + ward.weekday(0)) // 7)
    weeks = [list(days) for _, days in by_week]
    pages = _filled(weeks, widths, room)
    # As many pages, but filled evenly, so that the last does not hold a day or two.
    even = sum(widths) / len(pages)
    while even < room:
        if len(_filled(weeks, widths, even)) == len(pages):
            return _filled(weeks, widths, even)
        even += max(max(widths), 1)
    return pages


def _filled(weeks: list[list[int]], widths: Sequence[float], room: float) -> list[range]:
    pages: list[range] = []
    for week in weeks:
        end = week[-1] + 1
        if pages and sum(widths[pages[-1].start : end]) <= room:
            pages[-1] = range(pages[-1].start, end)
        else:
            pages.append(range(week[0], end))
    return pages
