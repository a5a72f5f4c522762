"""The plain scorer's part for one nurse's row.

A day of leave or sickness is neither work nor a day off. It ends a run without making it too short,
and is no day of a sequence.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from inrc2_hh.model.breach import EMPLOYED, Breach, limit_passed
from inrc2_hh.model.counts import Count, total_of
from inrc2_hh.model.kinds import (
    ABSENT,
    CellRule,
    RatioRule,
    RestRule,
    RunRule,
    SequenceRule,
    is_among,
)
from inrc2_hh.model.rota import Row
from inrc2_hh.model.spans import spans_of, weekend_of, works_weekend
from inrc2_hh.model.ward import BREAK, Ward


def row_breaches(ward: Ward, index: int, row: Row, counts: list[list[Count]]) -> Iterator[Breach]:
    """What one nurse's row breaks, given that nurse's counts."""
    line = _Line(ward, index, row)
    name = line.nurse
    for day, shift in enumerate(row):
        if shift and day not in line.employed:
            yield Breach(EMPLOYED, 1, (day,), name, shift=shift)
    for rule in ward.rules_of[index]:
        if isinstance(rule, CellRule):
            for day in ward.days_of(rule):
                if day in line.employed and is_among(row[day], rule.duties) != rule.wanted:
                    yield Breach(rule, 1, (day,), name, shift=row[day])
        elif not line.employed:
            continue
        elif isinstance(rule, RunRule) and rule.lengths is not None:
            yield from _blocks(rule, line)
        elif isinstance(rule, RunRule):
            steps = _weekends(rule, line) if rule.unit == "weekends" else _days(rule, line)
            yield from _runs(rule, name, steps)
        elif isinstance(rule, SequenceRule):
            yield from _sequences(rule, line)
        elif isinstance(rule, RestRule):
            yield from _rest_in_spans(rule, line) if rule.per else _rests(rule, line)
        elif isinstance(rule, RatioRule):
            yield from _ratio(rule, line)
    for spans in counts:
        for count, worked in zip(spans, _worked_in(spans, line), strict=True):
            total = count.before + worked
            limit = limit_passed(total, count.least, count.most)
            if limit is not None:
                ends = count.days[0], count.days[-1]
                yield Breach(count.rule, count.excess(total), ends, name, total, limit)


class _Line:
    """A nurse's known days, `days`: those before the period, and those that she is employed on."""

    def __init__(self, ward: Ward, index: int, row: Row) -> None:
        self.ward = ward
        self.nurse = ward.staff[index].name
        self.employed = ward.employed(ward.staff[index])
        self.absent = ward.absences[index]
        past = ward.known_past(index)
        own = [row[day] or (ABSENT if day in self.absent else None) for day in self.employed]
        self.duties = [*past, *own]
        self.days = range(self.employed.start - len(past), self.employed.stop)

    def duty_on(self, day: int) -> str | None:
        return self.duties[day - self.days.start] if day in self.days else BREAK


def _worked_in(spans: list[Count], line: _Line) -> list[int]:
    """The sum over each of one rule's spans. Where they roll, each day is worked out only once."""
    if not spans or not spans[0].rule.step:
        return [total_of(line.ward, count.rule, count.days, line.duty_on) for count in spans]
    days = {day for count in spans for day in count.days}
    amounts = {day: total_of(line.ward, spans[0].rule, [day], line.duty_on) for day in days}
    return [sum(amounts[day] for day in count.days) for count in spans]


class _Step(NamedTuple):
    """A day or a weekend, by its day in the period. One before the period has none."""

    day: int | None
    is_on: bool
    is_absent: bool


def _days(rule: RunRule, line: _Line) -> list[_Step]:
    def is_on(duty: str | None) -> bool:
        return duty != ABSENT and is_among(duty, rule.duties)

    past = line.duties[: line.employed.start - line.days.start]
    # Only the run that is still open matters, and the day before it.
    carried = len(list(takewhile(is_on, reversed(past))))
    earlier = past[max(len(past) - carried - 1, 0) :]
    steps = [_Step(None, is_on(duty), duty == ABSENT) for duty in earlier]
    for day, duty in zip(line.employed, line.duties[len(past) :], strict=True):
        steps.append(_Step(day, is_on(duty), duty == ABSENT))
    return steps


def _weekends(rule: RunRule, line: _Line) -> list[_Step]:
    """One that is not worked, and is partly unknown or absent, is neither worked nor free."""
    ward = line.ward
    steps = []
    for days in dict.fromkeys(filter(None, (weekend_of(ward, rule, day) for day in line.days))):
        worked = [day for day in days if works_weekend(ward, rule, day, line.duty_on(day))]
        proper = [line.duty_on(day) for day in days if ward.weekday(day) in rule.weekend]
        is_neither = not worked and (ABSENT in proper or BREAK in proper)
        is_on = not is_neither and bool(worked) != (rule.duties == (None,))
        settled = worked[0] if worked else min(days[-1], line.employed[-1])
        steps.append(_Step(settled if settled in line.employed else None, is_on, is_neither))
    return steps


def _runs(rule: RunRule, nurse: str, steps: Sequence[_Step]) -> Iterator[Breach]:
    for is_on, group in groupby(range(len(steps)), lambda place: steps[place].is_on):
        if not is_on:
            continue
        places = list(group)
        length = len(places)
        days = tuple(day for place in places if (day := steps[place].day) is not None)
        # Days over the most before the period were charged then.
        over = 0 if rule.most is None else min(length - rule.most, len(days))
        if over > 0:
            yield Breach(rule, over, days[-over:], nurse, length, rule.most or 0)
        if places[0] == 0 or places[-1] == len(steps) - 1:  # It may be longer than is known.
            continue
        before = steps[places[0] - 1]
        after = steps[places[-1] + 1]
        if before.is_absent or after.is_absent or after.day is None:
            continue
        if rule.least is not None and length < rule.least:
            yield Breach(rule, rule.least - length, days or (after.day,), nurse, length, rule.least)


def _blocks(rule: RunRule, line: _Line) -> Iterator[Breach]:
    """Runs whose length is none of those listed."""
    known = list(zip(line.days, line.duties, strict=True))
    start = line.employed.start
    if rule.carried is not None:
        earlier = [(day, "carried") for day in range(start - rule.carried, start)]
        known = [(start - rule.carried - 1, BREAK), *earlier, *known[start - line.days.start :]]

    def is_worked(day: int, duty: str | None) -> bool:
        is_carried = rule.carried is not None and start - rule.carried <= day < start
        return is_carried or (duty != ABSENT and is_among(duty, rule.duties))

    def is_in_run(place: int) -> bool:
        day, duty = known[place]
        return is_worked(day, duty) or (duty is None and day in rule.bridges)

    for is_in, group in groupby(range(len(known)), is_in_run):
        places = list(group)
        if not is_in or places[0] == 0 or places[-1] == len(known) - 1:
            continue
        next_day, next_duty = known[places[-1] + 1]
        if next_day < start or ABSENT in (next_duty, known[places[0] - 1][1]):
            continue
        worked = sum(is_worked(*known[place]) for place in places)
        if worked and not any(worked <= length <= len(places) for length in rule.lengths or ()):
            days = tuple(known[place][0] for place in places if known[place][0] >= start)
            yield Breach(rule, 1, days or (start,), line.nurse, worked)


def _sequences(rule: SequenceRule, line: _Line) -> Iterator[Breach]:
    """Each one that ends in the period."""
    length = len(rule.pattern)
    firsts = range(
        max(line.employed.start - length + 1, line.days.start), line.days.stop - length + 1
    )
    if rule.days or rule.weekdays:
        weekly = (day for day in firsts if line.ward.weekday(day) in rule.weekdays)
        starts: Sequence[int] = sorted({*rule.days, *(weekly if rule.weekdays else ())})
    else:
        starts = firsts
    for first in starts:
        if first not in firsts:
            continue
        place = first - line.days.start
        if all(map(is_among, line.duties[place : place + length], rule.pattern)):
            days = tuple(range(max(first, line.employed.start), first + length))
            yield Breach(rule, 1, days, line.nurse, shift=line.duty_on(days[-1]))


def _ratio(rule: RatioRule, line: _Line) -> Iterator[Breach]:
    shifts = [duty for duty in map(line.duty_on, line.employed) if duty not in (None, ABSENT)]
    on_duties = sum(is_among(shift, rule.duties) for shift in shifts)
    percentage = 100 * on_duties // max(len(shifts), 1)
    limit = limit_passed(percentage, rule.least, rule.most)
    if limit is not None:
        ends = line.employed[0], line.employed[-1]
        yield Breach(rule, abs(percentage - limit), ends, line.nurse, percentage, limit)


class _Gap(NamedTuple):
    """The time between two shifts, given by their days."""

    last: int
    next: int
    minutes: int


def _gaps(line: _Line, days: range) -> list[_Gap]:
    ward = line.ward
    gaps = []
    not_resting = [day for day in days if line.duty_on(day) not in (None, ABSENT)]
    for last, following in pairwise(not_resting):
        one = line.duty_on(last)
        other = line.duty_on(following)
        if one in ward.shift_index and other in ward.shift_index:
            minutes = ward.real_span(other or "", following)[0] - ward.real_span(one or "", last)[1]
            gaps.append(_Gap(last, following, minutes))
    return gaps


def _rests(rule: RestRule, line: _Line) -> Iterator[Breach]:
    """Each rest that ends in the period, and is too short."""
    reach = rule.least // (24 * 60) + 4
    for gap in _gaps(line, range(line.employed.start - reach, line.employed.stop)):
        if gap.next not in line.employed or not line.ward.is_day_of(rule, gap.last):
            continue
        run = range(gap.last + 1 - rule.after_run, gap.last + 1)
        duties = [line.duty_on(day) for day in run]
        if BREAK in duties or not all(is_among(duty, rule.after) for duty in duties):
            continue
        shift = line.duty_on(gap.next)
        goes_on = rule.after_block and gap.next == gap.last + 1 and is_among(shift, rule.after)
        if gap.minutes < rule.least and not goes_on:
            days = tuple(range(max(run.start, line.employed.start), gap.next + 1))
            yield Breach(rule, 1, days, line.nurse, gap.minutes, rule.least, shift)


def _rest_in_spans(rule: RestRule, line: _Line) -> Iterator[Breach]:
    """Each span that ends in the period, is wholly known, and has no long rest and no absence."""
    for span in spans_of(line.ward, rule):
        duties = [line.duty_on(day) for day in span]
        if span[-1] not in line.employed or BREAK in duties or line.absent.intersection(span):
            continue
        if rule.unit == "days":
            runs = groupby(duties, lambda duty: duty is None)
            longest = max((len(list(run)) for is_off, run in runs if is_off), default=0)
        else:
            longest = _longest_rest(line, span, rule.least)
        if longest < rule.least:
            days = max(span.start, line.employed.start), span[-1]
            yield Breach(rule, 1, days, line.nurse, longest, rule.least)


def _longest_rest(line: _Line, span: range, enough: int) -> int:
    """A rest belongs to the days that it holds whole, or else to the day on which it ends."""
    reach = enough // (24 * 60) + 4
    lengths = {
        day: enough for day in span if line.duty_on(day) is None
    }  # until both ends are known
    for gap in _gaps(line, range(span.start - reach, span.stop + reach)):
        for day in range(gap.last + 1, gap.next) or [gap.next]:
            if day in span:
                lengths[day] = gap.minutes
    return max(lengths.values(), default=0)
