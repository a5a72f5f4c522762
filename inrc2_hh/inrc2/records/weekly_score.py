"""The plain scorer's findings as the competition reports them: week by week, in its words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from inrc2_hh.inrc2.records.as_ward import LABELS, as_rota, as_ward
from inrc2_hh.inrc2.records.checks import check_roster, check_weeks
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Rule, Score, Violation
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.breach import HELD_SKILL, ONE_SHIFT, Breach
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.model.kinds import WORK, CellRule, RunRule, is_among
from inrc2_hh.model.rota import Row
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAYS

_RULES = {label: rule for rule, label in LABELS.items()}
_RULES |= {ONE_SHIFT.label: Rule.SINGLE_ASSIGNMENT, HELD_SKILL.label: Rule.SKILL}
_COVER = Rule.MINIMUM_COVER, Rule.OPTIMUM_COVER
_RUNS = {Rule.WORK_RUN: "at work", Rule.REST_RUN: "off"}
_TOTALS = {Rule.ASSIGNMENTS: "assignment", Rule.WEEKENDS: "working weekend"}


def score(
    scenario: Scenario, history: History, weeks: Sequence[Week], rosters: Sequence[Roster]
) -> Score:
    """Score consecutive weeks of the competition afresh, as the official validator does.

    Parameters
    ----------
    scenario, history
        The ward, and its state before the first of the weeks.
    weeks, rosters
        One of each for every week, in order. Total assignments and weekends (S6, S7) count only if
        the weeks reach the horizon's end.

    Returns
    -------
    Score
        With `cost`, `hard`, `feasible` and `violations`.

    Raises
    ------
    InputError
        If the parts do not belong together, or the rosters are not those of these weeks.
    """
    check_weeks(scenario, history, weeks, whole=False)
    if len(rosters) != len(weeks):
        raise InputError(f"{len(rosters)} rosters were given for {len(weeks)} weeks")
    violations: list[Violation] = []
    for week, roster in zip(weeks, rosters, strict=True):
        check_roster(scenario, roster, history.week)
        violations += _week(scenario, history, week, roster)
        history = next_history(scenario, history, roster)
    return Score(tuple(violations))


def score_of_rows(scenario: Scenario, history: History, rosters: Sequence[Roster]) -> Score:
    """The successions, runs and totals of consecutive weeks whose demand is not at hand."""
    shifts = [
        replace(
            roster,
            assignments=tuple(replace(a, skill=scenario.skills[0]) for a in roster.assignments),
        )
        for roster in rosters
    ]
    verdict = score(scenario, history, [Week(scenario.name, ())] * len(rosters), shifts)
    return Score(tuple(v for v in verdict.violations if v.rule is not Rule.SKILL))


def _week(scenario: Scenario, history: History, week: Week, roster: Roster) -> Iterator[Violation]:
    ward = as_ward(scenario, history, [week])
    rows = roster.rows(scenario)
    found = [(_RULES[b.rule.label], b) for b in score_ward(ward, as_rota([roster])).violations]
    yield from _cover(week, roster, [(rule, b) for rule, b in found if rule in _COVER])
    yield from _assignments(ward, roster, found)
    for rule, breach in sorted(found, key=lambda pair: pair[0] in _TOTALS):
        name = breach.nurse or ""
        days = breach.days
        if rule is Rule.SUCCESSION:
            before = [history.of[name].last_shift, *rows[name]][days[-1]]
            text = f"{breach.shift} may not follow {before}"
            days = days[-1:]
        elif rule is Rule.COMPLETE_WEEKEND:
            text = "works only one day of the weekend"
        elif isinstance(breach.rule, RunRule):
            text = _run_text(rule, breach.rule, breach, rows[name])
        elif rule in _TOTALS:
            past = history.of[name]
            earlier = past.assignments if rule is Rule.ASSIGNMENTS else past.weekends
            text = f"{counted(breach.found + earlier, _TOTALS[rule])}; {_limit(breach, earlier)}"
            days = ()
        else:
            continue
        yield Violation(rule, breach.amount, text, roster.week, days, name)


def _limit(breach: Breach, earlier: int = 0) -> str:
    side = "minimum" if breach.found < breach.limit else "maximum"
    return f"the {side} is {breach.limit + earlier}"


def _run_text(rule: Rule, run: RunRule, breach: Breach, row: Row) -> str:
    what = _RUNS.get(rule, f"on {run.duties[0]}")
    if not is_among(row[breach.days[0]], run.duties):
        what += " up to Sunday"
    return f"{counted(breach.found, 'day')} in a row {what}; {_limit(breach)}"


def _cover(week: Week, roster: Roster, found: list[tuple[Rule, Breach]]) -> Iterator[Violation]:
    """As in the official validator, a cell below its minimum counts once and costs no S1."""
    first: dict[tuple[str | None, str | None, int], tuple[Rule, Breach]] = {}
    for rule, breach in found:
        first.setdefault((breach.shift, breach.skill, breach.days[0]), (rule, breach))
    for cell in ((need.shift, need.skill, day) for need in week.requirements for day in range(7)):
        if cell in first:
            shift, skill, day = cell
            rule, breach = first[cell]
            amount = 1 if rule.hard else breach.amount
            level = "minimum" if rule.hard else "optimum"
            text = f"{DAYS[day]} {shift} has {breach.found} as {skill}"
            text += f"; the {level} is {breach.limit}"
            yield Violation(rule, amount, text, roster.week, (day,), None, shift, skill)


def _assignments(
    ward: Ward, roster: Roster, found: list[tuple[Rule, Breach]]
) -> Iterator[Violation]:
    """These are reported for each assignment, and a second one on a day breaks a request too."""
    structural = {(b.rule.label, b.nurse, b.days[0], b.shift, b.skill) for _, b in found}
    requests = {
        (rule.who[0], rule.days[0]): rule.duties
        for rule in ward.rules
        if isinstance(rule, CellRule) and rule.label == LABELS[Rule.REQUEST]
    }
    busy = set()
    for a in roster.assignments:
        broken = []
        unwanted = requests.get((a.nurse, a.day), ())
        if (a.nurse, a.day) in busy:
            broken.append((Rule.SINGLE_ASSIGNMENT, f"{a.shift} is a second assignment that day"))
        busy.add((a.nurse, a.day))
        if (HELD_SKILL.label, a.nurse, a.day, a.shift, a.skill) in structural:
            broken.append((Rule.SKILL, f"works as {a.skill} without that skill"))
        if is_among(a.shift, unwanted):
            wish = "for the day off" if WORK in unwanted else f"not to work {a.shift}"
            broken.append((Rule.REQUEST, f"asked {wish}"))
        for rule, text in broken:
            yield Violation(rule, 1, text, roster.week, (a.day,), a.nurse, a.shift, a.skill)
