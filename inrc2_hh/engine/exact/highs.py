"""One call of HiGHS (Huangfu and Hall, 2018), which can be left at any moment.

HiGHS calls back between nodes and between rounds of cuts, but not while it presolves or solves the
root's relaxation, which can take minutes. So it runs in a thread of its own. A caller who must stop
does not wait for it, and it ends at its next call back.
"""

import math
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np

_THREAD_NAME = "HiGHS"
# How often the caller is asked whether to stop, in seconds.
_POLL = 0.02
_STATUS = highspy.HighsModelStatus
_CALLBACK = highspy.cb.HighsCallbackType


class Matrix(NamedTuple):
    """Constraints, row by row: `lower` ≤ the sum of coefficients times variables ≤ `upper`."""

    starts: np.ndarray
    variables: np.ndarray
    coefficients: np.ndarray
    lower: np.ndarray
    upper: np.ndarray


class Effort(NamedTuple):
    """What HiGHS has done so far. None of it depends on the clock."""

    checks: int = 0  # of its limits: one for each round of cuts, and one or two for each node
    iterations: int = 0  # of the simplex method, which it tells only at the end


class Outcome(NamedTuple):
    """`values` are the best found. If `is_proven` they are optimal, or else there are none."""

    values: np.ndarray | None
    lower_bound: float
    is_proven: bool
    effort: Effort
    was_stopped: bool = False


def is_running() -> bool:
    """Whether a run goes on, such as one that its caller has left."""
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


class Solver:
    """A relaxation that is solved again, with other bounds, starts from its last basis."""

    def __init__(
        self,
        matrix: Matrix,
        costs: np.ndarray,
        highest: np.ndarray,
        is_whole: bool,
        options: Mapping[str, bool | int | float | str],
    ) -> None:
        self._is_whole = is_whole
        self._highest = np.asarray(highest, float)
        self._highs: Any = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, **options}.items():
            self._highs.setOptionValue(name, value)
        self._highs.passModel(
            len(costs),
            len(matrix.upper),
            len(matrix.variables),
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMinimize),
            0.0,
            np.asarray(costs, float),
            np.zeros(len(costs)),
            self._highest,
            matrix.lower,
            matrix.upper,
            matrix.starts,
            matrix.variables,
            matrix.coefficients,
            np.full(len(costs), is_whole, np.int32),
        )

    def set_lowest(self, lowest: np.ndarray) -> None:
        every = np.arange(len(lowest), dtype=np.int32)
        self._highs.changeColsBounds(len(lowest), every, lowest, self._highest)

    def start_from(self, values: np.ndarray) -> None:
        solution = highspy.HighsSolution()
        solution.col_value = values.tolist()
        self._highs.setSolution(solution)

    def run(
        self, is_stopped: Callable[[], bool], is_enough: Callable[[Effort], bool] | None = None
    ) -> Outcome:
        """`is_enough` ends the branching at a point that repeats, and `is_stopped` at once.

        A solver that was stopped cannot be used again.
        """
        highs = self._highs
        watch = _Watch(is_enough)
        highs.setCallback(watch.on_callback, None)
        if self._is_whole:
            highs.startCallback(_CALLBACK.kCallbackMipInterrupt)
            highs.startCallback(_CALLBACK.kCallbackMipImprovingSolution)
        else:
            highs.startCallback(_CALLBACK.kCallbackSimplexInterrupt)
        ended = threading.Event()
        errors: list[Exception] = []

        def work() -> None:
            try:
                highs.run()
            except Exception as error:  # Such as running out of memory.
                errors.append(error)
            finally:
                ended.set()

        thread = threading.Thread(target=work, name=_THREAD_NAME)
        try:
            thread.start()
            # Ctrl-C in the midst of `join` would make Python take the thread for ended.
            while not ended.wait(_POLL):
                if is_stopped():
                    return Outcome(watch.values, watch.lower_bound, False, watch.effort, True)
        finally:
            watch.is_abandoned = True
        thread.join()
        if errors:
            raise errors[0]
        return self._outcome(watch.effort)

    def _outcome(self, effort: Effort) -> Outcome:
        status = self._highs.getModelStatus()
        info = self._highs.getInfo()
        effort = effort._replace(iterations=max(info.simplex_iteration_count, 0))
        # Every variable has bounds, so nothing is unbounded.
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return Outcome(None, math.inf, True, effort)
        values = None
        if info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible):
            values = np.array(self._highs.getSolution().col_value)
        is_optimal = status == _STATUS.kOptimal and values is not None
        lower_bound = info.mip_dual_bound if self._is_whole else -math.inf
        return Outcome(values, lower_bound, is_optimal, effort)


class _Watch:
    """What HiGHS has told of one run, from its own thread."""

    def __init__(self, is_enough: Callable[[Effort], bool] | None) -> None:
        self._is_enough = is_enough
        self.is_abandoned = False
        self.effort = Effort()
        self.values: np.ndarray | None = None
        self.lower_bound = -math.inf

    def on_callback(self, kind: int, _message: str, told: Any, answer: Any, _data: None) -> None:
        if kind == int(_CALLBACK.kCallbackMipImprovingSolution):
            self.values = np.array(told.mip_solution)
            return
        must_end = self.is_abandoned
        if kind == int(_CALLBACK.kCallbackMipInterrupt):
            self.lower_bound = told.mip_dual_bound
            self.effort = Effort(self.effort.checks + 1)
            if self._is_enough is not None and self._is_enough(self.effort):
                must_end = True
        answer.user_interrupt = must_end
