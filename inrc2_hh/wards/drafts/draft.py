"""A ward's workbook with edits that are not saved yet."""

import os
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from inrc2_hh.formats.disk import FilePath, read_bytes, reading, write_whole
from inrc2_hh.formats.outputs import extension, require_extension, write_new
from inrc2_hh.model.errors import InputError, counted, require_count, shown
from inrc2_hh.model.ward import MAX_DAYS
from inrc2_hh.wards.drafts import advice, editing, keeping, results, searching
from inrc2_hh.wards.drafts.alternatives import alternatives
from inrc2_hh.wards.drafts.checking import checked
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.fairness import fairness_of
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.new import new_document
from inrc2_hh.wards.drafts.opened import DraftSource
from inrc2_hh.wards.drafts.reading import Reading
from inrc2_hh.wards.drafts.saved import Saved
from inrc2_hh.wards.drafts.setup import setup_of, try_rule
from inrc2_hh.wards.drafts.writing import workbook_with
from inrc2_hh.wards.files.dates import Period, required_date
from inrc2_hh.wards.files.files import spelt_for
from inrc2_hh.wards.workbook.target import Target

Date = date | str
# Far enough inside the calendar for the periods on either side.
_EARLIEST = date(1910, 1, 1)
_LATEST = date(2999, 12, 31)


class _Memory:
    """The last reading and grid of one workbook, which all its drafts share."""

    def __init__(self, saved: Saved) -> None:
        self.saved = saved
        self._reading: tuple[object, Reading] | None = None
        self._grid: tuple[Edits, Grid] | None = None

    def reading(self, edits: Edits) -> Reading:
        key = edits.period, edits.tables, edits.renamed
        last = self._reading
        if last is None or last[0] != key:
            last = self._reading = key, Reading(self.saved, edits)
        return last[1]

    def grid(self, edits: Edits) -> Grid:
        last = self._grid
        if last is None or last[0] is not edits:
            earlier = last[1] if last else None
            last = self._grid = edits, Grid(self.reading(edits), edits, earlier)
        return last[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return _Memory, (self.saved,)


class WardDraft:
    """A ward's workbook with edits that are not saved yet. The planner's page is built on it.

    A draft never changes: each edit returns a new one, so to undo is to go back to an earlier one.
    Its tables may have faults. `setup` lists them, and whatever needs the roster refuses to work
    until they are corrected. A date is a `datetime.date`, or a date as text. A roster's *word* is
    a shift's name, `off`, `leave` or `sick`, and is empty for a cell that is still to be planned.

    Parameters
    ----------
    path
        A workbook. Its period last planned is open, or its own if that is later.
    resume
        Go on from the edits that `keep` left beside it, if there are any.

    Attributes
    ----------
    path
        The workbook's.
    draft_path
        The file that `keep` writes.
    has_edits
        Whether saving would change anything.
    has_faults
        Whether the tables cannot be read as a ward.

    Raises
    ------
    InputError
        If the file is no ward's workbook, or the edits that were kept are damaged.
    """

    def __init__(self, path: FilePath, *, resume: bool = False) -> None:
        self.path = os.fspath(path)
        self.draft_path = keeping.draft_path(self.path)
        kept = keeping.kept(self.path) if resume else None
        saved, self._edits = kept or (Saved(path, read_bytes(path)), Edits())
        self._memory = _Memory(saved)

    @classmethod
    def create(
        cls, path: FilePath, first: Date, last: Date, *, zone: str = "", example: bool = False
    ) -> "WardDraft":
        """Write the workbook of a new ward, which is named as the file is.

        Parameters
        ----------
        path
            A name that ends in `.xlsx`.
        first, last
            The dates of its first period.
        zone
            Its time zone, such as `Europe/London`.
        example
            Fill its tables with the small example ward. They are empty otherwise.

        Returns
        -------
        WardDraft
            Of the new workbook.

        Raises
        ------
        InputError
            If the period or the zone cannot be used, or the file exists or cannot be written.
        """
        require_extension(path, "a workbook", ["xlsx"])
        if os.path.lexists(path):
            raise InputError("exists already: open it, or choose another name", file=str(path))
        document = new_document(Path(path).stem, _period(first, last), zone, example)
        write_new({Path(path): spelt_for(path, document)}, False)
        return cls(path)

    @property
    def has_edits(self) -> bool:
        return self._edits.are_any

    @property
    def has_faults(self) -> bool:
        return self._reading.file is None

    def is_current(self) -> bool:
        """Whether the workbook on disk is still the one that was read.

        Returns
        -------
        bool
            False too if it is gone.
        """
        return os.path.isfile(self.path) and read_bytes(self.path) == self._memory.saved.data

    def setup(self) -> results.Setup:
        """The tables, with each fault and note at its cell and each rule as it was understood.

        Returns
        -------
        Setup
            Its `tables`, `findings` and `common_rules`; the open `period`, and those beside it.
        """
        notes = [] if self.has_faults else self._grid_notes()
        return setup_of(self._reading, notes)

    def read_rule(
        self, sentence: str, others: Mapping[str, str] | None = None
    ) -> results.RuleReading:
        """Try a rule on this ward, without entering it.

        Parameters
        ----------
        sentence
            In the planner's words. It may be unfinished.
        others
            The rest of its row by column, such as `{"Who": "Ann", "Weight": "a lot"}`.

        Returns
        -------
        RuleReading
            Its `reading` or else its `fault`, and `suggestions` of like sentences.
        """
        return try_rule(self._reading, sentence, others or {})

    def with_cells(self, cells: Mapping[tuple[str, int, str], str]) -> "WardDraft":
        """Edit the tables. A row whose cells are all empty is gone.

        If the one edit is a new name for a nurse or a shift, the roster follows it, and so do the
        cells of other tables that hold just that name. Leave that is taken out of its table is
        taken out of the roster too.

        Parameters
        ----------
        cells
            The new text by table, row and column, as `setup` names them: `("staff", 4, "Name")`.

        Returns
        -------
        WardDraft
            With these edits too.

        Raises
        ------
        InputError
            If a cell is not in a table, or its text is too long. Other faults show in `setup`.
        """
        return self._with(editing.with_table_cells(self._edits, self._reading.tables, cells))

    def with_row_set_aside(self, nurse: str) -> "WardDraft":
        """Turn the roster's row of a nurse who is off the staff into a remark, which is not read.

        Parameters
        ----------
        nurse
            The `stray` of a finding.

        Returns
        -------
        WardDraft
            In which her name in the roster starts with `# `.

        Raises
        ------
        InputError
            If she is on the staff.
        """
        return self._with(editing.with_row_set_aside(self._edits, self._reading.tables, nurse))

    def with_words(self, words: Mapping[tuple[str, Date], str]) -> "WardDraft":
        """Edit the open period's roster.

        Parameters
        ----------
        words
            By nurse and date, a word or any code for one.

        Returns
        -------
        WardDraft
            With these edits too.

        Raises
        ------
        InputError
            If a nurse or a word is unknown, or a date is outside the period.
        """
        dated = {(nurse, _date(day)): word for (nurse, day), word in words.items()}
        return self._with(editing.with_words(self._edits, self._grid, dated))

    def with_pins(self, pins: Mapping[tuple[str, Date], bool]) -> "WardDraft":
        """Pin cells, so that no search changes them, or let them go. Saving keeps the pins.

        Parameters
        ----------
        pins
            By nurse and date, whether the cell is pinned.

        Returns
        -------
        WardDraft
            With these edits too.

        Raises
        ------
        InputError
            If a nurse is unknown, or a date is outside the period.
        """
        dated = {(nurse, _date(day)): is_pinned for (nurse, day), is_pinned in pins.items()}
        return self._with(editing.with_pins(self._edits, self._memory.saved, self._grid, dated))

    def with_period(self, first: Date, last: Date) -> "WardDraft":
        """Open another period. The edits of all periods stay.

        Parameters
        ----------
        first, last
            Its dates.

        Returns
        -------
        WardDraft
            With that period open.

        Raises
        ------
        InputError
            If the dates are no period.
        """
        return self._with(replace(self._edits, period=_period(first, last)))

    def roster(self) -> results.CheckedRoster:
        """The open period's roster, judged with the days before it and after it.

        Returns
        -------
        CheckedRoster
            Its `nurses` with their words and totals, its `cover`, its `broken` rules and `cost`.

        Raises
        ------
        InputError
            If the tables have faults.
        """
        return checked(self._grid)

    def why_not(self, nurse: str, day: Date) -> list[results.OtherDuty]:
        """What each other duty in one cell would break, with all other cells as they are.

        Parameters
        ----------
        nurse, day
            The cell.

        Returns
        -------
        list[OtherDuty]
            Each has its `word`, what it `breaks` and `mends`, and the `cost` that it adds.

        Raises
        ------
        InputError
            If the open period has no such cell.
        """
        return advice.other_duties(self._grid, self._grid.cell(nurse, _date(day)))

    def stand_ins(self, nurse: str, day: Date) -> results.StandIns:
        """Who can step in for a nurse who is sick, as `WardFile.stand_ins` finds them.

        Parameters
        ----------
        nurse, day
            Who is sick, and when.

        Returns
        -------
        StandIns
            The `choices`, best first; the `others`; and the choice `without` anybody. Each has the
            `changes` to enter with `with_words`.

        Raises
        ------
        InputError
            If the nurse has no shift on that day of the open period.
        """
        return advice.stand_ins(self._grid, self._grid.cell(nurse, _date(day)))

    def fairness(self) -> results.Fairness:
        """Each nurse's nights, weekends and hours against a fair part, for up to twelve months.

        Returns
        -------
        Fairness
            The `months` up to the open period's end, and by measure each nurse's figures.

        Raises
        ------
        InputError
            If the tables have faults.
        """
        return fairness_of(self._grid)

    def plan(
        self, cells: Iterable[tuple[str, Date]] | None = None, **options: Any
    ) -> results.Proposal:
        """Plan the empty cells of the open period or, if it has none, plan it again.

        Pinned cells, leave and sickness always stay.

        Parameters
        ----------
        cells
            In a period that is planned: plan these again, by nurse and date, and keep the rest.
        **options
            Those of `plan`. For `on_progress`, the `best` so far is a proposal.

        Returns
        -------
        Proposal
            Its `changes` are for `with_words`, and its `pins` for `with_pins`. If musts are
            broken, each of its `clashes` has the edits that soften one, for `with_cells`.

        Raises
        ------
        InputError
            As `plan` does, and if no cell is free to change.
        """
        grid = self._grid
        chosen = None
        if cells is not None:
            chosen = list(dict.fromkeys(grid.cell(nurse, _date(day)) for nurse, day in cells))
        return searching.plan(self._reading.tables, grid, chosen, options)

    def mend(self, since: Date, **options: Any) -> results.Proposal:
        """Change the roster as little as possible, so that it suits the ward as it is now.

        Parameters
        ----------
        since
            The first date that may change. Pinned cells stay, unless they fall in leave.
        **options
            Those of `mend`.

        Returns
        -------
        Proposal
            As from `WardDraft.plan`.

        Raises
        ------
        InputError
            As `mend` does, and if the period is not planned or does not hold the date.
        """
        first = self._grid.day(_date(since))
        return searching.mend(self._reading.tables, self._grid, first, options)

    def alternatives(self, **options: Any) -> list[results.Proposal]:
        """Up to two more good rosters, each found by letting a costly should weigh four times more.

        One is offered if it breaks no more musts than the draft's, costs at most half as much
        again or 30 points more, and differs from each other one in a tenth of the free cells.

        Parameters
        ----------
        **options
            Those of `plan`, for each of the two searches.

        Returns
        -------
        list[Proposal]
            The cheapest first, by the ward's own weights, with what each `gives` and `takes`.

        Raises
        ------
        InputError
            As `plan` does, and if the period is not planned.
        """
        return alternatives(self._grid, options)

    def keep(self) -> None:
        """Write the edits to `draft_path`, where `resume` finds them. With no edits, remove it.

        Raises
        ------
        InputError
            If the file cannot be written.
        """
        keeping.keep(self._memory.saved, self._edits)

    def save(self, path: FilePath | None = None) -> "WardDraft":
        """Enter the edits in the workbook, whole or not at all, and renew its sheets of results.

        Parameters
        ----------
        path
            A new file, for a copy of the workbook as it was read, with the edits.

        Returns
        -------
        WardDraft
            Of what was saved, with the same period open and no edits.

        Raises
        ------
        InputError
            If the workbook has changed since it was read, is open elsewhere or cannot be written;
            or if the roster is edited while the tables have faults. Nothing is then written.
        """
        saved = self._memory.saved
        if path is None and not self.is_current():
            raise InputError("has changed since it was opened, so it is not saved", file=self.path)
        if path is not None and os.path.lexists(path):
            raise InputError("exists already: choose another name", file=os.fspath(path))
        if path is not None and extension(path) != extension(self.path):
            raise InputError(f"must end in .{extension(self.path)}", file=os.fspath(path))
        with reading(self.path):
            data = workbook_with(saved, self._edits)
        if path is None:
            Target(DraftSource(saved, saved.document), Path(self.path)).write(data)
        else:
            write_whole(path, data)
        return WardDraft(path or self.path)._with(Edits(self._reading.period))

    @property
    def _reading(self) -> Reading:
        return self._memory.reading(self._edits)

    @property
    def _grid(self) -> Grid:
        return self._memory.grid(self._edits)

    def _with(self, edits: Edits) -> "WardDraft":
        draft = copy(self)
        draft._edits = edits
        return draft

    def _grid_notes(self) -> list[results.Finding]:
        grid = self._grid
        notes = []
        for name in sorted(grid.left_out):
            text = f"the ward no longer has {shown(name)}, so those unsaved cells are left out"
            notes.append(results.Finding(text, False))
        if grid.withdrawn:
            days = counted(len(grid.withdrawn), "day")
            text = f"the roster no longer shows the {days} of leave that you took out of this table"
            notes.append(results.Finding(text, False, table="wishes"))
        return notes


def _date(day: Date) -> date:
    return day if type(day) is date else required_date(str(day))


def _period(first: Date, last: Date) -> Period:
    period = Period(_date(first), _date(last))
    if period.first < _EARLIEST or period.last > _LATEST:
        raise InputError(f"a period must lie between {_EARLIEST.year} and {_LATEST.year}")
    if period.last < period.first:
        raise InputError(f"the period ends on {period.last}, before it starts")
    require_count("the number of days", (period.last - period.first).days + 1, 1, MAX_DAYS)
    return period
