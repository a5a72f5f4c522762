"""The Lagrangian relaxation of a ward's cover, and of the counts that a shortest path cannot track.

Pay each nurse a multiplier for each day and shift, and let the ward buy its cover at the same
multipliers. Whatever they are, no roster costs less than all the nurses' cheapest rows plus the
ward's cheapest cover.
"""

import math

import numpy as np

from inrc2_hh.engine.arrays import aligned
from inrc2_hh.engine.rows.tables.layout import AXES, BARRED, ONCE
from inrc2_hh.engine.rows.tables.relaxation import cheapest_rows
from inrc2_hh.engine.rows.tables.shortest_path import HARD, NO_RESOURCE, OUT_OF_ROOM
from inrc2_hh.engine.tasks.period import PeriodTask

_LABELS = 1 << 24  # the room that the shortest path gets
_LARGEST_AXIS = 511
_LARGEST_MULTIPLIER = HARD // 8
_NO_MOST = 1 << 28  # A count's most from here on stands for none.


class Relaxation:
    """Its multipliers are those on cover, and then those on counts, in the state's units.

    Parameters
    ----------
    most_labels
        That one nurse's row may take, for each state of its automaton. With more, more resources
        are tracked exactly.

    Attributes
    ----------
    tracked
        By nurse and axis, a resource that is tracked, and the axis's size.
    lowest, highest
        The range of each multiplier.
    scales
        A factor on each multiplier's steps.
    """

    def __init__(self, task: PeriodTask, most_labels: int) -> None:
        state = task.open().state
        graph = state.rows.graph._replace(labels=aligned(_LABELS, np.int32))
        # What the lines pay is taken off the cells, which the task's searches share.
        self._cells = state.rows.tables.cells
        self._tables = state.rows.tables._replace(cells=self._cells.copy())
        self._state = state._replace(rows=state.rows._replace(graph=graph, tables=self._tables))
        self._term_cells, self._term_columns = self._list_terms()
        self._most_labels = most_labels
        self._head_column = int(state.scalars["sizes"]["head_column"][0])
        self._cost_uncovered = task.cost_uncovered
        self._before = task.counts_before()
        columns = np.arange(state.cover.minimum.shape[2])
        self._holds = (state.cover.skills[:, None] >> columns) & 1 > 0  # by group and column
        nurses = len(state.nurses)
        self._rows = np.zeros((nurses, task.ward.days), np.int8)
        self._costs = np.zeros(nurses, np.int64)
        self._list_cover(2 * nurses if len(self._term_cells) else nurses)
        self._make_resources_exact()
        self.tracked = np.array([self._axes(nurse) for nurse in range(nurses)])
        self._set_ranges()

    def value(self, multipliers: np.ndarray) -> tuple[float, np.ndarray]:
        """The bound at these multipliers, and a subgradient."""
        cover = self._state.cover
        whole = np.rint(np.clip(multipliers, self.lowest, self.highest)).astype(np.int64)
        on_cover = whole[: cover.multipliers.size].reshape(cover.multipliers.shape)
        on_counts = whole[cover.multipliers.size :]

        # A nurse fills the skill that pays best.
        offered = np.where(self._holds, on_cover[:, :, None, :], -2 * _LARGEST_MULTIPLIER)
        pay = offered.max(axis=3)
        if self._head_column:
            pay += on_cover[:, :, self._head_column, None]
        self._pay_for_lines(on_cover)
        self._tables.counts["multiplier"] = on_counts
        cheapest_rows(self._state, pay.astype(np.int32), self.tracked, self._costs, self._rows)
        too_large = self._costs == OUT_OF_ROOM
        if too_large.any():
            if (self.tracked[too_large, 0, 0] == NO_RESOURCE).any():
                return -math.inf, np.zeros(len(multipliers))
            self._drop_largest_axis(too_large)
            return self.value(multipliers)
        supplied = self._supplied(offered.argmax(axis=3))

        buying = on_cover[..., None] * self._staffings - self._savings
        cheapest = buying.argmin(axis=3)[..., None]
        bought = np.take_along_axis(self._staffings, cheapest, axis=3)[..., 0]

        steps = (self._tables.counts["drafted"] - self._before) / self._stride
        limits = np.where(on_counts > 0, self._most, self._least)
        excess = steps - np.where(on_counts == 0, np.clip(steps, self._least, self._most), limits)

        cost_of_cover = self._cost_uncovered + buying.min(axis=3).sum()
        total = cost_of_cover + self._costs.sum() - on_counts @ limits
        return float(total), np.concatenate([(bought - supplied).ravel(), excess])

    def _list_terms(self) -> tuple[np.ndarray, np.ndarray]:
        """Each term's cell and its line's column of cover, as places in the flat arrays."""
        terms = self._tables.terms
        if not len(terms):
            return np.zeros(0, int), np.zeros(0, int)
        cells = np.repeat(np.arange(self._cells.size), np.diff(self._tables.first_term).ravel())
        places = terms["day"], terms["duty"], terms["column"]
        return cells, np.ravel_multi_index(places, self._state.cover.multipliers.shape)

    def _pay_for_lines(self, on_cover: np.ndarray) -> None:
        if len(self._term_cells):
            paid = np.bincount(
                self._term_cells, on_cover.flat[self._term_columns], self._cells.size
            )
            less = self._cells - paid.reshape(self._cells.shape)
            self._tables.cells[...] = np.where(
                self._cells < BARRED, np.minimum(less, BARRED - 1), BARRED
            )

    def _list_cover(self, nurses: int) -> None:
        """The staffings that a cell may buy, and what each saves.

        The cost of cover is convex, so at any multiplier one of these is the cheapest.
        """
        cover = self._state.cover
        places = cover.true_savings.shape[3]
        most = np.minimum(cover.maximum, nurses)[..., None]
        least = np.minimum(cover.minimum[..., None], most)
        self._staffings = np.clip(np.append(np.arange(places), nurses), least, most)
        saved = np.cumsum(cover.true_savings, axis=3, dtype=np.int64) - cover.true_savings
        listed = np.minimum(self._staffings, places - 1)
        beyond = (self._staffings - listed) * cover.true_savings[..., -1:].astype(np.int64)
        self._savings = np.take_along_axis(saved, listed, axis=3) + beyond

    def _make_resources_exact(self) -> None:
        """The search rounds some resources to coarse steps, which a bound must not do."""
        resources = self._tables.resources
        is_rounded = resources["is_exact"] == 0
        resources["stride"][is_rounded] = 1
        resources["largest"][is_rounded] = resources["peak"][is_rounded]

    def _axes(self, nurse: int) -> list[tuple[int, int]]:
        """The resources to track, and the size of each one's axis, the largest first."""
        resources = self._tables.resources
        own = self._tables.nurses[nurse]
        numbers = range(own["first_resource"], own["end_resource"])
        sizes = {number: self._axis_size(number) for number in numbers}

        def urgency(number: int) -> tuple[float, ...]:
            # Weekends cannot take a multiplier, and a small cap loses most by one.
            return -resources[number]["is_weekends"], -resources[number]["rank"], sizes[number]

        chosen: list[tuple[int, int]] = []
        labels = max(own["end_day"] - own["first_day"], 1)
        for number in sorted(numbers, key=urgency):
            size = sizes[number]
            fits = not chosen or labels * size <= self._most_labels
            if fits and size <= _LARGEST_AXIS and len(chosen) < AXES:
                chosen.append((number, size))
                labels *= size
        unused = [(NO_RESOURCE, 1)] * (AXES - len(chosen))
        return sorted(chosen, key=lambda axis: -axis[1]) + unused

    def _axis_size(self, number: int) -> int:
        resource = self._tables.resources[number]
        span = slice(resource["first_count"], resource["end_count"])
        counts = self._tables.counts[span]
        days = counts["end"] - counts["first"]
        reach = (days + 12) // 7 if resource["is_weekends"] else days * resource["largest"]
        allowed = np.maximum(counts["most"] - self._before[span], 0) // resource["stride"]
        return int(np.where(counts["is_hard"], np.minimum(reach, allowed), reach).max()) + 1

    def _drop_largest_axis(self, is_chosen: np.ndarray) -> None:
        self.tracked[is_chosen] = np.roll(self.tracked[is_chosen], -1, axis=1)
        self.tracked[is_chosen, -1] = NO_RESOURCE, 1
        self._set_ranges()

    def _set_ranges(self) -> None:
        """Only a count that is not tracked has a multiplier, and a soft one only to its weight."""
        counts = self._tables.counts
        lengths = self._tables.resources["end_count"] - self._tables.resources["first_count"]
        numbers = np.repeat(np.arange(len(lengths)), lengths)
        resources = self._tables.resources[numbers]  # by count
        self._stride = resources["stride"]
        self._least = np.maximum(counts["least"] - self._before, 0) / self._stride
        self._most = (counts["most"] - self._before) / self._stride

        if_hard = _LARGEST_MULTIPLIER // 64 // resources["largest"]
        if_soft = counts["weight"].astype(np.int64) * self._stride // counts["grain"]
        is_relaxed = ~np.isin(numbers, self.tracked[:, :, 0]) & (resources["is_weekends"] == 0)
        is_relaxed &= counts["growth"] != ONCE  # No slope stays below a cost that is paid once.
        on_counts = np.where(is_relaxed, np.where(counts["is_hard"], if_hard, if_soft), 0)
        on_cover = np.full(self._state.cover.multipliers.shape, _LARGEST_MULTIPLIER)
        on_cover[:, 0] = 0  # Days off are not paid.
        self.lowest = -np.append(on_cover, np.where(self._least > 0, on_counts, 0))
        self.highest = np.append(on_cover, np.where(counts["most"] < _NO_MOST, on_counts, 0))
        # A step of a count is smaller than a shift, so its multiplier must move less.
        self.scales = np.append(np.ones(on_cover.size), 1 / resources["largest"] ** 2)

    def _supplied(self, columns: np.ndarray) -> np.ndarray:
        """The cover that the cheapest rows give, if each group fills these columns."""
        nurse, day = np.nonzero(self._rows)
        duty = self._rows[nurse, day]
        group = self._state.nurses["group"][nurse]
        supplied = np.zeros(self._state.cover.multipliers.shape, np.int64)
        np.add.at(supplied, (day, duty, columns[day, duty, group]), 1)
        if self._head_column:
            supplied[:, :, self._head_column] = supplied.sum(axis=2)
        cells = np.arange(self._rows.size) * self._cells.shape[2] + self._rows.ravel()
        is_taken = np.isin(self._term_cells, cells)
        in_lines = np.bincount(self._term_columns[is_taken], minlength=supplied.size)
        return supplied + in_lines.reshape(supplied.shape)
