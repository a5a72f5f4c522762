"""How kernels are compiled and cached, and the bit instructions that they use."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

F = TypeVar("F", bound=Callable[..., Any])


def _compile(function: F, **options: bool) -> F:
    # Without Numba's runtime a kernel cannot allocate, and pays for no reference counts.
    jit: Any = numba.njit
    compiled = jit(_nrt=False, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(
        function
    )
    if hasattr(compiled, "get_call_template"):  # It is not where Numba is switched off.
        # One version for all whole numbers, or each width and each constant would get its own.
        template, whole = compiled.get_call_template, numba.types.Integer
        compiled.get_call_template = lambda types, keywords: template(
            tuple(numba.int64 if isinstance(t, whole) else t for t in types), keywords
        )
    return cast(F, compiled)


def inlined(function: F) -> F:
    """Compile a small function into each of its callers. Only compiled code can call it."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True)


def subroutine(function: F) -> F:
    """Compile a function that only compiled code can call."""
    return _compile(function, no_cpython_wrapper=True)


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    folder = cache_folder()
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")  # type: ignore[attr-defined]
    try:
        compiled = _compile(function, cache=folder is not None)
    finally:
        numba.config.CACHE_DIR = previous  # type: ignore[attr-defined]
    # Before reading its cache Numba imports all that it could compile, which takes half a second.
    # Kernels without its runtime need none of that.
    stored: Any = getattr(compiled, "_cache", None)
    if hasattr(stored, "_load_overload"):
        stored.load_overload = stored._load_overload
    return compiled


@cache
def cache_folder() -> Path | None:
    """A writable folder for this very source: Numba misses a change to a callee in another file."""
    package = Path(__file__).parent
    sources = [Path(__file__), package / "lookahead/tail.py", package / "problem/rules.py"]
    digest = hashlib.sha256(numba.__version__.encode())
    for source in [*sources, *sorted(package.glob("search/**/*.py"))]:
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


@intrinsic
def _ctpop(context: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def _cttz(context: Any, bits: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 0))

    return numba.int64(numba.int64), emit


popcount = cast(Callable[[int], int], _ctpop)
lowest_bit = cast(Callable[[int], int], _cttz)
