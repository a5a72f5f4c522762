"""The one error that bad input raises."""

import difflib
import unicodedata
from collections.abc import Collection, Iterable


class InputError(ValueError):
    """Input that cannot be used. It is a `ValueError`, and its text gives the place and the cause.

    Attributes
    ----------
    cause
        What is wrong, and where possible what to write instead.
    file, line
        Where, if that is known. A workbook's cells are named in the cause.
    """

    def __init__(
        self,
        cause: str,
        *,
        file: str | None = None,
        line: int | None = None,
        record: object = None,
        name: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.file = file
        self.line = line
        # What is at fault, so that a reader can find the line that it came from.
        self.record = record
        self.name = name

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.line:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


def shown(value: object) -> str:
    """Quote a value for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def counted(number: float, noun: str) -> str:
    """`1 day`, `2 days`."""
    return f"{number:.10g} {noun}{'' if number == 1 else 's'}"


# From 0 to 1, by difflib. Below this, "Holiday" would pass for a slip of "Day".
_LIKENESS = 0.7


def nearest(name: str, known: Collection[str]) -> str | None:
    """The known name that this one is probably a slip for, if there is one."""
    folded = {candidate.casefold(): candidate for candidate in known}
    word = name[:100].casefold()
    for match in difflib.get_close_matches(word, folded, n=1, cutoff=_LIKENESS):
        return folded[match]
    # One wrong letter is a large share of a short word.
    for candidate in folded if len(word) == 3 else ():
        if len(candidate) == 3 and sum(map(str.__ne__, word, candidate)) == 1:
            return folded[candidate]
    return None


def unknown(kind: str, name: str, known: Collection[str], record: object = None) -> InputError:
    """The error for a name that is not known. It suggests one that is very like it."""
    cause = f"unknown {kind} {shown(name)}"
    like = nearest(name, known)
    words = set(name.casefold().split())
    fuller = sorted(each for each in known if words and words < set(each.casefold().split()))
    if fuller and kind.startswith("nurse"):  # Mary, for Mary Okafor.
        cause += f"; the nearest known one is {' or '.join(map(repr, fuller[:4]))}"
    elif like:
        cause += f"; the nearest known one is {like!r}"
    return InputError(cause, record=record, name=name)


def require_known(kind: str, name: str, known: Collection[str], record: object = None) -> None:
    if name not in known:
        raise unknown(kind, name, known, record)


def require_distinct(kind: str, named: Iterable[tuple[str, object]]) -> None:
    """Refuse the second of two (name, record) pairs with the same name."""
    seen = set()
    for name, record in named:
        if name in seen:
            raise InputError(f"duplicate {kind} {shown(name)}", record=record, name=name)
        seen.add(name)


MAX_NUMBER = 100_000
# The attributes in which results and files hold what a caller may have meant.
_HOLDERS = "ward", "rota", "roster", "memory"


def require_count(what: str, value: int, least: int = 0, most: int = MAX_NUMBER) -> None:
    """Refuse a number that is not whole or lies outside its range."""
    if not hasattr(value, "__index__"):
        raise InputError(f"{what} must be a whole number, not {shown(value)}")
    if value < 0 <= least:
        raise InputError(f"{what} is negative: {value}")
    if not least <= value <= most:
        raise InputError(f"{what} is {value}, outside the limits of {least} to {most}")


def require_type(what: str, value: object, *kinds: type | None) -> None:
    """Refuse an argument of another type, where it would only fail later. None allows None."""
    if any(value is None if kind is None else isinstance(value, kind) for kind in kinds):
        return
    wanted = " or ".join("None" if kind is None else kind.__name__ for kind in kinds)
    cause = f"{what} must be of the type {wanted}, not {type(value).__name__}"
    for kind in filter(None, kinds):
        for name in _HOLDERS:
            if isinstance(getattr(value, name, None), kind):
                cause += f": give its .{name}"
    raise InputError(cause)


def require_several(what: str, values: object) -> None:
    """Refuse one value where a tuple is due. A text would be taken for its letters."""
    if not isinstance(values, Iterable) or (isinstance(values, str) and values):
        raise InputError(f"{what} must be a tuple, such as ({shown(values)},)")


def is_printable(name: str) -> bool:
    """Whether every format can hold the name. Unlike `str.isprintable`, it allows joiners."""
    unprintable = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return name.isprintable() or not any(unicodedata.category(c) in unprintable for c in name)


def require_printable(kind: str, name: str, record: object) -> None:
    if not name.strip() or not is_printable(name):
        cause = f"the {kind} name {shown(name)} is empty or holds a control character"
        raise InputError(cause, record=record, name=name)
