"""The primal gap (Berthold, 2013): (cost - best known) / cost, and 1 for an infeasible run.

It is bounded, so one ward cannot decide a mean, and it allows a best cost of 0.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.training.evaluation.comparison import Entry

_RESAMPLES = 10_000
# With fewer pairs of runs, a bootstrap's interval is far too narrow.
_FEWEST_PAIRS = 8

Gaps = dict[str, list[float]]  # by instance, that of each seed


class Ratio(NamedTuple):
    """Of two mean gaps on the same instances, with its 95% interval."""

    mean: float
    low: float
    high: float


class Room(NamedTuple):
    """Mean gaps, each on other seeds than those that picked the solver."""

    best_single: float
    own_best: float


def primal_gap(cost: float, best: float) -> float:
    if cost == math.inf:
        return 1.0
    return (cost - best) / max(cost, 1)


def best_known(entries: Sequence[Entry], reference: Mapping[str, float]) -> dict[str, float]:
    """By instance, the reference or the lowest cost of any run, whichever is less."""
    best = dict(reference)
    for entry in entries:
        best[entry.instance] = min(best.get(entry.instance, math.inf), entry.cost)
    return best


def gaps_by_instance(entries: Sequence[Entry], best: Mapping[str, float]) -> Gaps:
    gaps = defaultdict(list)
    for entry in entries:
        gaps[entry.instance].append(primal_gap(entry.cost, best[entry.instance]))
    return dict(gaps)


def ratio_of_gaps(ours: Gaps, theirs: Gaps) -> Ratio:
    """The interval is a paired bootstrap over instances, and within each over its seeds.

    It is NaN if the runs are too few, and all is NaN if their mean gap is 0.
    """
    pairs = np.array([list(zip(ours[name], theirs[name], strict=True)) for name in ours])
    instances, seeds, _ = pairs.shape
    our_sum, their_sum = pairs.sum(axis=(0, 1))
    if not their_sum:
        return Ratio(math.nan, math.nan, math.nan)
    if instances * seeds < _FEWEST_PAIRS:
        return Ratio(our_sum / their_sum, math.nan, math.nan)
    rng = np.random.default_rng(0)
    ratios = []
    for _ in range(_RESAMPLES):
        drawn_instances = rng.integers(instances, size=(instances, 1))
        drawn_seeds = rng.integers(seeds, size=(instances, seeds))
        own, other = pairs[drawn_instances, drawn_seeds].sum(axis=(0, 1))
        if other > 0:
            ratios.append(own / other)
    low, high = np.quantile(ratios, [0.025, 0.975])
    return Ratio(our_sum / their_sum, low, high)


def room_among(runs: Mapping[str, Sequence[Entry]], best: Mapping[str, float]) -> Room:
    """Each seed in turn is left out of the picking, and then judges it. There must be two."""
    instances = list(dict.fromkeys(entry.instance for own in runs.values() for entry in own))
    seeds = sorted({entry.result["seed"] for own in runs.values() for entry in own})
    gaps = np.zeros((len(seeds), len(instances), len(runs)))
    for solver, own in enumerate(runs.values()):
        for entry in own:
            place = seeds.index(entry.result["seed"]), instances.index(entry.instance), solver
            gaps[place] = primal_gap(entry.cost, best[entry.instance])
    singles = []
    owns = []
    for seed, judging in enumerate(gaps):
        picking = np.delete(gaps, seed, axis=0).mean(axis=0)
        overall = picking.mean(axis=0)
        singles.append(judging[:, overall.argmin()].mean())
        # Where solvers tie on an instance, the one that is best overall is picked.
        picked = [np.lexsort((overall, each))[0] for each in picking]
        owns.append(judging[np.arange(len(instances)), picked].mean())
    return Room(float(np.mean(singles)), float(np.mean(owns)))
