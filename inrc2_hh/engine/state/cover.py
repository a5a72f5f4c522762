"""The cost of cover. The search picks shifts only; each cell keeps its skills optimally filled.

A cell is a small min-cost flow from groups to skills. Skill j is in the *reach* of skill k if a
chain of nurses can each step aside so that k has one fewer and j one more. From the reaches
follow the margins, which price any one nurse joining, leaving or being replaced, exactly.

    Ann (Head, Nurse) fills Nurse     Cy (Care) joins, and Care is full. But Bob can step up to
    Bob (Nurse, Care) fills Care      Nurse, and Ann to Head. So Head is in the reach of Care,
    Head is one short                 and Cy is worth what one more Head is.
"""

from inrc2_hh.engine.compiling.kernels import inlined, lowest_bit, subroutine
from inrc2_hh.engine.state.arrays import REST, Cover, Records, State
from inrc2_hh.engine.state.rows import at

NOBODY = -1
_UNSTAFFED = 1 << 30


@inlined
def change_delta(cover: Cover, day: int, group: int, old: int, new: int) -> int:
    """The change in cover cost if a nurse of the group moves from one duty to another."""
    margins = cover.margins
    delta = margins[at(day), at(old), at(group)].loss - margins[at(day), at(new), at(group)].gain
    return delta if old != new else 0


@inlined
def replace_delta(cover: Cover, day: int, duty: int, leaving: int, joining: int) -> int:
    """The change in cover cost if a nurse of one group replaces a nurse of another."""
    out = cover.margins[at(day), at(duty), at(leaving)]
    into = cover.margins[at(day), at(duty), at(joining)]
    delta = out.loss - into.gain - out.heads
    return min(delta, 0) if into.reach & out.skills == out.skills else delta


@inlined
def pressing(cover: Cover, day: int, duty: int, skill: int, present: int) -> int:
    """1 if a hard minimum needs the next nurse, -1 if a hard maximum forbids one, else 0."""
    is_short = present < cover.minimum[at(day), at(duty), at(skill)]
    is_full = present >= cover.maximum[at(day), at(duty), at(skill)]
    return int(is_short) - int(is_full)


@inlined
def _worth(tally: Records, cover: Cover, day: int, duty: int, skill: int, present: int) -> int:
    """What the next nurse saves where `present` already fill the skill."""
    soft = cover.worth[at(day), at(duty), at(skill), at(min(present, cover.worth.shape[3] - 1))]
    return soft + tally.hard_weight * pressing(cover, day, duty, skill, present)


@inlined
def _count(tally: Records, cover: Cover, day: int, duty: int, skill: int, count: int) -> None:
    """One more fills a skill (`count` is 1), or one fewer (-1)."""
    others = cover.staffed[at(day), at(duty), at(skill)] - (count < 0)
    tally.cost -= count * _worth(tally, cover, day, duty, skill, others)
    tally.missing -= count * pressing(cover, day, duty, skill, others)
    cover.staffed[at(day), at(duty), at(skill)] += count


@inlined
def _place(
    tally: Records, cover: Cover, day: int, duty: int, group: int, skill: int, count: int
) -> None:
    _count(tally, cover, day, duty, skill, count)
    cover.placed[at(day), at(duty), at(group), at(skill)] += count


@inlined
def _survey(tally: Records, cover: Cover, day: int, duty: int) -> None:
    """Work out each skill's reach, and the gain and loss of one nurse more or fewer there."""
    skills = cover.staffed.shape[2]
    for skill in range(skills):
        step = 1 << skill
        for group in range(len(cover.skills)):
            step |= cover.skills[group] * (cover.placed[at(day), at(duty), group, skill] > 0)
        present = cover.staffed[at(day), at(duty), skill]
        tally.step[skill] = tally.reach[skill] = step
        tally.gain[skill] = _worth(tally, cover, day, duty, skill, present)
        loss = _worth(tally, cover, day, duty, skill, max(present - 1, 0))
        tally.loss[skill] = tally.best_loss[skill] = loss if present else _UNSTAFFED
    for via in range(skills):
        for skill in range(skills):
            tally.reach[skill] |= tally.reach[via] * (tally.reach[skill] >> via & 1)
    for skill in range(skills):
        best, others = -_UNSTAFFED, tally.reach[skill]
        while others:
            other = at(lowest_bit(others))
            best = max(best, tally.gain[other])
            tally.best_loss[other] = min(tally.best_loss[other], tally.loss[skill])
            others &= others - 1
        tally.best_gain[skill] = best


@inlined
def _shift_along(tally: Records, cover: Cover, day: int, duty: int, source: int) -> None:
    """Move one nurse's worth of cover from a skill to the best one in its reach."""
    tally.queue[0], seen, head, tail = source, 1 << source, 0, 1
    while tally.gain[tally.queue[head]] != tally.best_gain[source]:
        fresh = tally.step[tally.queue[head]] & ~seen
        seen |= fresh
        while fresh:
            tally.queue[tail], tally.parent[lowest_bit(fresh)] = (
                lowest_bit(fresh),
                tally.queue[head],
            )
            fresh, tail = fresh & fresh - 1, tail + 1
        head += 1
    skill = tally.queue[head]
    while skill != source:
        before, group = tally.parent[skill], 0
        while not (cover.placed[day, duty, group, before] and cover.skills[group] >> skill & 1):
            group += 1
        _place(tally, cover, day, duty, group, before, -1)
        _place(tally, cover, day, duty, group, skill, 1)
        skill = before


@subroutine
def restaff(
    tallies: Records, cover: Cover, day: int, duty: int, leaving: int, joining: int
) -> None:
    """A nurse of one group leaves a cell and one of another joins; either may be `NOBODY`."""
    tally, skills = tallies[0], cover.staffed.shape[2]
    for count in (-1, 1):
        group = leaving if count < 0 else joining
        if group != NOBODY and cover.skills[group]:
            chosen, best = 0, -_UNSTAFFED
            for skill in range(skills):
                able = (
                    cover.skills[group] >> skill & 1
                    if count > 0
                    else cover.placed[day, duty, group, skill]
                )
                others = max(cover.staffed[day, duty, skill] - (count < 0), 0)
                saving = count * _worth(tally, cover, day, duty, skill, others)
                if able and saving > best:
                    chosen, best = skill, saving
            _place(tally, cover, day, duty, group, chosen, count)
            if tally.heads:
                _count(tally, cover, day, duty, tally.heads, count)
    while True:
        tally.work += tally.cell_price
        _survey(tally, cover, day, duty)
        source, best = NOBODY, 0
        for skill in range(skills):
            if tally.best_gain[skill] - tally.loss[skill] > best:
                source, best = skill, tally.best_gain[skill] - tally.loss[skill]
        if source == NOBODY:
            break
        _shift_along(tally, cover, day, duty, source)
    for group in range(len(cover.skills)):
        reach, held = 0, cover.skills[group]
        gain = loss = -_UNSTAFFED if held else 0
        while held:
            skill = at(lowest_bit(held))
            gain, loss = max(gain, tally.best_gain[skill]), max(loss, tally.best_loss[skill])
            reach, held = reach | tally.reach[skill], held & held - 1
        margin = cover.margins[at(day), at(duty), group]
        margin.gain, margin.loss, margin.reach = gain, loss, reach
        if tally.heads:
            head_gain = tally.gain[tally.heads]
            head_loss = tally.loss[tally.heads] * (cover.staffed[day, duty, tally.heads] > 0)
            margin.gain, margin.loss = gain + head_gain, loss + head_loss
            margin.heads = head_loss - head_gain


@inlined
def move_cover(state: State, day: int, duty: int, leaving: int, joining: int) -> None:
    if duty != REST and leaving != joining:
        restaff(state.tally, state.cover, day, duty, leaving, joining)
