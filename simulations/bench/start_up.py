"""The rows that time `skymend plan` as a whole process, on a small day."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from simulations.bench.race import Target, Terms
from simulations.days import generate_day

_REQUESTS, _AIRCRAFT = 6, 4


@dataclass(frozen=True)
class StartRow:
    name: str
    work: str
    most_s: float
    compiles: bool = False
    """It is run once, with an empty cache."""


@dataclass(frozen=True)
class StartResult:
    name: str
    work: str
    each_seconds: list[float]
    targets: list[Target]
    met: bool


START_ROWS = (
    StartRow("start", "`skymend plan` on a small day, as a whole process", most_s=1.25),
    StartRow("compile", "`skymend plan` with the first compilation", most_s=18, compiles=True),
)


def time_start(row: StartRow, terms: Terms, skymend: Sequence[str]) -> StartResult:
    """`skymend` is the command line that runs it. The usual cache must be warm."""
    with tempfile.TemporaryDirectory(prefix="skymend-bench-") as folder:
        settings = {"SKYMEND_CACHE_DIR": folder} if row.compiles else {}
        day, each_seconds = Path(folder, "day.json"), []
        for number in range(1 if row.compiles else terms.days):
            generated = generate_day(terms.seed, number, requests=_REQUESTS, aircraft=_AIRCRAFT)
            day.write_text(generated.model_dump_json(), encoding="utf-8")
            command = [*skymend, "plan", str(day), "--json"]
            began = time.perf_counter()
            subprocess.run(command, env=os.environ | settings, capture_output=True, check=True)
            each_seconds.append(time.perf_counter() - began)
    seconds = median(each_seconds)
    target = Target("seconds", "s", row.most_s, seconds, seconds <= row.most_s)
    return StartResult(row.name, row.work, each_seconds, [target], target.met)
