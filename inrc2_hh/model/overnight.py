"""When two nurses' shifts are at the same time, though they may begin on different days.

    day before           | day
               [ Night --|----- ]          `apart` is broken, as the two overlap
                         |    [ Early ]    `with` is not kept, as the Early goes on alone

Such a meeting belongs to the day on which the later shift begins.
"""

from collections import defaultdict
from itertools import product

from inrc2_hh.model.kinds import PairRule, is_among
from inrc2_hh.model.ward import Ward

# A shift lasts two days at most.
MOST_DAYS_BACK = 2
_MINUTES_A_DAY = 24 * 60


def hours_meet(ward: Ward, rule: PairRule, shift: str, theirs: str, back: int = 0) -> bool:
    """Whether another nurse's shift, begun `back` days earlier, meets this in the rule's sense."""
    start, end = ward.shifts[ward.shift_index[shift]].span()
    their_start, their_end = ward.shifts[ward.shift_index[theirs]].span()
    their_start -= back * _MINUTES_A_DAY
    their_end -= back * _MINUTES_A_DAY
    if rule.relation == "with":
        return their_start <= start and end <= their_end
    return start < their_end and their_start < end


def earlier_shifts(ward: Ward, rule: PairRule, duty: str | None) -> dict[int, tuple[str, ...]]:
    """By days back, another nurse's shifts that meet this duty. It is empty if none can."""
    if not rule.is_overnight or duty is None or not is_among(duty, rule.duties):
        return {}
    names = [shift.name for shift in ward.shifts if shift.ends_next_day]
    if rule.relation == "apart":
        names = [name for name in names if is_among(name, rule.duties)]
    by_days_back = {}
    for back in range(1, MOST_DAYS_BACK + 1):
        meeting = tuple(name for name in names if hours_meet(ward, rule, duty, name, back))
        if meeting:
            by_days_back[back] = meeting
    return by_days_back


def days_back(ward: Ward, rule: PairRule) -> int:
    """How many days before its own the rule looks at."""
    backs = (back for duty in ward.duties for back in earlier_shifts(ward, rule, duty))
    return max(backs, default=0)


def partners_both_ways(ward: Ward, rule: PairRule) -> dict[int, list[int]]:
    """By nurse, those whom the rule pairs her with. Either of a pair may have the earlier shift."""
    partners = defaultdict(set)
    for one, other in product(ward.bound_by(rule), ward.members(rule.others)):
        if one != other:
            partners[one].add(other)
            partners[other].add(one)
    return {nurse: sorted(own) for nurse, own in partners.items()}


def past_duty(ward: Ward, nurse: int, day: int) -> str | None:
    """On a day before the period, which has a negative number. None if it is not known."""
    past = ward.past_of(ward.staff[nurse])
    if len(past) < -day:
        return None
    return past[day]
