"""Sets of jobs, as words of bits."""

import numpy as np

from engine.solver.kernel.jit import Bits, Whole, inlined


@inlined
def has_bit(bits: Bits, job: Whole) -> bool:
    return bool(bits[job >> 6] >> np.uint64(job & 63) & np.uint64(1))


@inlined
def toggle_bit(bits: Bits, job: Whole) -> None:
    bits[job >> 6] ^= np.uint64(1) << np.uint64(job & 63)
