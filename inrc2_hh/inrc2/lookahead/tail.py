"""Sums over all of a nurse's rows of work and rest, each weighed by exp(-cost / temperature).

This is the forward-backward algorithm. A stage is a weekday or a whole weekend, so a week has six.
Arrays are indexed by stage, run state, weekends left and assignments left.
"""

from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import empty
from inrc2_hh.engine.compiling.kernels import Entry, at, inlined, kernel

STAGES = 6
_WEEKEND = STAGES - 1
# A weight that keeps hopeless states finite.
TINY = 1e-280


class Stages(NamedTuple):
    """By (stage of the week, state, pattern of days at rest): the next state and its weight."""

    next: np.ndarray
    weight: np.ndarray
    # The weights of an assignment and of a weekend that the contract has no room for.
    extra_assignment: float
    extra_weekend: float


@inlined
def _patterns(stage: int) -> int:
    return 4 if stage == _WEEKEND else 2


@inlined
def _choice(
    stages: Stages, stage: int, state: int, resting: int, weekends: int
) -> tuple[int, int, float]:
    """The days worked, the weekends then left, and the weight of one pattern."""
    weight = stages.weight[at(stage), at(state), at(resting)]
    if stage != _WEEKEND:
        return 1 - resting, weekends, weight
    worked = 2 - (resting & 1) - (resting >> 1)
    if not worked:
        return 0, weekends, weight
    if weekends == 0:
        return worked, 0, weight * stages.extra_weekend
    return worked, weekends - 1, weight


@inlined
def _overdrawn(stages: Stages, assignments: int) -> float:
    """The weight of one or two assignments beyond the contract."""
    extra = stages.extra_assignment
    return extra if assignments == 1 else extra * extra


@inlined
def _pull_back(stages: Stages, stage: int, today: np.ndarray, tomorrow: np.ndarray) -> None:
    """One stage of the backward pass."""
    states, weekend_counts, width = today.shape
    for state in range(states):
        for weekends in range(weekend_counts):
            here = today[state, weekends]
            for left in range(width):
                here[left] = TINY
            for resting in range(_patterns(stage)):
                worked, after, weight = _choice(stages, stage, state, resting, weekends)
                there = tomorrow[at(stages.next[at(stage), state, resting]), at(after)]
                for left in range(min(worked, width)):
                    here[left] += weight * _overdrawn(stages, worked - left) * there[0]
                for left in range(width - worked):
                    here[at(left + worked)] += weight * there[left]


@inlined
def _push_on(
    stages: Stages,
    stage: int,
    today: np.ndarray,
    tomorrow: np.ndarray,
    ahead: np.ndarray,
    supply: np.ndarray,
) -> None:
    """One stage of the forward pass. `ahead` is tomorrow's."""
    states, weekend_counts, width = today.shape
    for state in range(states):
        for weekends in range(weekend_counts):
            for left in range(width):
                tomorrow[state, weekends, left] = 0.0
    for state in range(states):
        for weekends in range(weekend_counts):
            here = today[state, weekends]
            for resting in range(_patterns(stage)):
                worked, after, weight = _choice(stages, stage, state, resting, weekends)
                following = at(stages.next[at(stage), state, resting])
                there = tomorrow[following, at(after)]
                beyond = ahead[following, at(after)]
                nurses = 0.0
                for left in range(min(worked, width)):
                    flow = here[left] * weight * _overdrawn(stages, worked - left)
                    there[0] += flow
                    nurses += flow * beyond[0]
                for left in range(width - worked):
                    there[left] += weight * here[at(left + worked)]
                if not worked:
                    continue
                for left in range(width - worked):
                    nurses += weight * here[at(left + worked)] * beyond[left]
                if not resting & 1:
                    supply[at(stage)] += nurses
                if stage == _WEEKEND and not resting >> 1:
                    supply[at(stage + 1)] += nurses


@kernel
def sum_rows(stages: Stages, ahead: np.ndarray, share: np.ndarray, supply: np.ndarray) -> None:
    """Fill `ahead` backwards from its last stage, then push `share` forwards from its first.

    `ahead` is the weight of all rows from a stage on. `share[0]` holds the number of nurses who
    start in each state. `supply` gets how many of them work on each weekday, summed over weeks.
    """
    last, states, weekend_counts, width = ahead.shape
    for time in range(last - 2, -1, -1):
        _pull_back(stages, time % STAGES, ahead[time], ahead[time + 1])
    # Divided by the weight ahead, a count of nurses can be pushed on by the weights alone.
    for state in range(states):
        for weekends in range(weekend_counts):
            for left in range(width):
                share[0, state, weekends, left] /= ahead[0, state, weekends, left]
    for time in range(last - 1):
        now = time & 1
        _push_on(stages, time % STAGES, share[now], share[1 - now], ahead[time + 1], supply)


def entries() -> list[Entry]:
    stages = Stages(empty("i8", 3), empty("f8", 3), 1.0, 1.0)
    return [Entry(sum_rows, (stages, empty("f8", 4), empty("f8", 4), empty("f8")))]
