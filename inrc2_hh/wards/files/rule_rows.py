"""What the rows of rules, wishes and cover share: their days, their nurses and their weight."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeVar

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, require_count, require_known, shown
from inrc2_hh.model.kinds import MAX_WEIGHT, CellRule, WardRule
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files import values
from inrc2_hh.wards.files.document import Cell, Document
from inrc2_hh.wards.files.records import Record, records
from inrc2_hh.wards.files.sentences import ONE_OF_THE_DAYS

T = TypeVar("T")

WEIGHTS = {"a little": 2, "medium": 10, "a lot": 50, "very much": 250}
_OTHER_WEIGHTS = {"low": 2, "high": 50, "very high": 250}
EVERYONE = "", "all", "everyone", "everybody", "all staff", "all nurses"
_EXCEPT = re.compile(r"(?i),? (?:except(?: for)?|but not|but|apart from|excluding|other than) ")
_AND = re.compile(r"(?i)(?:^| )(?:and|&|\+) ")
_SQUARED = re.compile(r"(?i)(^|,? )squared$")
_HAS_NO_END = re.compile(r"(?i)\b(from|after) (?!.* to )| on(wards?)?$")
_YEAR = 365


@dataclass(frozen=True)
class RuleRow:
    """`days` may lie before the period or after it. `terms` are a rule's, for the period alone."""

    record: Record
    days: Collection[int]
    terms: dict[str, Any]
    is_squared: bool

    @property
    def is_weighed(self) -> bool:
        return bool(self.record["Must or should"] or self.record["Weight"])

    @property
    def days_outside(self) -> tuple[int, ...]:
        """Its dates before the period and after it."""
        return tuple(sorted(set(self.days).difference(self.terms["days"])))

    @property
    def holds(self) -> bool:
        """Whether it holds on any day of the period."""
        return bool(self.terms["days"] or self.terms["weekdays"] or not self.record["Days"])


class RuleRows:
    """Reads such rows for one period of a ward.

    Attributes
    ----------
    asked
        Every nurse, skill and group that a row has named.
    dated
        The rows that name dates.
    """

    def __init__(
        self,
        document: Document,
        ward: Ward,
        calendar: values.Calendar,
        groups: Collection[str],
        present: int,
    ) -> None:
        """The days before `present` are the ward's past."""
        self._document = document
        self._ward = ward
        self._calendar = calendar
        self._days = cache(calendar.days)  # Many wishes name the same days.
        self._groups = groups
        self._names = {*ward.nurse_index, *groups}
        self._present = present
        self.asked: set[str] = set()
        self.dated: list[RuleRow] = []

    def each(
        self,
        table: str,
        read: Callable[[RuleRow], list[T]],
        is_wish: Callable[[Record], bool] = lambda _: False,
    ) -> list[T]:
        """What `read` makes of the table's rows. A row is a must by default, but for a wish."""
        made = []
        for record in records(self._document, table):
            with self._document.checking(record.first):
                made += self._read(record, read, is_wish(record))
        return made

    def _read(self, record: Record, read: Callable[[RuleRow], list[T]], is_wish: bool) -> list[T]:
        if record["To"] and not record["Days"]:
            raise InputError("To ends a range: type its first date under Days", record=record.first)
        days, weekdays = record.read("Days", lambda text: self._days(text, record["To"]))
        try:
            terms = {
                "days": tuple(sorted(day for day in days if 0 <= day < self._calendar.length)),
                "weekdays": tuple(sorted(weekdays)),
                "label": record["Label"],
                "weight": _weight_of(record, is_wish),
                "who": record.read("Who", self.nurses),
            }
            row = RuleRow(record, days, terms, bool(_SQUARED.search(record["Weight"])))
            made = read(row)
        except InputError as error:
            # Nurses and shifts come and go, and rows about the past may still name them.
            is_past = days and not weekdays and max(days) < self._present
            if not (is_past and error.cause.startswith("unknown")):
                raise
            self._document.note(record.first, f"this row of the past is not read: {error.cause}")
            return []
        if days:
            self.dated.append(row)
        return made

    def note(self, cell: Cell, cause: str) -> None:
        self._document.note(cell, cause)

    def checked(self, row: RuleRow, rules: list[WardRule]) -> list[WardRule]:
        """A row's rules as they hold in the period, with its growth."""
        held = []
        for rule in rules:
            self._ward.check_rule(rule)
            self.asked.update(rule.who, getattr(rule, "others", ()), getattr(rule, "group", ()))
            if isinstance(rule, CellRule) and rule.wanted and " or " in row.record["Days"].lower():
                cause = f"{ONE_OF_THE_DAYS}, or part the days with commas"
                raise InputError(cause, record=row.record.cell("Days"))
            if row.is_squared and not hasattr(rule, "growth"):
                cause = "only cover, counts and runs can have a squared cost"
                raise InputError(cause, record=row.record.cell("Weight"))
            if row.is_squared:
                rule = replace(rule, growth="squared")  # type: ignore[call-arg]
            # Of a row that lies outside the period, a rule has days only if it reaches into it.
            reaches_in = bool(getattr(rule, "days", ()))
            if row.holds or reaches_in:
                held.append(rule)
        return held

    def nurses(self, text: str) -> tuple[str, ...]:
        """Names of nurses, groups and skills. For all, there are none."""
        if not self._is_name(text):
            named, *excepted = _EXCEPT.split(text, maxsplit=1)
            if excepted and not all(map(self._is_name, values.listed(text))):
                return self._all_but(named, excepted[0])
        return self._listed(text)

    def _is_name(self, text: str) -> bool:
        return spelt_as_known(text, self._names) in self._names

    def _all_but(self, named: str, excepted: str) -> tuple[str, ...]:
        ward = self._ward
        left = set(ward.members(self._listed(named))) - set(ward.members(self._listed(excepted)))
        if not left:
            raise InputError(f"nobody is left without {shown(excepted)}")
        return tuple(ward.staff[index].name for index in sorted(left))

    def _listed(self, text: str) -> tuple[str, ...]:
        names: list[str] = []
        for item in [text] if self._is_name(text) else values.listed(text):
            names += [item] if self._is_name(item) else filter(None, _AND.split(item))
        names = [self._spelt(name) for name in self._rejoined(names)]
        if all(name.lower() in EVERYONE and name not in self._names for name in names):
            return ()
        for name in names:
            require_known("nurse or group", name, self._names)
        self.asked.update(names)
        return tuple(names)

    def _spelt(self, name: str) -> str:
        """A skill or a group may stand in the plural."""
        if not self._is_name(name):
            singular = spelt_as_known(name.removesuffix("s"), self._groups)
            if singular in self._groups:
                return singular
        return spelt_as_known(name, self._names)

    def _rejoined(self, items: list[str]) -> list[str]:
        """`Wei, Li` is one nurse: so called, or called Li Wei."""
        names: list[str] = []
        for item in items:
            if names and not (self._is_name(names[-1]) and self._is_name(item)):
                whole = [f"{names[-1]}, {item}", f"{item} {names[-1]}"]
                if name := next(filter(self._is_name, whole), None):
                    names[-1] = name
                    continue
            names.append(item)
        return names

    def name_stray_dates(self, rostered: Collection[int], goes_on: bool) -> None:
        """A spreadsheet takes `8 Feb`, typed in December, for the February that is past.

        Such dates are told from history by this: nothing was rostered on them.
        """
        length = self._calendar.length
        for row in self.dated:
            cell = row.record.cell("Days")
            # The public holidays are the whole year's, so only dates that are typed here count.
            is_outside = len(row.terms["days"]) < len(row.days) and re.search(r"\d", cell.text)
            is_year_early = not row.holds and any(0 <= day + _YEAR <= length for day in row.days)
            is_history = any(day in rostered for day in row.days) and not cell.hides_year
            if is_outside and is_year_early and not is_history:
                cause = f"{cell.text} is a year before the period, so this row has no effect"
                self._document.note(cell, f"{cause}. If it is meant for the period, type its year")
            elif is_outside and not goes_on and not (row.holds and _HAS_NO_END.search(cell.text)):
                self._document.note(cell, "some of these dates lie outside the period")


def _weight_of(record: Record, is_wish: bool) -> int | None:
    firmness = record["Must or should"].lower()
    weight = _SQUARED.sub("", record["Weight"].lower())
    if firmness not in ("", "must", "should"):
        cause = f"expected 'must' or 'should', found {shown(firmness)}"
        raise InputError(cause, record=record.cell("Must or should"))
    if firmness and weight and (firmness == "must") != (weight == "must"):
        cause = f"'{firmness}' and '{weight}' disagree: only a 'should' has a weight"
        raise InputError(cause, record=record.cell("Weight"))
    if "must" in (firmness, weight) or not (firmness or record["Weight"] or is_wish):
        return None
    return record.read("Weight", lambda text: _weight(_SQUARED.sub("", text)))


def _weight(text: str) -> int:
    words = WEIGHTS | _OTHER_WEIGHTS | {"": WEIGHTS["medium"], "should": WEIGHTS["medium"]}
    if text.lower() in words:
        return words[text.lower()]
    if not text[0].isdigit():
        raise InputError(
            f"expected 'must', a number, or one of {', '.join(WEIGHTS)}; found {shown(text)}"
        )
    require_count("the weight", values.whole(text), most=MAX_WEIGHT)
    return values.whole(text)
