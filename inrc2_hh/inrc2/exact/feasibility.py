"""Whether any roster meets H1 to H4."""

import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.inrc2.exact.explain import explain, pin_clashes
from inrc2_hh.inrc2.exact.model import Cell, Staff, cover
from inrc2_hh.inrc2.exact.stretches import cover_in_turn
from inrc2_hh.inrc2.records.amendment import Amendment, Pin
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week

_WEEKS_AT_ONCE = 2


class Verdict(NamedTuple):
    """`feasible` is None if the time ran out. A yes comes with rosters, a no with its cause."""

    feasible: bool | None
    rosters: tuple[Any, ...] = ()
    explanation: str = ""


def decide(
    scenario: Scenario,
    history: History,
    weeks: Sequence[Week],
    seconds: float,
    amendment: Amendment | None = None,
) -> Verdict:
    """Decide a run of weeks. An amended week gets the roster with the fewest changes."""
    deadline = time.monotonic() + seconds
    check_weeks(scenario, history, weeks, whole=False)
    staff = staff_of(scenario, history, amendment)
    cells: Sequence[Cell] = sorted(
        Cell(7 * number + day, need.shift, need.skill, needed)
        for number, week in enumerate(weeks)
        for need in week.requirements
        for day, needed in enumerate(need.minimum)
        if needed and 7 * number + day >= staff.first_day
    )
    old = amendment.roster.assignments if amendment else ()
    near = {(a.nurse, a.day): (a.shift, a.skill) for a in reversed(old)} if amendment else None
    if amendment and (clashes := "\n".join(pin_clashes(staff, amendment.pins))):
        return Verdict(False, explanation=clashes)
    try:
        if len(weeks) > _WEEKS_AT_ONCE:
            duties, cells = cover_in_turn(staff, cells, deadline)
        else:
            duties = cover(staff, cells, deadline, near)
    except OutOfTime:
        return Verdict(None, explanation=f"No answer was reached in {seconds:.3g} s.")
    if duties is None:
        first_week = history.week if len(weeks) > 1 else None
        return Verdict(False, explanation=explain(staff, cells, first_week, deadline))
    by_week = [[a for a in old if a.day < staff.first_day], *([] for _ in weeks[1:])]
    for (nurse, day), duty in duties.items():
        by_week[day // 7].append(Assignment(nurse, day % 7, *duty))
    return Verdict(
        True,
        tuple(
            Roster(scenario.name, history.week + at, tuple(week)) for at, week in enumerate(by_week)
        ),
    )


def staff_of(scenario: Scenario, history: History, amendment: Amendment | None) -> Staff:
    last = {past.nurse: past.last_shift for past in history.nurses}
    if amendment is None:
        return Staff(scenario, last)
    if amendment.past_days:
        last = {
            name: row[amendment.past_days - 1]
            for name, row in amendment.roster.rows(scenario).items()
        }
    pins: dict[str, dict[int, Pin]] = defaultdict(dict)
    for pin in sorted(amendment.pins, key=lambda pin: pin.skill is not None):
        pins[pin.nurse][pin.day] = pin
    return Staff(scenario, last, amendment.past_days, dict(pins), amendment.next_monday(scenario))
