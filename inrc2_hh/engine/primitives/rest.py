"""Automata for rest: after a shift, and in each span of days."""

from collections.abc import Hashable
from functools import cache
from typing import NamedTuple

from inrc2_hh.engine.primitives.automaton import Automaton, charge
from inrc2_hh.model.kinds import ABSENT, RestRule, is_among
from inrc2_hh.model.spans import spans_of
from inrc2_hh.model.ward import BREAK, Ward

_DAY = 24 * 60
# No rest reaches further back than this many days.
_REACH = 20
_LARGEST_CLOCK_CHANGE = 120

# A shift, and how many days ago it began.
_Last = tuple[str, int]


class _Clock:
    """Where the clocks do not change, a rest is as long on any day."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self.changes = any(day >= -_REACH for day in ward.days_with_clock_change)
        self._spans = {shift.name: shift.span() for shift in ward.shifts}
        self._real_span = cache(ward.real_span)

    def between(self, last: _Last, shift: str, day: int) -> int:
        earlier, days_ago = last
        if self.changes:
            return self._real_span(shift, day)[0] - self._real_span(earlier, day - days_ago)[1]
        return days_ago * _DAY + self._spans[shift][0] - self._spans[earlier][1]

    def after_a_day_off(self, last: _Last | None, enough: int) -> _Last | None:
        """None once the rest is long enough whatever follows."""
        if last is None:
            return None
        earlier, days_ago = last
        shortest = (days_ago + 1) * _DAY - self._spans[earlier][1]
        if self.changes:
            shortest -= _LARGEST_CLOCK_CHANGE
        return None if shortest >= enough else (earlier, days_ago + 1)


class _Owing(NamedTuple):
    last: _Last | None  # the last shift, for as long as the rest after it may prove too short
    run: int  # the watched shifts in a row up to yesterday, as far as their number matters


def rest_after(
    ward: Ward, rule: RestRule, past: tuple[str | None, ...], employed: range
) -> Automaton:
    clock = _Clock(ward)

    def step(state: _Owing, day: int, duty: str | None) -> tuple[_Owing, int]:
        last = state.last
        if duty is None or duty == ABSENT:
            return _Owing(clock.after_a_day_off(last, rule.least), 0), 0
        if duty not in ward.shift_index:
            return _Owing(None, 0), 0
        is_watched = is_among(duty, rule.after)
        charged = 0
        if last is not None and clock.between(last, duty, day) < rule.least:
            goes_on = rule.after_block and is_watched and last[1] == 1
            charged = 0 if goes_on else charge(rule, 1)
        run = state.run + 1 if is_watched else 0
        needs_rest = run >= rule.after_run and ward.is_day_of(rule, day)
        return _Owing((duty, 1) if needs_rest else None, min(run, rule.after_run - 1)), charged

    state = _Owing(None, 0)
    recent = past[-(_REACH + rule.after_run) :]
    for day, duty in enumerate(recent, employed.start - len(recent)):
        state = step(state, day, duty)[0]
    return Automaton(rule, rule, state, step, is_dated=clock.changes or rule.has_days)


class _Resting(NamedTuple):
    """Spans are known by their last days."""

    last: _Last | None
    days_off: int
    lacking: frozenset[int]  # those that have begun, and have no long rest yet
    waiting: frozenset[int]  # those of them that the rest in hand falls in


def rest_in_spans(
    ward: Ward, rule: RestRule, nurse: int, past: tuple[str | None, ...], employed: range
) -> Automaton:
    def is_known(day: int) -> bool:
        if day >= employed.start:
            return True
        return day - employed.start >= -len(past) and past[day - employed.start] != BREAK

    spans = [
        span
        for span in spans_of(ward, rule)
        if span[-1] in employed
        and all(map(is_known, span))
        and ward.absences[nurse].isdisjoint(span)
    ]
    first_days = {span[-1]: span.start for span in spans}
    beginning = {span.start: frozenset([span[-1]]) for span in spans}
    clock = _Clock(ward)

    def step_in_days(state: _Resting, day: int, duty: str | None) -> tuple[_Resting, int]:
        days_off = min(state.days_off + 1, rule.least) if duty is None else 0
        lacking = state.lacking | beginning.get(day, frozenset())
        lacking = frozenset(
            e for e in lacking if min(days_off, day - first_days[e] + 1) < rule.least
        )
        charged = charge(rule, 1) if day in lacking else 0
        return state._replace(days_off=days_off, lacking=lacking - {day}), charged

    def step_in_minutes(state: _Resting, day: int, duty: str | None) -> tuple[_Resting, int]:
        lacking = state.lacking | beginning.get(day, frozenset())
        today = frozenset(end for end in lacking if end >= day)
        waiting = state.waiting
        if duty is not None and duty in ward.shift_index:
            if state.last and state.last[1] == 1:
                waiting = today
            if state.last and clock.between(state.last, duty, day) >= rule.least:
                lacking -= waiting
            last: _Last | None = duty, 1
            waiting = frozenset()
        else:
            if duty is None:
                waiting |= today
            last = None
            if duty in (None, ABSENT):
                last = clock.after_a_day_off(state.last, rule.least)
            if last is None:
                lacking -= waiting
                waiting = frozenset()
        missed = frozenset(end for end in lacking - waiting if end <= day)
        return _Resting(last, 0, lacking - missed, waiting), len(missed) * charge(rule, 1)

    step = step_in_days if rule.unit == "days" else step_in_minutes
    state = _Resting(None, 0, frozenset(), frozenset())
    earliest = min(beginning, default=employed.start) - _REACH
    for day in range(max(earliest, employed.start - len(past)), employed.start):
        state = step(state, day, past[day - employed.start])[0]

    def key_on(day: int) -> Hashable:
        """Nurses differ only in the spans that absence takes away."""
        return rule, day in beginning

    return Automaton(rule, (rule, tuple(spans)), state, step, is_dated=True, key_on=key_on)
