"""The plain scorer. It is written to be read; everything faster is tested against it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from inrc2_hh.problem.checks import check_roster, check_weeks
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.history import History, NurseHistory, next_history
from inrc2_hh.problem.roster import Roster, Row
from inrc2_hh.problem.rules import Rule, Score, Violation
from inrc2_hh.problem.scenario import Contract, Limits, Scenario
from inrc2_hh.problem.week import DAYS, SATURDAY, SUNDAY, Week

# A rule, by how much it is broken, in words, and on which days.
Breach = tuple[Rule, int, str, tuple[int, ...]]


def score(
    scenario: Scenario, history: History, weeks: Sequence[Week], rosters: Sequence[Roster]
) -> Score:
    """Score consecutive weeks, starting from a history.

    Total assignments and weekends (S6, S7) count only if the weeks reach the horizon's end.
    """
    check_weeks(scenario, history, weeks, whole=False)
    if len(rosters) != len(weeks):
        raise InputError(f"{len(rosters)} rosters were given for {len(weeks)} weeks")
    violations: list[Violation] = []
    for week, roster in zip(weeks, rosters, strict=True):
        check_roster(scenario, roster, history.week)
        violations += _cover(week, roster)
        violations += _assignments(scenario, week, roster)
        for nurse, row in zip(scenario.nurses, roster.rows(scenario).values(), strict=True):
            breaches = _row(scenario, scenario.contract_of(nurse), history.of[nurse.name], row)
            violations += [
                Violation(rule, amount, text, history.week, days, nurse.name)
                for rule, amount, text, days in breaches
            ]
        history = next_history(scenario, history, roster)
    if history.week == scenario.weeks:
        violations += _totals(scenario, history)
    return Score(tuple(violations))


def score_of_rows(scenario: Scenario, history: History, rosters: Sequence[Roster]) -> Score:
    """The successions, runs and totals of consecutive weeks whose demand is not at hand."""
    shifts = [
        replace(
            roster,
            assignments=tuple(replace(a, skill=scenario.skills[0]) for a in roster.assignments),
        )
        for roster in rosters
    ]
    verdict = score(scenario, history, [Week(scenario.name, ())] * len(rosters), shifts)
    return Score(tuple(v for v in verdict.violations if v.rule is not Rule.SKILL))


def counted(number: int, noun: str) -> str:
    """`1 day`, `2 days`."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _cover(week: Week, roster: Roster) -> Iterator[Violation]:
    on_duty = Counter((a.day, a.shift, a.skill) for a in roster.assignments)
    for need in week.requirements:
        for day in range(7):
            have = on_duty[day, need.shift, need.skill]
            # As in the official validator, a cell below its minimum counts once and costs no S1.
            if have < need.minimum[day]:
                rule, amount, target = Rule.MINIMUM_COVER, 1, f"minimum is {need.minimum[day]}"
            elif have < need.optimum[day]:
                amount = need.optimum[day] - have
                rule, target = Rule.OPTIMUM_COVER, f"optimum is {need.optimum[day]}"
            else:
                continue
            text = f"{DAYS[day]} {need.shift} has {have} as {need.skill}; the {target}"
            yield Violation(rule, amount, text, roster.week, (day,), None, need.shift, need.skill)


def _assignments(scenario: Scenario, week: Week, roster: Roster) -> Iterator[Violation]:
    unwanted = {(request.nurse, request.day, request.shift) for request in week.requests}
    busy = set()
    for a in roster.assignments:
        broken = []
        if (a.nurse, a.day) in busy:
            broken.append((Rule.SINGLE_ASSIGNMENT, f"{a.shift} is a second assignment that day"))
        busy.add((a.nurse, a.day))
        if a.skill not in scenario.nurses[scenario.nurse_index[a.nurse]].skills:
            broken.append((Rule.SKILL, f"works as {a.skill} without that skill"))
        if (a.nurse, a.day, None) in unwanted:
            broken.append((Rule.REQUEST, "asked for the day off"))
        elif (a.nurse, a.day, a.shift) in unwanted:
            broken.append((Rule.REQUEST, f"asked not to work {a.shift}"))
        for rule, text in broken:
            yield Violation(rule, 1, text, roster.week, (a.day,), a.nurse, a.shift, a.skill)


def _row(scenario: Scenario, contract: Contract, past: NurseHistory, row: Row) -> Iterator[Breach]:
    for day, (before, shift) in enumerate(zip([past.last_shift, *row], row, strict=False)):
        if not scenario.may_follow(before, shift):
            yield Rule.SUCCESSION, 1, f"{shift} may not follow {before}", (day,)
    working = [shift is not None for shift in row]
    yield from _runs(Rule.WORK_RUN, "at work", working, past.work_run, contract.work_run)
    resting = [shift is None for shift in row]
    yield from _runs(Rule.REST_RUN, "off", resting, past.rest_run, contract.rest_run)
    for kind in scenario.shifts:
        carried = past.shift_run if past.last_shift == kind.name else 0
        on_shift = [shift == kind.name for shift in row]
        yield from _runs(Rule.SHIFT_RUN, f"on {kind.name}", on_shift, carried, kind.run)
    if contract.complete_weekends and working[SATURDAY] != working[SUNDAY]:
        yield Rule.COMPLETE_WEEKEND, 1, "works only one day of the weekend", (SATURDAY, SUNDAY)


def _runs(rule: Rule, what: str, on: list[bool], carried: int, limits: Limits) -> Iterator[Breach]:
    runs = [tuple(days) for is_on, days in groupby(range(7), key=on.__getitem__) if is_on]
    if carried and not on[0]:
        runs.insert(0, ())  # The carried run ended on Sunday, which only shows now.
    for days in runs:
        length = len(days) + (carried if not days or days[0] == 0 else 0)
        text = f"{counted(length, 'day')} in a row {what}"
        # Days over the maximum in earlier weeks were charged then.
        over = min(length - limits.maximum, len(days))
        if over > 0:
            yield rule, over, f"{text}; the maximum is {limits.maximum}", days[-over:]
        # A run that reaches Sunday may yet grow.
        if length < limits.minimum and SUNDAY not in days:
            text += f"{'' if days else ' up to Sunday'}; the minimum is {limits.minimum}"
            yield rule, limits.minimum - length, text, days or (0,)


def _totals(scenario: Scenario, history: History) -> Iterator[Violation]:
    for nurse in scenario.nurses:
        contract, past = scenario.contract_of(nurse), history.of[nurse.name]
        least, most = contract.assignments.minimum, contract.assignments.maximum
        worked = counted(past.assignments, "assignment")
        weekends = counted(past.weekends, "working weekend")
        for rule, amount, text in (
            (Rule.ASSIGNMENTS, least - past.assignments, f"{worked}; the minimum is {least}"),
            (Rule.ASSIGNMENTS, past.assignments - most, f"{worked}; the maximum is {most}"),
            (
                Rule.WEEKENDS,
                past.weekends - contract.max_weekends,
                f"{weekends}; the maximum is {contract.max_weekends}",
            ),
        ):
            if amount > 0:
                yield Violation(rule, amount, text, scenario.weeks - 1, nurse=nurse.name)
