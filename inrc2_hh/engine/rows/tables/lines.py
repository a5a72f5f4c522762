"""A nurse's part in the lines across nurses. Each line is a column of cover, after the last day."""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import at, subroutine
from inrc2_hh.engine.cover.flow import count_nurse, saving_of_next
from inrc2_hh.engine.cover.layout import Cover
from inrc2_hh.engine.rows.tables.layout import BARRED, Tables

_WORK_PER_TERM = 8


@subroutine
def count_in_lines(
    scalars: Record, cover: Cover, tables: Tables, nurse: int, day: int, duty: int, change: int
) -> None:
    """A nurse takes up a duty (`change` is 1), or gives it up (-1)."""
    first = tables.first_term[at(nurse), at(day), at(duty)]
    end = tables.first_term[at(nurse), at(day), at(duty + 1)]
    for term in range(first, end):
        line = tables.terms[at(term)]
        count_nurse(scalars, cover, line.day, line.duty, line.column, change)
    scalars.counters.work += _WORK_PER_TERM * (end - first)


@subroutine
def move_in_lines(
    scalars: Record,
    cover: Cover,
    tables: Tables,
    nurse: int,
    old: np.ndarray,
    new: np.ndarray,
    first: int,
    end: int,
) -> int:
    """A nurse goes from one row's days to another's. Returns the change in cost."""
    before = scalars.totals.cost
    for day in range(first, end):
        if old[at(day + 1)] != new[at(day + 1)]:
            count_in_lines(scalars, cover, tables, nurse, day, old[at(day + 1)], -1)
            count_in_lines(scalars, cover, tables, nurse, day, new[at(day + 1)], 1)
    return scalars.totals.cost - before


@subroutine
def subtract_line_savings(
    scalars: Record,
    cover: Cover,
    tables: Tables,
    nurse: int,
    day: int,
    present: int,
    costs: np.ndarray,
) -> None:
    """Take off each open duty's cost what it would save in the lines, were she not in them now."""
    count_in_lines(scalars, cover, tables, nurse, day, present, -1)
    for duty in range(len(costs)):
        if costs[duty] >= BARRED:
            continue
        first = tables.first_term[at(nurse), at(day), duty]
        end = tables.first_term[at(nurse), at(day), duty + 1]
        saved = 0
        for term in range(first, end):
            line = tables.terms[at(term)]
            staffed = cover.staffed[at(line.day), at(line.duty), at(line.column)]
            saved += saving_of_next(scalars, cover, line.day, line.duty, line.column, staffed)
        costs[duty] = min(max(costs[duty] - saved, -BARRED), BARRED - 1)
        scalars.counters.work += _WORK_PER_TERM * (end - first)
    count_in_lines(scalars, cover, tables, nurse, day, present, 1)
