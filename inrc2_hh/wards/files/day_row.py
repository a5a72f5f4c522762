"""Which dates a row of headings names, where a heading alone may not say.

`1` needs its month, `1 Mar` its year, and `01/03/2027` the order of day and month. Each way to fill
that in is a *reading* of the whole row. The best reading agrees with the month that is written
above the row, skips the fewest days, and lies in the ward's period. If two are as good, the row is
refused.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import MAXYEAR, MINYEAR, date, timedelta
from itertools import pairwise
from typing import NamedTuple

from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.weekdays import DAY_NAMES, MONDAY
from inrc2_hh.wards.files.dates import (
    PartialDate,
    Period,
    Written,
    date_or_none,
    in_words,
    month_named,
    written_date,
)

# A date in such a title is not that of the roster.
_NOT_THE_ROSTERS = re.compile(r"(?i)\b(updat|print|issu|revis|agreed|approv|publish|version|due)")
# How many of a row's headings must follow on, for numbers to be days and not totals.
_FOLLOWING_ON = 0.6
# A reading with this share of the best one's days in the ward's periods is as likely.
_NEARLY = 0.75

Reading = dict[int, date]  # by column


class Context(NamedTuple):
    """What is known around a row of headings.

    Attributes
    ----------
    periods
        Those that the ward is known to be about: its own, the last planned, the one asked for.
    titles
        The texts above and before the row, which may name months and years.
    weekdays
        By column, the weekdays that another row allows.
    after
        The last date of the roster above this one, if there is one.
    """

    periods: Sequence[Period]
    titles: Sequence[str] = ()
    weekdays: Mapping[int, frozenset[int]] = {}
    after: date | None = None


class _Titles(NamedTuple):
    months: set[tuple[int | None, int]]  # each with its year, if that stands beside it
    years: set[int]


class _Rank(NamedTuple):
    """How badly a reading fits. The lower the better, and the earlier terms come first."""

    months_unnamed: int
    year_unnamed: bool
    days_skipped: int
    breaks_off: bool  # from the roster above
    days_outside: int  # of the ward's periods
    days_impossible: int
    days_unnamed: int  # in a month that no title names
    distance: int

    @property
    def of_the_writing(self) -> tuple[int, bool, int]:
        """The terms that do not depend on where the roster is expected."""
        return self.months_unnamed, self.year_unnamed, self.days_skipped


def day_headings(texts: Sequence[str]) -> dict[int, Written]:
    """By column, the cells of a row that name days. Numbers that do not count up are left out."""
    written = {at: found for at, text in enumerate(texts) if text and (found := written_date(text))}
    by_parts: list[dict[int, Written]] = [{}, {}, {}, {}]
    for column, each in written.items():
        by_parts[each.parts][column] = each
    weekdays, all_numbers, without_year, whole = by_parts
    all_numbers = _without_own_columns(all_numbers, whole)
    numbers = _counting_up(all_numbers)
    if len(without_year) <= len(numbers) or len(without_year) == 1:  # `7.5` is no date here.
        without_year = {at: each for at, each in without_year.items() if _has_a_word(texts[at])}
    elif not any(map(_has_a_word, (texts[at] for at in without_year))):
        without_year = _all_different(without_year)
    dated = whole | without_year
    if not numbers:  # A lone number is a day if it follows one, as in `1 Mar`, `2`.
        numbers = {
            at: each for at, each in all_numbers.items() if _follows(dated.get(at - 1), each)
        }
    return dict(sorted((dated | numbers or _running_weekdays(weekdays)).items()))


def _without_own_columns(
    numbers: dict[int, Written], whole: Mapping[int, Written]
) -> dict[int, Written]:
    """Beside full dates, numbers may head the planner's own columns, such as totals by week."""
    if not whole:
        return numbers
    kept = {}
    for left, right in pairwise([-1, *whole, max([*numbers, *whole]) + 1]):
        stretch = {column: each for column, each in numbers.items() if left < column < right}
        if stretch and not _are_own_columns(stretch, whole, left, right):
            kept.update(stretch)
    return kept


def _are_own_columns(
    numbers: dict[int, Written], whole: Mapping[int, Written], left: int, right: int
) -> bool:
    """`left` and `right` are the columns of the full dates on either side, if there are any."""
    if right not in whole:  # A lone date may begin the days, as in `1 Mar 2027`, `2`, `3`.
        return any(column + 1 in whole for column in whole)
    days = [each.day_first.day for each in _counting_up(numbers).values()]
    if not days:
        return True
    if left in whole and days[0] not in _days_after(whole[left]):
        return True
    # We add full dates after a roster's day numbers, also for a period that does not follow on.
    is_a_roster = len(days) >= len(DAY_NAMES)
    return not is_a_roster and days[-1] not in _days_before(whole[right])


def _full_dates(heading: Written) -> list[date]:
    """Those that have days on both sides, as a placeholder such as 9999-12-31 has not."""
    readings = date_or_none(*heading.day_first), date_or_none(*heading.month_first)
    return [day for day in readings if day and MINYEAR < day.year < MAXYEAR]


def _days_after(heading: Written) -> set[int]:
    """The numbers that follow on from a full date."""
    return {(day + timedelta(1)).day for day in _full_dates(heading)}


def _days_before(heading: Written) -> set[int]:
    """The numbers that lead into a full date. A weekend may be left out."""
    numbers: set[int] = set()
    for day in _full_dates(heading):
        steps = (1, 2, 3) if day.weekday() == MONDAY else (1,)
        numbers.update((day - timedelta(step)).day for step in steps)
    return numbers


def _has_a_word(text: str) -> bool:
    return bool(re.search("[A-Za-z]", text))


def _all_different(headings: dict[int, Written]) -> dict[int, Written]:
    return headings if len(set(headings.values())) > _FOLLOWING_ON * len(headings) else {}


def _follows(before: Written | None, heading: Written) -> bool:
    if before is None or before.day_first.year:
        return False
    day = before.day_first.day or 0
    return heading.day_first.day == day + 1 or (day >= 28 and heading.day_first.day == 1)


def _counting_up(numbers: dict[int, Written]) -> dict[int, Written]:
    """Those that count up, with a weekend left out at most, if most do so from cell to cell."""
    steps = sum(_follows(numbers.get(column - 1), each) for column, each in numbers.items())
    if not steps or steps < _FOLLOWING_ON * (len(numbers) - 1):
        return {}
    kept: dict[int, Written] = {}
    last = 0
    for column, each in numbers.items():
        day = each.day_first.day or 0
        goes_on = bool(kept) and (0 < day - last <= 3 or (last >= 26 and day <= 3))
        if goes_on or _follows(each, numbers.get(column + 1, each)):
            kept[column] = each
            last = day
    # One among the days is a day too, though mistyped.
    mistyped = {at: each for at, each in numbers.items() if at - 1 in kept and at + 1 in kept}
    return kept | mistyped


def _running_weekdays(headings: dict[int, Written]) -> dict[int, Written]:
    """The longest stretch of them in the order of the week."""
    longest: dict[int, Written] = {}
    stretch: dict[int, Written] = {}
    expected: set[int] = set()
    for column, each in headings.items():
        if not expected & each.weekdays:
            stretch = {}
        stretch[column] = each
        expected = {(weekday + 1) % 7 for weekday in each.weekdays}
        longest = max(longest, stretch, key=len)
    return longest if len(longest) >= 3 else {}


def names_its_month(headings: Mapping[int, Written], titles: Sequence[str]) -> bool:
    return any(each.day_first.month for each in headings.values()) or bool(_titles(titles).months)


def dates_of(texts: Sequence[str], headings: Mapping[int, Written], context: Context) -> Reading:
    """A day that its month does not have, such as the 31st in February, is left out.

    An error's `record` is the column at fault.
    """
    _require_counting_up(texts, headings)
    titles = _titles(context.titles)
    is_whole = all(each.day_first.year for each in headings.values())
    readings = list(
        {tuple(each.items()): each for each in _readings(headings, context, titles)}.values()
    )
    first = min(headings)
    if not readings:
        raise _no_reading(texts, headings, context)
    if is_whole:
        titles = _Titles(set(), set())
    ranked = sorted(readings, key=lambda reading: _rank(reading, len(headings), context, titles))
    if not is_whole:
        ranked = _on_their_weekdays(ranked, texts, headings, context)
    best = ranked[0]
    for other in ranked[1:]:
        if _are_alike(best, other, headings, context, titles):
            both = " or ".join(in_words(min(each.values())) for each in (best, other))
            advice = f"Type the dates in full, as {min(best.values())}"
            if not names_its_month(headings, context.titles):
                advice = f"Write the month above them, as {min(best.values()):%B %Y}"
            cause = f"the days from {shown(texts[first])} on could begin on {both}. {advice}"
            raise InputError(cause, record=first)
    is_placed = names_its_month(headings, context.titles) or context.after
    if not is_placed and not _overlap(best, context):
        raise _no_reading(texts, headings, context)
    _require_unswapped(best)
    return best


def _require_counting_up(texts: Sequence[str], headings: Mapping[int, Written]) -> None:
    """A number that falls back begins a new month, which a slip must not do."""
    for (before, one), (column, other) in pairwise(headings.items()):
        last = one.day_first.day or 0
        day = other.day_first.day or 0
        is_new_month = last >= 26 and day <= 3
        if (one.parts, other.parts) == (1, 1) and day <= last and not is_new_month:
            cause = f"the day {shown(texts[column])} comes after {shown(texts[before])}"
            raise InputError(
                f"{cause}. Let the days count up, with one column for each", record=column
            )


def _no_reading(
    texts: Sequence[str], headings: Mapping[int, Written], context: Context
) -> InputError:
    for column, each in headings.items():
        readings = each.day_first, each.month_first
        if each.day_first.month and not any(date_or_none(y or 2000, m, d) for y, m, d in readings):
            return InputError(f"there is no such date as {texts[column]}", record=column)
    example = context.periods[0].first
    cause = (
        f"the days from {shown(texts[min(headings)])} on do not fit the ward's period. "
        f"Type the dates in full, as {example}, or write day numbers under the month's name"
    )
    return InputError(cause, record=min(headings))


def _readings(
    headings: Mapping[int, Written], context: Context, titles: _Titles
) -> Iterator[Reading]:
    if not any(each.day_first.day for each in headings.values()):
        starts = [period.first for period in context.periods]
        for start in [context.after + timedelta(1)] if context.after else starts:
            yield {column: start + timedelta(at) for at, column in enumerate(headings)}
        return
    known = {day.year for period in context.periods for day in period} | titles.years
    known |= {year for each in headings.values() if (year := each.day_first.year)}
    years = sorted({year + step for year in known for step in (-1, 0, 1)})
    orders = {
        tuple(each.day_first for each in headings.values()),
        tuple(each.month_first for each in headings.values()),
    }
    for parts in sorted(orders, key=str):
        for year in [parts[0].year] if parts[0].year else years:
            for month in [parts[0].month] if parts[0].month else range(1, 13):
                reading = _walked(dict(zip(headings, parts, strict=True)), year, month)
                if reading:
                    yield reading
    if len(orders) == 1 or not all(each.day_first.year for each in headings.values()):
        return
    # Each heading may have one reading only, though they do not all have the same.
    own = {
        at: {date_or_none(*each.day_first), date_or_none(*each.month_first)} - {None}
        for at, each in headings.items()
    }
    if all(len(dates) == 1 for dates in own.values()):
        yield {at: day for at, dates in own.items() for day in dates if day}


def _walked(parts: Mapping[int, PartialDate], year: int, month: int) -> Reading:
    """From left to right, starting in this month. A number that falls back begins the next."""
    reading = {}
    day = 0
    for column, part in parts.items():
        new_month = part.month or month
        if not part.month and (part.day or 0) <= day:
            new_month = month % 12 + 1
        if new_month < month - 6:
            year += 1
        year = part.year or year
        month = new_month
        day = part.day or 0
        found = date_or_none(year, month, day)
        if found:
            reading[column] = found
        elif part.month:
            return {}
    return reading


def _rank(reading: Reading, columns: int, context: Context, titles: _Titles) -> _Rank:
    dates = list(reading.values())
    months = {(day.year, day.month) for day in dates}
    has_the_year = not titles.years or any(year in titles.years for year, _ in months)
    named = {(y, m) for y, m in months if {(y, m), (None, m)} & titles.months and has_the_year}
    skipped = sum(abs((later - earlier).days - 1) for earlier, later in pairwise(dates))
    goes_on = context.after is not None and 0 < (dates[0] - context.after).days <= 3
    ends = dates[0], dates[-1]
    return _Rank(
        months_unnamed=len(titles.months - named - {(None, month) for _, month in named}),
        year_unnamed=not has_the_year,
        days_skipped=skipped,
        breaks_off=not goes_on,
        days_outside=columns - _overlap(reading, context),
        days_impossible=columns - len(dates),
        days_unnamed=sum((day.year, day.month) not in named for day in dates),
        distance=min(period.distance(day) for period in context.periods for day in ends),
    )


def _overlap(reading: Reading, context: Context) -> int:
    return sum(any(period.holds(day) for period in context.periods) for day in reading.values())


def _are_alike(
    best: Reading,
    other: Reading,
    headings: Mapping[int, Written],
    context: Context,
    titles: _Titles,
) -> bool:
    """Whether nothing that is written tells them apart, and the period does not clearly either."""
    one = _rank(best, len(headings), context, titles)
    two = _rank(other, len(headings), context, titles)
    if one.of_the_writing != two.of_the_writing or one.breaks_off != two.breaks_off:
        return False
    if all(each.day_first.year for each in headings.values()):
        return (
            len(headings) == 1
            or not _overlap(best, context)
            or one.days_outside == two.days_outside
        )
    return one == two or _overlap(other, context) > _NEARLY * _overlap(best, context) > 0


def _on_their_weekdays(
    ranked: list[Reading], texts: Sequence[str], headings: Mapping[int, Written], context: Context
) -> list[Reading]:
    """Weekdays choose among readings, but they do not take a roster out of the ward's period."""
    allowed = {at: each.weekdays or context.weekdays.get(at) for at, each in headings.items()}

    def misfits(reading: Reading) -> list[int]:
        return [at for at, day in reading.items() if day.weekday() not in (allowed[at] or range(7))]

    best = ranked[0]
    titles = _titles(context.titles)
    written = _rank(best, len(headings), context, titles).of_the_writing
    fitting = [
        reading
        for reading in ranked
        if not misfits(reading)
        and _rank(reading, len(headings), context, titles).of_the_writing == written
        and (_overlap(reading, context) or not _overlap(best, context))
    ]
    if fitting:
        return fitting
    column = misfits(best)[0]
    day = best[column]
    cause = (
        f"{shown(texts[column])} is read as {in_words(day)}, a {DAY_NAMES[day.weekday()]}, "
        f"but its weekday says otherwise. Correct the weekdays, or type the dates in full, as {day}"
    )
    raise InputError(cause, record=column)


def _require_unswapped(reading: Reading) -> None:
    """A spreadsheet of another country reads 01/03 to 12/03 as the 3rd of twelve months."""
    columns = list(reading)
    for at in range(len(columns) - 2):
        one, two, three = (reading[column] for column in columns[at : at + 3])
        is_monthly = (two.month - one.month, three.month - two.month) == (1, 1)
        if is_monthly and one.day == two.day == three.day <= 12:
            meant = date(one.year, one.day, one.month)
            cause = (
                f"these days are a month apart, from {in_words(one)} on, as if day and month had "
                f"changed places. Type the dates in full, as {meant}"
            )
            raise InputError(cause, record=columns[at])


def _titles(texts: Sequence[str]) -> _Titles:
    found = _Titles(set(), set())
    for text in texts:
        if _NOT_THE_ROSTERS.search(text):
            continue
        for year, month in re.findall(r"\b(20\d\d)-(0\d|1[0-2])\b", text):
            found.months.add((int(year), int(month)))
        for month, year in re.findall(r"(?<![\d/.])(\d\d?)[/.](20\d\d)\b", text):
            found.months.add((int(year), int(month)))
        for word, long, short in re.findall(r"([^\W\d_]+)(?:[-., ]+(20\d\d)\b|[-'](\d\d)$)?", text):
            if month_named(word) and word != "may":
                year = int(long or f"20{short}") if long or short else None
                found.months.add((year, month_named(word)))
        for year, is_span in re.findall(r"\b(20\d\d)\b([-/][2-9]\d\b)?", text):
            found.years.add(int(year))
            if is_span:  # A financial year, such as 2026/27.
                found.years.add(int(year) + 1)
    found.years.update(year for year, _ in found.months if year)
    return found
