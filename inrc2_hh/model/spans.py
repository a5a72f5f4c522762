"""The spans of days that a rule holds for, and the weekends that it counts."""

from collections.abc import Iterator
from datetime import timedelta

from inrc2_hh.model.kinds import CountRule, RestRule, RunRule, is_among
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import MONDAY, SATURDAY


def spans_of(ward: Ward, rule: CountRule | RestRule) -> Iterator[range]:
    """In order. The first and the last may reach beyond the period.

    Of windows that overlap, a period has those whose last step begins in it. So each belongs to one
    period, wherever the borders between periods lie.
    """
    if rule.per is None:
        proper = ward.days - ward.ahead
        yield range(proper)
        if ward.ahead and not getattr(rule, "fair", False):
            yield range(proper, proper + max(proper, ward.ahead))
    elif isinstance(rule.per, str):
        first = 1 - ward.date(0).day
        while first < ward.days:
            later = ward.date(first) + timedelta(32)
            end = first + 33 - later.day
            yield range(first, end)
            first = end
    else:
        step = rule.step or rule.per
        for last_step in range(-(-_anchor(ward, rule, step) % step), ward.days, step):
            yield range(last_step + step - rule.per, last_step + step)


def _anchor(ward: Ward, rule: CountRule | RestRule, step: int) -> int:
    """A day on which a span begins. A weekend's Monday stays in the week of its Saturday."""
    anchor = rule.first_day
    if anchor is None:
        anchor = -ward.weekday(0) if step % 7 == 0 else 0
    has_monday = isinstance(rule, CountRule) and MONDAY in rule.weekend
    if has_monday and step % 7 == 0 and ward.weekday(anchor) == MONDAY:
        anchor += 1
    return anchor


def weekend_of(ward: Ward, rule: CountRule | RunRule, day: int) -> range | None:
    """The days of the weekend that this day is in, its eve included if shifts count on that."""
    after_saturday = [(weekday - SATURDAY + 3) % 7 - 3 for weekday in rule.weekend]
    first = min(after_saturday) - (1 if rule.eve else 0)
    saturday = day - (ward.weekday(day) - SATURDAY - first) % 7 - first
    days = range(saturday + first, saturday + max(after_saturday) + 1)
    return days if day in days else None


def works_weekend(ward: Ward, rule: CountRule | RunRule, day: int, duty: str | None) -> bool:
    """Whether this duty, on a day of a weekend, makes it one that is worked."""
    if duty is None:
        return False
    if ward.weekday(day) not in rule.weekend and not is_among(duty, rule.eve):
        return False
    return is_among(duty, rule.duties) or (rule.duties == (None,) and duty in ward.shift_index)
