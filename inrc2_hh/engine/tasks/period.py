"""Any ward's whole period as a task, with its rows costed by tables."""

import copy
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import copied
from inrc2_hh.engine.cover.from_ward import lay_out_cover
from inrc2_hh.engine.cover.multipliers import work_of_an_update
from inrc2_hh.engine.rows.tables.from_ward import lay_out_tables
from inrc2_hh.engine.rows.tables.layout import (
    BARRED,
    NURSE,
    SCALARS,
    TableRows,
    new_graph,
    uncached_megabytes,
)
from inrc2_hh.engine.rows.tables.pacing import paced_rows
from inrc2_hh.engine.rows.tables.resources import weight_of_a_shift
from inrc2_hh.engine.rows.tables.shortest_path import HARD
from inrc2_hh.engine.state import State, list_partners, new_scalars
from inrc2_hh.engine.watching import look_in
from inrc2_hh.engine.window import Window
from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.kinds import CoverRule
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.numbers import Numbers

# Nurses x days x duties.
MAX_CELLS = 20_000_000
# The work charged for each unit that the tables' kernels count. With it, a unit takes as long here
# as in the other methods and on the competition's weeks.
_SLOWNESS = 2.5
# The heaviest weight becomes about this many of the state's units. It may become more, up to the
# second number, so that the lightest becomes the third.
_HEAVIEST = 20_000
_HEAVIEST_AT_MOST = 200_000
_LIGHTEST = 100
# In the competition a light weight is 10 points, a nurse too few 30, and a nurse's week costs 25.
_POINTS_OF_LIGHT = 10
_POINTS_OF_HEAVY = 30
# The planner's `choices` are for a ward of so many shifts, and grow with more.
_FEW_SHIFTS = 4
# The cheapest few of so many shifts often cannot follow one another, or miss a nurse's hours.
_MANY_SHIFTS = 6
# The room of the shortest path.
_NODES = 1 << 18
_LABELS = 1 << 22
# A step lasts at least as long as this many updates of all multipliers.
_UPDATES_IN_A_STEP = 30
# The tables that a search writes into. The others are shared by all of a task's windows.
_CHANGING = "nurses", "states", "resources", "counts", "drafts", "changed"


class PeriodTask:
    """See `Task`. All weights are divided by their greatest common divisor, the `unit`.

    So a ward is searched alike whatever its weights are multiplied by. Here `ward` has the divided
    weights, and so have `point` and the others; only the window's costs are in the original ones.
    """

    is_whole_period = True
    forecast_share = 0.0
    horizon_share = 0.0

    def __init__(
        self, ward: Ward, work: int, numbers: Numbers, has_multipliers: bool = True
    ) -> None:
        require_count("the work", work, 1, 2**62)
        if len(ward.staff) * ward.days * len(ward.duties) > MAX_CELLS:
            raise InputError(f"nurses x days x shifts is beyond the limit of {MAX_CELLS:,}")
        self.unit = math.gcd(*(rule.weight or 0 for rule in ward.rules)) or 1
        self.ward = ward = _with_weights_divided(ward, self.unit)
        self.work = work
        self.has_multipliers = has_multipliers
        self.nurses: Sequence[str] = list(ward.nurse_index)
        self.shifts: Sequence[str] = list(ward.shift_index)
        self.weeks = ward.days / 7
        self.weights = weights = _typical_weights(ward)
        fine = min(_LIGHTEST // weights.lightest, _HEAVIEST_AT_MOST // weights.heaviest)
        self.scale = max(_HEAVIEST // weights.heaviest, fine, 1)
        self._demand = lay_out_cover(ward, self.scale)
        self._rows = lay_out_tables(
            ward, self.scale, self._demand.first_term, self._demand.terms, work
        )
        self.cost_uncovered = self._demand.cost_uncovered
        self._update_work = work_of_an_update(self._demand.cover, self._demand.cell_work)
        self._nurses = np.zeros(len(ward.staff), NURSE)
        self._nurses["group"] = self._demand.groups
        self._nurses["shift_cost"] = self._rows.cell_costs
        for record, nurse in zip(self._nurses, ward.staff, strict=True):
            if ward.past_of(nurse) and nurse.past[-1] in ward.duties:
                record["row"][0] = ward.duties.index(nurse.past[-1])
        self._partners = list_partners(self._nurses, self._demand.cover.skills)
        self._use(numbers)
        look_in()

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self._rows = copied(self._rows)

    def with_numbers(self, numbers: Numbers) -> "PeriodTask":
        task = copy.copy(self)
        task._use(numbers)
        return task

    def _use(self, numbers: Numbers) -> None:
        """The numbers that are in the competition's points are brought to this ward's weights."""
        period = numbers.period
        self.heat = period.heat
        by_light = (self.weights.light / _POINTS_OF_LIGHT) ** (1 - period.leaning)
        self.point = by_light * (self.weights.heavy / _POINTS_OF_HEAVY) ** period.leaning
        weight = round(period.minimum * self.weights.heaviest)
        heaviest = max(HARD // 8 // self.scale, weight)
        longest = max(numbers.steps.longest, _UPDATES_IN_A_STEP * self._update_work)
        self.numbers = replace(
            numbers,
            lagrangian=numbers.period_lagrangian,
            minimums=replace(numbers.minimums, weight=weight, heaviest=heaviest),
            steps=replace(numbers.steps, longest=longest),
        )

    def for_tier_of(self, cost: float, factor: float) -> "PeriodTask":
        """With a point that suits the weights which a roster of this cost still pays.

        Once the heavy rules are kept, only light weights are left to trade. Cover has heavy ones
        still, so its penalty goes that much further.
        """
        period = self.numbers.period
        by_cost = cost / self.unit / len(self.nurses) / self.weeks / period.points_a_week
        suitable = min(max(by_cost, self.weights.lightest / _POINTS_OF_LIGHT), self.point)
        task = copy.copy(self)
        task.point = factor * suitable
        further = min(max(self.point / task.point, 1) ** period.reach, period.furthest)
        usual = self.numbers.lagrangian
        lagrangian = replace(
            usual,
            last_penalty=further * usual.last_penalty,
            final_penalty=further * usual.final_penalty,
            max_multiplier_ratio=further * usual.max_multiplier_ratio,
        )
        task.numbers = replace(self.numbers, lagrangian=lagrangian)
        return task

    @property
    def has_hard_cover(self) -> bool:
        """Whether a roster of days off would break a hard rule on cover."""
        return self._demand.first_uncovered > 0

    def counts_before(self) -> np.ndarray:
        """For each count of the state, what was worked before the period."""
        return self._rows.counts_before

    def paced_rows(self, rng: np.random.Generator) -> np.ndarray:
        """Rows to start from, for a ward whose hard counts ask for much work."""
        return paced_rows(self._rows.tables, self.counts_before(), self.ward.weekday(0), rng)

    def work_of_a_sweep(self, window: Window) -> int:
        """Of planning every row once. That shows only as the search goes, so is measured there."""
        done = window.state.scalars["rows"][0]
        per_day = (int(done["planning_work"]) + 6_000) / (int(done["planned_days"]) + 10)
        counted = per_day * len(self.nurses) * self.ward.days + 2 * self._update_work
        return int(counted * _SLOWNESS)

    def update_interval(self, window: Window) -> int:
        planning = self.work_of_a_sweep(window) * self.numbers.period.rows_per_update
        return max(int(planning), 3 * self._update_work)

    def open(self, seed: int = 0, draw: int = 0) -> Window:
        point = self.point * self.scale
        cover = copied(self._demand.cover)
        first_multiplier = self.numbers.lagrangian.first_multiplier * point
        cover.multipliers[...] = np.minimum(first_multiplier, cover.savings[..., 0])
        shared = self._rows.tables
        tables = shared._replace(**{name: copied(getattr(shared, name)) for name in _CHANGING})
        state = State(
            scalars=self._scalars(seed, point),
            nurses=copied(self._nurses),
            partners=copied(self._partners),
            cover=cover,
            rows=TableRows(tables, new_graph(tables, _NODES, _LABELS)),
        )
        floors = {}
        if len(self.shifts) >= _MANY_SHIFTS:
            floors["choices"] = self.numbers.period.least_choices
        return Window(state, self._rows.first_rows, self.unit, _SLOWNESS, floors)

    def _scalars(self, seed: int, point: float) -> np.ndarray:
        """Those of a state in which nobody works."""
        ward = self.ward
        period = self.numbers.period
        scalars = new_scalars(SCALARS, self.numbers, ward.days, len(ward.duties), self.scale, point)
        scalars["counters"]["random"] = seed
        scalars["sizes"]["head_column"] = self._demand.head_column
        scalars["sizes"]["cell_work"] = self._demand.cell_work
        rows = scalars["rows"]
        rows["first_weekday"] = ward.weekday(0)
        rows["uncached"] = uncached_megabytes(self._rows.tables)
        for name in ("shortest_span", "longest_span", "aim", "band", "layers", "all_choices"):
            rows[name] = getattr(period, name)
        rows["choices"] = period.choices * max(len(ward.shifts) / _FEW_SHIFTS, 1)
        rows["count_step"] = period.count_step * point
        hard_weight = self.numbers.minimums.weight * self.scale
        uncovered = self._demand.first_uncovered
        scalars["lagrangian"]["hard_weight"] = hard_weight
        totals = scalars["totals"]
        totals["uncovered"] = uncovered
        totals["broken"] = self._rows.broken
        totals["cost"] = self._rows.cost + self._demand.first_cost + hard_weight * uncovered
        return scalars

    def duties(self, rosters: Sequence[Rota]) -> np.ndarray:
        """A duty that a hard rule takes away is replaced by one that is open."""
        duties = self._given_duties(rosters)
        return np.where(self._is_barred(duties), self._rows.first_rows, duties)

    def held_duties(self, rosters: Sequence[Rota]) -> np.ndarray:
        """A rota has no end of its own, so it is held up to the last day on which anybody works."""
        duties = self._given_duties(rosters)
        days = max((duty.day + 1 for duty in rosters[0].duties), default=0)
        barred = np.argwhere(self._is_barred(duties)[:, :days])
        if len(barred):
            nurse, day = barred[0]
            raise InputError(
                f"the duty of {self.nurses[nurse]} on day {day} cannot be held: "
                "a hard rule takes it away"
            )
        return duties[:, :days]

    def _given_duties(self, rosters: Sequence[Rota]) -> np.ndarray:
        require_count("the number of rosters for a ward's period", len(rosters), 1, 1)
        number = {duty: index for index, duty in enumerate(self.ward.duties)}
        rows = rosters[0].rows(self.ward).values()
        return np.array([[number[duty] for duty in row] for row in rows], np.int8)

    def _is_barred(self, duties: np.ndarray) -> np.ndarray:
        costs = np.take_along_axis(self._rows.tables.cells, duties[..., None].astype(int), axis=2)
        return np.asarray(costs[..., 0] >= BARRED)

    def rosters(self, window: Window, rows: np.ndarray) -> list[Rota]:
        """Skills are named only where cover asks for some."""
        skills = self._demand.skills
        groups = self._demand.groups.tolist()
        unclaimed = window.placed(rows)
        duties = []
        for nurse, day in np.argwhere(rows).tolist():
            duty = rows[nurse, day]
            skill = None
            if skills:
                places = unclaimed[day, duty, groups[nurse]]
                column = places.argmax()
                places[column] -= 1
                skill = skills[column] if column < len(skills) else None
            duties.append(Duty(self.nurses[nurse], day, self.shifts[duty - 1], skill))
        return [Rota(tuple(duties))]


class _Weights(NamedTuple):
    """Each is for one shift."""

    lightest: int
    light: float  # a typical one on rows
    heavy: float  # a typical one for a nurse too few
    heaviest: int


def _typical_weights(ward: Ward) -> _Weights:
    on_shortfall: list[int] = []
    others: list[int] = []
    for rule in ward.rules:
        if not rule.weight:
            continue
        if isinstance(rule, CoverRule) and rule.least:
            on_shortfall.append(rule.weight)
        else:
            others.append(weight_of_a_shift(rule))
    heaviest = max([*others, *on_shortfall, 1])
    heavy = float(np.median(on_shortfall)) if on_shortfall else float(heaviest)
    light = float(np.median(others)) if others else heavy / 3
    lightest = min([*others, *on_shortfall], default=1)
    return _Weights(lightest, min(light, heavy), heavy, heaviest)


def _with_weights_divided(ward: Ward, unit: int) -> Ward:
    if unit == 1:
        return ward
    rules = [replace(r, weight=r.weight // unit) if r.weight else r for r in ward.rules]
    return replace(ward, rules=tuple(rules))
