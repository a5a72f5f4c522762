"""Holding the laying out of a ward to a run's clock and work."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

from inrc2_hh.engine.watching import watched_by
from inrc2_hh.solve.clock import a_moment_after
from inrc2_hh.solve.run import Run

log = logging.getLogger(__name__)

# After a stop, laying out may go on for so long, since a search that has begun gives a roster.
_PATIENCE_SECONDS = 1.5
# On the reference machine, which the estimate of handling is for.
_WORK_PER_SECOND = 1_000_000_000
# Starting up has these seconds to spare. Laying out never takes more than this share of the work.
_LEAST_FREE_SECONDS = 0.1
_MOST_SHARE = 0.5


class LayoutWatch:
    """A watcher for `engine.watching`. It answers a stop, and says when the time has run out.

    How much work the automata take shows only as they are made. What is beyond the time that was
    set aside comes off the run's work. It is counted and not timed, so the run still repeats.
    """

    def __init__(self, run: Run) -> None:
        self.whole_work = run.work
        self._run = run
        self._free_work = int(_WORK_PER_SECOND * max(run.handling_seconds, _LEAST_FREE_SECONDS))
        self._spent = 0
        self._must_end = a_moment_after(run.guard.clock.is_stopped, _PATIENCE_SECONDS)
        self._has_warned = False

    def __call__(self, work: int) -> None:
        run = self._run
        if run.trace:  # The search has begun, and keeps to the clock by itself.
            return
        if self._must_end():
            raise KeyboardInterrupt
        self._spent += work
        excess = max(self._spent - self._free_work, 0)
        run.work = self.whole_work - min(excess, int(_MOST_SHARE * self.whole_work))
        if time.monotonic() > run.guard.deadline and not self._has_warned:
            self._has_warned = True
            log.warning(
                "warning: the timeout is too short to lay this ward out, so it may be passed "
                "and leaves no time to search. Give a longer one."
            )


@contextmanager
def watching_layout(run: Run) -> Iterator[LayoutWatch]:
    """Whatever is laid out within it keeps to the run's clock and work."""
    watch = LayoutWatch(run)
    with watched_by(watch):
        yield watch
