"""A proven lower bound on a ward's cost, by Lagrangian relaxation.

Pay each nurse a price for each day and shift, and let the ward buy cover at those prices. No roster
costs less than all the nurses' cheapest rows plus the ward's cheapest cover, whatever the prices.
So the bound holds however early the search for good prices is stopped. Counts that the planner
cannot carry get prices in the same way. The prices follow the volume algorithm.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from inrc2_hh.engine.arrays import aligned
from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.engine.rows.tables.layout import AXES
from inrc2_hh.engine.rows.tables.relaxation import cheapest_rows
from inrc2_hh.engine.rows.tables.shortest_path import HARD, NO_RESOURCE, OUT_OF_ROOM
from inrc2_hh.engine.tasks.period import PeriodTask

_LANES = 1 << 24
# Places in a node's block, times days, that one nurse's row may take. The bound is raised as far as
# it goes with few, and then with more, which are slower and carry more counts exactly.
_PLACES = 2_500, 25_000, 250_000
_DEAREST = HARD // 8
# Up to this many nurses x days x shifts, HiGHS can branch to a better bound in the time left.
_SMALL = 1500


class Relaxation:
    """Its prices are those on cover, and then those on counts, in the state's units."""

    def __init__(self, task: PeriodTask, most_places: int) -> None:
        self._most_places = most_places
        state = task.open().state
        self._state = state._replace(
            rows=state.rows._replace(
                graph=state.rows.graph._replace(labels=aligned(_LANES, np.int32))
            )
        )
        cover, rules = state.cover, state.rows.tables
        self._holds = cover.skills[:, None] >> np.arange(cover.minimum.shape[2]) & 1 > 0
        self._heads, self._cost_uncovered = (
            int(state.scalars["sizes"]["head_column"][0]),
            task.cost_uncovered,
        )
        # The cost of cover is convex, so its cheapest at any price is at one of these numbers.
        places, nurses = cover.true_savings.shape[3], len(state.nurses)
        least, most = cover.minimum[..., None], np.minimum(cover.maximum, nurses)[..., None]
        self._numbers = np.clip(np.r_[np.arange(places), nurses], np.minimum(least, most), most)
        saved = np.cumsum(cover.true_savings, axis=3, dtype=np.int64) - cover.true_savings
        listed = np.minimum(self._numbers, places - 1)
        beyond = (self._numbers - listed) * cover.true_savings[..., -1:].astype(np.int64)
        self._saved = np.take_along_axis(saved, listed, axis=3) + beyond
        inexact = rules.resources["is_exact"] == 0
        rules.resources["stride"][inexact] = 1
        rules.resources["largest"][inexact] = rules.amounts.max(axis=1, initial=0)[
            rules.resources["amounts"][inexact]
        ]
        lengths = rules.resources["end_count"] - rules.resources["first_count"]
        self._series_of = np.repeat(np.arange(len(lengths)), lengths)
        self._before = task.counts_before()
        self.carried = np.array([self._axes(nurse) for nurse in range(nurses)])
        self._rows = np.zeros((nurses, task.ward.days), np.int8)
        self._costs = np.zeros(nurses, np.int64)
        self._note_priced()

    def _axes(self, nurse: int) -> list[tuple[int, int]]:
        """The series to carry exactly, the longest first, and how many places each needs."""
        rules, sizes = self._state.rows.tables, {}
        own = rules.nurses[nurse]
        for number in range(own["first_resource"], own["end_resource"]):
            series = rules.resources[number]
            span = slice(series["first_count"], series["end_count"])
            counts, days = (
                rules.counts[span],
                rules.counts["end"][span] - rules.counts["first"][span],
            )
            reach = (days + 12) // 7 if series["is_weekends"] else days * series["largest"]
            allowed = np.maximum(counts["most"] - self._before[span], 0) // series["stride"]
            sizes[number] = (
                int(np.where(counts["is_hard"], np.minimum(reach, allowed), reach).max()) + 1
            )
        chosen: list[tuple[int, int]] = []
        places = max(own["end_day"] - own["first_day"], 1)
        # Weekends cannot be priced, and a small cap loses most by it.
        for number in sorted(
            sizes,
            key=lambda n: (
                -rules.resources[n]["is_weekends"],
                -rules.resources[n]["rank"],
                sizes[n],
            ),
        ):
            if (
                len(chosen) < AXES
                and (places * sizes[number] <= self._most_places or not chosen)
                and sizes[number] < 512
            ):
                chosen.append((number, sizes[number]))
                places *= sizes[number]
        return sorted(chosen, key=lambda axis: -axis[1]) + [(NO_RESOURCE, 1)] * (AXES - len(chosen))

    def _note_priced(self) -> None:
        rules = self._state.rows.tables
        series, counts = rules.resources[self._series_of], rules.counts
        is_priced = ~np.isin(self._series_of, self.carried[:, :, 0]) & (series["is_weekends"] == 0)
        self._stride, self._largest = series["stride"], series["largest"]
        soft = counts["weight"].astype(np.int64) * self._stride // counts["grain"]
        dearest = is_priced * np.where(counts["is_hard"], _DEAREST // 64 // self._largest, soft)
        self._least = np.maximum(counts["least"] - self._before, 0) / self._stride
        self._most = (counts["most"] - self._before) / self._stride
        cover = np.full(self._state.cover.multipliers.shape, _DEAREST)
        cover[:, 0] = 0
        self.lowest = -np.r_[cover.ravel(), dearest * (self._least > 0)]
        self.highest = np.r_[cover.ravel(), dearest * (counts["most"] < 1 << 28)]
        # A step of a count is smaller than a shift, and its price must move less.
        self.scales = np.r_[np.ones(cover.size), 1 / self._largest**2]

    def value(self, prices: np.ndarray) -> tuple[float, np.ndarray]:
        """The bound at these prices, and the direction in which it rises."""
        state, whole = (
            self._state,
            np.rint(np.clip(prices, self.lowest, self.highest)).astype(np.int64),
        )
        cells = state.cover.multipliers.size
        on_cover, on_counts = whole[:cells].reshape(state.cover.multipliers.shape), whole[cells:]
        offered = np.where(self._holds, on_cover[:, :, None, :], -2 * _DEAREST)
        column = offered.argmax(axis=3)
        pay = offered.max(axis=3) + on_cover[:, :, self._heads, None] * bool(self._heads)
        state.rows.tables.counts["multiplier"] = on_counts
        cheapest_rows(
            state,
            pay.astype(np.int32), self.carried, self._costs, self._rows,
        )  # fmt: skip
        if (too_large := self._costs == OUT_OF_ROOM).any():
            if (self.carried[too_large, 0, 0] == NO_RESOURCE).any():
                return -math.inf, np.zeros(len(prices))
            self.carried[too_large] = np.roll(self.carried[too_large], -1, axis=1)
            self.carried[too_large, -1] = NO_RESOURCE, 1
            self._note_priced()
            return self.value(prices)
        buying = on_cover[..., None] * self._numbers - self._saved
        bought = np.take_along_axis(self._numbers, buying.argmin(axis=3)[..., None], axis=3)[..., 0]
        nurse, day = np.nonzero(self._rows)
        duty, supplied = self._rows[nurse, day], np.zeros_like(on_cover)
        np.add.at(supplied, (day, duty, column[day, duty, state.nurses["group"][nurse]]), 1)
        if self._heads:
            supplied[:, :, self._heads] = supplied.sum(axis=2)
        steps = (state.rows.tables.counts["drafted"] - self._before) / self._stride
        limits = np.where(on_counts > 0, self._most, self._least)
        slack = steps - np.where(on_counts == 0, np.clip(steps, self._least, self._most), limits)
        total = (
            self._cost_uncovered + buying.min(axis=3).sum() + self._costs.sum() - on_counts @ limits
        )
        return float(total), np.r_[(bought - supplied).ravel(), slack]


def bound_of(
    task: PeriodTask,
    prices: np.ndarray,
    cost: float,
    deadline: float,
    is_stopped: Callable[[], bool] = bool,
) -> int:
    """A cost that no feasible roster is below. It starts from a search's `prices` and `cost`."""
    ward = task.ward
    is_small = len(ward.staff) * ward.days * len(ward.shifts) <= _SMALL
    now = time.monotonic()
    until = now + (deadline - now) / 2 if is_small else deadline
    bound, centre, carried = 0, prices.ravel(), np.zeros(0)
    for places in _PLACES:
        relaxation = Relaxation(task, places)
        if not np.array_equal(carried, relaxation.carried):
            ascent = _Ascent(relaxation, centre, task)
            ascent.go(cost, lambda: time.monotonic() > until or is_stopped())
            bound, centre, carried = max(bound, ascent.proven), ascent.centre, relaxation.carried
        if bound >= cost or time.monotonic() > until or is_stopped():
            break
    if is_small and bound < cost and not is_stopped():
        with suppress(OutOfTime):
            proven = LinearModel(ward, deadline=deadline).solve().lower_bound
            bound = max(bound, math.ceil(proven - 1e-4)) if math.isfinite(proven) else bound
    return bound


class _Ascent:
    """The volume algorithm: step from the best prices yet, along a running mean of the slopes."""

    # Factors on the step: the first, the last, on a gain, and after so many losses.
    _FIRST, _LAST, _LONGER, _SHORTER, _LOSSES = 0.1, 1e-4, 1.1, 0.66, 20
    _MOST_WEIGHT = 0.1  # of the newest slope in the mean

    def __init__(self, relaxation: Relaxation, start: np.ndarray, task: PeriodTask) -> None:
        self._relaxation, self._scale, self._heavy = relaxation, task.scale, task.heavy
        nothing = np.zeros(len(relaxation.lowest))
        given = np.r_[start, nothing[len(start) :]]
        self.centre = np.clip(given, relaxation.lowest, relaxation.highest)
        self._best, self._direction = relaxation.value(self.centre)
        # No prices at all may prove more at first, but every row ties there and no step rises.
        self._floor = relaxation.value(nothing)[0]

    @property
    def proven(self) -> int:
        """Costs are whole numbers, so the bound is rounded up."""
        return math.ceil(max(max(self._best, self._floor) / self._scale - 1e-6, 0))

    def go(self, cost: float, is_over: Callable[[], bool]) -> None:
        step, losses = self._FIRST, 0
        while not is_over() and self.proven < cost and step > self._LAST and self._best > -math.inf:
            way = self._way()
            aim = min(
                cost * self._scale, self._best + abs(self._best) / 2 + self._heavy * self._scale
            )
            length = step * (aim - self._best) / max(way @ self._direction, 1e-9)
            limits = self._relaxation.lowest, self._relaxation.highest
            trial = np.clip(self.centre + length * way, *limits)
            value, slope = self._relaxation.value(trial)
            self._blend(slope)
            if value > self._best:
                self.centre, self._best, losses = trial, value, 0
                step = min(step * self._LONGER, 2) if slope @ way > 0 else step
            elif (losses := losses + 1) == self._LOSSES:
                step, losses = step * self._SHORTER, 0

    def _way(self) -> np.ndarray:
        """A price that is at its limit cannot follow the direction further."""
        relaxation, direction = self._relaxation, self._direction
        at_top, at_bottom = self.centre >= relaxation.highest, self.centre <= relaxation.lowest
        return direction * relaxation.scales * ~np.where(direction > 0, at_top, at_bottom)

    def _blend(self, slope: np.ndarray) -> None:
        """The weight is the one that would make the mean shortest, within limits."""
        change = slope - self._direction
        scaled = change * self._relaxation.scales
        weight = -(self._direction @ scaled) / max(change @ scaled, 1e-9)
        weight = np.clip(weight, self._MOST_WEIGHT / 10, self._MOST_WEIGHT)
        self._direction = self._direction + weight * change
