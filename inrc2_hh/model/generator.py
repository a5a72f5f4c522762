"""Seeded wards with any mix of the rule kinds.

A roster is made first, and the hard limits are then set so that it keeps to them. So every ward is
known to be feasible, however tight it is.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from inrc2_hh.model.dice import between, chance, one_of
from inrc2_hh.model.errors import require_count
from inrc2_hh.model.hard_generator import HardMaker, drawn_sizes
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.strict_generator import StrictMaker, is_drawn_strict
from inrc2_hh.model.ward import MAX_DAYS, MAX_NURSES, MAX_SHIFT_TYPES, ShiftType, StaffMember, Ward
from inrc2_hh.model.weekdays import SATURDAY

_PARTS_OF_DAY = "Early", "Day", "Late", "Night"
_TRIED_ROWS = 12


class _Contract(NamedTuple):
    name: str
    share: int
    work: tuple[int, int]
    rest: tuple[int, int]  # the least, and the most that a made row takes


_CONTRACTS = (
    _Contract("Full time", 100, (2, 5), (2, 3)),
    _Contract("Long runs", 100, (3, 6), (3, 4)),
    _Contract("Part time", 60, (1, 4), (2, 6)),
)


def generate_ward(
    seed: int = 0,
    nurses: int | None = None,
    weeks: int | None = None,
    shifts: int | None = None,
    *,
    hard: bool = False,
) -> Ward:
    """A ward with a drawn mix of rules and weights, which is known to be feasible.

    Parameters
    ----------
    seed
        The same seed gives the same ward.
    nurses, weeks, shifts
        Those that are not given are drawn: 8 to 200 nurses, 1 to 52 weeks, 1 to 30 shifts.
    hard
        Make it hard to solve, as real wards are: with exact cover, many patterns, counts that
        overlap and weights in tiers, or else with hard contracts and cover that can only just be
        met. Its drawn sizes are 8 to 48 nurses and 2 to 6 weeks.

    Returns
    -------
    Ward
        It has no dates.

    Raises
    ------
    InputError
        If a size is beyond the limits.
    """
    return ward_and_witness(seed, nurses, weeks, shifts, hard=hard)[0]


def ward_and_witness(
    seed: int = 0,
    nurses: int | None = None,
    weeks: int | None = None,
    shifts: int | None = None,
    *,
    hard: bool = False,
) -> tuple[Ward, Rota]:
    """A ward, and a roster that breaks none of its hard rules."""
    require_count("the seed", seed, most=2**63 - 1)
    if nurses is not None:
        require_count("the number of nurses", nurses, 1, MAX_NURSES)
    rng = np.random.default_rng([seed, 13 if hard else 12])
    draw_sizes = drawn_sizes if hard else _drawn_sizes
    nurses, drawn_weeks, drawn_shifts = draw_sizes(rng, nurses)
    weeks = drawn_weeks if weeks is None else weeks
    shifts = drawn_shifts if shifts is None else shifts
    require_count("the number of weeks", weeks, 1, MAX_DAYS // 7)
    require_count("the number of shifts", shifts, 1, MAX_SHIFT_TYPES)
    kind: type[HardMaker | _Maker] = _Maker
    if hard:
        kind = StrictMaker if is_drawn_strict(rng, nurses, weeks) else HardMaker
    maker = kind(rng, nurses, weeks, shifts)
    name = f"hard-{seed}" if hard else f"varied-{seed}"
    ward = Ward(name, 7 * weeks, maker.shifts, maker.staff, tuple(maker.rules()), maker.start)
    names = [None, *(shift.name for shift in maker.shifts)]
    rows = {
        n.name: [names[duty] for duty in row] for n, row in zip(ward.staff, maker.rows, strict=True)
    }
    witness = Rota.of_rows(rows)
    broken = {id(b.rule) for b in score_ward(ward, witness).violations if b.rule.hard}
    rules = []
    for rule in ward.rules:
        if id(rule) in broken:  # What the roster was not made to keep to becomes a wish.
            rule = replace(rule, weight=maker.middling)
        elif rule.hard:
            rule = replace(rule, weight=maker.top_weight)
        rules.append(rule)
    return replace(ward, rules=tuple(rules)), witness


def _drawn_sizes(rng: Generator, nurses: int | None) -> tuple[int, int, int]:
    """Nurses, unless they are given, and weeks and shifts."""
    drawn_nurses = between(rng, 8, 200)
    weeks = between(rng, 1, 52)
    nurses = drawn_nurses if nurses is None else nurses
    shifts = between(rng, 1 + nurses // 25, min(2 + nurses // 5, 30)) if nurses < 700 else 30
    return nurses, weeks, shifts


class _Maker:
    top_weight = None  # The rules that it makes hard stay so.

    def __init__(self, rng: Generator, nurses: int, weeks: int, shifts: int) -> None:
        self._rng = rng
        self._days = 7 * weeks
        self.start = int(rng.integers(7)) if self._chance(0.25) else 0
        # A strict ward has hard contracts, light wishes and heavy cover.
        self._is_strict = self._chance(0.5)
        self._is_tight = self._chance(0.65)
        self._light = 1 if self._is_strict else self._one_of(1, 3, 10)
        self._heavy = self._light * (
            self._one_of(50, 100, 200) if self._is_strict else self._one_of(3, 10, 30)
        )
        self.middling = round((self._light * self._heavy) ** 0.5)
        self._parts = np.sort(np.resize([1, 2, 0, 3], shifts))
        lengths = self._one_of((480,), (480,), (480, 480, 600), (480, 600, 720), (450, 480, 690))
        names = [_PARTS_OF_DAY[part] for part in self._parts]
        if shifts > len(_PARTS_OF_DAY):
            names = [f"{name}{number}" for number, name in enumerate(names, 1)]
        self.shifts = tuple(ShiftType(name, self._one_of(*lengths)) for name in names)
        self._contracts = [_CONTRACTS[at] for at in rng.choice(3, nurses, p=(0.6, 0.15, 0.25))]
        self._has_skills = self._chance(0.1 if self._is_strict else 0.5)
        self.staff = tuple(
            StaffMember(f"N{at + 1}", self._skills(), (terms.name,), terms.share)
            for at, terms in enumerate(self._contracts)
        )
        self._is_able = rng.random((nurses, shifts)) < self._one_of(1, 0.8, 0.65)
        self._is_able[np.arange(nurses), rng.integers(max(shifts * 3 // 4, 1), size=nurses)] = True
        self._popularity = np.where(self._parts == 3, 0.3, 1) * rng.uniform(0.6, 1.4, shifts)
        self._is_weekend = (np.arange(self._days) + self.start) % 7 >= SATURDAY
        self.rows = np.array([self._row(nurse) for nurse in range(nurses)])

    def _chance(self, probability: float) -> bool:
        return chance(self._rng, probability)

    def _one_of(self, *choices: Any) -> Any:
        return one_of(self._rng, *choices)

    def _skills(self) -> tuple[str, ...]:
        return self._one_of(("Senior", "Nurse"), ("Nurse",), ("Nurse",)) if self._has_skills else ()

    def _firmness(self) -> int | None:
        """The weight of a rule of contract."""
        if self._is_strict or self._chance(0.3):
            return None
        return int(self.middling * self._one_of(1, 2, 3))

    def _row(self, nurse: int) -> np.ndarray:
        """Runs of one shift between rests. Of a few tries at each, one spares the weekend."""
        terms = self._contracts[nurse]
        rng = self._rng
        row = [0] * int(self._rng.integers(4))
        chances = self._popularity * self._is_able[nurse]
        while len(row) < self._days:
            runs = rng.integers(
                max(terms.work[0], terms.work[1] - 2), terms.work[1] + 1, _TRIED_ROWS
            )
            weekend_days = [self._is_weekend[len(row) : len(row) + run].sum() for run in runs]
            run = runs[np.argmin(weekend_days)] if self._chance(0.8) else runs[0]
            row += [1 + rng.choice(len(chances), p=chances / chances.sum())] * int(run)
            row += [0] * int(rng.integers(terms.rest[0], terms.rest[1] + 1))
            if len(row) < self._days and self._is_weekend[len(row)] and self._chance(0.7):
                row += [0] * int(self._is_weekend[len(row) : len(row) + 2].sum())
        return np.array(row[: self._days])

    def rules(self) -> Iterator[WardRule]:
        yield from self._runs_and_sequences()
        yield from self._counts()
        yield from self._cells()
        yield from self._cover()

    def _named(self, *parts: int) -> tuple[str, ...]:
        return tuple(
            s.name for s, part in zip(self.shifts, self._parts, strict=True) if part in parts
        )

    def _runs_and_sequences(self) -> Iterator[WardRule]:
        for part in range(1, 4):
            if self._named(part) and (earlier := self._named(*range(part))):
                yield SequenceRule((self._named(part), earlier))
        for terms in dict.fromkeys(self._contracts):
            yield RunRule((WORK,), *terms.work, who=(terms.name,), weight=self._firmness())
            yield RunRule((None,), terms.rest[0], who=(terms.name,), weight=self._firmness())
        extra = 0.1 if self._is_strict else 0.5
        nights = self._named(3)
        if self._chance(extra):
            for halves in ((WORK,), (None,)), ((None,), (WORK,)):
                yield SequenceRule(halves, (SATURDAY,), weight=self.middling)
        if nights and self._chance(extra):
            yield SequenceRule((nights, (None,), (WORK,)), weight=self._firmness())
        if nights and self._chance(extra):
            yield RunRule(nights, 2, self._one_of(3, 4), weight=self.middling)
        if self._chance(extra):
            yield RunRule((None,), most=self._one_of(4, 6), weight=self._light)

    def _counts(self) -> Iterator[WardRule]:
        minutes = np.array([0, *(shift.minutes for shift in self.shifts)])
        has_hours, has_weekends, has_caps = (self._is_strict or self._chance(0.7) for _ in range(3))
        hours_weight, weekends_weight, caps_weight = (self._firmness() for _ in range(3))
        slack = self._one_of(480, 960, 1080) if self._is_tight else 480 * (2 + self._days // 10)
        is_capped = (self._parts == 3) | (self._rng.random(len(self.shifts)) < 0.3)
        weekend = (np.arange(self._days) + self.start) // 7
        for nurse, row, is_able in zip(self.staff, self.rows, self._is_able, strict=True):
            who = (nurse.name,)
            total = int(minutes[row].sum())
            if has_hours:
                weight = hours_weight and max(hours_weight // 8, 1)
                least = max(total - slack, 0)
                yield CountRule((WORK,), least, total, "minutes", who=who, weight=weight)
            else:
                shifts = int(np.count_nonzero(row))
                yield CountRule(
                    (WORK,), max(shifts - slack // 480, 0), shifts, who=who, weight=hours_weight
                )
            if has_weekends:
                worked = len(set(weekend[self._is_weekend & (row > 0)])) + (not self._is_tight)
                yield CountRule(most=worked, unit="weekends", who=who, weight=weekends_weight)
            if barred := tuple(
                s.name for s, able in zip(self.shifts, is_able, strict=True) if not able
            ):
                yield CellRule(barred, wanted=False, who=who)
            for shift in np.flatnonzero(is_capped & is_able) if has_caps else ():
                most = max(int((row == shift + 1).sum()), self._days // 8)
                yield CountRule((self.shifts[shift].name,), most=most, who=who, weight=caps_weight)
        extra = 0.1 if self._is_strict else 0.4
        if self._chance(extra):
            per, most = self._one_of((7, 5), (14, 10))
            yield CountRule(most=most, per=per, weight=self._firmness())
        if self._named(3) and self._chance(extra):
            yield CountRule(self._named(3), fair=True, slack=1, weight=self._light)

    def _cells(self) -> Iterator[WardRule]:
        rng = self._rng
        wishes = self._one_of(0.1, 0.25, 0.35)
        for nurse, row, is_able in zip(self.staff, self.rows, self._is_able, strict=True):
            who = (nurse.name,)
            if away := np.flatnonzero((row == 0) & (rng.random(self._days) < 0.2)).tolist():
                yield CellRule((None,), tuple(away), who=who, leave=True)
            for first in np.flatnonzero(rng.random(self._days) < wishes / 2.5).tolist():
                days = tuple(range(first, min(first + int(rng.integers(1, 5)), self._days)))
                shift = self.shifts[rng.choice(np.flatnonzero(is_able))].name
                duty = shift if self._is_strict or self._chance(0.6) else None
                weight = self._light * int(rng.integers(1, 4))
                wanted = not duty or self._chance(0.6)
                yield CellRule((duty,), days, wanted=wanted, who=who, weight=weight)

    def _cover(self) -> Iterator[WardRule]:
        rng = self._rng
        load = rng.uniform(0.98, 1.12)
        if not self._is_tight:
            load -= 0.05
        weekend_share = self._one_of(1, 1, 0.85, 0.7)
        noise = self._one_of(0.3, 0.5, 0.7)
        shape = np.where(self._is_weekend, weekend_share, 1.0)
        over = self._light if self._is_strict or self._chance(0.5) else None
        has_minimum = not self._is_strict and self._chance(0.6)
        is_senior = np.array(["Senior" in nurse.skills for nurse in self.staff])
        for duty, shift in enumerate(self.shifts, 1):
            present = (self.rows == duty).sum(axis=0)
            mean = load * present.mean() * shape / shape.mean()
            drawn = mean + noise * np.sqrt(mean) * rng.standard_normal(self._days)
            wanted = np.maximum(np.floor(drawn + rng.random(self._days)), 0).astype(int)
            seniors = np.minimum(wanted // 3, (self.rows[is_senior] == duty).sum(axis=0))
            levels: list[tuple[Any, ...]] = [(wanted, "least", self._heavy, None)]
            if over:
                levels.append((wanted, "most", over, None))
            if has_minimum:
                levels.append((np.minimum(wanted * 3 // 4, present), "least", None, None))
            firmness = self._firmness()  # Drawn in any case, so that each seed keeps its ward.
            if is_senior.any():
                levels.append((seniors, "least", firmness, "Senior"))
            for numbers, side, weight, skill in levels:
                for number in np.unique(numbers[numbers >= (side == "least")]).tolist():
                    days = tuple(np.flatnonzero(numbers == number).tolist())
                    yield CoverRule(
                        shift.name, skill=skill, days=days, weight=weight, **{side: number}
                    )
