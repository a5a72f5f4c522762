"""A second process that compiles kernels into the cache, while the first compiles others.

Nothing waits for it or depends on it. What it has not stored in time, the first process compiles.
"""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from inrc2_hh.engine.compiling import Kernels
from inrc2_hh.engine.compiling.cache import cache_folder
from inrc2_hh.engine.compiling.kernels import entries_of

# It must import this very installation, and nothing from the folder that it starts in.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as helper; helper.main()"


@contextmanager
def helper_compiling(kernels: Kernels, places: list[int]) -> Iterator[None]:
    """Within this block, a helper compiles the entries at these places, in this order."""
    process = _started(json.dumps([kernels, places])) if places and _can_help() else None
    if process is None:
        yield
        return
    with process:
        try:
            yield
        finally:
            process.kill()


def _can_help() -> bool:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    has_python = bool(sys.executable) and not getattr(sys, "frozen", False)
    return (cores or 1) > 1 and has_python and cache_folder() is not None


def _started(order: str) -> "subprocess.Popen[bytes] | None":
    command = [sys.executable, "-c", _PROGRAM, order, *map(str, sys.path)]
    silent = subprocess.DEVNULL
    try:
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent)
    except OSError:
        return None


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    kernels, places = json.loads(sys.argv[1])
    entries = entries_of(tuple(kernels))
    for place in places:
        entries[place].compile()


def _end_with_parent() -> None:
    """The pipe closes however the first process ends, even if it is killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
