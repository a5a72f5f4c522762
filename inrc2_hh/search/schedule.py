"""How soft cover is, and how fast its prices move, as a run goes on."""

import math
from typing import NamedTuple

# The stiffness at the start, when the polish begins, and at the end if a minimum is still unmet.
_SOFTEST, _STIFFEST, _WALL = 0.6, 10.0, 200.0
# The share of the work that may go to a first roster, which an early stop can fall back on.
_FIRST_ROSTER = 0.03
# The polish lasts as long as this many pricings, and this share of the work at least.
_POLISH, _SHORTEST_POLISH = 20, 0.03
# The work from one pricing to the next, for each nurse and week: about one new row each.
_INTERVAL = 2000
# A run with fewer would end before its prices settled, far from any feasible roster.
_FEWEST_PRICINGS = 50
_DRIFT = 18.0
# Below a minimum, prices rise this much faster, from this share of the work before the polish.
_URGENCY, _URGENT = 8.0, 0.1


class Pricing(NamedTuple):
    """In points of cost. A stiffness of 0 stands for cover as the rules have it."""

    stiffness: float = 0.0
    drift: float = 0.0
    urgency: float = 1.0
    interval: int = 0


def pricing_at(progress: float, work: int, size: int, missing: int, fewest_missing: int) -> Pricing:
    """For a run of `work` on `size` nurse-weeks, whose plan and best plan miss so many nurses."""
    interval = _INTERVAL * (size + 20)
    if (pricings := work / interval) < _FEWEST_PRICINGS:
        return Pricing()
    turn = 1 - max(_POLISH / pricings, _SHORTEST_POLISH)
    if (fewest_missing and progress < _FIRST_ROSTER) or (progress >= turn and not missing):
        return Pricing()
    if progress < turn:
        stiffness = _SOFTEST * (_STIFFEST / _SOFTEST) ** (progress / turn)
    else:
        stiffness = _STIFFEST * (_WALL / _STIFFEST) ** ((progress - turn) / (1 - turn))
    is_urgent = progress >= (_URGENT if fewest_missing else turn - _URGENT)
    # A short run's prices have fewer moves in which to get there.
    return Pricing(stiffness, _DRIFT / math.sqrt(pricings), _URGENCY if is_urgent else 1, interval)
