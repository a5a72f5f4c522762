"""The method of multipliers on the master, by coordinate descent.

A nurse's shares move in pairs, between her *pivot* column and each other one, as far as lowers the
augmented Lagrangian. After each sweep over all nurses and slacks the duals follow the residuals.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, empty, record
from inrc2_hh.engine.compiling.kernels import Entry, at, inlined, kernel

CONSTRAINT = record(
    ("dual", "f8"),
    ("mean_dual", "f8"),  # over the second half of the sweeps
    ("penalty", "f8"),
    ("residual", "f8"),
)
# The share of its full step that a dual takes.
_DUAL_STEP = 0.5
# A column with a smaller share makes a poor pivot.
_LEAST_PIVOT = 0.02


class Variables(NamedTuple):
    """Columns or slacks. Those entries of variable v lie from `firsts[v]` to `firsts[v + 1]`."""

    values: np.ndarray
    costs: np.ndarray
    firsts: np.ndarray
    constraints: np.ndarray


@inlined
def _entries_of(variables: Variables, number: int) -> range:
    return range(variables.firsts[at(number)], variables.firsts[at(number + 1)])


@inlined
def _pick_pivot(shares: np.ndarray, first: int, end: int, turn: int) -> int:
    """The largest share on even turns. On odd ones others get their chance."""
    if turn & 1:
        for attempt in range(3):
            column = first + (7 * turn + 5 * attempt) % (end - first)
            if shares[at(column)] > _LEAST_PIVOT:
                return column
    pivot = first
    for column in range(first, end):
        if shares[at(column)] > shares[at(pivot)]:
            pivot = column
    return pivot


@inlined
def _mark(
    columns: Variables, pivot: int, prices: np.ndarray, penalties: np.ndarray, marks: np.ndarray
) -> tuple[float, float]:
    """Mark the pivot's constraints with their penalties. Returns its reduced cost and their sum."""
    reduced = columns.costs[at(pivot)]
    curvature = 0.0
    for entry in _entries_of(columns, pivot):
        constraint = columns.constraints[at(entry)]
        reduced -= prices[constraint]
        curvature += penalties[constraint]
        marks[constraint] = penalties[constraint]
    return reduced, curvature


@inlined
def _unmark(columns: Variables, pivot: int, marks: np.ndarray) -> None:
    for entry in _entries_of(columns, pivot):
        constraint = columns.constraints[at(entry)]
        marks[constraint] = 0.0


@inlined
def _shift(
    columns: Variables, column: int, step: float, prices: np.ndarray, penalties: np.ndarray
) -> None:
    columns.values[at(column)] += step
    for entry in _entries_of(columns, column):
        constraint = columns.constraints[at(entry)]
        prices[constraint] -= step * penalties[constraint]


@inlined
def _descend_nurse(
    columns: Variables,
    first: int,
    end: int,
    turn: int,
    prices: np.ndarray,
    penalties: np.ndarray,
    marks: np.ndarray,
) -> None:
    shares = columns.values
    pivot = _pick_pivot(shares, first, end, turn)
    pivot_cost, pivot_curvature = _mark(columns, pivot, prices, penalties, marks)
    for column in range(first, end):
        reduced = columns.costs[at(column)]
        curvature = 0.0
        common = 0.0
        for entry in _entries_of(columns, column):
            constraint = columns.constraints[at(entry)]
            reduced -= prices[constraint]
            curvature += penalties[constraint]
            common += marks[constraint]
        if column == pivot or (shares[at(column)] == 0 and reduced >= pivot_cost):
            continue
        curvature = max(curvature + pivot_curvature - 2 * common, 1e-9)
        step = max((pivot_cost - reduced) / curvature, -shares[at(column)])
        step = min(step, shares[at(pivot)])
        _shift(columns, column, step, prices, penalties)
        _shift(columns, pivot, -step, prices, penalties)
        pivot_cost -= step * (pivot_curvature - common)
        if shares[at(pivot)] == 0:
            _unmark(columns, pivot, marks)
            pivot = column
            pivot_cost, pivot_curvature = _mark(columns, pivot, prices, penalties, marks)
    _unmark(columns, pivot, marks)


@inlined
def _descend_slacks(
    slacks: Variables,
    signs: np.ndarray,
    lengths: np.ndarray,
    prices: np.ndarray,
    penalties: np.ndarray,
) -> None:
    for slack in range(len(lengths)):
        reduced = slacks.costs[slack]
        curvature = 0.0
        for entry in _entries_of(slacks, slack):
            reduced -= signs[at(entry)] * prices[slacks.constraints[at(entry)]]
            curvature += penalties[slacks.constraints[at(entry)]]
        value = slacks.values[slack]
        if value == 0 and reduced >= 0:
            continue
        step = min(max(-reduced / curvature, -value), lengths[slack] - value)
        slacks.values[slack] += step
        for entry in _entries_of(slacks, slack):
            constraint = slacks.constraints[at(entry)]
            prices[constraint] -= step * signs[at(entry)] * penalties[constraint]


@kernel
def descend(
    constraints: Records,
    columns: Variables,
    first_columns: np.ndarray,
    slacks: Variables,
    signs: np.ndarray,
    lengths: np.ndarray,
    scratch: np.ndarray,
    sweeps: int,
) -> None:
    """`first_columns` are by nurse. `scratch` is three rows of zeros, by constraint."""
    prices = scratch[0]  # what one more nurse is worth, with the penalty
    penalties = scratch[1]
    marks = scratch[2]
    for number in range(len(constraints)):
        constraint = constraints[number]
        prices[number] = constraint.dual - constraint.penalty * constraint.residual
        penalties[number] = constraint.penalty
        constraint.mean_dual = 0.0
    averaged = sweeps - sweeps // 2
    for sweep in range(sweeps):
        for nurse in range(len(first_columns) - 1):
            first = first_columns[nurse]
            end = first_columns[nurse + 1]
            if end - first > 1:
                _descend_nurse(columns, first, end, sweep, prices, penalties, marks)
        _descend_slacks(slacks, signs, lengths, prices, penalties)
        for number in range(len(constraints)):
            constraint = constraints[number]
            excess = constraint.dual - prices[number]
            constraint.residual = excess / constraint.penalty
            if sweep >= sweeps - averaged:
                constraint.mean_dual += prices[number] / averaged
            constraint.dual -= _DUAL_STEP * excess
            prices[number] -= _DUAL_STEP * excess


def entries() -> list[Entry]:
    numbers = empty("f8")
    variables = Variables(numbers, numbers, empty("i8"), empty("u4"))
    arguments = empty(CONSTRAINT), variables, empty("i8"), variables, numbers, numbers
    return [Entry(descend, (*arguments, empty("f8", 2), 1))]
