"""The clock, which only guards a search: work decides what it does."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


@dataclass
class Clock:
    """For a caller, such as a command, whose timeout covers more than the search.

    Attributes
    ----------
    started
        When the timeout began, by `time.monotonic`. By default, when the search begins.
    leaving
        Seconds by which the search must end before the timeout.
    saving
        More such seconds, for which no work is planned either.
    """

    started: float | None = None
    leaving: float = 0.0
    saving: float = 0.0
    _stop: threading.Event = field(default_factory=threading.Event, repr=False)
    _searched: threading.Event = field(default_factory=threading.Event, repr=False)

    @classmethod
    def of_process(cls, leaving: float = 0.0) -> "Clock":
        """One that began with this process."""
        return cls(time.monotonic() - time.process_time(), leaving)

    def running(self) -> "Clock":
        """This clock if it has started. If not, one that starts now and stops with it."""
        if self.started is None:
            return replace(self, started=time.monotonic())
        return self

    def elapsed(self) -> float:
        return 0.0 if self.started is None else time.monotonic() - self.started

    def skip(self, seconds: float) -> None:
        """Do not count these seconds, which went to compiling."""
        if self.started is not None:
            self.started += seconds

    def stop(self, *_: object) -> None:
        """Ask the search to finish at once. It can serve as a signal handler."""
        self._stop.set()

    def is_stopped(self) -> bool:
        return self._stop.is_set()

    def note_search(self) -> None:
        self._searched.set()

    def has_searched(self) -> bool:
        """Whether a search has begun, so that a stop now leaves a result to write."""
        return self._searched.is_set()


def a_moment_after(is_stopped: Callable[[], bool], seconds: float) -> Callable[[], bool]:
    """A stop that comes so many seconds after this one is first seen."""
    end = math.inf

    def is_over() -> bool:
        nonlocal end
        if is_stopped():
            end = min(end, time.monotonic() + seconds)
        return time.monotonic() >= end

    return is_over


class Guard:
    """Watches the clock, and says how much work still fits when the planned work no longer does.

    A cut changes the roster, so it comes only when the fastest pace yet seen would be too slow,
    and never before the last stretch of the time: until then the machine may still pick up.
    """

    # What a stopped search still spends, to cool down before its roster is written.
    _LAST_WORK = 30_000_000
    # Shares of the whole time: the last stretch, and a lap over which the pace is measured.
    _LAST_STRETCH = 0.15
    _LAP = 0.02
    # A cut plans for this share of the time left, and is given back below the second share.
    _FILL = 0.85
    _TOO_EMPTY = 0.6

    def __init__(self, deadline: float = math.inf, clock: Clock | None = None) -> None:
        self.deadline = deadline
        self.clock = clock or Clock()
        self._first_step: float | None = None
        self._lap_time = 0.0
        self._lap_work = 0
        self._pace = 0.0  # work a second
        self._fastest = 0.0

    @property
    def stopped(self) -> bool:
        return self.clock.is_stopped()

    def twin(self) -> "Guard":
        """For a search that runs alongside: the same deadline and stop, but a pace of its own."""
        return Guard(self.deadline, replace(self.clock))

    def skip(self, seconds: float) -> None:
        """Leave these seconds, which have just passed, out of all reckoning."""
        self.clock.skip(seconds)
        self.deadline += seconds
        if self._first_step is not None:
            self._first_step += seconds
            self._lap_time += seconds

    def work_that_fits(self, spent: int, left: int, uncut: int) -> int:
        """The work to plan for, if `left` is planned now and `uncut` would be without any cut."""
        self.clock.note_search()
        now = time.monotonic()
        remaining = self.deadline - now
        if self.stopped:
            return min(left, self._LAST_WORK)
        if remaining <= 0:
            # Even with no time left, a search that has hardly begun goes on until it has a roster.
            return min(left, max(self._LAST_WORK - spent, 0))
        if self._first_step is None:
            self._first_step = now
            self._start_lap(now, spent)
        whole = self.deadline - self._first_step
        if now - self._lap_time >= self._LAP * whole:
            self._end_lap(now, spent)
        if whole == math.inf or remaining > self._LAST_STRETCH * whole:
            return left
        fitting = remaining * self._pace
        if left == uncut:
            is_right = left <= remaining * self._fastest
        else:
            is_right = self._TOO_EMPTY * fitting <= left <= fitting
        return left if is_right else min(int(self._FILL * fitting), uncut)

    def _start_lap(self, now: float, spent: int) -> None:
        self._lap_time = now
        self._lap_work = spent

    def _end_lap(self, now: float, spent: int) -> None:
        latest = (spent - self._lap_work) / (now - self._lap_time)
        self._fastest = max(self._fastest, latest)
        # One stall must not cut the rest to nothing.
        self._pace = (self._pace + latest) / 2 if self._pace else latest
        self._start_lap(now, spent)
