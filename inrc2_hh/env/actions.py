"""The shapes that an action can have. Each comes down to a heuristic and a temperature."""

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from gymnasium import spaces

from inrc2_hh.problem.errors import InputError, require_known
from inrc2_hh.stored.tuning import load_tuning

COLDEST, HOTTEST = 0.05, 100.0


class Actions(Protocol):
    def space(self, heuristics: int) -> spaces.Space[Any]: ...

    def meaning(self, action: Any, progress: float) -> tuple[int, float]:
        """The heuristic's index and the temperature."""
        ...


class Pair:
    """A heuristic's index and a temperature in points, as a selector gives them."""

    def space(self, heuristics: int) -> spaces.Space[Any]:
        temperatures = spaces.Box(COLDEST, HOTTEST, (), np.float64)
        return spaces.Tuple((spaces.Discrete(heuristics), temperatures))

    def meaning(self, action: Any, progress: float) -> tuple[int, float]:
        return int(action[0]), float(action[1])


class _Cooled:
    def __init__(self) -> None:
        self._cooling = load_tuning().cooling


class Discrete(_Cooled):
    """The heuristic alone. The temperature follows the cooling of `tuned`."""

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.Discrete(heuristics)

    def meaning(self, action: Any, progress: float) -> tuple[int, float]:
        return int(np.asarray(action).item()), self._cooling(progress)


class Flat(_Cooled):
    """A score for each heuristic, of which the highest runs, and then the heat.

    All are from -1 to 1. A heat of 0 is the cooling of `tuned`; the ends multiply and divide it.
    """

    _WIDEST_FACTOR = 30.0

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.Box(-1, 1, (heuristics + 1,), np.float32)

    def meaning(self, action: Any, progress: float) -> tuple[int, float]:
        *scores, heat = np.ravel(action).tolist()
        if any(map(math.isnan, scores)):
            raise InputError("a heuristic's score is not a number")
        factor = self._WIDEST_FACTOR ** float(np.clip(heat, -1, 1))
        return scores.index(max(scores)), factor * self._cooling(progress)


class Heats(_Cooled):
    """A heuristic, and one of a few factors on the cooling of `tuned`. Our policy has these."""

    def __init__(self, factors: Sequence[float] = (0.5, 0.7, 1.0, 1.4, 2.0)) -> None:
        super().__init__()
        self._factors = list(factors)

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.MultiDiscrete([heuristics, len(self._factors)])

    def meaning(self, action: Any, progress: float) -> tuple[int, float]:
        return int(action[0]), self._factors[action[1]] * self._cooling(progress)


_NAMED: dict[str, type[Actions]] = {
    "pair": Pair,
    "discrete": Discrete,
    "flat": Flat,
    "multidiscrete": Heats,
}


def actions_of(actions: str | Actions) -> Actions:
    if not isinstance(actions, str):
        return actions
    require_known("kind of action", actions, _NAMED)
    return _NAMED[actions]()
