"""The cost of cover. The search picks shifts only; each cell keeps its skills optimally filled.

A cell is a small min-cost flow from groups to skills, which is kept optimal by cancelling negative
cycles (Klein, 1967). Skill j is in the *reach* of skill k if a chain of nurses can each step aside
so that k has one fewer and j one more. From the reaches follow the exact marginal costs of any one
nurse joining, leaving or being replaced.

    Ann (Head, Nurse) fills Nurse     Cy (Care) joins, and Care is full. But Bob can step up to
    Bob (Nurse, Care) fills Care      Nurse, and Ann to Head. So Head is in the reach of Care,
    Head is one short                 and Cy saves what one more Head does.
"""

from inrc2_hh.engine.arrays import Record, Records
from inrc2_hh.engine.compiling.kernels import at, inlined, lowest_bit, subroutine
from inrc2_hh.engine.cover.layout import Cover

NOBODY = -1
_NO_SKILL = -1
_INFINITE = 1 << 30


@inlined
def change_delta(marginals: Records, day: int, group: int, old: int, new: int) -> int:
    """The change in cover cost if a nurse of the group moves from one duty to another."""
    loss = marginals[at(day), at(old), at(group)].loss
    gain = marginals[at(day), at(new), at(group)].gain
    return loss - gain if old != new else 0


@inlined
def replace_delta(marginals: Records, day: int, duty: int, leaving: int, joining: int) -> int:
    """The change in cover cost if a nurse of one group replaces a nurse of another."""
    out = marginals[at(day), at(duty), at(leaving)]
    into = marginals[at(day), at(duty), at(joining)]
    delta = out.loss - into.gain - out.heads
    can_stand_in = into.reach & out.skills == out.skills
    return min(delta, 0) if can_stand_in else delta


@inlined
def hard_need(cover: Cover, day: int, duty: int, skill: int, present: int) -> int:
    """1 if a hard minimum needs the next nurse, -1 if a hard maximum forbids one, else 0."""
    is_short = present < cover.minimum[at(day), at(duty), at(skill)]
    is_full = present >= cover.maximum[at(day), at(duty), at(skill)]
    return int(is_short) - int(is_full)


@inlined
def saving_of_next(
    scalars: Record, cover: Cover, day: int, duty: int, skill: int, present: int
) -> int:
    """What the next nurse saves where `present` already fill the skill."""
    place = min(present, cover.savings.shape[3] - 1)
    soft = cover.savings[at(day), at(duty), at(skill), at(place)]
    return soft + scalars.lagrangian.hard_weight * hard_need(cover, day, duty, skill, present)


@inlined
def count_nurse(
    scalars: Record, cover: Cover, day: int, duty: int, skill: int, change: int
) -> None:
    """One more fills a skill (`change` is 1), or one fewer (-1)."""
    before = cover.staffed[at(day), at(duty), at(skill)]
    others = before + min(change, 0)
    scalars.totals.cost -= change * saving_of_next(scalars, cover, day, duty, skill, others)
    scalars.totals.uncovered -= change * hard_need(cover, day, duty, skill, others)
    cover.staffed[at(day), at(duty), at(skill)] = before + change


@inlined
def _place(
    scalars: Record, cover: Cover, day: int, duty: int, group: int, skill: int, change: int
) -> None:
    count_nurse(scalars, cover, day, duty, skill, change)
    cover.placed[at(day), at(duty), at(group), at(skill)] += change


@inlined
def _move_nurse(
    scalars: Record, cover: Cover, day: int, duty: int, group: int, change: int
) -> None:
    """A nurse joins (`change` is 1) or leaves (-1) the skill where that is best."""
    if group == NOBODY or not cover.skills[at(group)]:
        return
    chosen = 0
    best = -_INFINITE
    for skill in range(cover.staffed.shape[2]):
        if change > 0:
            is_possible = cover.skills[at(group)] >> skill & 1 != 0
        else:
            is_possible = cover.placed[at(day), at(duty), at(group), skill] != 0
        others = max(cover.staffed[at(day), at(duty), skill] + min(change, 0), 0)
        saving = change * saving_of_next(scalars, cover, day, duty, skill, others)
        if is_possible and saving > best:
            chosen = skill
            best = saving
    _place(scalars, cover, day, duty, group, chosen, change)
    if scalars.sizes.head_column:
        count_nurse(scalars, cover, day, duty, scalars.sizes.head_column, change)


@inlined
def _survey(scalars: Record, cover: Cover, day: int, duty: int) -> None:
    """Work out where each skill's nurses can move, and the gain and loss of one more or fewer."""
    flow = scalars.flow
    for skill in range(cover.staffed.shape[2]):
        successors = 1 << skill
        for group in range(len(cover.skills)):
            skills = cover.skills[group]
            if cover.placed[at(day), at(duty), group, skill] > 0:
                successors |= skills
        flow.successors[skill] = flow.reach[skill] = successors
        present = cover.staffed[at(day), at(duty), skill]
        flow.gain[skill] = saving_of_next(scalars, cover, day, duty, skill, present)
        loss = saving_of_next(scalars, cover, day, duty, skill, max(present - 1, 0))
        flow.loss[skill] = flow.best_loss[skill] = loss if present else _INFINITE


@inlined
def _close_reach(flow: Record, skills: int) -> None:
    """Find the reaches by Warshall's algorithm, and the best gain and loss within each."""
    for via in range(skills):
        onward = flow.reach[via]
        for skill in range(skills):
            reach = flow.reach[skill]
            if reach >> via & 1:
                reach |= onward
            flow.reach[skill] = reach
    for skill in range(skills):
        best = -_INFINITE
        others = flow.reach[skill]
        while others:
            other = at(lowest_bit(others))
            best = max(best, flow.gain[other])
            flow.best_loss[other] = min(flow.best_loss[other], flow.loss[skill])
            others &= others - 1
        flow.best_gain[skill] = best


@inlined
def _best_source(flow: Record, skills: int) -> int:
    """The skill from which moving a nurse saves most, if any does."""
    source = _NO_SKILL
    best = 0
    for skill in range(skills):
        saving = flow.best_gain[skill] - flow.loss[skill]
        if saving > best:
            source = skill
            best = saving
    return source


@inlined
def _find_path(flow: Record, source: int) -> int:
    """Search breadth first for the best skill in reach. `flow.parent` leads back from it."""
    seen = 1 << source
    head = 0
    tail = 1
    skill = source
    while flow.gain[at(skill)] != flow.best_gain[at(source)]:
        fresh = flow.successors[at(skill)] & ~seen
        seen |= fresh
        while fresh:
            successor = lowest_bit(fresh)
            flow.parent[at(successor)] = skill
            flow.queue[at(tail)] = successor
            tail += 1
            fresh &= fresh - 1
        head += 1
        skill = flow.queue[at(head)]
    return skill


@inlined
def _augment(scalars: Record, cover: Cover, day: int, duty: int, source: int) -> None:
    """Move one nurse's worth of cover from a skill to the best one in its reach."""
    skill = _find_path(scalars.flow, source)
    while skill != source:
        before = scalars.flow.parent[at(skill)]
        group = 0
        while not (
            cover.placed[at(day), at(duty), at(group), at(before)]
            and cover.skills[at(group)] >> skill & 1
        ):
            group += 1
        _place(scalars, cover, day, duty, group, before, -1)
        _place(scalars, cover, day, duty, group, skill, 1)
        skill = before


@inlined
def _note_marginals(scalars: Record, cover: Cover, day: int, duty: int) -> None:
    flow = scalars.flow
    heads = scalars.sizes.head_column
    for group in range(len(cover.skills)):
        skills = cover.skills[group]
        reach = 0
        gain = loss = -_INFINITE if skills else 0
        while skills:
            skill = at(lowest_bit(skills))
            gain = max(gain, flow.best_gain[skill])
            loss = max(loss, flow.best_loss[skill])
            reach |= flow.reach[skill]
            skills &= skills - 1
        marginal = cover.marginals[at(day), at(duty), group]
        if heads:
            head_gain = flow.gain[at(heads)]
            head_loss = flow.loss[at(heads)] if cover.staffed[at(day), at(duty), at(heads)] else 0
            gain += head_gain
            loss += head_loss
            marginal.heads = head_loss - head_gain
        marginal.gain = gain
        marginal.loss = loss
        marginal.reach = reach


@subroutine
def restaff(scalars: Record, cover: Cover, day: int, duty: int, leaving: int, joining: int) -> None:
    """A nurse of one group leaves a cell and one of another joins; either may be `NOBODY`."""
    skills = cover.staffed.shape[2]
    _move_nurse(scalars, cover, day, duty, leaving, -1)
    _move_nurse(scalars, cover, day, duty, joining, 1)
    while True:
        scalars.counters.work += scalars.sizes.cell_work
        _survey(scalars, cover, day, duty)
        _close_reach(scalars.flow, skills)
        source = _best_source(scalars.flow, skills)
        if source == _NO_SKILL:
            break
        _augment(scalars, cover, day, duty, source)
    _note_marginals(scalars, cover, day, duty)
