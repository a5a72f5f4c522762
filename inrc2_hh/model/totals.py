"""What each nurse works in all, and how many stand on each shift against what is asked."""

from collections.abc import Iterator
from typing import NamedTuple

from inrc2_hh.model.counts import total_of
from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.demand import demand_of, wide_demand_of
from inrc2_hh.model.kinds import CountRule, CoverRule
from inrc2_hh.model.rota import Rota, Row
from inrc2_hh.model.scorer import cover_names, staffing, wide_cover
from inrc2_hh.model.ward import Ward


def worked(ward: Ward, row: Row, unit: str) -> int:
    """A row's shifts, minutes or weekends."""
    measure = CountRule(most=0, unit=unit)
    return total_of(
        ward, measure, range(ward.days), lambda day: row[day] if 0 <= day < ward.days else None
    )


class Staffed(NamedTuple):
    """One day of one shift and skill."""

    have: int
    minimum: int  # by hard rules
    wanted: int
    most: int | None

    def asked(self) -> str:
        low = (
            f"{self.minimum}–{self.wanted}" if 0 < self.minimum < self.wanted else f"{self.wanted}"
        )
        return low if self.most in (None, self.wanted) else f"{low}≤{self.most}"


def cover_rows(ward: Ward, rota: Rota) -> Iterator[tuple[str, str | None, list[Staffed]]]:
    """For each shift, all its nurses and each skill that is ever asked for, by day."""
    demand = demand_of(ward)
    filled = staffing(ward, demand, rota.duties)
    asked = {(shift, skill) for (_, shift), by_skill in demand.items() for skill in by_skill}
    for shift in ward.shift_index:
        for skill in [s for s in (None, *ward.skills) if (shift, s) in asked] or [None]:
            days = []
            for day in range(ward.days):
                rules = demand.get((day, shift), {}).get(skill, [])
                days.append(_staffed(filled[day, shift][skill], rules))
            yield shift, skill, days
    rows = list(rota.rows(ward).values())
    wide: dict[tuple[str, str | None], dict[int, list[CoverRule]]] = {}
    for day, rules in wide_demand_of(ward).items():
        for rule in rules:
            wide.setdefault(cover_names(rule), {}).setdefault(day, []).append(rule)
    for (name, group), by_day in wide.items():
        sample = next(iter(by_day.values()))[0]
        have = [wide_cover(ward, sample, day, rows) for day in range(ward.days)]
        yield name, group, [_staffed(have[day], by_day.get(day, [])) for day in range(ward.days)]


def _staffed(have: int, rules: list[CoverRule]) -> Staffed:
    minimum = max((rule.least or 0 for rule in rules if rule.hard), default=0)
    wanted = max((rule.least or 0 for rule in rules), default=0)
    most = min((rule.most for rule in rules if rule.most is not None), default=None)
    return Staffed(have, minimum, wanted, most)


def night_shifts(ward: Ward) -> list[str]:
    return list(nights_among(ward.shifts))
