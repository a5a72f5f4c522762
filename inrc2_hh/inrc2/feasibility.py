"""Whether any roster meets H1 to H4: the weeks are put to the exact model as a ward."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from inrc2_hh.engine.exact.feasibility import (
    Feasibility,
    cheapest_feasible,
    decide_afresh,
    undecided,
)
from inrc2_hh.engine.exact.linear import Problem
from inrc2_hh.inrc2.bars import Bars
from inrc2_hh.inrc2.explanation import explain
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.as_ward import as_hard_ward, as_rota
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.kinds import CellRule, CoverRule, WardRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import SUNDAY
from inrc2_hh.solve.repair import FIXED, cells_of, with_change_cost, with_pins

# A changed shift weighs as much as so many changed skills.
_SHIFT_CHANGE = 10


def decide(
    scenario: Scenario,
    history: History,
    weeks: Sequence[Week],
    seconds: float,
    amendment: Amendment | None = None,
    is_stopped: Callable[[], bool] = bool,
) -> Feasibility:
    """Decide a run of weeks. An amended week gets the roster with the fewest changes."""
    deadline = time.monotonic() + seconds
    ward = as_hard_ward(scenario, history, weeks)
    bars = Bars(scenario, history, amendment)
    clashes = bars.clashes()
    if clashes:
        return Feasibility(False, explanation=clashes)
    in_words = partial(explain, bars, history.week if len(weeks) > 1 else None)
    if amendment is None:
        return decide_afresh(Problem(ward), seconds, in_words, is_stopped)
    old = as_rota([amendment.roster])
    past = tuple(duty for duty in old.duties if duty.day < bars.first_day)
    if bars.first_day > SUNDAY:
        return Feasibility(True, Rota(past))
    rest = _rest_of_week(ward, bars, _moved(old, -bars.first_day))
    rota = cheapest_feasible(rest, FIXED, seconds, pooled=True, is_stopped=is_stopped)
    if rota is None:
        hard = replace(rest, old_skills={})  # Without these, like nurses are pooled again.
        answer = decide_afresh(hard, max(deadline - time.monotonic(), 0), in_words, is_stopped)
        if answer.rota is None:
            return undecided(seconds, is_stopped()) if answer.feasible is None else answer
        rota = answer.rota
    return Feasibility(True, Rota(past + _moved(rota, bars.first_day).duties))


def _moved(rota: Rota, days: int) -> Rota:
    """So many days later, without what then lies before day 0."""
    moved = (duty._replace(day=duty.day + days) for duty in rota.duties)
    return Rota(tuple(duty for duty in moved if duty.day >= 0))


def _rest_of_week(week: Ward, bars: Bars, old: Rota) -> Problem:
    """The days that are not past as a ward of their own, with the pins and a cost of changes."""
    first = bars.first_day
    rules: list[WardRule] = []
    for rule in week.rules:
        if not isinstance(rule, CoverRule):
            rules.append(rule)
        elif rule.days[0] >= first:
            rules.append(replace(rule, days=(rule.days[0] - first,)))
    for nurse, monday in bars.next_monday.items():
        barred = tuple(s for s in week.shift_index if not bars.scenario.may_follow(s, monday))
        if barred:
            rules.append(CellRule(barred, (SUNDAY - first,), wanted=False, who=(nurse,)))
    staff = tuple(replace(nurse, past=(bars.last_shift[nurse.name],)) for nurse in week.staff)
    ward = Ward(week.name, 7 - first, week.shifts, staff, tuple(rules), start=first)
    pins = [pin for own in bars.pins.values() for pin in own.values()]
    ward = with_pins(ward, {(pin.nurse, pin.day - first): pin.shift for pin in pins})
    ward = with_change_cost(ward, cells_of(ward, old, range(ward.days)), _SHIFT_CHANGE)
    index = ward.nurse_index
    fixed_skills = {(index[pin.nurse], pin.day - first): pin.skill for pin in pins if pin.skill}
    old_skills = {
        (index[d.nurse], d.day, d.shift): d.skill for d in reversed(old.duties) if d.skill
    }
    return Problem(ward, fixed_skills, old_skills)
