"""How soft cover is, and how fast its prices move, as a run goes on.

  stiffness
    wall |                              .  only while a minimum is unmet
stiffest |                        ..--''
         |               ...---''
 softest |   ....----'''
   rules +===---------------------------===  progress
         first roster                polish
"""

import math
from typing import NamedTuple

from inrc2_hh.engine.levers import Levers
from inrc2_hh.settings.numbers import Prices

_LONGEST_POLISH = 0.9  # share of the work


class Pricing(NamedTuple):
    """In points of cost. A stiffness of 0 stands for cover as the rules have it."""

    stiffness: float = 0.0
    drift: float = 0.0
    urgency: float = 1.0
    interval: int = 0


def pricing_at(
    prices: Prices,
    levers: Levers,
    progress: float,
    work: int,
    interval: int,
    missing: int,
    fewest_missing: int,
) -> Pricing:
    """For a run of `work`, priced at this interval, whose plan and best plan miss so many."""
    interval = max(int(interval * levers["interval"]), 1)
    pricings = work / interval
    if pricings < prices.fewest_pricings:
        return Pricing()
    polish = levers["polish"] * max(prices.polish / pricings, prices.shortest_polish)
    polish_from = 1 - min(polish, _LONGEST_POLISH)
    wants_first_roster = fewest_missing and progress < prices.first_roster
    is_polishing = progress >= polish_from
    if wants_first_roster or (is_polishing and not missing):
        return Pricing()
    if is_polishing:
        share = (progress - polish_from) / (1 - polish_from)
        stiffness = prices.stiffest * (prices.wall / prices.stiffest) ** share
    else:
        stiffness = prices.softest * (prices.stiffest / prices.softest) ** (progress / polish_from)
    urgent_from = prices.urgent if fewest_missing else polish_from - prices.urgent
    urgency = prices.urgency if progress >= urgent_from else 1
    # A short run's prices have fewer moves in which to get there.
    drift = levers["drift"] * prices.drift / math.sqrt(pricings)
    return Pricing(levers["stiffness"] * stiffness, drift, urgency, interval)
