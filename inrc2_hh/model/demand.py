"""What the cover rules ask of each day and shift, and who fills which skill there."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from inrc2_hh.model.kinds import MAX_WEIGHT, CoverRule
from inrc2_hh.model.ward import Ward

# By day and shift, and then by skill, where None is all nurses.
Demand = dict[tuple[int, str], dict[str | None, list[CoverRule]]]

_HARD = 10**11
# The weight of hard cover on days that look ahead, against the ward's heaviest.
_FIRMNESS_AHEAD = 3


def demand_of(ward: Ward) -> Demand:
    """Of the rules for one shift, on all its nurses or those who fill a skill."""
    demand: Demand = {}
    for (day, shift, skill, *_), rules in _in_force(ward, is_wide=False).items():
        demand.setdefault((day, shift), {})[skill] = rules
    return demand


def wide_demand_of(ward: Ward) -> dict[int, list[CoverRule]]:
    """By day, the rules for several shifts or for a group."""
    demand: dict[int, list[CoverRule]] = defaultdict(list)
    for (day, *_), rules in _in_force(ward, is_wide=True).items():
        demand[day] += rules
    return dict(demand)


def _in_force(ward: Ward, is_wide: bool) -> dict[tuple[Any, ...], list[CoverRule]]:
    """By day, and by what they count."""
    usual: dict[tuple[Any, ...], list[CoverRule]] = defaultdict(list)
    dated: dict[tuple[Any, ...], list[CoverRule]] = defaultdict(list)
    heaviest = max((rule.weight or 1 for rule in ward.rules), default=1)
    firm = min(_FIRMNESS_AHEAD * heaviest, MAX_WEIGHT)
    for rule in ward.rules:
        if isinstance(rule, CoverRule) and rule.is_wide == is_wide:
            named = set(rule.days)
            ahead = replace(rule, weight=firm) if ward.ahead and rule.hard else rule
            for day in ward.days_of(rule):
                cells = dated if day in named else usual
                cells[day, rule.shift, rule.skill, rule.group, rule.shifts_before].append(
                    rule if day < ward.days - ward.ahead else ahead
                )
    return usual | dated


def wanted(rules: Mapping[str | None, Sequence[CoverRule]]) -> int:
    """How many nurses would meet every least of one day and shift."""
    least = {skill: max(rule.least or 0 for rule in own) for skill, own in rules.items()}
    return max(least.pop(None, 0), sum(least.values()))


def saving(rules: Sequence[CoverRule], present: int) -> int:
    """What one more nurse saves where so many are present. A hard rule outweighs all others."""
    total = 0
    for rule in rules:
        total += _cost(rule, present) - _cost(rule, present + 1)
    return total


def _cost(rule: CoverRule, present: int) -> int:
    short = 0 if rule.least is None else rule.least - present
    over = 0 if rule.most is None else present - rule.most
    amount = max(short, over, 0)
    return _HARD * amount if rule.hard else rule.cost_of(amount)


def best_skills(
    rules: Mapping[str | None, Sequence[CoverRule]],
    filled: Mapping[str | None, int],
    nurses: Sequence[Collection[str]],
    liked: Sequence[str | None] | None = None,
    skills: Sequence[str] | None = None,
) -> list[str]:
    """A skill for each of these nurses, given by the skills that they hold, that covers best.

    Of choices that cover equally well, the one with most of the `liked` skills is taken.
    """
    from scipy.optimize import linear_sum_assignment  # too slow to import for every command

    count = len(nurses)
    places = [
        (skill, (count + 1) * saving(rules.get(skill, ()), filled.get(skill, 0) + more))
        for skill in skills or dict.fromkeys(skill for held in nurses for skill in held)
        for more in range(count)
    ]
    barred = -1 + 2 * count * min(0, *(worth for _, worth in places))
    gains = [
        [worth + (skill == own) if skill in held else barred for skill, worth in places]
        for held, own in zip(nurses, liked or [None] * count, strict=True)
    ]
    return [places[place][0] for place in linear_sum_assignment(gains, maximize=True)[1]]
