"""A roster as the page shows it: its cells, totals and cover, and what it breaks in words."""

from collections.abc import Iterable

from inrc2_hh.model import wording
from inrc2_hh.model.breach import Breach
from inrc2_hh.model.kinds import CountRule, CoverRule, PairRule, RestRule
from inrc2_hh.model.rota import Row
from inrc2_hh.model.totals import Staffed, cover_rows, night_shifts
from inrc2_hh.model.ward import StaffMember, Ward
from inrc2_hh.wards.borders import is_too_much
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.results import BrokenRule, CheckedRoster, CoverRow, DutyKey, NurseRow
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK

_DAYS_BEFORE = 5
# A count or a rest over more days than this is marked at the nurse, and not at every cell.
_LONGEST_MARKED = 14


def checked(grid: Grid) -> CheckedRoster:
    ward = grid.ward
    rota = grid.rota()
    is_planned = grid.is_planned
    breaches = list(grid.scorer.score(rota).violations)
    if not is_planned:
        breaches = list(filter(_stays_broken, breaches))
    before = range(-_DAYS_BEFORE, 0)
    if not any(grid.word((nurse, day)) for nurse in ward.nurse_index for day in before):
        before = range(0)
    rows = rota.rows(ward)
    present = [nurse for nurse in ward.staff if ward.employed(nurse) or any(rows[nurse.name])]
    present = present or list(ward.staff)
    cover = []
    for shift, skill, days in cover_rows(ward, rota):
        have = [day.have for day in days]
        cover.append(CoverRow(_cover_name(shift, skill), have, list(map(_asked, days))))
    return CheckedRoster(
        ward=ward.name,
        dates=[ward.date(day) for day in range(ward.days)],
        dates_before=[ward.date(day) for day in before],
        duties=_duties(grid),
        nurses=[_nurse_row(grid, nurse, rows[nurse.name], before) for nurse in present],
        cover=cover,
        broken=in_words(ward, breaches),
        cost=sum(breach.cost for breach in breaches),
        musts_broken=musts_among(breaches),
        empty_cells=len(grid.gaps),
        is_planned=is_planned,
    )


def musts_among(breaches: Iterable[Breach]) -> int:
    return sum(breach.rule.hard for breach in breaches)


def in_words(ward: Ward, breaches: Iterable[Breach]) -> list[BrokenRule]:
    """Musts first, and then by day."""
    ordered = sorted(breaches, key=lambda breach: (not breach.rule.hard, breach.days[0]))
    return [_broken_rule(ward, breach) for breach in ordered]


def _broken_rule(ward: Ward, breach: Breach) -> BrokenRule:
    rule = breach.rule
    first = breach.days[0]
    last = breach.days[-1]
    days: Iterable[int] = breach.days
    if isinstance(rule, CountRule | RestRule):
        days = range(first, last + 1) if last - first < _LONGEST_MARKED else ()
    cover = None
    if isinstance(rule, CoverRule):
        cover = _cover_name(breach.shift or "", breach.skill)
    return BrokenRule(
        rule=wording.title(ward, rule),
        text=wording.breach_in_words(ward, breach),
        is_must=rule.hard,
        cost=breach.cost,
        nurse=breach.nurse,
        cover=cover,
        first=ward.date(first),
        last=ward.date(last),
        dates=[ward.date(day) for day in days if 0 <= day < ward.days],
    )


def _stays_broken(breach: Breach) -> bool:
    """Whether no shift in an empty cell could mend it."""
    if isinstance(breach.rule, CoverRule):
        return breach.found > breach.limit
    if isinstance(breach.rule, PairRule):
        return breach.rule.relation == "apart" and breach.shift is not None
    return is_too_much(breach)


def _asked(day: Staffed) -> str:
    if day.most is None:
        return f"{day.wanted} or more" if day.wanted else "any"
    return str(day.most) if day.wanted == day.most else f"{day.wanted} to {day.most}"


def _cover_name(shift: str, skill: str | None) -> str:
    return f"{shift}, {skill}" if skill else shift


def _duties(grid: Grid) -> list[DutyKey]:
    codes = grid.codes.short
    nights = night_shifts(grid.ward)
    keys = []
    for shift in grid.ward.shifts:
        times = f"{shift.minutes / 60:g} hours"
        if shift.starts and shift.ends:
            times = f"{shift.starts:%H:%M}–{shift.ends:%H:%M}"
        keys.append(DutyKey(shift.name, codes[shift.name], True, shift.name in nights, times))
    return keys + [DutyKey(word, codes[word], False) for word in (OFF, LEAVE, SICK)]


def _nurse_row(grid: Grid, nurse: StaffMember, row: Row, before: range) -> NurseRow:
    ward = grid.ward
    days = range(ward.days)
    return NurseRow(
        name=nurse.name,
        share=nurse.share,
        before=[grid.shown((nurse.name, day)) for day in before],
        words=[grid.shown((nurse.name, day)) for day in days],
        pinned=[ward.date(day) for day in days if (nurse.name, day) in grid.pins],
        hours=round(grid.scorer.worked(row, "minutes") / 60, 2),
        shifts=ward.days - row.count(None),
        nights=sum(map(row.count, night_shifts(ward))),
        weekends=grid.scorer.worked(row, "weekends"),
    )
