"""Keeping next Monday coverable, whatever its minimums turn out to be.

Sunday's shifts bar nurses from some of Monday's. For each set of shifts that a Sunday shift bars,
and each set of skills that nurses hold, enough nurses must stay free for them (Hall's condition).
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from inrc2_hh.inrc2.lookahead.forecast import Forecast, chance_of_at_least
from inrc2_hh.inrc2.records.scenario import Scenario

# An infeasible week loses the run, so a small chance of one is worth a real cost.
_LOST_RUN = 30_000
# A real minimum outweighs any of this.
_MOST_PER_NURSE = 90
_SKILL_SETS = 16


class Reserve(NamedTuple):
    """A pool of nurses who stay free for some of Monday's shifts."""

    skills: frozenset[str]
    open_after: list[bool]  # after a day off on Sunday, then after each shift
    worth: np.ndarray  # of the pool's first nurse, its second, and so on


def reserves(scenario: Scenario, minimum: Forecast) -> list[Reserve]:
    held = Counter(frozenset(nurse.skills) for nurse in scenario.nurses).most_common(_SKILL_SETS)
    skill_sets = [frozenset([skill]) for skill in scenario.skills] + [skills for skills, _ in held]
    # Skill sets that overlap draw on the same nurses.
    skill_sets += [
        frozenset().union(*(other for other, _ in held if other & skills)) for skills, _ in held
    ]
    found = []
    for barred in dict.fromkeys(frozenset(shift.forbidden_next) for shift in scenario.shifts):
        open_after = [True] + [not barred <= set(shift.forbidden_next) for shift in scenario.shifts]
        for skills in dict.fromkeys(skill_sets):
            holders = sum(not skills.isdisjoint(nurse.skills) for nurse in scenario.nurses)
            cells = np.ix_(
                [name in barred for name in scenario.shift_index],
                [s in skills for s in scenario.skills],
            )
            mean = minimum.mean[0][cells].sum()
            if mean > 0 and holders:
                deviation = np.sqrt((minimum.deviation[0][cells] ** 2).sum())
                chance = chance_of_at_least(Forecast(mean, deviation), holders, spread=1.15)
                found.append(
                    Reserve(skills, open_after, np.minimum(_LOST_RUN * chance, _MOST_PER_NURSE))
                )
    return found
