"""Noticing that Numba compiles, so as to say so and to leave that time off the clock."""

import logging
import time
from contextlib import AbstractContextManager
from typing import Any, cast

from numba.core import event

log = logging.getLogger(__name__)


class Watch(event.Listener):
    """Whether anything had to be compiled, and for how many seconds so far."""

    def __init__(self) -> None:
        self.has_compiled = False
        self.seconds = 0.0
        self._starts: list[float] = []  # A function's callees are compiled in the midst of it.

    def on_start(self, _: Any) -> None:
        self._starts.append(time.monotonic())
        self.announce()

    def announce(self) -> None:
        if not self.has_compiled:
            self.has_compiled = True
            log.warning("Compiling the search kernels, which is not counted as solving time.")

    def on_end(self, _: Any) -> None:
        started = self._starts.pop() if self._starts else time.monotonic()
        if not self._starts:
            self.seconds += time.monotonic() - started

    def watching(self) -> AbstractContextManager[None]:
        return cast(AbstractContextManager[None], event.install_listener("numba:compile", self))
