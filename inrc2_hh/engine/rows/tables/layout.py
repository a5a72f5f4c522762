"""The arrays and records of rows that are costed by tables."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, aligned, empty, record
from inrc2_hh.engine.cover.layout import LINE
from inrc2_hh.engine.rows.profile import Profile
from inrc2_hh.engine.state import State, empty_state, nurse_record, scalars_record
from inrc2_hh.model.ward import MAX_SHIFT_TYPES

# The cost of a duty that a hard rule takes away.
BARRED = 1 << 28
MAX_COST = BARRED >> 4
# How a count's cost grows with its excess.
LINEAR = 0
SQUARED = 1
ONCE = 2
# How many resources the shortest path can track exactly.
AXES = 3
_CACHED_MEGABYTES = 0.7
# With so many megabytes more, nearly every transition misses the cache.
_MOST_UNCACHED = 16.0

SCALARS = scalars_record(
    record(
        ("first_weekday", "i8"),
        ("uncached", "f8"),  # see `uncached_megabytes`
        # The planner's parameters. See `Period` in `settings.numbers`.
        ("shortest_span", "f8"),
        ("longest_span", "f8"),
        ("band", "f8"),
        ("layers", "f8"),
        ("choices", "f8"),
        ("all_choices", "f8"),
        ("count_step", "f8"),
        ("aim", "f8"),
        # How much it has done.
        ("planned_days", "i8"),
        ("planning_work", "i8"),
    )
)
NURSE = nurse_record()
# Which of the tables are one nurse's, and what her row breaks.
NURSE_RULES = record(
    ("first_day", "i4"),  # of employment
    ("end_day", "i4"),
    ("first_resource", "i4"),
    ("end_resource", "i4"),
    ("automata", "i4"),  # how many
    ("broken", "i4"),  # the amount by which the row breaks hard rules
    ("broken_runs", "i4"),  # the part of that which is runs and sequences
)
# What a day's duty does to an automaton.
TRANSITION = record(("next", "i4"), ("cost", "i4"), ("broken", "i4"))
# One count rule for one nurse.
RESOURCE = record(
    ("amounts", "i4"),  # its row in `Tables.amounts`
    ("calendar", "i4"),  # if not -1, its row in `Tables.amounts_on`, which gives that by day
    ("spans", "i4"),  # its row in `Tables.span_of`
    ("first_count", "i4"),
    ("end_count", "i4"),
    ("is_weekends", "i4"),
    ("stride", "i4"),  # how much of it the planner takes for one step
    ("peak", "i4"),  # the most that one day can add
    ("largest", "i4"),  # the most steps that one day can add
    ("is_exact", "i4"),  # whether every amount is a whole number of steps
    ("rank", "f4"),  # how much it needs to be tracked by the planner, always
    ("pressure", "f4"),  # and how much of late
)
COUNT = record(
    ("first", "i4"),  # day
    ("end", "i4"),
    ("least", "i4"),
    ("most", "i4"),
    ("total", "i4"),
    ("drafted", "i4"),  # the total under the draft
    ("grain", "i4"),  # the weight is charged for each begun so many
    ("weight", "i4"),
    ("is_hard", "i4"),
    ("growth", "i4"),
    ("multiplier", "f4"),  # the cost of a step, where the planner does not track the resource
)
# A resource that the shortest path tracks. Place `origin` is no steps, or as many as the present
# row has taken if the axis `follows` it.
AXIS = record(
    ("resource", "i8"),
    ("size", "i8"),
    ("origin", "i8"),
    ("follows", "i8"),
    ("steps", "i8", (MAX_SHIFT_TYPES + 1,)),  # scratch: today's, by duty
)
NODE = record(("state", "i4"), ("duty", "i4"))
# The nodes after a day, or after a count on an axis has been closed.
LAYER = record(("first_node", "i4"), ("day", "i4"), ("axis", "i4"), ("count", "i4"))


class Tables(NamedTuple):
    """The rules on each nurse's row, and where her present row stands under them."""

    nurses: Records
    cells: np.ndarray  # by nurse, day and duty: the cost, or `BARRED`
    transitions: Records  # by state and symbol
    rest_symbols: np.ndarray  # by nurse and day: that of a day off, which differs in absence
    states: np.ndarray  # by nurse, automaton and day: the state before that day
    resources: Records
    counts: Records
    amounts: np.ndarray  # by a resource's row and duty
    amounts_on: np.ndarray
    span_of: np.ndarray  # by a resource's row and day: which of its counts, or -1
    drafts: np.ndarray  # two rows of duties, laid out as a nurse's
    changed: np.ndarray  # scratch: days on which a draft's counts may differ
    first_term: np.ndarray  # this and the next: see `cover.from_ward.LaidOut`
    terms: Records


class Graph(NamedTuple):
    """The scratch space of `shortest_path`."""

    duty_costs: np.ndarray  # by day and duty
    axes: Records
    nodes: Records
    layers: Records
    node_of: np.ndarray  # by automaton state, in the layer being made
    open_duties: np.ndarray
    rations: np.ndarray  # by day: how much of one count a duty may use
    labels: np.ndarray


class TableRows(NamedTuple):
    tables: Tables
    graph: Graph

    def profile(self) -> Profile:
        tables = self.tables
        has_soft_runs = bool(tables.transitions["cost"].any())
        if not len(tables.resources):
            return Profile(has_soft_runs=has_soft_runs)
        return Profile(
            resources=len(tables.resources),
            hard_share=float(tables.counts["is_hard"].mean()),
            unevenness=float(np.log(tables.resources["largest"]).mean()),
            has_soft_runs=has_soft_runs,
        )

    def agrees_with(self, duties: np.ndarray, at_work: np.ndarray) -> bool:
        return np.array_equal(np.count_nonzero(duties, axis=0), at_work)


def new_graph(tables: Tables, nodes: int, labels: int) -> Graph:
    """With room for so many nodes and labels."""
    _, days, duties = tables.cells.shape
    return Graph(
        duty_costs=np.zeros((days, duties), np.int32),
        axes=np.zeros(AXES, AXIS),
        nodes=np.zeros(nodes, NODE),
        layers=np.zeros((AXES + 1) * days + 1, LAYER),
        node_of=np.zeros(len(tables.transitions), np.int32),
        open_duties=np.zeros(duties + 1, np.int32),
        rations=np.zeros(days, np.int32),
        labels=aligned(labels, np.int32),
    )


def uncached_megabytes(tables: Tables) -> float:
    """How much of the automata the processor's cache is taken not to hold."""
    return min(max(tables.transitions.nbytes / 1e6 - _CACHED_MEGABYTES, 0.0), _MOST_UNCACHED)


def example_state() -> State:
    """An empty state, for its types."""
    tables = Tables(
        nurses=empty(NURSE_RULES),
        cells=empty("i4", 3),
        transitions=empty(TRANSITION, 2),
        rest_symbols=empty("i1", 2),
        states=empty("i4", 3),
        resources=empty(RESOURCE),
        counts=empty(COUNT),
        amounts=empty("i4", 2),
        amounts_on=empty("i4", 2),
        span_of=empty("i2", 2),
        drafts=empty("i1", 2),
        changed=empty("i4"),
        first_term=empty("i4", 3),
        terms=empty(LINE),
    )
    return empty_state(SCALARS, NURSE, TableRows(tables, new_graph(tables, 0, 0)))
