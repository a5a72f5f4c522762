"""What the search needs to know of a problem."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from inrc2_hh.engine.window import Window
from inrc2_hh.settings.numbers import Numbers


class Task(Protocol):
    """A problem that is laid out once, and searched in any number of episodes."""

    work: int  # of an episode, unless it is given its own
    numbers: Numbers
    has_multipliers: bool
    heat: float  # a factor on every temperature
    nurses: Sequence[str]
    shifts: Sequence[str]
    # Along one future.
    weeks: float
    # How much of the window is forecast, and how much of the horizon lies beyond it.
    forecast_share: float
    horizon_share: float

    def pricing_interval(self, window: Window) -> int:
        """The work from one pricing to the next."""
        ...

    def with_numbers(self, numbers: Numbers) -> "Task":
        """The same problem under other tuning numbers."""
        ...

    def open(self, seed: int, draw: int = 0) -> Window:
        """A fresh window, under this draw of its futures if it has any."""
        ...

    def duties(self, rosters: Sequence[Any]) -> np.ndarray:
        """Rosters of the first days, as duties by nurse and day."""
        ...

    def rosters(self, window: Window, rows: np.ndarray) -> list[Any]:
        """The known days of a plan, with skills."""
        ...
