"""The three kinds of compiled function, and the bit instructions that they use."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import extending
from numba.extending import intrinsic

from inrc2_hh.engine.compiling.cache import keep_on_disk

F = TypeVar("F", bound=Callable[..., Any])


def is_jitted(function: Any) -> bool:
    return extending.is_jitted(function)


def _compile(function: F, **options: bool) -> F:
    # Without Numba's runtime a kernel cannot allocate, and pays for no reference counts.
    jit: Any = numba.njit
    compiled = jit(_nrt=False, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(
        function
    )
    if is_jitted(compiled):  # It is not where Numba is switched off.
        # One version for all whole numbers, or each width and each constant would get its own.
        template, whole = compiled.get_call_template, numba.types.Integer
        compiled.get_call_template = lambda types, keywords: template(
            tuple(numba.int64 if isinstance(t, whole) else t for t in types), keywords
        )
    return cast(F, compiled)


def _closed_to_python(compiled: Any) -> Any:
    """It has no entry for Python, so a call from there must be refused, or it would crash."""

    def refuse(*_: object, **__: object) -> None:
        raise TypeError(
            f"{compiled.__name__} can only be called from compiled code: "
            "put @numba.njit on the function that calls it"
        )

    def add_overload(result: Any) -> None:
        compiled.overloads[tuple(result.signature.args)] = result

    if is_jitted(compiled):
        compiled._compile_for_args, compiled.add_overload = refuse, add_overload
    return compiled


def inlined(function: F) -> F:
    """Compile a small function into each of its callers. Only compiled code can call it."""
    return cast(F, _closed_to_python(_compile(function, forceinline=True, no_cpython_wrapper=True)))


def subroutine(function: F) -> F:
    """Compile a function that only compiled code can call."""
    return cast(F, _closed_to_python(_compile(function, no_cpython_wrapper=True)))


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    compiled = _compile(function)
    if is_jitted(compiled):
        keep_on_disk(compiled)
    return compiled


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
