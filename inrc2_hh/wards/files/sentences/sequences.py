"""What may follow what: `no Early after Late`, `2 days off after nights`, `whole weekends`."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.kinds import MAX_PATTERN, Duties, RunRule, SequenceRule, WardRule
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.limits import take_least, take_least_or_one
from inrc2_hh.wards.files.sentences.rests import followed_by_rest
from inrc2_hh.wards.files.sentences.runs import take_weekends
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting, whole_number

Pattern = Sequence[Duties]


def _banned(said: Said, patterns: Iterable[Pattern]) -> list[WardRule]:
    """They start on the row's Days. A pattern with an empty day cannot occur."""
    return [
        SequenceRule(tuple(pattern), said.row_weekdays, _starts(said, pattern), **said.terms)
        for pattern in patterns
        if all(pattern)
    ]


def _starts(said: Said, pattern: Pattern) -> tuple[int, ...]:
    """The row's dates, if the pattern reaches the period from any of them."""
    days = said.days_so_far
    if days and days[-1] + len(pattern) > 0:
        return days
    return ()


def followed(said: Said) -> list[WardRule]:
    """`never Night then off then Early`, `Night must be followed by Night or a day off`."""
    thing = said.need("thing")
    steps = said.take_all("then")
    is_negated = said.is_negated()
    if is_negated and not steps:
        steps = [said.need("to")]
    only = None if is_negated else said.take("ONLY")
    if only:
        said.take_all("MAY")
    block = None if is_negated else said.take("block")
    said.take("ALWAYS")
    said.take("NEXT_DAY")
    fitting(steps and thing.start < steps[0].start)
    if said.has("limit") and not (is_negated or only):
        thing = _take_run(said, thing, steps[0])
    said.done()
    if is_negated:
        fitting(not any(step.has("NUMBER") for step in steps))
        return _banned(said, [[said.duties(step) for step in (thing, *steps)]])
    # "Late then Early" alone may be what is wanted, or what is to be charged for.
    fitting(len(steps) == 1 and not steps[0].words[0].text.lower().endswith(("then", ">", "→")))
    then = steps[0]
    if block:
        thing = Phrase((*thing.words, *block.words), thing.start)
    if then.has("HOURS"):
        return followed_by_rest(said, thing, then)
    first = said.duties(thing)
    allowed = said.duties(then)
    if allowed != OFF:
        fitting(not block and not thing.has("NUMBER"))
        return _banned(said, [[first, said.all_but((*allowed, None) if only else allowed)]])
    days = whole_number(next(iter(then.values("NUMBER")), 1))
    if thing.has("NUMBER"):
        return _banned(said, _days_off_beside(said, days, thing))
    is_block = bool(block) or thing.named.is_plural
    if not is_block and said.are_nights(first):
        raise InputError(
            "days off could follow each night, or only the last in a row. "
            "Write 'after each night' or 'after nights'"
        )
    return _banned(said, _days_off_after(said, days, [first], is_block))


def _take_run(said: Said, thing: Phrase, then: Phrase) -> Phrase:
    """`4 long days in a row`, as one phrase like that of `after 4 long days in a row`."""
    number = said.need("limit")
    fitting([word.kind for word in number.words] in (["NUMBER"], ["MIN", "NUMBER"]))
    fitting(number.start < thing.start)
    words = [*number.words, *thing.words]
    if or_more := said.take("bound"):
        fitting(or_more.has("OR_MORE") and or_more.start < then.start)
        words += or_more.words
    if in_a_row := said.take("ROW"):
        fitting(in_a_row.start < then.start)
        words += in_a_row.words
    return Phrase(words, number.start)


def beside(said: Said) -> list[WardRule]:
    """A sentence with `after` or `before`."""
    is_after = said.has("after")
    other = said.need("after" if is_after else "before")
    thing = said.need("thing")
    if other.has("WEEKEND"):
        return _beside_free_weekend(said, thing, is_after)
    said.take("NEXT_DAY")
    # In "after a Late, Early is banned", the comma parts no list.
    fitting(not other.named.is_loose or thing.start < other.start)
    if thing.named.duties == OFF and (said.has("limit") or not said.has("NOT", "ONLY")):
        return _days_off(said, thing, other, is_after)
    is_negated = said.is_negated()
    if not is_negated:
        fitting(said.need("ONLY").start < thing.start and is_after)
        said.take_all("MAY")
    said.done()
    neighbours = _neighbours(said, other)
    duties = said.duties(thing)
    if not is_negated:
        duties = said.other_shifts(duties)
    elif duties == ANY_SHIFT and _may_be_block(said, other, neighbours[0]):
        raise InputError(
            "this could ban such shifts in a row too, or only other shifts. "
            "Write such as 'a day off after nights' or 'a day off after each night'"
        )
    elif other.has("BLOCK", "LAST"):
        fitting(set(duties).isdisjoint(neighbours[0]))
    return _banned(said, [[*neighbours, duties] if is_after else [duties, *neighbours]])


def _may_be_block(said: Said, other: Phrase, duties: Duties) -> bool:
    if other.named.is_exact or other.has("EACH", "NUMBER") or None in duties:
        return False
    return other.named.is_plural or other.has("BLOCK", "LAST") or said.are_nights(duties)


def _neighbours(said: Said, other: Phrase) -> list[Duties]:
    """`3 nights in a row` are three days of a pattern."""
    length = whole_number(next(iter(other.values("NUMBER")), 1))
    require_count("the number of days in a row", length, 1, MAX_PATTERN)
    if other.has("ROW") and not other.has("NUMBER"):
        length = 2
    is_counted = other.has("NUMBER", "BLOCK", "ROW")
    return [said.duties(other, is_counted)] * length


def _days_off(said: Said, thing: Phrase, other: Phrase, is_after: bool) -> list[WardRule]:
    days = take_least_or_one(said, thing)
    if days > 1:
        said.take("ROW")
    said.take("ALWAYS")
    said.done()
    patterns = _days_off_beside(said, days, other)
    return _banned(said, patterns if is_after else [pattern[::-1] for pattern in patterns])


def _days_off_beside(said: Said, days: int, other: Phrase) -> list[Pattern]:
    """What is banned, in the order of days off that come after the `other` shifts."""
    neighbours = _neighbours(said, other)
    fitting(None not in neighbours[0])
    is_block = other.has("BLOCK") or not other.has("EACH", "ANY")
    if neighbours[0] == ANY_SHIFT and other.has("NUMBER") and not other.has("MIN", "OR_MORE"):
        is_block = False  # The days off come after the fifth, and not after a sixth.
    return _days_off_after(said, days, neighbours, is_block)


def _days_off_after(said: Said, days: int, worked: Pattern, is_block: bool) -> list[Pattern]:
    """A block may go on before its days off begin."""
    require_count("the number of days off", days, 1, MAX_PATTERN - 1)
    at_once = said.other_shifts(worked[-1]) if is_block else ANY_SHIFT
    too_soon = [[*worked, *[OFF] * rest, ANY_SHIFT] for rest in range(1, days)]
    return [[*worked, at_once], *too_soon]


def _beside_free_weekend(said: Said, thing: Phrase, is_after: bool) -> list[WardRule]:
    fitting(said.is_negated())
    weekend = times.in_order(said.context.calendar.weekend)
    own_day = (weekend[-1] + 1) % 7 if is_after else weekend[0] - 1
    if days := said.take("days"):
        fitting(times.named_weekdays(said, days) == {own_day})
    said.done()
    if said.row_weekdays != (own_day,):
        times.require_no_days(said)
    free = [OFF] * len(weekend)
    pattern = (*free, said.duties(thing)) if is_after else (said.duties(thing), *free)
    return [SequenceRule(pattern, (weekend[0] if is_after else own_day,), **said.terms)]


def gap(said: Said) -> list[WardRule]:
    """`at least 7 days between blocks of nights`."""
    between = said.need("between")
    said.take("GAP")
    fitting(not between.has("BETWEEN_SHIFTS") and between.values("NUMBER") in ([], [2]))
    thing = said.take("thing")
    if between.has("WEEKEND"):
        fitting(take_weekends(said, thing) == OFF)
        least = take_least(said)
        said.done()
        weekend = times.weekend_of_row(said, None)
        times.require_no_days(said)
        terms = {"weekend": weekend.weekdays, "eve": weekend.eve, **said.terms}
        return [RunRule(OFF, least, unit="weekends", **terms)]
    in_weeks = thing is None and said.need("weeks")
    days = take_least(said) * (7 if in_weeks else 1)
    said.done()
    duties = said.duties(between, is_counted=True)
    fitting(not between.named.has_and and None not in duties)
    fitting(thing is None or thing.has("DAY") or (thing.has("DAY_OFF") and duties == ANY_SHIFT))
    require_count("the number of days between", days, 1, MAX_PATTERN - 1)
    if not between.has("BLOCK"):
        raise InputError(
            "these days could lie between any two such shifts, or between blocks of them. "
            "Write 'between blocks of', or such as 'at most 1 Night in any 4 days'"
        )
    others = said.all_but(duties)
    return _banned(said, ([duties, *[others] * short, duties] for short in range(1, days)))


def _take_weekend(said: Said) -> list[int]:
    """`weekends`, or `Saturday and Sunday`."""
    if weekends := times.weekends_in(said):
        said.drop("days", weekends)
    defined = times.take_definition(said)
    fitting(weekends or defined)
    said.take("ALWAYS")
    said.done()
    weekend = times.weekend_of_row(said, defined)
    times.require_no_days(said)
    return times.in_order(weekend)


def whole_weekends(said: Said) -> list[WardRule]:
    if said.has("BOTH") and said.has("NOT"):
        return _not_both_days(said)
    if said.take("SPLIT"):
        fitting(said.is_negated())
    elif said.take("BOTH"):
        said.need("NEITHER")
    else:
        fitting(said.take("WHOLE") or said.take("TOGETHER"))
        said.take("ONLY")
        said.take("NEITHER")
    halves = (ANY_SHIFT, OFF), (OFF, ANY_SHIFT)
    starts = tuple(day for day, _ in pairwise(_take_weekend(said)))
    return [SequenceRule(half, starts, **said.terms) for half in halves]


def _not_both_days(said: Said) -> list[WardRule]:
    said.need("BOTH")
    said.is_negated()
    fitting(all(thing.has("WORK") for thing in said.take_all("thing")))
    weekend = _take_weekend(said)
    fitting(len(weekend) == 2)
    return [SequenceRule((ANY_SHIFT, ANY_SHIFT), (weekend[0],), **said.terms)]


def same_shift(said: Said) -> list[WardRule]:
    """On all days of a weekend, or all through a block."""
    same = said.need("same")
    fitting(same.has("SHIFT") and same.has("DIFFERENT") == said.is_negated())
    if block := said.take("block"):
        fitting(block.has("IN"))
        said.done()
    else:
        said.take("BOTH")
        said.row_weekdays = tuple(_take_weekend(said)[:-1])
    shifts = [(shift.name,) for shift in said.context.shifts]
    return _banned(said, ([shift, said.other_shifts(shift)] for shift in shifts))
