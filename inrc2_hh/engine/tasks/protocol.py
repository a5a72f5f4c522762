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
    has_multipliers: bool  # if not, cover always costs what the rules say
    is_whole_period: bool  # or else a window on a longer horizon
    heat: float  # a factor on every temperature
    nurses: Sequence[str]
    shifts: Sequence[str]
    # Along one future.
    weeks: float
    # How much of the window is forecast, and how much of the horizon lies beyond it.
    forecast_share: float
    horizon_share: float

    def update_interval(self, window: Window) -> int:
        """The work from one update of the multipliers to the next."""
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

    def held_duties(self, rosters: Sequence[Any]) -> np.ndarray:
        """Likewise, but exactly as given. Raises `InputError` if they cannot be held."""
        ...

    def rosters(self, window: Window, rows: np.ndarray) -> list[Any]:
        """The known days of these rows, with skills."""
        ...
