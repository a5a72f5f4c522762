"""The shapes that an action can have. Each comes down to a heuristic, a temperature and levers."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from gymnasium import spaces

from inrc2_hh.engine.levers import LEVERS, Levers
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.stored.tuning import load_tuning

COLDEST = 0.05
HOTTEST = 100.0

# The heuristic's index, the temperature, and some levers. The others are set as `tuned` sets them.
Choice = tuple[int, float, Levers]


class Actions(Protocol):
    def space(self, heuristics: int) -> spaces.Space[Any]: ...

    def meaning(self, action: Any, progress: float) -> Choice: ...


class Pair:
    """A heuristic's index and a temperature in points, as a selector gives them.

    Levers may follow as a third part. Without them, the temperature is taken as it is.
    """

    def space(self, heuristics: int) -> spaces.Space[Any]:
        temperatures = spaces.Box(COLDEST, HOTTEST, (), np.float64)
        return spaces.Tuple((spaces.Discrete(heuristics), temperatures))

    def meaning(self, action: Any, progress: float) -> Choice:
        levers = action[2] if len(action) > 2 else {"heat": 1.0}
        return int(action[0]), float(action[1]), levers


class _Cooled:
    def __init__(self) -> None:
        self._cooling = load_tuning().cooling


class Discrete(_Cooled):
    """The heuristic alone. The temperature follows the cooling of `tuned`."""

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.Discrete(heuristics)

    def meaning(self, action: Any, progress: float) -> Choice:
        return int(np.asarray(action).item()), self._cooling(progress), {}


class Flat(_Cooled):
    """A score for each heuristic, of which the highest runs, and then each lever, heat first.

    All are from -1 to 1. A lever at 0 is a factor of 1, and the ends multiply and divide.
    """

    _WIDEST_FACTOR = 8.0

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.Box(-1, 1, (heuristics + len(LEVERS),), np.float32)

    def meaning(self, action: Any, progress: float) -> Choice:
        values = np.ravel(action)
        if np.isnan(values).any():
            raise InputError("a part of the action is not a number")
        scores = values[: -len(LEVERS)]
        powers = np.clip(values[-len(LEVERS) :], -1, 1)
        levers = dict(zip(LEVERS, (self._WIDEST_FACTOR**powers).tolist(), strict=True))
        return int(scores.argmax()), self._cooling(progress), levers


class Heats(_Cooled):
    """A heuristic, and one of a few factors on the cooling of `tuned`. PPO trains on these."""

    def __init__(self, factors: Sequence[float] = (0.5, 0.7, 1.0, 1.4, 2.0)) -> None:
        super().__init__()
        self._factors = list(factors)

    def space(self, heuristics: int) -> spaces.Space[Any]:
        return spaces.MultiDiscrete([heuristics, len(self._factors)])

    def meaning(self, action: Any, progress: float) -> Choice:
        return int(action[0]), self._factors[action[1]] * self._cooling(progress), {}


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
