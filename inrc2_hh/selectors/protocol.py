"""What a selector is."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Protocol

import numpy as np

from inrc2_hh.env.actions import Choice
from inrc2_hh.settings.options import Settings


class Selector(Protocol):
    """Picks each step of one episode."""

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        """The index of the next heuristic, the temperature to run it at, and perhaps levers."""
        ...


@dataclass(frozen=True)
class Context:
    """What a selector is made from.

    Attributes
    ----------
    heuristics, observations
        Their names, in the environment's order.
    rng
        The seeded source for all of the selector's random choices.
    settings
        Those of the run.
    """

    heuristics: Sequence[str]
    observations: Sequence[str]
    rng: np.random.Generator
    settings: Settings


SelectorFactory = Callable[[Context], Selector]


def sample(rng: np.random.Generator, weights: Iterable[float]) -> int:
    """An index, drawn in proportion to its weight. `Generator.choice` is much slower."""
    running = list(accumulate(weights))
    return min(bisect_right(running, rng.random() * running[-1]), len(running) - 1)
