"""A score as the page and the printed verdict show it, for the competition and for any ward."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from inrc2_hh.inrc2 import validator
from inrc2_hh.inrc2.records.rules import Rule, Score
from inrc2_hh.model import wording
from inrc2_hh.model.kinds import WORK, CountRule, RatioRule
from inrc2_hh.model.read_back import readings
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAYS


class Finding(NamedTuple):
    """One violation. It has `days`, or else it is one of a `total`, such as `minutes`."""

    title: str
    is_hard: bool
    amount: int
    cost: int
    text: str
    days: tuple[int, ...]
    total: str | None
    nurse: str | None
    shift: str | None
    skill: str | None


def of_ward(ward: Ward, score: WardScore) -> list[Finding]:
    findings = []
    for breach in sorted(score.violations, key=lambda breach: breach.days[0]):
        rule = breach.rule
        days = breach.days
        total = None
        if isinstance(rule, CountRule):
            days = ()
            total = rule.unit if rule.duties == (WORK,) else "other"
        elif isinstance(rule, RatioRule):
            days = ()
            total = "other"
        figures = wording.title(ward, rule), rule.hard, breach.amount, breach.cost
        about = breach.nurse, breach.shift, breach.skill
        findings.append(Finding(*figures, wording.described(ward, breach), days, total, *about))
    return findings


def of_competition(score: Score, first_week: int) -> list[Finding]:
    totals = {Rule.ASSIGNMENTS: "shifts", Rule.WEEKENDS: "weekends"}
    return [
        Finding(
            *(
                f"{v.rule.code} {v.rule.title}",
                v.rule.hard,
                v.amount,
                v.cost,
                validator.described(v),
            ),
            tuple(7 * (v.week - first_week) + day for day in v.days),
            *(totals.get(v.rule), v.nurse, v.shift, v.skill),
        )
        for v in sorted(score.violations, key=lambda v: (v.week, v.days or (7,)))
    ]


def by_title(findings: Sequence[Finding], is_hard: bool) -> dict[str, int]:
    """The amount of each hard rule's violations, or the cost of each soft rule's."""
    sums: Counter[str] = Counter()
    for finding in findings:
        if finding.is_hard == is_hard:
            sums[finding.title] += finding.amount if is_hard else finding.cost
    return dict(sums.most_common())


def verdict_text(ward: Ward, score: WardScore, verbose: bool) -> str:
    """Hard violations are always listed, and if `verbose` the soft ones and the rules too."""
    findings = of_ward(ward, score)
    lines = [f"{ward.name}, {ward.day_name(0)} to {ward.day_name(ward.days - 1)}"]
    if verbose:
        lines += ["", "Rules as they were read", "-" * 23]
        for label, words in readings(ward):
            lines += [label, f"  {words}"] if label else [words]
    for title, is_hard in (
        ("Hard constraint violations", True),
        ("Cost per constraint type", False),
    ):
        figures = [f"{name}: {sum_}" for name, sum_ in by_title(findings, is_hard).items()]
        lines += ["", title, "-" * len(title), *(figures or ["None."])]
    owned = defaultdict(list)
    for finding in findings:
        if verbose or finding.is_hard:
            owned[finding.nurse].append(f"  {finding.text}")
    if owned:
        lines += ["", "Violations in detail", "-" * 20]
    for nurse in [*ward.nurse_index, None]:
        lines += [nurse or "Cover", *owned[nurse]] if nurse in owned else []
    return "\n".join([*lines, "", f"Total cost: {score.cost}"])


def verdict_data(ward: Ward, score: WardScore) -> dict[str, Any]:
    """With the keys of the competition's, and each violation's `dates` or day numbers too."""
    findings = of_ward(ward, score)
    return {
        "version": 1,
        "feasible": score.feasible,
        "total_cost": score.cost,
        "hard": by_title(findings, True),
        "soft": by_title(findings, False),
        "rules": [{"rule": label, "read_as": words} for label, words in readings(ward)],
        "violations": [
            {
                "rule": wording.title(ward, breach.rule),
                "amount": breach.amount,
                "text": wording.breach_in_words(ward, breach),
                "week": (breach.days[0] + ward.weekday(0)) // 7,
                "days": [DAYS[ward.weekday(day)] for day in breach.days],
                "dates": [str(ward.date(day)) if ward.is_dated else day for day in breach.days],
                "nurse": breach.nurse,
                "shift": breach.shift,
                "skill": breach.skill,
                "cost": breach.cost,
            }
            for breach in score.violations
        ],
    }
