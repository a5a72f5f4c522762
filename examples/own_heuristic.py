"""A low-level heuristic of one's own, compared with the search without it.

Both searches choose among their heuristics with a bandit, which takes any heuristic untrained. They
meet the same wards with the same seeds and the same work, so their costs can be compared in pairs.
"""

import statistics

import numba

from inrc2_hh import Settings, generate_ward, plan
from inrc2_hh.extend import Heuristic, draw, keep_going, pick, tolerance, try_swap

WARDS = 6
WORK = 300_000_000  # about half a second


@numba.njit
def swap_weeks(state, temperature, until):
    """Two nurses swap seven days in a row, if the Metropolis rule accepts the change in cost."""
    nurses = len(state.nurses)
    days = state.tally[0].days
    while keep_going(state, until):
        bits = draw(state)
        one = pick(bits, 0, nurses)
        other = (one + 1 + pick(bits, 1, nurses - 1)) % nurses
        first = pick(bits, 2, days - 6)
        try_swap(state, one, other, first, first + 7, tolerance(bits, temperature))


week_swap = Heuristic("week_swap", swap_weeks)


def main() -> None:
    # A heuristic is named by its import path. This script's folder is on Python's path.
    without = Settings(selector="bandit")
    with_ours = Settings(selector="bandit", extra_heuristics=("own_heuristic:week_swap",))
    differences = []
    print("ward  without  with week_swap")
    for seed in range(WARDS):
        ward = generate_ward(seed, nurses=16, weeks=4)
        before = plan(ward, seed=seed, work=WORK, settings=without).score.cost
        after = plan(ward, seed=seed, work=WORK, settings=with_ours).score.cost
        differences.append(100 * (after - before) / max(before, 1))
        print(f"{seed:4}  {before:7}  {after:14}")
    mean = statistics.mean(differences)
    error = statistics.stdev(differences) / WARDS**0.5
    print(f"With week_swap the cost changes by {mean:+.1f}% (standard error {error:.1f}).")


if __name__ == "__main__":
    main()
