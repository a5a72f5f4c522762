"""The plain scorer. It is written to be read; everything faster is tested against it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from inrc2_hh.model.breach import HELD_SKILL, ONE_SHIFT, Breach, limit_passed
from inrc2_hh.model.counts import counts_of
from inrc2_hh.model.demand import Demand, best_skills, demand_of, wide_demand_of
from inrc2_hh.model.kinds import CoverRule, PairRule, is_among
from inrc2_hh.model.overnight import earlier_shifts, hours_meet, partners_both_ways, past_duty
from inrc2_hh.model.rota import Duty, Rota, Row, check_rota
from inrc2_hh.model.row_scorer import row_breaches
from inrc2_hh.model.ward import Ward


@dataclass(frozen=True)
class WardScore:
    """What a roster breaks: `cost` sums the soft violations, and `hard` the amounts of the others.

    It is `feasible` if `hard` is 0.

    Attributes
    ----------
    violations
        Each has its `rule`, `amount`, `cost` and `days`, and perhaps a `nurse`, `shift` or `skill`.
    """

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
    check_rota(ward, rota)
    breaches = [*cover_breaches(ward, demand_of(ward), rota.duties), *_duties(ward, rota)]
    counts = counts_of(ward)
    rows = list(rota.rows(ward).values())
    for day, rules in across_nurses(ward).items():
        breaches += day_breaches(ward, day, rules, rows)
    for index, row in enumerate(rows):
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
                limit = limit_passed(have, rule.least, rule.most)
                if limit is not None:
                    yield Breach(rule, abs(have - limit), (day,), None, have, limit, shift, skill)


def across_nurses(ward: Ward) -> dict[int, list[CoverRule | PairRule]]:
    """By day, the wide cover and the rules between nurses that hold on it."""
    by_day: dict[int, list[CoverRule | PairRule]] = defaultdict(list)
    for day, rules in wide_demand_of(ward).items():
        by_day[day] += rules
    for rule in ward.rules:
        if isinstance(rule, PairRule):
            for day in ward.days_of(rule):
                by_day[day].append(rule)
    return dict(by_day)


def day_breaches(
    ward: Ward, day: int, rules: Sequence[CoverRule | PairRule], rows: Sequence[Row]
) -> Iterator[Breach]:
    """What these rows, one for each nurse, break of such rules on one day."""
    for rule in rules:
        if isinstance(rule, PairRule):
            yield from _pairs(ward, rule, day, rows)
            yield from _overlaps_overnight(ward, rule, day, rows)
            continue
        have = wide_cover(ward, rule, day, rows)
        limit = limit_passed(have, rule.least, rule.most)
        if limit is not None:
            shift, group = cover_names(rule)
            yield Breach(rule, abs(have - limit), (day,), None, have, limit, shift, group)


def cover_names(rule: CoverRule) -> tuple[str, str | None]:
    """What a rule on cover counts, and whom, as the rows of a report name them."""
    shifts = [*rule.shifts, *(f"{shift} of the day before" for shift in rule.shifts_before)]
    return " + ".join(shifts) or "No shift", rule.skill or " or ".join(rule.group) or None


def wide_cover(ward: Ward, rule: CoverRule, day: int, rows: Sequence[Row]) -> int:
    have = 0
    for nurse in ward.members(rule.group):
        earlier = rows[nurse][:day] if day else ward.past_of(ward.staff[nurse])
        if rows[nurse][day] in rule.shifts:
            have += 1
        if earlier and earlier[-1] in rule.shifts_before:
            have += 1
    return have


def _pairs(ward: Ward, rule: PairRule, day: int, rows: Sequence[Row]) -> Iterator[Breach]:
    def present(nurses: Sequence[int]) -> list[int]:
        return [nurse for nurse in nurses if day in ward.employed(ward.staff[nurse])]

    ones = present(ward.bound_by(rule))
    others = present(ward.members(rule.others))
    for one in ones:
        duty = rows[one][day]
        partners = [other for other in others if other != one]
        name = ward.staff[one].name
        if rule.relation == "with":
            is_joined = any(is_at_once(ward, rule, duty, rows[other][day]) for other in partners)
            if is_among(duty, rule.duties) and not is_joined:
                yield from _alone_unless_joined_overnight(ward, rule, day, one, rows)
            continue
        for other in partners:
            if other < one and other in ones and one in others:  # The pair has been seen.
                continue
            if rule.relation == "together" and day in ward.absences[one] | ward.absences[other]:
                continue
            theirs = rows[other][day]
            at_once = is_among(duty, rule.duties) and is_at_once(ward, rule, duty, theirs)
            if rule.relation == "apart":
                is_broken = at_once and is_among(theirs, rule.duties)
            else:
                is_broken = not at_once and (
                    is_among(duty, rule.duties) or is_among(theirs, rule.duties)
                )
            if is_broken:
                yield Breach(rule, 1, (day,), name, shift=duty)


def _alone_unless_joined_overnight(
    ward: Ward, rule: PairRule, day: int, one: int, rows: Sequence[Row]
) -> Iterator[Breach]:
    """The breach's days begin with the first on which another's shift could have mended it."""
    duty = rows[one][day]
    earlier = earlier_shifts(ward, rule, duty)
    for back, shifts in earlier.items():
        partners = (other for other in ward.members(rule.others) if other != one)
        if any(_duty_on(ward, other, day - back, rows) in shifts for other in partners):
            return
    first = day - max(earlier, default=0)
    yield Breach(rule, 1, tuple(range(first, day + 1)), ward.staff[one].name, shift=duty)


def _overlaps_overnight(
    ward: Ward, rule: PairRule, day: int, rows: Sequence[Row]
) -> Iterator[Breach]:
    """Where one nurse of a pair begins a shift while the other is still on an earlier day's."""
    if rule.relation != "apart" or not rule.is_overnight:
        return
    ones = set(ward.bound_by(rule))
    for arriving, partners in partners_both_ways(ward, rule).items():
        duty = _duty_on(ward, arriving, day, rows)
        for back, shifts in earlier_shifts(ward, rule, duty).items():
            days = day - back, day
            for staying in partners:
                theirs = _duty_on(ward, staying, day - back, rows)
                if theirs not in shifts:
                    continue
                # It is told of a nurse whom the rule binds.
                if arriving in ones:
                    yield Breach(rule, 1, days, ward.staff[arriving].name, shift=duty)
                else:
                    yield Breach(rule, 1, days, ward.staff[staying].name, shift=theirs)


def _duty_on(ward: Ward, nurse: int, day: int, rows: Sequence[Row]) -> str | None:
    """The day may lie before the period. Work counts only while she is employed."""
    if day < 0:
        return past_duty(ward, nurse, day)
    if day not in ward.employed(ward.staff[nurse]):
        return None
    return rows[nurse][day]


def is_at_once(ward: Ward, rule: PairRule, duty: str | None, theirs: str | None) -> bool:
    """Whether another nurse's duty meets one of the rule's, in the rule's sense."""
    if rule.match == "day":
        return is_among(theirs, rule.duties)
    if duty is None or theirs is None or rule.match == "shift":
        return duty == theirs
    return hours_meet(ward, rule, duty, theirs)


def _duties(ward: Ward, rota: Rota) -> Iterator[Breach]:
    busy = set()
    for name, day, shift, skill in rota.duties:
        nurse = ward.staff[ward.nurse_index[name]]
        if (name, day) in busy:
            yield Breach(ONE_SHIFT, 1, (day,), name, shift=shift, skill=skill)
        busy.add((name, day))
        if skill and skill not in nurse.skills:
            yield Breach(HELD_SKILL, 1, (day,), name, shift=shift, skill=skill)
