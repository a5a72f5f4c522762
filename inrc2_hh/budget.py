"""From seconds to work. The search counts work, not time, so that a seed repeats it."""

import json
import logging
import math
import os
import time
from pathlib import Path

from inrc2_hh.formats.disk import make_folder, read_text, write_whole
from inrc2_hh.problem.errors import InputError

log = logging.getLogger(__name__)

# Units of work a second: half of what the reference machine does.
CAUTIOUS_RATE = 5e8
_START_UP = 1.0
_START_UP_PER_NURSE = 0.001
_SPEED_VERSION = 1


def allowance(nurses: int) -> float:
    """The competition's seconds for one week, and 10 at least."""
    return max(10.0, 10.0 + 3 * (nurses - 20))


def work_for(timeout: float, nurses: int) -> int:
    """The work that fits in a process that must end within `timeout` seconds."""
    if not (timeout > 0 and math.isfinite(timeout)):
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
    seconds = max(timeout - _START_UP - _START_UP_PER_NURSE * nurses, 0.1 * timeout)
    return max(1, min(int(seconds * work_rate()), 2**62))


def speed_file() -> Path:
    home = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    return Path(os.environ.get("INRC2_SPEED") or Path(home, "inrc2-hh", "speed.json"))


def work_rate() -> float:
    """The rate that `inrc2-hh benchmark` stored for this machine, or else the cautious one."""
    if not os.path.exists(speed_file()):
        return CAUTIOUS_RATE
    try:
        stored = json.loads(read_text(speed_file()))
        if stored["version"] != _SPEED_VERSION or not 0 < stored["work_per_second"] < 1e12:
            raise ValueError("unknown version, or a rate out of range")
        return float(stored["work_per_second"])
    except (ValueError, KeyError, TypeError) as error:
        log.warning("%s is ignored (%s): run inrc2-hh benchmark again.", speed_file(), error)
        return CAUTIOUS_RATE


def store_work_rate(rate: float) -> Path:
    make_folder(speed_file().parent)
    write_whole(
        speed_file(), json.dumps({"version": _SPEED_VERSION, "work_per_second": rate}) + "\n"
    )
    return speed_file()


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
        self.stopped = False
        self._started: float | None = None
        self._lap_start = 0.0, 0  # the time, and the work then spent
        self._pace = self._fastest = 0.0

    def stop(self, *_: object) -> None:
        """Ask the search to finish at once. It can serve as a signal handler."""
        self.stopped = True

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
