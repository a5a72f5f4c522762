"""Branch and price (Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, 1998), best bound first.

A branch gives one nurse a duty on a day, and its sibling takes that duty away. The cell is chosen
by its pseudocosts: what branching on it, or on its day and duty, has raised the bound by so far.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.columns.generation import Simplex
from inrc2_hh.engine.columns.part import ROUNDING, Part
from inrc2_hh.engine.columns.pool import Columns

_WHOLE = 1 - 1e-5
# No more nodes are made beyond so many open ones.
_MOST_NODES = 20_000


class _Branch(NamedTuple):
    cell: tuple[int, ...]  # a nurse, a day and a duty
    is_given: bool
    distance: float  # by which that moves her share of it


class _Node(NamedTuple):
    rounded_bound: float
    precedence: int  # the newest comes first among equals, which makes a dive
    bound: float
    branches: tuple[_Branch, ...]
    duals: np.ndarray


class Tree:
    """The open nodes. It holds nothing of HiGHS, so it can be copied between two explorations."""

    def __init__(self, columns: Columns, duals: np.ndarray) -> None:
        self._columns = columns
        self._nodes = [_Node(-math.inf, 0, -math.inf, (), duals)]
        self._made = 0
        # That of the nodes which were closed, though pricing could not prove them too dear.
        self._unproven = math.inf
        # By whether it is given, nurse, day and duty: the sum of the gains, and their number.
        self._gains = np.zeros(0)
        self._times = np.zeros(0)

    @property
    def bound(self) -> float:
        """No roster within the last cutoff costs less."""
        return min([self._unproven, *(node.rounded_bound for node in self._nodes[:1])])

    def explore(self, part: Part, cutoff: Callable[[], float]) -> Iterator[np.ndarray | None]:
        """After each node, its rows if they are whole. It ends when no node is left to solve."""
        if not self._gains.size:
            self._gains = np.zeros((2, *part.is_open.shape))
            self._times = np.zeros_like(self._gains)
        simplex = Simplex(part, self._columns.joined(part.present), self._nodes[0].duals)
        while self._nodes and len(self._nodes) < _MOST_NODES:
            node = self._nodes[0]
            if node.bound > cutoff() + ROUNDING:
                self._nodes = []
                yield None
                return
            simplex.duals = node.duals
            relaxed = simplex.prove(_open_under(part.is_open, node.branches), cutoff())
            self._columns = simplex.columns
            heapq.heappop(self._nodes)
            bound = max(relaxed.bound, node.bound)
            self._learn(node, min(bound, cutoff() + 1))
            shares = relaxed.shares
            if shares is None:
                if bound <= cutoff() + ROUNDING:
                    self._unproven = min(self._unproven, bound)
                yield None
            elif (shares.max(axis=2) >= _WHOLE).all():
                self._unproven = min(self._unproven, bound)
                yield np.asarray(shares.argmax(axis=2), np.int8)
            else:
                self._split(node, bound, shares, simplex.duals)
                yield None

    def _learn(self, node: _Node, bound: float) -> None:
        if node.branches and math.isfinite(bound - node.bound):
            cell, is_given, distance = node.branches[-1]
            self._gains[int(is_given), *cell] += (bound - node.bound) / distance
            self._times[int(is_given), *cell] += 1

    def _split(self, node: _Node, bound: float, shares: np.ndarray, duals: np.ndarray) -> None:
        # A cell that is new has the mean of its day and duty, or else more than the mean of all.
        overall = 2 * (self._gains.sum() + 1) / (self._times.sum() + 1)
        gains = self._gains.sum(axis=1, keepdims=True)
        by_day = (gains + overall) / (self._times.sum(axis=1, keepdims=True) + 1)
        taken_away, given = (self._gains + by_day) / (self._times + 1)
        scores = np.minimum(shares, 1) * taken_away * np.maximum(1 - shares, 0) * given
        cell = tuple(map(int, np.unravel_index(scores.argmax(), shares.shape)))
        for is_given, distance in ((False, shares[cell]), (True, 1 - shares[cell])):
            self._made += 1
            branches = *node.branches, _Branch(cell, is_given, float(distance))
            rounded = float(np.ceil(bound - ROUNDING))
            heapq.heappush(self._nodes, _Node(rounded, -self._made, bound, branches, duals))


def _open_under(is_open: np.ndarray, branches: tuple[_Branch, ...]) -> np.ndarray:
    is_open = is_open.copy()
    for cell, is_given, _ in branches:
        if is_given:
            is_open[cell[:2]] = False
        is_open[cell] = is_given
    return is_open
