"""From text to words: ours, and the names of one ward's shifts and nurses."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.errors import InputError, unknown
from inrc2_hh.model.kinds import WORK
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.wards.files.sentences.vocabulary import RESERVED, WORDS
from inrc2_hh.wards.files.sentences.words import Named, UnknownWord, Word
from inrc2_hh.wards.files.values import Calendar, number

_PIECE = re.compile(
    r'"(?:[^"]|"")*"|\d+h[0-5]\d\b|\d+(?:[.,:]\d+)?|[^\W\d_]+(?:\'[a-z]*)?|->|\S', re.IGNORECASE
)
_NO_LETTER = re.compile(r"[-\s'’‘]")
_PUNCTUATION = ".:()!"
_LONGEST_ENTRY = 12  # pieces
_LONGEST_DATE = 8
_SPAN_ENDS = "DAY", "WEEK", "FORTNIGHT", "MONTH", "PERIOD", "SPANLY", "COMMA"


class Priority(Enum):
    """Who gets a word that is both a name and one of ours."""

    NAMES = auto()  # a shift as it is spelt, or a nurse
    SHIFTS = auto()  # only a shift as it is spelt
    ANY_CASE = auto()  # a shift in any letter case
    OURS = auto()


class _Match(NamedTuple):
    length: int
    word: Word


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return " ".join(re.sub(r"(?<=\w)-(?=\w)", " ", text.casefold()).split())


def _letters(text: str) -> str:
    return _NO_LETTER.sub("", text.casefold())


def _beginnings(entries: Iterable[str]) -> set[str]:
    return {word[:end] for word in map(_letters, entries) for end in range(len(word) + 1)}


_OUR_BEGINNINGS = _beginnings(WORDS)


def _plurals(name: str) -> list[str]:
    return [f"{name}s", f"{name}es", re.sub("y$", "ies", name)]


class Lexicon:
    """The names of one ward."""

    def __init__(
        self,
        shifts: Sequence[ShiftType],
        nurses: Collection[str],
        calendar: Calendar,
        codes: Mapping[str, str],
    ) -> None:
        self._codes = codes
        self._calendar = calendar
        self._shifts = [shift.name for shift in shifts]
        self._nurses = nurses
        self._nights = nights_among(shifts)
        self._shifts_by_key = _by_key(self._shifts)
        self._nurses_by_key = _by_key(nurses)
        self._plurals = {_key(form): name for name in self._shifts for form in _plurals(name)}
        lengths = (len(_PIECE.findall(name)) for name in (*self._shifts, *nurses))
        plural_nurses = (f"{name}s" for name in nurses)
        self._plural_codes = {f"{code}s": shift for code, shift in codes.items()}
        self._beginnings = _beginnings(
            [*self._shifts, *self._plurals, *self._plural_codes, *plural_nurses]
        )
        self._longest = max([_LONGEST_ENTRY, *lengths])

    def words(self, sentence: str, priority: Priority) -> list[Word]:
        text = re.sub("[“”]", '"', sentence)
        pieces = list(_PIECE.finditer(text))
        words: list[Word] = []
        at = 0
        while at < len(pieces):
            ahead = pieces[at : at + self._longest]
            texts = [text[ahead[0].start() : piece.end()] for piece in ahead]
            last = words[-1].kind if words else ""
            match = self._date(texts, last) or self._longest_match(texts, last, priority)
            if match is None or texts[0] in "-–—":
                match = _other(text, pieces[at], match, last)
            words.append(match.word)
            at += match.length
        return words

    def _longest_match(self, texts: list[str], last: str, priority: Priority) -> _Match | None:
        """`texts` are the next piece, the next two, and so on."""
        if len(texts[0]) > 1 and texts[0].startswith('"'):
            return _Match(1, self._quoted(texts[0], last, priority))
        texts = [texts[0], *takewhile(self._begins_an_entry, texts[1:])]
        ours = max(self._ours(texts, last), default=None, key=_length)
        shift = max(self._shift(texts), default=None, key=_length)
        nurse = max(self._nurse(texts), default=None, key=_length)
        if priority is not Priority.NAMES and (ours or shift):
            nurse = None
        if nurse and ours and ours.length >= nurse.length:
            # A skill called A does not make a name of the article.
            is_article = ours.word.kind == "A" and last not in ("AS", "WITH", "WITHOUT", "OR")
            if is_article or nurse.word.value != (nurse.word.text,):
                nurse = None
        ranked = [nurse, ours, shift]
        if shift and _shift_comes_first(shift.word, priority):
            ranked = [nurse, shift, ours]
        return max(filter(None, ranked), default=None, key=_length)

    def _begins_an_entry(self, text: str) -> bool:
        """It only saves looking up what cannot be found."""
        letters = _letters(text)
        return letters in self._beginnings or letters in _OUR_BEGINNINGS

    def _ours(self, texts: list[str], last: str) -> Iterator[_Match]:
        for length, text in enumerate(texts, 1):
            kind, value = WORDS.get(_key(re.sub("[’‘]", "'", text)), ("", None))
            if kind == "NIGHT" and self._nights:
                nights = Named(self._nights, is_plural=text.lower().endswith("s"))
                yield _Match(length, Word("DUTY", text, nights))
            elif kind not in ("", "NIGHT") and not (text == "May" and last):
                yield _Match(length, Word(kind, text, _named(kind, text, value)))

    def _shift(self, texts: list[str]) -> Iterator[_Match]:
        for length, text in enumerate(texts, 1):
            if name := _one_of(text, self._shifts_by_key):
                yield _Match(length, Word("DUTY", text, Named((name,), is_exact=name == text)))
            elif name := self._plurals.get(_key(text)):
                yield _Match(length, Word("DUTY", text, Named((name,), is_plural=True)))
            elif text in self._codes and text.lower() not in WORDS:
                yield _Match(length, Word("DUTY", text, Named((self._codes[text],), is_exact=True)))
            elif text in self._plural_codes and text.lower() not in WORDS:
                named = Named((self._plural_codes[text],), is_plural=True)
                yield _Match(length, Word("DUTY", text, named))

    def _nurse(self, texts: list[str]) -> Iterator[_Match]:
        for length, text in enumerate(texts, 1):
            for form in (text, text.removesuffix("s")):
                if name := _one_of(form, self._nurses_by_key):
                    yield _Match(length, Word("NAME", text, (name,)))

    def _quoted(self, text: str, last: str, priority: Priority) -> Word:
        name = text[1:-1].replace('""', '"')
        shift = spelt_as_known(name, self._shifts)
        nurse = spelt_as_known(name, self._nurses)
        is_partner = priority is Priority.NAMES and last in ("AS", "WITH", "WITHOUT")
        if nurse in self._nurses and (is_partner or shift not in self._shifts):
            return Word("NAME", text, (nurse,))
        if shift not in self._shifts:
            raise unknown("shift", name, self._shifts)
        return Word("DUTY", text, Named((shift,), is_exact=True))

    def _date(self, texts: list[str], last: str) -> _Match | None:
        """`from` and a date, after a span."""
        if last not in _SPAN_ENDS:
            return None
        for length in range(min(len(texts), _LONGEST_DATE), 1, -1):
            found = re.fullmatch(
                r"(?i)(?:from|starting(?: on| from)?|beginning(?: on)?) (.*\d.*?)(?<=\w)",
                texts[length - 1],
            )
            try:
                if found:
                    return _Match(length, Word("DATE", found[0], self._calendar.day(found[1])))
            except InputError as error:
                if not error.cause.startswith("expected"):
                    raise
        return None


def _length(match: _Match) -> int:
    return match.length


def _by_key(names: Collection[str]) -> dict[str, list[str]]:
    by_key: dict[str, list[str]] = {}
    for name in names:
        by_key.setdefault(_key(name), []).append(name)
    return by_key


def _one_of(text: str, by_key: dict[str, list[str]]) -> str | None:
    names = by_key.get(_key(text), [])
    if len(names) > 1 and text not in names:
        raise InputError(f"{text!r} is ambiguous: it could be {' or '.join(sorted(names))}")
    return text if text in names else next(iter(names), None)


def _shift_comes_first(word: Word, priority: Priority) -> bool:
    if word.text.lower() in RESERVED or priority is Priority.OURS:
        return False
    return word.value.is_exact or priority is Priority.ANY_CASE


def _named(kind: str, text: str, otherwise: object) -> object:
    is_plural = bool(re.search(r"(?i)(days|shifts|duties|rdos)\b", text))
    if kind == "DAY":
        return Named((), is_plural, has_days=True)
    if kind in ("SHIFT", "WORK"):
        return Named((WORK,), is_plural)
    return Named((None,), is_plural) if kind in ("DAY_OFF", "OFF") else otherwise


def _other(sentence: str, piece: re.Match[str], match: _Match | None, last: str) -> _Match:
    """A number or a mark."""
    text = piece[0]
    if text in "-–—":
        negative = re.match(r" -(\d+(?:\.\d+)?)", sentence[piece.start() - 1 :])
        if negative and last in ("MAX", "MIN", "EXACTLY", "TO", ""):
            return _Match(2, Word("NUMBER", negative[0], -number(negative[1])))
        return match if match and match.length > 1 else _Match(1, Word("DASH", text))
    if text in ",;":
        return _Match(1, Word("COMMA", text))
    if text in _PUNCTUATION:
        return _Match(1, Word("FILLER", text))
    if clock := re.fullmatch(r"(?i)(\d{1,4})[:h]([0-5]\d)", text):
        return _Match(1, Word("CLOCK", text, int(clock[1]) + int(clock[2]) / 60))
    if text[0].isdecimal():
        return _Match(1, Word("NUMBER", text, number(text)))
    raise UnknownWord(text)
