"""Every way in which the grammar parts a sentence into phrases, by Lark's Earley parser.

Building the parser takes longer than reading a whole ward, so each answer is also kept on disk.
"""

from collections.abc import Iterator, Sized
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from inrc2_hh.formats.memo import recall, remember
from inrc2_hh.model.errors import InputError

_MOST_PARTINGS = 500
_SHELF = "sentences-1"  # Count it up if the same grammar is to give other partings.


class Part(NamedTuple):
    """A phrase of the grammar, over the words from `start` up to `stop`."""

    name: str
    start: int
    stop: int


Parting = tuple[Part, ...]


@lru_cache(maxsize=4096)
def partings(kinds: tuple[str, ...]) -> tuple[Parting, ...]:
    """By the words' kinds alone, so rows that differ in names or numbers are parsed once."""
    # No phrase reaches over a `then`, so a long sequence is parsed a step at a time.
    starts = [0, *(place for place, kind in enumerate(kinds) if place and kind == "THEN")]
    whole: list[Parting] = [()]
    for start, stop in pairwise([*starts, len(kinds)]):
        steps = [_moved(parting, start) for parting in _remembered(kinds[start:stop])]
        whole = [first + step for first in whole for step in steps]
        _require_few(whole)
    return tuple(sorted(whole))


def _moved(parting: Parting, places: int) -> Parting:
    return tuple(Part(name, start + places, stop + places) for name, start, stop in parting)


def _require_few(found: Sized) -> None:
    if len(found) > _MOST_PARTINGS:
        raise InputError("this can be read in too many ways. Say it more simply")


@lru_cache(maxsize=4096)
def _remembered(kinds: tuple[str, ...]) -> list[Parting]:
    question = f"{_grammar()}\n{' '.join(kinds)}"
    answer = recall(_SHELF, question)
    if answer is not None:
        return [tuple(Part(*part) for part in parting) for parting in answer]
    found = _parsed(kinds)
    remember(_SHELF, question, found)
    return found


def _parsed(kinds: tuple[str, ...]) -> list[Parting]:
    from lark.exceptions import UnexpectedInput

    try:
        tree = _parser().parse(kinds)
    except UnexpectedInput:
        return []
    return sorted(_partings_of(tree, {}))


@cache
def _grammar() -> str:
    return Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")


@cache
def _parser() -> Any:
    """Lark is imported here, since the competition's commands never need it."""
    from lark import Lark, Token
    from lark.lexer import Lexer

    class Numbering(Lexer):
        """A token's text is its place in the sentence."""

        def __init__(self, _: object) -> None:
            pass

        def lex(self, kinds: tuple[str, ...]) -> Iterator[Token]:  # type: ignore[override]
            return (Token(kind, str(place)) for place, kind in enumerate(kinds))

    return Lark(
        _grammar(), start="phrases", lexer=Numbering, ambiguity="explicit", keep_all_tokens=True
    )


def _partings_of(tree: Any, known: dict[int, set[Parting]]) -> set[Parting]:
    """Alternatives share their subtrees, which `known` keeps from being worked out again."""
    if id(tree) in known:
        return known[id(tree)]
    found: set[Parting]
    if tree.data == "_ambig":
        found = set().union(*(_partings_of(child, known) for child in tree.children))
    elif tree.data == "phrases":
        found = {()}
        for child in tree.children:
            found = {first + rest for first in found for rest in _partings_of(child, known)}
    else:
        found = {(Part(str(tree.data), int(tree.children[0]), int(tree.children[-1]) + 1),)}
    _require_few(found)
    known[id(tree)] = found
    return found
