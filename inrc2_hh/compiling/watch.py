"""Noticing that Numba compiles, so as to say so and to leave that time off the clock."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

log = logging.getLogger(__name__)


class Watch(event.Listener):
    """Whether anything had to be compiled, and the seconds that were lost if so."""

    def __init__(self) -> None:
        self.has_compiled = False
        self.seconds = 0.0

    def on_start(self, _: Any) -> None:
        if not self.has_compiled:
            self.has_compiled = True
            log.warning("Compiling the search kernels, which is not counted as solving time.")

    def on_end(self, _: Any) -> None:
        pass

    @contextmanager
    def watching(self) -> Iterator[None]:
        started = time.monotonic()
        with event.install_listener("numba:compile", self):
            yield
        if self.has_compiled:
            self.seconds = time.monotonic() - started
