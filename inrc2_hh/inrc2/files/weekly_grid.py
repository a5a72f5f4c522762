"""The competition's rosters as a grid, with headings such as `Week 0 Mon`."""

import logging
import os
import re
from collections.abc import Callable, Collection, Sequence
from functools import partial

from inrc2_hh.formats.disk import FilePath, decode, read_bytes, reading, write_whole
from inrc2_hh.formats.grids.cells import CellReader, Duty
from inrc2_hh.formats.grids.grid import Grid
from inrc2_hh.formats.grids.table import find_table, table_text
from inrc2_hh.formats.outputs import extension, would_be_lost
from inrc2_hh.formats.tree import ROSTER, WEEKDAYS, tidy
from inrc2_hh.inrc2.files.files import has_header, loads
from inrc2_hh.inrc2.records.checks import check_roster
from inrc2_hh.inrc2.records.roster import Assignment, Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.skills import with_skills
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.weekdays import DAYS

log = logging.getLogger(__name__)

_HEADING = re.compile(r"week[ _]?([0-9]{1,6})[ _](\w+)", re.IGNORECASE)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(rf"\d\d?[-/.]\d\d?|\d\w*[ .-]+{_MONTH}|{_MONTH}\w*[ .-]+\d|^[45]\d{{4}}$")
_OTHER_HEADINGS: dict[str, Callable[[str], object]] = {
    "dates": _DATE.search,
    "weekdays alone": lambda cell: cell.split(" ")[0] in WEEKDAYS,
    "numbers": str.isdigit,
}


def _day_of(heading: str) -> int | None:
    match = _HEADING.fullmatch(heading)
    if not match or match[2].lower() not in WEEKDAYS:
        return None
    return 7 * int(match[1]) + WEEKDAYS[match[2].lower()]


def _is_header(cells: list[str]) -> bool:
    return sum(_day_of(cell) is not None for cell in cells) >= 2


def _days(week: int) -> range:
    return range(7 * week, 7 * week + 7)


def is_grid_name(path: FilePath) -> bool:
    return extension(path) in ("csv", "tsv")


def write_grid(path: FilePath, scenario: Scenario, rosters: Sequence[Roster]) -> None:
    cells = {name: [""] * (7 * len(rosters)) for name in scenario.nurse_index}
    for number, roster in enumerate(rosters):
        for a in roster.assignments:
            row = cells[a.nurse]
            column = 7 * number + a.day
            row[column] = f"{row[column]}\n{a.shift}/{a.skill}".lstrip("\n")
    header = ["Nurse", *(f"Week {roster.week} {day}" for roster in rosters for day in DAYS)]
    rows = [header, *([name, *row] for name, row in cells.items())]
    write_whole(path, table_text(rows, "\t" if extension(path) == "tsv" else ","))


class RosterFile:
    """A solution, or a grid, as it was when it was read."""

    def __init__(self, path: FilePath, scenario: Scenario) -> None:
        self.path = os.fspath(path)
        self._scenario = scenario
        self._data = read_bytes(path)
        self.grid: Grid | None = None
        with reading(path):
            self._text = decode(self._data, self.path)
            table = find_table(self._text, _is_header)
            if table:
                reader = CellReader(scenario.shift_index, scenario.skills)
                named = (_day_of(tidy(str(title.value))) for title in table.header.cells)
                days = {column: day for column, day in enumerate(named) if day is not None}
                self.grid = Grid(table, scenario.nurse_index, reader, days)
            elif not has_header(self._text):
                _refuse_other_headings(self._text)

    def rosters(self, first: int, weeks: Sequence[Week]) -> list[Roster]:
        """As many of the weeks from `first` on as it holds, and one at least."""
        with reading(self.path):
            if self.grid is None:
                part = loads(
                    self._text,
                    ROSTER,
                    self._scenario,
                    lambda scenario, roster: check_roster(scenario, roster, first),
                    self.path,
                )
                assert isinstance(part, Roster)
                return [part]
            self.grid.tell_what_is_passed_over(self.path)
            rosters: list[Roster] = []
            for number, week in enumerate(weeks, first):
                missing = [day for day in _days(number) if day not in self.grid.columns]
                if len(missing) == 7 and rosters:
                    break
                if missing:
                    cause = f"the column 'Week {number} {DAYS[missing[0] % 7]}' is missing"
                    raise self.grid.header[0].fail(cause)
                rosters.append(self._roster(self.grid, number, week))
            return rosters

    def later_weeks(self, week: int) -> tuple[Roster, ...]:
        """The weeks after this one, up to the last that somebody works in. Skills may be empty."""
        grid = self.grid
        if grid is None:
            return ()
        found: dict[int, list[Assignment]] = {}
        for day in sorted(day for day in grid.columns if day // 7 > week):
            for nurse in self._scenario.nurse_index:
                try:
                    duties = grid.duties(nurse, day)
                except InputError as error:
                    log.warning("warning: %s, %s. It counts as a day off.", self.path, error)
                    continue
                for shift, skill in duties:
                    found.setdefault(day // 7, []).append(Assignment(nurse, day % 7, shift, skill))
        beyond = [number for number in found if number >= self._scenario.weeks]
        if beyond:
            log.warning("warning: %s: week %d is beyond the horizon.", self.path, beyond[0])
        last = max(set(found) - set(beyond), default=week)
        held = {day // 7 for day in grid.columns}
        numbers = [number for number in range(week + 1, last + 1) if number in held]
        return tuple(Roster(self._scenario.name, at, tuple(found.get(at, ()))) for at in numbers)

    def amended(self, week: Week, roster: Roster, pinned: Collection[tuple[str, int]]) -> bytes:
        """The grid with one week changed. `pinned` days name their skill even if no others do."""
        grid = self.grid
        assert grid
        new = _duties(roster)
        cells = [(name, day) for name in self._scenario.nurse_index for day in _days(roster.week)]
        names_skills = [bool(skill) for cell in cells for _, skill in grid.duties(*cell)]
        old = _duties(self._roster(grid, roster.week, week))
        changes = {}
        for nurse, day in cells:
            duties = new.get((nurse, day), [])
            if (nurse, day % 7) in pinned or any(names_skills) or not names_skills:
                is_same = duties == old.get((nurse, day), [])
                if (nurse, day % 7) in pinned and duties != grid.duties(nurse, day):
                    is_same = False
            else:
                duties = [(shift, "") for shift, _ in duties]
                is_same = duties == grid.duties(nurse, day)
            if not is_same:
                changes[nurse, day] = duties
        with reading(self.path):
            return grid.amended(self._data, changes)

    def _roster(self, grid: Grid, number: int, week: Week) -> Roster:
        duties = [
            (name, day % 7, shift, skill)
            for name in self._scenario.nurse_index
            for day in _days(number)
            for shift, skill in grid.duties(name, day)
        ]
        fixed = [Assignment(name, day, shift, skill) for name, day, shift, skill in duties if skill]
        undecided = [(name, day, shift) for name, day, shift, skill in duties if not skill]
        assignments = with_skills(self._scenario, week, fixed, undecided)
        return Roster(self._scenario.name, number, assignments)


def _duties(roster: Roster) -> dict[tuple[str, int], list[Duty]]:
    duties: dict[tuple[str, int], list[Duty]] = {}
    for a in roster.assignments:
        duties.setdefault((a.nurse, 7 * roster.week + a.day), []).append((a.shift, a.skill))
    return duties


def _has_five(fits: Callable[[str], object], cells: list[str]) -> bool:
    return len([cell for cell in cells if fits(cell)]) >= 5


def _refuse_other_headings(text: str) -> None:
    for kind, fits in _OTHER_HEADINGS.items():
        table = find_table(text, partial(_has_five, fits))
        if table:
            raise table.header.cells[0].fail(
                f"this is a grid with {kind} for headings. The competition's weeks have no dates: "
                "head the columns 'Week 0 Mon', 'Week 0 Tue' and so on"
            )


def read_rosters(
    paths: Sequence[FilePath], scenario: Scenario, first: int, weeks: Sequence[Week]
) -> list[Roster]:
    """The rosters of `weeks`, from week `first` on, out of solution files or grids in order.

    A grid may hold other weeks too.
    """
    if not paths:
        raise InputError("the rosters are missing: give them with --sols")
    rosters: list[Roster] = []
    miscount = InputError(
        f"the {len(paths)} roster files do not make up the {len(weeks)} weeks given"
    )
    for path in paths:
        if len(rosters) == len(weeks):
            raise miscount
        rosters += RosterFile(path, scenario).rosters(first + len(rosters), weeks[len(rosters) :])
    if len(rosters) < len(weeks):
        raise miscount
    return rosters


def require_replaceable_grid(
    path: FilePath, scenario: Scenario, weeks: range, source: RosterFile | None = None
) -> None:
    """A grid of these weeks, or an amended copy of `source`, must lose nothing that is there."""
    if not os.path.isfile(path) or not read_bytes(path).strip() or _is_plain(path, len(weeks)):
        return
    try:
        there = RosterFile(path, scenario).grid
    except InputError:
        there = None
    if there is None:
        raise would_be_lost(path, "is not a grid of this ward")
    days = range(7 * weeks.start, 7 * weeks.stop)
    if not (source and source.grid and there.all_but(days) <= source.grid.all_but(days)):
        raise would_be_lost(path, "holds other weeks, or rows, columns or spellings of your own")


def _is_plain(path: FilePath, weeks: int) -> bool:
    """Whether it is a grid as `write_grid` makes them, for any ward, of at most so many weeks."""
    try:
        table = find_table(read_bytes(path).decode("utf-8-sig").replace("\r", ""), _is_header)
    except (InputError, UnicodeDecodeError):
        return False
    if table is None or table.title or table.delimiter not in ",\t":
        return False
    corner, *days = (str(cell.value) for cell in table.header.cells)
    return (
        corner == "Nurse"
        and len(days) <= 7 * weeks
        and None not in map(_day_of, days)
        and all(len(row.cells) == len(days) + 1 for row in table.rows)
        and all(not c.value or "/" in c.value for row in table.rows for c in row.cells[1:])
    )
