"""Where long work runs: on this machine's cores, or on a Dask cluster."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from engine import InputError

_CONNECT_TIMEOUT_S = 10


@contextmanager
def local_workers(count: int) -> Iterator[Executor]:
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def dask_workers(scheduler: str, prepare: Callable[[], object]) -> Iterator[Executor]:
    """`prepare` runs once on every worker."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError.at(scheduler, "needs Dask: pip install 'skymend[dask]'") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError.at(scheduler, f"no Dask scheduler answers there: {error}") from None
    with client:
        client.run(prepare)
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
