"""Finding a user's heuristic or selector by its import path, and naming it when it goes wrong."""

import importlib
import re
import traceback
from pathlib import Path
from typing import Any

from inrc2_hh.model.errors import InputError

_LINES_SHOWN = 12


def load_plugin(path: str) -> Any:
    """The object that `package.module:name` stands for."""
    module, _, name = path.partition(":")
    try:
        return getattr(importlib.import_module(module), name)
    except (Exception, SystemExit) as error:
        raise fault(f"cannot load {path!r}, expected as package.module:name", error) from error


def plugin_file(path: str) -> str | None:
    """The source file of the module that holds it."""
    load_plugin(path)
    return importlib.import_module(path.partition(":")[0]).__file__


def fault(what: str, error: BaseException) -> InputError:
    """What a plug-in raised, with the last line of the user's own code that it passed."""
    plain = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
    lines = [line[:200] for line in plain.splitlines() if line.strip()]
    cause = "\n  ".join(lines[:_LINES_SHOWN])
    package = str(Path(__file__).parents[1])
    own = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((package, "<"))
        and not re.search(r"[/\\](numba|numpy|importlib)[/\\]", frame.filename)
    ]
    place = f" in {own[-1].filename}, line {own[-1].lineno}" if own else ""
    return InputError(f"{what}: {type(error).__name__}{place}: {cause}")
