"""The Gymnasium environments. Importing this room imports neither Gymnasium nor Numba."""

import importlib
from typing import Any


def __getattr__(name: str) -> Any:
    if name != "WeekEnv":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    # A released name for what belongs to the competition.
    return importlib.import_module("inrc2_hh").WeekEnv
