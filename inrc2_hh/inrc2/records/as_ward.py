"""The competition's rules as one ward among others. Each rule's label names its `Rule`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Contract, Nurse, Scenario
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
    """An instance of the competition as one ward's period, with all its weeks known.

    Parameters
    ----------
    scenario, history
        The ward, and its state before the first of the weeks.
    weeks
        The weeks in order. The contracts' totals hold only if these reach the horizon's end.

    Returns
    -------
    Ward
        Its day 0 is the first Monday. A roster costs in it what it costs in the competition.

    Raises
    ------
    InputError
        If the parts do not belong together, or there are more weeks than the horizon has left.
    """
    check_weeks(scenario, history, weeks, whole=False)
    rules = [
        *_cover(weeks, (Rule.MINIMUM_COVER, Rule.OPTIMUM_COVER)),
        *_requests(weeks),
        *_successions(scenario),
        *_runs(scenario),
        *_complete_weekends(scenario),
        *_unskilled(scenario),
    ]
    if history.week + len(weeks) == scenario.weeks:
        for nurse in scenario.nurses:
            rules += _totals(scenario, nurse, history.of[nurse.name])
    return _ward(scenario, history, len(weeks), rules)


def as_hard_ward(scenario: Scenario, history: History, weeks: Sequence[Week]) -> Ward:
    """Like `as_ward`, with H1 to H4 alone."""
    check_weeks(scenario, history, weeks, whole=False)
    rules = [*_cover(weeks, (Rule.MINIMUM_COVER,)), *_successions(scenario), *_unskilled(scenario)]
    return _ward(scenario, history, len(weeks), rules)


def as_rota(rosters: Sequence[Roster]) -> Rota:
    return Rota(
        tuple(
            Duty(a.nurse, 7 * number + a.day, a.shift, a.skill)
            for number, roster in enumerate(rosters)
            for a in roster.assignments
        )
    )


def as_rosters(scenario: Scenario, weeks: range, rota: Rota) -> list[Roster]:
    """The weeks with these numbers. Where the rota names no skill, it is left empty."""
    by_week: list[list[Assignment]] = [[] for _ in weeks]
    for nurse, day, shift, skill in rota.duties:
        by_week[day // 7].append(Assignment(nurse, day % 7, shift, skill or ""))
    return [
        Roster(scenario.name, week, tuple(assignments))
        for week, assignments in zip(weeks, by_week, strict=True)
    ]


def _ward(scenario: Scenario, history: History, weeks: int, rules: Iterable[WardRule]) -> Ward:
    staff = tuple(
        StaffMember(nurse.name, nurse.skills, past=_past(history.of[nurse.name]))
        for nurse in scenario.nurses
    )
    shifts = tuple(ShiftType(name) for name in scenario.shift_index)
    return Ward(scenario.name, 7 * weeks, shifts, staff, tuple(rules))


def _terms(rule: Rule, *who: str) -> dict[str, Any]:
    return {"weight": rule.weight or None, "label": LABELS[rule], "who": who}


def _past(past: NurseHistory) -> tuple[str | None, ...]:
    """The open runs, after a day that tells that they began there."""
    days_off = (None,) * past.rest_run
    other_shifts = (WORK,) * (past.work_run - past.shift_run)
    last_shifts = (past.last_shift,) * past.shift_run
    return BREAK, *days_off, *other_shifts, *last_shifts


def _cover(weeks: Sequence[Week], levels: Sequence[Rule]) -> Iterator[WardRule]:
    for number, week in enumerate(weeks):
        for need in week.requirements:
            for day in range(7):
                for rule in levels:
                    least = need.minimum[day] if rule is Rule.MINIMUM_COVER else need.optimum[day]
                    if least:
                        days = (7 * number + day,)
                        yield CoverRule(need.shift, least, None, need.skill, days, **_terms(rule))


def _requests(weeks: Sequence[Week]) -> Iterator[WardRule]:
    """One rule for each nurse and day, since an assignment is charged only once."""
    unwanted: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)
    for number, week in enumerate(weeks):
        for request in week.requests:
            unwanted[request.nurse, 7 * number + request.day][request.shift or WORK] = None
    for (nurse, day), shifts in unwanted.items():
        yield CellRule(tuple(shifts), (day,), wanted=False, **_terms(Rule.REQUEST, nurse))


def _successions(scenario: Scenario) -> Iterator[WardRule]:
    for shift in scenario.shifts:
        if shift.forbidden_next:
            yield SequenceRule(((shift.name,), shift.forbidden_next), **_terms(Rule.SUCCESSION))


def _runs(scenario: Scenario) -> Iterator[WardRule]:
    for contract, who in _signatories(scenario).items():
        work = contract.work_run
        rest = contract.rest_run
        yield RunRule((WORK,), work.minimum, work.maximum, **_terms(Rule.WORK_RUN, *who))
        yield RunRule((None,), rest.minimum, rest.maximum, **_terms(Rule.REST_RUN, *who))
    for shift in scenario.shifts:
        yield RunRule((shift.name,), shift.run.minimum, shift.run.maximum, **_terms(Rule.SHIFT_RUN))


def _complete_weekends(scenario: Scenario) -> Iterator[WardRule]:
    who = []
    for contract, names in _signatories(scenario).items():
        if contract.complete_weekends:
            who += names
    if who:
        terms = _terms(Rule.COMPLETE_WEEKEND, *who)
        yield SequenceRule(((WORK,), (None,)), (SATURDAY,), **terms)
        yield SequenceRule(((None,), (WORK,)), (SATURDAY,), **terms)


def _unskilled(scenario: Scenario) -> Iterator[WardRule]:
    who = [nurse.name for nurse in scenario.nurses if not nurse.skills]
    if who:
        yield CellRule((None,), **_terms(Rule.SKILL, *who))


def _signatories(scenario: Scenario) -> dict[Contract, list[str]]:
    names = defaultdict(list)
    for nurse in scenario.nurses:
        names[scenario.contract_of(nurse)].append(nurse.name)
    return names


def _totals(scenario: Scenario, nurse: Nurse, past: NurseHistory) -> Iterator[WardRule]:
    contract = scenario.contract_of(nurse)
    least = contract.assignments.minimum - past.assignments
    most = contract.assignments.maximum - past.assignments
    yield CountRule((WORK,), least, most, **_terms(Rule.ASSIGNMENTS, nurse.name))
    weekends = contract.max_weekends - past.weekends
    yield CountRule(most=weekends, unit="weekends", **_terms(Rule.WEEKENDS, nurse.name))
