"""From an outlook to the kernels' arrays."""

import numpy as np

from inrc2_hh.engine.planners.lanes import LANES, NEVER, aligned_lanes
from inrc2_hh.engine.planners.row_planner import SLACK
from inrc2_hh.engine.state import arrays as records
from inrc2_hh.engine.state.arrays import (
    REST,
    SCALE,
    UNUSED,
    Cover,
    Planner,
    Reserves,
    State,
    restored,
)
from inrc2_hh.engine.tasks.common_layout import (
    NO_MAXIMUM,
    lay_out_cover,
    lay_out_mates,
    lay_out_tally,
)
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.lookahead.runs import RunMachine
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.task.fork_layout import lay_out_fork
from inrc2_hh.settings.numbers import Numbers


def lay_out(outlook: Outlook, numbers: Numbers) -> State:
    """A state in which nobody works, to be copied by `opened` for each episode."""
    scenario = outlook.scenario
    held = [sum(1 << scenario.skill_index[skill] for skill in n.skills) for n in scenario.nurses]
    skills, groups = np.unique(held, return_inverse=True)
    nurses = np.zeros(len(groups), records.NURSE)
    nurses["group"] = groups
    tracks = np.zeros((len(groups), len(scenario.shifts) + 1), records.TRACK)
    tracks["days"][:, REST] = (1 << outlook.days) - 1
    run_steps = _lay_out_runs(outlook, tracks)
    end_values = _lay_out_end_values(outlook, nurses, tracks)
    mates = lay_out_mates(nurses, skills)
    tally = lay_out_tally(numbers, outlook.days, SCALE * outlook.futures, SCALE)
    cover, reserves = (
        _lay_out_cover(outlook, skills, numbers),
        _lay_out_reserves(outlook, skills, groups),
    )
    state = State(
        tally,
        nurses,
        tracks,
        run_steps,
        end_values,
        mates,
        cover,
        reserves,
        _lay_out_planner(outlook),
        lay_out_fork(outlook),
        UNUSED["rules"],
        UNUSED["lattice"],
    )
    _lay_out_rules(outlook, state)
    tally["known_days"] = 7 * len(outlook.known)
    tally["path_weeks"], tally["path_days"] = outlook.weeks, 7 * outlook.weeks
    tally["futures"] = outlook.futures
    tally["joined"] = ~sum(1 << 7 * week for week in range(2, outlook.futures + 1))
    tally["cell_price"] = 80 + 3 * len(scenario.skills) * (len(skills) + len(scenario.skills))
    tally["hard_weight"] = numbers.minimums.weight * SCALE * outlook.futures
    tally["missing"] = cover.minimum.sum()
    tally["cost"] = tally["hard_weight"] * tally["missing"]
    tally["cost"] += outlook.futures * _beyond_staff(outlook)
    return state


def opened(blank: State, outlook: Outlook, seed: int) -> State:
    """A state to search, under this outlook's draw of futures. Load rows to get its costs."""
    changing = "tally", "nurses", "tracks", "cover", "reserves"
    state = blank._replace(**{name: restored(getattr(blank, name)) for name in changing})
    state.cover.worth[...] = state.cover.true_worth[...] = _worth(outlook)
    state.tally["random"] = seed
    state.tally["cost"] += state.cover.worth.sum()
    return state


def _worth(outlook: Outlook) -> np.ndarray:
    worth = np.pad(_scaled(outlook.worth), ((0, 0), (1, 0), (0, 0), (0, 1)))
    worth[:7] *= outlook.futures
    return worth


def _lay_out_runs(outlook: Outlook, tracks: np.ndarray) -> np.ndarray:
    offsets: dict[RunMachine, int] = {}
    tables, states = [], 0
    for duty, machines in enumerate([outlook.machines, *outlook.shift_machines]):
        for machine in dict.fromkeys(machine for machine, _ in machines):
            following, cost = machine.over(7)
            steps = np.zeros((len(machine), 128), records.RUN_STEP)
            steps["next"], steps["cost"] = following + states, cost * SCALE
            tables.append(steps.ravel())
            offsets[machine], states = states, states + len(machine)
        tracks["first_state"][:, duty] = [offsets[machine] + first for machine, first in machines]
    return np.concatenate(tables)


def _lay_out_end_values(outlook: Outlook, nurses: np.ndarray, tracks: np.ndarray) -> np.ndarray:
    end = outlook.end
    starts = np.cumsum([0] + [table.size for table in end.tables])
    machine_offsets = tracks["first_state"][:, REST] - [first for _, first in outlook.machines]
    nurses["end_table"] = starts[end.of_nurse] - machine_offsets * end.tables[0][0].size
    return np.concatenate([_scaled(table).ravel() for table in end.tables])


def _lay_out_cover(outlook: Outlook, skills: np.ndarray, numbers: Numbers) -> Cover:
    minimum = np.pad(outlook.minimum, ((0, 0), (1, 0), (0, 0))).astype(np.int32)
    worth = _worth(outlook)
    prices = np.full(minimum.shape, float(numbers.prices.first * SCALE))
    prices[:7] *= outlook.futures
    return lay_out_cover(skills, minimum, np.full_like(minimum, NO_MAXIMUM), worth, prices)


def _beyond_staff(outlook: Outlook) -> int:
    """The cost of known optimums that exceed the whole staff, which `worth` leaves out."""
    most = outlook.worth.shape[-1]
    needs = (need.optimum for week in outlook.known for need in week.requirements)
    return SCALE * Rule.OPTIMUM_COVER.weight * sum(max(n - most, 0) for need in needs for n in need)


def _lay_out_reserves(outlook: Outlook, skills: np.ndarray, groups: np.ndarray) -> Reserves:
    scenario, pools = outlook.scenario, outlook.reserves
    member = np.zeros((len(skills), len(scenario.shifts) + 1, len(pools)), np.int8)
    cost = np.zeros((len(pools), len(groups) + 1), np.int32)
    for at, pool in enumerate(pools):
        wanted = sum(1 << scenario.skill_index[skill] for skill in pool.skills)
        member[:, :, at] = np.outer(skills & wanted > 0, pool.open_after)
        cost[at, : len(pool.worth)] = np.cumsum(_scaled(outlook.futures * pool.worth)[::-1])[::-1]
    return Reserves(member[groups, REST].sum(axis=0, dtype=np.int64), member, cost)


def _lay_out_planner(outlook: Outlook) -> Planner:
    scenario, duties = outlook.scenario, len(outlook.scenario.shifts) + 1
    limits = []
    for nurse in scenario.nurses:
        terms, past = scenario.contract_of(nurse), outlook.history.of[nurse.name]
        kinds = [(terms.rest_run, Rule.REST_RUN, past.rest_run)]
        kinds += [
            (s.run, Rule.SHIFT_RUN, past.shift_run * (s.name == past.last_shift))
            for s in scenario.shifts
        ]
        kinds += [(terms.work_run, Rule.WORK_RUN, past.work_run)]
        limits.append(
            [
                (run.minimum, run.maximum, SCALE * rule.weight, carried)
                for run, rule, carried in kinds
            ]
        )
    ends = [_scaled(table - table.min()).ravel() for table in outlook.end.tables]
    end_values = np.minimum(np.concatenate([*ends, np.zeros(2 * LANES)]), NEVER).astype(np.int16)
    slots = 2 * duties + 2 * outlook.weeks + 1
    # Adding days worked is reading further left, so each row ends in that many unused lanes.
    longest = min(
        max(terms.work_run.maximum for terms in scenario.contracts) + SLACK, outlook.days, LANES
    )
    stride = -(-(outlook.days + 1 + longest) // LANES) * LANES
    lanes = aligned_lanes((outlook.days + 1) * slots * stride)
    sums, draft = np.zeros((outlook.days + 1, duties), np.int32), np.zeros(outlook.days, np.int8)
    price = (
        outlook.days
        * (duties * (longest + duties + 20) + 3 * longest * (outlook.weeks + 2))
        * (8 + stride // LANES)
        // 7
    )
    return Planner(
        np.array(limits, records.RUN_LIMITS),
        end_values,
        sums,
        lanes,
        draft,
        slots,
        stride,
        price,
    )


def _lay_out_rules(outlook: Outlook, state: State) -> None:
    scenario = outlook.scenario
    duty_of = {None: REST} | {name: index + 1 for name, index in scenario.shift_index.items()}
    for shift in scenario.shifts:
        state.tally["barred"][0, duty_of[shift.name]] = sum(
            {1 << duty_of[s] for s in shift.forbidden_next}
        )
    for index, nurse in enumerate(scenario.nurses):
        state.nurses["row"][index, 0] = duty_of[outlook.history.of[nurse.name].last_shift]
        state.nurses["split_weekend"][index] = SCALE * outlook.machines[index][0].rule.split_weekend
        if not nurse.skills:  # Any shift would break H4.
            state.nurses["locked"][index] = (1 << outlook.days) - 1
    for number, week in enumerate(outlook.known):
        for request in week.requests:
            duties = slice(1, None) if request.shift is None else duty_of[request.shift]
            state.tracks["unwanted"][scenario.nurse_index[request.nurse], duties] |= (
                1 << 7 * number + request.day
            )


def _scaled(costs: np.ndarray) -> np.ndarray:
    return np.asarray(np.rint(costs * SCALE), np.int32)
