"""Finding a user's heuristic or selector by its import path."""

import importlib
from typing import Any

from inrc2_hh.problem.errors import InputError


def load_plugin(path: str) -> Any:
    """The object that `package.module:name` stands for."""
    module, _, name = path.partition(":")
    try:
        return getattr(importlib.import_module(module), name)
    except (ImportError, AttributeError, ValueError, TypeError) as error:
        raise InputError(
            f"cannot load {path!r}, expected as package.module:name: {error}"
        ) from None


def plugin_file(path: str) -> str | None:
    """The source file of the module that holds it."""
    load_plugin(path)
    return importlib.import_module(path.partition(":")[0]).__file__
