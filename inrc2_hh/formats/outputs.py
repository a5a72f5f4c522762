"""What a command may write where. It replaces only files of the kind that it writes itself."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from inrc2_hh.formats.disk import (
    FilePath,
    as_saved,
    is_stream,
    make_folder,
    read_bytes,
    require_writable,
    write_whole,
)
from inrc2_hh.model.errors import InputError

# Extensions that promise a format. Any other, such as `.sol`, may hold anything.
_PROMISING = """
    csv tsv txt xml json html htm xhtml md yaml yml toml ini tex py js sql ics pdf rtf
    xls xlsx xlsm xlsb xltx ods fods numbers doc docx odt pages ppt pptx odp
    png jpg jpeg gif svg bmp tif tiff webp eps ps zip gz tgz tar bz2 xz 7z rar
    pt pth pkl pickle npy npz safetensors parquet h5 db sqlite exe
"""


class Kind(NamedTuple):
    """A kind of output: its extensions, and a pattern that the text of an earlier one matches."""

    name: str
    extensions: tuple[str, ...]
    pattern: str

    def made(self, path: FilePath) -> bool:
        """Whether the file is of this kind, or empty."""
        try:
            data = read_bytes(path, most=100_000)
        except InputError:
            return False
        try:
            text = as_saved(data)[0]
        except InputError:
            text = data.decode("latin-1")
        text = text.lstrip("\ufeff \t\r\n")
        return not text or bool(re.match(self.pattern, text, re.DOTALL))


def stored_kind(format: str, extensions: tuple[str, ...] = ("json",)) -> Kind:
    """One of the project's own files, each of which names its format near the top."""
    return Kind(f"an {format} file", extensions, rf'.{{0,200}}"format\\?": ?\\?"{format}')


_SPELT = "txt", "xml", "json"
SOLUTION = Kind(
    "a solution", _SPELT, r'(?i)SOLUTION\s*\n\s*\d|(<\?.*?>\s*)?<Solution\b|\{.*"assignments"'
)
HISTORY = Kind(
    "a history", _SPELT, r'(?i)HISTORY\s*\n\s*\d|(<\?.*?>\s*)?<History\b|\{.*"nurseHistory"'
)
GRID = Kind("a grid", ("csv", "tsv", "txt"), "")
PAGE = Kind("an HTML report", ("html", "htm"), r"<!DOCTYPE html>.{0,200}<title>Roster of ")
CUSTOM = stored_kind("inrc2-hh custom file", ("json", "txt"))._replace(name="a custom file")


def extension(path: FilePath) -> str:
    return Path(path).suffix[1:].lower()


def require_extension(path: FilePath, name: str, extensions: Iterable[str]) -> None:
    """Refuse a file name that promises another format."""
    if extension(path) in set(_PROMISING.split()) - set(extensions):
        right = ", ".join(f".{ending}" for ending in extensions)
        cause = f"{name} cannot be written as .{extension(path)}: let the name end in {right}"
        raise InputError(cause, file=os.fspath(path))


def would_be_lost(path: FilePath, what: str) -> InputError:
    cause = f"exists and {what}, which would be lost: move it, or choose another name"
    return InputError(cause, file=os.fspath(path))


def require_outputs(
    outputs: Iterable[tuple[FilePath | None, Kind]],
    inputs: Iterable[FilePath | None] = (),
    force: bool = False,
) -> None:
    """Fail now, before any work, if writing these would fail or would destroy something."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path, kind in outputs:
        if path is None or is_stream(path):
            continue
        require_extension(path, kind.name, kind.extensions)
        if os.path.realpath(path) in taken:
            raise InputError("would be overwritten: it is given twice", file=os.fspath(path))
        taken.add(os.path.realpath(path))
        require_writable(path)
        if not force and os.path.exists(path) and not kind.made(path):
            raise would_be_lost(path, f"holds something other than {kind.name} of ours")


def write_new(contents: Mapping[Path, bytes], force: bool = False) -> None:
    """Write files, or none if one would replace different content."""
    for path, content in contents.items():
        if not force and path.is_file() and read_bytes(path) != content:
            raise InputError("exists and differs: give --force to replace it", file=str(path))
    for path, content in contents.items():
        make_folder(path.parent)
        write_whole(path, content)
