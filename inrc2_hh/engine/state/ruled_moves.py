"""The moves, where rows are priced by `Rules`. Each fills a draft, prices it, and may make it."""

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.state.arrays import REST, Cover, Records, Rules
from inrc2_hh.engine.state.cover import NOBODY, change_delta, replace_delta, restaff
from inrc2_hh.engine.state.rows import at
from inrc2_hh.engine.state.ruled_rows import BREAKING, book_draft, draft_change

# Units of work.
_PER_MOVE, _PER_DAY = 25, 2


@subroutine
def make_draft(
    tallies: Records,
    nurses: Records,
    cover: Cover,
    rules: Rules,
    nurse: int,
    draft: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Give a nurse a draft's days, whatever they cost."""
    record = nurses[at(nurse)]
    record.shift_cost += book_draft(tallies, rules, nurse, record.row[:], draft, first, end)
    for day in range(first, end):
        old, new = record.row[at(day + 1)], draft[at(day + 1)]
        record.row[at(day + 1)] = new
        if old != new and old != REST:
            restaff(tallies, cover, day, old, record.group, NOBODY)
        if old != new and new != REST:
            restaff(tallies, cover, day, new, NOBODY, record.group)


@inlined
def try_draft(
    tallies: Records,
    nurses: Records,
    cover: Cover,
    rules: Rules,
    nurse: int,
    first: int,
    end: int,
    tolerance: int,
) -> bool:
    """Give a nurse the first draft's days, if cost rises by at most `tolerance`."""
    tally, record, draft = tallies[0], nurses[at(nurse)], rules.drafts[0]
    tally.tried += 1
    tally.work += _PER_MOVE + _PER_DAY * (end - first)
    rise = draft_change(tallies, rules, nurse, record.row[:], draft, first, end)
    if rise > BREAKING // 2:
        return False
    for day in range(first, end):
        rise += change_delta(cover, day, record.group, record.row[at(day + 1)], draft[at(day + 1)])
    if rise > tolerance:
        return False
    make_draft(tallies, nurses, cover, rules, nurse, draft, first, end)
    tally.accepted += 1
    return True


@subroutine
def try_ruled_change(
    tallies: Records,
    nurses: Records,
    cover: Cover,
    rules: Rules,
    nurse: int,
    first: int,
    split: int,
    end: int,
    early: int,
    late: int,
    tolerance: int,
) -> bool:
    for day in range(first, end):
        rules.drafts[0, at(day + 1)] = early if day < split else late
    return try_draft(tallies, nurses, cover, rules, nurse, first, end, tolerance)


@subroutine
def try_ruled_swap(
    tallies: Records,
    nurses: Records,
    cover: Cover,
    rules: Rules,
    one: int,
    other: int,
    first: int,
    end: int,
    tolerance: int,
) -> bool:
    tally, a, b = tallies[0], nurses[at(one)], nurses[at(other)]
    for_a, for_b = rules.drafts[0], rules.drafts[1]
    tally.tried += 1
    tally.work += _PER_MOVE + _PER_DAY * (end - first)
    for day in range(first, end):
        for_a[at(day + 1)], for_b[at(day + 1)] = b.row[at(day + 1)], a.row[at(day + 1)]
    rise = draft_change(tallies, rules, one, a.row[:], for_a, first, end)
    if rise > BREAKING // 2 + BREAKING * rules.nurses[at(other)].broken:
        return False
    rise += draft_change(tallies, rules, other, b.row[:], for_b, first, end)
    for day in range(first, end if a.group != b.group else first):
        duty_a, duty_b = a.row[at(day + 1)], b.row[at(day + 1)]
        if duty_a != duty_b:
            rise += replace_delta(cover, day, duty_a, a.group, b.group)
            rise += replace_delta(cover, day, duty_b, b.group, a.group)
    if rise > tolerance:
        return False
    make_draft(tallies, nurses, cover, rules, one, for_a, first, end)
    make_draft(tallies, nurses, cover, rules, other, for_b, first, end)
    tally.accepted += 1
    return True
