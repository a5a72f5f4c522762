"""What a word's neighbours settle before the grammar sees it: lists, dashes and idle words."""

from collections.abc import Iterator, Sequence

from inrc2_hh.model.day_and_night import nights_among
from inrc2_hh.model.kinds import WORK
from inrc2_hh.model.ward import ShiftType
from inrc2_hh.wards.files.sentences.words import DAY_KINDS, DUTY_KINDS, Named, Word

_END = Word("", "")
_STAND_FOR = {
    "CANNOT": ("MUST", "NOT"),
    "UNAVAILABLE": ("MUST", "NOT", "WORK"),
    "AVAILABLE": ("MAY", "WORK"),
    "DISLIKES": ("PREFER", "NOT"),
    "BOTH_DAYS": ("BOTH", "WEEKEND"),
}
_JOINTS = "COMMA", "OR", "AND"
# Before one of these, `work` is only the verb.
_OBJECTS = (
    *(*DUTY_KINDS[:2], "DAY", *DAY_KINDS, "NUMBER", "A", "MAX", "MIN", "MORE", "LESS"),
    *("EXACTLY", "ROW", "NTH", "LONE", "SPLIT", "WHOLE", "SAME", "DIFFERENT", "BOTH"),
)
# After one of these, `not Night` is anything but a Night.
_BEFORE_DUTIES = "NUMBER", "ALWAYS", "AFTER", "LONE"
_TAKE_INFINITIVE = "NOT", "MUST", "MAY", "PREFER", "SOFT", "FILLER"


def joined(words: Sequence[Word], shifts: Sequence[ShiftType]) -> tuple[Word, ...]:
    plain = [word for word in _spelt_out(words) if word.kind != "FILLER"]
    plain = list(_without_verbs(list(_marks(plain))))
    plain = _lists(_shifts(plain, shifts))
    return tuple(_without_commas(plain))


def _with_neighbours(words: Sequence[Word]) -> Iterator[tuple[Word, Word, Word]]:
    return zip([_END, *words], words, [*words[1:], _END], strict=False)


def _spelt_out(words: Sequence[Word]) -> Iterator[Word]:
    for last, word, following in _with_neighbours(words):
        if word.kind in _STAND_FOR:
            for kind in _STAND_FOR[word.kind]:
                yield Word(kind, word.text, Named((WORK,)))
        elif word.kind == "CLOCK":
            yield word._replace(kind="NUMBER")
            if following.kind != "HOURS" and "h" in word.text.lower():
                yield Word("HOURS", "")
        elif word.kind == "PERIOD" and last.kind in ("NOT", "CANNOT"):  # "do not roster"
            continue
        elif word.kind != "TO" or not (last.kind in _TAKE_INFINITIVE or following.kind == "WORK"):
            yield word


def _marks(words: Sequence[Word]) -> Iterator[Word]:
    for last, word, following in _with_neighbours(words):
        is_amid_numbers = last.kind == following.kind == "NUMBER"
        is_amid_weekdays = last.kind == following.kind == "WEEKDAY"
        if word.kind == "DASH":
            is_from_eve = last.kind == "DUTY" and following.kind == "WEEKDAY"
            is_succession = last.kind == following.kind == "DUTY"  # no late-early
            if is_amid_numbers or is_amid_weekdays or is_from_eve or is_succession:
                yield word._replace(kind="TO")
        elif word.kind == "A" and last.kind == "EXCEPT":
            continue
        elif word.text == "/" and is_amid_weekdays:
            yield word._replace(kind="AND")
        elif word.kind == "OF" and is_amid_numbers:
            yield word._replace(kind="OUT_OF")
        elif word.text == "not" and last.kind in _BEFORE_DUTIES and following.kind in DUTY_KINDS:
            yield word._replace(kind="EXCEPT")
        elif word.text == "any" and following.kind in ("", "AFTER", "THEN", "ROW"):
            yield Word("SHIFT", word.text, Named((WORK,)))
        else:
            yield word


def _without_verbs(words: Sequence[Word]) -> Iterator[Word]:
    for last, word, following in _with_neighbours(words):
        # In "both work Saturday", it keeps `both` from being taken for the days.
        is_needed = last.kind == "BOTH" and following.kind in DAY_KINDS
        if word.kind != "WORK" or following.kind not in _OBJECTS or is_needed:
            yield word


def _shifts(words: Sequence[Word], shifts: Sequence[ShiftType]) -> list[Word]:
    """`Late shifts`, `day shifts` and `12-hour shifts` each become one word."""
    made: list[Word] = []
    for word in words:
        kinds = [each.kind for each in made[-2:]]
        is_shift = word.kind == "SHIFT" and word.text.lower().startswith(("shift", "dut"))
        named = None
        if is_shift and kinds[-1:] == ["DUTY"]:
            named = made[-1].value
        elif is_shift and kinds[-1:] == ["DAY"] and not made[-1].value.is_plural:
            named = Named(day_shifts(shifts))
        elif is_shift and kinds == ["NUMBER", "HOURS"] and made[-1].text in ("hour", "h", "hr"):
            minutes = round(60 * made[-2].value)
            lasting = tuple(shift.name for shift in shifts if minutes in _lengths(shift))
            if lasting:
                made.pop()
                named = Named(lasting)
        if named and named.duties:
            is_plural = word.value.is_plural or word.text.lower() == "duty"
            made[-1] = Word("DUTY", made[-1].text, named._replace(is_plural=is_plural))
        else:
            made.append(word)
    return made


def day_shifts(shifts: Sequence[ShiftType]) -> tuple[str, ...]:
    """The shift that is called Day, or else all that are no nights."""
    called_day = tuple(shift.name for shift in shifts if shift.name.lower() == "day")
    nights = nights_among(shifts)
    return called_day or tuple(shift.name for shift in shifts if shift.name not in nights)


def _lengths(shift: ShiftType) -> tuple[int, int]:
    start, end = shift.span()
    return shift.minutes, end - start


def _lists(words: Sequence[Word]) -> list[Word]:
    """A list of duties, of names or of numbers becomes one word."""
    made = []
    at = 0
    while at < len(words):
        items, joints, end = _list_at(words, at)
        kind = items[0].kind
        text = " ".join(word.text for word in words[at:end]).replace(" ,", ",")
        if len(items) == 1 or (kind == "NUMBER" and joints[-1] != "OR"):
            made.append(words[at])
            end = at + 1
        elif kind == "NAME":
            made.append(Word(kind, text, tuple(name for item in items for name in item.value)))
        elif kind == "NUMBER":
            made.append(Word("NUMBERS", text, tuple(item.value for item in items)))
        else:
            made.append(Word("DUTY", text, _all_of([item.value for item in items], joints)))
        at = end
    return made


def _list_at(words: Sequence[Word], at: int) -> tuple[list[Word], list[str], int]:
    """Its items, the joints between them, and where it ends."""
    items = [words[at]]
    joints = []
    end = at + 1
    families = (DUTY_KINDS, ("NAME",), ("NUMBER",))
    family = next((kinds for kinds in families if words[at].kind in kinds), ())
    between: list[str] = []
    for place in range(at + 1, len(words)):
        kind = words[place].kind
        if kind in family and between:
            items.append(words[place])
            joints.append(between[-1])
            between = []
            end = place + 1
        elif kind in _JOINTS and between in ([], ["COMMA"]):
            between.append(kind)
        elif kind != "A" or not between:
            break
    return items, joints, end


def _all_of(items: Sequence[Named], joints: Sequence[str]) -> Named:
    is_plural = items[-1].is_plural
    return Named(
        tuple(dict.fromkeys(duty for item in items for duty in item.duties)),
        is_plural,
        has_days=any(item.has_days for item in items),
        is_exact=all(item.is_exact for item in items),
        is_loose=joints[-1] == "COMMA" or (joints[-1] == "AND" and not is_plural),
        has_and="AND" in joints,
    )


def _without_commas(words: Sequence[Word]) -> Iterator[Word]:
    """One between a duty and a day stays, and is refused: `no nights, weekends` is unclear.

    So does one before a should that is only a part: `2 days off after nights, ideally in a row`.
    """
    for place, (last, word, following) in enumerate(_with_neighbours(words)):
        goes_on = [each.kind for each in words[place + 2 : place + 3]] not in ([], ["COMMA"])
        is_partial = following.kind == "SOFT" and goes_on
        days = [each.kind in DAY_KINDS for each in (last, following)]
        has_duty = "DUTY" in (last.kind, following.kind)
        if word.kind != "COMMA" or (any(days) and has_duty) or is_partial:
            yield word
        elif all(days) and last.kind == following.kind:
            yield word._replace(kind="AND")
