"""Arrays as the kernels need them: of records, aligned, and of the same types in every copy."""

from typing import Any

import numpy as np

# To mypy, a record and an array of records are whatever Numba makes of them.
Record = Any
Records = Any

_CACHE_LINE = 64  # bytes
_KNOWN_RECORDS: list[np.dtype] = []


def record(*fields: tuple[Any, ...]) -> np.dtype:
    """The type of a record with these fields, laid out as a C struct."""
    kind = np.dtype(list(fields), align=True)
    _KNOWN_RECORDS.append(kind)
    return kind


def empty(dtype: Any, axes: int = 1) -> np.ndarray:
    """An array with no entries, which is enough to tell Numba its type."""
    return np.zeros((0,) * axes, dtype)


def aligned(size: int, dtype: Any) -> np.ndarray:
    """Zeros that start on a cache line."""
    length = size * np.dtype(dtype).itemsize
    room = np.zeros(length + _CACHE_LINE, np.uint8)
    start = -room.ctypes.data % _CACHE_LINE
    return room[start : start + length].view(dtype)


def copied(part: Any) -> Any:
    """A copy of a state or of a part of one, with the very types and alignment of a new one.

    Unpickling keeps neither, and Numba would then compile its kernels again.
    """
    if isinstance(part, tuple):
        return type(part)(*map(copied, part))
    if not isinstance(part, np.ndarray):
        return part
    dtype = next((kind for kind in _KNOWN_RECORDS if kind == part.dtype), part.dtype.str)
    copy = aligned(part.size, dtype).reshape(part.shape)
    copy[...] = part
    return copy
