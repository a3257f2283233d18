"""Limit states as C functions over a block of samples, which the solvers call by address.

    int64 kernel(double *x, int64 *slots, double *constants, int64 count, double *g)

Argument k is read from the row at `x + slots[k]` if it is random, else from `constants[slots[k]]`.
The result is DONE, or UNFINISHED if some of `g` has the bits of LEFT_TO_PYTHON.
"""

import ctypes
import struct
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from distributions.compiled import jit
from distributions.compiled.cache import digest, folder_digest

SOURCE_DIGEST = digest(jit.SOURCE_DIGEST, folder_digest(Path(__file__).parent))

_C_REALS = ctypes.POINTER(ctypes.c_double)
_CALLBACK = ctypes.CFUNCTYPE(
    ctypes.c_int64, _C_REALS, ctypes.POINTER(ctypes.c_int64), _C_REALS, ctypes.c_int64, _C_REALS
)

# Not 0 and 1: an interrupted ctypes callback returns whatever lies in the register.
DONE, UNFINISHED = 0x6B6F6B6F68, 0x6B6F6B6F69
# A NaN that no arithmetic makes.
LEFT_TO_PYTHON = np.uint64(0x7FF8_006B_6F6B_6F68)

KERNEL = "kernel"
# Of all loops in one call of a function, together.
MOST_COMPILED_TURNS = 1_000_000


def run_kernel(address: int, points: jit.Floats) -> jit.Floats:
    """A kernel's values at points (arguments by samples), for a call from Python."""
    points, count = np.ascontiguousarray(points, dtype=float), points.shape[1]
    slots, g = np.arange(len(points) + 1, dtype=np.int64) * count, np.empty(count)
    # A constant is the first of its row.
    x, places = points.ctypes.data_as(_C_REALS), slots.ctypes.data_as(_CALLBACK._argtypes_[1])
    _CALLBACK(address)(x, places, x, count, g.ctypes.data_as(_C_REALS))
    return g


def at_one_point(address: int, size: int) -> Callable[[Sequence[float]], float]:
    """A kernel as a function of its `size` arguments. It is NaN where it leaves work to Python."""
    kernel, slots = _CALLBACK(address), (ctypes.c_int64 * (size + 1))(*range(size + 1))
    pack, point_type = struct.Struct(f"{size}d").pack, ctypes.c_double * size

    def margin(values: Sequence[float]) -> float:
        point, g = point_type.from_buffer_copy(pack(*values)), ctypes.c_double()
        kernel(point, slots, point, 1, g)
        return g.value

    return margin


class Callback:
    """Python code behind a kernel's signature. What it raises is kept in `errors`."""

    def __init__(self, body: Callable[..., None], errors: list[BaseException]) -> None:
        def guarded(*arguments: Any) -> int:
            if errors:
                return 0
            try:
                body(*arguments)
            except BaseException as error:  # even Ctrl-C: nothing may unwind through C
                errors.append(error)
                return 0
            return DONE

        self._function = _CALLBACK(guarded)
        self.address = ctypes.c_void_p.from_address(ctypes.addressof(self._function)).value or 0


@jit.instruction("int64")
def call_kernel(builder: Any, address: Any, *values: Any) -> Any:
    from llvmlite import ir

    prototype = ir.FunctionType(address.type, [value.type for value in values])
    return builder.call(builder.inttoptr(address, prototype.as_pointer()), values)
