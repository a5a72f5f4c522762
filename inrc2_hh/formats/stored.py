"""The JSON files that the project keeps for itself, each with a format's name and version."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from inrc2_hh.formats.disk import FilePath, read_text, write_whole
from inrc2_hh.problem.errors import InputError


def store(path: FilePath, format: str, version: int, content: Mapping[str, object]) -> None:
    write_whole(
        path, json.dumps({"format": format, "version": version, **content}, indent=2) + "\n"
    )


@contextmanager
def opened(path: FilePath, format: str, version: int) -> Iterator[dict[str, Any]]:
    """A stored file's content. What goes wrong in using it is reported as damage."""
    text = read_text(path)
    try:
        content = json.loads(text)
        if (content["format"], content["version"]) != (format, version):
            raise ValueError(f"it is {content['format']} version {content['version']}")
        yield content
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        cause = f"is not a usable {format} file of version {version}: {detail}"
        raise InputError(cause, file=str(path), line=getattr(error, "lineno", None)) from None
