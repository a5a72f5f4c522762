"""The JSON files that the project keeps for itself, each with a format's name and version."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from inrc2_hh.formats.disk import FilePath, read_text, write_whole
from inrc2_hh.model.errors import InputError


def store(path: FilePath, format: str, version: int, content: Mapping[str, object]) -> None:
    write_whole(
        path, json.dumps({"format": format, "version": version, **content}, indent=2) + "\n"
    )


def check_header(content: Mapping[str, Any], format: str, version: int) -> None:
    """Raises `ValueError` unless the content is of this format, and of no later version."""
    if "format" not in content:
        raise ValueError("another program wrote it")
    if content["format"] != format:
        raise ValueError(f"it is another kind of file, {content['format']!r}")
    if content["version"] not in range(1, version + 1):
        raise ValueError(
            f"its version is {content['version']!r}, and {version} is the newest known"
        )


def damage(error: Exception) -> str:
    """In words, what went wrong in using a stored file."""
    return f"{error} is missing" if isinstance(error, KeyError) else str(error)


@contextmanager
def opened(
    path: FilePath, format: str, version: int, may_be_unnamed: bool = False
) -> Iterator[dict[str, Any]]:
    """A stored file's content. What goes wrong in using it is reported as damage.

    It `may_be_unnamed` if a release wrote this format without the format's name.
    """
    text = read_text(path)
    try:
        content = json.loads(text)
        check_header({"format": format} | content if may_be_unnamed else content, format, version)
        yield content
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        cause = f"is not a usable {format} file: {damage(error)}"
        raise InputError(cause, file=str(path), line=getattr(error, "lineno", None)) from None
