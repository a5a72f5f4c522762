"""The adjudication procedure of the rules."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from inrc2_hh.model.errors import InputError

FINALISTS = 5
# Where most runs are missing.
MOST_RANKS = 1_000_000


@dataclass(frozen=True)
class Ranking:
    """Each solver's rank in each heat (instance and trial), and its mean rank, best first."""

    heats: list[tuple[str, str]]
    ranks: dict[str, list[float]]
    means: dict[str, Fraction]

    def best(self, places: int) -> list[str]:
        """The solvers in the first places, with any that tie for the last of them."""
        cutoff = list(self.means.values())[:places][-1]
        return [solver for solver, mean in self.means.items() if mean <= cutoff]


def rank(costs: Mapping[tuple[str, str, str], float]) -> Ranking:
    """Rank costs by solver, instance and trial. A missing run ties with an infeasible one."""
    heats = list(dict.fromkeys(key[1:] for key in costs))
    ranks: dict[str, list[float]] = {solver: [] for solver, _, _ in costs}
    if len(ranks) * len(heats) > max(MOST_RANKS, 2 * len(costs)):
        raise InputError(
            f"{len(ranks):,} solvers in {len(heats):,} heats would need over {MOST_RANKS:,} ranks, "
            f"the limit, from only {len(costs):,} runs. Are the columns in the right order?"
        )
    for heat in heats:
        results = [costs.get((solver, *heat), math.inf) for solver in ranks]
        ordered = sorted(results)
        for own, cost in zip(ranks.values(), results, strict=True):
            own.append((bisect_left(ordered, cost) + bisect_right(ordered, cost) + 1) / 2)
    # Halves add up exactly, but their means must not tie or differ by rounding.
    means = {solver: Fraction(sum(own)) / len(own) for solver, own in ranks.items()}
    best_first = sorted(means, key=lambda solver: (means[solver], solver))
    return Ranking(heats, ranks, {solver: means[solver] for solver in best_first})
