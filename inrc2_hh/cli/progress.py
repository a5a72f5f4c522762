"""Time and cost while a search runs: one line that is redrawn, or off a terminal a few lines."""

import sys
import time

_REDRAW_SECONDS, _FIRST_LINE_SECONDS = 0.2, 1.0
# Off a terminal, each line comes this many times later than the one before.
_LATER = 1.5


class Progress:
    def __init__(self, started: float) -> None:
        self._started, self._is_live = started, sys.stderr.isatty()
        self._due, self._has_been_feasible = 0.0, False

    def show(self, standing: tuple[int, float]) -> None:
        (missing, cost), seconds = standing, time.monotonic() - self._started
        is_news = not missing and not self._has_been_feasible
        if seconds < self._due and not is_news:
            return
        self._has_been_feasible |= not missing
        best = f"{missing} hard violations" if missing else f"cost {cost:.0f}"
        line = f"{seconds:6.1f} s  {best}"
        if self._is_live:
            self._due = seconds + _REDRAW_SECONDS
            print(f"\r{line:40}", end="", file=sys.stderr, flush=True)
        else:
            self._due = max(seconds * _LATER, _FIRST_LINE_SECONDS)
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._is_live:
            print(f"\r{'':40}\r", end="", file=sys.stderr, flush=True)
