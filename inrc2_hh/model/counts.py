"""A count rule worked out: for each nurse, its spans of days and the limits on each."""

import math
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from inrc2_hh.model.demand import Demand, demand_of, wanted
from inrc2_hh.model.kinds import CellRule, CountRule, is_among
from inrc2_hh.model.ward import BREAK, StaffMember, Ward
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY


class Count(NamedTuple):
    """Limits on one nurse's sum over some days. `before` was worked before the period."""

    rule: CountRule
    days: Sequence[int]
    least: int | None
    most: int | None
    before: int = 0

    def excess(self, total: int) -> int:
        """How far outside the limits a sum is: in shifts, weekends or begun hours."""
        short = 0 if self.least is None else self.least - total
        over = 0 if self.most is None else total - self.most
        return -(-max(short, over, 0) // grain_of(self.rule))


def grain_of(rule: CountRule) -> int:
    """How much of the rule's unit its weight is charged for."""
    return 60 if rule.unit == "minutes" else 1


def added(ward: Ward, rule: CountRule, day: int, duty: str | None, yesterday: str | None) -> int:
    """What a day's duty adds to a count."""
    if not is_among(duty, rule.duties):
        return 0
    if rule.unit == "weekends":
        weekday = ward.weekday(day)
        return weekday == SATURDAY or (weekday == SUNDAY and not is_among(yesterday, rule.duties))
    if rule.unit == "minutes":
        return ward.shifts[ward.shift_index[duty]].minutes if duty in ward.shift_index else 0
    return 1


def counts_of(ward: Ward) -> list[list[list[Count]]]:
    """By nurse, and then by count rule, the spans in order."""
    counts: list[list[list[Count]]] = [[] for _ in ward.staff]
    rules = [rule for rule in ward.rules if isinstance(rule, CountRule)]
    demand = demand_of(ward) if any(rule.fair for rule in rules) else {}
    on_leave = [_leave(ward, nurse) for nurse in range(len(ward.staff))] if rules else []
    for rule in rules:
        counted = set(ward.days_of(rule))
        nurses = ward.bound_by(rule)
        shares = _fair_shares(ward, rule, demand, on_leave) if rule.fair else {}
        spans = list(_spans(ward, rule))
        for index in nurses:
            nurse = ward.staff[index]
            own = [_count(ward, rule, nurse, span, counted, on_leave[index]) for span in spans]
            if rule.fair:
                share = max(shares.get(index, 0), 0.0)
                least = math.floor(share) - rule.slack
                most = math.ceil(share) + rule.slack
                own = [count._replace(least=least, most=most) for count in own]
            counts[index].append([count for count in own if count.days])
    return counts


def _leave(ward: Ward, nurse: int) -> set[int]:
    rules = (rule for rule in ward.rules_of[nurse] if isinstance(rule, CellRule) and rule.leave)
    return {day for rule in rules for day in ward.days_of(rule)}


def _spans(ward: Ward, rule: CountRule) -> Iterator[range]:
    """The first and the last may reach beyond the period."""
    if rule.per is None:
        proper = ward.days - ward.ahead
        yield range(proper)
        if ward.ahead and not rule.fair:
            yield range(proper, proper + max(proper, ward.ahead))
    elif isinstance(rule.per, str):
        first = 1 - ward.date(0).day
        while first < ward.days:
            later = ward.date(first) + timedelta(32)
            end = first + 33 - later.day
            yield range(first, end)
            first = end
    else:
        usual = -ward.weekday(0) if rule.per % 7 == 0 else 0
        anchor = usual if rule.first_day is None else rule.first_day
        for first in range(-(-anchor % rule.per), ward.days, rule.per):
            yield range(first, first + rule.per)


def _count(
    ward: Ward, rule: CountRule, nurse: StaffMember, span: range, counted: set[int], leave: set[int]
) -> Count:
    """A span that is only partly worked keeps its most, and that part of its least.

    Of days that are not known, a soft least assumes their share, and a hard one the most possible.
    """
    employed = ward.employed(nurse)
    past = ward.past_of(nurse)
    inside = range(max(span.start, employed.start), min(span.stop, employed.stop))
    earlier = range(max(span.start, -len(past)), 0)
    first = span.start if nurse.first_day is None else max(span.start, nurse.first_day)
    end = span.stop if nurse.last_day is None else min(span.stop, nurse.last_day + 1)
    present = max(end - first, 0)
    unknown = present - len(inside) - sum(past[day] != BREAK for day in earlier)
    least = rule.least
    most = rule.most
    share = nurse.share / 100 if rule.prorated else 1
    if rule.prorated:
        present -= len(leave.intersection(inside))
        most = None if most is None else math.ceil(round(most * share, 6))
    if least is not None and least > 0:
        daily = least * share / len(span)
        longest = max(shift.minutes for shift in ward.shifts) if rule.unit == "minutes" else 1
        assumed = max(longest, daily) if rule.hard else daily
        least = max(math.floor(round(daily * present - assumed * unknown, 6)), 0)
    days = inside if len(counted) == ward.days else [day for day in inside if day in counted]
    return Count(rule, days, least, most, _worked(ward, rule, past, earlier))


def _worked(ward: Ward, rule: CountRule, past: Sequence[str | None], days: range) -> int:
    """The sum over days before the period, which are numbered from -1 backwards."""
    return sum(
        added(ward, rule, day, past[day], past[day - 1] if day > -len(past) else BREAK)
        for day in days
        if ward.weekday(day) in rule.weekdays or not (rule.weekdays or rule.days)
    )


def _fair_shares(
    ward: Ward, rule: CountRule, demand: Demand, on_leave: list[set[int]]
) -> dict[int, float]:
    """Each nurse's part of the period's demand, less what was worked beyond a fair part before."""
    nurses = {at: ward.staff[at] for at in ward.bound_by(rule) if _may_work(ward, at, rule)}
    proper = set(range(ward.days - ward.ahead))
    present = {
        index: nurse.share * len(proper.intersection(ward.employed(nurse)) - on_leave[index])
        for index, nurse in nurses.items()
    }
    shares = _parts(_demanded(ward, rule, demand), present)
    pasts = {index: ward.past_of(nurse) for index, nurse in nurses.items()}
    in_past = {at: _worked(ward, rule, past, range(-len(past), 0)) for at, past in pasts.items()}
    known_days = {index: nurse.share * len(pasts[index]) for index, nurse in nurses.items()}
    carried = {index: _carried(ward, rule, nurse) for index, nurse in nurses.items()}
    was_here = {at: n.share if n.first_day is None or n.carried else 0 for at, n in nurses.items()}
    for worked, weights in ((in_past, known_days), (carried, was_here)):
        for index, part in _parts(sum(worked.values()), weights).items():
            shares[index] += part - worked[index]
    return {index: round(share, 6) for index, share in shares.items()}


def _may_work(ward: Ward, nurse: int, rule: CountRule) -> bool:
    """A nurse whom a standing hard rule keeps off all the shifts has no share of them."""
    cells = (r for r in ward.rules_of[nurse] if isinstance(r, CellRule) and r.hard and not r.fixed)
    standing = [r for r in cells if not r.days and len(set(r.weekdays)) in (0, 7)]
    shifts = (shift for shift in ward.shift_index if is_among(shift, rule.duties))
    return any(all(is_among(s, r.duties) == r.wanted for r in standing) for s in shifts)


def _parts(total: float, weights: dict[int, float]) -> dict[int, float]:
    whole = sum(weights.values()) or 1
    return {index: total * weight / whole for index, weight in weights.items()}


def _carried(ward: Ward, rule: CountRule, nurse: StaffMember) -> int:
    if rule.unit == "weekends":
        return dict(nurse.carried).get("weekends", 0)
    shifts = ((name, times) for name, times in nurse.carried if name in ward.shift_index)
    return sum(times * added(ward, rule, 0, name, None) for name, times in shifts)


def _demanded(ward: Ward, rule: CountRule, demand: Demand) -> int:
    shifts = [shift for shift in ward.shift_index if is_among(shift, rule.duties)]
    needs = {
        day: {shift: wanted(demand.get((day, shift), {})) for shift in shifts}
        for day in ward.days_of(rule)
        if day < ward.days - ward.ahead
    }
    if rule.unit != "weekends":
        return sum(
            n * added(ward, rule, 0, s, None) for on in needs.values() for s, n in on.items()
        )
    weekends: dict[int, int] = {}
    for day, on in needs.items():
        if ward.weekday(day) >= SATURDAY:
            monday = day - ward.weekday(day)
            weekends[monday] = max(weekends.get(monday, 0), sum(on.values()))
    return sum(weekends.values())
