"""The records and the scratch space of pricing. Costs are floats, in the state's units."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, record
from inrc2_hh.engine.rows.tables.layout import Tables

NONE = -1
MOST_AXES = 6
# Weekends can have no multiplier, so their axis may always take this many entries for each day.
ENTRIES_A_DAY_FOR_WEEKENDS = 6000
# Costs that differ by less are taken for equal.
TOLERANCE = 1e-5
# No first automaton has more on one day.
_MOST_STATES = 1200

# How hard pricing tries.
EFFORT = record(
    ("beam", "i8"),  # labels that are kept on each day
    ("entries", "i8"),  # of the cost-to-go
    ("ascents", "i8"),  # updates of the counts' multipliers before the labelling
    ("rows", "i8"),  # that are wanted of each nurse
    ("work", "i8"),  # done so far
)
# One nurse's pricing problem, and its answer.
REQUEST = record(
    ("nurse", "i8"),
    ("cutoff", "f8"),  # only cheaper rows are wanted
    ("lower", "f8"),  # no row costs less; at most the cutoff
    ("found", "i8"),  # rows
)
# What pricing has learned of a count, from one call to the next.
COUNT_MEMORY = record(
    ("before", "i8"),  # the total before the period
    ("multiplier", "f8"),  # for each unit, where the count is not tracked
    ("subgradient", "f8"),
)
# One resource on one day. The totals are those after that day.
STAGE = record(
    ("count", "i4"),  # which is open, or `NONE`
    ("opens", "i1"),
    ("closes", "i1"),
    ("is_saturday", "i1"),  # of a resource of weekends, whose lowest bit then says if it is worked
    ("is_sunday", "i1"),
    ("before", "i4"),
    ("step", "i4"),  # all totals lie so far apart
    ("least_to_come", "i4"),
    ("most_to_come", "i4"),
    ("floor", "i4"),  # a lower total is raised to this, at the cost `under` for each unit
    ("ceiling", "i4"),
    ("lowest", "i4"),  # that a row can have
    ("width", "i4"),  # how many totals there are from that on
    ("under", "f8"),
    ("over", "f8"),
)
# A border between two days. Layer d comes before day d.
LAYER = record(
    ("first_node", "i8"),
    ("kept", "i8"),  # nodes
    ("width", "i8"),  # of the axes together: how many places there are
    ("first_entry", "i8"),  # in `CostToGo.entries`
    ("first_move", "i8"),  # in `CostToGo.next_place` and `.charges`
    ("open_duties", "i8"),  # on the day that follows
    ("unopened", "f8"),  # the bounds of the untracked counts that open from here on
)
NODE = record(
    ("state", "i4"),
    ("rank", "i4"),  # among the kept nodes of its layer, or `NONE`
    ("so_far", "f8"),
    ("to_go", "f8"),
)
ARC = record(("next", "i4"), ("cost", "i4"))
LABEL = record(
    ("cost", "f8"),
    ("estimate", "f8"),  # no whole row that begins so costs less
    ("hash", "i8"),
    ("node", "i4"),
    ("place", "i4"),
    ("parent", "i4"),
    ("duty", "i4"),
)
LINK = record(("parent", "i4"), ("duty", "i4"))


class Counters(NamedTuple):
    """One nurse's resources, which are numbered from 0 here."""

    stages: Records  # by resource and day
    amounts: np.ndarray  # by resource, day and duty
    first_totals: np.ndarray
    order: np.ndarray  # the tracked resources, which are the axes, and then the others


class Graph(NamedTuple):
    layers: Records
    nodes: Records
    arcs: Records  # by node and duty
    node_of: np.ndarray  # by automaton state, in the layer being made
    duties: np.ndarray  # by day, those that are open
    surcharges: np.ndarray  # by day and duty: what the counts' multipliers add


class CostToGo(NamedTuple):
    """A *place* is one total on each axis."""

    entries: np.ndarray  # by layer, kept node and place
    next_place: np.ndarray  # by day, open duty and place
    charges: np.ndarray  # likewise
    shifted: np.ndarray  # scratch: the next layer's entries, as one duty reaches them
    shifted_for: np.ndarray  # by kept node of that layer, which duty


class Beam(NamedTuple):
    """A label's *key* is its states of further automata, and its totals of untracked resources."""

    labels: Records
    keys: np.ndarray
    children: Records
    child_keys: np.ndarray
    slots: np.ndarray  # a hash table of the children
    estimates: np.ndarray  # scratch, for selecting
    links: Records  # by day and label


def new_counters(tables: Tables) -> Counters:
    _, days, duties = tables.cells.shape
    resources = _most_resources(tables)
    return Counters(
        stages=np.zeros((resources, days), STAGE),
        amounts=np.zeros((resources, days, duties), np.int32),
        first_totals=np.zeros(resources, np.int32),
        order=np.zeros(resources, np.int32),
    )


def new_graph(tables: Tables) -> Graph:
    _, days, duties = tables.cells.shape
    nodes = min(len(tables.transitions), _MOST_STATES) * (days + 1)
    return Graph(
        layers=np.zeros(days + 2, LAYER),
        nodes=np.zeros(nodes, NODE),
        arcs=np.zeros((nodes, duties), ARC),
        node_of=np.zeros(len(tables.transitions), np.int32),
        duties=np.zeros((days, duties), np.int32),
        surcharges=np.zeros((days, duties)),
    )


def new_cost_to_go(graph: Graph, entries: int) -> CostToGo:
    """With no axes there is an entry for each node, however few were asked for."""
    for_weekends = ENTRIES_A_DAY_FOR_WEEKENDS * len(graph.duties)
    room = max(entries, for_weekends, len(graph.nodes), graph.duties.size)
    return CostToGo(
        entries=np.zeros(room),
        next_place=np.zeros(room, np.int32),
        charges=np.zeros(room),
        shifted=np.zeros(room),
        shifted_for=np.zeros(_MOST_STATES, np.int32),
    )


def new_beam(tables: Tables, width: int) -> Beam:
    _, days, duties = tables.cells.shape
    key_length = tables.states.shape[1] + _most_resources(tables)
    children = width * duties
    return Beam(
        labels=np.zeros(width, LABEL),
        keys=np.zeros((width, key_length), np.int32),
        children=np.zeros(children, LABEL),
        child_keys=np.zeros((children, key_length), np.int32),
        slots=np.zeros(4 * children + 4, np.int32),
        estimates=np.zeros(children),
        links=np.zeros((days, width), LINK),
    )


def _most_resources(tables: Tables) -> int:
    return int((tables.nurses["end_resource"] - tables.nurses["first_resource"]).max(initial=0))
