"""First rows that keep pace with their hard counts: by half time, half of the hours are worked.

The planner moves a total by only a few shifts at a time. From days off, a year's hours would take
it dozens of turns, in which rows break their other hard rules to get there.
"""

import numpy as np

from inrc2_hh.engine.rows.tables.layout import BARRED, Tables
from inrc2_hh.engine.state import REST
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

# A duty's score is its squared distance from the pace, in shifts. These are added to it.
_BREAKING_A_RUN = 1e6
_NOISE = 0.5


def paced_rows(
    tables: Tables, counts_before: np.ndarray, first_weekday: int, rng: np.random.Generator
) -> np.ndarray:
    """Greedily, a day at a time and with no regard to cost. They may still break some rules."""
    nurses, days, _ = tables.cells.shape
    rows = np.full((nurses, days), REST, np.int8)
    pace = _Pace(tables, counts_before)
    states = tables.states[:, :, 0]
    is_used = np.arange(states.shape[1]) < tables.nurses["automata"][:, None]
    yesterday = rows[:, 0].copy()
    for day in range(days):
        is_employed = (tables.nurses["first_day"] <= day) & (day < tables.nurses["end_day"])
        is_read = is_used & is_employed[:, None]
        arcs = _arcs(tables, states, day)
        amounts = pace.amounts(day, (first_weekday + day) % 7, yesterday)
        scores = pace.distances(day, amounts)
        scores += _BREAKING_A_RUN * arcs["broken"].sum(axis=1, where=is_read[..., None])
        scores += _NOISE * rng.random(scores.shape)
        scores[tables.cells[:, day] >= BARRED] = np.inf
        today = scores.argmin(axis=1)
        pace.add(day, amounts, today)
        states = np.where(is_read, arcs["next"][np.arange(nurses), :, today], states)
        rows[:, day] = today
        yesterday = today
    return rows


def _arcs(tables: Tables, states: np.ndarray, day: int) -> np.ndarray:
    """By nurse, automaton and duty."""
    nurses, _, duties = tables.cells.shape
    symbols = np.tile(np.arange(duties), (nurses, 1))
    symbols[:, REST] = tables.rest_symbols[:, day]
    return np.asarray(tables.transitions[states[..., None], symbols[:, None]])


class _Pace:
    """The totals so far of the hard counts. Arrays are by their resources."""

    def __init__(self, tables: Tables, counts_before: np.ndarray) -> None:
        sizes = tables.nurses["end_resource"] - tables.nurses["first_resource"]
        owners = np.repeat(np.arange(len(sizes)), sizes)
        is_hard = tables.counts["is_hard"][tables.resources["first_count"]] > 0
        self._tables = tables
        self._resources = tables.resources[is_hard]
        self._owners = owners[is_hard]
        self._before = counts_before
        self._added = np.zeros(len(counts_before))  # by count

    def _counts_on(self, day: int) -> tuple[np.ndarray, np.ndarray]:
        """Each resource's count, and whether it has one that spans the day."""
        spans = self._tables.span_of[self._resources["spans"], day]
        return self._resources["first_count"] + np.maximum(spans, 0), spans >= 0

    def amounts(self, day: int, weekday: int, yesterday: np.ndarray) -> np.ndarray:
        """By duty too."""
        tables = self._tables
        resources = self._resources
        rows = resources["amounts"].copy()
        is_dated = resources["calendar"] >= 0
        rows[is_dated] = tables.amounts_on[resources["calendar"][is_dated], day]
        amounts = tables.amounts[rows]
        is_counted = resources["is_weekends"] == 0
        if weekday == SATURDAY:
            is_counted[:] = True
        elif weekday == SUNDAY:
            is_counted |= tables.amounts[rows, yesterday[self._owners]] == 0
        is_counted &= self._counts_on(day)[1]
        return np.asarray(amounts * is_counted[:, None])

    def distances(self, day: int, amounts: np.ndarray) -> np.ndarray:
        """By nurse and duty, how far her counts would be from their limits, pro rata."""
        numbers, _ = self._counts_on(day)
        counts = self._tables.counts[numbers]
        share = np.clip((day + 1 - counts["first"]) / (counts["end"] - counts["first"]), 0, 1)
        least = share * (counts["least"] - self._before[numbers])
        most = share * (counts["most"] - self._before[numbers])
        so_far = self._added[numbers]
        peaks = self._resources["peak"]
        # Most counts are caps that are far off, and add nothing.
        near = np.flatnonzero((so_far < least) | (so_far + peaks > most))
        added = so_far[near, None] + amounts[near]
        outside = np.maximum(np.maximum(least[near, None] - added, added - most[near, None]), 0)
        distances = np.zeros(self._tables.cells[:, day].shape)
        np.add.at(distances, self._owners[near], (outside / peaks[near, None]) ** 2)
        return distances

    def add(self, day: int, amounts: np.ndarray, duties: np.ndarray) -> None:
        numbers, _ = self._counts_on(day)
        self._added[numbers] += amounts[np.arange(len(numbers)), duties[self._owners]]
