"""Sums over all of a nurse's rows of work and rest, each weighed by exp(-cost / temperature).

A stage is a weekday or a whole weekend, so a week has six. Arrays are indexed by stage, run
state, weekends left and assignments left.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.compiling.kernels import inlined, kernel

STAGES = 6


class Stages(NamedTuple):
    """By (stage of the week, state, pattern of days at rest): the next state and its weight."""

    next: np.ndarray
    weight: np.ndarray
    # The weights of an assignment and of a weekend that the contract has no room for.
    extra_assignment: float
    extra_weekend: float


@inlined
def _choice(
    stages: Stages, stage: int, state: int, resting: int, weekends: int
) -> tuple[int, int, float]:
    """The days worked, the weekends then left, and the weight of one pattern."""
    weight = stages.weight[stage, state, resting]
    if stage < STAGES - 1:
        return 1 - resting, weekends, weight
    worked = 2 - (resting & 1) - (resting >> 1)
    if worked and weekends == 0:
        weight *= stages.extra_weekend
    return worked, max(weekends - (worked > 0), 0), weight


@kernel
def sum_rows(stages: Stages, ahead: np.ndarray, share: np.ndarray, supply: np.ndarray) -> None:
    """Fill `ahead` backwards from its last stage, then push `share` forwards from its first.

    `ahead` is the weight of all rows from a stage on. `share[0]` holds the number of nurses who
    start in each state. `supply` gets how many of them work on each weekday, summed over weeks.
    """
    last, states, weekend_counts, width = ahead.shape
    for at in range(last - 2, -1, -1):
        stage = at % STAGES
        for state in range(states):
            for weekends in range(weekend_counts):
                here = ahead[at, state, weekends]
                for left in range(width):
                    here[left] = 1e-280  # keeps hopeless states finite
                for resting in range(4 if stage == STAGES - 1 else 2):
                    worked, after, weight = _choice(stages, stage, state, resting, weekends)
                    there = ahead[at + 1, stages.next[stage, state, resting], after]
                    for left in range(min(worked, width)):
                        here[left] += weight * stages.extra_assignment ** (worked - left) * there[0]
                    within = here[worked:]
                    for left in range(width - worked):
                        within[left] += weight * there[left]

    # Divided by the weight ahead, a count of nurses can be pushed on by the weights alone.
    for state in range(states):
        for weekends in range(weekend_counts):
            for left in range(width):
                share[0, state, weekends, left] /= ahead[0, state, weekends, left]
    for at in range(last - 1):
        stage, now = at % STAGES, at & 1
        share[1 - now] = 0.0
        for state in range(states):
            for weekends in range(weekend_counts):
                here = share[now, state, weekends]
                for resting in range(4 if stage == STAGES - 1 else 2):
                    worked, after, weight = _choice(stages, stage, state, resting, weekends)
                    following = stages.next[stage, state, resting]
                    there, beyond = (
                        share[1 - now, following, after],
                        ahead[at + 1, following, after],
                    )
                    nurses = 0.0
                    for left in range(min(worked, width)):
                        flow = here[left] * weight * stages.extra_assignment ** (worked - left)
                        there[0] += flow
                        nurses += flow * beyond[0]
                    within = here[worked:]
                    for left in range(width - worked):
                        there[left] += weight * within[left]
                    if worked:
                        for left in range(width - worked):
                            nurses += weight * within[left] * beyond[left]
                        supply[stage] += nurses * (1 - (resting & 1))
                        if stage == STAGES - 1:
                            supply[stage + 1] += nurses * (1 - (resting >> 1))
