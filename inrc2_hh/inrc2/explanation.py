"""Minimums that cannot all be met, in the competition's terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from inrc2_hh.engine.exact.conflicts import some_of
from inrc2_hh.engine.exact.examiner import Examiner, Need
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.inrc2.bars import Bars
from inrc2_hh.model.errors import counted
from inrc2_hh.model.weekdays import DAYS


def explain(bars: Bars, first_week: int | None, examiner: Examiner, days: range) -> str:
    """Name minimums of these days that cannot all be met, of which none can be left out.

    The examiner's day 0 is the first that is not past. Weeks are named if there is a `first_week`.
    """
    for need in _from_monday(bars, examiner.needs_on(days)):
        if len(_nurses_for(bars, need)[None]) < _needed(need):
            return _in_words(bars, first_week, [need])
    try:
        return _in_words(bars, first_week, _from_monday(bars, examiner.clashing_needs(days)))
    except OutOfTime:
        return "The minimums cannot all be met; the time ran out while looking for a small cause."


def _from_monday(bars: Bars, needs: Sequence[Need]) -> list[Need]:
    return [Need(rule, bars.first_day + day) for rule, day in needs]


def _in_words(bars: Bars, first_week: int | None, needs: Sequence[Need]) -> str:
    lines = ["These minimums cannot all be met:"]
    if len(needs) == 1:
        lines = ["This minimum cannot be met:"]
    able_on = defaultdict(set)
    for need in needs:
        lines += _who_could_work(bars, need, _day_name(need.day, first_week))
        able_on[need.day].update(_nurses_for(bars, need)[None])
    for day, nurses in able_on.items():
        today = [need for need in needs if need.day == day]
        if len(today) > 1:
            needed = counted(sum(map(_needed, today)), "nurse")
            lines.append(
                f"  On {_day_name(day, first_week)} these need {needed} in all, one shift each, "
                f"and {len(nurses)} could work."
            )
    lines += dict.fromkeys(
        f"  A nurse on {DAYS[day % 7]}'s {first.shift} shift "
        f"may not work {DAYS[next_day % 7]}'s {second.shift} shift."
        for first, day in needs
        for second, next_day in needs
        if next_day == day + 1 and not bars.scenario.may_follow(first.shift, second.shift)
    )
    return "\n".join(lines)


def _who_could_work(bars: Bars, need: Need, day: str) -> Iterator[str]:
    rule = need.rule
    barred = _nurses_for(bars, need)
    able = barred.pop(None)
    who = f" ({some_of(able)})" if able else ""
    yield f"  {day} {rule.shift} {rule.skill}: {rule.least} needed, {len(able)} could work{who}."
    for reason, names in barred.items():
        yield f"    {some_of(names)}: {reason}."
    if len(able) < _needed(need):
        nobody = "No other nurse" if able or barred else "No nurse"
        yield f"    {nobody} has the skill {rule.skill}."


def _nurses_for(bars: Bars, need: Need) -> dict[str | None, list[str]]:
    """Those who have the skill, by what bars them. Under None are those who could work."""
    rule, day = need
    nurses: dict[str | None, list[str]] = {None: []}
    for nurse in bars.scenario.nurses:
        if rule.skill in nurse.skills:
            reason = bars.against(nurse.name, day, rule.shift, rule.skill)
            nurses.setdefault(reason, []).append(nurse.name)
    return nurses


def _needed(need: Need) -> int:
    return need.rule.least or 0


def _day_name(day: int, first_week: int | None) -> str:
    if first_week is None:
        return DAYS[day % 7]
    return f"week {first_week + day // 7} {DAYS[day % 7]}"
