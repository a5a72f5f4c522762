"""The folder that a simulation fills, and the note of its progress there."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inrc2_hh.formats.disk import read_bytes
from inrc2_hh.formats.outputs import (
    CUSTOM,
    GRID,
    HISTORY,
    PAGE,
    SOLUTION,
    Kind,
    require_outputs,
    would_be_lost,
)
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.inrc2.files.dataset import InstanceFiles
from inrc2_hh.inrc2.files.weekly_grid import require_replaceable_grid, write_grid
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.model.errors import InputError

FORMAT = "inrc2-hh progress"
VERSION = 1

_PROGRESS = Kind("a note of progress", ("json",), '.*"finished_weeks"')
_VERDICT = Kind("a validator's report", ("txt",), r"\|M\|T\|W")
_LOG = Kind("a solver's log", ("txt",), "(?!)")


@dataclass(frozen=True)
class OutFolder:
    """`format` is that of the solutions and histories."""

    path: Path
    format: str

    def solution(self, week: int) -> Path:
        return self.path / f"sol-week{week}.{self.format}"

    def history(self, week: int) -> Path:
        return self.path / f"history-week{week}.{self.format}"

    def custom(self, week: int) -> Path:
        return self.path / f"custom-week{week}"

    def log(self, week: int) -> Path:
        return self.path / f"result-week{week}.txt"

    def require_nothing_lost(self, files: InstanceFiles, instance: Instance, force: bool) -> None:
        inputs = [files.scenario, files.history, *files.weeks]
        weeks = range(len(instance.weeks))
        ours = [(self.history(week), HISTORY) for week in weeks]
        ours += [(self._progress, _PROGRESS), (self._grid, GRID), (self.path / "report.html", PAGE)]
        require_outputs([*ours, (self.path / "Validator-results.txt", _VERDICT)], inputs, force)
        # A solver may write anything at all, so its files are known by the note beside them.
        places = (self.solution, SOLUTION), (self.custom, CUSTOM), (self.log, _LOG)
        theirs = [(place(week), kind) for place, kind in places for week in weeks]
        was_used = self._progress.exists() or (self.path / "Validator-results.txt").exists()
        require_outputs(theirs, inputs, force or was_used)
        if force or not self._grid.exists():
            return
        written = self._noted().get("grid")
        if written is None:
            require_replaceable_grid(self._grid, instance.scenario, weeks)
        elif written != self._grid_digest():
            raise would_be_lost(self._grid, "has changes made since it was written")

    def write_grid(self, scenario: Scenario, rosters: Sequence[Roster]) -> None:
        write_grid(self._grid, scenario, rosters)
        self._note(grid=self._grid_digest())

    def note_finished(self, run: str, weeks: int) -> None:
        self._note(run=run, finished_weeks=weeks)

    def finished_weeks(self, run: str) -> int:
        if not self._progress.exists():
            return 0
        noted = self._noted()
        if noted.get("run") != run or not isinstance(noted.get("finished_weeks"), int):
            cause = "cannot resume: it is damaged, or of a run with other files, seeds or --cus"
            raise InputError(cause, file=str(self._progress))
        return int(noted["finished_weeks"])

    @property
    def _progress(self) -> Path:
        return self.path / "progress.json"

    @property
    def _grid(self) -> Path:
        return self.path / "roster.csv"

    def _grid_digest(self) -> str:
        return hashlib.sha256(read_bytes(self._grid)).hexdigest()

    def _noted(self) -> dict[str, Any]:
        try:
            with opened(self._progress, FORMAT, VERSION, may_be_unnamed=True) as noted:
                return noted
        except InputError:
            return {}

    def _note(self, **facts: object) -> None:
        store(self._progress, FORMAT, VERSION, self._noted() | facts)
