"""One self-contained page: the grid, its violations, cover, totals and costs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined

from inrc2_hh.competition.validator import described
from inrc2_hh.formats.disk import FilePath, write_whole
from inrc2_hh.problem.history import next_history
from inrc2_hh.problem.instance import Instance
from inrc2_hh.problem.roster import Assignment, Roster
from inrc2_hh.problem.rules import Rule, Score, Violation
from inrc2_hh.problem.week import DAYS
from inrc2_hh.problem.weekly_score import score

# As many weeks as fit across a landscape page.
_WEEKS_ACROSS = 8


@dataclass
class _Cell:
    assignments: list[Assignment] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)


def write_page(path: FilePath, instance: Instance, rosters: Sequence[Roster]) -> Score:
    """Score the rosters afresh, write the page, and return that score."""
    scenario, history, weeks = instance
    verdict = score(*instance, rosters)
    numbers = [roster.week for roster in rosters]
    grid: dict[tuple[str, int, int], _Cell] = defaultdict(_Cell)
    staffed: Counter[tuple[str, str, int, int]] = Counter()
    for roster in rosters:
        history = next_history(scenario, history, roster)
        for a in roster.assignments:
            grid[a.nurse, roster.week, a.day].assignments.append(a)
            staffed[a.shift, a.skill, roster.week, a.day] += 1
    owned: dict[str | None, list[Violation]] = defaultdict(list)
    costs: Counter[tuple[Rule, int | None]] = Counter()
    weekly: Counter[int | None] = Counter()
    for v in sorted(verdict.violations, key=lambda v: (v.week, v.days or (7,))):
        owned[v.nurse].append(v)
        costs[v.rule, v.week if v.days else None] += v.amount if v.rule.hard else v.cost
        weekly[v.week if v.days else None] += v.cost
        for day in v.days if v.nurse else ():
            grid[v.nurse or "", v.week, day].violations.append(v)
    loader = FunctionLoader(lambda name: files(__package__).joinpath(name).read_text("utf-8"))
    templates = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(described=described)
    page = templates.get_template("page.html").render(
        scenario=scenario,
        verdict=verdict,
        numbers=numbers,
        spans=[numbers[at : at + _WEEKS_ACROSS] for at in range(0, len(numbers), _WEEKS_ACROSS)],
        days=DAYS,
        codes=shift_codes(list(scenario.shift_index)),
        grid=grid,
        staffed=staffed,
        needs={
            (n.shift, n.skill, at): n
            for at, week in zip(numbers, weeks, strict=True)
            for n in week.requirements
        },
        owned=owned,
        costs=costs,
        weekly=weekly,
        rules=list(Rule),
        last=history,
    )
    write_whole(path, page)
    return verdict


def shift_codes(names: Sequence[str]) -> dict[str, str]:
    """Each shift's initial, numbered where several share one, so that no colour is needed."""
    initials = Counter(name[0].upper() for name in names)
    return {
        name: name[0].upper() + f"{at + 1}" * (initials[name[0].upper()] > 1)
        for at, name in enumerate(names)
    }
