"""A limit on a percentage, as an automaton that remembers both counts, and sums that guide it.

The automaton is too wide to join a nurse's first, which alone the planner and pricing look ahead
in. They do follow sums, though. With g shifts on the duties among n, the percentage is off a limit
r by (100 g - r n) / n. No row has more shifts than days, so the sum 100 g - r n, divided by the
days, never charges too much. The automaton then charges what is left.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inrc2_hh.engine.primitives.layers import Layer, Layers, minimised
from inrc2_hh.model.counts import Count
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import MAX_RULE_WEIGHT, CountRule, RatioRule, WardRule, is_among
from inrc2_hh.model.ward import Ward

_MOST_TRANSITIONS = 5_000_000


@dataclass(frozen=True, kw_only=True)
class Guide(CountRule):
    """A sum of points, which is charged by the grain as minutes are."""

    unit: str = "minutes"
    for_duty: int
    for_day_off: int  # Every day has this added, so that another shift has 0 and not less.
    percents: int  # how many percentage points a begun grain stands for

    def points(self, duty: str | None) -> int:
        if duty is None:
            return self.for_day_off
        return self.for_duty if is_among(duty, self.duties) else 0


def ratios_among(rules: Sequence[WardRule]) -> list[RatioRule]:
    return [rule for rule in rules if isinstance(rule, RatioRule) and rule.weight != 0]


def guides_of(rule: RatioRule, days: range) -> list[Count]:
    """One for each limit that can be broken, or one for both where they are equal."""
    least = rule.least or None
    most = None if rule.most == 100 else rule.most
    limits = [limit for limit in dict.fromkeys((least, most)) if limit is not None and days]
    return [_guide(rule, days, limit, limit == least, limit == most) for limit in limits]


def _guide(rule: RatioRule, days: range, limit: int, is_least: bool, is_most: bool) -> Count:
    divisor = math.gcd(100, limit)
    grain = math.ceil(len(days) / divisor)
    balanced = limit // divisor * len(days)
    least = balanced if is_least else None
    # The percentage is rounded down, so only a whole grain too many may be charged.
    most = balanced + grain - 1 if is_most else None
    percents = 1
    weight = None
    if rule.weight is not None:
        percents = min(max(divisor // len(days), 1), MAX_RULE_WEIGHT // rule.weight)
        weight = rule.weight * percents
    guide = Guide(
        rule.duties,
        least,
        most,
        grain=grain,
        weight=weight,
        for_duty=100 // divisor,
        for_day_off=limit // divisor,
        percents=percents,
    )
    return Count(guide, days, least, most)


def ratio_layers(ward: Ward, rule: RatioRule, days: int, guides: Sequence[Count]) -> Layers:
    """With a column for each duty. It charges what the guides do not, as soon as that is certain.

    The state of n shifts, g of them on the duties, has the number n (n + 1) / 2 + g on every day.
    """
    if math.comb(days + 2, 3) * len(ward.duties) > _MOST_TRANSITIONS:
        raise InputError("a rule on a percentage is too long to search", record=rule)
    shifts, on_duties = np.tril_indices(days + 1)
    to_go = points_outside(rule, shifts, on_duties)
    for guide in guides:
        to_go -= _guided(guide, shifts, on_duties)
    next_shifts = shifts[:, None] + [duty is not None for duty in ward.duties]
    next_on_duties = on_duties[:, None] + [is_among(duty, rule.duties) for duty in ward.duties]
    successors = next_shifts * (next_shifts + 1) // 2 + next_on_duties
    layers = []
    for day in reversed(range(days)):
        following = successors[: math.comb(day + 2, 2)]
        certain = to_go[following]
        to_go = certain.min(axis=1)
        # What no row escapes is charged on the first day.
        amounts = certain - to_go[:, None] if day else certain
        broken = amounts if rule.hard else np.zeros_like(amounts)
        layers.append(Layer(following, amounts * (rule.weight or 0), broken, np.zeros_like(to_go)))
    return minimised(Layers(layers[::-1], np.zeros(1, np.int64)))


def points_outside(rule: RatioRule, shifts: np.ndarray, on_duties: np.ndarray) -> np.ndarray:
    """By how much rows with these counts break the rule."""
    percentages = 100 * on_duties // np.maximum(shifts, 1)
    allowed = np.clip(percentages, rule.least, rule.most)
    return np.asarray(np.abs(percentages - allowed))


def _guided(count: Count, shifts: np.ndarray, on_duties: np.ndarray) -> np.ndarray:
    guide = count.rule
    assert isinstance(guide, Guide)
    totals = guide.for_duty * on_duties + guide.for_day_off * (len(count.days) - shifts)
    return guide.percents * np.array([count.excess(total) for total in totals.tolist()])
