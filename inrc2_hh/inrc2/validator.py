"""The official validator's report, to the letter, and the same figures as data."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Rule, Score, Violation
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.weekdays import DAYS

_HARD_LINES = {
    "Minimal coverage constraints": (Rule.MINIMUM_COVER,),
    "Required skill constraints": (Rule.SKILL,),
    "Illegal shift type succession constraints": (Rule.SUCCESSION,),
    "Single assignment per day": (Rule.SINGLE_ASSIGNMENT,),
}
_SOFT_LINES = {
    "Total assignment constraints": (Rule.ASSIGNMENTS,),
    "Consecutive constraints": (Rule.SHIFT_RUN, Rule.WORK_RUN),
    "Non working days constraints": (Rule.REST_RUN,),
    "Preferences": (Rule.REQUEST,),
    "Max working weekend": (Rule.WEEKENDS,),
    "Complete weekends": (Rule.COMPLETE_WEEKEND,),
    "Optimal coverage constraints": (Rule.OPTIMUM_COVER,),
}


def report_text(
    scenario: Scenario, rosters: Sequence[Roster], score: Score, verbose: bool = False
) -> str:
    lines = _grid(scenario, rosters)
    for title, figures in (
        ("Hard constraint violations", _HARD_LINES),
        ("Cost per constraint type", _SOFT_LINES),
    ):
        lines += ["", "", title, "-" * len(title), ""]
        lines += [f"{label}: {score.of(*rules)}" for label, rules in figures.items()]
    if verbose:
        lines += ["", "", "Violations in detail", "-" * 20]
        owned: dict[str | None, list[Violation]] = {
            name: [] for name in [*scenario.nurse_index, None]
        }
        for violation in sorted(score.violations, key=lambda v: (v.week, v.days or (7,))):
            owned[violation.nurse].append(violation)
        for nurse, violations in owned.items():
            if violations:
                lines += ["", nurse or "Cover", *(f"  {described(v)}" for v in violations)]
    return "\n".join([*lines, "", "-" * 24, "", f"Total cost: {score.cost}"])


def when(violation: Violation) -> str:
    if not violation.days:
        return "whole horizon"
    ends = dict.fromkeys(DAYS[day] for day in (violation.days[0], violation.days[-1]))
    return f"week {violation.week} {'-'.join(ends)}"


def described(violation: Violation) -> str:
    cost = "hard" if violation.rule.hard else f"cost {violation.cost}"
    return f"{when(violation)}: {violation.rule.code}, {violation.text} ({cost})"


def report_data(score: Score) -> dict[str, Any]:
    return {
        "version": 1,
        "feasible": score.feasible,
        "total_cost": score.cost,
        "hard": {label: score.of(*rules) for label, rules in _HARD_LINES.items()},
        "soft": {label: score.of(*rules) for label, rules in _SOFT_LINES.items()},
        "violations": [
            {
                **asdict(v),
                "rule": v.rule.code,
                "days": [DAYS[day] for day in v.days],
                "cost": v.cost,
            }
            for v in score.violations
        ],
    }


def _grid(scenario: Scenario, rosters: Sequence[Roster]) -> list[str]:
    width = max(map(len, scenario.nurse_index))
    header = " " * width + " |M|T|W|T|F|S|S|" * len(rosters)
    weeks = [roster.rows(scenario) for roster in rosters]
    lines = [header, "-" * (len(header) + 2)]
    for name in scenario.nurse_index:
        line = name.ljust(width)
        for rows in weeks:
            initials = [shift[0] if shift else "-" for shift in rows[name]]
            line += f" |{'|'.join(initials)}|"
        lines.append(line)
    return lines
