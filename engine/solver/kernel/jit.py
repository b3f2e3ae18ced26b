"""How kernels are compiled, and the array types that they take."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Steps = NDArray[np.int16]
Bits = NDArray[np.uint64]
Records = Any
"""A structured array. Kernels read its fields as attributes, which no type checker can follow."""
Record = Any
Whole = Any
"""An integer that may come from an array."""
Flag = bool | np.bool_
"""Kernels pass `np.bool_(True)`: for a bare `True`, numba would compile the callee once more."""

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without numba's runtime there are no reference counts, which threads would fight over.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile an entry point. It releases the GIL, so plain threads run it on every core."""
    try:
        return cast(_Function, numba.njit(nogil=True, cache=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder is writable, so each start compiles afresh.
        return cast(_Function, numba.njit(nogil=True, **_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """Compile a part of a kernel. Inlining spares it the copying of its many arguments."""
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(_Function, numba.njit(**options)(function))


def record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)
