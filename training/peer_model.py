"""The window as a CP-SAT model, for the peer."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from inrc2_hh.lookahead.outlook import Outlook
from inrc2_hh.problem.rules import Rule
from inrc2_hh.problem.scenario import Limits
from inrc2_hh.search.state import REST

Literal = Any
# The best of the settings that we tried on one worker.
PARAMETERS: dict[str, Any] = {
    "num_workers": 1,
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "linearization_level": 2,
}


class Model:
    """A Boolean for each free nurse, day and duty; the others keep their `rows`.

    Skills are counted by group, not by nurse.
    """

    def __init__(self, outlook: Outlook, rows: np.ndarray, free: Sequence[int]) -> None:
        self._rows, self._free = rows, free
        self._outlook, self._days = outlook, 7 * outlook.weeks
        self._model: Any = cp_model.CpModel()
        self._costs: list[tuple[Any, int]] = []
        duties = range(len(outlook.scenario.shifts) + 1)
        self._on: list[list[list[Literal]]] = np.eye(len(duties), dtype=int)[rows].tolist()
        for nurse in free:
            self._on[nurse] = [[self._model.new_bool_var("") for _ in duties] for _ in rows[nurse]]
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
            for today, duty in zip(self._on[nurse], rows[nurse], strict=True):
                for option, literal in enumerate(today):
                    self._model.add_hint(literal, bool(option == duty))
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.solve(self._model)
        return solver.response_proto

    def solve(self, seed: int, seconds: float) -> tuple[np.ndarray, bool]:
        """The free nurses' duties by day, no worse than before, and whether they are the best."""
        model = self._model
        # A hint only helps when it gives every variable, so let CP-SAT fill in the rest first.
        complete = list(self.price(self._rows, 10 * seconds).solution)
        model.clear_hints()
        for index, value in enumerate(complete):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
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
        """Pay the cost if all the literals hold."""
        if round(cost) > 0:
            paid = self._model.new_bool_var("")
            self._model.add_bool_or([paid, *(~literal for literal in pattern)])
            self._costs.append((paid, round(cost)))

    def _add_row(self, index: int) -> None:
        scenario, row = self._outlook.scenario, self._on[index]
        nurse = scenario.nurses[index]
        contract, past = scenario.contract_of(nurse), self._outlook.history.of[nurse.name]
        for today in row:
            self._model.add_exactly_one(today)
        for duty, shift in enumerate(scenario.shifts, 1):
            barring = [
                at
                for at, other in enumerate(scenario.shifts, 1)
                if shift.name in other.forbidden_next
            ]
            for day in range(1, self._days):
                self._model.add_at_most_one([row[day][duty], *(row[day - 1][at] for at in barring)])
            if not scenario.may_follow(past.last_shift, shift.name):
                self._model.add(row[0][duty] == 0)
            carried = past.shift_run * (past.last_shift == shift.name)
            self._add_runs([today[duty] for today in row], shift.run, carried, Rule.SHIFT_RUN)
            unwanted = {
                7 * number + request.day
                for number, week in enumerate(self._outlook.known)
                for request in week.requests
                if request.nurse == nurse.name and request.shift in (None, shift.name)
            }
            for day in sorted(unwanted):
                self._costs.append((row[day][duty], Rule.REQUEST.weight))
        rests = [today[REST] for today in row]
        self._add_runs(rests, contract.rest_run, past.rest_run, Rule.REST_RUN)
        self._add_runs([~rest for rest in rests], contract.work_run, past.work_run, Rule.WORK_RUN)
        for saturday in range(5, self._days, 7) if contract.complete_weekends else ():
            self._charge([rests[saturday], ~rests[saturday + 1]], Rule.COMPLETE_WEEKEND.weight)
            self._charge([~rests[saturday], rests[saturday + 1]], Rule.COMPLETE_WEEKEND.weight)

    def _add_runs(self, on: list[Literal], limits: Limits, carried: int, rule: Rule) -> None:
        for day in range(len(on)):
            if day + carried >= limits.maximum:
                self._charge(on[max(day - limits.maximum, 0) : day + 1], rule.weight)
            # Runs that end just before this day, too soon.
            for first in range(max(day - limits.minimum + 1, 1), day):
                self._charge(
                    [~on[first - 1], *on[first:day], ~on[day]],
                    rule.weight * (limits.minimum - day + first),
                )
            if day + carried:
                self._charge([*on[:day], ~on[day]], rule.weight * (limits.minimum - day - carried))

    def _add_end_value(self, index: int) -> None:
        """The table is split into a sum over days worked, weekends and the open run.

        That is exact at the end of the horizon, and suits CP-SAT far better than a look-up.
        """
        table = self._outlook.end.tables[self._outlook.end.of_nurse[index]]
        machine, _ = self._outlook.machines[index]
        rests, weekends = [today[REST] for today in self._on[index]], []
        for saturday in range(5, self._days, 7):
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
            on = [rest if resting else ~rest for rest in rests]
            for length in range(1, min(self._days, machine.rule.limits[resting].maximum + 2)):
                self._charge(
                    [~on[-length - 1], *on[-length:]], by_run[machine.state((resting, length))]
                )

    def _add_convex(self, count: Any, costs: np.ndarray) -> None:
        """Pay `costs[count]`, as a sum of steps of rising price."""
        prices, numbers = np.unique(np.rint(np.diff(costs)).astype(int), return_counts=True)
        steps = [self._model.new_int_var(0, int(number), "") for number in numbers]
        self._model.add(sum(steps) == count)
        self._costs += zip(steps, prices.tolist(), strict=True)

    def _add_cover(self) -> None:
        scenario, groups = self._outlook.scenario, defaultdict(list)
        for index, nurse in enumerate(scenario.nurses):
            groups[tuple(sorted(nurse.skills))].append(index)
        for day, shift in np.ndindex(self._outlook.minimum.shape[:2]):
            filling = defaultdict(list)
            for skills, nurses in groups.items():
                shares = [self._model.new_int_var(0, len(nurses), "") for _ in skills]
                self._model.add(
                    sum(shares) == sum(self._on[nurse][day][shift + 1] for nurse in nurses)
                )
                for skill, share in zip(skills, shares, strict=True):
                    filling[skill].append(share)
            for at, skill in enumerate(scenario.skills):
                self._model.add(sum(filling[skill]) >= int(self._outlook.minimum[day, shift, at]))
                self._add_worth(sum(filling[skill]), self._outlook.worth[day, shift, at])

    def _add_reserves(self) -> None:
        for pool in self._outlook.reserves:
            holders = [
                row
                for row, nurse in zip(self._on, self._outlook.scenario.nurses, strict=True)
                if pool.skills & set(nurse.skills)
            ]
            free = sum(
                row[6][duty]
                for row in holders
                for duty, is_open in enumerate(pool.open_after)
                if is_open
            )
            self._add_worth(free, pool.worth)

    def _add_worth(self, count: Any, worth: np.ndarray) -> None:
        """Pay for each nurse short of those who would be worth something."""
        prices, numbers = np.unique(np.rint(worth[worth > 0.5]).astype(int), return_counts=True)
        short = [self._model.new_int_var(0, int(number), "") for number in numbers]
        self._model.add(count + sum(short) >= int(numbers.sum()))
        self._costs += zip(short, prices.tolist(), strict=True)
