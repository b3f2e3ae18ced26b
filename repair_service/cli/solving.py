"""Running the optimiser in the command's own process."""

import os
import time

import engine
from engine.work import Budget
from repair_service.cli.terminal import working


def warm_up() -> None:
    """Call this before the first `budget`, so that compilation counts toward no time limit."""
    with working("Preparing the optimiser (the first run compiles it, which takes about a minute)"):
        engine.warm_up()


def budget(seconds: float) -> Budget:
    return Budget(seconds, time.monotonic, usable_cores())


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
