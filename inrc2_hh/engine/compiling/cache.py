"""Compiled kernels on disk. A file that is damaged counts as absent, and is made again."""

import hashlib
import inspect
import os
import pickle
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching
from numba.core.serialize import dumps

# All that a kernel may call, or take a constant from, besides its own file. Numba itself misses a
# change in another file.
SOURCES = (
    "engine/arrays.py",
    "engine/chance.py",
    "engine/state.py",
    "engine/compiling/*.py",
    "engine/cover/*.py",
    "engine/pricing/*.py",
    "engine/rows/**/*.py",
    "model/weekdays.py",
)
_OPTIONS = "NUMBA_OPT", "NUMBA_BOUNDSCHECK", "NUMBA_LOOP_VECTORIZE"
_SEAL_BYTES = 32


class _SealedFiles(caching.IndexDataCacheFile):
    """Numba's index and data files, each behind a checksum: damaged machine code would crash."""

    def _load_index(self) -> Any:
        return self._load_data(self._index_name) or {}

    def _save_index(self, overloads: Any) -> None:
        self._save_data(self._index_name, overloads)

    def _load_data(self, name: str) -> Any:
        try:
            sealed = Path(self._data_path(name)).read_bytes()
        except OSError:
            return None
        content = sealed[_SEAL_BYTES:]
        return pickle.loads(content) if sealed[:_SEAL_BYTES] == _seal(name, content) else None

    def _save_data(self, name: str, data: Any) -> None:
        content = dumps(data)
        # On a full disk the kernel still runs, and is compiled again next time.
        with suppress(OSError), self._open_for_write(self._data_path(name)) as file:
            file.write(_seal(name, content) + content)


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def keep_on_disk(compiled: Any) -> None:
    """Let every install of this very source share the function's machine code."""
    folder = cache_folder()
    if folder is None:
        return
    config: Any = numba.config
    previous = config.CACHE_DIR
    config.CACHE_DIR = str(folder)
    try:
        compiled.enable_caching()
    finally:
        config.CACHE_DIR = previous
    stored = compiled._cache
    index_key = stored._index_key

    def key_and_files(types: Any, codegen: Any) -> Any:
        stored._cache_file = _SealedFiles(str(folder), file_stem(compiled, types), None)
        return index_key(types, codegen)

    stored._index_key = key_and_files
    # Before reading its cache Numba imports all that it could compile, which takes half a second.
    # Kernels without its runtime need none of that.
    stored.load_overload = stored._load_overload


def is_on_disk(stem: str) -> bool:
    """Whether a kernel has been stored under this name. The file may yet prove damaged."""
    folder = cache_folder()
    return folder is not None and (folder / f"{stem}.nbi").exists()


@cache
def file_stem(compiled: Any, types: tuple[Any, ...]) -> str:
    """Each version of a kernel has files of its own, so that processes cannot race for an index."""
    function = compiled.py_func
    processor = compiled.targetctx.codegen().magic_tuple()
    digest = hashlib.sha256(repr((processor, types)).encode())
    digest.update(Path(inspect.getfile(function)).read_bytes())
    return f"{function.__module__}.{function.__name__}-{digest.hexdigest()[:12]}"


@cache
def cache_folder() -> Path | None:
    """A writable folder for this source, this Python and these libraries."""
    versions = numba.__version__, llvmlite.__version__, np.__version__, sys.version_info[:2]
    options = [os.environ.get(name) for name in _OPTIONS]
    digest = hashlib.sha256(repr((versions, options)).encode())
    for pattern in SOURCES:
        for source in sorted(Path(__file__).parents[2].glob(pattern)):
            digest.update(source.read_bytes())
    user = os.getuid() if hasattr(os, "getuid") else 0
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for root in (
        Path(os.environ.get("INRC2_CACHE") or Path(home, "inrc2-hh")),
        Path(tempfile.gettempdir(), f"inrc2-hh-{user}"),
    ):
        folder = root / digest.hexdigest()[:16]
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so it must not be somebody else's.
            if root.lstat().st_uid in (user, 0):
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except OSError:
            continue
    return None
