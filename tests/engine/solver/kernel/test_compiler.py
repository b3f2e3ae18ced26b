"""These notice if a release of numba stops calling the hooks that keep compilation short."""

import re
from typing import NamedTuple

import numba
import numpy as np

from engine.solver.kernel.jit import Steps, inlined, kernel

CALL = re.compile(r"call .*6scaledB")


class Inner(NamedTuple):
    steps: Steps


class Outer(NamedTuple):
    scale: int
    inner: Inner


@inlined
def scaled(outer, number):
    return outer.scale * number


@inlined
def scaled_twice(outer, number):
    return scaled(outer, 1) + scaled(outer, number)


def first_scaled(outer: Outer):
    outer.inner.steps[1] = scaled_twice(outer, outer.inner.steps[0])


def test_a_part_is_compiled_once_and_inlined_only_in_the_kernel(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    compiled, steps = kernel(first_scaled), np.array([-4, 0], np.int16)

    compiled(Outer(10, Inner(steps)))

    def code(function):
        [text] = function.inspect_llvm().values()
        return text

    assert steps.tolist() == [-4, -30]
    assert len(scaled.signatures) == 1
    assert CALL.search(code(scaled_twice)) and not CALL.search(code(compiled))
    # The fields are marked invariant, which holds only while the wrapper stays apart.
    assert "noinline" in code(compiled)
