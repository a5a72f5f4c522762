"""Every way in which the grammar parts a sentence into phrases, by Lark's Earley parser."""

from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from inrc2_hh.model.errors import InputError

_MOST_PARTINGS = 500


class Part(NamedTuple):
    """A phrase of the grammar, over the words from `start` up to `stop`."""

    name: str
    start: int
    stop: int


Parting = tuple[Part, ...]


@lru_cache(maxsize=4096)
def partings(kinds: tuple[str, ...]) -> tuple[Parting, ...]:
    """By the words' kinds alone, so rows that differ in names or numbers are parsed once."""
    from lark.exceptions import UnexpectedInput

    try:
        tree = _parser().parse(kinds)
    except UnexpectedInput:
        return ()
    return tuple(sorted(_partings_of(tree, {})))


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

    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, start="phrases", lexer=Numbering, ambiguity="explicit", keep_all_tokens=True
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
    if len(found) > _MOST_PARTINGS:
        raise InputError("this can be read in too many ways. Say it more simply")
    known[id(tree)] = found
    return found
