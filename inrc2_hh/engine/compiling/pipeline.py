"""Numba's compiler, arranged so that LLVM optimises each kernel once, as a whole.

Left to itself, Numba optimises every function together with all that it calls, and makes machine
code for it. A helper five calls deep is then optimised five times, and most of that code never
runs. Here a helper is only simplified, and the rest waits for the kernel that Python calls.
"""

import hashlib
from types import FunctionType
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _HelperLibrary(JITCodeLibrary):
    """A function with its callees, as LLVM code that is only ever linked into callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _KernelLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        # LLVM may drop the unused arguments of a private function, which are most of a state.
        # An internal one would keep its symbol, and a plug-in's call would be linked to that.
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.private
        super()._optimize_final_module()


class HelperCompiler(Compiler):
    """For a function that only compiled code calls. It gets no machine code of its own."""

    def compile_extra(self, func: Any) -> Any:
        state = self.state
        state.library = _HelperLibrary(state.targetctx.codegen(), func.__qualname__)
        state.flags.no_compile = True
        result = super().compile_extra(func)
        # Numba finds a callee by its entry point, so any unique object must stand in for one.
        result = result._replace(entry_point=object())
        state.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
        return result


class KernelCompiler(Compiler):
    """For a function that Python calls."""

    def compile_extra(self, func: Any) -> Any:
        state = self.state
        state.library = _KernelLibrary(state.targetctx.codegen(), func.__qualname__)
        state.library.enable_object_caching()
        # Numba's symbols tell records apart by numbers that each process deals out anew, so two
        # versions from the cache could get one name. A digest of the types cannot.
        digest = hashlib.sha256(repr(state.args).encode()).hexdigest()[:8]
        renamed = FunctionType(func.__code__, func.__globals__, closure=func.__closure__)
        renamed.__qualname__ = f"{func.__qualname__}_{digest}"
        return super().compile_extra(renamed)
