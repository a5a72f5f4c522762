"""The cost of leaving too few nurses free for the Monday after the known days.

In both functions a nurse of the group goes from duty `old` to `new` on the last known Sunday.
"""

from inrc2_hh.engine.arrays import Record
from inrc2_hh.engine.compiling.kernels import at, inlined, subroutine
from inrc2_hh.engine.rows.bits.layout import Reserves


@inlined
def _count_after(reserves: Reserves, pool: int, group: int, old: int, new: int) -> int:
    joins = reserves.member[at(group), at(new), at(pool)]
    leaves = reserves.member[at(group), at(old), at(pool)]
    return reserves.counts[at(pool)] + joins - leaves


@inlined
def reserves_cost(reserves: Reserves, group: int, old: int, new: int) -> int:
    """What the reserves would cost after the change."""
    cost = 0
    for pool in range(len(reserves.counts)):
        cost += reserves.cost[pool, at(_count_after(reserves, pool, group, old, new))]
    return cost


@subroutine
def move_reserves(scalars: Record, reserves: Reserves, group: int, old: int, new: int) -> int:
    """Make the change. Returns the rise in cost."""
    rise: int = -scalars.rows.reserve_cost
    for pool in range(len(reserves.counts)):
        count = _count_after(reserves, pool, group, old, new)
        reserves.counts[pool] = count
        rise += reserves.cost[pool, at(count)]
    scalars.rows.reserve_cost += rise
    scalars.totals.cost += rise
    scalars.counters.work += len(reserves.counts)
    return rise
