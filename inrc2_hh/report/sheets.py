"""The workbook's sheets of results: totals, cover, broken rules and changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from inrc2_hh.model import wording
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.model.rota import Change, Rota
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.report.totals import cover_rows, night_shifts, worked
from inrc2_hh.wards.workbook.editing import Sheet, Shown
from inrc2_hh.wards.workbook.layout import BROKEN, SHORT


def result_sheets(ward: Ward, rota: Rota, score: WardScore) -> Iterator[Sheet]:
    period = f"{ward.day_name(0)} to {ward.day_name(ward.days - 1)}, as planned"
    yield _totals(ward, rota, score, period)
    yield _cover(ward, rota, score, period)
    yield _broken(ward, score, period)


def _totals(ward: Ward, rota: Rota, score: WardScore, period: str) -> Sheet:
    unmet = Counter(
        b.nurse for b in score.violations if isinstance(b.rule, CellRule) and not b.rule.hard
    )
    rows = []
    for nurse, row, rules in zip(ward.staff, rota.rows(ward).values(), ward.rules_of, strict=True):
        wishes = (rule for rule in rules if isinstance(rule, CellRule) and not rule.hard)
        wished = sum(day in ward.employed(nurse) for rule in wishes for day in ward.days_of(rule))
        totals = [round(worked(ward, row, "minutes") / 60, 2), worked(ward, row, "shifts")]
        totals += [sum(map(row.count, night_shifts(ward))), worked(ward, row, "weekends")]
        by_shift = [row.count(shift) for shift in ward.shift_index]
        rows.append([nurse.name, *totals, wished - unmet[nurse.name], wished, *by_shift])
    headings = ["Nurse", "Hours", "Shifts", "Nights", "Weekends", "Wishes met", "Wishes"]
    return Sheet("Totals", f"{period}.", [*headings, *(f"On {s}" for s in ward.shift_index)], rows)


def _cover(ward: Ward, rota: Rota, score: WardScore, period: str) -> Sheet:
    colours = {
        (b.shift, b.skill, b.days[0]): BROKEN if b.rule.hard else SHORT
        for b in sorted(score.violations, key=lambda breach: breach.rule.hard)
        if b.nurse is None
    }
    rows: list[list[Any]] = []
    for shift, skill, days in cover_rows(ward, rota):
        name = shift + f", {skill}" * bool(skill)
        cells = [(day.have, colours.get((shift, skill, at))) for at, day in enumerate(days)]
        rows.append([name, *(Shown(have, colour) if colour else have for have, colour in cells)])
        rows.append(["wanted", *(day.wanted for day in days)])
    headings = ["Shift", *(ward.date(day) if ward.is_dated else day for day in range(ward.days))]
    help = f"{period}. Red breaks a must, and yellow a should."
    return Sheet("Cover by day", help, headings, rows)


def _broken(ward: Ward, score: WardScore, period: str) -> Sheet:
    rows = [
        [
            Shown("must", BROKEN) if breach.rule.hard else "should",
            breach.nurse or "Cover",
            wording.when(ward, breach),
            wording.breach_in_words(ward, breach),
            None if breach.rule.hard else breach.cost,
        ]
        for breach in sorted(score.violations, key=lambda b: (not b.rule.hard, b.days[0]))
    ]
    verdict = "every must is met" if score.feasible else "some musts are broken"
    help = f"{period}: {verdict}, and the cost is {score.cost}."
    return Sheet("Broken rules", help, ["Kind", "Who", "When", "What", "Cost"], rows)


def changes_sheet(ward: Ward, changes: Sequence[Change]) -> Sheet:
    rows = [[c.nurse, ward.day_name(c.day), c.old or "off", c.new or "off"] for c in changes]
    return Sheet(
        "Changes", "What the last mending changed.", ["Nurse", "Day", "Was", "Is now"], rows
    )
