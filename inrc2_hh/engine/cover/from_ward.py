"""From a ward's rules on cover to `Cover`.

A cell has a column for each skill. It has one more if some nurses hold none, and one that counts
all heads if cover asks both for skills and for nurses of any skill.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.cover.layout import NO_MAXIMUM, Cover, new_cover
from inrc2_hh.model.demand import Demand, demand_of
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward

_MAX_ENTRIES = 40_000_000  # of any one array


class LaidOut(NamedTuple):
    cover: Cover
    skills: Sequence[str]  # those of the first columns; none if cover asks for none
    groups: np.ndarray  # by nurse
    head_column: int
    cell_work: int
    cost_uncovered: int  # of the soft rules, while nobody works


def lay_out_cover(ward: Ward, scale: int) -> LaidOut:
    demand = demand_of(ward)
    asked = {skill for by_skill in demand.values() for skill in by_skill}
    skills = ward.skills if asked - {None} else ()
    bit_of = {skill: 1 << column for column, skill in enumerate(skills)}
    unskilled = 1 << len(skills)
    masks = [sum({bit_of.get(skill, 0) for skill in n.skills}) or unskilled for n in ward.staff]
    group_skills, groups = np.unique(masks, return_inverse=True)
    columns = len(skills)
    if unskilled in masks:
        columns += 1
    head_column = 0
    if skills and None in asked:
        head_column = columns
        columns += 1

    shape = ward.days, len(ward.duties), columns
    places = min(_highest_limit(demand), len(ward.staff)) + 3
    if np.prod(shape) * max(places, len(group_skills)) > _MAX_ENTRIES:
        raise InputError("days x shifts x skills x cover is beyond the limits")
    minimum = np.zeros(shape, np.int32)
    maximum = np.full(shape, NO_MAXIMUM, np.int32)
    savings = np.zeros((*shape, places), np.int32)
    cost_uncovered = 0
    column_of = {None: head_column} | {skill: column for column, skill in enumerate(skills)}
    for (day, shift), by_skill in demand.items():
        for skill, rules in by_skill.items():
            cell = day, ward.shift_index[shift] + 1, column_of[skill]
            for rule in rules:
                least = rule.least or 0
                most = NO_MAXIMUM if rule.most is None else rule.most
                if rule.weight is None:
                    minimum[cell] = max(minimum[cell], least)
                    maximum[cell] = min(maximum[cell], most)
                else:
                    savings[cell][:least] += rule.weight * scale
                    savings[cell][most:] -= rule.weight * scale
                    cost_uncovered += least * rule.weight * scale
    cover = new_cover(group_skills, minimum, maximum, savings)
    cell_work = 25 + 3 * columns * (len(group_skills) + columns)
    return LaidOut(cover, skills, groups, head_column, cell_work, cost_uncovered)


def _highest_limit(demand: Demand) -> int:
    rules = (rule for by_skill in demand.values() for own in by_skill.values() for rule in own)
    return max((max(rule.least or 0, rule.most or 0) for rule in rules), default=0)
