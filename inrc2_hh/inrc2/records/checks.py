"""Checks that a week, a history or a roster belongs to a scenario."""

from collections.abc import Sequence

from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import InputError, require_distinct, require_known, shown


def check_week(scenario: Scenario, week: Week) -> None:
    """The requirements must name every shift and skill once, or be empty: no demand at all."""
    _check_scenario(scenario, week)
    for need in week.requirements:
        require_known("shift", need.shift, scenario.shift_index, need)
        require_known("skill", need.skill, scenario.skill_index, need)
    require_distinct("requirement", [(f"{n.shift} {n.skill}", n) for n in week.requirements])
    given = {(need.shift, need.skill) for need in week.requirements}
    for shift in scenario.shift_index:
        for skill in scenario.skills:
            if given and (shift, skill) not in given:
                cause = f"the requirement for {shift} {skill} is missing"
                raise InputError(cause, record=week.requirements[-1])
    for request in week.requests:
        require_known("nurse", request.nurse, scenario.nurse_index, request)
        if request.shift is not None:
            require_known("shift", request.shift, scenario.shift_index, request)


def check_history(scenario: Scenario, history: History) -> None:
    _check_scenario(scenario, history)
    if history.week > scenario.weeks:
        raise _beyond_horizon(scenario, history)
    for past in history.nurses:
        require_known("nurse", past.nurse, scenario.nurse_index, past)
        if past.last_shift is not None:
            require_known("shift", past.last_shift, scenario.shift_index, past)
    require_distinct("nurse", [(past.nurse, past) for past in history.nurses])
    for name in scenario.nurse_index:
        if name not in history.of:
            last = history.nurses[-1] if history.nurses else history
            raise InputError(f"nurse {name!r} is missing from the history", record=last)


def check_start(scenario: Scenario, history: History) -> None:
    """A history to roster from must leave a week of the horizon."""
    check_history(scenario, history)
    if history.week == scenario.weeks:
        raise _beyond_horizon(scenario, history)


def check_roster(scenario: Scenario, roster: Roster, week: int | None = None) -> None:
    _check_scenario(scenario, roster)
    if roster.week >= scenario.weeks:
        raise _beyond_horizon(scenario, roster)
    if week is not None and roster.week != week:
        cause = f"this is the roster of week {roster.week}, where week {week} is expected"
        raise InputError(cause, record=roster, name=str(roster.week))
    for assignment in roster.assignments:
        require_known("nurse", assignment.nurse, scenario.nurse_index, assignment)
        require_known("shift", assignment.shift, scenario.shift_index, assignment)
        require_known("skill", assignment.skill, scenario.skill_index, assignment)


def check_weeks(scenario: Scenario, history: History, weeks: Sequence[Week], whole: bool) -> None:
    """The weeks must fit in what is left of the horizon and, if `whole`, fill it."""
    check_start(scenario, history)
    left = scenario.weeks - history.week
    if not weeks or len(weeks) > left or (whole and len(weeks) < left):
        cause = f"{len(weeks)} weeks of data were given, "
        cause += f"but scenario {scenario.name} has {left} weeks"
        if history.week:
            cause += f" left from week {history.week}"
        raise InputError(cause)
    for week in weeks:
        check_week(scenario, week)


def _check_scenario(scenario: Scenario, part: Week | History | Roster) -> None:
    if part.scenario != scenario.name:
        cause = f"this belongs to scenario {shown(part.scenario)}, not to {scenario.name!r}"
        raise InputError(cause, record=part, name=part.scenario)


def _beyond_horizon(scenario: Scenario, part: History | Roster) -> InputError:
    cause = f"week {part.week} is beyond the horizon, which has weeks 0 to {scenario.weeks - 1}"
    return InputError(cause, record=part, name=str(part.week))
