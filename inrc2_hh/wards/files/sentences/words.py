"""A word of a sentence, and the duties that some words name."""

from typing import Any, NamedTuple

from inrc2_hh.model.kinds import Duties

DUTY_KINDS = "DUTY", "SHIFT", "WORK", "DAY", "DAY_OFF", "OFF"
DAY_KINDS = "WEEKDAY", "WEEKEND", "WEEKDAYS", "HOLIDAY"


class Word(NamedTuple):
    """`kind` is a terminal of the grammar, and `text` is as it was typed."""

    kind: str
    text: str
    value: Any = None


class Named(NamedTuple):
    """The value of a word that names duties.

    Attributes
    ----------
    has_days
        The bare word `days` is among them, whose sense depends on the rule.
    is_exact
        Each is called by its own name.
    is_loose
        They are joined so that they could be meant one after another, as in `Late, Early`.
    """

    duties: Duties
    is_plural: bool = False
    has_days: bool = False
    is_exact: bool = False
    is_loose: bool = False
    has_and: bool = False


class UnknownWord(Exception):
    """Its argument is the word."""
