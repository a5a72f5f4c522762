"""What the weeks so far have taught, and the custom file that carries it."""

import hashlib
import json
from dataclasses import dataclass

import numpy as np

from inrc2_hh.formats.stored import check_header, damage
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import InputError

FORMAT = "inrc2-hh custom file"
VERSION = 1


@dataclass(frozen=True, eq=False)
class Memory:
    """Statistics that one week's solve hands to the next. Its fields are not public."""

    ward: str
    weeks: int
    # Sums over the weeks seen, by (minimum or optimum, day, shift, skill).
    demand: np.ndarray
    squares: np.ndarray
    # The end value's last prices by (day, skill), from which its next fit starts.
    prices: np.ndarray | None = None

    @classmethod
    def empty(cls, scenario: Scenario) -> "Memory":
        nothing = np.zeros((2, 7, len(scenario.shifts), len(scenario.skills)), np.int64)
        return cls(fingerprint(scenario), 0, nothing, nothing)

    def to_json(self) -> str:
        """Write the custom file.

        Returns
        -------
        str
            Its text.
        """
        fields = {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in vars(self).items()}
        return (
            json.dumps({"format": FORMAT, "version": VERSION, **fields}, separators=(",", ":"))
            + "\n"
        )

    @classmethod
    def from_json(cls, text: str, scenario: Scenario) -> "Memory":
        """Read a custom file.

        Parameters
        ----------
        text, scenario
            The file's text, and the ward that it must belong to.

        Returns
        -------
        Memory
            For `solve_week` or `WeekEnv`.

        Raises
        ------
        InputError
            If it is damaged or of another ward.
        """
        try:
            stored = json.loads(text)
            check_header(stored, FORMAT, VERSION)
            if stored["ward"] != fingerprint(scenario):
                raise ValueError("it belongs to another ward")
            cells = cls.empty(scenario).demand.shape
            weeks = int(_numbers(stored["weeks"], (), 1e6))
            demand = _numbers(stored["demand"], cells, 2000 * weeks).astype(np.int64)
            squares = _numbers(stored["squares"], cells, 2000**2 * weeks).astype(np.int64)
            prices = stored["prices"]
            if prices is not None:
                prices = _numbers(prices, (7, len(scenario.skills)), 1e3)
            return cls(stored["ward"], weeks, demand, squares, prices)
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError) as error:
            raise InputError(f"not a usable custom file: {damage(error)}") from None


def _numbers(value: object, shape: tuple[int, ...], most: float) -> np.ndarray:
    numbers = np.array(value, float)
    if numbers.shape != shape or not ((numbers >= 0) & (numbers <= most)).all():
        raise ValueError("its statistics are damaged")
    return numbers


def fingerprint(scenario: Scenario) -> str:
    """Tells wards apart by the names that the memory's arrays are indexed by."""
    names = [scenario.name, [*scenario.shift_index], scenario.skills, [*scenario.nurse_index]]
    return hashlib.sha256(json.dumps(names).encode()).hexdigest()[:16]


def demand_of(scenario: Scenario, week: Week) -> np.ndarray:
    """A week's demand by (minimum or optimum, day, shift, skill)."""
    demand = np.zeros((2, 7, len(scenario.shifts), len(scenario.skills)), np.int64)
    for need in week.requirements:
        cell = scenario.shift_index[need.shift], scenario.skill_index[need.skill]
        demand[:, :, cell[0], cell[1]] = need.minimum, need.optimum
    return demand
