"""What the cover rules ask of each day and shift, and who fills which skill there."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from inrc2_hh.model.kinds import MAX_WEIGHT, CoverRule
from inrc2_hh.model.ward import Ward

# By day and shift, and then by skill, where None is all nurses.
Demand = dict[tuple[int, str], dict[str | None, list[CoverRule]]]

_HARD = 10**8
# The weight of hard cover on days that look ahead, against the ward's heaviest.
_FIRMNESS_AHEAD = 3


def demand_of(ward: Ward) -> Demand:
    usual: dict[tuple[int, str, str | None], list[CoverRule]] = defaultdict(list)
    dated: dict[tuple[int, str, str | None], list[CoverRule]] = defaultdict(list)
    heaviest = max((rule.weight or 1 for rule in ward.rules), default=1)
    firm = min(_FIRMNESS_AHEAD * heaviest, MAX_WEIGHT)
    for rule in ward.rules:
        if isinstance(rule, CoverRule):
            named = set(rule.days)
            ahead = replace(rule, weight=firm) if ward.ahead and rule.hard else rule
            for day in ward.days_of(rule):
                cells = dated if day in named else usual
                cells[day, rule.shift, rule.skill].append(
                    rule if day < ward.days - ward.ahead else ahead
                )
    demand: Demand = {}
    for (day, shift, skill), rules in (usual | dated).items():
        demand.setdefault((day, shift), {})[skill] = rules
    return demand


def wanted(rules: Mapping[str | None, Sequence[CoverRule]]) -> int:
    """How many nurses would meet every least of one day and shift."""
    least = {skill: max(rule.least or 0 for rule in own) for skill, own in rules.items()}
    return max(least.pop(None, 0), sum(least.values()))


def saving(rules: Sequence[CoverRule], present: int) -> int:
    """What one more nurse saves where so many are present. A hard rule outweighs all others."""
    total = 0
    for rule in rules:
        weight = _HARD if rule.weight is None else rule.weight
        if rule.least is not None and present < rule.least:
            total += weight
        if rule.most is not None and present >= rule.most:
            total -= weight
    return total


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
