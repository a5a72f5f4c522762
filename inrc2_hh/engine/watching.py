"""A way to look in on laying a ward out, which takes seconds if it is large and has many rules.

The long loops call `look_in`. They lie deep below whoever holds the clock, so the watcher is kept
for the thread and not passed down. It may end the laying out by raising, but never changes it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_WATCHER: ContextVar[Callable[[int], None] | None] = ContextVar("watcher", default=None)

# The work of one step of an automaton, in Python.
WORK_PER_STEP = 2_500


@contextmanager
def watched_by(watcher: Callable[[int], None]) -> Iterator[None]:
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def look_in(work: int = 0) -> None:
    """Tell the watcher, if there is one, of this much work."""
    watcher = _WATCHER.get()
    if watcher is not None:
        watcher(work)
