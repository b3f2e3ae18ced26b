from collections.abc import Sequence

import numpy as np


def milliseconds(seconds: Sequence[float]) -> str:
    median, slow = np.percentile(seconds, [50, 95]) * 1000
    return f"median {median:.1f} ms, 95th percentile {slow:.1f} ms"
