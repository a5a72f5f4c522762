"""From seconds to work. The search counts work, not time, so that a seed repeats it."""

import math

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward

_START_UP_SECONDS = 1.0
_START_UP_SECONDS_PER_NURSE = 0.001
# However short the timeout, this share of it goes to the search.
_LEAST_SHARE = 0.1


def allowance(nurses: int) -> float:
    """The competition's seconds for one week, and 10 at least."""
    return max(10.0, 10.0 + 3 * (nurses - 20))


def usual_seconds(ward: Ward) -> float:
    """The time for a whole period, if none is given: 10 s for a small ward, 600 for the largest."""
    return float(min(max(round(len(ward.staff) * ward.days / 100), 10), 600))


def handling_seconds(ward: Ward) -> float:
    """About what it takes to read a ward and lay it out, or to score and write its roster."""
    cells = len(ward.staff) * ward.days
    return 40e-6 * len(ward.rules) + 20e-6 * cells + 0.2e-6 * cells * len(ward.shifts)


def work_for_period(timeout: float, ward: Ward, rate: float) -> int:
    searching = max(timeout - 2 * handling_seconds(ward), min(timeout, _START_UP_SECONDS))
    return work_for(searching, len(ward.staff), rate)


def work_for(timeout: float, nurses: int, rate: float) -> int:
    """The work that fits in a process that must end in `timeout` seconds, at `rate` a second."""
    if not (timeout > 0 and math.isfinite(timeout)):
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
    searching = timeout - _START_UP_SECONDS - _START_UP_SECONDS_PER_NURSE * nurses
    seconds = max(searching, _LEAST_SHARE * timeout)
    return max(1, min(int(seconds * rate), 2**62))
