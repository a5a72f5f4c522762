"""Pins, and repair with few changes: both are rules on cells, added to a ward's own."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from inrc2_hh.model.demand import Demand, demand_of
from inrc2_hh.model.errors import InputError, require_count, require_known, require_type
from inrc2_hh.model.kinds import MAX_WEIGHT, CellRule, CoverRule
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.scorer import WardScore, cover_breaches
from inrc2_hh.model.ward import Ward

# By nurse and day, a shift, or None for a day off.
Cells = Mapping[tuple[str, int], str | None]

FIXED = "Already in the roster"
# Against the heaviest weight: so much that no wish is worth a change.
_CHANGE_FACTOR = 20


def check_shape(pins: Mapping[tuple[str, Any], str | None]) -> None:
    if not isinstance(pins, Mapping):
        raise InputError("pins must be a mapping, such as {('Ann', 0): 'Night'}")
    for cell in pins:
        if not (isinstance(cell, tuple) and len(cell) == 2):
            raise InputError(f"a pin's key must be a nurse and a day, not {cell!r}")


def check_pins(ward: Ward, pins: Cells) -> None:
    """Refuse a pin that could not take effect."""
    require_type("the ward", ward, Ward)
    check_shape(pins)
    for (nurse, day), shift in pins.items():
        require_known("nurse", nurse, ward.nurse_index)
        require_count(f"the day of {nurse}'s pin", day, most=ward.days - 1)
        if shift in ("off", "leave", "sick") and shift not in ward.shift_index:
            raise InputError(f"{nurse}'s pin is {shift!r}: a day without a shift is None")
        if shift is not None:
            require_known("shift", shift, ward.shift_index)
            if not is_employed(ward, nurse, day):
                raise InputError(f"{nurse} is not employed on {ward.day_name(day)}")


def is_employed(ward: Ward, nurse: str, day: int) -> bool:
    return day in ward.employed(ward.staff[ward.nurse_index[nurse]])


def cells_of(ward: Ward, rota: Rota, days: range) -> Cells:
    return {(nurse, day): row[day] for nurse, row in rota.rows(ward).items() for day in days}


def with_cells(rota: Rota, cells: Cells) -> Rota:
    """The roster with these cells in place of its own. A duty that they agree with stays whole."""
    duties = [
        duty for duty in rota.duties if cells.get((duty.nurse, duty.day), duty.shift) == duty.shift
    ]
    taken = {(duty.nurse, duty.day) for duty in duties}
    for (nurse, day), shift in cells.items():
        if shift and (nurse, day) not in taken:
            duties.append(Duty(nurse, day, shift))
    return Rota(tuple(duties))


def with_pins(ward: Ward, pins: Cells) -> Ward:
    """The ward in which these cells are fixed, even against its own hard rules."""
    return _with_rules_for(ward, pins, weight=None)


def with_change_cost(ward: Ward, cells: Cells, cost: int) -> Ward:
    """The ward in which changing one of these cells has a cost."""
    return _with_rules_for(ward, cells, weight=cost)


def _with_rules_for(ward: Ward, cells: Cells, weight: int | None) -> Ward:
    days = defaultdict(list)
    for (nurse, day), duty in cells.items():
        days[nurse, duty].append(day)
    if not days:
        return ward
    rules = [
        CellRule((duty,), tuple(on), who=(nurse,), label=FIXED, weight=weight, fixed=weight is None)
        for (nurse, duty), on in days.items()
    ]
    return replace(ward, rules=(*ward.rules, *rules))


def usual_change_cost(ward: Ward) -> int:
    """Only a hard rule is worth a change; or, where no cover is hard, a nurse too few."""
    least = [rule.weight for rule in ward.rules if isinstance(rule, CoverRule) and rule.least]
    if least and None not in least:
        return max(min(weight or 0 for weight in least) * 2 // 5, 1)
    heaviest = max((rule.weight or 1 for rule in ward.rules), default=1)
    return min(_CHANGE_FACTOR * heaviest, MAX_WEIGHT)


def with_old_skills(ward: Ward, old: Rota, new: Rota, first_day: int) -> Rota:
    """Nurses who stay on a shift keep their skills: in the past, and where cover is no worse."""
    old_skills = {
        (nurse, day, shift): skill
        for nurse, day, shift, skill in old.duties
        if skill in ward.staff[ward.nurse_index[nurse]].skills
    }
    teams = defaultdict(list)
    for duty in new.duties:
        teams[duty.day, duty.shift].append(duty)
    demand = demand_of(ward)
    kept: dict[Duty, Duty] = {}
    for (day, shift), team in teams.items():
        as_before = [
            duty._replace(skill=old_skills.get((duty.nurse, day, shift), duty.skill))
            for duty in team
        ]
        asked = {(day, shift): demand.get((day, shift), {})}
        if day < first_day or _lack(ward, asked, as_before) <= _lack(ward, asked, team):
            kept.update(zip(team, as_before, strict=True))
    return Rota(tuple(kept.get(duty, duty) for duty in new.duties))


def _lack(ward: Ward, demand: Demand, duties: list[Duty]) -> tuple[int, int]:
    score = WardScore(tuple(cover_breaches(ward, demand, duties)))
    return score.hard, score.cost
