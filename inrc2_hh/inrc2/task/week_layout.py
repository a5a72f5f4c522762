"""From an outlook to a state whose rows are bits."""

import math

import numpy as np

from inrc2_hh.engine.arrays import Records, copied
from inrc2_hh.engine.cover.layout import NO_MAXIMUM, Cover, new_cover
from inrc2_hh.engine.rows.bits import layout
from inrc2_hh.engine.rows.bits.layout import SCALE, Automata, BitRows, Planner, Reserves
from inrc2_hh.engine.rows.bits.run_planner import MAX_OVERRUN
from inrc2_hh.engine.rows.lanes import LANES, NEVER, aligned_lanes
from inrc2_hh.engine.state import REST, State, hold_cells, list_partners, new_scalars
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.lookahead.runs import RunAutomaton
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Nurse, Scenario
from inrc2_hh.inrc2.task.fork_layout import duty_of, lay_out_fork
from inrc2_hh.settings.numbers import Numbers


def lay_out(outlook: Outlook, numbers: Numbers) -> State:
    """A state in which nobody works, to be copied by `opened` for each episode."""
    scenario = outlook.scenario
    masks = [_mask_of(scenario, nurse.skills) for nurse in scenario.nurses]
    skills, groups = np.unique(masks, return_inverse=True)
    nurses = _lay_out_nurses(outlook, groups)
    tracks = _lay_out_tracks(outlook)
    transitions = _lay_out_runs(outlook, tracks)
    rows = BitRows(
        tracks=tracks,
        automata=Automata(transitions, _lay_out_end_values(outlook, nurses, tracks)),
        reserves=_lay_out_reserves(outlook, skills, groups),
        planner=_lay_out_planner(outlook),
        fork=lay_out_fork(outlook),
    )
    cover = _lay_out_cover(outlook, skills, numbers)
    scalars = _lay_out_scalars(outlook, numbers, cover)
    return State(scalars, nurses, list_partners(nurses, skills), cover, rows)


def opened(blank: State, outlook: Outlook, seed: int) -> State:
    """A state to search, under this outlook's draw of futures. Load rows to get its costs."""
    rows = blank.rows
    state = State(
        scalars=copied(blank.scalars),
        nurses=copied(blank.nurses),
        partners=blank.partners,
        cover=copied(blank.cover),
        rows=rows._replace(tracks=copied(rows.tracks), reserves=copied(rows.reserves)),
    )
    state.cover.savings[...] = state.cover.true_savings[...] = _savings(outlook)
    state.scalars["counters"]["random"] = seed
    state.scalars["totals"]["cost"] += state.cover.savings.sum()
    return state


def _mask_of(scenario: Scenario, skills: tuple[str, ...] | frozenset[str]) -> int:
    return sum(1 << scenario.skill_index[skill] for skill in skills)


def _lay_out_scalars(outlook: Outlook, numbers: Numbers, cover: Cover) -> Records:
    scenario = outlook.scenario
    futures = outlook.futures
    _, duties, skills = cover.minimum.shape
    scalars = new_scalars(layout.SCALARS, numbers, outlook.days, duties, SCALE * futures, SCALE)
    sizes = scalars["sizes"]
    sizes["known_days"] = 7 * len(outlook.known)
    sizes["path_weeks"] = outlook.weeks
    sizes["path_days"] = 7 * outlook.weeks
    sizes["futures"] = futures
    sizes["cell_work"] = 80 + 3 * skills * (len(cover.skills) + skills)
    rows = scalars["rows"]
    rows["max_cover_saving"] = numbers.moves.max_cover_saving * SCALE
    rows["request_weight"] = Rule.REQUEST.weight * SCALE
    rows["joined"] = ~sum(1 << 7 * week for week in range(2, futures + 1))
    for shift in scenario.shifts:
        forbidden = {1 << duty_of(scenario, name) for name in shift.forbidden_next}
        rows["forbidden"][0, duty_of(scenario, shift.name)] = sum(forbidden)
    hard_weight = numbers.minimums.weight * SCALE * futures
    uncovered = int(cover.minimum.sum())
    scalars["lagrangian"]["hard_weight"] = hard_weight
    scalars["totals"]["uncovered"] = uncovered
    scalars["totals"]["cost"] = hard_weight * uncovered + futures * _beyond_staff(outlook)
    return scalars


def _lay_out_nurses(outlook: Outlook, groups: np.ndarray) -> Records:
    scenario = outlook.scenario
    nurses = np.zeros(len(groups), layout.NURSE)
    nurses["group"] = groups
    lasts = [outlook.history.of[nurse.name].last_shift for nurse in scenario.nurses]
    nurses["row"][:, 0] = [duty_of(scenario, last) for last in lasts]
    nurses["split_weekend"] = [SCALE * own.rule.split_weekend for own, _ in outlook.automata]
    # Any shift of a nurse without skills would break H4.
    hold_cells(nurses, np.array([[not nurse.skills] * outlook.days for nurse in scenario.nurses]))
    return nurses


def _lay_out_tracks(outlook: Outlook) -> Records:
    scenario = outlook.scenario
    tracks = np.zeros((len(scenario.nurses), len(scenario.shifts) + 1), layout.TRACK)
    tracks["days"][:, REST] = (1 << outlook.days) - 1
    for number, week in enumerate(outlook.known):
        for request in week.requests:
            nurse = scenario.nurse_index[request.nurse]
            duties = slice(1, None) if request.shift is None else duty_of(scenario, request.shift)
            tracks["unwanted"][nurse, duties] |= 1 << (7 * number + request.day)
    return tracks


def _lay_out_runs(outlook: Outlook, tracks: Records) -> Records:
    """All automata's transitions in one table. It sets each track's first state."""
    offsets: dict[RunAutomaton, int] = {}
    tables = []
    states = 0
    for duty, automata in enumerate([outlook.automata, *outlook.shift_automata]):
        for automaton in dict.fromkeys(automaton for automaton, _ in automata):
            following, cost = automaton.over(7)
            table = np.zeros((len(automaton), 128), layout.TRANSITION)
            table["next"] = following + states
            table["cost"] = cost * SCALE
            tables.append(table.ravel())
            offsets[automaton] = states
            states += len(automaton)
        tracks["first_state"][:, duty] = [offsets[own] + first for own, first in automata]
    return np.concatenate(tables)


def _lay_out_end_values(outlook: Outlook, nurses: Records, tracks: Records) -> np.ndarray:
    end = outlook.end
    starts = np.cumsum([0] + [table.size for table in end.tables])
    offsets = tracks["first_state"][:, REST] - [first for _, first in outlook.automata]
    nurses["end_table"] = starts[end.of_nurse] - offsets * end.tables[0][0].size
    return np.concatenate([_scaled(table).ravel() for table in end.tables])


def _savings(outlook: Outlook) -> np.ndarray:
    """With a cell for days off, and a last place that saves nothing."""
    savings = np.pad(_scaled(outlook.worth), ((0, 0), (1, 0), (0, 0), (0, 1)))
    savings[:7] *= outlook.futures
    return savings


def _lay_out_cover(outlook: Outlook, skills: np.ndarray, numbers: Numbers) -> Cover:
    minimum = np.pad(outlook.minimum, ((0, 0), (1, 0), (0, 0))).astype(np.int32)
    cover = new_cover(skills, minimum, np.full_like(minimum, NO_MAXIMUM), _savings(outlook))
    cover.multipliers[...] = numbers.lagrangian.first_multiplier * SCALE
    cover.multipliers[:7] *= outlook.futures
    return cover


def _beyond_staff(outlook: Outlook) -> int:
    """The cost of known optimums that exceed the whole staff, which `worth` leaves out."""
    most = outlook.worth.shape[-1]
    needs = (need.optimum for week in outlook.known for need in week.requirements)
    return SCALE * Rule.OPTIMUM_COVER.weight * sum(max(n - most, 0) for need in needs for n in need)


def _lay_out_reserves(outlook: Outlook, skills: np.ndarray, groups: np.ndarray) -> Reserves:
    scenario = outlook.scenario
    pools = outlook.reserves
    member = np.zeros((len(skills), len(scenario.shifts) + 1, len(pools)), np.int8)
    cost = np.zeros((len(pools), len(groups) + 1), np.int32)
    for place, pool in enumerate(pools):
        is_skilled = skills & _mask_of(scenario, pool.skills) > 0
        member[:, :, place] = np.outer(is_skilled, pool.open_after)
        # A pool costs what all the nurses whom it lacks are worth.
        worth = _scaled(outlook.futures * pool.worth)
        cost[place, : len(worth)] = np.cumsum(worth[::-1])[::-1]
    return Reserves(member[groups, REST].sum(axis=0, dtype=np.int64), member, cost)


def _run_limits(outlook: Outlook, nurse: Nurse) -> list[tuple[int, int, int, int]]:
    """For days off, each shift, and any work."""
    terms = outlook.scenario.contract_of(nurse)
    past = outlook.history.of[nurse.name]
    kinds = [(terms.rest_run, Rule.REST_RUN, past.rest_run)]
    for shift in outlook.scenario.shifts:
        carried = past.shift_run if shift.name == past.last_shift else 0
        kinds.append((shift.run, Rule.SHIFT_RUN, carried))
    kinds.append((terms.work_run, Rule.WORK_RUN, past.work_run))
    return [(run.minimum, run.maximum, SCALE * rule.weight, days) for run, rule, days in kinds]


def _lay_out_planner(outlook: Outlook) -> Planner:
    scenario = outlook.scenario
    days = outlook.days
    duties = len(scenario.shifts) + 1
    limits = [_run_limits(outlook, nurse) for nurse in scenario.nurses]
    ends = [_scaled(table - table.min()).ravel() for table in outlook.end.tables]
    end_values = np.concatenate([*ends, np.zeros(2 * LANES)])
    slots = 2 * duties + 2 * outlook.weeks + 1
    # Adding days worked is reading further left, so each row ends in that many unused lanes.
    longest_allowed = max(terms.work_run.maximum for terms in scenario.contracts)
    longest = min(longest_allowed + MAX_OVERRUN, days, LANES)
    vectors = math.ceil((days + 1 + longest) / LANES)
    operations_a_day = duties * (longest + duties + 20) + 3 * longest * (outlook.weeks + 2)
    return Planner(
        limits=np.array(limits, layout.RUN_LIMITS),
        end_values=np.minimum(end_values, NEVER).astype(np.int16),
        duty_costs=np.zeros((days + 1, duties), np.int32),
        lanes=aligned_lanes((days + 1) * slots * vectors * LANES),
        draft=np.zeros(days, np.int8),
        slots=slots,
        stride=vectors * LANES,
        work=days * operations_a_day * (8 + vectors) // 7,
    )


def _scaled(costs: np.ndarray) -> np.ndarray:
    return np.asarray(np.rint(costs * SCALE), np.int32)
