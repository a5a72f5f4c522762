"""Unbroken rest: `11 hours between shifts`, `48 hours off after nights`, `35 hours a week`."""

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import Duties, RestRule, WardRule
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.limits import in_units, take_least, take_unit
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting, whole_number

_DAY = 24 * 60
# Minutes. A rest of this length that is placed no further can only be the one between shifts.
_DAILY_REST = range(8 * 60, 16 * 60 + 1)


def rest(said: Said) -> list[WardRule]:
    least = take_least(said, take_unit(said))
    thing = said.take("thing")
    is_rest = bool(said.take("GAP") or (thing and thing.has("OFF")))
    if said.take("APART"):  # shifts at least 11 hours apart
        fitting(thing and thing.has("SHIFT"))
        return _between_shifts(said, least)
    fitting(thing is None or thing.has("OFF"))
    is_unbroken = bool(said.take("ROW"))
    if between := said.take("between"):
        fitting(between.has("BETWEEN_SHIFTS") or between.named.duties == ANY_SHIFT)
        fitting(not between.has("BLOCK") and between.values("NUMBER") in ([], [2]))
        return _between_shifts(said, least)
    if after := said.take("after"):
        fitting(is_rest or least > _DAILY_REST.start)
        said.done()
        return rest_after(said, least, after)
    fitting(is_rest)
    spanning = times.take_spanning(said)
    said.done()
    span = times.span_of(said, spanning)
    if span.per is None or (span.per == 1 and not _is_literal(spanning.span, is_unbroken)):
        fitting(least in _DAILY_REST)
        return _between_shifts(said, least)
    fitting(is_unbroken or least >= _DAY)
    times.require_no_days(said)
    return [RestRule(least, **span._asdict(), **said.terms)]


def _is_literal(span: Phrase | None, is_unbroken: bool) -> bool:
    """`unbroken rest every 1 day`, as against the daily rest of the law."""
    return bool(is_unbroken and span and span.has("NUMBER") and span.has("DAY"))


def _between_shifts(said: Said, least: int) -> list[WardRule]:
    days = said.take("days")
    said.done()
    if days:
        raise InputError(
            "these days could be those of the earlier shift, of the later one, or of both. "
            "Take them out, and type the earlier shift's days under Days: 'Sat' for the rest from "
            "Saturday to Sunday, or 'Fri-Sun' for that before and after a weekend too"
        )
    return _after_each(said, least, ANY_SHIFT)


def _after_each(said: Said, least: int, duties: Duties) -> list[WardRule]:
    """The row's Days are those of the shift before the rest."""
    if len(said.row_weekdays) == len(times.WEEK):
        return [RestRule(least, duties, **said.terms)]
    days = said.days_so_far
    return [RestRule(least, duties, days=days, weekdays=said.row_weekdays, **said.terms)]


def _after_so_many(said: Said, least: int, after: Phrase) -> list[WardRule]:
    """As with days off, a block of certain shifts may go on before its rest begins."""
    length = whole_number(after.values("NUMBER")[0])
    duties = said.duties(after, is_counted=True)
    fitting(None not in duties)
    may_go_on = duties != ANY_SHIFT or after.has("MIN", "OR_MORE")
    return [RestRule(least, duties, may_go_on, after_run=length, **said.terms)]


def followed_by_rest(said: Said, thing: Phrase, then: Phrase) -> list[WardRule]:
    return rest_after(said, in_units(then.values("NUMBER")[0], 60), thing)


def rest_after(said: Said, least: int, after: Phrase) -> list[WardRule]:
    fitting(not after.has("WEEKEND"))
    if after.has("NUMBER"):
        times.require_no_days(said)
        return _after_so_many(said, least, after)
    duties = said.duties(after)
    if not _follows_block(said, least, after, duties):
        return _after_each(said, least, duties)
    times.require_no_days(said)
    return [RestRule(least, duties, after_block=True, **said.terms)]


def _follows_block(said: Said, least: int, after: Phrase, duties: Duties) -> bool:
    """It matters only if the rest would keep such shifts from falling on days in a row."""
    if after.has("BLOCK", "LAST", "ROW"):
        return True
    if after.has("EACH", "ANY"):
        return False
    if duties == ANY_SHIFT and least in _DAILY_REST:
        return False
    if after.named.is_plural and (said.are_nights(duties) or least > _DAY):
        return True
    spans = [shift.span() for shift in said.context.shifts if shift.name in duties]
    if spans and all(_DAY + start - end >= least for start, _ in spans for _, end in spans):
        return False
    raise InputError(
        "this rest could follow each such shift, or only the last in a row. "
        "Write 'after each' or 'after a block of'"
    )


def days_off_in_span(said: Said) -> list[WardRule]:
    """`2 days off in a row every week`."""
    fitting(said.need("thing").named.duties == OFF)
    in_a_row = said.take("ROW") or said.need("TOGETHER")
    # In "2 days off a week, together if possible", only the second half is a should.
    is_afterthought = in_a_row.start > said.peek("span")[0].start
    beside = said.kind_at(in_a_row.start - 1), said.kind_at(in_a_row.stop)
    fitting(not (is_afterthought and "SOFT" in beside))
    least = take_least(said)
    spanning = times.take_spanning(said)
    said.done()
    times.require_no_days(said)
    span = times.span_of(said, spanning)
    return [RestRule(least, unit="days", **span._asdict(), **said.terms)]
