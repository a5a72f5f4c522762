"""A probe: one problem played four times, with a network's outputs nudged.

There are two nudges, each played forwards and backwards from one seed: antithetic sampling with
common random numbers. The difference within a pair tells which way the outputs should go, and that
between the pairs how much a nudge costs in itself.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

# A play is recorded at this many points.
POINTS = 6
# How much of a nudge is a tilt from the start of a play to its end.
_TILT = 0.5


class Trail:
    """Nudges a network's outputs during one play, and notes what it saw and wanted."""

    def __init__(self, nudge: np.ndarray) -> None:
        self._level, self._tilt = nudge
        self._steps: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def nudged(self, observation: np.ndarray, outputs: np.ndarray, progress: float) -> np.ndarray:
        nudge = self._level + self._tilt * (2 * progress - 1)
        self._steps.append((observation, outputs, nudge))
        return np.asarray(outputs + nudge)

    def points(self) -> list[np.ndarray]:
        places = ((np.arange(POINTS) + 0.5) / POINTS * len(self._steps)).astype(int)
        return [np.array(part) for part in zip(*(self._steps[at] for at in places), strict=True)]


class Probes(NamedTuple):
    """The first axis is the probe, and the second its pair."""

    seen: np.ndarray  # by point and observation
    wanted: np.ndarray  # by point and output, before the nudge
    nudges: np.ndarray  # likewise, as played forwards
    levels: np.ndarray  # the cost forwards and backwards, on a scale of percent
    families: np.ndarray  # only by probe: problems of one family share what a nudge costs

    @classmethod
    def joined(cls, parts: Sequence["Probes"]) -> "Probes":
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def where(self, is_kept: np.ndarray) -> "Probes":
        return Probes(*(array[is_kept] for array in self))


def probe(
    play: Callable[[Trail, int], float], family: int, sizes: np.ndarray, rng: np.random.Generator
) -> Probes:
    """`play` takes a trail and a seed, and gives the level. `sizes` are those of the nudges."""
    pairs = []
    for _ in range(2):
        # Along a play, a tilt's mean square is a third of that at its ends.
        shares = np.array([[np.sqrt(1 - _TILT**2)], [_TILT * np.sqrt(3)]])
        nudge = shares * sizes * rng.standard_normal((2, len(sizes)))
        seed = int(rng.integers(2**31))
        trails = Trail(nudge), Trail(-nudge)
        levels = [play(trail, seed) for trail in trails]
        seen_ahead, wanted_ahead, nudges_ahead = trails[0].points()
        seen_back, wanted_back, nudges_back = trails[1].points()
        # In the mean of both, the nudge's own effect on what is seen cancels out.
        seen = (seen_ahead + seen_back) / 2
        wanted = (wanted_ahead + wanted_back) / 2
        pairs.append((seen, wanted, (nudges_ahead - nudges_back) / 2, levels))
    seen, wanted, nudges, costs = (np.array([part]) for part in zip(*pairs, strict=True))
    return Probes(seen, wanted, nudges, costs, np.array([family]))
