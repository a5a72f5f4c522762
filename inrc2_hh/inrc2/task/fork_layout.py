"""From an outlook to the arrays of the fork planner."""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.planners.fork_planner import HALF
from inrc2_hh.engine.planners.lanes import LANES, NEVER, aligned_lanes
from inrc2_hh.engine.state.arrays import FORK_NURSE, REST, SCALE, SITUATION, Fork, Records
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.lookahead.runs import RunMachine
from inrc2_hh.inrc2.records.scenario import Scenario


class Situation(NamedTuple):
    """All that the rules need to know of a row so far, but for its totals."""

    duty: int
    run: int  # the state of the machine for work and rest
    shift_run: int  # the state of the duty's own machine
    turned: bool  # from work to rest or back, on the last day


def lay_out_fork(outlook: Outlook) -> Fork:
    """It is empty unless the window forks."""
    scenario = outlook.scenario
    nurses = np.zeros(len(scenario.nurses), FORK_NURSE)
    if outlook.futures == 1:
        empty = aligned_lanes(0)
        return Fork(nurses, np.zeros(0, SITUATION), empty, empty, np.zeros(0, np.int32))
    shifts = [by_nurse[0][0] for by_nurse in outlook.shift_machines]
    starts: dict[RunMachine, dict[int, Situation]] = {}
    for index, (nurse, (machine, run)) in enumerate(
        zip(scenario.nurses, outlook.machines, strict=True)
    ):
        last = outlook.history.of[nurse.name].last_shift
        duty = REST if last is None else scenario.shift_index[last] + 1
        shift_run = outlook.shift_machines[duty - 1][index][1] if duty else 0
        starts.setdefault(machine, {})[index] = Situation(duty, run, shift_run, False)
    tables: list[Records] = []
    for machine, first in starts.items():
        table, places = _reachable(scenario, machine, shifts, list(first.values()))
        members = list(first)
        nurses["first"][members], nurses["count"][members] = sum(map(len, tables)), len(table)
        nurses["start"][members] = [places[situation] for situation in first.values()]
        nurses["price"][members] = outlook.days * (
            2 * (table["choices"].sum() + len(table)) // 3 + 33 * len(shifts)
        )
        tables.append(table)
    ends = [_end_lanes(table) for table in outlook.end.tables]
    nurses["end_table"] = np.cumsum([0, *map(len, ends)])[outlook.end.of_nurse]
    total = np.zeros(LANES * max(map(len, tables)), np.int32)
    ahead = aligned_lanes(8 * (outlook.futures + 1) * len(total) + LANES)
    return Fork(nurses, np.concatenate(tables), np.concatenate(ends), ahead, total)


def _reachable(
    scenario: Scenario, machine: RunMachine, shifts: list[RunMachine], starts: list[Situation]
) -> tuple[Records, dict[Situation, int]]:
    """The situations that can follow these, with the choices in each, and the place of each."""
    names = [None, *scenario.shift_index]
    found = list(dict.fromkeys(starts))
    places = {situation: place for place, situation in enumerate(found)}
    choices: list[list[tuple[int, int]]] = []
    for now in found:  # The list grows as it is read.
        choices.append([])
        for duty, name in enumerate(names):
            if scenario.may_follow(names[now.duty], name):
                following, cost = _follow(machine, shifts, now, duty)
                if places.setdefault(following, len(found)) == len(found):
                    found.append(following)
                offset = LANES * places[following] + (duty == REST)
                choices[-1].append((offset, min(SCALE * cost, NEVER)))
    table = np.zeros(len(found), SITUATION)
    table["duty"], runs, _, table["turned"] = np.transpose(found)
    table["weekend"] = (table["duty"] != REST) | table["turned"]
    table["end_entry"] = LANES * (2 * runs + table["weekend"])
    table["choices"] = [len(own) for own in choices]
    for row, own in zip(table["choice"], choices, strict=True):
        row[: len(own)] = own
    return table, places


def _follow(
    machine: RunMachine, shifts: list[RunMachine], now: Situation, duty: int
) -> tuple[Situation, int]:
    """Where a day on this duty leads, and what it adds to the cost of runs."""
    resting, shift_run = int(duty == REST), 0
    cost = machine.cost[now.run, resting]
    if now.duty not in (REST, duty):
        cost += shifts[now.duty - 1].cost[now.shift_run, 0]
    if duty != REST:
        shift = shifts[duty - 1]
        before = now.shift_run if duty == now.duty else shift.state((False, 0))
        cost, shift_run = cost + shift.cost[before, 1], int(shift.next[before, 1])
    turned = (duty == REST) != (now.duty == REST)
    return Situation(duty, int(machine.next[now.run, resting]), shift_run, turned), int(cost)


def _end_lanes(table: np.ndarray) -> np.ndarray:
    """An end table by run state, the last weekend, and then the planner's lanes."""
    by_rest = np.minimum(np.rint(SCALE * (table - table.min())), NEVER)[..., ::-1]
    lanes = np.full((len(table), 2, 2, HALF), NEVER, np.int16)
    lanes[..., :15] = by_rest[:, [[0, 1], [1, 2]]]
    return lanes.ravel()
