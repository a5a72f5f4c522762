"""A sentence's one meaning, or a refusal that says why it has none."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from inrc2_hh.formats.tree import spelt_as_known
from inrc2_hh.model.errors import InputError, nearest, require_count, shown, unknown
from inrc2_hh.model.kinds import PairRule, WardRule
from inrc2_hh.model.read_back import rules_in_words
from inrc2_hh.model.ward import ShiftType, Ward
from inrc2_hh.wards.files.sentences.examples import nearest_examples
from inrc2_hh.wards.files.sentences.first_forms import FirstForms
from inrc2_hh.wards.files.sentences.forms import rules_of
from inrc2_hh.wards.files.sentences.joining import joined
from inrc2_hh.wards.files.sentences.parsing import partings
from inrc2_hh.wards.files.sentences.said import Context, Misfit, Said
from inrc2_hh.wards.files.sentences.tokens import Lexicon, Priority
from inrc2_hh.wards.files.sentences.vocabulary import WORDS
from inrc2_hh.wards.files.sentences.words import DUTY_KINDS, UnknownWord, Word
from inrc2_hh.wards.files.values import Calendar

_LONGEST_SENTENCE = 4000
_MOST_WORDS = 90  # A list counts as one.
_MEDIUM = 10
# The readings of the first two are set against each other. The others are tried if those fail.
_ROUNDS = (Priority.NAMES, Priority.SHIFTS), (Priority.ANY_CASE,), (Priority.OURS,)


class Sentences:
    """Reads sentences about one ward."""

    def __init__(self, shifts: Sequence[ShiftType], calendar: Calendar, anchor: int) -> None:
        """Spans of weeks count from the day `anchor`."""
        self.undated_pairs: list[PairRule] = []  # of all that were read, on whichever days
        self._context = Context(shifts, calendar, anchor)
        self._shifts = [shift.name for shift in shifts]
        self._ward: Ward | None = None
        self._nurses: Collection[str] = ()
        self._lexicon = Lexicon(shifts, (), calendar, {})
        self._words: dict[tuple[str, Priority], tuple[Word, ...]] = {}

    def meet(self, ward: Ward, groups: Collection[str], codes: Mapping[str, str]) -> None:
        """From now on, sentences may name the ward's nurses, these groups, and shifts by code."""
        self._context = self._context._replace(ahead=ward.ahead)
        self._ward = ward
        self._nurses = {*ward.nurse_index, *groups}
        self._lexicon = Lexicon(ward.shifts, self._nurses, self._context.calendar, codes)
        self._words.clear()

    def rules(
        self,
        sentence: str,
        terms: dict[str, Any],
        is_weighed: bool = True,
        is_wish: bool = False,
        days_outside: tuple[int, ...] = (),
    ) -> list[WardRule]:
        """`terms` are the rule's weight, nurses and label, and its `days` and `weekdays`.

        Unless the row `is_weighed`, `prefers` makes it a should, and `cannot` makes a wish a must.
        A rule takes those of the row's `days_outside` the period from which it reaches into it.
        """
        require_count("the length of a rule", len(sentence), most=_LONGEST_SENTENCE)
        terms = terms | {"days_outside": days_outside}
        stranger = None
        for priorities in _ROUNDS:
            readings: list[list[WardRule]] = []
            wordings = []
            for priority in priorities:
                try:
                    wordings.append(self._words_of(sentence, priority))
                except UnknownWord as error:
                    stranger = stranger or error.args[0]
            for words in dict.fromkeys(wordings):
                readings += self._readings(words, terms, is_weighed, is_wish)
            if readings:
                return self._only(sentence, readings)
            if wordings and Priority.NAMES in priorities:
                stranger = ""
        raise self._refusal(sentence, stranger, is_wish)

    def as_first_read(
        self, sentence: str, terms: dict[str, Any], refusal: InputError, is_wish: bool = False
    ) -> tuple[list[WardRule], str]:
        """What the first release made of a sentence that is refused now, and a warning of it.

        Raises the `refusal` if that release did not take the sentence either.
        """
        assert self._ward
        if len(sentence) > _LONGEST_SENTENCE:
            raise refusal
        try:
            forms = FirstForms(sentence, self._context)
            rules = forms.wish(terms) if is_wish else forms.rules(terms)
            for rule in rules:
                self._ward.check_rule(rule)
        except InputError:
            raise refusal from None
        reading = rules_in_words(self._ward, rules)
        return rules, f"{refusal.cause}. Until you reword it, it is read as: {reading}"

    def duty(self, name: str) -> str | None:
        """One shift, a day off or any shift. Here `nights` is first of all the shift so called."""
        if name.lower() not in WORDS and spelt_as_known(name, self._shifts) in self._shifts:
            return spelt_as_known(name, self._shifts)
        with suppress(UnknownWord):
            words = [w for w in self._words_of(name, Priority.ANY_CASE) if w.kind != "A"]
            if len(words) == 1 and words[0].kind in DUTY_KINDS and len(words[0].value.duties) == 1:
                return words[0].value.duties[0]
        return FirstForms(name, self._context).duty()

    def _words_of(self, sentence: str, priority: Priority) -> tuple[Word, ...]:
        if (sentence, priority) not in self._words:
            words = joined(self._lexicon.words(sentence, priority), self._context.shifts)
            require_count("the number of words in a rule", len(words), most=_MOST_WORDS)
            self._words[sentence, priority] = words
        return self._words[sentence, priority]

    def _readings(
        self, words: tuple[Word, ...], terms: dict[str, Any], is_weighed: bool, is_wish: bool
    ) -> list[list[WardRule]]:
        readings = []
        for parting in partings(tuple(word.kind for word in words)):
            said = Said(words, parting, self._context, terms)
            said.is_wish = is_wish
            is_soft = said.take_all("PREFER") + said.take_all("SOFT")
            is_firm = said.take_all("MUST")
            if is_soft and not is_weighed:
                said.terms["weight"] = _MEDIUM
            elif is_firm and not is_weighed:
                said.terms["weight"] = None
            with suppress(Misfit):
                readings.append(rules_of(said))
                if said.undated_pair:
                    self.undated_pairs.append(said.undated_pair)
        return readings

    def _only(self, sentence: str, readings: list[list[WardRule]]) -> list[WardRule]:
        others = [reading for reading in readings if reading != readings[0]]
        assert self._ward
        if not others:
            _require_two_nurses(self._ward, readings[0])
            return readings[0]
        one, other = (rules_in_words(self._ward, rules) for rules in (readings[0], others[0]))
        raise InputError(f"{shown(sentence)} has two readings. Write one of them: {one} / {other}")

    def _refusal(self, sentence: str, stranger: str | None, is_wish: bool) -> InputError:
        cause = f"the {'wish' if is_wish else 'rule'} {shown(sentence)} is not understood"
        if stranger:
            for kind, names in (("shift", self._shifts), ("nurse or group", self._nurses)):
                if nearest(stranger, names) and stranger.lower() not in WORDS:
                    return unknown(kind, stranger, names)
            if is_wish and stranger == sentence:
                return unknown("shift", stranger, self._shifts)
            cause += f": {shown(stranger)} is no shift, no nurse and no word of a rule"
        offered = "; ".join(nearest_examples(sentence))
        return InputError(f"{cause}. Wordings like it that are: {offered}")


def _require_two_nurses(ward: Ward, rules: list[WardRule]) -> None:
    for rule in rules:
        is_with_herself = isinstance(rule, PairRule) and rule.who == rule.others
        if is_with_herself and len(rule.who) == 1 and rule.who[0] in ward.nurse_index:
            raise InputError(f"this is between nurses, and only {rule.who[0]} is named")
