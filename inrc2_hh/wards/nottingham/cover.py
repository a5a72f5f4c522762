"""The rules across nurses: cover, and partnerships.

A nurse counts in every line of cover that fits her, so the file's skills are the model's groups.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CoverRule, PairRule, WardRule
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.wards.nottingham.period import Period, weekday_of
from inrc2_hh.wards.nottingham.rulebook import by_weight, dating, weighted, with_limits_joined
from inrc2_hh.wards.nottingham.values import (
    clock_time,
    find,
    find_all,
    known_word,
    need,
    number,
    one_of,
    word,
)

_DAY = 24 * 60
# By a line's element: the label, and the master weights of too few and of too many.
_LIMITS = {
    "Min": ("Least cover", "MinUnderStaffing", None),
    "Max": ("Most cover", None, "MaxOverStaffing"),
    "Preferred": ("Preferred cover", "PrefUnderStaffing", "PrefOverStaffing"),
}


class _Counted(NamedTuple):
    """Who counts towards a line. With no group, all nurses."""

    shifts: tuple[str, ...]
    shifts_before: tuple[str, ...] = ()
    group: tuple[str, ...] = ()


class _Limit(NamedTuple):
    label: str
    least: int | None
    most: int | None


def group_name(period: Period, skill: str) -> str:
    """A skill may have the ID of an employee, whom a rule would take it for."""
    name = f"skill {skill}"
    while name in period.employees:
        name += "'"
    return name


def cover_rules(period: Period) -> Iterator[WardRule]:
    weights: dict[_Counted, dict[_Limit, Counter[int]]] = defaultdict(lambda: defaultdict(Counter))
    for line, numbers in _lines(period):
        counted = _counted(period, line)
        for (day, tag), nurses in numbers.items():
            label, under, over = _LIMITS[tag]
            moved_day, moved = _on_one_day(day, counted)
            if under and nurses:
                weights[moved][_Limit(label, nurses, None)][moved_day] += period.weights[under]
            if over and (nurses < len(period.employees) or moved.shifts_before):
                weights[moved][_Limit(label, None, nurses)][moved_day] += period.weights[over]
    for counted, limits in weights.items():
        yield from with_limits_joined(_rules(period, counted, limits))


def _lines(period: Period) -> list[tuple[Element, dict[tuple[int, str], int]]]:
    """Each distinct line, and its numbers by day and element. A date's replace the weekday's."""
    lines: dict[object, tuple[Element, dict[tuple[int, str], int]]] = {}
    weekly = find_all(period.root, "CoverRequirements/DayOfWeekCover")
    dated = find_all(period.root, "CoverRequirements/DateSpecificCover")
    blocks = [(block, period.on_weekdays(weekday_of(need(block, "Day")))) for block in weekly]
    blocks += [(block, [period.day(need(block, "Date"))]) for block in dated]
    for block, days in blocks:
        for line in find_all(block, "Cover"):
            paths = "Skill", "SkillGroup", "Shift", "TimePeriod/Start", "TimePeriod/End"
            key = tuple(word(need(line, path, "")) for path in paths)
            _, numbers = lines.setdefault(key, (line, {}))
            for limit in line.children:
                if limit.tag in _LIMITS:
                    cells = ((day, limit.tag) for day in period.inside(days))
                    numbers.update(dict.fromkeys(cells, number(limit)))
    return list(lines.values())


def _counted(period: Period, line: Element) -> _Counted:
    when = one_of(line, "Shift", "TimePeriod")
    counted = _Counted((period.shift(when),)) if when.tag == "Shift" else _spanning(period, when)
    if not find(line, "Skill") and not find(line, "SkillGroup"):
        return counted
    skills = _skills(period, one_of(line, "Skill", "SkillGroup"))
    period.spend(len(period.employees))
    held = [period.skills_of(employee) & skills for employee in period.employees.values()]
    if all(held):
        return counted
    if not any(held):
        return _Counted(())
    group = (group_name(period, skill) for skill in sorted(set().union(*held)))
    return counted._replace(group=tuple(group))


def _skills(period: Period, element: Element) -> set[str]:
    if element.tag == "Skill":
        return {period.skill(element)}
    groups = period.by_id("SkillGroups/SkillGroup")
    group = groups[known_word(element, "skill group", groups)]
    skills = set(map(period.skill, find_all(group, "Skill")))
    if not skills:
        raise InputError("<SkillGroup> holds no skill", line=group.line)
    return skills


def _spanning(period: Period, hours: Element) -> _Counted:
    """The shifts that span the whole of these hours, of the same day and of the day before."""
    starts = clock_time(need(hours, "Start"))
    ends = clock_time(need(hours, "End"))
    start, end = ShiftType(hours.tag, starts=starts, ends=ends).span()
    spans = {name: shift.span() for name, shift in period.shifts.items()}
    today = (name for name, span in spans.items() if span[0] <= start and end <= span[1])
    yesterday = (name for name, span in spans.items() if end + _DAY <= span[1])
    return _Counted(tuple(today), tuple(yesterday))


def _on_one_day(day: int, counted: _Counted) -> tuple[int, _Counted]:
    """Hours that only nights serve are cover of those nights, on the day that they begin."""
    if counted.shifts:
        return day, counted
    if counted.shifts_before and day > 0:
        return day - 1, _Counted(counted.shifts_before, (), counted.group)
    return day, _Counted(())


def _rules(
    period: Period, counted: _Counted, limits: dict[_Limit, Counter[int]]
) -> Iterator[WardRule]:
    parts = [
        (limit, weight, days)
        for limit, weights in limits.items()
        for weight, days in by_weight(weights).items()
        if weight and (limit.least or counted.shifts)
    ]
    # In the model, a rule with dates displaces those without. So either all have them, or none.
    is_dated = any("days" in dating(period, days, period.days) for _, _, days in parts)
    for limit, weight, days in parts:
        when = {"days": tuple(sorted(days))} if is_dated else dating(period, days, period.days)
        rule = CoverRule(
            counted.shifts,
            limit.least,
            limit.most,
            group=counted.group,
            shifts_before=counted.shifts_before,
            **when,
        )
        yield from weighted(rule, weight, limit.label)


def pair_rules(period: Period) -> Iterator[WardRule]:
    """The collection's program does not see a night that runs into the other's next morning."""
    weights: Counter[tuple[str, PairRule]] = Counter()
    for element in find_all(period.root, "Partnerships/Partnership"):
        kind = known_word(need(element, "@Type"), "Type", ("Tutorship", "Separation"))
        first = period.employee(need(element, "Employee1ID"))
        second = period.employee(need(element, "Employee2ID"))
        if first == second:
            raise InputError(f"<Partnership> names {first} twice", line=element.line)
        if kind == "Tutorship":
            rule = PairRule((first,), "with", match="hours", same_day=True, who=(second,))
            weights["Only with the tutor", rule] += period.weights["Tutorship"]
        else:
            one, other = sorted((first, second))
            rule = PairRule((other,), "apart", match="hours", same_day=True, who=(one,))
            weights["Working apart", rule] += period.weights["WorkSeparately"]
    for (label, rule), weight in weights.items():
        yield from weighted(rule, weight, label)
