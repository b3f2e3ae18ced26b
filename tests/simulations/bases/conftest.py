from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from simulations.bases.findings import find_bases


@pytest.fixture
def find(warm_solver):
    def found(question, moves, hold_out=0, budget=None):
        with ThreadPoolExecutor(1) as workers:
            return find_bases(question, moves, hold_out, budget, workers, _no_progress)

    return found


def _no_progress(title, steps):
    return nullcontext(lambda: None)
