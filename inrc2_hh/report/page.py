"""One self-contained page: the grid, its violations, cover, totals and costs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple

from jinja2 import Environment, FunctionLoader, StrictUndefined

from inrc2_hh.formats.disk import FilePath, write_whole
from inrc2_hh.formats.outputs import PAGE, require_outputs
from inrc2_hh.inrc2.records.as_ward import as_rota, as_ward
from inrc2_hh.inrc2.records.history import History, next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.rules import Score
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.model.counts import counts_of
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import WORK
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.scorer import WardScore, score_ward
from inrc2_hh.model.totals import cover_rows, worked
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.weekdays import DAYS
from inrc2_hh.report.findings import Finding, by_title, of_competition, of_ward

# As many weeks as fit across a landscape page, with codes of one letter and with longer ones.
_WEEKS_ACROSS = 8
_WIDE_WEEKS_ACROSS = 6
_MOST_COST_COLUMNS = 13
_TOTALS = {"shifts": "Shifts", "minutes": "Hours", "weekends": "Weekends"}


class _Total(NamedTuple):
    value: str
    limits: str


class _Week(NamedTuple):
    title: str
    days: list[int]


class _Staff(NamedTuple):
    """What the page says beside a nurse's name, and that nurse's totals by unit."""

    terms: str
    totals: dict[str, _Total]


def write_report(
    path: FilePath,
    problem: Ward | tuple[Scenario, History, Sequence[Week]],
    roster: Rota | Sequence[Roster],
    *,
    force: bool = False,
) -> WardScore | Score:
    """Score a roster afresh, and write it as one HTML page that works offline.

    Parameters
    ----------
    path
        The page.
    problem, roster
        A ward and its `Rota`; or the competition's scenario, history and weeks, and each week's
        `Roster`.
    force
        Replace a file that is not such a page.

    Returns
    -------
    WardScore or Score
        As from `score_ward` or `score`.

    Raises
    ------
    InputError
        If the roster is not one of this problem, or the file cannot be written or would be lost.
    """
    require_outputs([(path, PAGE)], force=force)
    if isinstance(problem, Ward) and isinstance(roster, Rota):
        return write_ward_page(path, problem, roster, score_ward(problem, roster))
    if isinstance(problem, Ward) or isinstance(roster, Rota):
        raise InputError("give a ward with its Rota, or an instance with its weeks' rosters")
    scenario, history, weeks = problem
    return _write_instance_page(path, Instance(scenario, history, tuple(weeks)), roster)


def _write_instance_page(path: FilePath, instance: Instance, rosters: Sequence[Roster]) -> Score:
    scenario, last, _ = instance
    verdict = score(*instance, rosters)
    for roster in rosters:
        last = next_history(scenario, last, roster)
    staff = {}
    for nurse in scenario.nurses:
        terms = scenario.contract_of(nurse)
        past = last.of[nurse.name]
        limits = f"{terms.assignments.minimum}–{terms.assignments.maximum}"
        totals = {
            "shifts": _Total(str(past.assignments), limits),
            "weekends": _Total(str(past.weekends), str(terms.max_weekends)),
        }
        staff[nurse.name] = _Staff(nurse.contract, totals)
    note = ""
    if last.week < scenario.weeks:
        note = "The horizon goes on, so totals (S6, S7) are not charged yet."
    findings = of_competition(verdict, instance.history.week)
    page = _page(as_ward(*instance), as_rota(rosters), findings, staff, instance.history.week, note)
    write_whole(path, page)
    return verdict


def write_ward_page(path: FilePath, ward: Ward, rota: Rota, verdict: WardScore) -> WardScore:
    """A violation in the `verdict` may lie across the period's end."""
    staff = {}
    for nurse, row, counts in zip(
        ward.staff, rota.rows(ward).values(), counts_of(ward), strict=True
    ):
        totals = {}
        for unit in _TOTALS:
            grain = 60 if unit == "minutes" else 1
            whole = (c for own in counts for c in own if len(c.days) == ward.days and not c.before)
            count = next(
                (c for c in whole if (c.rule.unit, c.rule.duties) == (unit, (WORK,))), None
            )
            ends = [end for end in (count.least, count.most) if end is not None] if count else []
            limits = "–".join(f"{round(end / grain, 1):g}" for end in ends)
            if count and count.most is None:
                limits += "+"
            totals[unit] = _Total(f"{round(worked(ward, row, unit) / grain, 1):g}", limits)
        share = [] if nurse.share == 100 else [f"{nurse.share:g}%"]
        staff[nurse.name] = _Staff(" ".join([*nurse.groups, *share]), totals)
    write_whole(path, _page(ward, rota, of_ward(ward, verdict), staff))
    return verdict


def _page(
    ward: Ward,
    rota: Rota,
    findings: Sequence[Finding],
    staff: dict[str, _Staff],
    first_week: int | None = None,
    note: str = "",
) -> str:
    """`first_week` numbers the weeks as the competition does."""
    weeks = _weeks(ward, first_week or 0)
    names = [ward.day_name(day) for day in range(ward.days)]
    if first_week is not None:
        names = [f"week {first_week + day // 7} {DAYS[day % 7]}" for day in range(ward.days)]
    duties = defaultdict(list)
    marks = defaultdict(list)
    owned = defaultdict(list)
    for duty in rota.duties:
        duties[duty.nurse, duty.day].append(duty)
    for finding in findings:
        owned[finding.nurse].append(finding)
        for place in finding.days or (finding.total,):
            marks[finding.nurse or (finding.shift, finding.skill), place].append(finding)
    codes = shift_codes(list(ward.shift_index))
    across = _WEEKS_ACROSS if max(map(len, codes.values())) == 1 else _WIDE_WEEKS_ACROSS
    loader = FunctionLoader(lambda name: files(__package__).joinpath(name).read_text("utf-8"))
    templates = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    columns, costs = _costs(weeks, findings)
    return templates.get_template("page.html").render(
        ward=ward,
        note=note,
        spans=[weeks[at : at + across] for at in range(0, len(weeks), across)],
        names=names,
        weekdays=[ward.weekday(day) for day in range(ward.days)],
        numbers=[_day_number(ward, day) if first_week is None else "" for day in range(ward.days)],
        days=DAYS,
        codes=codes,
        staff=staff,
        totals={unit: _TOTALS[unit] for unit in staff[ward.staff[0].name].totals},
        duties=dict(duties),
        marks=dict(marks),
        owned=owned,
        cover=list(cover_rows(ward, rota)),
        hard=by_title(findings, True),
        soft=by_title(findings, False),
        columns=columns,
        costs=costs,
    )


def _day_number(ward: Ward, day: int) -> int:
    return ward.date(day).day if ward.is_dated else day


def _weeks(ward: Ward, first: int) -> list[_Week]:
    weeks = []
    for number, run in groupby(range(ward.days), lambda day: (day + ward.weekday(0)) // 7):
        days = list(run)
        title = f"Week {first + number}"
        if ward.is_dated:
            start = ward.date(days[0])
            title = f"{start.day} {start:%b %Y}" if len(days) > 3 else f"{start:%b}"
        weeks.append(_Week(title, days))
    return weeks


def _costs(
    weeks: Sequence[_Week], findings: Sequence[Finding]
) -> tuple[list[str], Counter[tuple[str | None, bool, int]]]:
    """The columns' titles, and the figures by rule, hardness and column. The last is for totals."""
    width = -(-len(weeks) // _MOST_COST_COLUMNS)
    titles = [f"from {week.title}" if width > 1 else week.title for week in weeks[::width]]
    column_of = {day: at // width for at, week in enumerate(weeks) for day in week.days}
    costs: Counter[tuple[str | None, bool, int]] = Counter()
    for finding in findings:
        column = column_of.get(finding.days[0], len(titles) - 1) if finding.days else len(titles)
        costs[finding.title, finding.is_hard, column] += (
            finding.amount if finding.is_hard else finding.cost
        )
        costs[None, False, column] += finding.cost
    return [*titles, "Totals"], costs


def shift_codes(names: Sequence[str]) -> dict[str, str]:
    """Each shift's name if all are short, or its initial, numbered where several share one."""
    if max(map(len, names)) <= 2:
        return {name: name for name in names}
    initials = Counter(name[0].upper() for name in names)
    codes = {}
    for number, name in enumerate(names, 1):
        initial = name[0].upper()
        codes[name] = f"{initial}{number}" if initials[initial] > 1 else initial
    return codes
