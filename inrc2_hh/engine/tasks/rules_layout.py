"""From a ward's rules on rows to the tables of `Rules`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.state import arrays
from inrc2_hh.engine.state.arrays import BARRED, REST, Rules
from inrc2_hh.engine.tasks.machines import Start, machines_for
from inrc2_hh.model.counts import Count, added, counts_of, grain_of
from inrc2_hh.model.kinds import CellRule, CountRule, RunRule, SequenceRule, is_among
from inrc2_hh.model.ward import BREAK, Ward
from inrc2_hh.model.weekdays import SATURDAY

_NO_LIMIT = 1 << 29
# Where the shifts' lengths have no larger common divisor, the longest is so many planner's steps.
_MOST_STEPS = 12
_DEAREST_CELL = BARRED >> 4


class LaidOut(NamedTuple):
    """The tables for rows of days off, what those rows cost and break, and rows to start from."""

    rules: Rules
    cell_costs: np.ndarray  # by nurse
    cost: int
    broken: int
    first_rows: np.ndarray
    counts_before: np.ndarray


def lay_out_rules(ward: Ward, scale: int) -> LaidOut:
    nurses = np.zeros(len(ward.staff), arrays.RULED_NURSE)
    nurses["first_day"] = [ward.employed(nurse).start for nurse in ward.staff]
    nurses["end_day"] = [ward.employed(nurse).stop for nurse in ward.staff]
    counts = counts_of(ward)
    costs, is_open, unavoidable = _cells(ward, counts, scale)
    series, records, amounts, span_of = _counts(ward, counts, is_open, nurses, scale)
    steps, path = _machines(ward, counts, nurses, scale)
    drafts, changed = np.zeros((2, ward.days + 2), np.int8), np.zeros(ward.days + 2, np.int32)
    first_rows = np.argmax(is_open, axis=2).astype(np.int8)
    cells = np.where(is_open, costs, BARRED).astype(np.int32)
    rules = Rules(nurses, cells, steps, path, series, records, amounts, span_of, drafts, changed)
    before = records["total"].astype(np.int64)
    cost = _cost_of_resting(rules)
    cell_costs = cells[:, :, REST].sum(axis=1, dtype=np.int64)
    broken = int(nurses["broken"].sum()) + unavoidable
    return LaidOut(rules, cell_costs, cost + int(cell_costs.sum()), broken, first_rows, before)


def _cells(ward: Ward, counts: list[list[list[Count]]], scale: int) -> tuple[Any, Any, int]:
    """Costs; which duties are open; and what hard cell rules that clash break in any case."""
    shape = len(ward.staff), ward.days, len(ward.duties)
    costs, broken = np.zeros(shape, np.int64), np.zeros(shape, np.int32)
    is_unfixed = np.zeros(shape, bool)
    against: dict[Any, np.ndarray] = {}
    for rule in ward.rules:
        if isinstance(rule, CellRule):
            key = rule.duties, rule.wanted
            if key not in against:
                against[key] = np.array(
                    [is_among(d, rule.duties) != rule.wanted for d in ward.duties]
                )
            where = np.ix_(ward.bound_by(rule), ward.days_of(rule))
            if rule.weight is None:
                broken[where] += against[key]
                is_unfixed[where] |= against[key] & rule.fixed
            else:
                costs[where] += against[key] * rule.weight * scale
    for index, nurse in enumerate(ward.staff):
        employed = ward.employed(nurse)
        for away in slice(employed.start), slice(employed.stop, None):
            costs[index, away], broken[index, away], broken[index, away, REST] = 0, 1, 0
            is_unfixed[index, away] = False
    rank = broken + (is_unfixed << np.int32(20))
    is_open = rank == rank.min(axis=2, keepdims=True)
    unavoidable = np.take_along_axis(broken, is_open.argmax(axis=2)[..., None], axis=2).sum()
    # A cap of none takes duties away too, unless nothing else is left on a day.
    for index, own in enumerate(counts):
        for count in (count for spans in own for count in spans):
            if count.rule.hard and count.most == 0 and count.rule.unit == "shifts":
                allowed = np.array([not is_among(d, count.rule.duties) for d in ward.duties])
                days = np.asarray(count.days)
                left = is_open[index, days] & allowed
                is_open[index, days[left.any(axis=1)]] = left[left.any(axis=1)]
    return np.minimum(costs, _DEAREST_CELL), is_open, int(unavoidable)


def _counts(
    ward: Ward, counts: list[list[list[Count]]], is_open: np.ndarray, nurses: np.ndarray, scale: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """A series that no row can break is left out."""
    series: list[tuple[Any, ...]] = []
    records: list[tuple[Any, ...]] = []
    amount_rows: dict[tuple[int, ...], int] = {}
    span_rows: dict[bytes, int] = {}
    saturday = (SATURDAY - ward.weekday(0)) % 7
    for index, own in enumerate(counts):
        nurses["first_series"][index] = len(series)
        for spans in filter(None, own):
            rule = spans[0].rule
            amounts = np.array([added(ward, rule, saturday, duty, BREAK) for duty in ward.duties])
            if not _can_bind(ward, spans, is_open[index] * amounts):
                continue
            span_of = np.full(ward.days, -1, np.int16)
            for number, count in enumerate(spans):
                span_of[count.days] = number
            rows = (
                amount_rows.setdefault(tuple(amounts.tolist()), len(amount_rows)),
                span_rows.setdefault(span_of.tobytes(), len(span_rows)),
            )
            places = len(records), len(records) + len(spans)
            steps = _steps(amounts * is_open[index].any(axis=0))
            series.append((*rows, *places, rule.unit == "weekends", *steps, _rank(spans), 0))
            records += [_record(count, scale) for count in spans]
        nurses["end_series"][index] = len(series)
    return (
        np.array(series, arrays.SERIES),
        np.array(records, arrays.COUNT),
        np.array(list(amount_rows), np.int32).reshape(-1, len(ward.duties)),
        np.frombuffer(b"".join(span_rows), np.int16).reshape(-1, ward.days).copy(),
    )


def _can_bind(ward: Ward, spans: Sequence[Count], open_amounts: np.ndarray) -> bool:
    highest = open_amounts.max(axis=1)
    if spans[0].rule.unit == "weekends":
        highest = highest * ((np.arange(ward.days) + ward.weekday(0)) % 7 >= SATURDAY)
    totals = ((c, c.before + int(highest[c.days].sum())) for c in spans)
    return any(count.excess(count.before) or count.excess(total) for count, total in totals)


def _steps(amounts: np.ndarray) -> tuple[int, int, bool]:
    """The planner's stride, the most strides in one duty, and whether they are exact."""
    stride, largest = math.gcd(*amounts.tolist()) or 1, int(amounts.max())
    if largest <= _MOST_STEPS * stride:
        return stride, max(largest // stride, 1), True
    # Of the strides that are coarse enough, take the one that rounds least.
    strides = np.arange(-(-largest // _MOST_STEPS), largest + 1)[:, None]
    errors = np.abs(amounts - np.rint(amounts / strides) * strides).max(axis=1)
    stride = int(strides[errors.argmin(), 0])
    return stride, (largest + stride // 2) // stride, False


def _rank(spans: Sequence[Count]) -> float:
    """Prices cannot hold a total between two limits, and weekends are cheap to carry."""
    rule = spans[0].rule
    has_least = any((count.least or 0) > count.before for count in spans)
    if rule.unit == "weekends":
        return 20.0 if rule.hard else 10.0
    weight = (rule.weight or 0) * (8 if rule.unit == "minutes" else 1)
    return has_least * (40.0 if rule.hard else 30 + weight / (weight + 100))


def _record(count: Count, scale: int) -> tuple[Any, ...]:
    least = -_NO_LIMIT if count.least is None else count.least
    most = _NO_LIMIT if count.most is None else count.most
    days, weight = (count.days[0], count.days[-1] + 1), (count.rule.weight or 0) * scale
    return *days, least, most, count.before, 0, grain_of(count.rule), weight, count.rule.hard, 0


def _machines(
    ward: Ward, counts: list[list[list[Count]]], nurses: np.ndarray, scale: int
) -> tuple[np.ndarray, np.ndarray]:
    """Nurses with the same rules share their machines."""
    alike = defaultdict(list)
    for index, own in enumerate(ward.rules_of):
        rules = tuple(_for_anyone(r) for r in own if isinstance(r, RunRule | SequenceRule))
        counted = (r.duties for r in own if isinstance(r, CountRule) and r.unit == "weekends")
        alike[rules, tuple(dict.fromkeys(counted))].append(index)
    tables, firsts, states = [], defaultdict(list), 0
    for (rules, weekends), members in alike.items():
        staff = [ward.staff[index] for index in members]
        starts = [Start(ward.past_of(n), ward.weekday(ward.employed(n).start)) for n in staff]
        for machine in machines_for(ward, rules, weekends, starts):
            table = np.zeros(machine.next.shape, arrays.RULE_STEP)
            table["next"], table["broken"] = machine.next + states, machine.broken
            table["cost"] = np.minimum(machine.cost * scale, _DEAREST_CELL)
            for index, first in zip(members, machine.starts.tolist(), strict=True):
                firsts[index].append(first + states)
            tables.append(table)
            states += len(table)
    path = np.zeros((len(nurses), max(map(len, firsts.values())), ward.days + 1), np.int32)
    for index, own in firsts.items():
        nurses["machines"][index] = len(own)
        path[index, : len(own)] = np.array(own)[:, None]
    return np.concatenate(tables), path


def _for_anyone(rule: Any) -> Any:
    return replace(rule, who=()) if rule.who else rule


def _cost_of_resting(rules: Rules) -> int:
    """Set the paths and totals of rows of days off, and what they break. Returns their cost."""
    nurses, cost = rules.nurses, 0
    is_used = np.arange(rules.path.shape[1]) < nurses["machines"][:, None]
    for day in range(rules.cells.shape[1]):
        is_read = is_used & ((nurses["first_day"] <= day) & (day < nurses["end_day"]))[:, None]
        step = rules.steps[rules.path[:, :, day], REST]
        rules.path[:, :, day + 1] = np.where(is_read, step["next"], rules.path[:, :, day])
        cost += int(step["cost"][is_read].sum())
        nurses["broken_runs"] += (step["broken"] * is_read).sum(axis=1)
    nurses["broken"] = nurses["broken_runs"]
    for index, own in enumerate(nurses):
        for series in rules.series[own["first_series"] : own["end_series"]]:
            counts = rules.counts[series["first_count"] : series["end_count"]]
            spans = rules.span_of[series["spans"]]
            days = np.bincount(spans[spans >= 0], minlength=len(counts))
            counts["total"] += days * rules.amounts[series["amounts"], REST]
            outside = np.maximum(
                counts["least"] - counts["total"], counts["total"] - counts["most"]
            )
            excess = -(-np.maximum(outside, 0) // counts["grain"]).astype(np.int64)
            cost += int(excess @ counts["weight"])
            nurses["broken"][index] += excess @ counts["is_hard"]
    return cost
