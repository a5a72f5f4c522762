"""Pricing as Python calls it, for many nurses at once."""

from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, empty
from inrc2_hh.engine.compiling.kernels import Entry, at, kernel
from inrc2_hh.engine.meter import Meter
from inrc2_hh.engine.pricing.ascent import ascend, trace_relaxed_row
from inrc2_hh.engine.pricing.cost_to_go import choose_axes, fill_cost_to_go
from inrc2_hh.engine.pricing.counters import lay_out_counters
from inrc2_hh.engine.pricing.graph import list_open_duties, prune, relax_counts, unroll
from inrc2_hh.engine.pricing.labelling import label_rows, take_cheapest
from inrc2_hh.engine.pricing.layout import (
    COUNT_MEMORY,
    EFFORT,
    NONE,
    REQUEST,
    TOLERANCE,
    Beam,
    CostToGo,
    Counters,
    Graph,
    new_beam,
    new_cost_to_go,
    new_counters,
    new_graph,
)
from inrc2_hh.engine.rows.tables.layout import Tables, example_state, uncached_megabytes
from inrc2_hh.engine.state import State

# The kernel counts its work in these shares of a unit, and hands back after so much of it.
_SHARE_OF_A_UNIT = 0.6
_WORK_AT_ONCE = 100_000_000
_WORK_PER_CALL = 50_000
_WORK_PER_ARC = 14
_WORK_PER_STAGE = 45
_WORK_PER_DAY = 60
# A resource's need of an axis starts at this much for each point of its rank.
_NEED_PER_RANK = 1e6


class Effort(NamedTuple):
    """See `EFFORT`."""

    beam: int
    entries: int
    ascents: int
    rows: int


class Memory(NamedTuple):
    """What pricing learns from one call to the next. Any values give true answers."""

    counts: Records
    needs: np.ndarray  # by resource: how much it needs an axis


class Priced(NamedTuple):
    """By request: a cost that no row is below. By row: its request, its duties and its cost."""

    lower: np.ndarray
    requests: np.ndarray
    rows: np.ndarray
    costs: np.ndarray


def new_memory(tables: Tables, counts_before: np.ndarray) -> Memory:
    counts = np.zeros(len(counts_before), COUNT_MEMORY)
    counts["before"] = counts_before
    needs = _NEED_PER_RANK * tables.resources["rank"].astype(float)
    needs[tables.resources["is_weekends"] > 0] = np.inf  # They can have no multiplier.
    return Memory(counts, needs)


@kernel
def price(
    tables: Tables,
    memory: Memory,
    counters: Counters,
    graph: Graph,
    table: CostToGo,
    beam: Beam,
    efforts: Records,
    first_weekday: int,
    duties_before: np.ndarray,
    requests: Records,
    duty_costs: np.ndarray,
    rows: np.ndarray,
    row_costs: np.ndarray,
) -> int:
    """Answer the first requests, in `rows` and `row_costs`, and return how many."""
    effort = efforts[0]
    for number in range(len(requests)):
        if effort.work > _WORK_AT_ONCE:
            return number
        request = requests[number]
        nurse = request.nurse
        own = tables.nurses[at(nurse)]
        resources = tables.resources[own.first_resource : own.end_resource]
        needs = memory.needs[own.first_resource : own.end_resource]
        order = counters.order[: len(resources)]
        costs = duty_costs[number]
        cutoff = request.cutoff - TOLERANCE
        request.lower = request.cutoff
        request.found = 0
        effort.work += len(costs) * (_WORK_PER_DAY + _WORK_PER_STAGE * len(resources))
        if not list_open_duties(graph, costs):
            continue
        before = duties_before[at(nurse)]
        lay_out_counters(tables, memory.counts, counters, graph, nurse, first_weekday, before)
        relax_counts(tables.counts, memory.counts, counters, graph, order)
        effort.work += _WORK_PER_ARC * unroll(tables, graph, nurse, costs)
        prune(graph, costs, cutoff)
        if graph.nodes[0].rank == NONE:
            continue
        axes = choose_axes(counters, graph, needs, effort.entries)
        untracked = order[axes:]
        lower = -np.inf
        for ascents_left in range(effort.ascents, -1, -1):
            relax_counts(tables.counts, memory.counts, counters, graph, untracked)
            effort.work += fill_cost_to_go(tables.counts, counters, graph, table, costs, axes)
            relaxed = table.entries[0] + graph.layers[0].unopened
            lower = max(lower, relaxed)
            if lower >= cutoff:
                break
            target = cutoff
            is_last = ascents_left == 0 or cutoff == np.inf or len(untracked) == 0
            if is_last:
                labels, left_out = label_rows(
                    tables,
                    memory.counts,
                    counters,
                    graph,
                    table,
                    beam,
                    effort,
                    nurse,
                    costs,
                    untracked,
                    cutoff,
                )
                request.found = min(labels, effort.rows)
                for index in range(request.found):
                    row_costs[number, index] = take_cheapest(beam, labels, rows[number, index])
                target = row_costs[number, 0] if labels else request.cutoff
                request.lower = min(target, max(lower, left_out))
            if relaxed + TOLERANCE < target < np.inf:
                row = rows[number, at(effort.rows)]
                trace_relaxed_row(graph, table, costs, row)
                gap = target - relaxed
                ascend(
                    resources, tables.counts, memory.counts, needs, counters, untracked, row, gap
                )
            if is_last:
                break
    return len(requests)


def _slowness_of(tables: Tables) -> float:
    """Large automata miss the processor's cache, and many counts its branch prediction.

    The kernels cannot count that. These factors were fitted to CPU times on public wards.
    """
    uncached = uncached_megabytes(tables)
    further_resources = max(len(tables.resources) / max(len(tables.nurses), 1) - 3, 0)
    of_automata = 0.3 * uncached**0.5 + 0.067 * uncached
    of_counts = min(0.027 * further_resources, 0.27)
    return float((1 + of_automata + of_counts) ** 0.4)


class Pricer:
    """Scratch space for a state's nurses. It remembers nothing, so need never be copied."""

    def __init__(self, state: State) -> None:
        self._unit = _SHARE_OF_A_UNIT * _slowness_of(state.rows.tables)
        self._tables = state.rows.tables
        self._first_weekday = int(state.scalars["rows"]["first_weekday"][0])
        self._duties_before = np.array(state.nurses["row"][:, 0])
        self._counters = new_counters(self._tables)
        self._graph = new_graph(self._tables)
        self._cost_to_go = new_cost_to_go(self._graph, 0)
        self._beam = new_beam(self._tables, 1)

    def price(
        self,
        memory: Memory,
        effort: Effort,
        nurses: np.ndarray,
        duty_costs: np.ndarray,
        cutoffs: np.ndarray,
        meter: Meter,
    ) -> Priced:
        """For each of these nurses, her cheapest rows below the cutoff, the cheapest first.

        `duty_costs` are by request, day and duty. They stand for the rules on cells, and are
        infinite where a duty is closed. No row breaks a hard rule.
        """
        if effort.entries > len(self._cost_to_go.entries):
            self._cost_to_go = new_cost_to_go(self._graph, effort.entries)
        if effort.beam > len(self._beam.labels):
            self._beam = new_beam(self._tables, effort.beam)
        efforts = np.array([(*effort, 0)], EFFORT)
        requests = np.zeros(len(nurses), REQUEST)
        requests["nurse"] = nurses
        requests["cutoff"] = cutoffs
        # The last of each request's rows is scratch.
        rows = np.zeros((len(nurses), effort.rows + 1, duty_costs.shape[1]), np.int8)
        costs = np.zeros(rows.shape[:2])
        duty_costs = np.ascontiguousarray(duty_costs, float)
        done = 0
        while done < len(requests):
            efforts["work"] = 0
            answers = requests[done:], duty_costs[done:], rows[done:], costs[done:]
            done += price(*(self._arguments(memory, efforts) + answers))
            meter.charge(_WORK_PER_CALL + self._unit * int(efforts["work"][0]))
        is_found = np.arange(effort.rows + 1) < requests["found"][:, None]
        return Priced(
            lower=requests["lower"],
            requests=np.nonzero(is_found)[0],
            rows=rows[is_found],
            costs=costs[is_found],
        )

    def _arguments(self, memory: Memory, efforts: Records) -> tuple[Any, ...]:
        scratch = self._counters, self._graph, self._cost_to_go, self._beam
        return self._tables, memory, *scratch, efforts, self._first_weekday, self._duties_before


def entries() -> list[Entry]:
    state = example_state()
    state = state._replace(scalars=np.zeros(1, state.scalars.dtype))
    memory = new_memory(state.rows.tables, empty("i8"))
    arguments = Pricer(state)._arguments(memory, empty(EFFORT))
    answers = empty(REQUEST), empty("f8", 3), empty("i1", 3), empty("f8", 2)
    return [Entry(price, (*arguments, *answers))]
