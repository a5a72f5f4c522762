"""What each nurse works in all, and how many stand on each shift against what is asked."""

from collections.abc import Iterator
from typing import NamedTuple

from inrc2_hh.model.counts import added
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.kinds import CountRule
from inrc2_hh.model.rota import Rota, Row
from inrc2_hh.model.scorer import staffing
from inrc2_hh.model.ward import Ward


def worked(ward: Ward, row: Row, unit: str) -> int:
    """A row's shifts, minutes or weekends."""
    measure = CountRule(most=0, unit=unit)
    days = zip(range(ward.days), row, [None, *row], strict=False)
    return sum(added(ward, measure, day, duty, before) for day, duty, before in days if duty)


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
                minimum = max((rule.least or 0 for rule in rules if rule.hard), default=0)
                wanted = max((rule.least or 0 for rule in rules), default=0)
                most = min((rule.most for rule in rules if rule.most is not None), default=None)
                days.append(Staffed(filled[day, shift][skill], minimum, wanted, most))
            yield shift, skill, days


def night_shifts(ward: Ward) -> list[str]:
    """Those that last past midnight, or are called so."""
    return [s.name for s in ward.shifts if s.span()[1] > 24 * 60 or "night" in s.name.lower()]
