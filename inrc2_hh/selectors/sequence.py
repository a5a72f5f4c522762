"""Sequence-based selection (Kheiri and Keedwell, 2015), as in the competition's third place."""

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.env.observation import PROGRESS, acceptance_of
from inrc2_hh.selectors.protocol import Context, sample
from inrc2_hh.stored.tuning import Cooling

_RATE = 0.1


class SequenceBased:
    """Learns which heuristic should follow which, and where a sequence should end.

    The choices in a sequence are reinforced if more of its moves were accepted than on average:
    under the augmented Lagrangian, the true cost is no guide. It cools as `tuned` does.
    """

    def __init__(self, context: Context, cooling: Cooling) -> None:
        count = len(context.heuristics)
        self._transitions = np.ones((count, count))
        self._endings = np.ones((count, 2))
        self._cooling = cooling
        self._rng = context.rng
        self._current = int(self._rng.integers(count))
        # For each choice so far: the heuristic before, the one chosen, and whether to end there.
        self._sequence: list[tuple[int, int, int]] = []
        self._gain = self._mean_acceptance = 0.0

    def select(self, observation: np.ndarray) -> Choice:
        if self._sequence:
            accepted = acceptance_of(observation, self._current)
            self._mean_acceptance += _RATE * (accepted - self._mean_acceptance)
            self._gain += accepted - self._mean_acceptance
            _, _, has_ended = self._sequence[-1]
            if has_ended:
                self._close_sequence()
        following = sample(self._rng, self._transitions[self._current])
        ends = sample(self._rng, self._endings[following])
        self._sequence.append((self._current, following, ends))
        self._current = following
        return following, self._cooling(float(observation[PROGRESS])), {}

    def _close_sequence(self) -> None:
        if self._gain > 0:
            for before, heuristic, ends in self._sequence:
                self._transitions[before, heuristic] += 1
                self._endings[heuristic, ends] += 1
        self._sequence = []
        self._gain = 0.0
