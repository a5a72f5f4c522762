"""Choosing skills for nurses whose shifts are decided."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from inrc2_hh.problem.roster import Assignment
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.week import Week

_MINIMUM, _OPTIMUM, _PREFERRED = 10**8, 10**4, 1


def with_skills(
    scenario: Scenario,
    week: Week,
    fixed: Collection[Assignment],
    undecided: Iterable[tuple[str, int, str]],
    preferred: Collection[Assignment] = (),
) -> tuple[Assignment, ...]:
    """The fixed assignments, and each undecided (nurse, day, shift) in the skill that covers best.

    Of choices that cover equally well, the one with most of the preferred assignments is taken.
    """
    cells = defaultdict(list)
    for name, day, shift in undecided:
        cells[day, shift].append(scenario.nurses[scenario.nurse_index[name]])
    needs = {(need.shift, need.skill): need for need in week.requirements}
    filled, liked = Counter((a.day, a.shift, a.skill) for a in fixed), set(preferred)
    assignments = list(fixed)
    for (day, shift), nurses in cells.items():
        from scipy.optimize import linear_sum_assignment  # too slow to import for every command

        places = []
        for skill in scenario.skills:
            need, present = needs.get((shift, skill)), filled[day, shift, skill]
            least, best = (need.minimum[day], need.optimum[day]) if need else (0, 0)
            for place in range(present, present + len(nurses)):
                places.append((skill, _MINIMUM * (place < least) + _OPTIMUM * (place < best)))
        gains = []
        for nurse in nurses:
            fit = {
                s: _PREFERRED * (Assignment(nurse.name, day, shift, s) in liked)
                for s in nurse.skills
            }
            gains.append([worth + fit[skill] if skill in fit else -1 for skill, worth in places])
        for nurse, place in zip(
            nurses, linear_sum_assignment(gains, maximize=True)[1], strict=True
        ):
            assignments.append(Assignment(nurse.name, day, shift, places[place][0]))
    return tuple(sorted(assignments, key=lambda a: (scenario.nurse_index[a.nurse], a.day)))
