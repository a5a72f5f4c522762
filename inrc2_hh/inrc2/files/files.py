"""Reading and writing the four kinds of file, in whichever format they hold."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import cast

from inrc2_hh.formats.disk import FilePath, read_text, reading, write_whole
from inrc2_hh.formats.tree import HISTORY, ROSTER, SCENARIO, WEEK, warn_of_unknown
from inrc2_hh.inrc2.files import json_format, text_reader, text_writer, xml_format
from inrc2_hh.inrc2.files.build import Builder
from inrc2_hh.inrc2.files.document import Part, document
from inrc2_hh.inrc2.records.checks import check_history, check_roster, check_start, check_week
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import require_known

FORMATS = ("txt", "xml", "json")
_PARSE = {"txt": text_reader.parse, "xml": xml_format.parse, "json": json_format.parse}
_SPELL = {"txt": text_writer.spell, "xml": xml_format.spell, "json": json_format.spell}
_BUILD: dict[str, Callable[[Builder], Part]] = {
    SCENARIO: Builder.scenario,
    WEEK: Builder.week,
    HISTORY: Builder.history,
    ROSTER: Builder.roster,
}
_OPENINGS = {
    "txt": r"(?i:SCENARIO[^\S\n]*=|(WEEK_DATA|HISTORY|SOLUTION)[^\S\n]*$)",
    "xml": r"<[?!A-Za-z]",
    "json": r'\{\s*("|\Z)',
}


def _openings(text: str) -> list[tuple[int, str]]:
    found = []
    for format, opening in _OPENINGS.items():
        match = re.search(rf"^[^\S\n]*+{opening}", text[:20_000], re.MULTILINE)
        if match:
            found.append((match.start(), format))
    return found


def has_header(text: str) -> bool:
    """Whether the text starts as one of the competition's files does."""
    return bool(_openings(text))


def sniff(text: str) -> tuple[str, str]:
    """The format of a text, by its content, and the text with any title above it blanked."""
    guess = "json" if text.lstrip()[:1] in "{[" else "txt"
    start, format = min(_openings(text), default=(0, guess))
    return format, "\n" * text.count("\n", 0, start) + text[start:]


def format_of(path: FilePath) -> str:
    return sniff(read_text(path))[0]


def loads(
    text: str,
    expected: str | None = None,
    scenario: Scenario | None = None,
    check: Callable[..., None] | None = None,
    source: str = "the text",
) -> Part:
    """Parse a file's text; if there is a scenario, `check` the result against it."""
    format, body = sniff(text)
    title = text[: len(text) - len(body.lstrip("\n"))]
    kind, root, unknown = _PARSE[format](body)
    if expected not in (None, kind):
        raise root.fail(f"this is a {kind} file, where a {expected} file is expected")
    builder = Builder(root, scenario)
    with builder.located():
        part = _BUILD[kind](builder)
        if scenario and check:
            check(scenario, part)
    warn_of_unknown(source, [*text_reader.sections_in(title), *unknown, *root.unread()])
    return part


def dumps(part: Part, format: str) -> str:
    require_known("format", format, FORMATS)
    kind, content = document(part)
    return _SPELL[format](kind, content)


def read(
    path: FilePath,
    expected: str | None = None,
    scenario: Scenario | None = None,
    check: Callable[..., None] | None = None,
) -> Part:
    with reading(path):
        return loads(read_text(path), expected, scenario, check, os.fspath(path))


def read_scenario(path: FilePath) -> Scenario:
    """Read a scenario of the competition.

    Parameters
    ----------
    path
        The file, in text, XML or JSON. Its content tells which.

    Returns
    -------
    Scenario
        The ward and its horizon.

    Raises
    ------
    InputError
        With the file, the line and the cause, if it cannot be read or is not a scenario.
    """
    return cast(Scenario, read(path, SCENARIO))


def read_week(path: FilePath, scenario: Scenario) -> Week:
    """Read the competition's week data.

    Parameters
    ----------
    path
        The file, in text, XML or JSON. Its content tells which.
    scenario
        The one that it must belong to. Names are then spelt as they are there.

    Returns
    -------
    Week
        Its demand and requests.

    Raises
    ------
    InputError
        With the file, the line and the cause, if it cannot be read or does not fit the scenario.
    """
    return cast(Week, read(path, WEEK, scenario, check_week))


def read_history(path: FilePath, scenario: Scenario) -> History:
    """Read a history of the competition.

    Parameters
    ----------
    path
        The file, in text, XML or JSON. Its content tells which.
    scenario
        The one that it must belong to. Names are then spelt as they are there.

    Returns
    -------
    History
        The ward's state before one of its weeks, or after the last.

    Raises
    ------
    InputError
        With the file, the line and the cause, if it cannot be read or does not fit the scenario.
    """
    return cast(History, read(path, HISTORY, scenario, check_history))


def read_start(path: FilePath, scenario: Scenario) -> History:
    """Read a history that must leave a week to roster."""
    return cast(History, read(path, HISTORY, scenario, check_start))


def read_roster(path: FilePath, scenario: Scenario, week: int | None = None) -> Roster:
    """Read a solution of the competition.

    Parameters
    ----------
    path
        The file, in text, XML or JSON. Its content tells which.
    scenario
        The one that it must belong to. Names are then spelt as they are there.
    week
        If given, the number of the week that it must be for.

    Returns
    -------
    Roster
        One week's assignments.

    Raises
    ------
    InputError
        With the file, the line and the cause, if it cannot be read or does not fit the scenario.
    """
    return cast(Roster, read(path, ROSTER, scenario, lambda s, r: check_roster(s, r, week)))


def write(path: FilePath, part: Part, format: str | None = None) -> None:
    """Write one of the competition's files, in place of any that is there.

    Parameters
    ----------
    path
        Where to write it.
    part
        A `Scenario`, `Week`, `History` or `Roster`.
    format
        `txt`, `xml` or `json`. By default, the path's extension.

    Raises
    ------
    InputError
        If the format is unknown or cannot hold a name, or the file cannot be written.
    """
    with reading(path):
        write_whole(path, dumps(part, format or Path(path).suffix[1:].lower()))
