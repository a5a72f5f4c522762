"""Rosters as a nurse by day CSV. A cell holds `Shift/Skill`, a shift alone, or nothing."""

import re
from collections.abc import Mapping, Sequence

from inrc2_hh.formats.disk import FilePath, read_text, reading, write_whole
from inrc2_hh.formats.files import read_roster
from inrc2_hh.formats.table import read_table, table_text
from inrc2_hh.formats.tree import Node, day_number, spelt_as_known, tidy
from inrc2_hh.problem.errors import InputError, require_known, shown
from inrc2_hh.problem.roster import Assignment, Roster
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.skills import with_skills
from inrc2_hh.problem.week import DAY_NAMES, DAYS, Week

_COLUMN = re.compile(r"week[ _]?([0-9]{1,6})[ _](\w+)", re.IGNORECASE)
_GRID = re.compile(r"week[ _\xa0]*[0-9]+[ _\xa0]+mon", re.IGNORECASE)
# A heading with none of this in it is the planner's own, such as "Remarks".
_DAY_LIKE = re.compile(rf"[0-9]|\b(week|{'|'.join(DAYS + DAY_NAMES)})\b", re.IGNORECASE)
_DAY_OFF = ("", "-", "–", "off", "none")


def write_grid(path: FilePath, scenario: Scenario, rosters: Sequence[Roster]) -> None:
    cells = {name: [""] * (7 * len(rosters)) for name in scenario.nurse_index}
    for number, roster in enumerate(rosters):
        for a in roster.assignments:
            row, column = cells[a.nurse], 7 * number + a.day
            row[column] = f"{row[column]}\n{a.shift}/{a.skill}".lstrip("\n")
    header = ["Nurse", *(f"Week {roster.week} {day}" for roster in rosters for day in DAYS)]
    write_whole(path, table_text([header, *([name, *row] for name, row in cells.items())]))


def read_rosters(
    paths: Sequence[FilePath], scenario: Scenario, first: int, weeks: Sequence[Week]
) -> list[Roster]:
    """The rosters of `weeks`, from week `first` on, out of solution files or grids in order.

    A grid may hold other weeks too.
    """
    rosters: list[Roster] = []
    miscount = InputError(
        f"the {len(paths)} roster files do not make up the {len(weeks)} weeks given"
    )
    for path in paths:
        wanted = dict(enumerate(weeks[len(rosters) :], first + len(rosters)))
        if not wanted:
            raise miscount
        text = read_text(path)
        if _GRID.search(text[:20_000]):
            with reading(path):
                rosters += _read_grid(text, scenario, wanted)
        else:
            rosters.append(read_roster(path, scenario, first + len(rosters)))
    if len(rosters) < len(weeks):
        raise miscount
    return rosters


def _read_grid(text: str, scenario: Scenario, wanted: Mapping[int, Week]) -> list[Roster]:
    header, *rows = read_table(
        text,
        lambda cells: "nurse" in cells and any(map(_COLUMN.fullmatch, cells)),
        "Nurse, Week 0 Mon, Week 0 Tue, ...",
    )
    name_at = [title.word().lower() for title in header].index("nurse")
    columns = _columns(
        {at: title for at, title in enumerate(header) if _DAY_LIKE.search(title.word())}
    )
    by_nurse: dict[str, list[Node]] = {}
    for row in rows:
        name = row[name_at].name(scenario.nurse_index)
        with row[name_at].blamed():
            require_known("nurse", name, scenario.nurse_index)
        if by_nurse.setdefault(name, row) is not row:
            raise row[name_at].fail(f"duplicate nurse {name!r}")
    for name in scenario.nurse_index:
        if name not in by_nurse:
            raise (rows or [header])[-1][0].fail(f"nurse {name!r} is missing from the grid")
    rosters: list[Roster] = []
    for number, week in wanted.items():
        missing = [DAYS[day] for day in range(7) if (number, day) not in columns]
        if len(missing) == 7 and rosters:
            break
        if missing:
            raise header[0].fail(f"the column 'Week {number} {missing[0]}' is missing")
        duties = [
            (name, day, *duty)
            for name, row in by_nurse.items()
            for day in range(7)
            for duty in _duties(scenario, row[columns[number, day]])
        ]
        fixed = [Assignment(name, day, shift, skill) for name, day, shift, skill in duties if skill]
        undecided = [duty[:3] for duty in duties if not duty[3]]
        rosters.append(Roster(scenario.name, number, with_skills(scenario, week, fixed, undecided)))
    return rosters


def _columns(titles: Mapping[int, Node]) -> dict[tuple[int, int], int]:
    columns: dict[tuple[int, int], int] = {}
    for at, title in titles.items():
        if not (match := _COLUMN.fullmatch(title.word())):
            raise title.fail(f"the heading {shown(title.word())} is not of the form 'Week 0 Mon'")
        with title.blamed():
            if columns.setdefault((int(match[1]), day_number(match[2])), at) != at:
                raise InputError(f"duplicate column {title.word()!r}")
    return columns


def _duties(scenario: Scenario, cell: Node) -> list[tuple[str, str]]:
    """A cell's shifts and skills: one a line. The skill is empty where it is left to us."""
    duties = []
    with cell.blamed():
        for line in map(tidy, str(cell.value).split("\n")):
            # Names may hold a slash themselves, so try every reading.
            splits = [
                (line[:at], line[at + 1 :]) for at, letter in enumerate(line) if letter == "/"
            ]
            readings = [
                (
                    spelt_as_known(shift.strip(), scenario.shift_index),
                    spelt_as_known(skill.strip(), scenario.skills),
                )
                for shift, skill in [*splits, (line, "")]
            ]
            known = [
                (s, k)
                for s, k in readings
                if s in scenario.shift_index and k in ("", *scenario.skills)
            ]
            if len(known) > 1:
                raise InputError(f"{shown(line)} can be read as more than one shift and skill")
            if not known and line.lower() not in _DAY_OFF:
                require_known("shift", readings[0][0], scenario.shift_index)
                require_known("skill", readings[0][1], scenario.skills)
            duties += known
    return duties
