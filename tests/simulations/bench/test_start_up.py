import os
import sys

from simulations.bench.race import Terms
from simulations.bench.start_up import START_ROWS, time_start

NOTE_THE_CACHE = (
    "import os, sys; print(os.getenv('SKYMEND_CACHE_DIR'), file=open(sys.argv[1], 'a'))"
)


def test_only_the_row_that_compiles_has_a_cache_of_its_own(tmp_path):
    command = [sys.executable, "-c", NOTE_THE_CACHE, str(tmp_path / "caches")]
    results = [time_start(row, Terms(2, 1, 10, 1), command) for row in START_ROWS]
    *usual, own = (tmp_path / "caches").read_text().splitlines()
    assert [len(result.each_seconds) for result in results] == [2, 1]
    assert usual == 2 * [str(os.getenv("SKYMEND_CACHE_DIR"))] and own not in usual
