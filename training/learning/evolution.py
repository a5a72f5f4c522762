"""Evolution strategies: play one ward and seed under opposite nudges, and follow the better.

This is simultaneous perturbation stochastic approximation, or SPSA (Spall, 1992).
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from joblib import Parallel, delayed
from tqdm import tqdm

# Pairs that are played between two updates.
BATCH = 8
# One pair counts as this many percent at most, so that a stray run cannot decide much.
_LARGEST_DIFFERENCE = 8.0
# How many nudges the point moves for each percent by which a pair differs.
_STEP_SIZE = 0.0114

# From two points to how many percent dearer the first is, on one ward and seed.
Game = Callable[[np.ndarray, np.ndarray], float]


def differences(
    games: Sequence[Game],
    firsts: Iterable[np.ndarray],
    seconds: Iterable[np.ndarray],
    pool: Parallel,
) -> np.ndarray:
    """Each game's result for its own two points."""
    played = pool(
        delayed(game)(first, second)
        for game, first, second in zip(games, firsts, seconds, strict=True)
    )
    return np.asarray(np.clip(played, -_LARGEST_DIFFERENCE, _LARGEST_DIFFERENCE))


def evolve(
    games: Sequence[Game],
    start: np.ndarray,
    limits: tuple[np.ndarray, np.ndarray],
    nudge: float,
    seed: int,
    pool: Parallel,
) -> np.ndarray:
    """The point with the lowest cost on average. Each game is played with one pair."""
    pairs = len(games)
    rng = np.random.default_rng(seed)
    lowest, highest = limits
    point = start
    for done in tqdm(range(0, pairs, BATCH), desc="Batches", mininterval=2, disable=None):
        nudges = rng.choice([-1.0, 1.0], (min(BATCH, pairs - done), len(start)))
        ahead = np.clip(point + nudge * nudges, lowest, highest)
        back = np.clip(point - nudge * nudges, lowest, highest)
        played = differences(games[done : done + BATCH], ahead, back, pool)
        step_size = _STEP_SIZE * nudge * (1 - done / pairs)
        point = np.clip(point - step_size * (played @ nudges), lowest, highest)
    return point
