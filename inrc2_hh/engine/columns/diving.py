"""A dive: fix the likeliest duties, generate columns again, and repeat until all are whole.

A fixing that leads above the cutoff is turned round, a few times at most (compare Sadykov,
Vanderbeck, Pessoa, Tahiri and Uchoa, 2019).
"""

import math
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.columns.part import Relaxation, Relaxed
from inrc2_hh.engine.meter import Meter

# From these shares on, a duty is whole, and sure enough to be fixed without a way back.
_WHOLE = 0.999
_SURE = 0.85
# This share of the other cells is fixed at each step, though no more than one of any nurse.
_PACE = 0.05
# With work for fewer steps than these, a dive fixes more at each, and then solves them roughly too.
_STEPS_TO_HURRY = 14
_STEPS_TO_BE_ROUGH = 9
_MOST_HURRY = 10  # times the usual pace
_TURNS = 3
# Added to the shares at random, so that two dives differ.
_NOISE = 0.05

_Cell = tuple[int, int, int]  # a nurse, a day and a duty


class _Choice(NamedTuple):
    is_open: np.ndarray  # before it
    cell: _Cell
    duals: np.ndarray


class Pacing:
    """Hurries a dive, so that it ends before its meter has counted the work `deadline`."""

    def __init__(self, meter: Meter, deadline: float) -> None:
        self._meter = meter
        self._deadline = deadline
        self._steps_left = math.inf

    @property
    def pace(self) -> float:
        hurry = _STEPS_TO_HURRY / self._steps_left
        return _PACE * min(max(hurry, 1), _MOST_HURRY)

    def relax(self, relaxation: Relaxation, is_open: np.ndarray, cutoff: float) -> Relaxed:
        """One step, whose work shows how many more there can be."""
        roughly = self._steps_left < _STEPS_TO_BE_ROUGH
        spent_before = self._meter.spent
        relaxed = relaxation.relax(is_open, cutoff, roughly)
        usual_step = self._meter.spent - spent_before
        if roughly:
            usual_step *= 2
        self._steps_left = max((self._deadline - self._meter.spent) / usual_step, 1)
        return relaxed


def dive(
    relaxation: Relaxation,
    is_open: np.ndarray,
    root: Relaxed,
    cutoff: float,
    rng: np.random.Generator,
    pacing: Pacing,
) -> np.ndarray | None:
    """Rows for the part, unless it finds none within the cutoff."""
    choices: list[_Choice] = []
    turns_left = _TURNS
    shares = root.shares
    while True:
        if shares is None:
            if not choices or not turns_left:
                return None
            turns_left -= 1
            is_open, cell, relaxation.duals = choices.pop()
            is_open[cell] = False
        elif (shares.max(axis=2) >= _WHOLE).all():
            return np.asarray(shares.argmax(axis=2), np.int8)
        else:
            cells = _likeliest_in_doubt(shares, pacing.pace, rng)
            is_sure = shares >= _SURE
            is_sure[cells[0]] = False
            is_open = np.where(is_sure.any(axis=2, keepdims=True), is_sure, is_open)
            choices.append(_Choice(is_open.copy(), cells[0], relaxation.duals))
            for nurse, day, duty in cells:
                is_open[nurse, day] = False
                is_open[nurse, day, duty] = True
        shares = pacing.relax(relaxation, is_open, cutoff).shares


def _likeliest_in_doubt(shares: np.ndarray, pace: float, rng: np.random.Generator) -> list[_Cell]:
    """The likeliest comes first. If all are sure, it is the one that is least so."""
    largest = shares.max(axis=2)
    is_in_doubt = largest < max(_SURE, largest.min() + 1e-9)
    scores = np.where(is_in_doubt, largest + _NOISE * rng.random(largest.shape), -1)
    nurses = np.argsort(-scores.max(axis=1), kind="stable")[: 1 + int(pace * is_in_doubt.sum())]
    cells = []
    for nurse in nurses.tolist():
        day = int(scores[nurse].argmax())
        if is_in_doubt[nurse, day]:
            cells.append((nurse, day, int(shares[nurse, day].argmax())))
    return cells
