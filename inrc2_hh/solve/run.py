"""One run of the hyper-heuristic: its work, seed, settings and clock."""

import logging
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import NamedTuple

from inrc2_hh.engine.compiling import Kernels
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.model.errors import require_type
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.budget import Timing, require_seconds
from inrc2_hh.solve.clock import Clock, Guard
from inrc2_hh.solve.progress import OnProgress, Reporter
from inrc2_hh.solve.speed import Sample, machine_rate, sample_period
from inrc2_hh.stored.speed import work_rate

log = logging.getLogger(__name__)

# The exact model gets this share of the time left, so that the search can go on from its roster.
_EXACT_SHARE = 0.8
# With no time left it still gets enough to explain a simple clash.
_FEWEST_EXACT_SECONDS = 0.2
_MOST_EXACT_SECONDS = 600.0


class Pick(NamedTuple):
    """A step that was taken, and where it left the search."""

    progress: float
    heuristic: str
    temperature: float
    cost: float
    levers: Levers


@dataclass
class Run:
    """`start_run` sets one up from a timeout.

    `cuts`, `trace` and `refused_share` are filled in as it goes.
    """

    work: int
    seed: int = 0
    settings: Settings = field(default_factory=Settings)
    guard: Guard = field(default_factory=Guard)
    cuts: dict[int, int] = field(default_factory=dict)
    trace: list[Pick] = field(default_factory=list)
    reporter: Reporter | None = None
    handling_seconds: float = 0.0  # as in `Timing`
    refused_share: float = 0.0  # of the last episode's planned rows

    def alongside(self, seed: int) -> "Run":
        """A run for another thread, with the same work and deadline."""
        return replace(self, seed=seed, guard=self.guard.twin(), cuts={}, trace=[])

    def seconds_for_exact_model(self, fewest: float = _FEWEST_EXACT_SECONDS) -> float:
        """0 if the time would not even do to score the roster, which cannot be cut short."""
        left = self.guard.deadline - time.monotonic()
        seconds = min(max(_EXACT_SHARE * left, fewest), _MOST_EXACT_SECONDS)
        return seconds if seconds >= self.handling_seconds else 0.0

    def tell_of_cuts(self) -> None:
        if self.cuts and not self.guard.stopped:
            log.warning("The search was shortened to finish in time.")


def start_run(
    kernels: Kernels,
    timing: Timing,
    *,
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
    on_progress: OnProgress | None = None,
    clock: Clock | None = None,
    sample: Sample = sample_period,
) -> Run:
    """Compile the kernels, start the clock, and turn the timeout into work.

    With `work` alone there is no deadline. With neither, the timeout is the usual one. If no speed
    is stored, the machine is timed on `sample`, which is no more counted than compiling is.
    """
    settings = settings or Settings()
    require_type("settings", settings, Settings)
    require_type("the seed", seed, Integral)
    if isinstance(work, float) and work.is_integer():  # Such as 1e8.
        work = int(work)
    if timeout is not None:
        require_seconds(timeout)
    elif work is None:
        timeout = timing.usual_seconds
    compile_kernels(kernels, settings.extra_heuristics)
    clock = clock or Clock()
    if work is None:
        assert timeout is not None
        before = time.monotonic()
        rate = work_rate() if clock.is_stopped() else machine_rate(sample)
        clock.skip(time.monotonic() - before)
        work = timing.work_in(max(timeout - clock.saving, timeout / 2), rate)
    clock = clock.running()
    deadline = math.inf
    if timeout is not None:
        assert clock.started is not None
        kept_back = clock.leaving + clock.saving + timing.handling_seconds
        deadline = clock.started + max(timeout - kept_back, timeout / 2)
    reporter = Reporter(on_progress, clock) if on_progress else None
    guard = Guard(deadline, clock)
    return Run(work, seed, settings, guard, dict(cuts or {}), [], reporter, timing.handling_seconds)
