"""Evolution strategies: play one ward and seed under opposite nudges, and follow the better.

This is simultaneous perturbation stochastic approximation, or SPSA (Spall, 1992).
"""

from collections.abc import Callable

import numpy as np
from joblib import Parallel, delayed
from tqdm import tqdm

# Pairs that are played between two updates.
BATCH = 8
# One pair counts as this many percent at most, so that a stray run cannot decide much.
_LARGEST_DIFFERENCE = 8.0
_NUDGE = 0.35
_STEP_SIZE = 0.004


def difference(play: Callable[[int], float]) -> float:
    """By how many percent the nudge (1) ends above its opposite (-1)."""
    return float(np.clip(play(1) - play(-1), -_LARGEST_DIFFERENCE, _LARGEST_DIFFERENCE))


def evolve(
    level: Callable[[np.ndarray, int], float],
    start: np.ndarray,
    limits: tuple[np.ndarray, np.ndarray],
    pairs: int,
    seed: int,
    jobs: int,
) -> np.ndarray:
    """The point at which `level(point, number)` is lowest on average. `number` picks the ward."""
    rng = np.random.default_rng(seed)
    lowest, highest = limits
    point = start

    def pair(centre: np.ndarray, nudge: np.ndarray, number: int) -> float:
        return difference(
            lambda sign: level(np.clip(centre + sign * _NUDGE * nudge, lowest, highest), number)
        )

    with Parallel(jobs, prefer="threads") as pool:
        for done in tqdm(range(0, pairs, BATCH), desc="Batches", mininterval=2, disable=None):
            nudges = rng.choice([-1.0, 1.0], (min(BATCH, pairs - done), len(start)))
            played = pool(delayed(pair)(point, nudge, done + at) for at, nudge in enumerate(nudges))
            step_size = _STEP_SIZE * (1 - done / pairs)
            point = np.clip(point - step_size * (played @ nudges), lowest, highest)
    return point
