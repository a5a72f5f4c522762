"""The kinds of compiled function, and the machine instructions that they use.

Python calls a `kernel`. A kernel calls helpers, which are `inlined` or a `subroutine`. All are
compiled without Numba's runtime, so they cannot allocate, and pay for no reference counts.
"""

import importlib
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import extending
from numba.extending import intrinsic

from inrc2_hh.engine.compiling import Kernels
from inrc2_hh.engine.compiling.cache import file_stem, is_on_disk, keep_on_disk
from inrc2_hh.engine.compiling.pipeline import HelperCompiler, KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])


class Entry:
    """A kernel, and arguments of the types that it is to be compiled for."""

    def __init__(self, kernel: Any, arguments: tuple[Any, ...]) -> None:
        self.kernel = kernel
        self.arguments = arguments
        self._types = tuple(map(numba.typeof, arguments))
        self.file_stem = file_stem(kernel, self._types)

    def is_ready(self) -> bool:
        """Whether it is in memory or on disk."""
        return self._types in self.kernel.overloads or is_on_disk(self.file_stem)

    def compile(self) -> None:
        """Compile it, unless it is ready, and load it."""
        self.kernel.compile(self._types)


@cache
def entries_of(kernels: Kernels) -> list[Entry]:
    entries = []
    for path in dict.fromkeys(kernels):
        module, name = path.split(":")
        entries += getattr(importlib.import_module(module), name)()
    return entries


def is_jitted(function: Any) -> bool:
    """Whether Numba compiles it."""
    return extending.is_jitted(function)


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk."""
    compiled = _compile(function, pipeline_class=KernelCompiler)
    if is_jitted(compiled):  # It is not where Numba is switched off.
        keep_on_disk(compiled)
    return cast(F, compiled)


def inlined(function: F) -> F:
    """Compile a small function into each of its callers. Only compiled code can call it."""
    return cast(F, _helper(function, forceinline=True))


def subroutine(function: F) -> F:
    """Compile a function that only compiled code can call."""
    # Unless it is told otherwise, Numba passes `forceinline` on from the first caller.
    return cast(F, _helper(function, forceinline=False))


def chosen_by(field: str, helpers: Mapping[type, Any]) -> Callable[[F], F]:
    """Make a declaration stand for one of several helpers, which is chosen while compiling.

    The choice goes by the class of this field of the first argument, which is a named tuple. Only
    the chosen helper is compiled, and the call costs nothing extra.
    """

    def chosen(types: tuple[Any, ...]) -> Any:
        owner = types[0]
        return helpers[owner[owner.fields.index(field)].instance_class]

    def declare(declaration: F) -> F:
        front = _helper(declaration)
        front.get_call_template = lambda types, named: chosen(types).get_call_template(types, named)
        front.get_overload = lambda types: chosen(types).get_overload(types)
        return cast(F, front)

    return declare


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    jit: Any = numba.njit
    return jit(_nrt=False, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(
        function
    )


def _helper(function: Callable[..., Any], **options: Any) -> Any:
    compiled = _compile(function, pipeline_class=HelperCompiler, no_cpython_wrapper=True, **options)
    if not is_jitted(compiled):
        return compiled
    template_for = compiled.get_call_template

    def template_for_wide_integers(types: tuple[Any, ...], named: Any) -> Any:
        """One version serves all whole numbers, or each width and constant would get its own."""
        whole = numba.types.Integer
        widened = tuple(numba.int64 if isinstance(kind, whole) else kind for kind in types)
        return template_for(widened, named)

    def refuse_python(*_: object, **__: object) -> None:
        raise TypeError(
            f"{compiled.__name__} can only be called from compiled code: "
            "put @numba.njit on the function that calls it"
        )

    def add_without_entry(result: Any) -> None:
        compiled.overloads[tuple(result.signature.args)] = result

    compiled.get_call_template = template_for_wide_integers
    compiled._compile_for_args = refuse_python
    compiled.add_overload = add_without_entry
    return compiled


@intrinsic
def _unsigned(context: Any, index: Any) -> Any:
    return numba.uint64(numba.int64), lambda _, __, ___, args: args[0]


@intrinsic
def _ctpop(context: Any, bits: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def _cttz(context: Any, bits: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.Constant(ir.IntType(1), 0))

    return numba.int64(numba.int64), emit


# An index that is known not to be negative, which spares Numba's test for wrapping around.
at = cast(Callable[[int], int], _unsigned)
popcount = cast(Callable[[int], int], _ctpop)
lowest_bit = cast(Callable[[int], int], _cttz)
