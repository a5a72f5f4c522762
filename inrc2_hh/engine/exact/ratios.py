"""A limit on a percentage in the integer program: a choice of one pair of counts, at its cost.

That takes a variable for each pair, where a flow through the automaton takes several for each day.
"""

from itertools import product

import numpy as np

from inrc2_hh.engine.exact.program import ONE, Program, Sum, weighted_sum
from inrc2_hh.engine.primitives.ratios import points_outside
from inrc2_hh.model.kinds import RatioRule


def add_ratio(program: Program, rule: RatioRule, on_duties: list[Sum], shifts: list[Sum]) -> None:
    """Both lists have a term of 0 or 1 for each of the nurse's days."""
    total_on_duties = weighted_sum(*((1, term) for term in on_duties))
    total_shifts = weighted_sum(*((1, term) for term in shifts))
    present = program.at_start(total_shifts), program.at_start(total_on_duties)
    # A program that is built around a roster must hold it, even if it breaks a hard rule.
    allowed = int(points_outside(rule, *map(np.array, present))) if program.has_start else 0
    pairs = np.array(list(product(_possible(shifts), _possible(on_duties))))
    amounts = points_outside(rule, pairs[:, 0], pairs[:, 1])
    chosen = {ONE: -1}
    for (worked, counted), amount in zip(pairs.tolist(), amounts.tolist(), strict=True):
        if counted > worked or (rule.hard and amount > allowed):
            continue
        is_present = program.has_start and (worked, counted) == present
        choice = program.variable(cost=rule.cost_of(amount), start=int(is_present))
        if rule.hard and amount:
            program.breaches[choice] = amount
        chosen[choice] = 1
        total_shifts[choice] = -worked
        total_on_duties[choice] = -counted
    for total in (chosen, total_shifts, total_on_duties):
        program.require_zero(total)


def _possible(terms: list[Sum]) -> range:
    """The values that their sum may have."""
    least = sum(term.get(ONE, 0) for term in terms)
    free = sum(bool(term.keys() - {ONE}) for term in terms)
    return range(least, least + free + 1)
