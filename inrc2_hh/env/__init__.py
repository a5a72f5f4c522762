"""The Gymnasium environments. Importing this room imports neither Gymnasium nor Numba."""

from typing import Any


def __getattr__(name: str) -> Any:
    if name != "WeekEnv":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from inrc2_hh.inrc2.week_env import WeekEnv

    return WeekEnv
