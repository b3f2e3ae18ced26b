"""How kernels are compiled, and the array types that they take."""

# numba has no annotations for its cache.
# mypy: allow-untyped-calls

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast, get_type_hints

import numpy as np
from numba.core import caching, serialize
from numpy.typing import NDArray

from engine.solver.kernel.compiler import KERNELS, Compiler, Dispatcher
from engine.solver.kernel.references import pass_by_reference

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Steps = NDArray[np.int16]
Bits = NDArray[np.uint64]
Flags = NDArray[np.bool_]
Records = Any
"""A structured array. Kernels read its fields as attributes, which no type checker can follow."""
Record = Any
Whole = Any
"""An integer that may come from an array."""
Flag = bool | np.bool_

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without numba's runtime there are no reference counts, which threads would fight over.
_OPTIONS: dict[str, Any] = {
    "nopython": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: _Function) -> _Function:
    """Compile an entry point. It releases the GIL, so plain threads run it on every core."""
    for kind in get_type_hints(function).values():
        pass_by_reference(kind)
    compiled: Any = _jit(function, nogil=True)
    KERNELS[function.__qualname__] = compiled
    with suppress(RuntimeError):  # No folder is writable, so each start compiles afresh.
        compiled._cache = _BestEffortCache(function)
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """Compile a part of a kernel. Inlining spares it the copying of its many arguments."""
    return cast(_Function, _jit(function, forceinline=True, no_cpython_wrapper=True))


def _jit(function: Callable[..., Any], **options: bool) -> Dispatcher:
    return Dispatcher(function, targetoptions=_OPTIONS | options, pipeline_class=Compiler)


def record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


class _Checksummed(caching.CompileResultCacheImpl):
    """Damaged machine code would load without complaint, and then crash or miscalculate."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        data = serialize.dumps(super().reduce(compiled))
        return zlib.crc32(data), data

    def rebuild(self, context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, data = payload
        if zlib.crc32(data) != checksum:
            raise ValueError("the cached kernel is damaged")
        return super().rebuild(context, pickle.loads(data))


class _BestEffortCache(caching.FunctionCache):
    """With numba's own `cache=True`, a damaged file or a full disk fails every call."""

    _impl_class = _Checksummed

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The cached kernel, or None to have it compiled."""
        try:
            # numba's own method first imports all that its compiler could need, SciPy included.
            return self._load_overload(signature, context)
        except Exception:  # Unpickling damaged data can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Saving reads the index first, which stays damaged if it could not be flushed.
        with suppress(Exception):
            super().save_overload(signature, compiled)
