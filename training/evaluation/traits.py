"""What a set of wards is like, so that generated ones can be set beside real ones."""

from collections import Counter

from inrc2_hh.model.kinds import CountRule, CoverRule, RunRule, SequenceRule
from inrc2_hh.model.ward import Ward


def traits_of(ward: Ward) -> dict[str, float]:
    bound: Counter[type] = Counter()
    for rule in ward.rules:
        if not isinstance(rule, CoverRule):
            bound[type(rule)] += len(ward.bound_by(rule))
    nurses = len(ward.staff)
    weights = {rule.weight for rule in ward.rules if rule.weight} or {1}
    cover = [rule for rule in ward.rules if isinstance(rule, CoverRule)]
    exact = [rule for rule in cover if rule.least == rule.most]
    return {
        "nurses": nurses,
        "days": ward.days,
        "shifts": len(ward.shifts),
        "runs and patterns for a nurse": (bound[RunRule] + bound[SequenceRule]) / nurses,
        "counts for a nurse": bound[CountRule] / nurses,
        "different weights": len(weights),
        "heaviest / lightest weight": max(weights) / min(weights),
        "% of cover rules that are exact": 100 * len(exact) / max(len(cover), 1),
    }
