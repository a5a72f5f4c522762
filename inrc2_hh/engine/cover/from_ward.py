"""From a ward's rules across nurses to `Cover`.

A cell has a column for each skill. It has one more if some nurses hold none, and one that counts
all heads if cover asks both for skills and for nurses of any skill.

Lines take the columns of further days, after the period's last, where no nurse is ever placed. So
they have limits, savings and multipliers like any column, and only their nurses are counted apart.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inrc2_hh.engine.arrays import Records, empty
from inrc2_hh.engine.cover.layout import LINE, NO_MAXIMUM, Cover, new_cover
from inrc2_hh.engine.primitives.lines import Term, lines_of
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import WardRule
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import naming_the_rule

_MAX_ENTRIES = 40_000_000  # of any one array
_MAX_SAVING = 1 << 26

_Column = tuple[int, int, int]  # a day, a duty and a place among that cell's columns


class _Limits(NamedTuple):
    rule: WardRule
    least: int | None
    most: int | None


class LaidOut(NamedTuple):
    """Cover while nobody works.

    Attributes
    ----------
    skills
        Those of the first columns; none if cover asks for none.
    cost_uncovered
        Of the soft rules, if no column counted anybody.
    first_term, terms
        By nurse, day and duty, where the lines that it counts in begin among the `terms`. They end
        where those of the next duty begin. Both are empty if there are no lines.
    """

    cover: Cover
    skills: Sequence[str]
    groups: np.ndarray  # by nurse
    head_column: int
    cell_work: int
    cost_uncovered: int
    first_term: np.ndarray
    terms: Records

    @property
    def first_cost(self) -> int:
        """A day off may count in a line."""
        is_taken = np.arange(self.cover.savings.shape[3]) < self.cover.staffed[..., None]
        beyond = np.maximum(self.cover.staffed - self.cover.savings.shape[3], 0)
        saved = self.cover.savings[is_taken].sum() + (beyond * self.cover.savings[..., -1]).sum()
        return self.cost_uncovered - int(saved)

    @property
    def first_uncovered(self) -> int:
        short = np.maximum(self.cover.minimum - self.cover.staffed, 0)
        over = np.maximum(self.cover.staffed - self.cover.maximum, 0)
        return int(short.sum() + over.sum())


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

    limits: dict[_Column, list[_Limits]] = defaultdict(list)
    column_of = {None: head_column} | {skill: column for column, skill in enumerate(skills)}
    for (day, shift), by_skill in demand.items():
        for skill, rules in by_skill.items():
            cell = day, ward.shift_index[shift] + 1, column_of[skill]
            limits[cell] += [_Limits(rule, rule.least, rule.most) for rule in rules]
    lines: dict[tuple[Term, ...], _Column] = {}
    with naming_the_rule(ward):
        all_lines = lines_of(ward)
    for line in all_lines:
        day, place = divmod(len(lines), len(ward.shifts) * columns)
        vacant = ward.days + day, 1 + place // columns, place % columns
        limits[lines.setdefault(line.terms, vacant)].append(
            _Limits(line.rule, line.least, line.most)
        )

    days = max([ward.days, *(day + 1 for day, _, _ in lines.values())])
    shape = days, len(ward.duties), columns
    # A line may count a nurse on two days.
    most_counted = 2 * len(ward.staff) if lines else len(ward.staff)
    places = min(_highest_limit(limits), most_counted) + 3
    if np.prod(shape) * max(places, len(group_skills)) > _MAX_ENTRIES:
        raise InputError("days x shifts x skills x cover is beyond the limits")
    minimum = np.zeros(shape, np.int32)
    maximum = np.full(shape, NO_MAXIMUM, np.int32)
    savings = np.zeros((*shape, places), np.int32)
    cells_under: dict[tuple[int, int | None, int | None], list[_Column]] = defaultdict(list)
    for cell, own in limits.items():
        for rule, least, most in own:
            cells_under[id(rule), least, most].append(cell)
    by_id = {id(each.rule): each.rule for own in limits.values() for each in own}
    cost_uncovered = 0
    known: dict[tuple[object, ...], np.ndarray] = {}
    for (number, least, most), cells in cells_under.items():
        rule = by_id[number]
        # A rule may have several lines in one column, so each adds by itself.
        where = tuple(np.array(cells).T)
        if rule.hard:
            np.maximum.at(minimum, where, least or 0)
            np.minimum.at(maximum, where, NO_MAXIMUM if most is None else most)
            continue
        key = rule.weight, getattr(rule, "growth", None), least, most
        if key not in known:
            known[key] = scale * _costs(_Limits(rule, least, most), places + 1)
        rises = np.clip(np.diff(known[key]), -_MAX_SAVING, _MAX_SAVING)
        np.subtract.at(savings, where, rises.astype(np.int32))
        cost_uncovered += len(cells) * int(known[key][0])
    cover = new_cover(group_skills, minimum, maximum, savings)
    for terms, cell in lines.items():
        cover.staffed[cell] = sum(len(term.nurses) for term in terms if None in term.duties)
    cell_work = 25 + 3 * columns * (len(group_skills) + columns)
    first_term, all_terms = _terms(ward, lines)
    return LaidOut(
        cover, skills, groups, head_column, cell_work, cost_uncovered, first_term, all_terms
    )


def _highest_limit(limits: dict[_Column, list[_Limits]]) -> int:
    """From here on, each further nurse saves the same. Under a squared most, none does."""
    highest = 0
    for own in limits.values():
        for rule, least, most in own:
            if most is not None and getattr(rule, "growth", None) == "squared":
                return NO_MAXIMUM
            highest = max(highest, least or 0, most or 0)
    return highest


def _costs(limits: _Limits, counts: int) -> np.ndarray:
    """What a soft rule costs with 0, 1, 2 and so on counted."""
    rule, least, most = limits
    costs = []
    for count in range(counts):
        short = 0 if least is None else least - count
        over = 0 if most is None else count - most
        costs.append(rule.cost_of(max(short, over, 0)))
    return np.array(costs, np.int64)


def _terms(ward: Ward, lines: dict[tuple[Term, ...], _Column]) -> tuple[np.ndarray, Records]:
    if not lines:
        return empty("i4", 3), empty(LINE)
    if sum(len(t.nurses) * len(t.duties) for terms in lines for t in terms) > _MAX_ENTRIES:
        raise InputError("nurses x days x cover over several shifts is beyond the limits")
    width = len(ward.duties) + 1
    number = {duty: index for index, duty in enumerate(ward.duties)}
    # The same nurses and duties come again on many days, and are laid out for all those at once.
    alike = defaultdict(list)
    for line, terms in enumerate(lines):
        for nurses, day, duties in terms:
            alike[nurses, duties].append(day * width * len(lines) + line)
    parts = []
    for (nurses, duties), days_and_lines in alike.items():
        own = [nurse * ward.days * width + number[duty] for nurse in nurses for duty in duties]
        parts.append(np.add.outer(np.array(own, np.int64) * len(lines), days_and_lines).ravel())
    # An entry is one number, so that they sort by cell and then by line.
    cells, numbers = np.divmod(np.sort(np.concatenate(parts)), len(lines))
    everywhere = np.arange(len(ward.staff) * ward.days * width)
    first_term = np.searchsorted(cells, everywhere).astype(np.int32)
    columns = np.array(list(lines.values()), LINE)
    return first_term.reshape(-1, ward.days, width), columns[numbers]
