"""The clock, which only guards a search: work decides what it does."""

import math
import threading
import time


class Guard:
    """Watches the clock, and says how much work still fits when the plan no longer does.

    A cut changes the roster, so it comes only when the fastest pace yet seen would be too slow,
    and never before the last stretch of the time: until then the machine may still pick up.
    """

    # What a stopped search still spends, to cool down before its roster is written.
    _LAST_WORK = 30_000_000
    # Shares of the whole time: the last stretch, and a lap over which the pace is measured.
    _LAST_STRETCH, _LAP = 0.15, 0.02
    # A cut plans for this share of the time left, and is given back below the second share.
    _FILL, _TOO_EMPTY = 0.85, 0.6

    def __init__(self, deadline: float = math.inf) -> None:
        self.deadline = deadline
        self._stop = threading.Event()
        self._started: float | None = None
        self._lap_start = 0.0, 0  # the time, and the work then spent
        self._pace = self._fastest = 0.0

    def stop(self, *_: object) -> None:
        """Ask the search to finish at once. It can serve as a signal handler."""
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def twin(self) -> "Guard":
        """For a search that runs alongside: the same deadline and stop, but a pace of its own."""
        twin = Guard(self.deadline)
        twin._stop = self._stop
        return twin

    def pause(self, seconds: float) -> None:
        """Leave these seconds, which have just passed, out of all reckoning."""
        self.deadline += seconds
        if self._started is not None:
            self._started += seconds
            self._lap_start = self._lap_start[0] + seconds, self._lap_start[1]

    def work_that_fits(self, spent: int, left: int, uncut: int) -> int:
        """The work to plan for, if `left` is planned now and `uncut` would be without any cut."""
        now = time.monotonic()
        remaining = self.deadline - now
        if self.stopped:
            return min(left, self._LAST_WORK)
        if remaining <= 0:
            # Even with no time left, a search that has hardly begun goes on until it has a roster.
            return min(left, max(self._LAST_WORK - spent, 0))
        if self._started is None:
            self._started, self._lap_start = now, (now, spent)
        whole = self.deadline - self._started
        self._time_lap(now, spent, self._LAP * whole)
        if whole == math.inf or remaining > self._LAST_STRETCH * whole:
            return left
        fitting = remaining * self._pace
        if left == uncut:
            is_right = left <= remaining * self._fastest
        else:
            is_right = self._TOO_EMPTY * fitting <= left <= fitting
        return left if is_right else min(int(self._FILL * fitting), uncut)

    def _time_lap(self, now: float, spent: int, seconds: float) -> None:
        then, spent_then = self._lap_start
        if now - then >= seconds:
            latest = (spent - spent_then) / (now - then)
            self._fastest = max(self._fastest, latest)
            # One stall must not cut the rest to nothing.
            self._pace = (self._pace + latest) / 2 if self._pace else latest
            self._lap_start = now, spent
