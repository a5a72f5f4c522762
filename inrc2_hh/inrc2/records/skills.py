"""Choosing skills for a week's nurses whose shifts are decided."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from inrc2_hh.inrc2.records.roster import Assignment
from inrc2_hh.inrc2.records.rules import Rule
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.demand import best_skills
from inrc2_hh.model.kinds import CoverRule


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
    filled = Counter((a.day, a.shift, a.skill) for a in fixed)
    liked = {(a.nurse, a.day, a.shift): a.skill for a in preferred}
    assignments = list(fixed)
    for (day, shift), nurses in cells.items():
        rules: dict[str | None, list[CoverRule]] = {
            need.skill: [
                CoverRule(shift, need.minimum[day]),
                CoverRule(shift, need.optimum[day], weight=Rule.OPTIMUM_COVER.weight),
            ]
            for need in week.requirements
            if need.shift == shift
        }
        skills = best_skills(
            rules,
            {skill: filled[day, shift, skill] for skill in scenario.skills},
            [nurse.skills for nurse in nurses],
            [liked.get((nurse.name, day, shift)) for nurse in nurses],
            scenario.skills,
        )
        for nurse, skill in zip(nurses, skills, strict=True):
            assignments.append(Assignment(nurse.name, day, shift, skill))
    return tuple(sorted(assignments, key=lambda a: (scenario.nurse_index[a.nurse], a.day)))
