"""A workbook as a zip file: what is too large to open, and what openpyxl would not keep."""

import hashlib
import io
import os
import re
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.workbook import Workbook

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.model.errors import InputError

_MOST_BYTES, _MOST_PARTS, _MOST_CELLS, _MOST_SPANNED = 60_000_000, 2000, 1_000_000, 200_000
_CELL = re.compile(rb"<(?:\w+:)?(?:c|row|si)[\s>/]")
_SPAN = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?\bref=["']([^"']*)""")
_UNKEPT_PARTS = {
    "a chart": r"xl/chart",
    "a picture": r"xl/media/",
    "macros": r"vbaProject",
    "a pivot table or slicer": r"xl/(pivot|slicer|timeline)",
    "threaded comments": r"xl/threadedComments/",
    "a control or an embedded object": r"xl/(ctrlProps|activeX|embeddings)/",
    "a data connection": r"xl/(connections|queryTables|model)",
    "array formulas or rich values": r"xl/(metadata|richData)",
}
_UNKEPT_CONTENT = {
    "a shape or text box": rb"<(?:\w+:)?(?:sp|cxnSp|grpSp)[\s>]",
    "sparklines": rb"<\w+:sparkline",
    "newer formats or drop-down lists": rb"<x14:(?:conditionalFormatting|dataValidation)\b",
}
_FORMULA = re.compile(r'<c r="(\w+)"([^>]*)>(<f\b[^>]*?(?:/>|>[^<]*</f>))<v\s*(?:/>|></v>)</c>')
_COPY = b"inrc2-hh copy "

# By sheet and cell: the type and the value that a formula last had.
Results = Mapping[str, Mapping[str, tuple[str, str]]]


def load(data: bytes, formulas: bool) -> Workbook:
    """With each formula, or else with what it last came to."""
    try:
        _require_modest(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # What it would drop, `unkept` tells.
            return openpyxl.load_workbook(
                io.BytesIO(data), data_only=not formulas, rich_text=formulas
            )
    except InputError:
        raise
    except Exception as error:  # The libraries raise many kinds for a damaged file.
        raise InputError(f"is a damaged workbook ({type(error).__name__}: {error})") from None


def _require_modest(data: bytes) -> None:
    beyond = "which is beyond the limits of a ward's workbook"
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = package.infolist()
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _MOST_BYTES:
            limits = f"{_MOST_BYTES // 10**6} MB or {_MOST_PARTS:,} parts"
            raise InputError(f"unpacks to more than {limits}, {beyond}")
        cells = spanned = 0
        for part in parts:
            with package.open(part) as file:  # Read no more than it owns up to.
                content = file.read(part.file_size)
            if b"<!ENTITY" in content[:100_000].replace(b"\0", b""):
                raise InputError("holds XML entity declarations, which are not allowed")
            cells += _CELL.subn(b"", content)[1]
            spanned += sum(_area(span.decode()) for span in _SPAN.findall(content))
    if cells > _MOST_CELLS or spanned > _MOST_SPANNED:
        raise InputError(
            f"has over {_MOST_CELLS:,} cells or {_MOST_SPANNED:,} merged ones, {beyond}"
        )


def _area(span: str) -> int:
    left, top, right, bottom = range_boundaries(span)
    return ((right or 16384) - (left or 1) + 1) * ((bottom or 1 << 20) - (top or 1) + 1)


def has_formulas(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        sheets = (name for name in package.namelist() if "worksheets/" in name)
        return any(re.search(rb"<(?:\w+:)?f[\s>/]", package.read(name)) for name in sheets)


def unkept(data: bytes) -> list[str]:
    """What the workbook holds that would be lost, or spoilt, in saving it again."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        names = package.namelist()
        found = [what for what, part in _UNKEPT_PARTS.items() if re.search(part, "\n".join(names))]
        drawn = (name for name in names if re.match(r"xl/(worksheets|drawings)/[^/]*\.xml$", name))
        content = b"".join(map(package.read, drawn))
    return found + [what for what, mark in _UNKEPT_CONTENT.items() if re.search(mark, content)]


def saved(book: Workbook, results: Results | None = None, is_copy: bool = False) -> bytes:
    """The workbook's bytes. A copy is marked, so that it may be replaced while nobody has saved it.

    openpyxl writes formulas without their results, which we could then not read. So they are put
    back. A spreadsheet works them out afresh when it opens the file.
    """
    plain, out = io.BytesIO(), io.BytesIO()
    book.save(plain)
    sheets = {sheet.path[1:]: (results or {}).get(sheet.title) for sheet in book.worksheets}
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            content, known = source.read(name), sheets.get(name)
            target.writestr(name, _with_results(content, known) if known else content)
        if is_copy:
            target.comment = _COPY + _digest(target)
    return out.getvalue()


def _with_results(sheet: bytes, results: Mapping[str, tuple[str, str]]) -> bytes:
    def filled(match: re.Match[str]) -> str:
        if match[1] not in results:
            return match[0]
        (kind, value), attributes = results[match[1]], re.sub(r' t="\w+"', "", match[2])
        return f'<c r="{match[1]}"{attributes} t="{kind}">{match[3]}<v>{escape(value)}</v></c>'

    return _FORMULA.sub(filled, sheet.decode()).encode()


def _digest(package: zipfile.ZipFile) -> bytes:
    parts = sorted((part.filename, part.CRC) for part in package.infolist())
    return hashlib.sha256(repr(parts).encode()).hexdigest().encode()


def is_untouched_copy(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            return package.comment == _COPY + _digest(package)
    except zipfile.BadZipFile:
        return False


def require_closed(path: FilePath) -> None:
    """Excel and LibreOffice each keep a small file beside one that they have open."""
    name = Path(path).name
    for lock in (f"~${name}", f".~lock.{name}#"):
        if Path(path).with_name(lock).exists():
            cause = f"is open in another program: close it there, or if it is not, delete {lock}"
            raise InputError(cause, file=os.fspath(path))
