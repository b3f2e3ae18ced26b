"""Processes for long work that must yield to repairs, and stop at once when asked."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from repair_service.operations.compile_cache import use_compile_cache


@contextmanager
def background_pool(processes: int, nice: int) -> Iterator[Executor]:
    """Its processes end with the block or with the service, whatever they are doing."""
    context = multiprocessing.get_context("spawn")
    far_end, lifeline = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(processes, context, _prepare, (far_end, nice))
    try:
        yield pool
    finally:
        lifeline.close()
        pool.shutdown(wait=False, cancel_futures=True)
        far_end.close()


def _prepare(lifeline: Connection, nice: int) -> None:
    def end_when_cut() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    # A terminal signals every process at once, and it is for the service to stop these.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Before any thread starts: Linux keeps a priority for each, which new ones inherit.
    if hasattr(os, "nice"):
        os.nice(nice)
    threading.Thread(target=end_when_cut, daemon=True).start()
    use_compile_cache()
