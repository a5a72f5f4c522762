"""An augmented Lagrangian of cover: the method of multipliers (Hestenes, 1969; Powell, 1969).

Under the rules, a nurse who leaves a full cell costs much and saves nothing in another, so hardly
any row can change alone. Here each skill of each cell has a multiplier. A nurse there saves that
much, plus the penalty for each one short and minus it for each one over. The multiplier moves
until it is what the cell's last nurse saves. An infinite penalty is the rules again.

    a cell that wants 2 nurses          1st   2nd   3rd   4th
    saves under the rules                30    30     0     0
    at multiplier 12 and penalty 4       18    14    10     6
"""

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, kernel, subroutine
from inrc2_hh.engine.cover.flow import NOBODY, hard_need, restaff
from inrc2_hh.engine.cover.layout import Cover

_WORK_PER_SKILL = 12
_WORK_PER_PLACE = 2


def work_of_an_update(cover: Cover, cell_work: int) -> int:
    """An estimate from above, which counts a survey for each skill of each cell."""
    per_skill = _WORK_PER_SKILL + _WORK_PER_PLACE * cover.savings.shape[3] + cell_work
    return int(cover.minimum.size * per_skill)


@inlined
def _hard_saving(scalars: Record, cover: Cover, day: int, duty: int, skill: int, place: int) -> int:
    return scalars.lagrangian.hard_weight * hard_need(cover, day, duty, skill, place)


@inlined
def _augmented_saving(
    scalars: Record, cover: Cover, day: int, duty: int, skill: int, present: float, place: int
) -> tuple[float, int]:
    """What a nurse saves at the margin, where `present` fill the skill.

    It is where a line through the multiplier crosses the steps of the true savings. The crossing
    moves up with `present`, so the search for it starts at `place`, and returns where it ended.
    """
    lagrangian = scalars.lagrangian
    true_savings = cover.true_savings[at(day), at(duty), at(skill)]
    multiplier = cover.multipliers[at(day), at(duty), at(skill)]
    # A known day counts once for each future.
    weight = scalars.sizes.futures if day < scalars.sizes.known_days else 1
    # A large multiplier has a higher penalty, and so moves faster: a minimum may need a huge one.
    ratio = abs(multiplier) / (lagrangian.reference_multiplier * weight)
    ratio = min(max(ratio, 1.0), lagrangian.max_multiplier_ratio)
    slope = lagrangian.penalty * weight * (ratio * ratio)
    line = multiplier - slope * present
    while True:
        step = true_savings[at(place)] + _hard_saving(scalars, cover, day, duty, skill, place)
        if line + slope * (place + 1) >= step or place == len(true_savings) - 1:
            return max(float(step), line + slope * place), place
        place += 1


@inlined
def _update_multiplier(scalars: Record, cover: Cover, day: int, duty: int, skill: int) -> None:
    lagrangian = scalars.lagrangian
    cell = at(day), at(duty), at(skill)
    present = cover.staffed[cell]
    step_size = lagrangian.step_size
    if present < cover.minimum[cell] or present > cover.maximum[cell]:
        step_size *= lagrangian.urgency
    rate = min(step_size / lagrangian.penalty, 1.0)
    target = _augmented_saving(scalars, cover, day, duty, skill, float(present), 0)[0]
    cover.multipliers[cell] = (1 - rate) * cover.multipliers[cell] + rate * target


@inlined
def _update_savings(scalars: Record, cover: Cover, day: int, duty: int, skill: int) -> None:
    savings = cover.savings[at(day), at(duty), at(skill)]
    present = cover.staffed[at(day), at(duty), at(skill)]
    crossing = 0
    for place in range(len(savings) - 1):
        saving = cover.true_savings[at(day), at(duty), at(skill), at(place)]
        if scalars.lagrangian.penalty:
            augmented, crossing = _augmented_saving(
                scalars, cover, day, duty, skill, place + 0.5, crossing
            )
            saving = int(augmented) - _hard_saving(scalars, cover, day, duty, skill, place)
        if place >= present:  # An empty place costs what a nurse there would save.
            scalars.totals.cost += saving - savings[at(place)]
        savings[at(place)] = saving


@inlined
def _is_update_due(scalars: Record) -> bool:
    lagrangian = scalars.lagrangian
    return scalars.counters.work >= lagrangian.next_update and lagrangian.penalty != 0


@subroutine
def _update(scalars: Record, cover: Cover, penalty: float) -> None:
    """Move the multipliers if that is due, and then cost all cover under this penalty."""
    lagrangian = scalars.lagrangian
    days, duties, skills, places = cover.savings.shape
    if _is_update_due(scalars):
        lagrangian.next_update = scalars.counters.work + lagrangian.update_interval
        for day in range(days):
            for duty in range(1, duties):
                for skill in range(skills):
                    _update_multiplier(scalars, cover, day, duty, skill)
    lagrangian.penalty = penalty
    for day in range(days):
        for duty in range(1, duties):
            for skill in range(skills):
                _update_savings(scalars, cover, day, duty, skill)
            if day < scalars.sizes.days:  # The later ones hold lines.
                restaff(scalars, cover, day, duty, NOBODY, NOBODY)
    per_skill = _WORK_PER_SKILL + _WORK_PER_PLACE * places
    scalars.counters.work += days * (duties - 1) * skills * per_skill


@kernel
def set_penalty(scalars: Records, cover: Cover, penalty: float) -> None:
    """Relax cover around the multipliers. With 0, go back to the rules, and so to the true cost."""
    _update(scalars[0], cover, penalty)


@inlined
def keep_going(scalars: Record, cover: Cover, until: int) -> bool:
    """Whether a heuristic has work left. It updates the multipliers when that is due."""
    if _is_update_due(scalars):
        _update(scalars, cover, scalars.lagrangian.penalty)
    return scalars.counters.work < until
