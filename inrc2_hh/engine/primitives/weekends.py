"""An automaton for a count of weekends, which is no sum of days: a weekend has several."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial

from inrc2_hh.engine.primitives.automaton import Automaton, charge
from inrc2_hh.model.counts import Count
from inrc2_hh.model.kinds import WEEKEND, CountRule
from inrc2_hh.model.spans import weekend_of, works_weekend
from inrc2_hh.model.ward import Ward

# Of a window that rolls. A state holds each weekend in it, so a longer one has too many.
_LONGEST_WINDOW = 56

# Whether the weekend in hand is worked, and the total of each count that is under way.
_State = tuple[bool, tuple[int, ...]]


def is_a_sum(rule: CountRule) -> bool:
    """For most rules, weekends are the sum of Saturdays and of Sundays after a Saturday off."""
    if rule.unit != "weekends":
        return True
    if sorted(rule.weekend) != sorted(WEEKEND) or rule.eve or rule.days:
        return False
    return not rule.step or int(rule.per or 0) > _LONGEST_WINDOW


def count_of_weekends(
    ward: Ward, counts: Sequence[Count], past: tuple[str | None, ...], employed: range
) -> Automaton:
    """A most is charged as it is passed, and a least on the count's last day."""
    rule = counts[0].rule
    under_way = defaultdict(list)
    for number, count in enumerate(counts):
        for day in range(count.days[0], count.days[-1] + 1):
            under_way[day].append(number)
    counted = [set(count.days) for count in counts]

    # Every state of a day asks these again.
    weekend_on = cache(partial(weekend_of, ward, rule))
    works = cache(partial(works_weekend, ward, rule))

    @cache
    def over(number: int, total: int) -> int:
        return charge(rule, counts[number]._replace(least=None).excess(total))

    def step(state: _State, day: int, duty: str | None) -> tuple[_State, int]:
        was_worked, earlier = state
        weekend = weekend_on(day)
        is_worked = weekend is not None and works(day, duty)
        totals = []
        charged = 0
        carried = iter(earlier)
        for number in under_way[day]:
            count = counts[number]
            if day == count.days[0]:
                total = count.before
                charged += over(number, total)
            else:
                total = next(carried)
            if is_worked and not was_worked and day in counted[number]:
                total += 1
                charged += over(number, total) - over(number, total - 1)
            if day == count.days[-1]:
                charged += charge(rule, count._replace(most=None).excess(total))
            else:
                totals.append(total)
        goes_on = weekend is not None and day < weekend[-1]
        return (goes_on and (was_worked or is_worked), tuple(totals)), charged

    weekend = weekend_of(ward, rule, employed.start) or ()
    before = (day for day in weekend if -len(past) <= day - employed.start < 0)
    is_worked = any(works_weekend(ward, rule, day, past[day - employed.start]) for day in before)
    limits = tuple((tuple(each.days), each.least, each.most, each.before) for each in counts)
    key = rule.duties, rule.weekend, rule.eve, rule.weight, rule.growth, limits
    return Automaton(rule, key, (is_worked, ()), step, is_dated=True)
