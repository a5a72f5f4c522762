"""The adjudication procedure of the rules."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

FINALISTS = 5


@dataclass(frozen=True)
class Ranking:
    """Each solver's rank in each heat (instance and trial), and its mean rank, best first."""

    heats: list[tuple[str, str]]
    ranks: dict[str, list[Fraction]]
    means: dict[str, Fraction]

    def best(self, places: int) -> list[str]:
        """The solvers in the first places, with any that tie for the last of them."""
        cutoff = list(self.means.values())[:places][-1]
        return [solver for solver, mean in self.means.items() if mean <= cutoff]


def rank(costs: Mapping[tuple[str, str, str], float]) -> Ranking:
    """Rank costs by solver, instance and trial. A missing run ties with an infeasible one."""
    heats = list(dict.fromkeys(key[1:] for key in costs))
    ranks: dict[str, list[Fraction]] = {solver: [] for solver, _, _ in costs}
    for heat in heats:
        results = [costs.get((solver, *heat), math.inf) for solver in ranks]
        for own, cost in zip(ranks.values(), results, strict=True):
            own.append(
                sum(other < cost for other in results) + Fraction(results.count(cost) + 1, 2)
            )
    means = {solver: Fraction(sum(own), len(own)) for solver, own in ranks.items()}
    return Ranking(
        heats, ranks, dict(sorted(means.items(), key=lambda entry: (entry[1], entry[0])))
    )
