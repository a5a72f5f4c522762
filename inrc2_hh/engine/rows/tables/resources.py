"""Each nurse's counts as resources: sums along her row, with limits on spans of days."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records
from inrc2_hh.engine.primitives.ratios import Guide
from inrc2_hh.engine.primitives.weekends import is_a_sum
from inrc2_hh.engine.rows.tables.layout import COUNT, LINEAR, ONCE, RESOURCE, SQUARED
from inrc2_hh.engine.watching import look_in
from inrc2_hh.model.counts import Count, amount_on, grain_of, usual_amount
from inrc2_hh.model.kinds import ABSENT, CountRule
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import SATURDAY

_NO_LIMIT = 1 << 29
# Where the shifts' lengths have no larger common divisor, the longest is so many planner's steps.
_MOST_STEPS = 12
_GROWTHS = {"linear": LINEAR, "squared": SQUARED, "once": ONCE}


class Resources(NamedTuple):
    """See `Tables`."""

    resources: Records
    counts: Records
    amounts: np.ndarray
    amounts_on: np.ndarray
    span_of: np.ndarray


class _Use(NamedTuple):
    """What one nurse's duties add to one rule's counts."""

    usual: np.ndarray  # by duty
    unusual: dict[int, np.ndarray]  # the same, for the days that differ
    peak: int
    steps: tuple[int, int, bool]


def lay_out_resources(
    ward: Ward,
    counts: Sequence[Sequence[Sequence[Count]]],
    is_open: np.ndarray,
    nurses: Records,
    scale: int,
) -> Resources:
    """A rule that no row can break is left out. `is_open` is by nurse, day and duty."""
    resources: list[tuple[Any, ...]] = []
    kept: list[Count] = []
    amount_rows: dict[tuple[int, ...], int] = {}
    calendars: dict[bytes, int] = {}
    span_rows: dict[bytes, int] = {}

    def row_of(amounts: np.ndarray) -> int:
        return amount_rows.setdefault(tuple(amounts.tolist()), len(amount_rows))

    for index, own in enumerate(counts):
        nurses["first_resource"][index] = len(resources)
        look_in()
        for spans, use in _binding_series(ward, index, own, is_open[index]):
            rule = spans[0].rule
            usual = use.usual
            unusual = use.unusual
            calendar = -1
            if unusual:
                rows = np.full(ward.days, row_of(usual), np.int32)
                rows[list(unusual)] = [row_of(today) for today in unusual.values()]
                calendar = calendars.setdefault(rows.tobytes(), len(calendars))
            span_of = np.full(ward.days, -1, np.int16)
            for number, count in enumerate(spans):
                span_of[count.days] = number
            stride, largest, is_exact = use.steps
            resource = _in_order(
                RESOURCE,
                amounts=row_of(usual),
                calendar=calendar,
                spans=span_rows.setdefault(span_of.tobytes(), len(span_rows)),
                first_count=len(kept),
                end_count=len(kept) + len(spans),
                is_weekends=rule.unit == "weekends",
                stride=stride,
                peak=use.peak,
                largest=largest,
                is_exact=is_exact,
                rank=_rank(spans),
            )
            resources.append(resource)
            kept += spans
        nurses["end_resource"][index] = len(resources)
    return Resources(
        np.array(resources, RESOURCE),
        _count_records(kept, scale),
        np.array(list(amount_rows), np.int32).reshape(-1, len(ward.duties)),
        np.frombuffer(b"".join(calendars), np.int32).reshape(-1, ward.days).copy(),
        np.frombuffer(b"".join(span_rows), np.int16).reshape(-1, ward.days).copy(),
    )


def _binding_series(
    ward: Ward, nurse: int, counts: Sequence[Sequence[Count]], is_open: np.ndarray
) -> Iterator[tuple[list[Count], _Use]]:
    """The spans of each of a nurse's resources. `is_open` is by day and duty."""
    for spans in counts:
        if not spans or not is_a_sum(spans[0].rule):
            continue
        rule = spans[0].rule
        if isinstance(rule, Guide):
            usual = np.array([rule.points(duty) for duty in ward.duties])
            unusual = {}
        else:
            usual = np.array([usual_amount(ward, rule, duty) for duty in ward.duties])
            unusual = _unusual_amounts(ward, rule, nurse)
        amounts = np.where(is_open, usual, 0)
        for day, today in unusual.items():
            amounts[day] = np.where(is_open[day], today, 0)
        binding = [each for each in _without_overlap(spans) if _can_bind(ward, each, amounts)]
        if binding:
            use = _Use(usual, unusual, max(amounts.max(), 1), _steps(np.unique(amounts)))
            for series in binding:
                yield series, use


def _without_overlap(spans: Sequence[Count]) -> list[list[Count]]:
    """A resource's spans follow one another, so windows that roll make several resources."""
    series: list[list[Count]] = []
    for count in spans:
        free = next((each for each in series if each[-1].days[-1] < count.days[0]), None)
        if free:
            free.append(count)
        else:
            series.append([count])
    return series


def _unusual_amounts(ward: Ward, rule: CountRule, nurse: int) -> dict[int, np.ndarray]:
    """By day and duty, where absence, a credit or a change of the clocks makes them differ."""
    absent = ward.absences[nurse]
    days = set(absent) if None in rule.duties else set()
    if rule.unit == "minutes":
        days |= {*rule.credited, *ward.days_with_clock_change}
    usual = [usual_amount(ward, rule, duty) for duty in ward.duties]
    unusual = {}
    for day in sorted(days):
        duties = [ABSENT if day in absent else None, *ward.shift_index]
        amounts = [amount_on(ward, rule, day, duty) for duty in duties]
        if 0 <= day < ward.days and amounts != usual:
            unusual[day] = np.array(amounts)
    return unusual


def _in_order(kind: np.dtype, **fields: Any) -> tuple[Any, ...]:
    """A record as a tuple, with 0 for the fields that are not given."""
    return tuple([fields.get(name, 0) for name in kind.names or ()])


def _count_records(counts: Sequence[Count], scale: int) -> Records:
    rules = [count.rule for count in counts]
    records = np.zeros(len(counts), COUNT)
    records["first"] = [count.days[0] for count in counts]
    records["end"] = [count.days[-1] + 1 for count in counts]
    records["least"] = [-_NO_LIMIT if count.least is None else count.least for count in counts]
    records["most"] = [_NO_LIMIT if count.most is None else count.most for count in counts]
    records["total"] = [count.before for count in counts]
    records["grain"] = [grain_of(rule) for rule in rules]
    records["weight"] = [(rule.weight or 0) * scale for rule in rules]
    records["is_hard"] = [rule.hard for rule in rules]
    records["growth"] = [LINEAR if rule.hard else _GROWTHS[rule.growth] for rule in rules]
    return records


def _can_bind(ward: Ward, spans: Sequence[Count], open_amounts: np.ndarray) -> bool:
    highest = open_amounts.max(axis=1)
    if spans[0].rule.unit == "weekends":
        weekdays = (np.arange(ward.days) + ward.weekday(0)) % 7
        highest[weekdays < SATURDAY] = 0
    return any(
        count.excess(count.before) or count.excess(count.before + int(highest[count.days].sum()))
        for count in spans
    )


def _steps(amounts: np.ndarray) -> tuple[int, int, bool]:
    """The planner's stride, the most strides in one duty, and whether they are exact."""
    stride = math.gcd(*amounts.tolist()) or 1
    largest = int(amounts.max())
    if largest <= _MOST_STEPS * stride:
        return stride, max(largest // stride, 1), True
    # Of the strides that are coarse enough, take the one that rounds least.
    strides = np.arange(math.ceil(largest / _MOST_STEPS), largest + 1)[:, None]
    errors = np.abs(amounts - np.rint(amounts / strides) * strides).max(axis=1)
    stride = int(strides[errors.argmin(), 0])
    return stride, (largest + stride // 2) // stride, False


def _rank(spans: Sequence[Count]) -> float:
    """A multiplier cannot hold a total between two limits, and weekends are cheap to track."""
    rule = spans[0].rule
    if rule.unit == "weekends":
        return 20.0 if rule.hard else 10.0
    if not any((count.least or 0) > count.before for count in spans):
        return 0.0
    if rule.hard:
        return 40.0
    weight = weight_of_a_shift(rule)
    return 30 + weight / (weight + 100)


def weight_of_a_shift(rule: Any) -> int:
    """What a soft rule charges for one shift too few or too many. Minutes are charged by hours."""
    if isinstance(rule, CountRule) and rule.unit == "minutes" and rule.growth != "once":
        return int((rule.weight or 0) * max(8 * 60 // rule.grain, 1))
    return int(rule.weight)
