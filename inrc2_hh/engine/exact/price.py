"""The work of building and solving a window, in units of about a nanosecond.

The prices are fitted to windows of real wards. They count what HiGHS does, and never the clock.
"""

from inrc2_hh.engine.exact.highs import Effort
from inrc2_hh.engine.exact.program import Program

_CALL = 4_000_000
_BUILDING_A_COEFFICIENT = 1_000
_BUILDING_A_CONSTRAINT = 6_000
_ROOT_A_COEFFICIENT = 2_000
_ROOT_A_VARIABLE = 30_000
_CHECK_A_VARIABLE = 1_200
# The first checks follow rounds of cuts, which cost more than nodes do.
_ROUNDS_OF_CUTS = 25
_CUTS_A_COEFFICIENT = 150
_ITERATION = 35_000
_ITERATION_A_COEFFICIENT = 4


class Price:
    def __init__(self, program: Program) -> None:
        self._variables = len(program.costs)
        self._coefficients = len(program.matrix.variables)
        self.of_building = _CALL + _BUILDING_A_COEFFICIENT * self._coefficients
        self.of_building += _BUILDING_A_CONSTRAINT * len(program.constraints)

    def of(self, effort: Effort) -> int:
        """With the building. Iterations are known only at the end, so they can only raise it."""
        root = _ROOT_A_COEFFICIENT * self._coefficients + _ROOT_A_VARIABLE * self._variables
        cuts = _CUTS_A_COEFFICIENT * self._coefficients * min(effort.checks, _ROUNDS_OF_CUTS)
        nodes = _CHECK_A_VARIABLE * self._variables * effort.checks
        an_iteration = _ITERATION + _ITERATION_A_COEFFICIENT * self._coefficients
        return self.of_building + root + max(cuts + nodes, an_iteration * effort.iterations)
