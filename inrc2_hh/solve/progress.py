"""Telling a caller how a search is going, and letting the caller stop it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from inrc2_hh.solve.clock import Clock

if TYPE_CHECKING:
    import numpy as np

    from inrc2_hh.engine.search import Quality, Search
    from inrc2_hh.engine.tasks.protocol import Task


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `on_progress` is given one after each step, many times a second.

    If `on_progress` returns True, the search cools down for a moment and returns its best roster.
    It is always called in the thread that started the search, and looking changes no result.

    Attributes
    ----------
    seconds
        Since the search began, without the time for compiling.
    share
        Of the work that is done, from 0 to 1.
    cost
        The search's own cost of the best roster so far. It includes a penalty for each hard
        violation, the cost of changes in mending, and the lookahead in the competition.
    hard
        The amount by which that roster breaks hard rules.
    best
        Call it for that roster: a ward's `Rota`, or the `Roster` of the competition's week in hand.
    """

    seconds: float
    share: float
    cost: float
    hard: int
    best: Callable[[], Any] = field(repr=False, compare=False)


OnProgress = Callable[[Progress], bool | None]


class Reporter:
    """Keeps the best roster of a run's episodes and jobs, and tells `on_progress` of it."""

    def __init__(self, on_progress: OnProgress, clock: Clock) -> None:
        self._on_progress = on_progress
        self._clock = clock
        self._thread = threading.current_thread()
        self._lock = threading.Lock()
        self._best: tuple[Quality, Callable[[], Any]] | None = None

    def note(self, search: "Search") -> None:
        with self._lock:
            if self._best is None or search.best < self._best[0]:
                self._best = search.best, partial(_roster, search.task, search.best_rows)

    def tell(self, share: float) -> None:
        is_callers_thread = threading.current_thread() is self._thread
        if self._best is None or not is_callers_thread or self._clock.is_stopped():
            return
        quality, roster = self._best
        seconds = self._clock.elapsed()
        if self._on_progress(
            Progress(seconds, share, quality.objective, quality.violations, roster)
        ):
            self._clock.stop()


def _roster(task: "Task", rows: "np.ndarray") -> Any:
    """In a window of its own, so that the search's is not disturbed."""
    return task.rosters(task.open(0), rows)[0]
