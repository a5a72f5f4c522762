"""The cost of leaving too few nurses free for the Monday after the known days."""

from inrc2_hh.engine.compiling.kernels import inlined, subroutine
from inrc2_hh.engine.state.arrays import Records, Reserves


@inlined
def reserves_cost(reserves: Reserves, group: int, old: int, new: int, is_made: bool = False) -> int:
    """Their cost if a nurse's duty on the last known Sunday changes, in fact or only in thought."""
    cost = 0
    for pool in range(len(reserves.counts)):
        change = reserves.member[group, new, pool] - reserves.member[group, old, pool]
        cost += reserves.cost[pool, reserves.counts[pool] + change]
        if is_made:
            reserves.counts[pool] += change
    return cost


@subroutine
def move_reserves(tallies: Records, reserves: Reserves, group: int, old: int, new: int) -> int:
    """Record that a nurse's duty on the last known Sunday changes. Returns the rise in cost."""
    tally = tallies[0]
    rise: int = reserves_cost(reserves, group, old, new, True) - tally.reserve_cost
    tally.reserve_cost += rise
    tally.cost += rise
    tally.work += len(reserves.counts)
    return rise
