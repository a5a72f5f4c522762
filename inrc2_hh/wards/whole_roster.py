"""What is wrong with the roster in a ward's file, whichever period it lies in."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from inrc2_hh.model.breach import Breach
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.model.kinds import PairRule, RunRule
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import MAX_DAYS, Ward
from inrc2_hh.model.wording import breach_in_words, when
from inrc2_hh.wards.borders import Judge, is_too_much
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.codes import OFF
from inrc2_hh.wards.files.dates import month_of
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.roster_table import rota_of

Broken = tuple[Ward, Breach]


def sure_breaches(file: WardPeriod) -> Iterator[Breach]:
    """The musts that the file's roster breaks, however its empty cells are filled."""
    whole = {day for day in range(file.ward.days) if file.is_whole(day)}
    for breach in score_ward(file.ward, rota_of(file.ward, file.entries)).violations:
        first = breach.days[0]
        if isinstance(breach.rule, PairRule):  # No cell of this period changes an earlier night.
            first = max(first, 0)
        is_whole = whole.issuperset(range(first, breach.days[-1] + 1))
        if breach.rule.hard and (is_whole or is_too_much(breach)):
            yield breach


def musts_broken(source: WardSource, file: WardPeriod, days: range) -> Iterator[Broken]:
    """On those of these days that are rostered. Each is judged in the period that holds it."""
    rostered = [day for day in file.rostered_days if day in days]
    if not rostered or not file.ward.is_dated:
        return
    first = file.ward.date(rostered[0])
    last = file.ward.date(rostered[-1])
    while first <= last:
        period = source.period_around(first)
        try:
            other = source.build(period, is_quiet=True)
        except InputError:  # A month of the past may hold a shift that has gone.
            period = month_of(first)
        else:
            for breach in sure_breaches(other):
                if first <= other.ward.date(breach.days[-1]) <= last:
                    yield other.ward, breach
        first = period.last + timedelta(1)


def later_musts_broken(source: WardSource, file: WardPeriod) -> Iterator[Broken]:
    """After the period, but for those across its end, which are in the period's own score."""
    later = range(file.days, file.days + MAX_DAYS)
    if not file.ward.is_dated or not any(day in later for _, day in file.entries):
        return
    across = {
        (breach.nurse, breach.rule.label, file.ward.date(max(breach.days[-1], later.start)))
        for breach in Judge.of(source, file).score(rota_of(file.ward, file.entries)).violations
        if _may_cross(breach, later)
    }
    for ward, breach in musts_broken(source, file, later):
        if (breach.nurse, breach.rule.label, ward.date(breach.days[-1])) not in across:
            yield ward, breach


def _may_cross(breach: Breach, later: range) -> bool:
    """A run that is too short, and ends with the period, shows on the day after it."""
    last = breach.days[-1]
    return last in later or (last == later.start - 1 and isinstance(breach.rule, RunRule))


def first_date(broken: Sequence[Broken]) -> date:
    return min(ward.date(breach.days[0]) for ward, breach in broken)


def in_words(broken: Sequence[Broken]) -> str:
    """The earliest, and how many more there are."""
    ward, breach = min(broken, key=lambda each: each[0].date(each[1].days[0]))
    words = f"{breach.nurse or 'Cover'}, {when(ward, breach)}: {breach_in_words(ward, breach)}"
    return f"{words}, and {len(broken) - 1} more" if len(broken) > 1 else words


def gaps_in_words(file: WardPeriod, days: Sequence[int]) -> str:
    """Of the days that look unplanned, if any. Some wards leave every day off empty."""
    if any(entry.away == OFF for entry in file.entries.values()):
        gaps = [day for day in days if not file.is_whole(day)]
    else:
        worked = {day for (_, day), entry in file.entries.items() if entry.duties}
        gaps = [day for day in days if day not in worked and not file.is_whole(day)]
    return f"{counted(len(gaps), 'day')}, from {file.ward.day_name(gaps[0])}" if gaps else ""
