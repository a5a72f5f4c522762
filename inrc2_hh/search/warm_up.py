"""Compiling the kernels, or loading them from the cache, before any clock starts."""

import logging
import time
from functools import cache

from inrc2_hh.compiled import cache_folder
from inrc2_hh.lookahead.outlook import look_ahead
from inrc2_hh.lookahead.parameters import load_parameters
from inrc2_hh.problem.history import History, NurseHistory
from inrc2_hh.problem.scenario import Contract, Limits, Nurse, Scenario, Shift
from inrc2_hh.problem.week import Week
from inrc2_hh.search.heuristics import BUILT_IN
from inrc2_hh.search.schedule import Pricing
from inrc2_hh.search.window import Window

log = logging.getLogger(__name__)


@cache
def compile_kernels() -> float:
    """Call every kernel once, on a ward of one nurse. Returns the seconds spent compiling."""
    folder, started = cache_folder(), time.monotonic()
    is_cold = folder is None or not (folder / "complete").exists()
    if is_cold:
        log.warning(
            "Compiling the search kernels. This happens once, and is not counted as solving time."
        )
    week = Limits(0, 7)
    contract, nurse = Contract("c", week, week, week, 1, False), Nurse("n", "c", ("k",))
    scenario = Scenario("w", 2, ("k",), (Shift("s", week),), (contract,), (nurse,))
    history = History("w", 0, (NurseHistory("n"),))
    window = Window(look_ahead(scenario, history, [Week("w", ())], None, load_parameters(), 0))
    for heuristic in BUILT_IN:
        window.run(heuristic, 1.0, 0, Pricing(stiffness=1.0))
    if is_cold and folder:
        (folder / "complete").touch()
    return time.monotonic() - started if is_cold else 0.0
