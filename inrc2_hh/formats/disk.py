"""The one way in for bytes, and the one way out."""

import codecs
import logging
import os
import re
import shutil
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from inrc2_hh.model.errors import InputError

log = logging.getLogger(__name__)

FilePath = str | os.PathLike[str]
MAX_BYTES = 50_000_000
_MAX_LINES = 2_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
LINE_END = re.compile("\r{1,2}\n|[\n\r\x85\u2028\u2029]")
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\u200e\u200f]|\x1a\\s*$")


@contextmanager
def reading(path: FilePath) -> Iterator[None]:
    """Name the file in any input error that is raised inside."""
    try:
        yield
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise
    except MemoryError:
        raise InputError("there is not enough memory to read it", file=os.fspath(path)) from None


def read_bytes(path: FilePath, most: int | None = None) -> bytes:
    """The whole file, or its first `most` bytes."""
    with reading(path):
        try:
            with open(path, "rb") as file:
                if most is not None:
                    return file.read(most)
                data = bytearray()
                while len(data) <= MAX_BYTES and (chunk := file.read(1 << 20)):
                    data += chunk
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        if len(data) > MAX_BYTES:
            raise InputError(f"is larger than the limit of {MAX_BYTES // 10**6} MB")
    return bytes(data)


def read_text(path: FilePath) -> str:
    """A file's text with plain line ends, whatever it was saved as."""
    with reading(path):
        return decode(read_bytes(path), os.fspath(path))


def decode(data: bytes, source: str | None) -> str:
    if kind := _kind_of_binary(data):
        raise InputError(f"is {kind}", line=1)
    if max(data.count(b"\n"), data.count(b"\r")) > _MAX_LINES:
        raise InputError(f"more than {_MAX_LINES:,} lines, which is beyond the limits", line=1)
    text = _INVISIBLE.sub("", as_saved(data, source)[0])
    text = re.sub("\r{1,2}\n|[\r\x85\u2028\u2029]", "\n", text)
    if "\0" in text:
        raise InputError("holds a NUL byte: it is not text", line=line_at(text, text.index("\0")))
    if not text.strip():
        raise InputError("the file is empty", line=1)
    return unicodedata.normalize("NFC", text)


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _kind_of_binary(data: bytes) -> str | None:
    as_csv = "not text: save the sheet as CSV"
    if data.startswith(b"PK\x03\x04"):
        if b"xl/workbook" in data:
            return f"an Excel workbook (.xlsx), {as_csv}"
        if b"opendocument.spreadsheet" in data:
            return f"an OpenDocument spreadsheet (.ods), {as_csv}"
        return "a zip archive or an office document such as .xlsx or .docx, not text"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return f"an Excel workbook (.xls) or another office document, {as_csv}"
    if data.startswith(b"%PDF-"):
        return "a PDF, not text"
    return "compressed with gzip: unpack it" if data.startswith(b"\x1f\x8b") else None


def as_saved(data: bytes, source: str | None = None) -> tuple[str, str]:
    """The characters, with any byte-order mark, and the encoding that gives the bytes back.

    If the encoding is a guess, a warning names `source`.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode_as(data, encoding)
    even = data[0:200:2].count(0)
    odd = data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) / 4:
        return _decode_as(data, "utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8"), "utf-8"
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode())
    if encoding := os.environ.get("INRC2_ENCODING", ""):
        return _decode_as(data, encoding)
    advice = "save it as UTF-8, or name its code page, as in INRC2_ENCODING=cp1251"
    text = data.decode("cp1252", errors="replace")
    # Western text has single accents among plain letters; other scripts come out as a jumble.
    if re.search(r"[^\x00-\x7f\xa0]{3}|[^\x00-\x7f\xa0À-ÖØ-öø-ÿŠšŽžŒœŸ‘’“”–—…]", text):
        raise InputError(f"is neither UTF-8 nor Western Windows text: {advice}", line=line)
    if source:
        message = "%s, line %d: not UTF-8, so read as Windows-1252. If names look wrong, %s."
        log.warning(message, source, line, advice)
    return text, "cp1252"


def _decode_as(data: bytes, encoding: str) -> tuple[str, str]:
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"is cut short or is not valid {encoding}", line=line) from None
    except (LookupError, UnicodeError):
        raise InputError(f"unknown encoding {encoding!r}", line=1) from None


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write a file so that it appears whole or not at all."""
    data = content.encode() if isinstance(content, str) else content
    if is_stream(path):
        with _writing(path):
            Path(path).write_bytes(data)
        return
    with _draft(path) as draft:
        with open(draft, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        os.replace(draft, os.path.realpath(path))


def require_writable(path: FilePath) -> None:
    """Fail now if `write_whole` would fail later."""
    if not is_stream(path):
        with _draft(path) as draft:
            draft.touch()


def make_folder(path: FilePath) -> Path:
    with _writing(path):
        Path(path).mkdir(parents=True, exist_ok=True)
    return Path(path)


def is_stream(path: FilePath) -> bool:
    """Devices and pipes must be written to, not replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def _writing(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        hint = " (is it open in another program?)" if isinstance(error, PermissionError) else ""
        raise InputError(
            f"cannot be written: {error.strerror}{hint}", file=os.fspath(path)
        ) from None


@contextmanager
def _draft(path: FilePath) -> Iterator[Path]:
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError("cannot be written: it is a folder", file=os.fspath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    with _writing(path):
        if os.path.exists(target):
            open(target, "ab").close()  # Renaming would get round a file's write protection.
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)
