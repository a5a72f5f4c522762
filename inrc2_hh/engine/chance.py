"""Random choices inside kernels, from SplitMix64 (Steele, Lea and Flood, 2014).

One draw of 64 bits is cut into four *lots* of 16, which is enough for a whole move.
"""

import numpy as np

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import inlined

_EXPONENTIAL = -np.log((np.arange(1024, dtype=np.float32) + 0.5) / 1024)


@inlined
def draw(scalars: Record) -> int:
    """64 random bits."""
    scalars.counters.random += np.uint64(0x9E3779B97F4A7C15)
    bits = scalars.counters.random
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits ^ bits >> np.uint64(31))  # type: ignore[return-value]


@inlined
def pick(bits: int, lot: int, choices: int) -> int:
    """A number below `choices`, from lot 0, 1, 2 or 3 of a draw.

    Parameters
    ----------
    bits
        A draw.
    lot
        Which quarter of it to use. Different lots are independent.
    choices
        How many there are to pick from, at most 65,536.

    Returns
    -------
    int
        From 0 to `choices - 1`.
    """
    return ((bits >> 16 * lot & 0xFFFF) * choices) >> 16


@inlined
def exponential(bits: int) -> float:
    """An exponential variate, from the lowest ten bits."""
    return _EXPONENTIAL[bits & 1023]


@inlined
def tolerance(bits: int, temperature: float) -> int:
    """The largest rise in cost to accept, by the Metropolis rule, from lot 3 of a draw.

    Parameters
    ----------
    bits
        A draw.
    temperature
        As the heuristic was given it.

    Returns
    -------
    int
        The tolerance for `try_swap` or `try_change`.
    """
    return int(temperature * exponential(bits >> 48))


@inlined
def pick_days(scalars: Record, bits: int, shortest: int, longest: int) -> tuple[int, int]:
    """A block along one future. One that crosses the fork takes in all futures, whole."""
    sizes = scalars.sizes
    first, end = _pick_block(bits, sizes.path_days, shortest, longest)
    if sizes.futures == 1 or end <= 7:
        return first, end
    skipped = 7 * pick(draw(scalars), 0, sizes.futures)
    if first < 7:
        return first, sizes.days
    return first + skipped, end + skipped


@inlined
def _pick_block(bits: int, days: int, shortest: int, longest: int) -> tuple[int, int]:
    """A block's first day and the day after its last, from lot 2 and the top of lot 3.

    Blocks may overhang the window and are cut to it, so that its edges get their share.
    """
    length = shortest + ((bits >> 58 & 63) * (longest - shortest + 1) >> 6)
    overhang = min((length - 1) >> 1, days)
    first = pick(bits, 2, max(days + 2 * overhang - length, 0) + 1) - overhang
    return max(first, 0), min(first + length, days)
