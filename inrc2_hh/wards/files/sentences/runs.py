"""Days or weekends in a row: `at most 3 nights in a row`, `every other weekend off`."""

from typing import Any

from inrc2_hh.model.kinds import CountRule, Duties, RunRule, WardRule
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.limits import Limits, take_limits
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting, whole_number


def take_weekends(said: Said, thing: Phrase | None) -> Duties | None:
    """If whole weekends are meant, takes the word, and gives the duties that make one count."""
    weekends = times.weekends_in(said)
    if weekends is None or weekends.has("EACH", "IN", "OVER", "FROM"):
        return None
    duties = ANY_SHIFT
    if thing and thing.has("OFF"):
        duties = OFF
    elif thing:
        is_joined = said.kind_at(weekends.stop) in ("OF", "ON") or weekends.has("WITH")
        if not is_joined or not 0 <= thing.start - weekends.stop <= 1:
            return None
        duties = said.duties(thing)
    said.drop("days", weekends)
    return duties


def run(said: Said) -> list[WardRule]:
    thing = said.take("thing")
    of_weekends = take_weekends(said, thing)
    terms: dict[str, Any] = {"growth": said.growth()}
    if of_weekends is None and said.has("days"):
        return _same_weekday(said, thing)
    defined = times.take_definition(said) if of_weekends else None
    fitting(of_weekends or thing)
    is_off = of_weekends == OFF or bool(thing and thing.named.duties == OFF)
    limits = Limits(None, None)
    if said.has("lengths"):
        limits, terms["lengths"] = _take_lengths(said)
    else:
        limits = _take_length(said, is_off)
    said.done()
    if of_weekends:
        weekend = times.weekend_of_row(said, defined)
        terms |= {"unit": "weekends", "weekend": weekend.weekdays, "eve": weekend.eve}
    times.require_no_days(said)
    duties = of_weekends or said.duties(thing, is_counted=True)  # type: ignore[arg-type]
    return [RunRule(duties, limits.least, limits.most, **terms, **said.terms)]


def _take_lengths(said: Said) -> tuple[Limits, tuple[int, ...] | None]:
    """`2 or 3` is a range, unless they are called lengths."""
    phrase = said.need("lengths")
    fitting(said.take("block") or said.take("ROW"))
    said.take("ONLY")
    numbers = next(iter(phrase.values("NUMBERS")), phrase.values("NUMBER"))
    lengths = tuple(map(whole_number, numbers))
    is_range = lengths == tuple(range(lengths[0], lengths[0] + len(lengths)))
    if is_range and not phrase.has("LENGTH"):
        return Limits(lengths[0], lengths[-1]), None
    return Limits(None, None), lengths


def _take_length(said: Said, is_off: bool) -> Limits:
    if said.take("LONE") or (is_off and said.take("SPLIT")):
        fitting(said.is_negated())
        return Limits(2, None)
    if said.take("PAIRS"):
        return Limits(2, None if is_off else 2)
    block = said.take("block")
    in_a_row = said.take("ROW") or (is_off and said.take("TOGETHER"))
    unbroken = not is_off and said.take("NO_BREAK")
    fitting(block or in_a_row or unbroken)
    if not said.has("limit"):
        if said.is_negated():
            fitting(in_a_row)
            return Limits(None, 1)
        fitting(is_off or (block and block.has("IN")))
        return Limits(2, None)
    if block and said.has("ONLY"):  # "Only in blocks of 3" is not "at most 3".
        said.take("ONLY")
    limits = take_limits(said, bans_length=not is_off and not block)
    if limits.is_bare and not block:
        # "3 nights in a row" may be a most or an aim. Days off in a row are always a right.
        fitting(is_off)
        return Limits(limits.least, None)
    return limits


def _same_weekday(said: Said, thing: Phrase | None) -> list[WardRule]:
    """At most 2 Sundays in a row is at most 2 in any 3 weeks."""
    days = said.need("days")
    fitting([word.kind for word in days.words] == ["WEEKDAY"] and said.has("ROW"))
    fitting(thing is None or (thing.start == days.stop and thing.has("DUTY", "SHIFT")))
    limits = _take_length(said, is_off=False)
    said.done()
    fitting(limits.least is None)
    times.require_no_days(said)
    duties = said.duties(thing) if thing else ANY_SHIFT
    most = limits.most or 0
    weekdays = tuple(days.values("WEEKDAY"))
    per = 7 * (most + 1)
    return [CountRule(duties, None, most, per=per, weekdays=weekdays, step=7, **said.terms)]


def every_nth_weekend(said: Said) -> list[WardRule]:
    """Every third weekend off leaves two in a row. Every third one worked is one in any three."""
    nth = said.need("nth").values("NTH")[0]
    duties = take_weekends(said, said.take("thing"))
    fitting(duties in (OFF, ANY_SHIFT))
    bound = said.take("bound")
    fitting(not bound or bound.has("MIN" if duties == OFF else "MAX"))
    if duties == ANY_SHIFT and said.take("ONLY"):
        said.take_all("MAY")
    defined = times.take_definition(said)
    said.done()
    weekend = times.weekend_of_row(said, defined)
    times.require_no_days(said)
    terms = {"unit": "weekends", "weekend": weekend.weekdays, "eve": weekend.eve, **said.terms}
    if duties == OFF or nth == 2:
        return [RunRule(ANY_SHIFT, most=nth - 1, **terms)]
    return [CountRule(most=1, per=7 * nth, step=7, **terms)]
