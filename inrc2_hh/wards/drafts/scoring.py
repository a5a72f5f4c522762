"""Scoring a roster again after a few of its cells have changed."""

from functools import lru_cache

from inrc2_hh.model.breach import Breach
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.rota import Rota, Row
from inrc2_hh.model.scorer import WardScore, cover_breaches
from inrc2_hh.model.totals import worked
from inrc2_hh.wards.borders import Judge

_SUMS_FOR_A_NURSE = 4


class Scorer:
    """It gives what its judge gives, and remembers what each nurse's last row broke."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.demand = demand_of(judge.ward)
        self._last: dict[int, tuple[Row, list[Breach]]] = {}
        remembered = lru_cache(_SUMS_FOR_A_NURSE * len(judge.ward.staff))
        self._worked = remembered(lambda row, unit: worked(judge.ward, list(row), unit))

    def learn_from(self, earlier: "Scorer") -> None:
        """Take over what still holds from a scorer whose ward differs only in who is absent."""
        self._worked = earlier._worked
        for index, last in list(earlier._last.items()):
            if self._asked_of(index) == earlier._asked_of(index):
                self._last[index] = last

    def score(self, rota: Rota) -> WardScore:
        judge = self.judge
        if not self._is_plain(rota):
            return judge.score(rota)
        rows = list(rota.rows(judge.ward).values())
        breaches = list(cover_breaches(judge.ward, self.demand, rota.duties))
        for day in judge.across:
            breaches += judge.day(day, rows)
        for index, row in enumerate(rows):
            last = self._last.get(index)
            if last is None or last[0] != row:
                last = self._last[index] = row, judge.row(index, row)
            breaches += last[1]
        return WardScore(tuple(breaches))

    def worked(self, row: Row, unit: str) -> int:
        """A row's minutes or weekends."""
        return self._worked(tuple(row), unit)

    def _asked_of(self, index: int) -> object:
        ward = self.judge.ward
        return ward.rules_of[index], ward.absences[index], self.judge.counts(index)

    def _is_plain(self, rota: Rota) -> bool:
        """Whether no cell has two shifts, or a skill that its nurse lacks. Rows show neither."""
        ward = self.judge.ward
        for duty in rota.duties:
            if duty.skill and duty.skill not in ward.staff[ward.nurse_index[duty.nurse]].skills:
                return False
        return len({(duty.nurse, duty.day) for duty in rota.duties}) == len(rota.duties)
