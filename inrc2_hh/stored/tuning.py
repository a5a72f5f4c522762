"""The tuned numbers that the baselines share, as `checkpoints/tuned.json` stores them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cache

import numpy as np

from inrc2_hh.formats.disk import FilePath, read_bytes
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.network import format_of
from inrc2_hh.stored.shipped import shipped

FORMAT = "inrc2-hh tuned selector"
VERSION = 2  # Version 1 had no `numbers` and no `schedules`.
FAMILIES = "week", "period"


@dataclass(frozen=True)
class Cooling:
    """Geometric cooling from `start` to `end`, then on to `last` over the final `quench` share."""

    start: float
    end: float
    last: float
    quench: float

    def __call__(self, progress: float) -> float:
        turn = 1 - self.quench
        if progress < turn:
            return float(self.start * (self.end / self.start) ** (progress / turn))
        return float(self.end * (self.last / self.end) ** ((progress - turn) / self.quench))


@dataclass(frozen=True)
class Schedule:
    """Factors that go geometrically from one value at the start of a run to another at its end."""

    ends: dict[str, list[float]]

    def only(self, names: Sequence[str]) -> "Schedule":
        return Schedule({name: self.ends[name] for name in names if name in self.ends})

    def at(self, progress: float) -> dict[str, float]:
        return {name: start * (end / start) ** progress for name, (start, end) in self.ends.items()}


def odds_of(heuristic: str) -> str:
    """The name, in a schedule, of the factor on a heuristic's weight."""
    return f"{heuristic}.odds"


@dataclass(frozen=True)
class Tuning:
    cooling: Cooling
    weights: dict[str, float]
    # The search's own numbers, as far as they were tuned too.
    numbers: dict[str, float] = field(default_factory=dict)
    # For each family of task, the ends of a `Schedule` of levers and odds.
    schedules: dict[str, dict[str, list[float]]] = field(default_factory=dict)

    def schedule(self, is_period: bool) -> Schedule:
        return Schedule(self.schedules.get("period" if is_period else "week", {}))

    def weights_of(self, heuristics: Sequence[str]) -> np.ndarray:
        """A heuristic that the tuning does not know gets the mean weight."""
        mean = np.mean(list(self.weights.values()))
        return np.array([self.weights.get(name, mean) for name in heuristics])


def holds_tuning(path: FilePath) -> bool:
    return f'"{FORMAT}"'.encode() in read_bytes(path)


def load_tuning(path: FilePath | None = None, for_rounds: bool = False) -> Tuning:
    """With no path, one of the two that are shipped."""
    if not path:
        return _shipped_tuning(for_rounds)
    if format_of(path):
        raise InputError("is a trained network: use it with the selector policy", file=str(path))
    return _read(path)


@cache
def _shipped_tuning(for_rounds: bool) -> Tuning:
    return _read(shipped("tuned.json", for_rounds))


def _read(path: FilePath) -> Tuning:
    with opened(path, FORMAT, VERSION) as stored:
        own = stored.get("numbers", {})
        schedules = stored.get("schedules", {})
        numbers = [*stored["cooling"].values(), *stored["weights"].values()]
        for family, schedule in schedules.items():
            require_known("family of task", family, FAMILIES)
            for start, end in schedule.values():
                numbers += start, end
        are_positive = all(isinstance(n, int | float) and 0 < n < 1e9 for n in numbers)
        if not stored["weights"] or not are_positive:
            raise ValueError("every number must be positive")
        Numbers().changed(own)
        return Tuning(Cooling(**stored["cooling"]), stored["weights"], own, schedules)


def numbers_for(settings: Settings) -> Numbers:
    """The shipped ones, changed by those that `tuned` was tuned with, and then by the settings."""
    is_own = settings.selector == "tuned" and settings.checkpoint
    tuned = load_tuning(settings.checkpoint).numbers if is_own else {}
    return _shipped_numbers().changed(tuned | dict(settings.numbers))


@cache
def _shipped_numbers() -> Numbers:
    return Numbers().changed(load_tuning(shipped("period.json")).numbers)


def save_tuning(path: FilePath, tuning: Tuning, provenance: dict[str, object]) -> None:
    store(path, FORMAT, VERSION, {**asdict(tuning), "fitted_by": provenance})
