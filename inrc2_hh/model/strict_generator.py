"""Seeded wards that are hard in another way: contracts are musts, and cover can only just be met.

Every nurse too few costs as much as dozens of wishes, so each shift must go to the right nurse.
"""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from inrc2_hh.model.dice import chance, one_of
from inrc2_hh.model.hard_generator import CONTRACTS, HardMaker
from inrc2_hh.model.kinds import WORK, CellRule, CountRule, CoverRule, RunRule, WardRule
from inrc2_hh.model.weekdays import SATURDAY

_SHORTFALL = 100
_HEAVIEST_WISH = 3
_LONGEST_WISH = 4  # days


def is_drawn_strict(rng: Generator, nurses: int, weeks: int) -> bool:
    """Large wards mostly are."""
    return chance(rng, 0.7 if nurses * weeks > 300 else 0.2)


class StrictMaker(HardMaker):
    def __init__(self, rng: Generator, nurses: int, weeks: int, shifts: int) -> None:
        super().__init__(rng, nurses, weeks, shifts)
        self.top_weight = None
        self.middling = _SHORTFALL

    def rules(self) -> Iterator[WardRule]:
        yield from self._successions()
        yield RunRule((None,), self._least_rest)
        for contract in dict.fromkeys(self._contracts):
            yield RunRule((WORK,), 2, CONTRACTS[contract][2], who=(contract,))
        yield from self._counts()
        yield from self._cells()
        yield from self._cover()

    def _counts(self) -> Iterator[WardRule]:
        rng = self._rng
        minutes = np.array([0, *(shift.minutes for shift in self.shifts)])
        slack = one_of(rng, 480, 720, 1080)
        spare = one_of(rng, 0.0, 0.0, 0.02)  # the share of her hours that cover does not need
        is_capped = rng.random(len(self.shifts)) < one_of(rng, 0.2, 0.5)
        for nurse, row in zip(self.staff, self.rows, strict=True):
            who = (nurse.name,)
            total = int(minutes[row].sum())
            most = round((1 + spare) * total)
            yield CountRule((WORK,), max(min(most - slack, total), 0), most, "minutes", who=who)
            weekends = int(row.reshape(-1, 7)[:, SATURDAY:].any(axis=1).sum())
            yield CountRule(most=weekends, unit="weekends", who=who)
            for shift in np.flatnonzero(is_capped):
                most = max(int((row == shift + 1).sum()), self._days // 8)
                yield CountRule((self.shifts[shift].name,), most=most, who=who)

    def _cells(self) -> Iterator[WardRule]:
        rng = self._rng
        barring = one_of(rng, 0.0, 0.3, 0.5)
        wishing = one_of(rng, 0.08, 0.15, 0.22)
        for nurse, row in zip(self.staff, self.rows, strict=True):
            who = (nurse.name,)
            barred = self._drawn_unworked(row, barring)
            if barred:
                yield CellRule(barred, wanted=False, who=who)
            away = np.flatnonzero((row == 0) & (rng.random(self._days) < 0.2)).tolist()
            if away:
                yield CellRule((None,), tuple(away), who=who)
            able = [shift.name for shift in self.shifts if shift.name not in barred]
            for first in np.flatnonzero(rng.random(self._days) < wishing).tolist() if able else ():
                end = min(first + 1 + int(rng.integers(_LONGEST_WISH)), self._days)
                yield CellRule(
                    (one_of(rng, *able),),
                    tuple(range(first, end)),
                    wanted=chance(rng, 0.7),
                    who=who,
                    weight=1 + int(rng.integers(_HEAVIEST_WISH)),
                )

    def _cover(self) -> Iterator[WardRule]:
        """What the witness gives, and on some days at the weekend one nurse more."""
        rng = self._rng
        wanting = one_of(rng, 0.0, 0.0, 0.2, 0.6) * (np.arange(self._days) % 7 >= SATURDAY)
        for duty, shift in enumerate(self.shifts, 1):
            wanted = (self.rows == duty).sum(axis=0) + (rng.random(self._days) < wanting)
            for number in np.unique(wanted).tolist():
                days = tuple(np.flatnonzero(wanted == number).tolist())
                yield CoverRule(shift.name, most=number, days=days, weight=1)
                if number:
                    yield CoverRule(shift.name, number, days=days, weight=_SHORTFALL)
