"""Rules in a planner's words, such as "at most 3 nights in a row"."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, require_count, require_known, shown
from inrc2_hh.model.kinds import (
    MAX_PATTERN,
    WORK,
    CellRule,
    CountRule,
    Duties,
    RunRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.model.weekdays import SATURDAY
from inrc2_hh.wards.files.values import NUMBER, Calendar, number, whole

EXAMPLES = (
    "at most 5 working days in a row",
    "at least 2 days off in a row",
    "at most 3 nights in a row",
    "no lone night",
    "2 days off after nights",
    "no Early after Late",
    "at least 11 hours between shifts",
    "never Night then off then Early",
    "whole weekends",
    "140 to 160 hours a month, pro rata",
    "at most 48 hours a week",
    "at most 4 nights a fortnight",
    "at most 2 weekends every 4 weeks",
    "a fair share of nights",
    "a fair share of weekends",
    "never Night",
)

_LIMITS = (
    rf"(?:(?:at most|no more than|up to) (?P<most>{NUMBER})"
    rf"|(?:at least|no fewer than) (?P<least>{NUMBER})|exactly (?P<exact>{NUMBER})"
    rf"|(?:between )?(?P<low>{NUMBER})(?: to | and |-)(?P<high>{NUMBER}))"
)
_SPAN = rf" (?:a|per|each|every|in) (?:(?P<times>{NUMBER}) )?(?P<span>day|week|fortnight|month)s?"
_COUNT = rf"{_LIMITS} (?P<what>.+?)(?:{_SPAN})?(?: from (?P<start>.+?))?(?P<prorated>,? pro rata)?"
_BETWEEN = rf"(?:at least )?(?P<hours>{NUMBER}) hours(?: of| rest| off)* between shifts"
_FAIR = rf"(?:a )?fair share of (?P<what>.+?)(?:,? give or take (?P<slack>{NUMBER}))?"
_OFF = "off", "day off", "days off", "rest"
_WORK = "work", "working day", "working days", "work days", "shift", "shifts", "any shift", "any"
_DAYS_IN = {"day": 1, "week": 7, "fortnight": 14}
_LONGEST_SENTENCE = 4000


class Sentences:
    """Reads sentences about one ward's shifts."""

    def __init__(self, shifts: Sequence[ShiftType], calendar: Calendar, anchor: int) -> None:
        """Spans of weeks count from the day `anchor`."""
        self._shifts = {shift.name: shift for shift in shifts}
        self._calendar = calendar
        self._anchor = anchor
        self._quoted: list[str] = []
        self._forms: dict[str, Callable[..., list[WardRule]]] = {
            rf"(?:{_LIMITS}) (?P<what>.+) (?:in a row|running)": self._run,
            r"no (?:lone|single) (?P<what>.+)": self._no_lone,
            r"(?:whole|complete) weekends": self._whole_weekends,
            rf"(?:at least )?(?P<days>{NUMBER}|a) days? off after (?P<what>.+)": self._rest_after,
            _BETWEEN: self._hours_between,
            r"(?:no|never) (?P<then>.+) after (?P<first>.+)": self._succession,
            r"(?:no|never) (?P<what>.+)": self._never,
            r"(?P<word>always|only) (?P<what>.+)": self._always,
            _FAIR: self._fair,
            _COUNT: self._count,
        }

    def rules(self, sentence: str, terms: dict[str, Any]) -> list[WardRule]:
        """`terms` are the rule's weight, nurses and label, and its `days` and `weekdays`."""
        words = self._masked(sentence).rstrip(".")
        for form, make in self._forms.items():
            if match := re.fullmatch(form, words, re.IGNORECASE):
                return make(match, terms)
        examples = "; ".join(EXAMPLES[at] for at in (2, 4, 9))
        raise InputError(
            f"the rule {shown(sentence)} is not understood. Rules read like: {examples}"
        )

    def wish(self, sentence: str, terms: dict[str, Any]) -> CellRule:
        words = self._masked(sentence)
        against = re.match(r"(?i)(not|no|never) ", words)
        duties = self._duties(words[against.end() if against else 0 :])
        return CellRule(duties, wanted=not against, **terms)

    def duty(self, name: str) -> str | None:
        return self._duty(self._masked(name))

    def _masked(self, sentence: str) -> str:
        """Names in quotes are put aside, so that no word in them is taken for one of ours."""
        require_count("the length of a rule", len(sentence), most=_LONGEST_SENTENCE)
        self._quoted = []

        def aside(match: re.Match[str]) -> str:
            self._quoted.append(match[1].replace('""', '"'))
            return f"\0{len(self._quoted) - 1}\0"

        return re.sub(r'"((?:[^"]|"")*)"', aside, re.sub("[“”]", '"', sentence))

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
        elif words.lower() in _OFF + _WORK:
            return None if words.lower() in _OFF else WORK
        elif words.lower() == "days":
            if spelt_as_known("day", self._shifts) in self._shifts:
                raise InputError("'days' is ambiguous here: write 'working days' or 'Day shifts'")
            return WORK
        short = re.sub(r"(?i)^an? | shifts?$", "", words)
        for form in (words, short, short[:-1] if short[-1:] in "sS" else short):
            if (name := spelt_as_known(form, self._shifts)) in self._shifts:
                return name
        require_known("shift", short, self._shifts)
        return short

    def _run(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        return [RunRule(self._duties(match["what"]), *_limits(match), **_undated(terms))]

    def _no_lone(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        return [RunRule(self._duties(match["what"]), 2, **_undated(terms))]

    def _whole_weekends(self, _: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        halves = ((WORK,), (None,)), ((None,), (WORK,))
        return [SequenceRule(half, (SATURDAY,), **_undated(terms)) for half in halves]

    def _rest_after(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        days = 1 if match["days"].lower() == "a" else whole(match["days"])
        require_count("the number of days off", days, 1, MAX_PATTERN - 1)
        after = self._duties(match["what"])
        others = () if WORK in after else tuple(s for s in self._shifts if s not in after)
        patterns = [(after, others)] if others else []
        rests = [(after, *[(None,)] * rest, (WORK,)) for rest in range(1, days)]
        return [_sequence(pattern, terms) for pattern in [*patterns, *rests]]

    def _hours_between(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        rest = round(60 * number(match["hours"]))
        starts = {}
        ends = {}
        require_count("the hours between shifts", rest // 60, most=72)
        for name, shift in self._shifts.items():
            if shift.starts is None:
                raise InputError(f"this rule needs the time at which {name} starts")
            starts[name], ends[name] = shift.span()
        rules = []
        for name, end in ends.items():
            for days in range(1, (end + rest) // (24 * 60) + 1):
                too_soon = tuple(s for s, at in starts.items() if days * 24 * 60 + at - end < rest)
                if too_soon:
                    rules.append(_sequence(((name,), *[(None,)] * (days - 1), too_soon), terms))
        return rules

    def _succession(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        return [_sequence((self._duties(match["first"]), self._duties(match["then"])), terms)]

    def _never(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        pattern = tuple(map(self._duties, re.split(r"(?i),? then ", match["what"])))
        if len(pattern) == 1:
            return [CellRule(pattern[0], wanted=False, **terms)]
        return [_sequence(pattern, terms)]

    def _always(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        may_rest = (None,) if match["word"].lower() == "only" else ()
        return [CellRule((*self._duties(match["what"]), *may_rest), **terms)]

    def _measure(self, words: str) -> tuple[Duties, str, int]:
        """The duties, the unit, and how many of the unit the sentence's own unit is."""
        match = re.fullmatch(
            r"(?i)(?:working )?(hour|minute|weekend)s?(?: (?:of|on|with) (.+))?", words
        )
        if not match:
            return self._duties(words), "shifts", 1
        unit = "weekends" if match[1].lower() == "weekend" else "minutes"
        return self._duties(match[2] or "work"), unit, 60 if match[1].lower() == "hour" else 1

    def _fair(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        duties, unit, factor = self._measure(match["what"])
        slack = _amount(match["slack"] or "0", factor)
        return [CountRule(duties, unit=unit, fair=True, slack=slack, **terms)]

    def _count(self, match: re.Match[str], terms: dict[str, Any]) -> list[WardRule]:
        duties, unit, factor = self._measure(match["what"])
        span = (match["span"] or "").lower()
        times = whole(match["times"] or "1")
        if span == "month" and (times != 1 or match["start"]):
            raise InputError("a limit can hold for each calendar month, or every so many weeks")
        if match["start"] and not span:
            raise InputError("'from' needs a span before it, such as 'a fortnight'")
        first = self._calendar.day(match["start"]) if match["start"] else None
        per: int | str | None = span or None
        if span in _DAYS_IN:
            per = _DAYS_IN[span] * times
            if first is None and self._anchor:
                first = self._anchor
                if per % 7 == 0:
                    first -= self._weekday(self._anchor)
        least, most = _limits(match, factor)
        prorated = bool(match["prorated"])
        return [CountRule(duties, least, most, unit, per, first, prorated=prorated, **terms)]

    def _weekday(self, day: int) -> int:
        start = self._calendar.start
        return (day + (start if isinstance(start, int) else start.weekday())) % 7


def _amount(text: str, factor: int) -> int:
    return whole(text) if factor == 1 else round(number(text) * factor)


def _limits(match: re.Match[str], factor: int = 1) -> tuple[int | None, int | None]:
    least = match["least"] or match["exact"] or match["low"]
    most = match["most"] or match["exact"] or match["high"]
    return _amount(least, factor) if least else None, _amount(most, factor) if most else None


def _undated(terms: dict[str, Any]) -> dict[str, Any]:
    if terms["days"] or 0 < len(terms["weekdays"]) < 7:
        raise InputError("this rule holds on all days, so leave its Days empty")
    return {key: value for key, value in terms.items() if key not in ("days", "weekdays")}


def _sequence(pattern: tuple[Any, ...], terms: dict[str, Any]) -> WardRule:
    if terms["days"]:
        raise InputError("a sequence can start on certain weekdays, but not on certain dates")
    return SequenceRule(pattern, terms["weekdays"], **_undated(terms | {"weekdays": ()}))
