"""The fixed forms of the first release, for a sentence that the grammar refuses.

A ward that was stored with that release must go on opening. So these forms never grow, and whoever
uses them warns of the reading. It is the one that the release gave, unless that was plainly wrong.
"""

import re
from collections.abc import Callable
from typing import Any

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.model.kinds import (
    MAX_PATTERN,
    WORK,
    CellRule,
    CountRule,
    Duties,
    RestRule,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.weekdays import SATURDAY
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Context
from inrc2_hh.wards.files.values import number, whole

_NUMBER = r"(?:-?\d+(?:[.,]\d+)?|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)"
_LIMITS = (
    rf"(?:(?:at most|no more than|up to) (?P<most>{_NUMBER})"
    rf"|(?:at least|no fewer than) (?P<least>{_NUMBER})|exactly (?P<exact>{_NUMBER})"
    rf"|(?:between )?(?P<low>{_NUMBER})(?: to | and |-)(?P<high>{_NUMBER}))"
)
_SPAN = rf" (?:a|per|each|every|in) (?:(?P<times>{_NUMBER}) )?(?P<span>day|week|fortnight|month)s?"
_COUNT = rf"{_LIMITS} (?P<what>.+?)(?:{_SPAN})?(?: from (?P<start>.+?))?(?P<prorated>,? pro rata)?"
_BETWEEN = rf"(?:at least )?(?P<hours>{_NUMBER}) hours(?: of| rest| off)* between shifts"
_FAIR = rf"(?:a )?fair share of (?P<what>.+?)(?:,? give or take (?P<slack>{_NUMBER}))?"
_MEASURE = r"(?i)(?:working )?(hour|minute|weekend)s?(?: (?:of|on|with) (.+))?"
_WORK = "work", "working day", "working days", "work days", "shift", "shifts", "any shift", "any"
_WORDS = dict.fromkeys(("off", "day off", "days off", "rest")) | dict.fromkeys(_WORK, WORK)
_DAYS_IN = {"day": 1, "week": 7, "fortnight": 14}

_Match = re.Match[str]


class FirstForms:
    """One sentence. Each way to read it raises `InputError` if the release refused it too."""

    def __init__(self, sentence: str, context: Context) -> None:
        self._context = context
        self._shifts = [shift.name for shift in context.shifts]
        self._terms: dict[str, Any] = {}
        self._quoted: list[str] = []
        self._words = re.sub(r'"((?:[^"]|"")*)"', self._put_aside, re.sub("[“”]", '"', sentence))

    def rules(self, terms: dict[str, Any]) -> list[WardRule]:
        self._terms = terms
        forms: dict[str, Callable[[_Match], list[WardRule]]] = {
            rf"{_LIMITS} (?P<what>.+) (?:in a row|running)": self._run,
            r"no (?:lone|single) (?P<what>.+)": self._no_lone,
            r"(?:whole|complete) weekends": self._whole_weekends,
            rf"(?:at least )?(?P<days>{_NUMBER}|a) days? off after (?P<what>.+)": self._rest_after,
            _BETWEEN: self._hours_between,
            r"(?:no|never) (?P<then>.+) after (?P<first>.+)": self._succession,
            r"(?:no|never) (?P<what>.+)": self._never,
            r"(?P<word>always|only) (?P<what>.+)": self._always,
            _FAIR: self._fair,
            _COUNT: self._count,
        }
        for form, make in forms.items():
            if match := re.fullmatch(form, self._words.rstrip("."), re.IGNORECASE):
                return make(match)
        raise InputError("it has none of the forms")

    def wish(self, terms: dict[str, Any]) -> list[WardRule]:
        against = re.match(r"(?i)(not|no|never) ", self._words)
        duties = self._duties(self._words[against.end() if against else 0 :])
        return [CellRule(duties, wanted=not against, **terms)]

    def duty(self) -> str | None:
        return self._duty(self._words)

    def _put_aside(self, quoted: _Match) -> str:
        """So that no word in quotes is taken for one of ours."""
        self._quoted.append(quoted[1].replace('""', '"'))
        return f"\0{len(self._quoted) - 1}\0"

    def _duties(self, words: str) -> Duties:
        if but := re.fullmatch(r"(?i)(?:not|anything but) (.+)", words):
            left_out = self._duties(but[1])
            shifts = [] if WORK in left_out else self._shifts
            return tuple(duty for duty in (None, *shifts) if duty not in left_out)
        if spelt_as_known(words, self._shifts) in self._shifts:
            return (self._duty(words),)
        return tuple(dict.fromkeys(map(self._duty, re.split(r"(?i),? or |, ", words))))

    def _duty(self, words: str) -> str | None:
        if quoted := re.fullmatch(r"\0(\d+)\0(?: shifts?)?", words):
            words = self._quoted[int(quoted[1])]
        elif words.lower() in _WORDS:
            return _WORDS[words.lower()]
        elif words.lower() == "days":
            if spelt_as_known("day", self._shifts) in self._shifts:
                raise InputError("'days' is ambiguous")
            return WORK
        short = re.sub(r"(?i)^an? | shifts?$", "", words)
        for form in (words, short, re.sub("[sS]$", "", short)):
            name = spelt_as_known(form, self._shifts)
            if name in self._shifts:
                return name
        require_known("shift", short, self._shifts)
        return short

    def _undated(self) -> dict[str, Any]:
        terms = dict(self._terms)
        if terms.pop("days") or 0 < len(terms.pop("weekdays")) < 7:
            raise InputError("it holds on all days")
        return terms

    def _sequence(self, *pattern: Duties) -> WardRule:
        if self._terms["days"]:
            raise InputError("it cannot start on certain dates")
        return SequenceRule(pattern, **self._terms)

    def _run(self, match: _Match) -> list[WardRule]:
        return [RunRule(self._duties(match["what"]), *_limits(match), **self._undated())]

    def _no_lone(self, match: _Match) -> list[WardRule]:
        return [RunRule(self._duties(match["what"]), 2, **self._undated())]

    def _whole_weekends(self, _: _Match) -> list[WardRule]:
        halves = (ANY_SHIFT, OFF), (OFF, ANY_SHIFT)
        return [SequenceRule(half, (SATURDAY,), **self._undated()) for half in halves]

    def _rest_after(self, match: _Match) -> list[WardRule]:
        days = 1 if match["days"].lower() == "a" else whole(match["days"])
        return self._days_off_after(days, self._duties(match["what"]))

    def _days_off_after(self, days: int, after: Duties) -> list[WardRule]:
        require_count("the number of days off", days, 1, MAX_PATTERN - 1)
        rules = [self._sequence(after, *[OFF] * rest, ANY_SHIFT) for rest in range(1, days)]
        others = tuple(shift for shift in self._shifts if shift not in after)
        if others and WORK not in after:
            rules.insert(0, self._sequence(after, others))
        return rules

    def _hours_between(self, match: _Match) -> list[WardRule]:
        return [RestRule(_amount(match["hours"], 60), **self._undated())]

    def _succession(self, match: _Match) -> list[WardRule]:
        first = self._duties(match["first"])
        then = self._duties(match["then"])
        # `No shifts after nights` is about the end of the nights, and bans no second night.
        if then == ANY_SHIFT and set(first) <= set(nights_among(self._context.shifts)):
            return self._days_off_after(1, first)
        return [self._sequence(first, then)]

    def _never(self, match: _Match) -> list[WardRule]:
        pattern = [self._duties(step) for step in re.split(r"(?i),? then ", match["what"])]
        if len(pattern) > 1:
            return [self._sequence(*pattern)]
        # Nobody bans every day off, so `Night, off, Early` are days in a row.
        is_sequence = None in pattern[0] and re.fullmatch(r"(?i)(?!.* or ).*, .*", match["what"])
        if is_sequence and not self._terms["days"]:
            return [self._sequence(*map(self._duties, match["what"].split(", ")))]
        return [CellRule(pattern[0], wanted=False, **self._terms)]

    def _always(self, match: _Match) -> list[WardRule]:
        duties = self._duties(match["what"])
        if match["word"].lower() == "only":
            duties = (*duties, None)
        return [CellRule(duties, **self._terms)]

    def _measure(self, words: str) -> tuple[Duties, str, int]:
        """The duties, the unit, and how many of the unit the sentence's own unit is."""
        match = re.fullmatch(_MEASURE, words)
        if not match:
            return self._duties(words), "shifts", 1
        unit = "weekends" if match[1].lower() == "weekend" else "minutes"
        return self._duties(match[2] or "work"), unit, 60 if match[1].lower() == "hour" else 1

    def _fair(self, match: _Match) -> list[WardRule]:
        duties, unit, factor = self._measure(match["what"])
        slack = _amount(match["slack"] or "0", factor)
        return [CountRule(duties, unit=unit, fair=True, slack=slack, **self._terms)]

    def _count(self, match: _Match) -> list[WardRule]:
        duties, unit, factor = self._measure(match["what"])
        per, first_day = self._span(match)
        least, most = _limits(match, factor)
        terms: dict[str, Any] = self._terms | {"prorated": bool(match["prorated"])}
        return [CountRule(duties, least, most, unit, per, first_day, **terms)]

    def _span(self, match: _Match) -> tuple[int | str | None, int | None]:
        """Its length, and a day on which one begins."""
        span = (match["span"] or "").lower()
        times = whole(match["times"] or "1")
        if span not in _DAYS_IN:
            if match["start"] or times != 1:
                raise InputError("only days and weeks are counted, or start from a day")
            return span or None, None
        per = _DAYS_IN[span] * times
        calendar = self._context.calendar
        anchor = self._context.anchor
        if match["start"]:
            return per, calendar.day(match["start"])
        if anchor and per % 7 == 0:
            return per, anchor - calendar.weekday(anchor)
        return per, anchor or None


def _amount(text: str, factor: int) -> int:
    return whole(text) if factor == 1 else round(number(text) * factor)


def _limits(match: _Match, factor: int = 1) -> tuple[int | None, int | None]:
    least = match["least"] or match["exact"] or match["low"]
    most = match["most"] or match["exact"] or match["high"]
    return _amount(least, factor) if least else None, _amount(most, factor) if most else None
