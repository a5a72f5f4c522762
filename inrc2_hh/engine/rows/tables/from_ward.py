"""From a ward's rules on rows to `Tables`."""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.rows.tables.automata import lay_out_automata
from inrc2_hh.engine.rows.tables.layout import (
    BARRED,
    MAX_COST,
    NURSE_RULES,
    ONCE,
    SQUARED,
    Tables,
)
from inrc2_hh.engine.rows.tables.ratios import guiding_counts
from inrc2_hh.engine.rows.tables.resources import lay_out_resources
from inrc2_hh.engine.state import REST
from inrc2_hh.model.counts import Count, counts_of
from inrc2_hh.model.kinds import CellRule, is_among
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import naming_the_rule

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


def lay_out_tables(
    ward: Ward, scale: int, first_term: np.ndarray, terms: Records, work: int = 0
) -> LaidOut:
    """With more `work` for the search, more may go to making its automata few."""
    nurses = np.zeros(len(ward.staff), NURSE_RULES)
    nurses["first_day"] = [ward.employed(nurse).start for nurse in ward.staff]
    nurses["end_day"] = [ward.employed(nurse).stop for nurse in ward.staff]
    counts = counts_of(ward)
    costs, is_open, unavoidable = _cells(ward, scale)
    _close_capped_duties(ward, counts, is_open)
    guided = [own + guiding_counts(ward, nurse) for nurse, own in enumerate(counts)]
    resources = lay_out_resources(ward, guided, is_open, nurses, scale)
    with naming_the_rule(ward):
        transitions, states = lay_out_automata(ward, counts, nurses, scale, work)
    rest_symbols = np.zeros((len(ward.staff), ward.days), np.int8)
    for index, absent in enumerate(ward.absences):
        rest_symbols[index, [day for day in absent if 0 <= day < ward.days]] = len(ward.duties)
    tables = Tables(
        nurses=nurses,
        cells=np.where(is_open, costs, BARRED).astype(np.int32),
        transitions=transitions,
        states=states,
        rest_symbols=rest_symbols,
        resources=resources.resources,
        counts=resources.counts,
        amounts=resources.amounts,
        amounts_on=resources.amounts_on,
        span_of=resources.span_of,
        first_term=first_term,
        terms=terms,
        drafts=np.zeros((2, ward.days + 2), np.int8),
        changed=np.zeros(ward.days + 2, np.int32),
    )
    counts_before = resources.counts["total"].astype(np.int64)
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
    return np.minimum(costs, MAX_COST), is_open, int(unavoidable)


def _close_capped_duties(ward: Ward, counts: _Counts, is_open: np.ndarray) -> None:
    """A hard cap of none takes duties away too, unless nothing else is left on a day."""
    for index, own in enumerate(counts):
        for count in (count for spans in own for count in spans):
            if count.rule.hard and count.most == 0 and count.rule.unit == "shifts":
                is_allowed = np.array([not is_among(d, count.rule.duties) for d in ward.duties])
                days = np.asarray(count.days)
                if None in count.rule.duties:  # Absence is no day off.
                    days = days[~np.isin(days, list(ward.absences[index]))]
                left = is_open[index, days] & is_allowed
                has_any = left.any(axis=1)
                is_open[index, days[has_any]] = left[has_any]


def _rest_in_automata(tables: Tables) -> int:
    """Set the states of rows of days off, and what they break. Returns their cost."""
    nurses = tables.nurses
    states = tables.states
    is_used = np.arange(states.shape[1]) < nurses["automata"][:, None]
    cost = 0
    for day in range(tables.cells.shape[1]):
        is_employed = (nurses["first_day"] <= day) & (day < nurses["end_day"])
        is_read = is_used & is_employed[:, None]
        step = tables.transitions[states[:, :, day], tables.rest_symbols[:, day, None]]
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
            rows = np.full(len(spans), resource["amounts"])
            if resource["calendar"] >= 0:
                rows = tables.amounts_on[resource["calendar"]]
            is_counted = spans >= 0
            resting = tables.amounts[rows[is_counted], REST]
            counts["total"] += np.bincount(spans[is_counted], resting, len(counts)).astype(np.int32)
            short = counts["least"] - counts["total"]
            over = counts["total"] - counts["most"]
            outside = np.maximum(np.maximum(short, over), 0).astype(np.int64)
            excess = (outside + counts["grain"] - 1) // counts["grain"]
            excess[counts["growth"] == SQUARED] **= 2
            excess[(counts["growth"] == ONCE) & (excess > 0)] = 1
            cost += int(excess @ counts["weight"])
            tables.nurses["broken"][index] += excess @ counts["is_hard"]
    return cost
