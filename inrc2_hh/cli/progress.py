"""Time and cost while a search runs: one line that is redrawn, or off a terminal a few lines."""

import sys

from inrc2_hh.solve import progress as search

_REDRAW_SECONDS = 0.2
_FIRST_LINE_SECONDS = 1.0
# Off a terminal, each line comes this many times later than the one before.
_LATER = 1.5


class Progress:
    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._due = 0.0
        self._has_been_feasible = False

    def show(self, progress: search.Progress) -> None:
        """Serves as a search's `on_progress`."""
        seconds = progress.seconds
        is_news = not progress.hard and not self._has_been_feasible
        if seconds < self._due and not is_news:
            return
        if progress.hard:
            best = f"{progress.hard} hard violations"
        else:
            best = f"cost {progress.cost:.0f}"
            self._has_been_feasible = True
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
