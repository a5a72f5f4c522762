"""A period of a ward that keeps its own roster: planned around what is entered, or mended."""

import logging
from dataclasses import replace
from typing import Any

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.solve.jobs import PlanResult
from inrc2_hh.solve.period import mend, plan
from inrc2_hh.solve.progress import OnProgress, Progress
from inrc2_hh.solve.repair import Cells, is_employed
from inrc2_hh.wards.borders import touches
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.roster_table import rota_of
from inrc2_hh.wards.whole_roster import sure_breaches

log = logging.getLogger(__name__)


def plan_file(
    file: WardPeriod,
    *,
    pins: Cells | None = None,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> PlanResult:
    """`plan`, with the cells that are filled in as pins. The `options` are those of `plan`.

    The result's roster is of the period proper. Its score includes the days that look ahead.
    """
    entered = pins_of(file)
    for (nurse, day), shift in (pins or {}).items():
        if entered.get((nurse, day), shift) != shift:
            when = file.ward.day_name(day)
            raise InputError(f"{nurse}'s pin on {when} differs from the cell that is filled in")
    filled = sum(0 <= day < file.days for _, day in file.entries)
    if filled == len(file.ward.staff) * file.days:
        log.warning(
            "note: every cell is filled in already. Clear some to plan them, or use --mend."
        )
        options["work"] = 1
    result = plan(
        file.ward,
        pins={**entered, **(pins or {})},
        on_progress=_showing_the_period(file, on_progress, is_mended=False),
        **options,
    )
    return replace(result, rota=_as_entered(file, result.rota, is_mended=False))


def mend_file(
    file: WardPeriod,
    *,
    pins: Cells | None = None,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> PlanResult:
    """`mend` of the file's own roster, where an empty cell is a day off. See `plan_file`."""
    beyond = {
        (nurse, day): duty for (nurse, day), duty in pins_of(file).items() if day >= file.days
    }
    result = mend(
        file.ward,
        rota_of(file.ward, file.entries),
        pins={**beyond, **(pins or {})},
        on_progress=_showing_the_period(file, on_progress, is_mended=True),
        **options,
    )
    return replace(result, rota=_as_entered(file, result.rota, is_mended=True))


def pins_of(file: WardPeriod, frees_any_breach: bool = False) -> Cells:
    """The cells that are filled in, on the days that the search decides.

    A later cell that breaks a must on its own, as a shift in new leave does, has to change. So it
    binds nothing. With `frees_any_breach`, nor does any that breaks one with other later cells.
    """
    free: set[tuple[str | None, int]] = set()
    has_later = any(file.days <= day < file.ward.days for _, day in file.entries)
    for breach in sure_breaches(file) if has_later else ():
        if not touches(breach, file.days) and (
            frees_any_breach or isinstance(breach.rule, CellRule)
        ):
            free.update((breach.nurse, day) for day in range(breach.days[0], breach.days[-1] + 1))
    return {
        (nurse, day): entry.duties[0][0] if entry.duties else None
        for (nurse, day), entry in file.entries.items()
        if is_employed(file.ward, nurse, day) and (nurse, day) not in free
    }


def _as_entered(file: WardPeriod, rota: Rota, is_mended: bool) -> Rota:
    """The period proper. A cell that was filled in and stays keeps all it says, its skill too."""
    kept = rota_of(file.ward, file.entries).duties
    if is_mended:
        shifts = {(duty.nurse, duty.day, duty.shift) for duty in rota.duties}
        kept = tuple(duty for duty in kept if (duty.nurse, duty.day, duty.shift) in shifts)
    taken = {(duty.nurse, duty.day) for duty in kept}
    others = (duty for duty in rota.duties if (duty.nurse, duty.day) not in taken)
    return Rota(tuple(duty for duty in (*kept, *others) if duty.day < file.days))


def _showing_the_period(
    file: WardPeriod, on_progress: OnProgress | None, is_mended: bool
) -> OnProgress | None:
    if on_progress is None:
        return None

    def show(progress: Progress) -> bool | None:
        def best() -> Rota:
            return _as_entered(file, progress.best(), is_mended)

        return on_progress(replace(progress, best=best))

    return show
