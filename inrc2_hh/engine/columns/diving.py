"""A dive: fix the likeliest duties, generate columns again, and repeat until all are whole.

A fixing that leads above the cutoff is turned round, a few times at most (compare Sadykov,
Vanderbeck, Pessoa, Tahiri and Uchoa, 2019).
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.columns.part import P, Relaxation, Relaxed

P.update(thr=0.85, back=3, many=0.0, whole=0.999)
_WHOLE = 1 - 1e-3
_NOISE = 0.05


class _Choice(NamedTuple):
    is_open: np.ndarray  # before it
    cell: tuple[int, ...]
    duals: np.ndarray


def dive(
    relaxation: Relaxation,
    is_open: np.ndarray,
    root: Relaxed,
    cutoff: float,
    rng: np.random.Generator,
) -> np.ndarray | None:
    """Rows for the part, unless it finds none within the cutoff."""
    choices: list[_Choice] = []
    turns_left = P['back']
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
            cell = _likeliest_in_doubt(shares, rng)
            is_sure = shares >= P['thr']
            is_sure[cell] = False
            is_open = np.where(is_sure.any(axis=2, keepdims=True), is_sure, is_open)
            choices.append(_Choice(is_open.copy(), cell, relaxation.duals))
            is_open[cell[:2]] = False
            is_open[cell] = True
        shares = relaxation.relax(is_open, cutoff).shares


def _likeliest_in_doubt(shares: np.ndarray, rng: np.random.Generator) -> tuple[int, ...]:
    scores = shares + _NOISE * rng.random(shares.shape)
    is_candidate = (shares > 1 - _WHOLE) & (shares < P['thr']) & (shares.max(axis=2, keepdims=True) < P['thr'])
    if not is_candidate.any():
        is_candidate = (shares > 0.5) & (shares < _WHOLE)
        scores = -scores
    best = np.where(is_candidate, scores, -np.inf).argmax()
    return tuple(map(int, np.unravel_index(best, shares.shape)))
