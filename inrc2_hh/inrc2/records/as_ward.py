"""The competition's rules as one ward among others. Each rule's label names its `Rule`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Nurse, Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.ward import BREAK, ShiftType, StaffMember, Ward
from inrc2_hh.model.weekdays import SATURDAY

LABELS = {rule: f"{rule.code} {rule.title}" for rule in Rule}


def as_ward(scenario: Scenario, history: History, weeks: Sequence[Week]) -> Ward:
    """These weeks as one period. The totals hold only if it reaches the horizon's end."""
    check_weeks(scenario, history, weeks, whole=False)
    rules = [*_cover(weeks), *_requests(weeks), *_runs(scenario)]
    if history.week + len(weeks) == scenario.weeks:
        for nurse in scenario.nurses:
            rules += _totals(scenario, nurse, history.of[nurse.name])
    staff = tuple(
        StaffMember(nurse.name, nurse.skills, past=_past(history.of[nurse.name]))
        for nurse in scenario.nurses
    )
    shifts = tuple(ShiftType(name) for name in scenario.shift_index)
    return Ward(scenario.name, 7 * len(weeks), shifts, staff, tuple(rules))


def as_rota(rosters: Sequence[Roster]) -> Rota:
    return Rota(
        tuple(
            Duty(a.nurse, 7 * number + a.day, a.shift, a.skill)
            for number, roster in enumerate(rosters)
            for a in roster.assignments
        )
    )


def _terms(rule: Rule, *who: str) -> dict[str, Any]:
    return {"weight": rule.weight or None, "label": LABELS[rule], "who": who}


def _past(past: NurseHistory) -> tuple[str | None, ...]:
    """The open runs, after a day that tells that they began there."""
    other_shifts = (WORK,) * (past.work_run - past.shift_run)
    return BREAK, *(None,) * past.rest_run, *other_shifts, *(past.last_shift,) * past.shift_run


def _cover(weeks: Sequence[Week]) -> Iterator[WardRule]:
    for number, week in enumerate(weeks):
        for need in week.requirements:
            for day in range(7):
                levels = {Rule.MINIMUM_COVER: need.minimum, Rule.OPTIMUM_COVER: need.optimum}
                for rule, least in levels.items():
                    if least[day]:
                        days = (7 * number + day,)
                        yield CoverRule(
                            need.shift, least[day], None, need.skill, days, **_terms(rule)
                        )


def _requests(weeks: Sequence[Week]) -> Iterator[WardRule]:
    """One rule for each nurse and day, since an assignment is charged only once."""
    unwanted: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)
    for number, week in enumerate(weeks):
        for request in week.requests:
            unwanted[request.nurse, 7 * number + request.day][request.shift or WORK] = None
    for (nurse, day), shifts in unwanted.items():
        yield CellRule(tuple(shifts), (day,), wanted=False, **_terms(Rule.REQUEST, nurse))


def _runs(scenario: Scenario) -> Iterator[WardRule]:
    for shift in scenario.shifts:
        if shift.forbidden_next:
            yield SequenceRule(((shift.name,), shift.forbidden_next), **_terms(Rule.SUCCESSION))
    signed = defaultdict(list)
    for nurse in scenario.nurses:
        signed[scenario.contract_of(nurse)].append(nurse.name)
    for contract, who in signed.items():
        work, rest = contract.work_run, contract.rest_run
        yield RunRule((WORK,), work.minimum, work.maximum, **_terms(Rule.WORK_RUN, *who))
        yield RunRule((None,), rest.minimum, rest.maximum, **_terms(Rule.REST_RUN, *who))
    for shift in scenario.shifts:
        yield RunRule((shift.name,), shift.run.minimum, shift.run.maximum, **_terms(Rule.SHIFT_RUN))
    if who := [
        name for terms, names in signed.items() if terms.complete_weekends for name in names
    ]:
        for halves in ((WORK,), (None,)), ((None,), (WORK,)):
            yield SequenceRule(halves, (SATURDAY,), **_terms(Rule.COMPLETE_WEEKEND, *who))
    if who := [nurse.name for nurse in scenario.nurses if not nurse.skills]:
        yield CellRule((None,), **_terms(Rule.SKILL, *who))


def _totals(scenario: Scenario, nurse: Nurse, past: NurseHistory) -> Iterator[WardRule]:
    contract = scenario.contract_of(nurse)
    least = contract.assignments.minimum - past.assignments
    most = contract.assignments.maximum - past.assignments
    yield CountRule((WORK,), least, most, **_terms(Rule.ASSIGNMENTS, nurse.name))
    weekends = contract.max_weekends - past.weekends
    yield CountRule(most=weekends, unit="weekends", **_terms(Rule.WEEKENDS, nurse.name))
