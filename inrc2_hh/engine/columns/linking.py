"""The master's constraints across nurses, for the part of a roster that is free to change.

There is one for each column of cover that has limits. It asks for the cheapest staffing, and
*slacks* make up the difference, at the cost of each stretch of its convex cost. Nurses with several
skills count in a constraint of their group instead, which slacks at no cost share out.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.cover.layout import NO_MAXIMUM, Cover
from inrc2_hh.engine.state import State


class Entries(NamedTuple):
    """A sparse matrix, in order of its columns."""

    columns: np.ndarray
    constraints: np.ndarray
    values: np.ndarray


class Slacks(NamedTuple):
    costs: np.ndarray
    lengths: np.ndarray
    entries: Entries


class Linking:
    """Costs are in the task's units, and are 0 at the cheapest staffing.

    Parameters
    ----------
    state
        It holds the roster whose other cells stay.
    nurses, is_open
        Those who are free and, by their place in that list, day and duty, what they may do.
    hard_weight
        The cost of each nurse by whom hard cover is missed.

    Attributes
    ----------
    targets
        Each constraint's right-hand side.
    present_cost
        Of these constraints, under the state's roster.
    savings
        What all of cover saves against nobody working, where these constraints cost 0.
    """

    def __init__(
        self, state: State, nurses: np.ndarray, is_open: np.ndarray, hard_weight: float
    ) -> None:
        cover = state.cover
        self._shape = is_open.shape
        self._cover_shape = cover.minimum.shape
        has_limits = cover.true_savings.any(axis=3) | (cover.minimum > 0)
        has_limits |= cover.maximum < NO_MAXIMUM
        is_free = is_open & (is_open.sum(axis=2, keepdims=True) > 1)
        self._free_days = np.flatnonzero(is_free.any(axis=(0, 2)))
        place, day, duty = np.nonzero(is_free)
        owners, keys = _keys_of(state, nurses[place], day, duty)

        # Skills are shared out within a shift, so all of a shift's columns go in together.
        days = is_open.shape[1]
        is_reached = np.zeros(cover.minimum.shape, bool)
        is_reached.flat[keys[keys < cover.minimum.size]] = True
        is_reached[:days] = np.expand_dims(is_free.any(axis=0), 2)
        is_reached &= has_limits
        self._columns = np.flatnonzero(is_reached)
        is_shared = np.expand_dims(is_reached[:days].any(axis=2), 2) & _has_several_skills(cover)
        self._groups = np.flatnonzero(is_shared)
        constraint_of = np.full(cover.minimum.size + is_shared.size, -1)
        listed = np.append(self._columns, cover.minimum.size + self._groups)
        constraint_of[listed] = np.arange(len(listed))

        is_listed = constraint_of[keys] >= 0
        cells = np.flatnonzero(is_free)[owners[is_listed]]
        order = np.argsort(cells, kind="stable")
        self._cells = cells[order]
        self._constraints = constraint_of[keys[is_listed]][order]
        self._first_entry = np.searchsorted(self._cells, np.arange(is_open.size + 1))

        slopes = _slopes(state, self._columns, hard_weight)
        cheapest = (slopes < 0).sum(axis=1)
        self.targets = np.append(cheapest, np.zeros(len(self._groups))).astype(float)
        self.targets -= _settled_staffing(state, nurses, is_free, constraint_of, len(listed))
        self._shares = _shares(cover, self._groups, is_shared.shape, constraint_of)
        self.slacks = _slacks(slopes, len(self._columns), self._shares)
        is_taken = np.arange(slopes.shape[1]) < cover.staffed.flat[self._columns][:, None]
        self.present_cost = float(slopes[is_taken].sum() - slopes[slopes < 0].sum())
        staffed = cover.staffed.copy()
        staffed.flat[self._columns] = cheapest
        self.savings = _saved(cover, staffed) / int(state.scalars["sizes"]["scale"][0])

    def counted(self, owners: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of one of these rows, in order, and a constraint that one of its days counts in.

        `owners` are places among the free nurses.
        """
        _, days, duties = self._shape
        on_days = self._free_days
        cells = ((owners[:, None] * days + on_days) * duties + rows[:, on_days]).ravel()
        cell, entry = _ranges(self._first_entry[cells], self._first_entry[cells + 1])
        return cell // max(len(on_days), 1), self._constraints[entry]

    def pay(self, duals: np.ndarray) -> np.ndarray:
        """By free nurse, day and duty."""
        paid = np.bincount(self._cells, duals[self._constraints], len(self._first_entry) - 1)
        return paid.reshape(self._shape)

    def least_cost(self, duals: np.ndarray) -> float:
        """Their part of the Lagrangian bound, which holds for any duals."""
        costs, lengths, entries = self.slacks
        earned = np.bincount(
            entries.columns, entries.values * duals[entries.constraints], len(costs)
        )
        return float(duals @ self.targets + np.minimum(costs - earned, 0) @ lengths)

    def duals_from(self, multipliers: np.ndarray) -> np.ndarray:
        """From those on cover's columns. A group is paid what its best skill is."""
        duals = np.append(multipliers.flat[self._columns], np.full(len(self._groups), -np.inf))
        groups, columns = self._shares
        offered = np.where(columns < 0, 0, duals[columns])
        np.maximum.at(duals, len(self._columns) + groups, offered)
        return duals

    def multipliers_from(self, duals: np.ndarray) -> np.ndarray:
        multipliers = np.zeros(self._cover_shape)
        multipliers.flat[self._columns] = duals[: len(self._columns)]
        return multipliers


def _ranges(firsts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every number in these ranges, after the number of its range."""
    lengths = ends - firsts
    owners = np.repeat(np.arange(len(lengths)), lengths)
    return owners, np.arange(len(owners)) + (ends - np.cumsum(lengths))[owners]


def _saved(cover: Cover, staffed: np.ndarray) -> int:
    places = cover.true_savings.shape[3]
    listed = cover.true_savings[np.arange(places) < staffed[..., None]].sum(dtype=np.int64)
    beyond = np.maximum(staffed - places, 0).astype(np.int64) * cover.true_savings[..., -1]
    return int(listed + beyond.sum())


def _has_several_skills(cover: Cover) -> np.ndarray:
    return np.asarray(np.bitwise_count(cover.skills) > 1)


def _keys_of(
    state: State, nurse: np.ndarray, day: np.ndarray, duty: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Where these cells count: pairs of a cell's number and a key.

    A key is a place among cover's columns or, after those, among the days, duties and groups.
    """
    cover = state.cover
    tables = state.rows.tables
    _, duties, columns = cover.minimum.shape
    working = np.flatnonzero(duty)
    shift = day[working] * duties + duty[working]
    group = state.nurses["group"][nurse[working]]
    own_column = shift * columns + np.log2(cover.skills).astype(int)[group]
    own_group = cover.minimum.size + shift * len(cover.skills) + group
    owners = [working]
    keys = [np.where(_has_several_skills(cover)[group], own_group, own_column)]
    head_column = int(state.scalars["sizes"]["head_column"][0])
    if head_column:
        owners.append(working)
        keys.append(shift * columns + head_column)
    if len(tables.terms):
        first_term = tables.first_term
        cells, terms = _ranges(first_term[nurse, day, duty], first_term[nurse, day, duty + 1])
        lines = tables.terms[terms]
        owners.append(cells)
        keys.append((lines["day"] * duties + lines["duty"]) * columns + lines["column"])
    return np.concatenate(owners), np.concatenate(keys)


def _settled_staffing(
    state: State, nurses: np.ndarray, is_free: np.ndarray, constraint_of: np.ndarray, count: int
) -> np.ndarray:
    """What the cells that cannot change add to each constraint."""
    days = is_free.shape[1]
    is_settled = np.ones((len(state.nurses), days), bool)
    is_settled[nurses] = ~is_free.any(axis=2)
    nurse, day = np.nonzero(is_settled)
    duty = state.nurses["row"][nurse, day + 1].astype(int)
    constraints = constraint_of[_keys_of(state, nurse, day, duty)[1]]
    return np.bincount(constraints[constraints >= 0], minlength=count)


def _slopes(state: State, columns: np.ndarray, hard_weight: float) -> np.ndarray:
    """By column and the number already there, what the next nurse adds to the cost."""
    cover = state.cover
    most = len(state.nurses)
    if len(state.rows.tables.terms):  # A line may count a nurse on two days.
        most *= 2
    present = np.arange(most)
    savings = cover.true_savings.reshape(cover.minimum.size, -1)[columns]
    slopes = -savings[:, np.minimum(present, savings.shape[1] - 1)].astype(float)
    slopes /= state.scalars["sizes"]["scale"][0]
    slopes -= hard_weight * (present < cover.minimum.flat[columns][:, None])
    slopes += hard_weight * (present >= cover.maximum.flat[columns][:, None])
    return slopes


def _shares(
    cover: Cover, groups: np.ndarray, shape: tuple[int, ...], constraint_of: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a place among `groups` and the constraint of one of its skills, or -1 if none."""
    day, duty, group = np.unravel_index(groups, shape)
    holds = cover.skills[group, None] >> np.arange(cover.minimum.shape[2]) & 1
    place, skill = np.nonzero(holds)
    keys = np.ravel_multi_index((day[place], duty[place], skill), cover.minimum.shape)
    return place, constraint_of[keys]


def _slacks(slopes: np.ndarray, first_group: int, shares: tuple[np.ndarray, np.ndarray]) -> Slacks:
    most = slopes.shape[1]
    constraint, first = np.nonzero(np.diff(slopes, axis=1, prepend=np.nan) != 0)
    slope = slopes[constraint, first]
    lengths = np.diff(constraint * most + first, append=slopes.size)

    groups, skills = shares
    numbers = len(slope) + np.arange(len(groups))
    is_asked = skills >= 0
    columns = np.concatenate([np.arange(len(slope)), numbers, numbers[is_asked]])
    constraints = np.concatenate([constraint, first_group + groups, skills[is_asked]])
    signs = np.where(slope < 0, 1.0, -1.0)
    values = np.concatenate([signs, -np.ones(len(groups)), np.ones(is_asked.sum())])
    order = np.argsort(columns, kind="stable")
    return Slacks(
        costs=np.append(np.abs(slope), np.zeros(len(groups))),
        lengths=np.append(lengths, np.full(len(groups), most)),
        entries=Entries(columns[order], constraints[order], values[order]),
    )
