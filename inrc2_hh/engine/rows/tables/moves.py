"""The moves on rows that are costed by tables. Each fills a draft, costs it, and may make it."""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.cover.flow import NOBODY, change_delta, replace_delta, restaff
from inrc2_hh.engine.cover.layout import Cover
from inrc2_hh.engine.rows.tables.cost import BREAKING, book_draft, draft_delta
from inrc2_hh.engine.rows.tables.layout import Tables
from inrc2_hh.engine.rows.tables.lines import move_in_lines
from inrc2_hh.engine.state import REST, State, is_held

_WORK_PER_MOVE = 9
_WORK_PER_DAY = 1


@inlined
def _count_move(scalars: Record, days: int) -> None:
    scalars.counters.tried += 1
    scalars.counters.work += _WORK_PER_MOVE + _WORK_PER_DAY * days


@inlined
def _changes_held(nurse: Record, draft: np.ndarray, first: int, end: int) -> bool:
    if nurse.has_held:
        for day in range(first, end):
            if is_held(nurse, day) and draft[at(day + 1)] != nurse.row[at(day + 1)]:
                return True
    return False


@subroutine
def _make_draft(
    scalars: Record,
    cover: Cover,
    tables: Tables,
    nurse: int,
    record: Record,
    draft: np.ndarray,
    first: int,
    end: int,
) -> None:
    """Give a nurse a draft's days, whatever they cost."""
    record.shift_cost += book_draft(scalars, tables, nurse, record.row[:], draft, first, end)
    if len(tables.terms):
        move_in_lines(scalars, cover, tables, nurse, record.row[:], draft, first, end)
    for day in range(first, end):
        old = record.row[at(day + 1)]
        new = draft[at(day + 1)]
        if old == new:
            continue
        record.row[at(day + 1)] = new
        if old != REST:
            restaff(scalars, cover, day, old, record.group, NOBODY)
        if new != REST:
            restaff(scalars, cover, day, new, NOBODY, record.group)


@inlined
def set_row(state: State, nurse: int, duties: np.ndarray) -> None:
    tables = state.rows.tables
    draft = tables.drafts[0]
    for day in range(len(duties)):
        draft[day + 1] = duties[day]
    record = state.nurses[at(nurse)]
    _make_draft(state.scalars[0], state.cover, tables, nurse, record, draft, 0, len(duties))


@inlined
def try_draft(
    scalars: Record,
    cover: Cover,
    tables: Tables,
    nurse: int,
    record: Record,
    first: int,
    end: int,
    tolerance: int,
) -> bool:
    """Give a nurse the first draft's days, if cost rises by at most `tolerance`."""
    draft = tables.drafts[0]
    _count_move(scalars, end - first)
    if _changes_held(record, draft, first, end):
        return False
    rise = draft_delta(scalars, tables, nurse, record.row[:], draft, first, end)
    if rise > BREAKING // 2:
        return False
    for day in range(first, end):
        old = record.row[at(day + 1)]
        rise += change_delta(cover.marginals, day, record.group, old, draft[at(day + 1)])
    if len(tables.terms):  # A line may count several of the days, so it is tried and put back.
        rise += move_in_lines(scalars, cover, tables, nurse, record.row[:], draft, first, end)
        move_in_lines(scalars, cover, tables, nurse, draft, record.row[:], first, end)
    if rise > tolerance:
        return False
    _make_draft(scalars, cover, tables, nurse, record, draft, first, end)
    scalars.counters.accepted += 1
    return True


@inlined
def try_change(
    state: State,
    nurse: int,
    first: int,
    split: int,
    end: int,
    early: int,
    late: int,
    tolerance: int,
) -> bool:
    tables = state.rows.tables
    for day in range(first, end):
        tables.drafts[0, at(day + 1)] = early if day < split else late
    record = state.nurses[at(nurse)]
    return try_draft(state.scalars[0], state.cover, tables, nurse, record, first, end, tolerance)


@inlined
def try_swap(state: State, one: int, other: int, first: int, end: int, tolerance: int) -> bool:
    scalars = state.scalars[0]
    cover = state.cover
    tables = state.rows.tables
    a = state.nurses[at(one)]
    b = state.nurses[at(other)]
    draft_a = tables.drafts[0]
    draft_b = tables.drafts[1]
    _count_move(scalars, end - first)
    for day in range(first, end):
        draft_a[at(day + 1)] = b.row[at(day + 1)]
        draft_b[at(day + 1)] = a.row[at(day + 1)]
    if _changes_held(a, draft_a, first, end) or _changes_held(b, draft_b, first, end):
        return False
    rise = draft_delta(scalars, tables, one, a.row[:], draft_a, first, end)
    # The other nurse can mend no more than she breaks.
    if rise > BREAKING // 2 + BREAKING * tables.nurses[at(other)].broken:
        return False
    rise += draft_delta(scalars, tables, other, b.row[:], draft_b, first, end)
    if a.group != b.group:
        for day in range(first, end):
            duty_a = a.row[at(day + 1)]
            duty_b = b.row[at(day + 1)]
            if duty_a != duty_b:
                rise += replace_delta(cover.marginals, day, duty_a, a.group, b.group)
                rise += replace_delta(cover.marginals, day, duty_b, b.group, a.group)
    if len(tables.terms) and rise < BREAKING // 2:
        rise += move_in_lines(scalars, cover, tables, one, a.row[:], draft_a, first, end)
        rise += move_in_lines(scalars, cover, tables, other, b.row[:], draft_b, first, end)
        move_in_lines(scalars, cover, tables, other, draft_b, b.row[:], first, end)
        move_in_lines(scalars, cover, tables, one, draft_a, a.row[:], first, end)
    if rise > tolerance:
        return False
    _make_draft(scalars, cover, tables, one, a, draft_a, first, end)
    _make_draft(scalars, cover, tables, other, b, draft_b, first, end)
    scalars.counters.accepted += 1
    return True
