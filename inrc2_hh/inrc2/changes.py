"""What an amended week changes, and what that costs."""

from collections import defaultdict

from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Rule, Score
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.records.weekly_score import score, score_of_rows
from inrc2_hh.inrc2.validator import described
from inrc2_hh.model.errors import counted
from inrc2_hh.model.weekdays import DAYS, SUNDAY


def changes_text(scenario: Scenario, history: History, week: Week, old: Roster, new: Roster) -> str:
    """Each changed day, then the week's cost before and after, by nurse and in all."""
    before = score(scenario, history, [week], [old])
    after = score(scenario, history, [week], [new])
    was = _duties(old)
    now = _duties(new)
    lines = []
    count = 0
    for name in scenario.nurse_index:
        days = [day for day in range(7) if was[name, day] != now[name, day]]
        if days:
            costs = [sum(v.cost for v in s.violations if v.nurse == name) for s in (before, after)]
            lines.append(f"{name} (cost {costs[0]} -> {costs[1]})")
            lines += [
                f"  {DAYS[d]}: {was[name, d] or 'off'} -> {now[name, d] or 'off'}" for d in days
            ]
            count += len(days)
    lines.append(f"Cover (cost {before.of(Rule.OPTIMUM_COVER)} -> {after.of(Rule.OPTIMUM_COVER)})")
    total = (
        f"the week's cost goes from {before.cost} to {after.cost} ({after.cost - before.cost:+d})"
    )
    return "\n".join([*lines, f"{counted(count, 'change')}; {total}."])


def later_weeks_text(
    scenario: Scenario, history: History, amendment: Amendment, new: Roster
) -> str:
    """What the new week does to the published weeks that follow it."""
    before = _later_score(scenario, history, amendment, amendment.roster)
    after = _later_score(scenario, history, amendment, new)
    costs = f"{before.cost} -> {after.cost}"
    lines = [f"The later weeks stay as they are. Their runs and totals: {costs}."]
    lines += [f"{v.nurse}, {described(v)}" for v in after.violations if v.rule.hard]
    return "\n".join(lines)


def suits_next_monday(scenario: Scenario, amendment: Amendment, new: Roster) -> bool:
    """Whether each nurse's published shift on next Monday may follow the new week."""
    rows = new.rows(scenario)
    mondays = amendment.next_monday(scenario).items()
    return all(scenario.may_follow(rows[nurse][SUNDAY], monday) for nurse, monday in mondays)


def _later_score(scenario: Scenario, history: History, amendment: Amendment, week: Roster) -> Score:
    return score_of_rows(scenario, next_history(scenario, history, week), amendment.following())


def _duties(roster: Roster) -> dict[tuple[str, int], str]:
    duties: dict[tuple[str, int], str] = defaultdict(str)
    for a in roster.assignments:
        if duties[a.nurse, a.day]:
            duties[a.nurse, a.day] += " and "
        duties[a.nurse, a.day] += f"{a.shift} as {a.skill}"
    return duties
