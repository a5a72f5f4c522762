"""Where a changed workbook may be written, so that nothing of the planner's is lost."""

import hashlib
import io
import os
import zipfile
from contextlib import suppress
from itertools import count
from pathlib import Path

from inrc2_hh.formats.disk import read_bytes, reading, require_writable, write_whole
from inrc2_hh.formats.outputs import extension, would_be_lost
from inrc2_hh.formats.xlsx.book import open_book
from inrc2_hh.formats.xlsx.package import refusing_damage
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.files.files import WardSource

# A copy that we wrote has this comment on its zip file, which no spreadsheet keeps.
_COPY = b"inrc2-hh copy "


class Target:
    """Checked when it is made, before any work, and again when it is written."""

    def __init__(self, source: WardSource, path: Path, force: bool = False) -> None:
        self.path = path
        self._is_copy = os.path.realpath(path) != os.path.realpath(source.path)
        with reading(path):
            if not self._is_copy and not source.is_workbook:
                raise InputError("would be overwritten: it is given twice")
            with reading(source.path), refusing_damage():
                right = open_book(source.data).extension if source.is_workbook else "xlsx"
            is_as_source = source.is_workbook and extension(path) == extension(source.path)
            if extension(path) != right and not is_as_source:
                cause = f"this workbook cannot be written as .{extension(path)}"
                raise InputError(f"{cause}: let the name end in .{right}")
            _require_closed(path)
        require_writable(path)
        self._found = self._content() if self._is_copy else source.data
        if self._is_copy and self._found and not (force or _is_untouched_copy(self._found)):
            raise would_be_lost(path, "has changes of its own")

    def write(self, data: bytes) -> None:
        """If the file was opened or saved in the meantime, the result goes beside it."""
        if self._is_copy:
            data = _marked_as_copy(data)
        try:
            _require_closed(self.path)
            if self._content() != self._found:
                raise InputError("was changed in the meantime")
            write_whole(self.path, data)
        except InputError as error:
            names = (self.path.with_stem(f"{self.path.stem}-{number}") for number in count(2))
            beside = next(name for name in names if not name.exists())
            outcome = "Nothing was changed"
            with suppress(InputError):  # A full disk has no room beside it either.
                write_whole(beside, data)
                outcome = f"The result is in {beside}"
            raise InputError(f"{error.cause}. {outcome}", file=str(self.path)) from None

    def _content(self) -> bytes:
        return read_bytes(self.path) if self.path.exists() else b""


def _require_closed(path: Path) -> None:
    """Excel and LibreOffice each keep a small file beside one that they have open."""
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.exists(path.with_name(lock)):
            cause = f"is open in another program: close it there, or if it is not, delete {lock}"
            raise InputError(cause)


def _marked_as_copy(data: bytes) -> bytes:
    """So that it may be replaced for as long as nobody has saved it."""
    file = io.BytesIO(data)
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = _COPY + _digest(archive)
    return file.getvalue()


def _is_untouched_copy(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.comment == _COPY + _digest(archive)
    except zipfile.BadZipFile:
        return False


def _digest(archive: zipfile.ZipFile) -> bytes:
    parts = sorted((part.filename, part.CRC) for part in archive.infolist())
    return hashlib.sha256(repr(parts).encode()).hexdigest().encode()
