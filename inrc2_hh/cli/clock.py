"""A command's clock: it began with the process, and Ctrl-C or SIGTERM stops the search."""

import os
import signal
import sys
import threading
import time
from typing import NoReturn

from inrc2_hh.solve.clock import Clock

# After a signal, reading and laying out may go on for so much CPU time, since a search that has
# begun gives a roster. The second limit is on the wall clock, for a command that waits for input.
_PATIENCE_CPU_SECONDS = 1.5
_PATIENCE_SECONDS = 5.0
_POLL_SECONDS = 0.05


def stoppable_clock(leaving: float) -> Clock:
    """`leaving` is the seconds that the command keeps back, to write its result and end."""
    clock = Clock.of_process(leaving)

    def on_signal(*_: object) -> None:
        if not clock.is_stopped():
            clock.stop()
            threading.Thread(target=_quit_unless_searching, args=(clock,), daemon=True).start()

    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, on_signal)
    return clock


def _quit_unless_searching(clock: Clock) -> None:
    cpu_limit = time.process_time() + _PATIENCE_CPU_SECONDS
    limit = time.monotonic() + _PATIENCE_SECONDS
    while not clock.has_searched():
        if time.process_time() > cpu_limit or time.monotonic() > limit:
            quit_interrupted("before the search began")
        time.sleep(_POLL_SECONDS)


def quit_interrupted(when: str) -> NoReturn:
    """End the process from any thread. An ordinary exit would wait for the others."""
    try:
        print(f"interrupted {when}: nothing was written", file=sys.stderr, flush=True)
    finally:
        os._exit(128 + signal.SIGINT)
