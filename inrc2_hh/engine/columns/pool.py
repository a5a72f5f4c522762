"""Rows that are known, as columns of the master."""

from typing import NamedTuple

import numpy as np


class Columns(NamedTuple):
    """Rows, each with its nurse and its own cost."""

    owners: np.ndarray
    rows: np.ndarray
    costs: np.ndarray

    def chosen(self, which: np.ndarray) -> "Columns":
        return Columns(self.owners[which], self.rows[which], self.costs[which])

    def joined(self, other: "Columns") -> "Columns":
        return Columns(*map(np.concatenate, zip(self, other, strict=True)))

    def looked_up(self, table: np.ndarray) -> np.ndarray:
        """By column and day, the entries of a table by nurse, day and duty."""
        return np.asarray(table.ravel()[self._cells(table.shape)])

    def fit(self, is_open: np.ndarray) -> np.ndarray:
        """Whether each has only duties that are open."""
        return np.asarray(self.looked_up(is_open).all(axis=1))

    def costs_less(self, pay: np.ndarray) -> np.ndarray:
        return np.asarray(self.costs - self.looked_up(pay).sum(axis=1))

    def mixed(self, shares: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
        """By nurse, day and duty, her share of it under these shares of the columns."""
        used = np.flatnonzero(shares > 0)
        cells = self.chosen(used)._cells(shape).ravel()
        mixed = np.bincount(cells, np.repeat(shares[used], shape[1]), int(np.prod(shape)))
        return mixed.reshape(shape)

    def _cells(self, shape: tuple[int, ...]) -> np.ndarray:
        _, days, duties = shape
        return np.asarray((self.owners[:, None] * days + np.arange(days)) * duties + self.rows)


def no_columns(days: int) -> Columns:
    return Columns(np.zeros(0, int), np.zeros((0, days), np.int8), np.zeros(0))
