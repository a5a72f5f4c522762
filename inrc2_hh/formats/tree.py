"""The tree that every format parses to."""

from __future__ import annotations

import logging
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from inrc2_hh.model.errors import InputError, is_printable, nearest, require_known, shown
from inrc2_hh.model.weekdays import DAY_NAMES, DAYS

log = logging.getLogger(__name__)

SCENARIO = "scenario"
WEEK = "week data"
HISTORY = "history"
ROSTER = "solution"

# Above the largest ward's files, and low enough to refuse a hostile file within little memory.
MAX_NODES = 400_000

WEEKDAYS = {name.lower(): day for names in (DAYS, DAY_NAMES) for day, name in enumerate(names)}


@dataclass(slots=True)
class Node:
    """A word, a list or a record, and the line where it starts."""

    value: str | list[Node] | dict[str, Node]
    line: int
    # In a record: its key as the file spells it, and whether anything has asked for it.
    key: str = ""
    is_read: bool = False

    def fail(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def __getitem__(self, key: str) -> Node:
        if not isinstance(self.value, dict):
            raise self.fail(f"expected a record with {key!r}")
        if key.lower() not in self.value:
            others = [field.key for field in self.value.values() if not field.is_read]
            like = nearest(key, others)
            hint = f" (the nearest is {like!r})" if like else ""
            raise self.fail(f"{key!r} is missing{hint}")
        field = self.value[key.lower()]
        field.is_read = True
        return field

    def unread(self) -> Iterator[Node]:
        """The fields, at any depth, that nothing has asked for."""
        if isinstance(self.value, list):
            for entry in self.value:
                yield from entry.unread()
        elif isinstance(self.value, dict):
            for field in self.value.values():
                yield from field.unread() if field.is_read else [field]

    def entries(self) -> list[Node]:
        if not isinstance(self.value, list):
            raise self.fail("expected a list")
        return self.value

    def word(self) -> str:
        if not isinstance(self.value, str):
            raise self.fail("expected a name or a number")
        if not is_printable(word := tidy(self.value)):
            raise self.fail(f"{shown(word)} holds a control character")
        return word

    def number(self) -> int:
        match = re.fullmatch(r"([-+]?[0-9]{1,18})(\.0{1,2})?", self.word())
        if not match:
            raise self.fail(f"expected a whole number, found {shown(self.word())}")
        if int(match[1]) < 0:
            raise self.fail(f"negative number {match[1]}")
        return int(match[1])

    def flag(self) -> bool:
        word = self.word().lower()
        if word in ("true", "false"):
            return word == "true"
        if self.number() > 1:
            raise self.fail(f"expected 0 or 1, found {shown(word)}")
        return bool(self.number())

    def day(self) -> int:
        with self.blamed():
            return day_number(self.word())

    def name(self, known: Collection[str]) -> str:
        with self.blamed():
            return spelt_as_known(self.word(), known)

    def last_line_of(self, word: str | None) -> int | None:
        """Where a word stands among this node's own words and lists of words."""
        if isinstance(self.value, str):
            return self.line if word and self.word().casefold() == word.casefold() else None
        children = self.value.values() if isinstance(self.value, dict) else self.value
        lines = [c.last_line_of(word) for c in children if not isinstance(c.value, dict)]
        return max(filter(None, lines), default=None)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put this node's line on any input error raised inside that has none."""
        try:
            yield
        except InputError as error:
            error.line = error.line or self.line
            raise


class Parsed(NamedTuple):
    """A file's kind and tree, and what the file holds that has no place in a tree."""

    kind: str
    root: Node
    unknown: Sequence[Node] = ()


def record(line: int, pairs: list[tuple[str, Node]]) -> Node:
    fields: dict[str, Node] = {}
    for key, node in pairs:
        node.key = node.key or key
        if fields.setdefault(key.strip().lower(), node) is not node:
            raise node.fail(f"{shown(key)} is given twice")
    return Node(fields, line)


def tidy(word: str) -> str:
    return unicodedata.normalize("NFC", " ".join(word.split()))


def folded(name: str) -> str:
    """Without what typing changes unasked: letter case, and the shape of an apostrophe."""
    return name.casefold().replace("’", "'")


def spelt_as_known(word: str, known: Collection[str]) -> str:
    """The one known name that is the word when both are `folded`, else the word."""
    if word in known:
        return word
    fitting = sorted({name for name in known if folded(name) == folded(word)})
    if len(fitting) > 1:
        raise InputError(f"{shown(word)} is ambiguous: it could be {' or '.join(fitting)}")
    return fitting[0] if fitting else word


def day_number(word: str) -> int:
    if word.lower() not in WEEKDAYS:
        require_known("day", word, DAYS + DAY_NAMES)
    return WEEKDAYS[word.lower()]


def require_room(nodes: int, line: int) -> None:
    if nodes > MAX_NODES:
        raise InputError(f"more than {MAX_NODES:,} items, which is beyond the limits", line=line)


def warn_of_unknown(source: str, unknown: Iterable[Node]) -> None:
    """Name each thing that was not understood, once however often it stands in the file."""
    lines: dict[str, list[int]] = {}
    for node in unknown:
        lines.setdefault(node.key, []).append(node.line)
    for key, (first, *more) in lines.items():
        others = f" (and {len(more)} more)" if more else ""
        message = "warning: %s, line %d%s: %s is not understood, and has no effect."
        log.warning(message, source, first, others, shown(key))
