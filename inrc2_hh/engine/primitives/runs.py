"""Automata for runs: of days, of weekends, and of listed lengths."""

from itertools import takewhile
from typing import NamedTuple

from inrc2_hh.engine.primitives.automaton import Automaton, charge
from inrc2_hh.model.kinds import ABSENT, RunRule, is_among
from inrc2_hh.model.spans import weekend_of, works_weekend
from inrc2_hh.model.ward import BREAK, Ward


class _Run(NamedTuple):
    length: int
    is_open: bool  # whether it may be longer than is known, and so is never too short
    over: int  # how much of it has been charged as too long, where the cost grows with that


_OPEN = _Run(0, True, 0)


def _extended(rule: RunRule, most: int | None, run: _Run, is_on: bool | None) -> tuple[_Run, int]:
    """After one more day or weekend. `is_on` is None for one that is neither on nor off."""
    least = rule.least or 0
    if is_on is None:
        return _OPEN, 0
    if not is_on:
        shortfall = max(least - run.length, 0) if run.length and not run.is_open else 0
        return _Run(0, False, 0), charge(rule, shortfall)
    over = run.over
    charged = 0
    if most is not None and run.length >= most:
        charged = charge(rule, over + 1) - charge(rule, over)
        if rule.growth != "linear" and not rule.hard:
            over += 1
    # Beyond the last limit, all lengths behave alike.
    cap = max(least if most is None else most, 1)
    return _Run(min(run.length + 1, cap), run.is_open and run.length + 1 < least, over), charged


def run_of_days(ward: Ward, rule: RunRule, past: tuple[str | None, ...]) -> Automaton:
    def is_on(duty: str | None) -> bool | None:
        return None if duty == ABSENT else is_among(duty, rule.duties)

    carried = len(list(takewhile(is_on, reversed(past))))
    is_open = carried == len(past) or past[-carried - 1] == ABSENT
    # A most that cannot be reached would only make states.
    most = rule.most if rule.most is not None and rule.most < carried + ward.days else None
    cap = max((rule.least or 0) if most is None else most, 1)

    def step(run: _Run, day: int, duty: str | None) -> tuple[_Run, int]:
        return _extended(rule, most, run, is_on(duty))

    return Automaton(rule, (rule, most), _Run(min(carried, cap), is_open, 0), step, is_dated=False)


class _Weekends(NamedTuple):
    run: _Run
    is_worked: bool  # this and the next are of the weekend in hand
    is_in_doubt: bool  # whether it has a day of absence, or one that is not known


def run_of_weekends(
    ward: Ward, rule: RunRule, past: tuple[str | None, ...], employed: range
) -> Automaton:
    """A weekend joins the run on the first day that it is worked, or else on its last."""
    counts_free = rule.duties == (None,)

    def step(state: _Weekends, day: int, duty: str | None) -> tuple[_Weekends, int]:
        weekend = weekend_of(ward, rule, day)
        if weekend is None:
            return state, 0
        run, is_worked, is_in_doubt = state
        charged = 0
        if not is_worked and works_weekend(ward, rule, day, duty):
            is_worked = True
            run, charged = _extended(rule, rule.most, run, not counts_free)
        if duty in (ABSENT, BREAK) and ward.weekday(day) in rule.weekend:
            is_in_doubt = True
        if day < weekend[-1]:
            return _Weekends(run, is_worked, is_in_doubt and not is_worked), charged
        if not is_worked:
            run, charged = _extended(rule, rule.most, run, None if is_in_doubt else counts_free)
        return _Weekends(run, False, False), charged

    state = _Weekends(_OPEN, False, False)
    # A week of unknown days comes first, so that a weekend which is partly known is in doubt.
    for day, duty in enumerate((*[BREAK] * 7, *past), employed.start - len(past) - 7):
        state = step(state, day, duty)[0]
    return Automaton(rule, rule, state._replace(run=state.run._replace(over=0)), step, True)


class _Block(NamedTuple):
    worked: int
    length: int  # with the days off that bridge it
    is_open: bool


def run_of_listed_lengths(
    rule: RunRule, past: tuple[str | None, ...], employed: range
) -> Automaton:
    lengths = rule.lengths or ()
    cap = max(lengths, default=0) + 1

    def step(block: _Block, day: int, duty: str | None) -> tuple[_Block, int]:
        if duty == ABSENT:
            return _Block(0, 0, True), 0
        if is_among(duty, rule.duties):
            return _Block(min(block.worked + 1, cap), min(block.length + 1, cap), block.is_open), 0
        if duty is None and day in rule.bridges:
            return block._replace(length=min(block.length + 1, cap)), 0
        fits = any(block.worked <= length <= block.length for length in lengths)
        is_broken = block.worked and not block.is_open and not fits
        return _Block(0, 0, False), charge(rule, 1) if is_broken else 0

    block = _Block(0, 0, True)
    if rule.carried is None:
        for day, duty in enumerate(past, employed.start - len(past)):
            block = step(block, day, duty)[0]
    else:
        block = _Block(min(rule.carried, cap), min(rule.carried, cap), False)
    key = rule.duties, lengths, rule.bridges, rule.weight
    return Automaton(rule, key, block, step, is_dated=bool(rule.bridges))
