"""Compiling the kernels that a job needs, or loading them from disk, before any clock starts."""

import logging
from collections.abc import Sequence

from inrc2_hh.engine.arrays import empty
from inrc2_hh.engine.compiling import Kernels
from inrc2_hh.engine.compiling.kernels import Entry, entries_of
from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.cover.multipliers import set_penalty
from inrc2_hh.engine.heuristics import BUILT_IN, heuristics_for
from inrc2_hh.engine.heuristics.plug_in import PlugIn
from inrc2_hh.engine.rows.bits import layout as bits
from inrc2_hh.engine.rows.interface import load_rows
from inrc2_hh.engine.rows.tables import layout as tables
from inrc2_hh.engine.state import State

log = logging.getLogger(__name__)


def compile_kernels(
    kernels: Kernels, extra_heuristics: Sequence[str] = (), watch: Watch | None = None
) -> None:
    """Make these kernels ready to run, and the plug-ins with these import paths."""
    watch = watch or Watch()
    heuristics = heuristics_for(extra_heuristics)
    entries = entries_of(kernels)
    with watch.watching():
        missing = [place for place, entry in enumerate(entries) if not entry.is_ready()]
        if missing:
            watch.announce()
            _compile_on_two_cores(kernels, missing)
        for entry in entries:
            entry.compile()
        states = [entry.arguments[0] for entry in entries if entry.kernel is load_rows]
        for heuristic in heuristics:
            if isinstance(heuristic.run, PlugIn):
                for state in states:
                    heuristic.run.compile(state, *heuristic.arguments)


def _compile_on_two_cores(kernels: Kernels, places: list[int]) -> None:
    """This process works from the first entry on, and a helper from the last one back."""
    from inrc2_hh.engine.compiling.helper import helper_compiling  # A warm start needs none of it.

    entries = entries_of(kernels)
    with helper_compiling(kernels, places[:0:-1]):
        for number, place in enumerate(places, 1):
            log.warning("  %d of %d: %s", number, len(places), entries[place].kernel.__name__)
            entries[place].compile()


def bit_entries() -> list[Entry]:
    return _search_entries(bits.example_state())


def table_entries() -> list[Entry]:
    return _search_entries(tables.example_state())


def _search_entries(state: State) -> list[Entry]:
    """`best_row` comes first, since it takes longest."""
    arguments = {heuristic.run: heuristic.arguments for heuristic in reversed(BUILT_IN)}
    return [
        *(Entry(run, (state, 1.0, 1, *own)) for run, own in arguments.items()),
        Entry(load_rows, (state, empty("i1", 2))),
        Entry(set_penalty, (state.scalars, state.cover, 1.0)),
    ]
