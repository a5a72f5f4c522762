"""An element's children, and its text as a name, number, flag, date or time."""

import re
from collections.abc import Collection
from contextlib import AbstractContextManager
from datetime import date, time
from fractions import Fraction

from inrc2_hh.formats.tree import Node
from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError, require_count, require_known, shown
from inrc2_hh.model.kinds import MAX_RULE_WEIGHT


def blamed(element: Element) -> AbstractContextManager[None]:
    """Put the element's line on any input error raised inside that has none."""
    return Node("", element.line).blamed()


def find_all(element: Element, path: str) -> list[Element]:
    """By a path such as `ShiftTypes/Shift`. A last step such as `@ID` is an attribute."""
    found = [element]
    for step in path.split("/"):
        if step.startswith("@"):
            name = step[1:]
            holders = (each for each in found if name in each.attributes)
            found = [Element(name, each.line, text=each.attributes[name]) for each in holders]
        else:
            found = [child for each in found for child in each.children if child.tag == step]
    return found


def find(element: Element, path: str) -> Element | None:
    return next(iter(find_all(element, path)), None)


def need(element: Element, path: str, default: str | None = None) -> Element:
    """What the path leads to. If it is absent or empty, a default stands for its text."""
    found = find(element, path)
    if default is not None and (found is None or not found.text.strip()):
        return Element(path, element.line, text=default)
    if found is None:
        what = f"the attribute {path[1:]}" if path.startswith("@") else f"<{path}>"
        raise InputError(f"<{element.tag}> lacks {what}", line=element.line)
    return found


def one_of(element: Element, *tags: str) -> Element:
    found = [child for child in element.children if child.tag in tags]
    if len(found) != 1:
        choices = " or ".join(f"<{tag}>" for tag in tags)
        raise InputError(f"<{element.tag}> needs one of {choices}", line=element.line)
    return found[0]


def word(element: Element) -> str:
    return Node(element.text, element.line).word()


def known_word(element: Element, kind: str, known: Collection[str]) -> str:
    with blamed(element):
        require_known(kind, word(element), known)
    return word(element)


def number(element: Element) -> int:
    value = decimal(element)
    if value.denominator != 1:
        raise _expected("a whole number", element)
    return int(value)


def decimal(element: Element, is_signed: bool = False) -> Fraction:
    """Exact, because binary sums of hours such as 8.6 round wrongly."""
    if not re.fullmatch(r"[-+]?([0-9]{1,18}(\.[0-9]{0,18})?|\.[0-9]{1,18})", word(element)):
        raise _expected("a number such as 8 or 7.5", element)
    value = Fraction(word(element))
    if value < 0 and not is_signed:
        raise _expected("a number that is not negative", element)
    with blamed(element):
        require_count(element.tag, int(abs(value)), most=MAX_RULE_WEIGHT)
    return value


def flag(element: Element) -> bool:
    if word(element).lower() not in ("true", "false", "1", "0"):
        raise _expected("true or false", element)
    return word(element).lower() in ("true", "1")


def is_switched_on(element: Element) -> bool:
    return flag(need(element, "@on", "1")) and word(element).lower() != "false"


def calendar_date(element: Element) -> date:
    try:
        return date.fromisoformat(word(element))
    except ValueError:
        raise _expected("a date such as 2027-03-31", element) from None


def clock_time(element: Element) -> time:
    """To the minute. 24:00 is midnight."""
    match = re.fullmatch(r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])(:[0-5][0-9])?", word(element))
    if not match:
        raise _expected("a time such as 07:30:00", element)
    return time(int(match[1]) % 24, int(match[2]))


def _expected(what: str, element: Element) -> InputError:
    cause = f"{element.tag} must be {what}, not {shown(word(element))}"
    return InputError(cause, line=element.line)
