"""Automata for sequences, by shift-and string matching (Baeza-Yates and Gonnet, 1992)."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from inrc2_hh.engine.primitives.automaton import Automaton, charge
from inrc2_hh.model.kinds import SequenceRule, is_among
from inrc2_hh.model.ward import Ward


def sequence(
    ward: Ward, rule: SequenceRule, past: tuple[str | None, ...], employed: range
) -> Automaton:
    """A state is, as bits, the beginnings of the pattern that end yesterday; and the weekday."""
    length = len(rule.pattern)
    whole = 1 << length - 1
    # Without weekdays in the rule, all days are alike and count as day 0.
    cycle = 7 if rule.weekdays else 1

    @cache
    def fits(duty: str | None) -> int:
        places = (place for place, duties in enumerate(rule.pattern) if is_among(duty, duties))
        return sum(1 << place for place in places)

    def step(state: tuple[int, int], day: int, duty: str | None) -> tuple[tuple[int, int], int]:
        matched, weekday = state
        matched <<= 1
        if not rule.weekdays or weekday in rule.weekdays:
            matched |= 1
        matched &= fits(duty)
        charged = charge(rule, 1) if matched >= whole else 0
        return (matched & ~whole, (weekday + 1) % cycle), charged

    state = 0, ward.weekday(employed.start - len(past[-length:])) % cycle
    for duty in past[-length:]:
        state = step(state, 0, duty)[0]
    return Automaton(rule, rule, state, step, is_dated=False)


def dated_sequences(
    ward: Ward, rules: Sequence[SequenceRule], past: tuple[str | None, ...], employed: range
) -> Automaton:
    """Many at once, all hard or all soft. A state has a bit for each that is matched so far."""
    known = range(employed.start - len(past), employed.stop)
    occurrences = [
        (first, rule)
        for rule in rules
        for first in starts_of(ward, rule)
        if first in known and first + len(rule.pattern) - 1 in employed
    ]
    starting: dict[int, int] = defaultdict(int)
    ending: dict[int, int] = defaultdict(int)
    under_way = defaultdict(list)
    for bit, (first, rule) in enumerate(occurrences):
        starting[first] |= 1 << bit
        ending[first + len(rule.pattern) - 1] |= 1 << bit
        for day, duties in enumerate(rule.pattern, first):
            under_way[day].append((bit, duties))

    @cache
    def fits(day: int, duty: str | None) -> int:
        return sum(1 << bit for bit, duties in under_way[day] if is_among(duty, duties))

    @cache
    def charged(ended: int) -> int:
        total = 0
        while ended:
            bit = ended.bit_length() - 1
            total += charge(occurrences[bit][1], 1)
            ended ^= 1 << bit
        return total

    def step(matched: int, day: int, duty: str | None) -> tuple[int, int]:
        matched = (matched | starting[day]) & fits(day, duty)
        return matched & ~ending[day], charged(matched & ending[day])

    state = 0
    for day in range(min(starting, default=employed.start), employed.start):
        state = step(state, day, past[day - employed.start])[0]
    heaviest = max(rules, key=lambda rule: rule.weight or 0)
    return Automaton(heaviest, tuple(occurrences), state, step, is_dated=True)


def starts_of(ward: Ward, rule: SequenceRule) -> list[int]:
    """The days on which a sequence with `days` may start."""
    days = range(1 - len(rule.pattern), ward.days) if rule.weekdays else ()
    return sorted({*rule.days, *(day for day in days if ward.weekday(day) in rule.weekdays)})
