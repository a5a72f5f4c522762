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

# From a point to the cost there, on a scale of percent.
Level = Callable[[np.ndarray], float]


def _difference(level: Level, ahead: np.ndarray, back: np.ndarray) -> float:
    return float(np.clip(level(ahead) - level(back), -_LARGEST_DIFFERENCE, _LARGEST_DIFFERENCE))


def evolve(
    game: Callable[[int], Level],
    start: np.ndarray,
    limits: tuple[np.ndarray, np.ndarray],
    pairs: int,
    seed: int,
    pool: Parallel,
) -> np.ndarray:
    """The point with the lowest level on average. `game` gives each pair's ward by its number."""
    rng = np.random.default_rng(seed)
    lowest, highest = limits
    point = start
    for done in tqdm(range(0, pairs, BATCH), desc="Batches", mininterval=2, disable=None):
        nudges = rng.choice([-1.0, 1.0], (min(BATCH, pairs - done), len(start)))
        ahead = np.clip(point + _NUDGE * nudges, lowest, highest)
        back = np.clip(point - _NUDGE * nudges, lowest, highest)
        played = pool(
            delayed(_difference)(game(done + at), ahead[at], back[at]) for at in range(len(nudges))
        )
        step_size = _STEP_SIZE * (1 - done / pairs)
        point = np.clip(point - step_size * (played @ nudges), lowest, highest)
    return point
