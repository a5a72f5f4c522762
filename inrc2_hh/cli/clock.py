"""A command's clock: it began with the process, and Ctrl-C or SIGTERM stops the search."""

import signal

from inrc2_hh.solve.clock import Clock


def stoppable_clock(leaving: float) -> Clock:
    """`leaving` is the seconds that the command keeps back, to write its result and end."""
    clock = Clock.of_process(leaving)
    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, clock.stop)
    return clock
