"""Paired comparisons between solvers: the paired t interval, on the logarithms of costs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats


@dataclass(frozen=True)
class Entry:
    """A stored run under its solver's label."""

    solver: str
    effort: float
    result: dict[str, Any]

    @property
    def instance(self) -> str:
        return str(self.result["instance"])

    @property
    def cost(self) -> float:
        """Infinite for an infeasible run."""
        return float(self.result["cost"]) if self.result["feasible"] else math.inf


class Difference(NamedTuple):
    """A geometric mean of cost ratios, as a change in percent, and its 95% interval."""

    mean: float
    low: float
    high: float
    pairs: int


def select(entries: Iterable[Entry], solver: str, effort: float) -> list[Entry]:
    return [entry for entry in entries if (entry.solver, entry.effort) == (solver, effort)]


def geometric_mean(values: Iterable[float]) -> float:
    """Of the finite values. Costs below 1 count as 1, so that a perfect roster has a logarithm."""
    logs = [math.log(max(value, 1)) for value in values if math.isfinite(value)]
    return math.exp(sum(logs) / len(logs)) if logs else math.nan


def paired_difference(ours: Sequence[Entry], theirs: Sequence[Entry]) -> Difference:
    """Compare runs on the same instance and seed, where both are feasible.

    Seeds of one instance are averaged first, since they are not independent of each other. With
    a single instance, the interval is over its seeds.
    """
    other = {(entry.instance, entry.result["seed"]): entry.cost for entry in theirs}
    by_instance = defaultdict(list)
    for entry in ours:
        against = other.get((entry.instance, entry.result["seed"]), math.inf)
        if math.isfinite(entry.cost + against):
            by_instance[entry.instance].append(math.log(max(entry.cost, 1) / max(against, 1)))
    groups = list(by_instance.values())
    samples = groups[0] if len(groups) == 1 else [float(np.mean(group)) for group in groups]
    mean = np.mean(samples) if samples else math.nan
    margin = math.nan
    if len(samples) > 1:
        margin = stats.sem(samples) * stats.t.ppf(0.975, len(samples) - 1)
    mean, low, high = (100 * math.expm1(value) for value in (mean, mean - margin, mean + margin))
    return Difference(mean, low, high, sum(map(len, groups)))
