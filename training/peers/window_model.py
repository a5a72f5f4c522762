"""The window as a CP-SAT model, for the peer."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model
from scipy.optimize import linear_sum_assignment

from inrc2_hh.engine.state import REST
from inrc2_hh.inrc2.lookahead.outlook import Outlook
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Limits
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

# A variable, its negation, or a bool on a fixed day.
Literal = Any
_HARD = 1e6
# The best of the settings that we tried on one worker.
PARAMETERS: dict[str, Any] = {
    "num_workers": 1,
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "linearization_level": 2,
}


def _not(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal


class Model:
    """A Boolean for each duty of the `free` nurses on the given days; all else keeps to `rows`.

    Free nurses' skills are counted by group. The others' are settled beforehand, so that the
    model's size follows the neighbourhood's and not the ward's.
    """

    def __init__(
        self, outlook: Outlook, rows: np.ndarray, free: Sequence[int], days: range | None = None
    ) -> None:
        self._rows = rows
        self._free = list(free)
        self._outlook = outlook
        self._days = outlook.days
        self._open = days or range(self._days)
        self._model: Any = cp_model.CpModel()
        self._costs: list[tuple[Any, int]] = []
        scenario = outlook.scenario
        self._holds = np.array([[s in n.skills for s in scenario.skills] for n in scenario.nurses])
        self._is_fixed = ~np.isin(np.arange(len(rows)), self._free)
        duties = range(len(scenario.shifts) + 1)
        self._on: dict[int, list[list[Literal]]] = {}
        for nurse in self._free:
            self._on[nurse] = [
                [self._model.new_bool_var("") if day in self._open else d == duty for d in duties]
                for day, duty in enumerate(rows[nurse].tolist())
            ]
            self._add_row(nurse)
            self._add_end_value(nurse)
        self._add_cover()
        self._add_reserves()
        self._model.minimize(
            cp_model.LinearExpr.weighted_sum(*zip(*self._costs, strict=True)) if self._costs else 0
        )

    def price(self, rows: np.ndarray, seconds: float) -> Any:
        """CP-SAT's response with the duties fixed. Its solution is empty if they are infeasible."""
        solver = cp_model.CpSolver()
        self._model.clear_hints()
        for nurse in self._free:
            for day in self._open:
                for duty, literal in enumerate(self._on[nurse][day]):
                    self._model.add_hint(literal, bool(duty == rows[nurse, day]))
        solver.parameters.num_workers = 1
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.solve(self._model)
        return solver.response_proto

    def solve(self, seed: int, seconds: float) -> tuple[np.ndarray, bool]:
        """The free nurses' duties by day, no worse than before, and whether they are the best."""
        model = self._model
        # A hint only helps when it gives every variable, so let CP-SAT fill in the rest first.
        complete = list(self.price(self._rows, 10 * seconds).solution)
        model.clear_hints()
        model.proto.solution_hint.vars.extend(range(len(complete)))
        model.proto.solution_hint.values.extend(complete)
        solver = cp_model.CpSolver()
        for name, value in PARAMETERS.items():
            setattr(solver.parameters, name, value)
        solver.parameters.random_seed = seed % 2**31
        solver.parameters.max_time_in_seconds = seconds
        status = solver.solve(model)
        if status != cp_model.OPTIMAL and not (status == cp_model.FEASIBLE and complete):
            return self._rows[self._free], False
        found = [[[solver.value(x) for x in day] for day in self._on[n]] for n in self._free]
        return np.argmax(found, axis=2), status == cp_model.OPTIMAL

    def _charge(self, pattern: Sequence[Literal], cost: float) -> None:
        """Pay the cost if all the literals hold. What the fixed days decide is left out."""
        if round(cost) <= 0 or any(literal is False for literal in pattern):
            return
        undecided = [literal for literal in pattern if literal is not True]
        if len(undecided) == 1:
            self._costs.append((undecided[0], round(cost)))
        elif undecided:
            paid = self._model.new_bool_var("")
            self._model.add_bool_or([paid, *map(_not, undecided)])
            self._costs.append((paid, round(cost)))

    def _add_row(self, index: int) -> None:
        scenario = self._outlook.scenario
        row = self._on[index]
        nurse = scenario.nurses[index]
        contract = scenario.contract_of(nurse)
        past = self._outlook.history.of[nurse.name]
        for day in self._open:
            self._model.add_exactly_one(row[day])
        for duty, shift in enumerate(scenario.shifts, 1):
            barring = [
                at
                for at, other in enumerate(scenario.shifts, 1)
                if shift.name in other.forbidden_next
            ]
            for day in range(max(self._open.start, 1), min(self._open.stop + 1, self._days)):
                self._model.add_at_most_one([row[day][duty], *(row[day - 1][at] for at in barring)])
            if not scenario.may_follow(past.last_shift, shift.name):
                self._model.add(row[0][duty] == 0)
            carried = past.shift_run if past.last_shift == shift.name else 0
            self._add_runs([today[duty] for today in row], shift.run, carried, Rule.SHIFT_RUN)
            unwanted = {
                7 * number + request.day
                for number, week in enumerate(self._outlook.known)
                for request in week.requests
                if request.nurse == nurse.name and request.shift in (None, shift.name)
            }
            for day in sorted(unwanted):
                self._charge([row[day][duty]], Rule.REQUEST.weight)
        rests = [today[REST] for today in row]
        self._add_runs(rests, contract.rest_run, past.rest_run, Rule.REST_RUN)
        self._add_runs(
            [_not(rest) for rest in rests], contract.work_run, past.work_run, Rule.WORK_RUN
        )
        if not contract.complete_weekends:
            return
        for saturday in range(SATURDAY, self._days, 7):
            self._charge([rests[saturday], _not(rests[saturday + 1])], Rule.COMPLETE_WEEKEND.weight)
            self._charge([_not(rests[saturday]), rests[saturday + 1]], Rule.COMPLETE_WEEKEND.weight)

    def _add_runs(self, on: list[Literal], limits: Limits, carried: int, rule: Rule) -> None:
        off = [_not(literal) for literal in on]
        for day in range(self._open.start, len(on)):
            if day + carried >= limits.maximum:
                self._charge(on[max(day - limits.maximum, 0) : day + 1], rule.weight)
            if off[day] is False or day >= self._open.stop + limits.minimum:
                continue
            # Runs that end just before this day, too soon.
            for first in range(max(day - limits.minimum + 1, 1), day):
                self._charge(
                    [off[first - 1], *on[first:day], off[day]],
                    rule.weight * (limits.minimum - day + first),
                )
            if 0 < day + carried < limits.minimum:
                self._charge([*on[:day], off[day]], rule.weight * (limits.minimum - day - carried))

    def _add_end_value(self, index: int) -> None:
        """The table is split into a sum over days worked, weekends and the open run.

        That is exact at the end of the horizon, and suits CP-SAT far better than a look-up.
        """
        table = self._outlook.end.tables[self._outlook.end.of_nurse[index]]
        automaton, _ = self._outlook.automata[index]
        rests = [today[REST] for today in self._on[index]]
        weekends = []
        for saturday in range(SATURDAY, self._days, 7):
            weekends.append(self._model.new_bool_var(""))
            self._model.add_max_equality(
                weekends[-1], [1 - rest for rest in rests[saturday : saturday + 2]]
            )
        by_days = table.min(axis=(0, 1))
        likely = np.exp(-np.abs(by_days - by_days.min() - Rule.ASSIGNMENTS.weight) / 40)
        excess = np.average(table - by_days, axis=2, weights=likely)
        self._add_convex(self._days - sum(rests), by_days)
        self._add_convex(sum(weekends), excess.min(axis=0))
        by_run = (excess - excess.min(axis=0)).mean(axis=1)
        for resting in (False, True):
            on = [rest if resting else _not(rest) for rest in rests]
            for length in range(1, min(self._days, automaton.rule.limits[resting].maximum + 2)):
                self._charge(
                    [_not(on[-length - 1]), *on[-length:]],
                    by_run[automaton.state((resting, length))],
                )

    def _add_convex(self, count: Any, costs: np.ndarray) -> None:
        """Pay `costs[count]`, as a sum of steps of rising price."""
        prices, numbers = np.unique(np.rint(np.diff(costs)).astype(int), return_counts=True)
        steps = [self._model.new_int_var(0, int(number), "") for number in numbers]
        self._model.add(sum(steps) == count)
        self._costs += zip(steps, prices.tolist(), strict=True)

    def _add_cover(self) -> None:
        outlook = self._outlook
        groups = defaultdict(list)
        for nurse in self._free:
            groups[tuple(np.flatnonzero(self._holds[nurse]))].append(nurse)
        for day, shift in product(self._open, range(len(outlook.scenario.shifts))):
            filled = self._filled(day, shift)
            lacking = outlook.minimum[day, shift] - filled
            worth = [outlook.worth[day, shift, at, taken:] for at, taken in enumerate(filled)]
            wanted = [lacking[at] > 0 or (row > 0.5).any() for at, row in enumerate(worth)]
            filling = defaultdict(list)
            for skills, nurses in groups.items():
                useful = [skill for skill in skills if wanted[skill]]
                present = sum(self._on[nurse][day][shift + 1] for nurse in nurses)
                if len(useful) == 1:
                    filling[useful[0]].append(present)
                elif useful:
                    shares = [self._model.new_int_var(0, len(nurses), "") for _ in useful]
                    self._model.add(sum(shares) == present)
                    for skill, share in zip(useful, shares, strict=True):
                        filling[skill].append(share)
            for skill, shares in filling.items():
                if lacking[skill] > 0:
                    self._model.add(sum(shares) >= int(lacking[skill]))
                holders = self._holds[self._free, skill].sum()
                self._add_worth(sum(shares), worth[skill][:holders])

    def _filled(self, day: int, shift: int) -> np.ndarray:
        """By skill, the places that the fixed nurses take when the shift is covered best.

        Where it costs nothing, they leave the places that a free nurse could take.
        """
        worth = self._outlook.worth[day, shift]
        minimum = self._outlook.minimum[day, shift]
        present = np.flatnonzero(self._rows[:, day] == shift + 1)
        is_fixed = self._is_fixed[present]
        gain = worth + np.where(np.arange(worth.shape[1]) < minimum[:, None], _HARD, 0)
        skill_of, place = np.nonzero(gain > 0.5)
        spared = 1e-3 * np.outer(is_fixed, 1 / (1 + self._holds[self._free].sum(axis=0)[skill_of]))
        fit = self._holds[present][:, skill_of] * (gain[skill_of, place] + spared)
        nurses, places = linear_sum_assignment(fit, maximize=True)
        taken = places[is_fixed[nurses] & (fit[nurses, places] > 0)]
        return np.bincount(skill_of[taken], minlength=len(worth))

    def _add_reserves(self) -> None:
        scenario = self._outlook.scenario
        if SUNDAY not in self._open:
            return
        for pool in self._outlook.reserves:
            holds = np.array([bool(pool.skills & set(nurse.skills)) for nurse in scenario.nurses])
            is_open = np.array(pool.open_after, bool)
            spare = (holds & self._is_fixed & is_open[self._rows[:, SUNDAY]]).sum()
            holders = [self._on[nurse][SUNDAY] for nurse in self._free if holds[nurse]]
            free = sum(sunday[duty] for sunday in holders for duty in np.flatnonzero(is_open))
            self._add_worth(free, pool.worth[spare : spare + len(holders)])

    def _add_worth(self, count: Any, worth: np.ndarray) -> None:
        """Pay for each nurse short of those who would be worth something."""
        prices = Counter(round(price) for price in worth.tolist() if price > 0.5)
        if prices:
            short = [self._model.new_int_var(0, number, "") for number in prices.values()]
            self._model.add(count + sum(short) >= prices.total())
            self._costs += zip(short, prices, strict=True)
