"""An amendment in the search's terms: days that are held, and a cost for each change."""

from dataclasses import replace

import numpy as np

from inrc2_hh.engine.rows.bits.layout import SCALE
from inrc2_hh.engine.state import REST, State, hold_cells
from inrc2_hh.inrc2.lookahead.outlook import MAX_WINDOW, Outlook
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.skills import with_skills
from inrc2_hh.inrc2.task.fork_layout import duty_of


def duties_of(scenario: Scenario, roster: Roster) -> np.ndarray:
    """A roster's duties by nurse and day."""
    rows = roster.rows(scenario).values()
    return np.array([[duty_of(scenario, shift) for shift in row] for row in rows], np.int8)


def settled(amendment: Amendment) -> list[Assignment]:
    """The assignments whose skill is fixed too. The search leaves them out of its cells."""
    past = [a for a in amendment.roster.assignments if a.day < amendment.past_days]
    pinned = {
        (pin.nurse, pin.day): Assignment(pin.nurse, pin.day, pin.shift, pin.skill)
        for pin in amendment.pins
        if pin.shift and pin.skill
    }
    return [*past, *pinned.values()]


def held_weeks(scenario: Scenario, amendment: Amendment) -> tuple[Roster, ...]:
    """The later weeks that the window takes in: enough to end every run that Sunday can join."""
    following = amendment.following()[: MAX_WINDOW - 1]
    for count in range(1, len(following)):
        resting = np.hstack([duties_of(scenario, week) for week in following[:count]]) == REST
        if (resting != resting[:, :1]).any(axis=1).all():
            return following[:count]
    return following


def with_far_weeks_counted(
    scenario: Scenario, history: History, amendment: Amendment
) -> tuple[Scenario, History]:
    """The problem without the later weeks that the window leaves out, but with their totals."""
    far = amendment.later[len(held_weeks(scenario, amendment)) :]
    nurses = history.nurses
    for roster in far:
        after = next_history(scenario, replace(history, nurses=nurses), roster).of
        nurses = tuple(
            replace(n, assignments=after[n.nurse].assignments, weekends=after[n.nurse].weekends)
            for n in nurses
        )
    return replace(scenario, weeks=scenario.weeks - len(far)), replace(history, nurses=nurses)


def open_demand(outlook: Outlook, amendment: Amendment) -> Outlook:
    """The outlook without the demand that is past or that settled assignments meet."""
    scenario = outlook.scenario
    minimum = outlook.minimum.copy()
    worth = outlook.worth.copy()
    minimum[: amendment.past_days] = worth[: amendment.past_days] = 0
    for a in settled(amendment):
        cell = a.day, scenario.shift_index[a.shift], scenario.skill_index[a.skill]
        minimum[cell] = max(minimum[cell] - 1, 0)
        worth[cell] = [*worth[cell][1:], 0]
    return replace(outlook, minimum=minimum, worth=worth)


def anchor(state: State, scenario: Scenario, amendment: Amendment) -> None:
    """Hold the past, pinned and later days, and charge for each duty that differs from the old."""
    tracks = state.rows.tracks
    state.scalars["rows"]["change_weight"] = amendment.change_cost * SCALE
    duties = np.arange(tracks.shape[1])[:, None]
    differs = duties_of(scenario, amendment.roster)[:, None, :] != duties
    tracks["changed"] = (differs << np.arange(7)).sum(axis=2)
    later_days = 7 * len(held_weeks(scenario, amendment))
    held = np.ones((len(scenario.nurses), 7 + later_days), bool)
    held[:, amendment.past_days : 7] = False
    for pin in amendment.pins:
        held[scenario.nurse_index[pin.nurse], pin.day] = True
    hold_cells(state.nurses, held)
    state.nurses["settled"] |= ((1 << later_days) - 1) << 7
    for a in settled(amendment):
        state.nurses["settled"][scenario.nurse_index[a.nurse]] |= 1 << a.day


def pinned_duties(outlook: Outlook, amendment: Amendment) -> np.ndarray:
    """The old duties with the pins applied, and a day off wherever one would break H3 or H4."""
    scenario = outlook.scenario
    pins = {(pin.nurse, pin.day): pin.shift for pin in amendment.pins}
    pins |= {(nurse, 7): shift for nurse, shift in amendment.next_monday(scenario).items()}
    kept = []
    for nurse, old in zip(scenario.nurses, amendment.roster.rows(scenario).values(), strict=True):
        last = outlook.history.of[nurse.name].last_shift
        for day in range(7):
            shift = pins.get((nurse.name, day), old[day])
            next_pin = pins.get((nurse.name, day + 1))
            fits = scenario.may_follow(last, shift) and scenario.may_follow(shift, next_pin)
            is_held = day < amendment.past_days or (nurse.name, day) in pins
            last = shift if is_held or (fits and nurse.skills) else None
            if last:
                kept.append(Assignment(nurse.name, day, last, ""))
    return duties_of(scenario, replace(amendment.roster, assignments=tuple(kept)))


def with_old_skills(outlook: Outlook, amendment: Amendment, roster: Roster) -> Roster:
    """Add the settled assignments, and keep each nurse's old skill where cover allows."""
    shifts = [(a.nurse, a.day, a.shift) for a in roster.assignments]
    old = amendment.roster.assignments
    assignments = with_skills(outlook.scenario, outlook.known[0], settled(amendment), shifts, old)
    return replace(roster, assignments=assignments)
