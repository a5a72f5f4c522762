"""Min-plus arithmetic on 32 small costs at once. LLVM picks the machine's vector instructions.

Costs are 16 bits wide, never negative, and saturate at `NEVER`. Each operation reads `LANES`
entries from its position, so arrays must be padded.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 32
NEVER = 32767

_COST = ir.IntType(16)
_VECTOR = ir.VectorType(_COST, LANES)


def _pointer(context: Any, builder: Any, kind: Any, array: Any, position: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [position]), _VECTOR.as_pointer())


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(result, [_VECTOR] * len(arguments))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}i16")
    return builder.call(function, arguments)


@intrinsic
def _relax(typing: Any, costs: Any, target: Any, source: Any, step: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        into, start = (_pointer(context, builder, costs, args[0], at) for at in args[1:3])
        zero = ir.Constant(ir.IntType(32), 0)
        first = builder.insert_element(
            ir.Constant(_VECTOR, None), builder.trunc(args[3], _COST), zero
        )
        steps = builder.shuffle_vector(
            first, first, ir.Constant(ir.VectorType(zero.type, LANES), None)
        )
        reached = _call(builder, "sadd.sat", _VECTOR, builder.load(start, align=2), steps)
        builder.store(
            _call(builder, "smin", _VECTOR, builder.load(into, align=2), reached), into, align=2
        )

    return numba.void(costs, numba.int64, numba.int64, numba.int64), emit


@intrinsic
def _least_sum(typing: Any, one: Any, at: Any, other: Any, other_at: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        left = builder.load(_pointer(context, builder, one, *args[:2]), align=2)
        right = builder.load(_pointer(context, builder, other, *args[2:]), align=2)
        least = _call(
            builder, "vector.reduce.smin", _COST, _call(builder, "sadd.sat", _VECTOR, left, right)
        )
        return builder.sext(least, ir.IntType(64))

    return numba.int64(one, numba.int64, other, numba.int64), emit


# relax(costs, target, source, step): costs[target + i] = min(itself, costs[source + i] + step)
relax = cast(Callable[[np.ndarray, int, int, int], None], _relax)
# least_sum(one, at, other, other_at): the least one[at + i] + other[other_at + i]
least_sum = cast(Callable[[np.ndarray, int, np.ndarray, int], int], _least_sum)
