"""Compiling the kernels, or loading them from the cache, before any clock starts."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from inrc2_hh.engine.compiling import Kernels
from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.heuristics import BUILT_IN, heuristics_for
from inrc2_hh.engine.heuristics.plug_in import PlugIn
from inrc2_hh.engine.schedule import Pricing
from inrc2_hh.engine.window import Window
from inrc2_hh.inrc2.records.history import History, NurseHistory
from inrc2_hh.inrc2.records.scenario import Contract, Limits, Nurse, Scenario, Shift
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.settings.options import Settings


def compile_kernels(
    kernels: Kernels, extra_heuristics: Sequence[str] = (), watch: Watch | None = None
) -> None:
    """Make every kernel ready to run, and the plug-ins with these import paths."""
    with (watch or Watch()).watching():
        window = _exercised_window()
        for heuristic in heuristics_for(extra_heuristics):
            if isinstance(heuristic.run, PlugIn):
                heuristic.run.compile(window.state, *heuristic.arguments)
        if any(
            "bound" in path for path in kernels
        ):  # Few runs need this one, so the others do not wait for it.
            from inrc2_hh.engine.planners.relaxation import cheapest_rows

            state, nobody = window.state, window.state.nurses[:0]
            none = [
                np.zeros((0,) * axes, kind)
                for axes, kind in ((3, "i4"), (3, "i8"), (1, "i8"), (2, "i1"))
            ]
            cheapest_rows(state.tally, nobody, state.rules, state.lattice, *none)


@cache
def _exercised_window() -> Window:
    """A ward of one nurse, on which every kernel has been called once."""
    week = Limits(0, 7)
    contract, nurse = Contract("c", week, week, week, 1, False), Nurse("n", "c", ("k",))
    scenario = Scenario("w", 2, ("k",), (Shift("s", week),), (contract,), (nurse,))
    history = History("w", 0, (NurseHistory("n"),))
    window = WeekTask.of(scenario, history, [Week("w", ())], None, 1, Settings(lookahead=0)).open()
    for heuristic in BUILT_IN:
        window.run(heuristic, 1.0, 0, Pricing(stiffness=1.0))
    return window
