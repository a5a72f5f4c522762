"""The one folder whose wards are served. A request names a file in it, and never a path."""

import re
import threading
from pathlib import Path

from inrc2_hh import InputError, WardDraft
from inrc2_hh.app.desk import Desk
from inrc2_hh.app.messages import NewWard, Wards
from inrc2_hh.app.refusals import Missing

_WORKBOOKS = ".xlsx", ".xlsm"
# What some system does not allow in a file's name.
_UNSAFE = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|]|^[.~ ]|[. ]$')
_LONGEST_NAME = 200  # in bytes, which leaves room for the draft's and a copy's


class Folder:
    def __init__(self, path: Path, opened: str | None = None) -> None:
        self.path = path.resolve()
        self._opened = opened
        self._desks: dict[str, Desk] = {}
        self._lock = threading.Lock()

    def wards(self) -> Wards:
        return Wards(folder=str(self.path), names=self._names(), opened=self._opened)

    def desk(self, name: str) -> Desk:
        """One that is open stays so if its workbook goes, since it may have edits to save."""
        with self._lock:
            if name not in self._desks:
                if name not in self._names():
                    raise Missing(f"This folder has no workbook called {name!r}.")
                self._desks[name] = Desk(self.path / name)
            if (self.path / name).is_symlink():
                raise Missing(f"{name} has become a link, and links are not followed.")
            return self._desks[name]

    def create(self, ward: NewWard) -> Desk:
        stem = ward.name.strip().removesuffix(".xlsx")
        if not stem or _UNSAFE.search(stem):
            raise InputError(
                "the ward's name is its file's too, so it cannot start or end with a dot, "
                'or hold any of / \\ : * ? " < > |'
            )
        if len(stem.encode()) > _LONGEST_NAME:
            raise InputError("the ward's name is too long for a file")
        path = self.path / f"{stem}.xlsx"
        period = ward.period
        WardDraft.create(path, period.first, period.last, zone=ward.zone, example=ward.example)
        return self.desk(path.name)

    def _names(self) -> list[str]:
        """A link could lead out of the folder, and a spreadsheet's lock is no workbook."""
        files = (path for path in self.path.iterdir() if path.suffix.lower() in _WORKBOOKS)
        names = (path.name for path in files if path.is_file() and not path.is_symlink())
        listed = (
            name for name in names if name == self._opened or not name.startswith((".", "~$"))
        )
        return sorted(listed, key=str.casefold)
