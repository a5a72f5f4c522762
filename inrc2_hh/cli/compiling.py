"""Compiling in such a way that a signal ends the command at once."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from inrc2_hh.cli.clock import quit_interrupted
from inrc2_hh.engine.compiling import Kernels

_POLL_SECONDS = 0.05


def compile_or_quit(
    kernels: Kernels,
    extra_heuristics: Sequence[str] = (),
    is_stopped: Callable[[], bool] = bool,
) -> float:
    """Get these kernels ready. Returns the seconds that compiling took, or 0 if none was needed.

    Python cannot take a signal while LLVM works, so another thread does the compiling.
    """
    from inrc2_hh.engine.compiling.watch import Watch
    from inrc2_hh.engine.warm_up import compile_kernels

    started = time.monotonic()
    watch = Watch()
    pool = ThreadPoolExecutor(1)
    compiling = pool.submit(compile_kernels, kernels, extra_heuristics, watch)
    pool.shutdown(wait=False)
    try:
        while wait([compiling], _POLL_SECONDS).not_done:
            if watch.has_compiled and is_stopped():
                raise KeyboardInterrupt
    except KeyboardInterrupt:
        quit_interrupted("while compiling")
    compiling.result()
    return time.monotonic() - started if watch.has_compiled else 0.0
