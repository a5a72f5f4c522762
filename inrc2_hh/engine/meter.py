"""Counting the work of a method that runs in Python, so that it ends where it ended before."""

from collections.abc import Callable


class OutOfWork(Exception):
    """The method must end here."""


class Meter:
    """`is_interrupted` is asked at each charge. A replay with `limit` at `spent` ends alike."""

    def __init__(self, limit: int, is_interrupted: Callable[[], bool] = bool) -> None:
        self.limit = limit
        self.spent = 0
        self.was_interrupted = False
        self.is_interrupted = is_interrupted

    def charge(self, work: float) -> None:
        """Raises `OutOfWork` once the limit is reached."""
        self.spent += max(int(work), 1)
        if self.spent >= self.limit:
            raise OutOfWork
        if self.is_interrupted():
            self.was_interrupted = True
            raise OutOfWork
