"""A count rule worked out: for each nurse, its spans of days and the limits on each.

Absence is never a debt. It lowers both limits of a prorated rule, and no other least is more than
the remaining days can give.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from inrc2_hh.model.demand import Demand, demand_of, wanted, wide_demand_of
from inrc2_hh.model.kinds import CellRule, CountRule, is_among
from inrc2_hh.model.spans import spans_of, weekend_of, works_weekend
from inrc2_hh.model.ward import BREAK, Ward
from inrc2_hh.model.weekdays import SATURDAY

# So many days of absence in one week take all of that week's work.
_WORKING_WEEK = 5

DutyOn = Callable[[int], str | None]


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
    return rule.grain if rule.unit == "minutes" else 1


def usual_amount(ward: Ward, rule: CountRule, duty: str | None) -> int:
    """What a duty adds to a count on an ordinary day, or to a weekend that it is the first of."""
    if not is_among(duty, rule.duties):
        return 0
    if rule.unit != "minutes":
        return 1
    return ward.shifts[ward.shift_index[duty]].minutes if duty in ward.shift_index else 0


def amount_on(ward: Ward, rule: CountRule, day: int, duty: str | None) -> int:
    """What a day's duty adds to a count of shifts or minutes. `duty` may be `ABSENT`."""
    if rule.unit != "minutes":
        return usual_amount(ward, rule, duty)
    if duty in ward.shift_index:
        return ward.minutes_on(duty or "", day) if is_among(duty, rule.duties) else 0
    return rule.credit if day in rule.credited else 0


def total_of(ward: Ward, rule: CountRule, days: Iterable[int], duty_on: DutyOn) -> int:
    """The sum over some days. A weekend counts on the first of its days that is worked."""
    if rule.unit != "weekends":
        return sum(amount_on(ward, rule, day, duty_on(day)) for day in days)
    total = 0
    for day in days:
        weekend = weekend_of(ward, rule, day) or ()
        worked = [each for each in weekend if works_weekend(ward, rule, each, duty_on(each))]
        total += worked[:1] == [day]
    return total


def counts_of(ward: Ward) -> list[list[list[Count]]]:
    """By nurse, and then by count rule, the spans in order."""
    counts: list[list[list[Count]]] = [[] for _ in ward.staff]
    rules = [rule for rule in ward.rules if isinstance(rule, CountRule)]
    demand = demand_of(ward) if any(rule.fair for rule in rules) else {}
    for rule in rules:
        counted = {day for day in ward.days_of(rule) if day >= 0}
        shares = _fair_shares(ward, rule, demand) if rule.fair else {}
        spans = list(spans_of(ward, rule))
        for nurse in ward.bound_by(rule):
            own = [_count(ward, rule, nurse, span, counted) for span in spans]
            if rule.fair:
                share = max(shares.get(nurse, 0), 0.0)
                least = math.floor(share) - rule.slack
                most = math.ceil(share) + rule.slack
                own = [count._replace(least=least, most=most) for count in own]
            has_limit = (count for count in own if (count.least, count.most) != (None, None))
            counts[nurse].append([count for count in has_limit if count.days])
    return counts


def _count(ward: Ward, rule: CountRule, index: int, span: range, counted: set[int]) -> Count:
    """A span that is only partly worked keeps its most, and that part of its least.

    Of days that are not known, a soft least assumes their share, and a hard one the most possible.
    """
    nurse = ward.staff[index]
    employed = ward.employed(nurse)
    past = ward.past_of(nurse)
    inside = range(max(span.start, employed.start), min(span.stop, employed.stop))
    earlier = range(max(span.start, -len(past)), min(span.stop, 0))
    first = span.start if nurse.first_day is None else max(span.start, nurse.first_day)
    end = span.stop if nurse.last_day is None else min(span.stop, nurse.last_day + 1)
    contracted = range(first, max(end, first))
    absent = ward.absences[index].intersection(contracted)
    known_before = {day for day in earlier if past[day] != BREAK}
    absent_elsewhere = {day for day in absent if day not in inside}
    unknown = len(contracted) - len(inside) - len(known_before | absent_elsewhere)
    least = rule.least
    most = rule.most
    share = 1.0
    present: float = len(contracted)
    if rule.prorated:
        share = nurse.share / 100
        lost = _days_lost(ward, absent, contracted)
        present -= lost
        if most is not None:
            most = math.ceil(round(most * share * (1 - lost / len(span)), 6))
    elif None in rule.duties:  # A day of absence cannot be a day off.
        present -= len(absent)
    days = inside if len(counted) == ward.days else [day for day in inside if day in counted]
    before = _worked_before(ward, rule, index, earlier)
    if rule.step and unknown > 0:  # Windows that are wholly known hold the same days.
        least = None
    if least is not None and least > 0:
        daily = least * share / len(span)
        longest = max(shift.minutes for shift in ward.shifts) if rule.unit == "minutes" else 1
        assumed = max(longest, daily) if rule.hard else daily
        least = max(math.floor(round(daily * present - assumed * unknown, 6)), 0)
        if absent:
            least = min(least, before + _most_possible(ward, rule, days, absent))
    return Count(rule, days, least, most, before)


def _days_lost(ward: Ward, absent: set[int], days: range) -> float:
    """A day of absence takes a fifth of a week, so Monday to Friday take all seven days."""
    lost = 0.0
    for monday, count in Counter(day - ward.weekday(day) for day in absent).items():
        in_week = min(monday + 7, days.stop) - max(monday, days.start)
        lost += min(count * 7 / _WORKING_WEEK, in_week)
    return lost


def _most_possible(ward: Ward, rule: CountRule, days: Sequence[int], absent: set[int]) -> int:
    best = max(ward.duties, key=lambda duty: usual_amount(ward, rule, duty))
    by_week = Counter(day - ward.weekday(day) for day in absent)
    # The weekend of a week's leave is no time to catch up in.
    free = {day for day in days if by_week[day - ward.weekday(day)] < _WORKING_WEEK} - absent
    return total_of(ward, rule, sorted(free), lambda day: best if day in free else BREAK)


def _worked_before(ward: Ward, rule: CountRule, nurse: int, days: Sequence[int]) -> int:
    """The sum over days before the period, which are numbered from -1 backwards."""
    if not days:
        return 0
    past = ward.known_past(nurse)
    if rule.weekdays or rule.days:
        counted = [day for day in days if ward.weekday(day) in rule.weekdays or day in rule.days]
    else:
        counted = list(days)
    return total_of(ward, rule, counted, lambda day: past[day] if -len(past) <= day < 0 else BREAK)


def _fair_shares(ward: Ward, rule: CountRule, demand: Demand) -> dict[int, float]:
    """Each nurse's part of the period's demand, less what was worked beyond a fair part before.

    A part goes by contract, and by the days on which she was employed and not absent.
    """
    nurses = {at: ward.staff[at] for at in ward.bound_by(rule) if may_work(ward, at, rule)}
    proper = set(range(ward.days - ward.ahead))
    present = {
        at: nurse.share * len(proper.intersection(ward.employed(nurse)) - ward.absences[at])
        for at, nurse in nurses.items()
    }
    shares = _parts(_demanded(ward, rule, demand), present)
    owed = _owed(ward, rule, list(nurses))
    # What those who are away now owe, or are owed, falls to the others.
    passed_on = _parts(sum(debt for at, debt in owed.items() if not present[at]), present)
    for index in nurses:
        if present[index]:
            shares[index] += owed[index] + passed_on[index]
    return {index: round(share, 6) for index, share in shares.items()}


def _owed(ward: Ward, rule: CountRule, nurses: Sequence[int]) -> dict[int, float]:
    """How much less than her part each nurse worked before the period.

    Each day's work is divided among those who were there. So nobody has a part in what was worked
    during her absence, before she came, or after she left.
    """
    staff = ward.staff
    carried = {index: _carried(ward, rule, index) for index in nurses}
    was_here = {
        index: staff[index].share if staff[index].first_day is None or staff[index].carried else 0
        for index in nurses
    }
    owed = {at: part - carried[at] for at, part in _parts(sum(carried.values()), was_here).items()}
    known = {index: _days_there_before(ward, index) for index in nurses}
    days_by_team = defaultdict(list)
    for day in sorted(set().union(*known.values())):
        days_by_team[tuple(index for index in nurses if day in known[index])].append(day)
    for team, days in days_by_team.items():
        worked = {index: _worked_before(ward, rule, index, days) for index in team}
        contracts = {index: staff[index].share for index in team}
        for index, part in _parts(sum(worked.values()), contracts).items():
            owed[index] += part - worked[index]
    return owed


def _days_there_before(ward: Ward, index: int) -> set[int]:
    nurse = ward.staff[index]
    past = ward.past_of(nurse)
    earlier = range(-len(past), 0 if nurse.last_day is None else min(nurse.last_day + 1, 0))
    return {day for day in earlier if past[day] != BREAK} - ward.absences[index]


def may_work(ward: Ward, nurse: int, rule: CountRule) -> bool:
    """A nurse whom a standing hard rule keeps off all the shifts has no share of them."""
    cells = (r for r in ward.rules_of[nurse] if isinstance(r, CellRule) and r.hard and not r.fixed)
    standing = [r for r in cells if not r.days and len(set(r.weekdays)) in (0, 7)]
    shifts = (shift for shift in ward.shift_index if is_among(shift, rule.duties))
    return any(all(is_among(s, r.duties) == r.wanted for r in standing) for s in shifts)


def _parts(total: float, weights: dict[int, float]) -> dict[int, float]:
    whole = sum(weights.values()) or 1
    return {index: total * weight / whole for index, weight in weights.items()}


def _carried(ward: Ward, rule: CountRule, nurse: int) -> int:
    carried = ward.staff[nurse].carried
    if rule.unit == "weekends":
        return dict(carried).get("weekends", 0)
    shifts = ((name, times) for name, times in carried if name in ward.shift_index)
    return sum(times * usual_amount(ward, rule, name) for name, times in shifts)


def _demanded(ward: Ward, rule: CountRule, demand: Demand) -> int:
    """Cover over several shifts asks for the shortest of them, beyond what each asks for alone."""
    shifts = [shift for shift in ward.shift_index if is_among(shift, rule.duties)]
    wide = wide_demand_of(ward)
    needs = {}
    for day in ward.days_of(rule):
        if not 0 <= day < ward.days - ward.ahead:
            continue
        needs[day] = {shift: wanted(demand.get((day, shift), {})) for shift in shifts}
        for cover in sorted(wide.get(day, ()), key=lambda cover: len(cover.shifts)):
            if cover.shifts and set(cover.shifts) <= set(shifts) and not cover.shifts_before:
                lacking = (cover.least or 0) - sum(needs[day][shift] for shift in cover.shifts)
                shortest = min(cover.shifts, key=lambda shift: usual_amount(ward, rule, shift))
                needs[day][shortest] += max(lacking, 0)
    if rule.unit != "weekends":
        return sum(n * usual_amount(ward, rule, s) for on in needs.values() for s, n in on.items())
    weekends: Counter[int] = Counter()
    for day, on in needs.items():
        if weekend_of(ward, rule, day):
            saturday = day - (ward.weekday(day) - SATURDAY + 3) % 7 + 3
            working = sum(n for shift, n in on.items() if works_weekend(ward, rule, day, shift))
            weekends[saturday] = max(weekends[saturday], working)
    return weekends.total()
