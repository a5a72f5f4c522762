"""A period of a ward that keeps its own roster: planned around what is entered, or mended."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from inrc2_hh.engine.search import Quality
from inrc2_hh.model.kinds import MAX_WEIGHT, CoverRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.period import PlanResult, plan_period
from inrc2_hh.solve.run import Run
from inrc2_hh.wards.files.build import WardFile
from inrc2_hh.wards.files.roster_table import FIXED, rota_of, with_entries_fixed

# Against the heaviest weight: so much that no wish is worth a change.
_CHANGE_FACTOR = 20
# Up to this many nurses x days x shifts, the exact model is asked for the fewest changes.
_MENDABLE_EXACTLY, _EXACT_SHARE = 30_000, 0.4


class Mending(NamedTuple):
    """From which day cells may change, and what a change must save. None lets the ward decide."""

    first_day: int
    change_cost: int | None = None


def plan_file(
    run: Run,
    file: WardFile,
    mending: Mending | None = None,
    jobs: int = 1,
    wants_bound: bool = False,
    on_progress: Callable[[Quality], None] | None = None,
) -> PlanResult:
    """The result's roster is of the period proper. Its score includes the days that look ahead."""
    loose, cost, start = range(0), 0, None
    if mending:
        loose = range(mending.first_day, file.days)
        cost = usual_change_cost(file.ward) if mending.change_cost is None else mending.change_cost
    ward = with_entries_fixed(file.ward, file.entries, loose, cost)
    if mending:
        start = rota_of(ward, file.entries)
        if not score_ward(ward, start).feasible:
            start = _fewest_changes(ward, run) or start
    result = plan_period(run, ward, jobs, wants_bound, on_progress, start)
    # A cell that was filled in and stays keeps all that it says, its skill too.
    entered = {(d.nurse, d.day, d.shift) for d in result.rota.duties} if mending else None
    kept = [d for d in rota_of(ward, file.entries).duties if entered is None or d[:3] in entered]
    taken = {duty[:2] for duty in kept}
    duties = [*kept, *(duty for duty in result.rota.duties if duty[:2] not in taken)]
    return replace(result, rota=Rota(tuple(duty for duty in duties if duty.day < file.days)))


def usual_change_cost(ward: Ward) -> int:
    """Only a hard rule is worth a change; or, where no cover is hard, a nurse too few."""
    least = [rule.weight for rule in ward.rules if isinstance(rule, CoverRule) and rule.least]
    if least and None not in least:
        return max(min(weight or 0 for weight in least) * 2 // 5, 1)
    heaviest = max((rule.weight or 1 for rule in ward.rules), default=1)
    return min(_CHANGE_FACTOR * heaviest, MAX_WEIGHT)


def _fewest_changes(ward: Ward, run: Run) -> Rota | None:
    from inrc2_hh.engine.exact.linear import LinearModel  # SciPy is slow to import.
    from inrc2_hh.engine.exact.program import OutOfTime

    if len(ward.staff) * ward.days * len(ward.shifts) > _MENDABLE_EXACTLY:
        return None
    deadline = time.monotonic() + _EXACT_SHARE * run.seconds_for_exact_model()
    with suppress(OutOfTime):
        model = LinearModel(
            ward, lambda rule, _: rule.hard or rule.label == FIXED, deadline=deadline
        )
        return model.solve().rota
    return None
