"""Duties that are wanted or not: `never Night`, `earlies only`, `Fridays off`."""

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CellRule, Duties, WardRule
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting
from inrc2_hh.wards.files.sentences.vocabulary import PLURAL_DAYS

ONE_OF_THE_DAYS = (
    "this would hold on each of those days, and not on one of them. "
    "Write such as 'at least 1 day off a week' with the days under Days"
)


def cell(said: Said) -> list[WardRule]:
    thing = said.take("thing")
    if said.is_negated():
        return _ban(said, thing)
    if only := said.take("ONLY"):
        said.take_all("MAY")
        return _only(said, only, thing)
    fitting(thing)
    assert thing
    always = said.take("ALWAYS")
    prefers = any(word.kind == "PREFER" for word in said.words)
    duties = said.duties(thing)
    if duties == OFF and times.weekends_in(said):
        return _free_weekends(said, OFF)
    days = said.take("days")
    said.done()
    if days and days.has("OR"):
        raise InputError(f"{ONE_OF_THE_DAYS}, or join the days with 'and'")
    has_days = days or said.has_dates or 0 < len(said.row_weekdays) < len(times.WEEK)
    fitting(has_days or always or prefers or said.is_wish)
    # She who prefers earlies, or always works nights, still has days off.
    is_habit = thing.named.is_plural and not has_days and not thing.named.is_exact
    if prefers and (thing.named.is_plural or not said.has_dates):
        is_habit = True
    if is_habit and None not in duties and duties != ANY_SHIFT:
        duties = (*duties, None)
    return [CellRule(duties, **times.days_terms(said, days), **said.terms)]


def _ban(said: Said, thing: Phrase | None) -> list[WardRule]:
    duties = said.duties(thing) if thing else ANY_SHIFT
    joint = said.take("OR") or said.take("AND")
    if duties == ANY_SHIFT and not joint and times.weekends_in(said):
        return _free_weekends(said, ANY_SHIFT)
    days = said.take("days")
    said.done()
    fitting(thing or days)
    if thing and thing.named.is_loose and not said.is_wish:
        raise InputError(
            f"'{thing.words[-1].text}' could be any of these, or one after another. "
            "Join them with 'or' or with 'then', and not with a comma or 'and'"
        )
    if joint:  # no nights or weekends
        fitting(thing and days and None not in duties and len(said.words) - joint.stop == 1)
        assert thing
        assert days
        fitting(joint.start in (thing.stop, days.stop))
        banned = [*_not(said, duties, None), *_not(said, ANY_SHIFT, days)]
        return [*banned, *(_eve(said) if days.has("WEEKEND") else ())]
    if thing and days and days.stop == thing.start and duties != OFF:
        # "No weekends or Friday nights" bans more than nights.
        fitting(not any(word.text.lower() in PLURAL_DAYS for word in days.words))
    return _not(said, duties, days)


def _not(said: Said, duties: Duties, days: Phrase | None) -> list[WardRule]:
    """If this ban has no day in the period, another of the same sentence still may."""
    try:
        return [CellRule(duties, wanted=False, **times.days_terms(said, days), **said.terms)]
    except times.NoDays:
        return []


def _free_weekends(said: Said, duties: Duties) -> list[WardRule]:
    said.drop("days", times.weekends_in(said) or said.need("days"))
    defined = times.take_definition(said)
    said.done()
    weekend = defined or said.context.calendar.weekend
    try:
        when = times.within_row(said, set(), set(weekend.weekdays))
    except times.NoDays:  # The period may still end on the eve of such a weekend.
        return _eve(said, weekend)
    return [CellRule(duties, wanted=duties == OFF, **when, **said.terms), *_eve(said, weekend)]


def _eve(said: Said, weekend: times.Weekend | None = None) -> list[WardRule]:
    """A ban on the shifts that make the day before a weekend a part of it."""
    calendar = said.context.calendar
    weekend = weekend or calendar.weekend
    first = times.in_order(weekend)[0]
    starts = [day for day in (*said.row_days, *said.days_outside) if 0 < day <= calendar.length]
    days = tuple(day - 1 for day in starts if calendar.weekday(day) == first)
    is_weekly = not said.has_dates or first in said.row_weekdays
    if not weekend.eve or not (days or is_weekly):
        return []
    weekdays = (first - 1,) if is_weekly else ()
    return [CellRule(weekend.eve, days, weekdays, wanted=False, **said.terms)]


def _only(said: Said, only: Phrase, thing: Phrase | None) -> list[WardRule]:
    days = said.take("days")
    said.take("ALWAYS")
    said.done()
    duties = said.duties(thing) if thing else ANY_SHIFT
    if days and duties == ANY_SHIFT:
        fitting(not days.has("HOLIDAY"))
        others = set(times.WEEK) - times.named_weekdays(said, days)
        when = times.within_row(said, set(), others)
        return [CellRule(ANY_SHIFT, wanted=False, **when, **said.terms)]
    fitting(thing)
    assert thing
    if days:
        is_plain = only.start < thing.start < days.start or days.stop <= only.start < thing.start
        if not is_plain or None in duties:
            raise InputError(
                "this could limit the shifts on those days, or the days of those shifts. "
                "Write 'only' or 'never' and the shifts, and put the days under Days"
            )
    return [CellRule((*duties, None), **times.days_terms(said, days), **said.terms)]
