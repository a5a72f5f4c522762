"""The penalty and the step size of the augmented Lagrangian, as a run goes on.

penalty
  final |                              .  only while hard cover is unmet
   last |                        ..--''
        |               ...---''
  first |   ....----'''
   none +===---------------------------===  progress
        first roster                polish
"""

import math
from typing import NamedTuple

from inrc2_hh.engine.levers import Levers
from inrc2_hh.settings.numbers import Lagrangian

_LONGEST_POLISH = 0.9  # share of the work


class Augmentation(NamedTuple):
    """One step's parameters, in points of cost. A penalty of 0 stands for the rules as they are."""

    penalty: float = 0.0
    step_size: float = 0.0
    urgency: float = 1.0  # a factor on the step size where hard cover is unmet
    interval: int = 0  # the work between two updates of the multipliers


def augmentation_at(
    numbers: Lagrangian,
    levers: Levers,
    progress: float,
    work: int,
    interval: int,
    *,
    is_feasible: bool,
    has_been_feasible: bool,
) -> Augmentation:
    """For a run of `work`, whose multipliers are updated at this interval before the levers."""
    interval = max(int(interval * levers["interval"]), 1)
    updates = work / interval
    if updates < numbers.fewest_updates:
        return Augmentation()
    if not has_been_feasible and progress < numbers.first_roster:
        return Augmentation()
    polish = levers["polish"] * max(numbers.polish / updates, numbers.shortest_polish)
    polish_from = 1 - min(polish, _LONGEST_POLISH)
    if progress < polish_from:
        penalty = _geometric(numbers.first_penalty, numbers.last_penalty, progress / polish_from)
    elif is_feasible:
        return Augmentation()
    else:
        share = (progress - polish_from) / (1 - polish_from)
        penalty = _geometric(numbers.last_penalty, numbers.final_penalty, share)
    urgent_from = polish_from - numbers.urgent if has_been_feasible else numbers.urgent
    urgency = numbers.urgency if progress >= urgent_from else 1
    # A short run's multipliers have fewer updates in which to get there.
    step_size = levers["drift"] * numbers.step_size / math.sqrt(updates)
    return Augmentation(levers["stiffness"] * penalty, step_size, urgency, interval)


def _geometric(start: float, end: float, share: float) -> float:
    return float(start * (end / start) ** share)
