"""The demand forecast: a prior over wards, updated with each week seen."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead.parameters import Prior
from inrc2_hh.model.weekdays import SATURDAY

# Repeated observations that settle the noise within a factor of two, whatever the prior says.
_CONVINCING = 50
# Standard errors.
_OVERRULING = 5


class Forecast(NamedTuple):
    """The mean and standard deviation of a coming week's demand, by day, shift and skill."""

    mean: np.ndarray
    deviation: np.ndarray


def forecast(prior: Prior, weeks: int, total: np.ndarray, squares: np.ndarray) -> Forecast:
    """Shrink each cell's mean towards its shift's, and that towards its skill's.

    Weekdays and weekends are pooled apart. How far to shrink depends on how much more the
    cells differ than their noise explains, weighed against the prior (empirical Bayes).
    """
    seen = total / weeks
    by_shift = _pool_days(seen)
    by_skill = np.broadcast_to(by_shift.mean(axis=1, keepdims=True), seen.shape)
    shape = np.maximum(by_skill, 1e-3) ** prior.growth
    live = by_skill > 0
    scatter = (np.maximum(squares - total * seen, 0) / shape)[live].sum()
    cells = int(live.sum())
    repeats = cells * (weeks - 1)
    noise = (prior.noise_weight * prior.noise + scatter) / (prior.noise_weight + repeats)
    if repeats >= _CONVINCING:
        noise = np.clip(noise, scatter / repeats / 2, 2 * scatter / repeats + 1e-3)
    variance = noise * shape

    def trust(
        gap: np.ndarray, samples: np.ndarray, free: float, spread: float, weight: float
    ) -> np.ndarray:
        """How much of a gap to believe, if `samples` were averaged and `free` of them can vary."""
        chance = np.mean(1 / samples)
        excess = (gap**2 / variance)[live].sum() / max(cells * free, 1e-9) - chance
        gaps = cells * free * weeks * chance
        between = (weight * spread + gaps * weeks * excess) / (weight + gaps * weeks)
        # A ward that is plainly unlike the prior's overrules it.
        between = max(between, excess - _OVERRULING * chance * np.sqrt(2 / max(gaps, 1)), 0)
        return np.asarray(between / (between + 1 / samples))

    alike = np.array([5.0] * 5 + [2.0] * 2)[:, None, None]
    shifts_free = 1 - 1 / seen.shape[1]
    shift_trust = trust(
        by_shift - by_skill, weeks * alike, shifts_free, prior.shift_spread, prior.shift_weight
    )
    day_trust = trust(
        seen - by_shift, np.array(float(weeks)), 5 / 7, prior.day_spread, prior.day_weight
    )
    level = by_skill + shift_trust * (by_shift - by_skill)
    mean = level + day_trust * (seen - level)
    doubt = (day_trust + (shift_trust + 1 / seen.shape[1]) / alike) / weeks
    return Forecast(mean, np.sqrt(variance * (1 + doubt)))


def chance_of_at_least(forecast: Forecast, most: int, spread: float = 1.0) -> np.ndarray:
    """The chance that demand reaches 1, 2, ... `most`, along a new last axis."""
    deviation = np.maximum(forecast.deviation * spread, 1e-3)[..., None]
    z = np.clip((forecast.mean[..., None] - np.arange(0.5, most)) / deviation, -8, 8)
    return np.asarray(1 / (1 + np.exp(-1.5976 * z - 0.0706 * z**3)))  # the normal's, within 2e-4


def deviates(rng: np.random.Generator, futures: int, cells: tuple[int, ...]) -> np.ndarray:
    """How many deviations each cell's demand lies from its mean, in each of a few futures.

    So that a few stand for all, each cell meets every quantile once. A skill's cells nearly
    cancel out in each future, since its weekly total varies far less than they do.
    """
    quantiles = np.array([NormalDist().inv_cdf((at + 0.5) / futures) for at in range(futures)])
    drawn = rng.standard_normal((futures, *cells))
    for _ in range(4):
        balanced = drawn - 2 * drawn.mean(axis=(1, 2), keepdims=True)
        drawn = quantiles[balanced.argsort(axis=0).argsort(axis=0)]
    return drawn


def shuffled_week(rng: np.random.Generator, demand: np.ndarray) -> np.ndarray:
    """The forecast without learning: a week with its weekdays, and its weekend, shuffled."""
    days = [*rng.permutation(SATURDAY), *(SATURDAY + rng.permutation(2))]
    return demand[:, days]


def _pool_days(values: np.ndarray) -> np.ndarray:
    means = [values[:SATURDAY].mean(axis=0), values[SATURDAY:].mean(axis=0)]
    return np.repeat(means, [5, 2], axis=0)
