"""Which of a file's days go into the calendars, and what to warn of before they do."""

import logging
from datetime import date
from pathlib import Path

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Rota, check_rota
from inrc2_hh.wards import whole_roster
from inrc2_hh.wards.borders import Judge
from inrc2_hh.wards.calendars.folder import Handout, write_calendars
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.roster_table import rota_of

log = logging.getLogger(__name__)


def hand_out(
    source: WardSource,
    period: WardPeriod,
    folder: Path,
    rota: Rota | None,
    period_only: bool,
    force: bool,
) -> Handout:
    """As `WardFile.write_calendars` describes it."""
    ward = period.ward
    if not ward.is_dated:
        cause = "calendars need the period's dates: give its From and To"
        raise InputError(cause, file=source.path)
    if rota is None:
        duties = {cell: entry.word for cell, entry in period.entries.items() if entry.duties}
        days = period.rostered_days
    else:
        check_rota(ward, rota)
        duties = {(duty.nurse, duty.day): duty.shift for duty in rota.duties}
        days = list(range(ward.days))
    if period_only:
        days = [day for day in days if 0 <= day < ward.days]
    if not days:
        raise InputError("holds no roster for those days: plan one first", file=source.path)
    _warn(source, period, rota, period_only)
    # A past shift that the ward no longer has stays as it was handed out.
    shifts = {
        nurse: {
            ward.date(day): duties.get((nurse, day))
            for day in days
            if (nurse, day) not in period.unknown
        }
        for nurse in ward.nurse_index
    }
    history_ends = max(date.today(), ward.date(0))
    return write_calendars(folder, ward, shifts, ward.zone, history_ends, force)


def _warn(source: WardSource, period: WardPeriod, rota: Rota | None, period_only: bool) -> None:
    """Days that are gone, and lie before the period, are past mending."""
    ward = period.ward
    days = list(range(ward.days))
    score = Judge.of(source, period).score(rota_of(ward, period.entries) if rota is None else rota)
    broken = [(ward, breach) for breach in score.violations if breach.rule.hard]
    if rota is None and not period_only:
        today = (date.today() - ward.date(0)).days
        broken += whole_roster.musts_broken(source, period, range(today, 0))
        broken += whole_roster.later_musts_broken(source, period)
        days += [day for day in period.rostered_days if day >= min(today, 0)]
    if broken:
        message = "warning: this roster breaks a must (%s). Mend it before you hand it out."
        log.warning(message, whole_roster.in_words(broken))
    if rota is None and (gaps := whole_roster.gaps_in_words(period, sorted(set(days)))):
        log.warning("warning: the roster has empty cells on %s. They go out as days off.", gaps)
