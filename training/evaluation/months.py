"""A ward's year, planned a month at a time as its manager would."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.totals import night_shifts, worked
from inrc2_hh.settings.options import Settings
from inrc2_hh.training.config import Solver
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.dates import period_of
from inrc2_hh.wards.files.document import Cell, Document, Table
from inrc2_hh.wards.months import plan_file


def plan_months(
    document: Document,
    months: int,
    solver: Solver,
    seed: int,
    timeout: float | None,
    work: int | None,
) -> dict[str, Any]:
    """Each month is judged with its true history, whatever the solver was told.

    Without `use_memory` it is told none, and with a `lookahead` of 0 it plans no day beyond.
    """
    first = build(document, None).ward
    roster = Table([Cell("Nurse")], [[Cell(name)] for name in first.nurse_index])
    kept = replace(document, tables=document.tables | {"roster": roster})
    blank = replace(document, tables=document.tables | {"roster": Table([Cell("Nurse")])})
    settings = replace(solver, lookahead=Settings.lookahead)
    cost = 0
    hard = 0
    nights, weekends = np.zeros((2, len(first.staff)))
    for number in range(months):
        year, month = divmod(12 * first.date(0).year + first.date(0).month - 1 + number, 12)
        period = period_of(f"{date(year, month + 1, 1):%Y-%m}", None, None)
        file = build(kept, None, period)
        days_ahead = file.days_ahead if solver.lookahead else 0
        told = build(kept if solver.use_memory else blank, None, period, days_ahead)
        rota = plan_file(
            told, seed=seed + number, timeout=timeout, work=work, settings=settings
        ).rota
        verdict = score_ward(file.ward, rota)
        cost += verdict.cost
        hard += verdict.hard
        rows = list(rota.rows(file.ward).values())
        nights += [sum(map(row.count, night_shifts(first))) for row in rows]
        weekends += [worked(file.ward, row, "weekends") for row in rows]
        roster.header += [Cell(str(file.ward.date(day))) for day in range(file.days)]
        for cells, row in zip(roster.rows, rows, strict=True):
            cells += [Cell(shift or "off") for shift in row]
    shares = np.array([nurse.share / 100 for nurse in first.staff])
    extras = {
        "soft cost": cost,
        "hard violations": hard,
        "spread of nights": _spread(nights, shares),
        "spread of weekends": _spread(weekends, shares),
    }
    return {"cost": cost, "feasible": not hard, "extras": extras}


def _spread(counts: np.ndarray, shares: np.ndarray) -> float:
    """The most less the fewest, scaled to full time, among those who work any."""
    return float(np.ptp((counts / shares)[counts > 0])) if counts.any() else 0.0
