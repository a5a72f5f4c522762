"""Seeded wards that are hard to solve in the ways that real ones are.

They have exact cover, dozens of patterns, counts that overlap, and weights in tiers. A rotating
roster is made first, the *witness*. It keeps every rule of the top tier, so the heavy rules can all
be kept, but only just. It breaks some of the light rules, so it is seldom the best.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
from numpy.random import Generator

from inrc2_hh.model.dice import between, chance, one_of
from inrc2_hh.model.kinds import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    Duties,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.ward import ShiftType, StaffMember
from inrc2_hh.model.weekdays import SATURDAY

_PARTS_OF_DAY = "Early", "Day", "Late", "Night"
_NIGHT = 3
_OFF: Duties = (None,)
_ANY: Duties = (WORK,)
# The weights of the light rules, and that of the heavy ones.
_TIERS = (
    ((1, 10, 100), 1000),
    ((1,), 100),
    ((1, 2, 3), 100),
    ((1, 5, 10, 20, 50), 10_000),
    ((5, 10, 20, 30, 50, 100), 1000),
    ((20, 40), 1000),
    ((1,), 1000),
    ((1, 2, 3, 5, 10), 10_000),
    ((1, 5, 10, 15, 20, 40, 200), 10_000),
)
# The share of full time, the limits of a run of work, and the longest rest that a rotation takes.
CONTRACTS = {"Full time": (100, 3, 6, 3), "Short runs": (90, 2, 4, 3), "Part time": (60, 2, 3, 4)}
_TRIED_ROTATIONS = 30
_MOST_SHIFTS = 18


def drawn_sizes(rng: Generator, nurses: int | None) -> tuple[int, int, int]:
    """Nurses, unless they are given, and weeks and shifts."""
    drawn_nurses = between(rng, 8, 48)
    nurses = drawn_nurses if nurses is None else nurses
    weeks = one_of(rng, 2, 3, 4, 4, 4, 4, 5, 6)
    return nurses, weeks, between(rng, 2, min(2 + nurses // 3, _MOST_SHIFTS))


class HardMaker:
    """`rows` is the witness: by nurse and day, 0 for a day off and 1 and up for the shifts."""

    start = 0

    def __init__(self, rng: Generator, nurses: int, weeks: int, shifts: int) -> None:
        self._rng = rng
        self._weeks = weeks
        self._days = 7 * weeks
        self._lights, self._heavy = one_of(rng, *_TIERS)
        self.top_weight: int | None = None if chance(rng, 0.3) else self._heavy
        self.middling = self._lights[-1]
        self._parts = np.sort(np.resize([0, _NIGHT, 2, 1, 0, 2], shifts))
        names = [_PARTS_OF_DAY[part] for part in self._parts]
        if len(set(names)) < shifts:
            names = [f"{name}{number}" for number, name in enumerate(names, 1)]
        lengths = one_of(rng, (480,), (480, 480, 600), (450, 480, 690), (360, 480, 720))
        self.shifts = tuple(ShiftType(name, one_of(rng, *lengths)) for name in names)
        self._names: Duties = (None, *names)
        self._popularity = np.where(self._parts == _NIGHT, 0.5, 1) * rng.uniform(0.6, 1.4, shifts)
        # How often a light rule asks for what the witness does not do.
        self._misfit = one_of(rng, 0.03, 0.1, 0.3)
        self._has_long_runs = chance(rng, 0.5)
        self._changing = one_of(rng, 0.0, 0.4, 0.9)
        self._night_rest = one_of(rng, 1, 2, 2)
        self._least_rest = one_of(rng, 1, 2)
        self._has_whole_weekends = chance(rng, 0.6)
        mix = one_of(rng, (1, 0, 0), (0, 1, 0), (0.6, 0, 0.4), (0.4, 0.3, 0.3))
        self._contracts = sorted(rng.choice(list(CONTRACTS), nurses, p=mix).tolist())
        self._teams = rng.integers(one_of(rng, 2, 3), size=nurses)
        self._is_senior = rng.random(nurses) < 0.4
        self.staff = tuple(self._nurse(number) for number in range(nurses))
        self.rows = self._witness()

    def _nurse(self, number: int) -> StaffMember:
        contract = self._contracts[number]
        groups = [contract, f"Team {self._teams[number] + 1}"]
        if self._is_senior[number]:
            groups.append("Senior")
        return StaffMember(f"N{number + 1}", (), tuple(groups), CONTRACTS[contract][0])

    def _witness(self) -> np.ndarray:
        """Those of one contract work one rotation, each a week ahead of the one before."""
        rows = np.zeros((0, self._days), int)
        for contract in dict.fromkeys(self._contracts):
            nurses = self._contracts.count(contract)
            tries = []
            for _ in range(_TRIED_ROTATIONS):
                rotation = self._rotation(contract, 7 * nurses)
                own = [np.resize(np.roll(rotation, -7 * at), self._days) for at in range(nurses)]
                tries.append(np.vstack([rows, *own]))
            rows = min(tries, key=self._unevenness)
        return rows

    def _unevenness(self, rows: np.ndarray) -> float:
        """Of cover, from one weekday to another."""
        duties = np.arange(1, len(self.shifts) + 1)
        return float((rows[:, :7, None] == duties).sum(axis=0).var(axis=0).sum())

    def _rotation(self, contract: str, days: int) -> np.ndarray:
        """Runs between rests. It ends in a rest, so that its end may lead into its start."""
        _, shortest, longest, longest_rest = CONTRACTS[contract]
        rng = self._rng
        row: list[int] = []
        while True:
            is_long = self._has_long_runs and not chance(rng, self._misfit)
            run = self._run(self._stretch(len(row), longest - 1 if is_long else shortest, longest))
            least_rest = self._least_rest
            if self._parts[run[-1] - 1] == _NIGHT:
                least_rest = max(least_rest, self._night_rest)
            rest = self._stretch(len(row) + len(run), least_rest, longest_rest)
            if len(row) + len(run) + least_rest > days:
                break
            row += run + [0] * rest
        rotation = np.array((row + [0] * days)[:days])
        return np.roll(rotation, 7 * rng.integers(days // 7))

    def _stretch(self, first: int, shortest: int, longest: int) -> int:
        """A length from this day on. Where weekends are whole, it does not end on a Saturday."""
        lengths = list(range(shortest, longest + 1))
        if self._has_whole_weekends:
            lengths = [length for length in lengths if (first + length - 1) % 7 != SATURDAY]
        return int(one_of(self._rng, *lengths))

    def _run(self, length: int) -> list[int]:
        """Its shifts only ever move to later in the day."""
        run: list[int] = []
        part = 0
        for day in range(length):
            may_change = 2 <= day <= length - 2 and run[-1] == run[-2]
            if day == 0 or (may_change and chance(self._rng, self._changing)):
                odds = self._popularity * (self._parts >= part)
                shift = int(self._rng.choice(len(odds), p=odds / odds.sum()))
                part = self._parts[shift]
            run.append(shift + 1)
        return run

    def rules(self) -> Iterator[WardRule]:
        """Those of the top tier are hard here, and get `top_weight` if the witness keeps them."""
        yield from self._runs()
        yield from self._patterns()
        yield from self._counts()
        yield from self._cells()
        yield from self._cover()

    def _light(self) -> int:
        return int(one_of(self._rng, *self._lights))

    def _named(self, *parts: int) -> Duties:
        shifts = zip(self.shifts, self._parts, strict=True)
        return tuple(shift.name for shift, part in shifts if part in parts)

    def _kinds_of_duty(self) -> list[Duties]:
        """The shifts of each part of the day."""
        return [self._named(part) for part in np.unique(self._parts)]

    def _runs(self) -> Iterator[WardRule]:
        rng = self._rng
        for contract in dict.fromkeys(self._contracts):
            _, _, longest, longest_rest = CONTRACTS[contract]
            who = (contract,)
            yield RunRule(_ANY, most=longest, who=who)
            yield RunRule(_ANY, least=2, who=who, weight=one_of(rng, None, self._light()))
            if self._has_long_runs:
                yield RunRule(_ANY, longest - 1, who=who, weight=self._light(), growth="squared")
            if chance(rng, 0.4):
                yield RunRule(_OFF, most=longest_rest, who=who, weight=self._light())
        if self._least_rest > 1:
            yield RunRule(_OFF, self._least_rest)
        elif chance(rng, 2 * self._misfit):
            yield RunRule(_OFF, 2, weight=self._light())
        limiting = one_of(rng, 0.0, 0.5, 1.0)
        for duties in self._kinds_of_duty():
            if chance(rng, limiting):
                most = max(self._longest_run(duties) - chance(rng, self._misfit), 2)
                yield RunRule(duties, 2, most, weight=one_of(rng, None, self._light()))
        if chance(rng, self._misfit):
            yield RunRule(_ANY, most=2, unit="weekends", weight=self._light())

    def _longest_run(self, duties: Duties) -> int:
        is_running = self._is_among(duties)
        longest = 0
        while is_running.any():
            is_running = is_running[:, 1:] & is_running[:, :-1]
            longest += 1
        return longest

    def _usual_range(self, counts: np.ndarray) -> tuple[int, int]:
        """Limits that most of the witness's counts keep."""
        least, most = np.quantile(counts, (self._misfit, 1 - self._misfit), method="nearest")
        return int(least), int(most)

    def _successions(self) -> Iterator[WardRule]:
        for part in range(1, _NIGHT + 1):
            earlier = self._named(*range(part))
            if self._named(part) and earlier:
                yield SequenceRule((self._named(part), earlier))

    def _patterns(self) -> Iterator[WardRule]:
        rng = self._rng
        yield from self._successions()
        if self._named(_NIGHT) and self._night_rest > 1:
            yield SequenceRule((self._named(_NIGHT), _OFF, _ANY))
        if self._has_whole_weekends:
            weight = one_of(rng, None, self.middling)
            yield SequenceRule((_ANY, _OFF), (SATURDAY,), weight=weight)
            yield SequenceRule((_OFF, _ANY), (SATURDAY,), weight=weight)
        kinds = [_OFF, *self._kinds_of_duty()]
        patterns: dict[tuple[Duties, ...], None] = {}
        for _ in range(one_of(rng, 0, 10, 25, 50)):
            pattern = [one_of(rng, *kinds)]
            for _ in range(one_of(rng, 1, 2, 2, 3, 4, 5)):
                pattern.append(one_of(rng, pattern[-1], _ANY, *kinds))
            if len({*pattern} - {_ANY}) > 1 and not self._is_common(pattern):
                patterns[tuple(pattern)] = None
        for each in patterns:
            yield SequenceRule(each, weight=one_of(rng, None, self._light()))

    def _is_common(self, pattern: list[Duties]) -> bool:
        """Whether the witness has it too often for a rule against it."""
        starts = self._days - len(pattern) + 1
        if starts < 1:
            return True
        has_it = np.ones((len(self.staff), starts), bool)
        for place, duties in enumerate(pattern):
            has_it &= self._is_among(duties)[:, place : place + starts]
        return bool(has_it.sum() > self._misfit * len(self.staff))

    def _is_among(self, duties: Duties) -> np.ndarray:
        """By nurse and day, in the witness."""
        if duties == _ANY:
            return np.asarray(self.rows > 0)
        return np.isin(self.rows, [self._names.index(duty) for duty in duties])

    def _counts(self) -> Iterator[WardRule]:
        rng = self._rng
        yield from self._totals()
        by_week = (self.rows > 0).reshape(len(self.staff), self._weeks, 7)
        weekends = by_week[..., SATURDAY:].any(axis=2).sum(axis=1)
        has_weekends = chance(rng, 0.7)
        has_weeks = chance(rng, 0.4)
        limiting = one_of(rng, 0.0, 0.5, 1.0)
        limited = [duties for duties in self._kinds_of_duty() if chance(rng, limiting)]
        if chance(rng, 0.3):
            limited = [(shift.name,) for shift in self.shifts[:6]]
        for contract in dict.fromkeys(self._contracts):
            who = (contract,)
            is_own = np.array(self._contracts) == contract
            if has_weekends:
                yield CountRule(most=int(weekends[is_own].max()), unit="weekends", who=who)
                _, usual = self._usual_range(weekends[is_own])
                if usual < weekends[is_own].max():
                    yield CountRule(most=usual, unit="weekends", who=who, weight=self._light())
            if has_weeks:
                limits = self._usual_range(by_week[is_own].sum(axis=2))
                weight = self._light()
                yield CountRule(_ANY, *limits, per=7, who=who, weight=weight, growth="squared")
            for duties in limited:
                worked = self._is_among(duties)[is_own].sum(axis=1)
                if chance(rng, 0.5):
                    yield CountRule(duties, int(worked.min()), int(worked.max()), who=who)
                else:
                    limits = self._usual_range(worked)
                    yield CountRule(duties, *limits, who=who, weight=self._light())

    def _totals(self) -> Iterator[WardRule]:
        """Each nurse's own, of hours or of shifts."""
        rng = self._rng
        minutes = np.array([0, *(shift.minutes for shift in self.shifts)])
        has_hours = chance(rng, 0.5)
        slack = one_of(rng, 0, 1, 1, 2)  # shifts
        per = one_of(rng, None, None, 14) if self._weeks % 2 == 0 else None
        for nurse, row in zip(self.staff, self.rows, strict=True):
            who = (nurse.name,)
            spans = row.reshape(-1, per or self._days)
            if has_hours:
                totals = minutes[spans].sum(axis=1)
                least = max(int(totals.min()) - 60 - 240 * slack, 0)
                yield CountRule(_ANY, least, int(totals.max()) + 60, "minutes", per, who=who)
            else:
                totals = (spans > 0).sum(axis=1)
                least = max(int(totals.min()) - slack, 0)
                yield CountRule(_ANY, least, int(totals.max()), per=per, who=who)

    def _cells(self) -> Iterator[WardRule]:
        rng = self._rng
        fixing = one_of(rng, 0.0, 0.04, 0.12)
        wishing = one_of(rng, 0.0, 0.0, 0.05, 0.2)
        barring = one_of(rng, 0.0, 0.3)
        for nurse, row in zip(self.staff, self.rows, strict=True):
            who = (nurse.name,)
            barred = self._drawn_unworked(row, barring)
            if barred:
                yield CellRule(barred, wanted=False, who=who)
            for day, duty in enumerate(row.tolist()):
                if chance(rng, fixing):
                    yield CellRule((self._names[duty],), (day,), who=who)
                elif chance(rng, wishing):
                    wished = self._names[duty]
                    if chance(rng, 2 * self._misfit):
                        wished = one_of(rng, None, *self._names)
                    yield CellRule((wished,), (day,), who=who, weight=self._light())

    def _drawn_unworked(self, row: np.ndarray, share: float) -> Duties:
        """About this share of the shifts that a row does not have."""
        unworked = [name for duty, name in enumerate(self._names) if duty and duty not in row]
        return tuple(name for name in unworked if chance(self._rng, share))

    def _cover(self) -> Iterator[WardRule]:
        rng = self._rng
        style = one_of(rng, "exact", "exact", "exact", "preferred", "short")
        over = self._light()
        for shift, weekday in product(self.shifts, range(7)):
            present = int(self._is_among((shift.name,))[:, weekday].sum())
            when = (weekday,)
            if style == "exact":
                yield CoverRule(shift.name, present, present, weekdays=when)
            elif style == "preferred":
                wanted = present + chance(rng, self._misfit)
                yield CoverRule(shift.name, present, weekdays=when)
                yield CoverRule(shift.name, wanted, wanted, weekdays=when, weight=over)
            else:
                wanted = present + chance(rng, self._misfit / 4)
                yield CoverRule(shift.name, wanted, weekdays=when, weight=int(self._heavy))
                yield CoverRule(shift.name, most=wanted, weekdays=when, weight=self._lights[0])
        if chance(rng, 0.35):
            yield from self._cover_by_groups()

    def _cover_by_groups(self) -> Iterator[WardRule]:
        """Each team, and the seniors, should have their share of each part of the day."""
        groups = {f"Team {team + 1}": self._teams == team for team in np.unique(self._teams)}
        if self._is_senior.any():
            groups["Senior"] = self._is_senior
        for duties, (group, is_member) in product(self._kinds_of_duty(), groups.items()):
            limits = self._usual_range(self._is_among(duties)[is_member].sum(axis=0))
            names = tuple(str(duty) for duty in duties)
            yield CoverRule(names, *limits, group=(group,), weight=self._lights[0])
