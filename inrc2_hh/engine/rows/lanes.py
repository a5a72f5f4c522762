"""Min-plus arithmetic on 32 small costs at once. LLVM picks the machine's vector instructions.

Costs are 16 bits wide, never negative, and saturate at `NEVER`. A load reads `LANES` entries from
its position, so arrays must be padded.

A lane is a count, such as the days worked so far. Working two more days at a cost of 5 is then one
load from two places further left, one addition and one minimum:

    lane          0    1    2    3    4
    source       40   10   20    -    -
    target        -    -   45   15   25
"""

from collections.abc import Callable
from typing import Any, NewType, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from inrc2_hh.engine.arrays import aligned
from inrc2_hh.engine.compiling.kernels import inlined

LANES = 32
NEVER = 32767
WIDE_LANES = 8

Lanes = NewType("Lanes", object)

_COST = ir.IntType(16)
_VECTOR = ir.VectorType(_COST, LANES)
_WIDE_VECTOR = ir.VectorType(ir.IntType(32), WIDE_LANES)


class _LanesType(numba.types.Type):
    """A vector that Numba keeps in a register."""


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def aligned_lanes(size: int) -> np.ndarray:
    """Room for costs that starts on a cache line."""
    return aligned(size, np.int16)


def _pointer(context: Any, builder: Any, kind: Any, array: Any, position: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [position]), _VECTOR.as_pointer())


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(result, [_VECTOR] * len(arguments))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}i16")
    return builder.call(function, arguments)


def _spread(builder: Any, vector: Any, cost: Any) -> Any:
    """One cost in every lane."""
    zero = ir.Constant(ir.IntType(32), 0)
    narrowed = builder.trunc(cost, vector.element)
    first = builder.insert_element(ir.Constant(vector, None), narrowed, zero)
    all_from_first = ir.Constant(ir.VectorType(zero.type, vector.count), None)
    return builder.shuffle_vector(first, first, all_from_first)


@intrinsic
def _load(typing: Any, costs: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_pointer(context, builder, costs, *args), align=2)

    return _LANES(costs, numba.int64), emit


@intrinsic
def _store(typing: Any, costs: Any, position: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _pointer(context, builder, costs, *args[:2]), align=2)

    return numba.void(costs, numba.int64, _LANES), emit


@intrinsic
def _filled(typing: Any, cost: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _spread(builder, _VECTOR, args[0])

    return _LANES(numba.int64), emit


def _pairwise(name: str) -> Callable[[Lanes, Lanes], Lanes]:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _call(builder, name, _VECTOR, *args)

    def typed(typing: Any, one: Any, other: Any) -> Any:
        return _LANES(_LANES, _LANES), emit

    return cast(Callable[[Lanes, Lanes], Lanes], intrinsic(typed))


@intrinsic
def _lowest(typing: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sext(_call(builder, "vector.reduce.smin", _COST, *args), ir.IntType(64))

    return numba.int64(_LANES), emit


load = cast(Callable[[np.ndarray, int], Lanes], _load)
store = cast(Callable[[np.ndarray, int, Lanes], None], _store)
filled = cast(Callable[[int], Lanes], _filled)
lowest = cast(Callable[[Lanes], int], _lowest)
plus = _pairwise("sadd.sat")
lesser = _pairwise("smin")


@inlined
def relax(costs: np.ndarray, target: int, source: int, step: int) -> None:
    """costs[target + i] = min(itself, costs[source + i] + step)"""
    store(costs, target, lesser(load(costs, target), plus(load(costs, source), filled(step))))


@inlined
def least_sum(one: np.ndarray, start: int, other: np.ndarray, other_start: int) -> int:
    """The least one[start + i] + other[other_start + i]."""
    return lowest(plus(load(one, start), load(other, other_start)))


@intrinsic
def _relax_wide(typing: Any, costs: Any, target: Any, source: Any, step: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        data = context.make_array(costs)(context, builder, args[0]).data
        into = builder.bitcast(builder.gep(data, [args[1]]), _WIDE_VECTOR.as_pointer())
        out_of = builder.bitcast(builder.gep(data, [args[2]]), _WIDE_VECTOR.as_pointer())
        steps = _spread(builder, _WIDE_VECTOR, args[3])
        offered = builder.add(builder.load(out_of, align=4), steps)
        present = builder.load(into, align=4)
        is_cheaper = builder.icmp_signed("<", offered, present)
        builder.store(builder.select(is_cheaper, offered, present), into, align=4)

    return numba.void(costs, numba.int64, numba.int64, numba.int64), emit


# As `relax`, on `WIDE_LANES` costs of 32 bits, which do not saturate.
relax_wide = cast(Callable[[np.ndarray, int, int, int], None], _relax_wide)
