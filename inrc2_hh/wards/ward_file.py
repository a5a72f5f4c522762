"""A ward's file, and all that a planner does with one period of it."""

import logging
import os
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from inrc2_hh.formats.disk import FilePath, reading
from inrc2_hh.formats.outputs import GRID, extension, require_outputs, write_new
from inrc2_hh.formats.tree import spelt_as_known, tidy
from inrc2_hh.model.errors import InputError, require_known, require_type
from inrc2_hh.model.rota import Change, Rota, check_rota
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.solve.repair import check_shape
from inrc2_hh.wards import whole_roster
from inrc2_hh.wards.borders import Judge, days_that_bind
from inrc2_hh.wards.example import example
from inrc2_hh.wards.files.build import WardPeriod, build
from inrc2_hh.wards.files.codes import OFF, SICK
from inrc2_hh.wards.files.dates import Period, month_of, period_of
from inrc2_hh.wards.files.files import WardSource, is_ward_file, spelt_for
from inrc2_hh.wards.files.roster_table import rota_of
from inrc2_hh.wards.files.rota_grid import read_grid, require_replaceable_rota, write_rota
from inrc2_hh.wards.files.tables import require_tables
from inrc2_hh.wards.files.values import Calendar
from inrc2_hh.wards.stand_ins import Advice, Choice, advise, sickness

# The search, the workbook and the calendars are slow to import, and few jobs need all three.
if TYPE_CHECKING:
    from inrc2_hh.engine.exact.feasibility import Feasibility
    from inrc2_hh.solve.jobs import PlanResult
    from inrc2_hh.wards.calendars.folder import Handout
    from inrc2_hh.wards.workbook.target import Target

log = logging.getLogger(__name__)

Day = date | str | int
Pins = Mapping[tuple[str, Any], str | None]

_WORKBOOKS = "xlsx", "xlsm", "xltx", "xltm"


def is_workbook_name(path: FilePath) -> bool:
    return extension(path) in _WORKBOOKS


class WardFile:
    """One period of a ward's file, with its history and the cells that are filled in.

    It holds the file as it was read. To go on from what you saved, open that again. A day is a
    `datetime.date`, a date as text, or its number in the period, from 0. Warnings about the file
    go to the logger `inrc2_hh`.

    Parameters
    ----------
    path
        A workbook, our text format, an instance of the shift benchmark, or a .ros file.
    month
        Such as `"2027-03"`. By default the period is the one that the file names.
    first, last
        The first and last date of any other period.
    around
        Unless a period is given: a date, for the first that holds it of the period last planned,
        the file's own, and its month.
    last_planned
        Unless a period is given: take the one that the workbook was last planned for.
    latest
        Likewise, but take the file's own if that is later.

    Attributes
    ----------
    path
        The file's.
    ward
        The period's `Ward`. Earlier days are its nurses' `past`, and the roster's leave its rules.
        It has no fixed cells and looks no days ahead: this class's methods add those.
    rota
        The shifts that are filled in for the period.

    Raises
    ------
    InputError
        If the file cannot be read as a ward. All its faults are listed, by line or by cell.
    """

    def __init__(
        self,
        path: FilePath,
        *,
        month: str | None = None,
        first: date | str | None = None,
        last: date | str | None = None,
        around: date | str | None = None,
        last_planned: bool = False,
        latest: bool = False,
    ) -> None:
        period = _period_of(month, first, last)
        self._source = WardSource(path)
        if period is None and latest:
            period = self._source.latest_period()
        if period is None and around is not None:
            self._period = self._source.around(str(around))
        elif period is None and last_planned:
            self._period = self._source.as_last_planned()
        else:
            self._period = self._source.build(period)
        self._targets: dict[str, Target] = {}
        self.path = self._source.path
        self.ward: Ward = self._period.ward
        self.rota: Rota = rota_of(self.ward, self._period.entries)

    @classmethod
    def create(
        cls,
        path: FilePath,
        *,
        month: str | None = None,
        first: date | str | None = None,
        last: date | str | None = None,
        zone: str = "",
        force: bool = False,
    ) -> "WardFile":
        """Write a small example ward that plans as it is, to type one's own over.

        Parameters
        ----------
        path
            A name that ends in `.xlsx` gives a workbook, and any other our text format.
        month, first, last
            Its period. The default is next month.
        zone
            Its time zone, such as `Europe/London`.
        force
            Replace a file that differs.

        Returns
        -------
        WardFile
            The new file.

        Raises
        ------
        InputError
            If the period or the zone cannot be used, or the file exists or cannot be written.
        """
        next_month = month_of(date.today().replace(day=1) + timedelta(32))
        period = _period_of(month, first, last) or next_month
        document = example(period.first, period.last, zone)
        build(document, None, period)  # which refuses a period that is too long
        write_new({Path(path): spelt_for(path, document)}, force)
        return cls(path)

    def plan(self, *, pins: Pins | None = None, **options: Any) -> "PlanResult":
        """Fill the period's empty cells, so that they suit the days before it and after it.

        Parameters
        ----------
        pins
            More cells to fix: by nurse and day, a shift or None for a day off.
        **options
            Those of `plan`, such as `timeout`, `seed`, `start` and `on_progress`.

        Returns
        -------
        PlanResult
            Its roster and score are of the period. Nothing is written until you `save` it.

        Raises
        ------
        InputError
            As `plan` does, and if a pin differs from a cell that is filled in.
        """
        from inrc2_hh.wards.months import plan_file

        period = self._extended()
        # A bound is for the period proper, so nothing beyond it may add to the cost.
        if options.get("bound") and days_that_bind(self._period):
            log.warning("note: no bound is given, since the roster's later days bind this period.")
            options["bound"] = False
        elif options.get("bound"):
            if self._period.days_ahead:
                log.warning(
                    "note: a bound is for this period alone, so the plan does not look ahead, and "
                    "may leave the next period harder to plan."
                )
            period = self._period
        return self._scored(period, plan_file(period, pins=self._by_number(pins), **options))

    def mend(self, since: Day = 0, *, pins: Pins | None = None, **options: Any) -> "PlanResult":
        """Change the file's roster as little as possible, so that it suits the ward as it is now.

        Parameters
        ----------
        since
            The first day that may change.
        pins
            Cells to fix: by nurse and day, a shift or None for a day off.
        **options
            Those of `mend`, such as `change_cost`, `timeout` and `on_progress`.

        Returns
        -------
        PlanResult
            With the `changes`. Nothing is written until you `save` it. Later periods stay as they
            are, and a warning says if they need mending too.

        Raises
        ------
        InputError
            As `mend` does, and if the period has no roster from that day on.
        """
        from inrc2_hh.wards.months import mend_file

        if "first_day" in options:
            raise InputError("give the first day that may change as since, not as first_day")
        first = max(self._number(since), 0)
        if not any(first <= day < self.ward.days for _, day in self._period.entries):
            raise InputError(
                f"holds no roster to mend from {since} to {self.ward.day_name(self.ward.days - 1)}",
                file=self.path,
            )
        period = self._extended()
        result = mend_file(period, first_day=first, pins=self._by_number(pins), **options)
        self._tell_of_later_musts()
        return self._scored(period, result)

    def check_feasible(self, timeout: float = 60.0, *, pins: Pins | None = None) -> "Feasibility":
        """Decide whether the musts can hold with the cells that are filled in, or explain a clash.

        Parameters
        ----------
        timeout
            Seconds.
        pins
            As in `plan`. They take the place of what is filled in.

        Returns
        -------
        Feasibility
            As from `check_feasible`.

        Raises
        ------
        InputError
            As `check_feasible` does.
        """
        from inrc2_hh.solve.proofs import check_feasible
        from inrc2_hh.wards.months import pins_of

        period = self._source.extended(self._period, days_that_bind(self._period))
        fixed = {**pins_of(period, frees_any_breach=True), **self._by_number(pins)}
        verdict = check_feasible(period.ward, timeout, pins=fixed)
        if verdict.rota is None:
            return verdict
        duties = tuple(duty for duty in verdict.rota.duties if duty.day < self.ward.days)
        return verdict._replace(rota=Rota(duties))

    def score(self, rota: Rota | None = None) -> WardScore:
        """Score a roster of the period, with the file's days before it and after it.

        Parameters
        ----------
        rota
            By default, the file's own.

        Returns
        -------
        WardScore
            As from `score_ward`. A violation across the period's end has days beyond it.

        Raises
        ------
        InputError
            As `score_ward` does.
        """
        return self._judge.score(self.rota if rota is None else rota)

    def read_rota(self, path: FilePath | None = None) -> Rota:
        """The period's roster, from this file or from another.

        Parameters
        ----------
        path
            A grid, which may use the ward's own codes, or another file of this ward.

        Returns
        -------
        Rota
            An empty cell is a day off.

        Raises
        ------
        InputError
            If the file cannot be read, or holds no roster for the period.
        """
        if path is not None and not is_ward_file(path):
            return read_grid(path, self.ward, self._period.codes)
        holder = self._period if path is None else WardSource(path).build(self._period.period)
        if not any(0 <= day < self.ward.days for _, day in holder.entries):
            span = f"from {self.ward.day_name(0)} to {self.ward.day_name(self.ward.days - 1)}"
            cause = f"holds no roster {span}: plan one, or give it with --sols"
            raise InputError(cause, file=os.fspath(path or self.path))
        return rota_of(self.ward, holder.entries)

    def stand_ins(self, nurse: str, day: Day) -> Advice:
        """Who can step in for a nurse who is away, or the shortest chains of changes if nobody can.

        Parameters
        ----------
        nurse, day
            Who is away, and when. No earlier day changes.

        Returns
        -------
        Advice
            Its `choices` break no must, and the best comes first. `others` are those of the nurses
            who cannot step in, and `without` is the choice that nobody does. Each has the
            `absence`, its `changes`, the `cost` that both add, the `breaches` that they cause, and
            those that are `inevitable` because of the absence itself.

        Raises
        ------
        InputError
            If the nurse is unknown, or has no shift on that day of the period.
        """
        require_type("the nurse", nurse, str)
        nurse = spelt_as_known(tidy(nurse), self.ward.nurse_index)
        require_known("nurse", nurse, self.ward.nurse_index)
        number = self._day_in_period(day)
        entry = self._period.entries.get((nurse, number))
        if entry is None or not entry.duties:
            cause = f"{nurse} has no shift on {self.ward.day_name(number)}"
            raise InputError(cause, file=self.path)
        advice = advise(self._judge, self.rota, nurse, number)

        def marked(choice: Choice) -> Choice:
            return choice._replace(roster=(self.ward.start, self.rota))

        choices = list(map(marked, advice.choices))
        return Advice(choices, list(map(marked, advice.others)), marked(advice.without))

    def apply(
        self, choice: Choice, path: FilePath | None = None, *, force: bool = False
    ) -> WardScore:
        """Enter one of the choices of `stand_ins` in the workbook, and mark the nurse as sick.

        Parameters
        ----------
        choice
            No cell of the roster changes but its own.
        path
            The workbook to write. The default is the file itself.
        force
            Replace a copy that has been changed since we wrote it.

        Returns
        -------
        WardScore
            Of the period's roster as it was saved.

        Raises
        ------
        InputError
            As `save` does; if the choice was made for another roster than the file's; and if the
            ward is a text and no workbook is named.
        """
        require_type("the choice, such as advice.choices[0],", choice, Choice)
        if choice.roster != (self.ward.start, self.rota):
            cause = "this choice is for another period, or the roster has changed since: ask again"
            raise InputError(cause, file=self.path)
        if path is None and not self._source.is_workbook:
            raise InputError("a choice is entered in a workbook: name one with --out")
        words = {(choice.absence.nurse, choice.absence.day): SICK}
        for change in choice.changes:
            words[change.nurse, change.day] = change.new or OFF
        judge = self._judge.with_rule(sickness(choice.absence))
        target = self._target(path or self.path, force)
        return self._enter(target, words, None, judge, is_planned=False)

    def check_output(self, path: FilePath, *, force: bool = False) -> None:
        """Fail now, before a long search, if `save` would fail or would destroy something.

        Parameters
        ----------
        path, force
            As in `save`.

        Raises
        ------
        InputError
            As `save` does.
        """
        if is_workbook_name(path):
            self._target(path, force)
            return
        kind = GRID._replace(name="a roster", extensions=(*GRID.extensions, "xlsx"))
        require_outputs([(path, kind)], [self.path], force)
        if not force:
            require_replaceable_rota(path, self.ward)

    def save(
        self, result: "PlanResult | Rota", path: FilePath, *, force: bool = False
    ) -> WardScore:
        """Write the period's roster: into the workbook with its sheets of results, or as a grid.

        Parameters
        ----------
        result
            From `plan` or `mend`, or any roster of the period. It is entered where it differs from
            the file's own, and in the empty cells unless it was mended.
        path
            A workbook, which may be the file itself, or a grid as `.csv` or `.tsv`.
        force
            Replace a file that holds something else, or has been changed since we wrote it.

        Returns
        -------
        WardScore
            Of the roster as it was saved. A workbook names no skills but those that were typed.

        Raises
        ------
        InputError
            If the result is another period's, or has a shift where the workbook says leave or sick.
            If the file is open elsewhere, has changed since it was read, holds something that would
            be lost, or cannot be written. It is then as it was.
        """
        rota = self._rota_of(result)
        if not is_workbook_name(path):
            self.check_output(path, force=force)
            write_rota(path, self.ward, rota)
            return self.score(rota) if isinstance(result, Rota) else result.score
        from inrc2_hh.wards.workbook.saving import words_to_enter

        changes = None if isinstance(result, Rota) else result.changes
        words = words_to_enter(self._period, rota, fills_empty_cells=changes is None)
        self._keep_absences(words)
        return self._enter(self._target(path, force), words, changes, self._judge, is_planned=True)

    def write_calendars(
        self,
        folder: FilePath,
        rota: Rota | None = None,
        *,
        period_only: bool = False,
        force: bool = False,
    ) -> "Handout":
        """Write an iCalendar file for each nurse. A second import of it updates the first.

        Shifts before today or before the period keep the times that the folder has for them. A
        warning says if the roster breaks a must, or is partly empty.

        Parameters
        ----------
        folder
            The same one each time, so that a shift that is gone is cancelled.
        rota
            The period's roster. By default it is the file's own, with all its other days too.
        period_only
            Leave those other days as the folder has them.
        force
            Replace files that are not ours, and take calendars under another name for this ward's.

        Returns
        -------
        Handout
            Its `paths` by nurse; the `first` and `last` date; how many past shifts `kept` times
            that have since changed; and the `unclaimed` files of people who are not on the staff.

        Raises
        ------
        InputError
            If the ward has no dates or no roster, or a file cannot be written or would be lost.
        """
        from inrc2_hh.wards.calendars.handing_out import hand_out

        return hand_out(self._source, self._period, Path(folder), rota, period_only, force)

    @cached_property
    def _judge(self) -> Judge:
        return Judge.of(self._source, self._period)

    def _rota_of(self, result: "PlanResult | Rota") -> Rota:
        if getattr(result, "first_day", self.ward.start) != self.ward.start:
            cause = f"this result is not for the period from {self.ward.day_name(0)}, which is open"
            raise InputError(cause, file=self.path)
        rota: Any = getattr(result, "rota", result)
        check_rota(self.ward, rota, "the roster to save")
        return cast(Rota, rota)

    def _keep_absences(self, words: Mapping[tuple[str, int], str]) -> None:
        for (nurse, day), word in words.items():
            entry = self._period.entries.get((nurse, day))
            if entry is not None and entry.is_absence and word in self.ward.shift_index:
                cause = f"{nurse} has {entry.word} on {self.ward.day_name(day)}, but this roster"
                raise InputError(f"{cause} gives her {word}: plan or mend again", file=self.path)

    def _extended(self) -> WardPeriod:
        """With the later days that bind it, and those that the ward looks ahead to."""
        days = max(self._period.days_ahead, days_that_bind(self._period))
        return self._source.extended(self._period, days)

    def _tell_of_later_musts(self) -> None:
        broken = list(whole_roster.later_musts_broken(self._source, self._period))
        if broken:
            log.warning(
                "warning: later days still break a must (%s). Mend them too, with --mend %s.",
                whole_roster.in_words(broken),
                whole_roster.first_date(broken),
            )

    def _number(self, day: Day) -> int:
        if isinstance(day, int):
            return day
        return Calendar(self.ward.start, self.ward.days).day(str(day))

    def _day_in_period(self, day: Day) -> int:
        number = self._number(day)
        if not 0 <= number < self.ward.days:
            span = f"{self.ward.day_name(0)} to {self.ward.day_name(self.ward.days - 1)}"
            raise InputError(f"{day} is outside the period that is open, {span}", file=self.path)
        return number

    def _by_number(self, pins: Pins | None) -> dict[tuple[str, int], str | None]:
        check_shape(pins or {})
        numbered: dict[tuple[str, int], str | None] = {}
        for (nurse, day), duty in (pins or {}).items():
            if numbered.setdefault((nurse, self._day_in_period(day)), duty) != duty:
                raise InputError(f"{nurse} has two pins on {day}, and they differ")
        return numbered

    def _scored(self, searched: WardPeriod, result: "PlanResult") -> "PlanResult":
        """The search's own score includes the days beyond the period, and its pins."""
        if searched is self._period and not searched.entries:
            return result
        if searched.ward.days != self.ward.days:
            result = replace(result, lower_bound=None)
        return replace(result, score=self.score(result.rota))

    def _target(self, path: FilePath, force: bool) -> "Target":
        """One that `check_output` made remembers what the file held then."""
        from inrc2_hh.wards.workbook.target import Target

        require_tables(self.ward)
        if os.fspath(path) not in self._targets:
            self._targets[os.fspath(path)] = Target(self._source, Path(path), force)
        return self._targets[os.fspath(path)]

    def _enter(
        self,
        target: "Target",
        words: Mapping[tuple[str, int], str],
        changes: tuple[Change, ...] | None,
        judge: Judge,
        is_planned: bool,
    ) -> WardScore:
        from inrc2_hh.wards.workbook.saving import with_roster

        with reading(self.path):
            workbook, period = self._source.as_workbook(self._period)
            data, score = with_roster(workbook, period, words, judge, changes, is_planned)
        self._targets = {name: each for name, each in self._targets.items() if each is not target}
        target.write(data)
        return score


def _period_of(
    month: str | None, first: date | str | None, last: date | str | None
) -> Period | None:
    require_type('the month, such as "2027-03",', month, str, None)
    return period_of(month, str(first or ""), str(last or ""))
