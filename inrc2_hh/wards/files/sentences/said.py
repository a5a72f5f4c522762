"""One reading of a sentence: its phrases, which a form takes one by one until none is left."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import WORK, Duties, PairRule
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.wards.files.sentences.joining import day_shifts
from inrc2_hh.wards.files.sentences.parsing import Parting
from inrc2_hh.wards.files.sentences.words import DUTY_KINDS, Named, Word
from inrc2_hh.wards.files.values import Calendar

OFF: Duties = (None,)
ANY_SHIFT: Duties = (WORK,)


class Misfit(Exception):
    """These phrases make no rule. Another parting of the same words may."""


class Context(NamedTuple):
    """Spans of days count from the day `anchor`. The calendar's last `ahead` days are no part of
    the period."""

    shifts: Sequence[ShiftType]
    calendar: Calendar
    anchor: int
    ahead: int = 0


class Phrase(NamedTuple):
    words: Sequence[Word]
    start: int

    @property
    def stop(self) -> int:
        return self.start + len(self.words)

    def has(self, *kinds: str) -> bool:
        return any(word.kind in kinds for word in self.words)

    def values(self, *kinds: str) -> list[Any]:
        return [word.value for word in self.words if word.kind in kinds]

    @property
    def named(self) -> Named:
        fitting(self.has(*DUTY_KINDS))
        return self.values(*DUTY_KINDS)[0]


def fitting(condition: object) -> None:
    if not condition:
        raise Misfit


def whole_number(value: float) -> int:
    if value != int(value):
        raise InputError(f"expected a whole number, found {value:g}")
    return int(value)


class Said:
    """A mark, such as `NOT`, goes by its terminal, and any other phrase by its rule's name.

    Attributes
    ----------
    terms
        The rule's weight, nurses and label.
    row_days, row_weekdays
        What the row gives under Days, for the period.
    days_outside
        The row's dates before the period and after it, in order.
    undated_pair
        If it is read as a rule between nurses, that rule, even if none of its days is the period's.
    """

    def __init__(
        self, words: Sequence[Word], parting: Parting, context: Context, terms: dict[str, Any]
    ) -> None:
        self.words = words
        self.context = context
        self.terms = dict(terms)
        self.row_days: tuple[int, ...] = self.terms.pop("days", ())
        self.row_weekdays: tuple[int, ...] = self.terms.pop("weekdays", ())
        self.days_outside: tuple[int, ...] = self.terms.pop("days_outside", ())
        self.is_wish = False
        self.undated_pair: PairRule | None = None
        self._left: dict[str, list[Phrase]] = defaultdict(list)
        for name, start, stop in parting:
            if name not in ("glue", "verb"):
                key = words[start].kind if name == "mark" else name
                self._left[key].append(Phrase(words[start:stop], start))

    @property
    def has_dates(self) -> bool:
        """Whether the row names any, in whatever period."""
        return bool(self.row_days or self.days_outside)

    @property
    def days_so_far(self) -> tuple[int, ...]:
        """The row's dates before the period and in it."""
        earlier = (day for day in self.days_outside if day < 0)
        return *earlier, *self.row_days

    def has(self, *names: str) -> bool:
        return any(self._left.get(name) for name in names)

    def peek(self, name: str) -> list[Phrase]:
        return self._left.get(name, [])

    def take_all(self, name: str) -> list[Phrase]:
        return self._left.pop(name, [])

    def take(self, name: str) -> Phrase | None:
        phrases = self.take_all(name)
        fitting(len(phrases) < 2)
        return phrases[0] if phrases else None

    def need(self, name: str) -> Phrase:
        fitting(len(self.peek(name)) == 1)
        return self.take_all(name)[0]

    def drop(self, name: str, phrase: Phrase) -> None:
        self._left[name].remove(phrase)

    def done(self) -> None:
        """A form calls this before it finds fault with anything, as only then is it the reading."""
        fitting(not any(self._left.values()))

    def is_negated(self) -> bool:
        """After a `not`, `may` and `allowed` add nothing."""
        if self.take("NOT"):
            self.take_all("MAY")
            return True
        return False

    def kind_at(self, place: int) -> str:
        return self.words[place].kind if 0 <= place < len(self.words) else ""

    def duties(self, phrase: Phrase, is_counted: bool = False) -> Duties:
        """Bare `days` are working days where they are counted, and else the opposite of nights."""
        named = phrase.named
        duties = named.duties
        if named.has_days:
            duties = tuple(dict.fromkeys((*self._days(named, is_counted), *duties)))
        if phrase.has("EXCEPT", "NOT"):
            return self.all_but(duties)
        return duties

    def _days(self, named: Named, is_counted: bool) -> Duties:
        shifts = self.context.shifts
        days = day_shifts(shifts)
        means_work = is_counted and not named.duties
        if not any(shift.name.lower() == "day" for shift in shifts):
            fitting(days or means_work)
            return ANY_SHIFT if means_work else days
        has_other_days = len(days) + len(nights_among(shifts)) < len(shifts)
        if named.is_plural and (means_work or has_other_days):
            raise InputError(
                "'days' is ambiguous here: write 'working days' or 'Day shifts', or name the shifts"
            )
        return days

    def all_but(self, duties: Duties) -> Duties:
        others = self.other_shifts(duties)
        return others if None in duties else (None, *others)

    def other_shifts(self, duties: Duties) -> Duties:
        if WORK in duties:
            return ()
        return tuple(shift.name for shift in self.context.shifts if shift.name not in duties)

    def are_nights(self, duties: Duties) -> bool:
        return set(duties) <= set(nights_among(self.context.shifts))

    def growth(self) -> str:
        if self.take("SQUARED"):
            return "squared"
        return "once" if self.take("ONCE") else "linear"
