"""Any ward's whole period as a task."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from inrc2_hh.engine.planners.lattice import AXES, HARD
from inrc2_hh.engine.state import arrays
from inrc2_hh.engine.state.arrays import UNUSED, Cover, Lattice, State, aligned, restored
from inrc2_hh.engine.tasks.common_layout import (
    NO_MAXIMUM,
    lay_out_cover,
    lay_out_mates,
    lay_out_tally,
)
from inrc2_hh.engine.tasks.rules_layout import lay_out_rules
from inrc2_hh.engine.window import Window
from inrc2_hh.model.demand import Demand, demand_of
from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.kinds import CountRule, CoverRule
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.numbers import Numbers

# Nurses x days x duties, and the entries of the table of cover.
MAX_CELLS, _MAX_WORTHS = 20_000_000, 40_000_000
# The heaviest weight becomes about this many of the state's units.
_HEAVIEST = 20_000
_LANES, _NODES = 1 << 22, 1 << 18
# A step lasts at least as long as this many pricings of all cover.
_PRICINGS_IN_A_STEP = 30


class PeriodTask:
    forecast_share = horizon_share = 0.0

    def __init__(
        self, ward: Ward, work: int, numbers: Numbers, has_multipliers: bool = True
    ) -> None:
        require_count("the work", work, 1, 2**62)
        if len(ward.staff) * ward.days * len(ward.duties) > MAX_CELLS:
            raise InputError(f"nurses x days x shifts is beyond the limit of {MAX_CELLS:,}")
        self.ward, self.work, self.has_multipliers = ward, work, has_multipliers
        self.nurses: Sequence[str] = list(ward.nurse_index)
        self.shifts: Sequence[str] = list(ward.shift_index)
        self.weeks = ward.days / 7
        demand = demand_of(ward)
        self.light, self.heavy, heaviest = _weights(ward)
        self.scale = max(_HEAVIEST // heaviest, 1)
        self._rules = lay_out_rules(ward, self.scale)
        self._lay_out_groups(demand)
        self._cover, self.cost_uncovered = self._lay_out_cover(demand)
        self._heaviest = heaviest
        self._use(numbers)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self._rules = self._rules._replace(rules=restored(self._rules.rules))

    def with_numbers(self, numbers: Numbers) -> "PeriodTask":
        task = copy.copy(self)
        task._use(numbers)
        return task

    def _use(self, numbers: Numbers) -> None:
        """The numbers that are in the competition's points are brought to this ward's weights."""
        own, self.heat = numbers.period, numbers.period.heat
        self.point = (self.light / 10) ** (1 - own.leaning) * (self.heavy / 30) ** own.leaning
        weight = round(own.minimum * self._heaviest)
        heaviest = max(HARD // 8 // self.scale, weight)
        cells = self._cover.minimum.size
        self._pricing_work = cells * (12 + 2 * self._cover.worth.shape[3] + self._cell_price)
        longest = max(numbers.steps.longest, _PRICINGS_IN_A_STEP * self._pricing_work)
        self.numbers = replace(
            numbers,
            prices=numbers.period_prices,
            minimums=replace(numbers.minimums, weight=weight, heaviest=heaviest),
            steps=replace(numbers.steps, longest=longest),
        )

    def counts_before(self) -> np.ndarray:
        """For each count of the state, what was worked before the period."""
        return self._rules.counts_before

    def work_of_a_sweep(self, window: Window) -> int:
        """Of planning every row once. That shows only as the search goes, so is measured there."""
        tally = window.state.tally[0]
        per_day = (int(tally["planning_work"]) + 10_000) / (int(tally["planned_days"]) + 10)
        return int(per_day * len(self.nurses) * self.ward.days) + 2 * self._pricing_work

    def pricing_interval(self, window: Window) -> int:
        rows = self.work_of_a_sweep(window) * self.numbers.period.rows_a_pricing
        return max(int(rows), 3 * self._pricing_work)

    def open(self, seed: int = 0, draw: int = 0) -> Window:
        ward, numbers, laid = self.ward, self.numbers, self._rules
        tally = lay_out_tally(numbers, ward.days, self.scale, self.point * self.scale)
        tally["has_rules"], tally["first_weekday"], tally["random"] = 1, ward.weekday(0), seed
        tally["heads"], tally["cell_price"] = self._heads, self._cell_price
        for name in ("shortest_span", "longest_span", "aim", "band", "layers", "choices"):
            tally[name] = getattr(numbers.period, name)
        tally["count_step"] = numbers.period.count_step * tally["point"]
        tally["hard_weight"] = numbers.minimums.weight * self.scale
        tally["missing"], tally["broken"] = self._cover.minimum.sum(), laid.broken
        tally["cost"] = laid.cost + self.cost_uncovered + tally["hard_weight"] * tally["missing"]
        cover = restored(self._cover)
        cover.prices[...] = np.minimum(numbers.prices.first * tally["point"], cover.worth[..., 0])
        nurses = restored(self._nurses)
        nurses["shift_cost"] = laid.cell_costs
        changing = "nurses", "path", "series", "counts", "drafts", "changed"
        rules = laid.rules._replace(**{n: restored(getattr(laid.rules, n)) for n in changing})
        tracks = np.zeros((len(nurses), len(ward.duties)), arrays.TRACK)
        used = {"rules": rules, "lattice": self._lattice(), "cover": cover}
        state = State(tally, nurses, tracks, mates=restored(self._mates), **UNUSED | used)
        return Window(state, laid.first_rows)

    def duties(self, rosters: Sequence[Rota]) -> np.ndarray:
        """A duty that a hard rule takes away is replaced by one that is open."""
        number = {duty: index for index, duty in enumerate(self.ward.duties)}
        rows = rosters[0].rows(self.ward).values()
        duties = np.array([[number[duty] for duty in row] for row in rows], np.int8)
        costs = np.take_along_axis(self._rules.rules.cells, duties[..., None].astype(int), axis=2)
        return np.where(costs[..., 0] < arrays.BARRED, duties, self._rules.first_rows)

    def rosters(self, window: Window, rows: np.ndarray) -> list[Rota]:
        """Skills are named only where cover asks for some."""
        unclaimed, groups = window.placed(rows), self._nurses["group"].tolist()
        duties, columns = [], [*self._skills, None, None]
        for nurse, day in np.argwhere(rows).tolist():
            duty, column = rows[nurse, day], -1
            if self._skills:
                column = unclaimed[day, duty, groups[nurse]].argmax()
                unclaimed[day, duty, groups[nurse], column] -= 1
            duties.append(Duty(self.nurses[nurse], day, self.shifts[duty - 1], columns[column]))
        return [Rota(tuple(duties))]

    def _lay_out_groups(self, demand: Demand) -> None:
        """Cover has a column for each skill, one for nurses with none, and one for all heads."""
        ward, asked = self.ward, {skill for by_skill in demand.values() for skill in by_skill}
        self._skills = ward.skills if asked - {None} else ()
        column = {skill: index for index, skill in enumerate(self._skills)}
        held = [sum({1 << column[s] for s in nurse.skills if s in column}) for nurse in ward.staff]
        self._columns = len(column) + (0 in held)
        self._heads = self._columns if column and None in asked else 0
        self._columns += bool(self._heads)
        self._held, groups = np.unique([h or 1 << len(column) for h in held], return_inverse=True)
        self._nurses = np.zeros(len(groups), arrays.NURSE)
        self._nurses["group"] = groups
        lasts = [nurse.past[-1] if ward.past_of(nurse) else None for nurse in ward.staff]
        self._nurses["row"][:, 0] = [ward.shift_index.get(last or "", -1) + 1 for last in lasts]
        self._mates = lay_out_mates(self._nurses, self._held)
        self._cell_price = 25 + 3 * self._columns * (len(self._held) + self._columns)

    def _lay_out_cover(self, demand: Demand) -> tuple[Cover, int]:
        """Returns also what the soft rules on cover cost while nobody works."""
        ward, cells = self.ward, [r for by in demand.values() for own in by.values() for r in own]
        highest = max((max(rule.least or 0, rule.most or 0) for rule in cells), default=0)
        places = min(highest, len(ward.staff)) + 3
        shape = ward.days, len(ward.duties), self._columns
        if np.prod(shape) * max(places, len(self._held)) > _MAX_WORTHS:
            raise InputError("days x shifts x skills x cover is beyond the limits")
        minimum, maximum = np.zeros(shape, np.int32), np.full(shape, NO_MAXIMUM, np.int32)
        worth, cost = np.zeros((*shape, places), np.int32), 0
        column = {None: self._heads} | {skill: at for at, skill in enumerate(self._skills)}
        for (day, shift), by_skill in demand.items():
            for skill, rules in by_skill.items():
                cell = day, ward.shift_index[shift] + 1, column[skill]
                for rule in rules:
                    least, most = rule.least or 0, NO_MAXIMUM if rule.most is None else rule.most
                    if rule.weight is None:
                        minimum[cell], maximum[cell] = (
                            max(minimum[cell], least),
                            min(maximum[cell], most),
                        )
                    else:
                        worth[cell][:least] += rule.weight * self.scale
                        worth[cell][most:] -= rule.weight * self.scale
                        cost += least * rule.weight * self.scale
        return lay_out_cover(self._held, minimum, maximum, worth, np.zeros(shape)), cost

    def _lattice(self) -> Lattice:
        days, duties = self.ward.days, len(self.ward.duties)
        return Lattice(
            prices=np.zeros((days, duties), np.int32),
            axes=np.zeros(AXES, arrays.AXIS),
            nodes=np.zeros(_NODES, arrays.NODE),
            layers=np.zeros((AXES + 1) * days + 1, arrays.LAYER),
            node_of=np.zeros(len(self._rules.rules.steps), np.int32),
            open_duties=np.zeros(duties + 1, np.int32),
            lanes=aligned(_LANES, np.int32),
        )


def _weights(ward: Ward) -> tuple[float, float, int]:
    """A typical light weight, that of a nurse too few, and the heaviest, each for one shift."""
    light: list[int] = []
    short: list[int] = []
    for rule in ward.rules:
        if rule.weight:
            hours = 8 if isinstance(rule, CountRule) and rule.unit == "minutes" else 1
            is_cover = isinstance(rule, CoverRule) and bool(rule.least)
            (short if is_cover else light).append(rule.weight * hours)
    heaviest = max([*light, *short, 1])
    heavy = float(np.median(short)) if short else float(heaviest)
    return min(float(np.median(light)) if light else heavy / 3, heavy), heavy, heaviest
