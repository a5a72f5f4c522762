"""From seconds to work. The search counts work, not time, so that a seed repeats it."""

import math
from numbers import Number
from typing import NamedTuple

from inrc2_hh.model.errors import InputError, require_type
from inrc2_hh.model.kinds import CountRule, PairRule, RestRule, SequenceRule, WardRule
from inrc2_hh.model.ward import Ward

_START_UP_SECONDS = 1.0
_START_UP_SECONDS_PER_NURSE = 0.001
# However short the timeout, this share of it goes to the search.
_LEAST_SHARE = 0.1
_MOST_WORK = 2**62


class Timing(NamedTuple):
    """What a problem's size means for its time."""

    nurses: int
    usual_seconds: float  # the timeout, if none is given
    handling_seconds: float = 0.0  # to read it and lay it out, or to score and write its roster

    def work_in(self, timeout: float, rate: float) -> int:
        """The work for a process that must end in `timeout` seconds, at `rate` a second."""
        handled = max(timeout - 2 * self.handling_seconds, min(timeout, _START_UP_SECONDS))
        searching = handled - _START_UP_SECONDS - _START_UP_SECONDS_PER_NURSE * self.nurses
        seconds = max(searching, _LEAST_SHARE * handled)
        return max(1, min(int(seconds * rate), _MOST_WORK))


def allowance(nurses: int) -> float:
    """The competition's seconds for one week, and 10 at least."""
    return max(10.0, 10.0 + 3 * (nurses - 20))


def week_timing(nurses: int) -> Timing:
    return Timing(nurses, allowance(nurses))


def period_timing(ward: Ward) -> Timing:
    """The usual time is 10 s for a small ward, and 600 s for the largest."""
    require_type("the ward", ward, Ward)
    cells = len(ward.staff) * ward.days
    usual = float(min(max(round(cells / 100), 10), 600))
    handling = 40e-6 * len(ward.rules) + 20e-6 * cells + 0.2e-6 * cells * len(ward.shifts)
    handling += sum(_further_seconds(ward, rule) for rule in ward.rules)
    return Timing(len(ward.staff), usual, handling)


def _further_seconds(ward: Ward, rule: WardRule) -> float:
    """For the kinds of rule that are slow to lay out or to score."""
    if isinstance(rule, SequenceRule) and not rule.days:
        return 3e-6 * len(rule.pattern) ** 2
    if isinstance(rule, PairRule):
        pairs = len(ward.bound_by(rule)) * len(ward.members(rule.others))
        return 2.5e-6 * pairs * len(ward.days_of(rule))
    if isinstance(rule, RestRule):
        return 8e-6 * len(ward.bound_by(rule)) * ward.days
    if isinstance(rule, CountRule) and rule.step:
        return 20e-6 * len(ward.bound_by(rule)) * ward.days / rule.step
    return 0.0


def require_seconds(timeout: float) -> None:
    require_type("the timeout", timeout, Number)
    if not (timeout > 0 and math.isfinite(timeout)):
        raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
