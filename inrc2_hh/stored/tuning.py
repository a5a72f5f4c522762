"""The tuned numbers that the baselines share, as `checkpoints/tuned.json` stores them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cache

import numpy as np

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.shipped import shipped

FORMAT = "inrc2-hh tuned selector"
VERSION = 2  # Version 1 had no `numbers`.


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
class Tuning:
    cooling: Cooling
    weights: dict[str, float]
    # The search's own numbers, as far as they were tuned too.
    numbers: dict[str, float] = field(default_factory=dict)

    def weights_of(self, heuristics: Sequence[str]) -> np.ndarray:
        """A heuristic that the tuning does not know gets the mean weight."""
        mean = np.mean(list(self.weights.values()))
        return np.array([self.weights.get(name, mean) for name in heuristics])


def load_tuning(path: FilePath | None = None) -> Tuning:
    with opened(path or shipped("tuned.json"), FORMAT, VERSION) as stored:
        numbers = [*stored["cooling"].values(), *stored["weights"].values()]
        if not stored["weights"] or not all(
            isinstance(n, int | float) and 0 < n < 1e9 for n in numbers
        ):
            raise ValueError("every number must be positive")
        Numbers().changed(stored.get("numbers", {}))
        return Tuning(Cooling(**stored["cooling"]), stored["weights"], stored.get("numbers", {}))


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
