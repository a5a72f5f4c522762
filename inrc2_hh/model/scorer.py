"""The plain scorer. It is written to be read; everything faster is tested against it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import NamedTuple

from inrc2_hh.model.counts import Count, added, counts_of
from inrc2_hh.model.demand import Demand, best_skills, demand_of
from inrc2_hh.model.kinds import CellRule, RunRule, SequenceRule, WardRule, is_among
from inrc2_hh.model.rota import Duty, Rota, Row
from inrc2_hh.model.ward import BREAK, StaffMember, Ward

# The hard rules that every ward has.
ONE_SHIFT = WardRule(label="one shift a day")
HELD_SKILL = WardRule(label="only skills that the nurse holds")
EMPLOYED = WardRule(label="only while employed")


class Breach(NamedTuple):
    """A rule broken by `amount`. `found` is the length, sum or cover that passes its `limit`."""

    rule: WardRule
    amount: int
    days: tuple[int, ...]
    nurse: str | None = None
    found: int = 0
    limit: int = 0
    shift: str | None = None
    skill: str | None = None

    @property
    def cost(self) -> int:
        return self.amount * (self.rule.weight or 0)


@dataclass(frozen=True)
class WardScore:
    violations: tuple[Breach, ...]

    @property
    def cost(self) -> int:
        """The weighted sum of the soft violations."""
        return sum(breach.cost for breach in self.violations)

    @property
    def hard(self) -> int:
        """The amount by which hard rules are broken."""
        return sum(breach.amount for breach in self.violations if breach.rule.hard)

    @property
    def feasible(self) -> bool:
        return self.hard == 0


def score_ward(ward: Ward, rota: Rota) -> WardScore:
    """Score a roster with the plain scorer.

    Parameters
    ----------
    ward, rota
        A ward, and a roster of its period.

    Returns
    -------
    WardScore
        Its `cost`, the amount `hard` by which hard rules are broken, whether it is `feasible`, and
        its `violations`. Each of those has a `rule`, `nurse`, `days`, `amount` and `cost`.

    Raises
    ------
    InputError
        If the roster names a nurse, shift or day that the ward lacks.
    """
    rota.check(ward)
    breaches = [*cover_breaches(ward, demand_of(ward), rota.duties), *_duties(ward, rota)]
    counts = counts_of(ward)
    for index, row in enumerate(rota.rows(ward).values()):
        breaches += row_breaches(ward, index, row, counts[index])
    return WardScore(tuple(breaches))


def staffing(
    ward: Ward, demand: Demand, duties: Sequence[Duty]
) -> dict[tuple[int, str], Counter[str | None]]:
    """By day and shift, how many fill each skill. Under None, how many there are in all."""
    filled: dict[tuple[int, str], Counter[str | None]] = defaultdict(Counter)
    undecided = defaultdict(list)
    for nurse, day, shift, skill in duties:
        filled[day, shift][None] += 1
        held = ward.staff[ward.nurse_index[nurse]].skills
        if skill or len(held) == 1:
            filled[day, shift][skill or held[0]] += 1
        elif held and any(demand.get((day, shift), ())):
            undecided[day, shift].append(held)
    for cell, nurses in undecided.items():
        filled[cell].update(best_skills(demand[cell], filled[cell], nurses))
    return filled


def cover_breaches(ward: Ward, demand: Demand, duties: Sequence[Duty]) -> Iterator[Breach]:
    filled = staffing(ward, demand, duties)
    for (day, shift), by_skill in demand.items():
        for skill, rules in by_skill.items():
            have = filled[day, shift][skill]
            for rule in rules:
                if (limit := _passed(have, rule.least, rule.most)) is not None:
                    yield Breach(rule, abs(have - limit), (day,), None, have, limit, shift, skill)


def _passed(found: int, least: int | None, most: int | None) -> int | None:
    """The limit that a number is on the wrong side of, if any."""
    if least is not None and found < least:
        return least
    return most if most is not None and found > most else None


def _duties(ward: Ward, rota: Rota) -> Iterator[Breach]:
    busy = set()
    for name, day, shift, skill in rota.duties:
        nurse = ward.staff[ward.nurse_index[name]]
        if (name, day) in busy:
            yield Breach(ONE_SHIFT, 1, (day,), name, shift=shift, skill=skill)
        busy.add((name, day))
        if skill and skill not in nurse.skills:
            yield Breach(HELD_SKILL, 1, (day,), name, shift=shift, skill=skill)


def row_breaches(ward: Ward, index: int, row: Row, counts: list[list[Count]]) -> Iterator[Breach]:
    """What one nurse's row breaks, given that nurse's counts."""
    nurse = ward.staff[index]
    employed = ward.employed(nurse)
    past = ward.past_of(nurse)
    for day, shift in enumerate(row):
        if shift and day not in employed:
            yield Breach(EMPLOYED, 1, (day,), nurse.name, shift=shift)
    for rule in ward.rules_of[index]:
        if isinstance(rule, CellRule):
            for day in ward.days_of(rule):
                if day in employed and is_among(row[day], rule.duties) != rule.wanted:
                    yield Breach(rule, 1, (day,), nurse.name, shift=row[day])
        elif isinstance(rule, RunRule):
            yield from _runs(rule, nurse, past, row, employed)
        elif isinstance(rule, SequenceRule):
            yield from _sequences(ward, rule, nurse, past, row, employed)
    before = [past[-1] if past else BREAK, *row]
    before[employed.start] = before[0]
    for count in (count for spans in counts for count in spans):
        worked = (added(ward, count.rule, day, row[day], before[day]) for day in count.days)
        total = count.before + sum(worked)
        if (limit := _passed(total, count.least, count.most)) is not None:
            ends = count.days[0], count.days[-1]
            yield Breach(count.rule, count.excess(total), ends, nurse.name, total, limit)


def _runs(
    rule: RunRule, nurse: StaffMember, past: Sequence[str | None], row: Row, employed: range
) -> Iterator[Breach]:
    def is_on(duty: str | None) -> bool:
        return is_among(duty, rule.duties)

    carried = len(list(takewhile(is_on, reversed(past))))
    runs = [tuple(days) for on, days in groupby(employed, lambda day: is_on(row[day])) if on]
    if carried and employed and not is_on(row[employed.start]):
        runs.insert(0, ())  # The carried run ended yesterday, which only shows now.
    for days in runs:
        is_first = not days or days[0] == employed.start
        length = len(days) + (carried if is_first else 0)
        # Days over the most before the period were charged then.
        over = 0 if rule.most is None else min(length - rule.most, len(days))
        if over > 0:
            yield Breach(rule, over, days[-over:], nurse.name, length, rule.most or 0)
        may_be_longer = employed[-1] in days or (is_first and carried == len(past))
        if rule.least is not None and length < rule.least and not may_be_longer:
            shown = days or (employed.start,)
            yield Breach(rule, rule.least - length, shown, nurse.name, length, rule.least)


def _sequences(
    ward: Ward,
    rule: SequenceRule,
    nurse: StaffMember,
    past: Sequence[str | None],
    row: Row,
    employed: range,
) -> Iterator[Breach]:
    """Each one that ends in the period."""
    length = len(rule.pattern)
    earlier = past[max(len(past) - length + 1, 0) :]
    known = [*earlier, *row[employed.start : employed.stop]]
    openers = {duty for duty in set(known) if is_among(duty, rule.pattern[0])}
    for place in range(len(known) - length + 1):
        if known[place] not in openers:
            continue
        first = employed.start - len(earlier) + place
        starts = not rule.weekdays or ward.weekday(first) in rule.weekdays
        if starts and all(map(is_among, known[place : place + length], rule.pattern)):
            days = tuple(range(max(first, employed.start), first + length))
            yield Breach(rule, 1, days, nurse.name, shift=known[place + length - 1])
