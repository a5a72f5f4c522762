"""Where a changed workbook may be written, so that nothing of the planner's is lost."""

import logging
import os
from itertools import count
from pathlib import Path

from inrc2_hh.formats.disk import read_bytes, require_writable, write_whole
from inrc2_hh.formats.outputs import require_extension, would_be_lost
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.workbook import package
from inrc2_hh.wards.workbook.writing import new_workbook

log = logging.getLogger(__name__)


class Target:
    """Checked when it is made, before any work, and again when it is written."""

    def __init__(self, source: WardSource, path: Path, force: bool = False) -> None:
        self.path, self.is_copy = path, os.path.realpath(path) != os.path.realpath(source.path)
        require_extension(path, "a workbook", ["xlsx"])
        if not self.is_copy and not source.is_workbook:
            raise InputError("would be overwritten: it is given twice", file=str(path))
        self.workbook = source.data if source.is_workbook else new_workbook(source.document())
        package.require_closed(path)
        require_writable(path)
        self._found = self._content() if self.is_copy else source.data
        unkept = " and ".join(package.unkept(self.workbook))
        if unkept and not self.is_copy:
            cause = f"holds {unkept}, which saving it here would lose: give another name with --out"
            raise InputError(cause, file=str(path))
        if unkept:
            message = "warning: %s holds %s, which %s may lack. The original stays as it is."
            log.warning(message, source.path, unkept, path)
        if self.is_copy and self._found and not (force or package.is_untouched_copy(self._found)):
            raise would_be_lost(path, "has changes of its own")

    def write(self, data: bytes) -> None:
        """If the file was opened or saved in the meantime, the result goes beside it."""
        try:
            package.require_closed(self.path)
            if self._content() != self._found:
                raise InputError("was changed in the meantime", file=str(self.path))
            write_whole(self.path, data)
        except InputError as error:
            names = (self.path.with_stem(f"{self.path.stem}-{number}") for number in count(2))
            beside = next(name for name in names if not name.exists())
            write_whole(beside, data)
            raise InputError(f"{error.cause}. The result is in {beside}", file=error.file) from None

    def _content(self) -> bytes:
        return read_bytes(self.path) if self.path.exists() else b""
