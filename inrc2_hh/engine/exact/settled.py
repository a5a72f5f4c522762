"""A roster of which only some cells may change."""

from collections import Counter

import numpy as np

from inrc2_hh.model.ward import Ward


class Settled:
    """`rows` index the ward's duties, and `is_free` marks the window. Both are by nurse and day."""

    def __init__(self, ward: Ward, rows: np.ndarray, is_free: np.ndarray) -> None:
        self._ward = ward
        self._rows = rows
        self._is_free = is_free
        self.nurses: list[int] = np.flatnonzero(is_free.any(axis=1)).tolist()
        self.days: set[int] = set(np.flatnonzero(is_free.any(axis=0)).tolist())

    def is_free(self, nurse: int, day: int) -> bool:
        return bool(self._is_free[nurse, day])

    def free_days(self, nurse: int) -> list[int]:
        return np.flatnonzero(self._is_free[nurse]).tolist()

    def duty(self, nurse: int, day: int) -> str | None:
        return self._ward.duties[self._rows[nurse, day]]

    def row(self, nurse: int) -> list[str | None]:
        duties = self._ward.duties
        return [duties[index] for index in self._rows[nurse].tolist()]

    def staying_on(self, day: int, shift: str) -> Counter[tuple[str, ...]]:
        """How many nurses outside the window are on a shift, by the skills that they hold."""
        is_on = self._rows[:, day] == self._ward.shift_index[shift] + 1
        nurses = np.flatnonzero(is_on & ~self._is_free[:, day]).tolist()
        return Counter(tuple(sorted(self._ward.staff[nurse].skills)) for nurse in nurses)
