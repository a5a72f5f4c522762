"""A sequence-based selector, of the kind that the competition's third-placed entry used."""

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS, acceptance_of
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.tuning import Cooling

_RATE = 0.1


class SequenceBased:
    """Learns which heuristic should follow which, and where a sequence should end.

    The choices in a sequence are reinforced if more of its moves were accepted than is usual: under
    soft cover, the true cost is no guide. It cools as `tuned` does.
    """

    def __init__(self, context: Context, cooling: Cooling) -> None:
        count = len(context.heuristics)
        self._transitions, self._endings = np.ones((count, count)), np.ones((count, 2))
        self._cooling, self._rng = cooling, context.rng
        self._current = int(self._rng.integers(count))
        self._sequence: list[tuple[int, int, int]] = []
        self._gain = self._usual = 0.0

    def select(self, observation: np.ndarray) -> Choice:
        if self._sequence:
            accepted = acceptance_of(observation, self._current)
            self._usual += _RATE * (accepted - self._usual)
            self._gain += accepted - self._usual
        if self._sequence and self._sequence[-1][2]:
            for before, heuristic, ends in self._sequence if self._gain > 0 else ():
                self._transitions[before, heuristic] += 1
                self._endings[heuristic, ends] += 1
            self._sequence, self._gain = [], 0.0
        following = sample(self._rng, self._transitions[self._current])
        self._sequence.append(
            (self._current, following, sample(self._rng, self._endings[following]))
        )
        self._current = following
        return following, self._cooling(float(observation[PROGRESS])), {}
