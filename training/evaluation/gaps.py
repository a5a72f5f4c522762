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


def gaps_by_instance(entries: Sequence[Entry], best: Mapping[str, float]) -> dict[str, float]:
    """Each is the mean over seeds."""
    gaps = defaultdict(list)
    for entry in entries:
        gaps[entry.instance].append(primal_gap(entry.cost, best[entry.instance]))
    return {instance: float(np.mean(own)) for instance, own in gaps.items()}


def ratio_of_gaps(ours: Mapping[str, float], theirs: Mapping[str, float]) -> Ratio:
    """The interval is a paired bootstrap over instances. All is NaN if their mean gap is 0."""
    pairs = np.array([(ours[instance], theirs[instance]) for instance in ours])
    if not pairs[:, 1].any():
        return Ratio(math.nan, math.nan, math.nan)
    drawn = np.random.default_rng(0).integers(len(pairs), size=(_RESAMPLES, len(pairs)))
    own, other = pairs[drawn].sum(axis=1).T
    has_gap = other > 0
    low, high = np.quantile(own[has_gap] / other[has_gap], [0.025, 0.975])
    return Ratio(pairs[:, 0].sum() / pairs[:, 1].sum(), low, high)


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
