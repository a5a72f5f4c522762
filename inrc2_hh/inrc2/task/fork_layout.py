"""From an outlook to the graph of the fork planner: the product of each nurse's automata."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.rows.bits.fork_planner import HALF
from inrc2_hh.engine.rows.bits.layout import FORK_NURSE, NODE, SCALE, Fork, no_fork
from inrc2_hh.engine.rows.lanes import LANES, NEVER, aligned_lanes
from inrc2_hh.engine.state import REST
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.lookahead.runs import RunAutomaton
from inrc2_hh.inrc2.records.scenario import Scenario


class _Node(NamedTuple):
    """All that the rules need to know of a row so far, but for its totals."""

    duty: int
    run: int  # the state of the automaton for work and rest
    shift_run: int  # the state of the duty's own automaton
    turned: bool  # from work to rest or back, on the last day


def duty_of(scenario: Scenario, shift: str | None) -> int:
    return REST if shift is None else scenario.shift_index[shift] + 1


def lay_out_fork(outlook: Outlook) -> Fork:
    """It is empty unless the window forks."""
    if outlook.futures == 1:
        return no_fork()
    scenario = outlook.scenario
    shifts = [by_nurse[0][0] for by_nurse in outlook.shift_automata]
    nurses = np.zeros(len(scenario.nurses), FORK_NURSE)
    tables: list[Records] = []
    for automaton, starts in _starts(outlook).items():
        table, places = _reachable(scenario, automaton, shifts, list(starts.values()))
        members = list(starts)
        work_a_day = 2 * (table["arc_count"].sum() + len(table)) // 3 + 33 * len(shifts)
        nurses["first_node"][members] = sum(map(len, tables))
        nurses["node_count"][members] = len(table)
        nurses["start"][members] = [places[node] for node in starts.values()]
        nurses["work"][members] = outlook.days * work_a_day
        tables.append(table)
    ends = [_end_lanes(table) for table in outlook.end.tables]
    nurses["end_table"] = np.cumsum([0, *map(len, ends)])[outlook.end.of_nurse]
    total = np.zeros(LANES * max(map(len, tables)), np.int32)
    cost_to_go = aligned_lanes(8 * (outlook.futures + 1) * len(total) + LANES)
    return Fork(nurses, np.concatenate(tables), np.concatenate(ends), cost_to_go, total)


def _starts(outlook: Outlook) -> dict[RunAutomaton, dict[int, _Node]]:
    """Each nurse's node before the window, by her automaton for work and rest."""
    starts: dict[RunAutomaton, dict[int, _Node]] = {}
    for index, nurse in enumerate(outlook.scenario.nurses):
        automaton, run = outlook.automata[index]
        duty = duty_of(outlook.scenario, outlook.history.of[nurse.name].last_shift)
        shift_run = 0 if duty == REST else outlook.shift_automata[duty - 1][index][1]
        starts.setdefault(automaton, {})[index] = _Node(duty, run, shift_run, False)
    return starts


def _reachable(
    scenario: Scenario, automaton: RunAutomaton, shifts: list[RunAutomaton], starts: list[_Node]
) -> tuple[Records, dict[_Node, int]]:
    """The nodes that can follow these, with the arcs from each, and the place of each."""
    names = [None, *scenario.shift_index]
    found = list(dict.fromkeys(starts))
    places = {node: place for place, node in enumerate(found)}
    arcs: list[list[tuple[int, int]]] = []
    for node in found:  # The list grows as it is read.
        arcs.append([])
        for duty, name in enumerate(names):
            if not scenario.may_follow(names[node.duty], name):
                continue
            following, cost = _follow(automaton, shifts, node, duty)
            if following not in places:
                places[following] = len(found)
                found.append(following)
            offset = LANES * places[following]
            if duty == REST:  # A lane is the days rested.
                offset += 1
            arcs[-1].append((offset, min(SCALE * cost, NEVER)))
    duties, runs, _, turned = np.transpose(found)
    table = np.zeros(len(found), NODE)
    table["duty"] = duties
    table["turned"] = turned
    table["weekend"] = (duties != REST) | turned
    table["end_entry"] = LANES * (2 * runs + table["weekend"])
    table["arc_count"] = [len(own) for own in arcs]
    for row, own in zip(table["arcs"], arcs, strict=True):
        row[: len(own)] = own
    return table, places


def _follow(
    automaton: RunAutomaton, shifts: list[RunAutomaton], node: _Node, duty: int
) -> tuple[_Node, int]:
    """Where a day on this duty leads, and what it adds to the cost of runs."""
    resting = int(duty == REST)
    cost = automaton.cost[node.run, resting]
    if node.duty not in (REST, duty):
        cost += shifts[node.duty - 1].cost[node.shift_run, 0]
    shift_run = 0
    if duty != REST:
        shift = shifts[duty - 1]
        before = node.shift_run if duty == node.duty else shift.state((False, 0))
        cost += shift.cost[before, 1]
        shift_run = int(shift.next[before, 1])
    turned = (duty == REST) != (node.duty == REST)
    return _Node(duty, int(automaton.next[node.run, resting]), shift_run, turned), int(cost)


def _end_lanes(table: np.ndarray) -> np.ndarray:
    """An end table by run state, the last weekend, and then the planner's lanes."""
    by_rest = np.minimum(np.rint(SCALE * (table - table.min())), NEVER)[..., ::-1]
    lanes = np.full((len(table), 2, 2, HALF), NEVER, np.int16)
    # Of two weeks, 0 to 14 days are rested; and the two weekends worked are summed.
    lanes[..., :15] = by_rest[:, [[0, 1], [1, 2]]]
    return lanes.ravel()
