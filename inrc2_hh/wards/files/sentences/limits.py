"""The least and the most that a sentence gives."""

from typing import NamedTuple

from inrc2_hh.wards.files.sentences.said import Phrase, Said, fitting, whole_number

_BOUNDS = "MAX", "MIN", "MORE", "OVER", "LESS", "EXACTLY", "OR_MORE", "OR_LESS"
_SAME_AS = {"OVER": "MORE", "OR_MORE": "MIN", "OR_LESS": "MAX"}


class Limits(NamedTuple):
    """If `is_bare`, one number stood alone, and the form must say what that means."""

    least: int | None
    most: int | None
    is_bare: bool = False


def take_unit(said: Said) -> int:
    """The minutes in the sentence's unit of time."""
    return 60 if said.need("hours").has("HOURS") else 1


def in_units(value: float, factor: int) -> int:
    return whole_number(value) if factor == 1 else round(value * factor)


def take_limits(said: Said, factor: int = 1, bans_length: bool = False) -> Limits:
    """If `bans_length`, `never 4` means at most 3, as it does of a run."""
    phrases = said.take_all("limit")
    bound = said.take("bound")
    is_negated = said.is_negated()
    only = said.take("ONLY")
    fitting(phrases and not (is_negated and only))
    if len(phrases) > 1:
        fitting(len(phrases) == 2 and not (bound or is_negated or only))
        by_bound = {_bound_of(phrase): _numbers(phrase, factor)[0] for phrase in phrases}
        fitting(set(by_bound) == {"MIN", "MAX"})
        return Limits(by_bound["MIN"], by_bound["MAX"])
    phrase = phrases[0]
    numbers = _numbers(phrase, factor)
    if len(numbers) == 2:
        fitting(not (bound or is_negated))
        said.take_all("MAY")
        return Limits(*numbers[:2])  # type: ignore[arg-type]
    kind = _bound_of(phrase)
    if bound:
        fitting(not kind)
        kind = _bound_of(bound)
    fitting(kind == "MAX" or not phrase.has("TO"))
    if only:
        fitting(kind in ("", "MAX"))
        kind = "MAX"
    limits = _negated(kind, numbers[0], bans_length) if is_negated else _plain(kind, numbers[0])
    if limits.least is None:
        said.take_all("MAY")
    return limits


def _bound_of(phrase: Phrase) -> str:
    kind = next((word.kind for word in phrase.words if word.kind in _BOUNDS), "")
    return _SAME_AS.get(kind, kind)


def _numbers(phrase: Phrase, factor: int) -> list[int]:
    return [in_units(value, factor) for value in phrase.values("NUMBER") or [1]]


def _plain(kind: str, number: int) -> Limits:
    # "More than 5 in a row" may be what is wanted, or what is to be charged for.
    fitting(kind != "MORE")
    if kind == "MAX":
        return Limits(None, number)
    if kind == "LESS":
        return Limits(None, number - 1)
    if kind == "MIN":
        return Limits(number, None)
    return Limits(number, number, is_bare=not kind)


def _negated(kind: str, number: int, bans_length: bool) -> Limits:
    if kind == "MORE":
        return Limits(None, number)
    if kind == "LESS":
        return Limits(number, None)
    fitting(bans_length and kind in ("", "MIN") and number > 1)
    return Limits(None, number - 1)


def take_least(said: Said, factor: int = 1) -> int:
    """Of rest, where a bare number is a least."""
    limits = take_limits(said, factor)
    fitting(limits.least is not None and (limits.is_bare or limits.most is None))
    return limits.least or 0


def take_least_or_one(said: Said, thing: Phrase) -> int:
    """`a day off` is one."""
    if said.has("limit"):
        return take_least(said)
    fitting(not thing.named.is_plural)
    return 1
