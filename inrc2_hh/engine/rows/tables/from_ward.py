"""From a ward's rules on rows to `Tables`."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.rows.tables.automata import Start, automata_for
from inrc2_hh.engine.rows.tables.layout import (
    BARRED,
    COUNT,
    NURSE_RULES,
    RESOURCE,
    TRANSITION,
    Tables,
)
from inrc2_hh.engine.state import REST
from inrc2_hh.model.counts import Count, counts_of, grain_of, usual_amount
from inrc2_hh.model.kinds import CellRule, CountRule, RunRule, SequenceRule, is_among
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import SATURDAY

_NO_LIMIT = 1 << 29
# Where the shifts' lengths have no larger common divisor, the longest is so many planner's steps.
_MOST_STEPS = 12
_MAX_COST = BARRED >> 4
# Going against a fixed cell outranks any number of other hard rules on that cell.
_RANK_OF_FIXED = np.int32(1 << 20)

# By nurse, count rule and span.
_Counts = list[list[list[Count]]]


class LaidOut(NamedTuple):
    """The tables for rows of days off, what those rows cost and break, and rows to start from."""

    tables: Tables
    cell_costs: np.ndarray  # by nurse
    cost: int
    broken: int
    first_rows: np.ndarray
    counts_before: np.ndarray  # by count: what was worked before the period


def lay_out_tables(ward: Ward, scale: int) -> LaidOut:
    nurses = np.zeros(len(ward.staff), NURSE_RULES)
    nurses["first_day"] = [ward.employed(nurse).start for nurse in ward.staff]
    nurses["end_day"] = [ward.employed(nurse).stop for nurse in ward.staff]
    counts = counts_of(ward)
    costs, is_open, unavoidable = _cells(ward, scale)
    _close_capped_duties(ward, counts, is_open)
    resources, count_records, amounts, span_of = _resources(ward, counts, is_open, nurses, scale)
    transitions, states = _automata(ward, nurses, scale)
    tables = Tables(
        nurses=nurses,
        cells=np.where(is_open, costs, BARRED).astype(np.int32),
        transitions=transitions,
        states=states,
        resources=resources,
        counts=count_records,
        amounts=amounts,
        span_of=span_of,
        drafts=np.zeros((2, ward.days + 2), np.int8),
        changed=np.zeros(ward.days + 2, np.int32),
    )
    counts_before = count_records["total"].astype(np.int64)
    cell_costs = tables.cells[:, :, REST].sum(axis=1, dtype=np.int64)
    cost = int(cell_costs.sum())
    cost += _rest_in_automata(tables)
    cost += _rest_in_counts(tables)
    return LaidOut(
        tables=tables,
        cell_costs=cell_costs,
        cost=cost,
        broken=int(nurses["broken"].sum()) + unavoidable,
        first_rows=np.argmax(is_open, axis=2).astype(np.int8),
        counts_before=counts_before,
    )


def _cells(ward: Ward, scale: int) -> tuple[np.ndarray, np.ndarray, int]:
    """Costs; which duties are open; and what hard cell rules that clash break in any case."""
    shape = len(ward.staff), ward.days, len(ward.duties)
    costs = np.zeros(shape, np.int64)
    broken = np.zeros(shape, np.int32)
    is_against_fixed = np.zeros(shape, bool)
    known: dict[Any, np.ndarray] = {}
    for rule in ward.all_rules:
        if not isinstance(rule, CellRule):
            continue
        key = rule.duties, rule.wanted
        if key not in known:
            known[key] = np.array([is_among(d, rule.duties) != rule.wanted for d in ward.duties])
        is_against = known[key]
        where = np.ix_(ward.bound_by(rule), ward.days_of(rule))
        if rule.weight is None:
            broken[where] += is_against
            is_against_fixed[where] |= is_against & rule.fixed
        else:
            costs[where] += np.where(is_against, rule.weight * scale, 0)
    for index, nurse in enumerate(ward.staff):
        employed = ward.employed(nurse)
        for away in slice(employed.start), slice(employed.stop, None):
            costs[index, away] = 0
            broken[index, away] = 1
            broken[index, away, REST] = 0
            is_against_fixed[index, away] = False
    rank = np.where(is_against_fixed, broken + _RANK_OF_FIXED, broken)
    is_open = rank == rank.min(axis=2, keepdims=True)
    unavoidable = np.take_along_axis(broken, is_open.argmax(axis=2)[..., None], axis=2).sum()
    return np.minimum(costs, _MAX_COST), is_open, int(unavoidable)


def _close_capped_duties(ward: Ward, counts: _Counts, is_open: np.ndarray) -> None:
    """A hard cap of none takes duties away too, unless nothing else is left on a day."""
    for index, own in enumerate(counts):
        for count in (count for spans in own for count in spans):
            if count.rule.hard and count.most == 0 and count.rule.unit == "shifts":
                is_allowed = np.array([not is_among(d, count.rule.duties) for d in ward.duties])
                days = np.asarray(count.days)
                left = is_open[index, days] & is_allowed
                has_any = left.any(axis=1)
                is_open[index, days[has_any]] = left[has_any]


def _resources(
    ward: Ward, counts: _Counts, is_open: np.ndarray, nurses: Records, scale: int
) -> tuple[Records, Records, np.ndarray, np.ndarray]:
    """The resources, counts, amounts and spans. A rule that no row can break is left out."""
    resources: list[tuple[Any, ...]] = []
    records: list[tuple[Any, ...]] = []
    amount_rows: dict[tuple[int, ...], int] = {}
    span_rows: dict[bytes, int] = {}
    for index, own in enumerate(counts):
        nurses["first_resource"][index] = len(resources)
        for spans in filter(None, own):
            rule = spans[0].rule
            amounts = np.array([usual_amount(ward, rule, duty) for duty in ward.duties])
            if not _can_bind(ward, spans, np.where(is_open[index], amounts, 0)):
                continue
            span_of = np.full(ward.days, -1, np.int16)
            for number, count in enumerate(spans):
                span_of[count.days] = number
            stride, largest, is_exact = _steps(np.where(is_open[index].any(axis=0), amounts, 0))
            resource = _in_order(
                RESOURCE,
                amounts=amount_rows.setdefault(tuple(amounts.tolist()), len(amount_rows)),
                spans=span_rows.setdefault(span_of.tobytes(), len(span_rows)),
                first_count=len(records),
                end_count=len(records) + len(spans),
                is_weekends=rule.unit == "weekends",
                stride=stride,
                largest=largest,
                is_exact=is_exact,
                rank=_rank(spans),
            )
            resources.append(resource)
            records += [_count_record(count, scale) for count in spans]
        nurses["end_resource"][index] = len(resources)
    return (
        np.array(resources, RESOURCE),
        np.array(records, COUNT),
        np.array(list(amount_rows), np.int32).reshape(-1, len(ward.duties)),
        np.frombuffer(b"".join(span_rows), np.int16).reshape(-1, ward.days).copy(),
    )


def _in_order(kind: np.dtype, **fields: Any) -> tuple[Any, ...]:
    """A record as a tuple, with 0 for the fields that are not given."""
    return tuple([fields.get(name, 0) for name in kind.names or ()])


def _count_record(count: Count, scale: int) -> tuple[Any, ...]:
    return _in_order(
        COUNT,
        first=count.days[0],
        end=count.days[-1] + 1,
        least=-_NO_LIMIT if count.least is None else count.least,
        most=_NO_LIMIT if count.most is None else count.most,
        total=count.before,
        grain=grain_of(count.rule),
        weight=(count.rule.weight or 0) * scale,
        is_hard=count.rule.hard,
    )


def _can_bind(ward: Ward, spans: Sequence[Count], open_amounts: np.ndarray) -> bool:
    highest = open_amounts.max(axis=1)
    if spans[0].rule.unit == "weekends":
        weekdays = (np.arange(ward.days) + ward.weekday(0)) % 7
        highest[weekdays < SATURDAY] = 0
    return any(
        count.excess(count.before) or count.excess(count.before + int(highest[count.days].sum()))
        for count in spans
    )


def _steps(amounts: np.ndarray) -> tuple[int, int, bool]:
    """The planner's stride, the most strides in one duty, and whether they are exact."""
    stride = math.gcd(*amounts.tolist()) or 1
    largest = int(amounts.max())
    if largest <= _MOST_STEPS * stride:
        return stride, max(largest // stride, 1), True
    # Of the strides that are coarse enough, take the one that rounds least.
    strides = np.arange(math.ceil(largest / _MOST_STEPS), largest + 1)[:, None]
    errors = np.abs(amounts - np.rint(amounts / strides) * strides).max(axis=1)
    stride = int(strides[errors.argmin(), 0])
    return stride, (largest + stride // 2) // stride, False


def _rank(spans: Sequence[Count]) -> float:
    """A multiplier cannot hold a total between two limits, and weekends are cheap to track."""
    rule = spans[0].rule
    if rule.unit == "weekends":
        return 20.0 if rule.hard else 10.0
    if not any((count.least or 0) > count.before for count in spans):
        return 0.0
    if rule.hard:
        return 40.0
    weight = weight_of_a_shift(rule)
    return 30 + weight / (weight + 100)


def weight_of_a_shift(rule: Any) -> int:
    """What a soft rule charges for one shift too few or too many. Minutes are charged by hours."""
    is_by_hours = isinstance(rule, CountRule) and rule.unit == "minutes"
    return int(8 * rule.weight if is_by_hours else rule.weight)


def _automata(ward: Ward, nurses: Records, scale: int) -> tuple[Records, np.ndarray]:
    """The transitions, and each nurse's first states. Nurses with the same rules share them."""
    alike = defaultdict(list)
    for index, own in enumerate(ward.rules_of):
        rules = tuple(_for_anyone(r) for r in own if isinstance(r, RunRule | SequenceRule))
        counted = (r.duties for r in own if isinstance(r, CountRule) and r.unit == "weekends")
        alike[rules, tuple(dict.fromkeys(counted))].append(index)
    tables = []
    firsts = defaultdict(list)
    offset = 0
    for (rules, weekends), members in alike.items():
        staff = [ward.staff[index] for index in members]
        starts = [Start(ward.past_of(n), ward.weekday(ward.employed(n).start)) for n in staff]
        for automaton in automata_for(ward, rules, weekends, starts):
            table = np.zeros(automaton.next.shape, TRANSITION)
            table["next"] = automaton.next + offset
            table["cost"] = np.minimum(automaton.cost * scale, _MAX_COST)
            table["broken"] = automaton.broken
            for index, first in zip(members, automaton.starts.tolist(), strict=True):
                firsts[index].append(first + offset)
            tables.append(table)
            offset += len(table)
    states = np.zeros((len(nurses), max(map(len, firsts.values())), ward.days + 1), np.int32)
    for index, own in firsts.items():
        nurses["automata"][index] = len(own)
        states[index, : len(own)] = np.array(own)[:, None]
    return np.concatenate(tables), states


def _for_anyone(rule: Any) -> Any:
    return replace(rule, who=()) if rule.who else rule


def _rest_in_automata(tables: Tables) -> int:
    """Set the states of rows of days off, and what they break. Returns their cost."""
    nurses = tables.nurses
    states = tables.states
    is_used = np.arange(states.shape[1]) < nurses["automata"][:, None]
    cost = 0
    for day in range(tables.cells.shape[1]):
        is_employed = (nurses["first_day"] <= day) & (day < nurses["end_day"])
        is_read = is_used & is_employed[:, None]
        step = tables.transitions[states[:, :, day], REST]
        states[:, :, day + 1] = np.where(is_read, step["next"], states[:, :, day])
        cost += int(step["cost"][is_read].sum())
        nurses["broken_runs"] += step["broken"].sum(axis=1, where=is_read)
    nurses["broken"] += nurses["broken_runs"]
    return cost


def _rest_in_counts(tables: Tables) -> int:
    """Set the totals of rows of days off, and what they break. Returns their cost."""
    cost = 0
    for index, own in enumerate(tables.nurses):
        for resource in tables.resources[own["first_resource"] : own["end_resource"]]:
            counts = tables.counts[resource["first_count"] : resource["end_count"]]
            spans = tables.span_of[resource["spans"]]
            days = np.bincount(spans[spans >= 0], minlength=len(counts))
            counts["total"] += days * tables.amounts[resource["amounts"], REST]
            short = counts["least"] - counts["total"]
            over = counts["total"] - counts["most"]
            outside = np.maximum(np.maximum(short, over), 0).astype(np.int64)
            excess = (outside + counts["grain"] - 1) // counts["grain"]
            cost += int(excess @ counts["weight"])
            tables.nurses["broken"][index] += excess @ counts["is_hard"]
    return cost
