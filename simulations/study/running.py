"""A study's days, spread over this machine's cores or over a Dask cluster."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from contextlib import contextmanager

import engine
from engine import InputError
from simulations.study.cases import Case
from simulations.study.outcomes import Outcome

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


def run_study(
    cases: Sequence[Case], sweeps: bool, workers: Executor, day_done: Callable[[], object]
) -> list[Outcome]:
    """In the order of the cases, whatever the order in which they finish."""
    # One worker compiles the kernels, and the others find them in the cache.
    workers.submit(engine.warm_up).result()
    days = [workers.submit(_study_day, case, sweeps) for case in cases]
    for day in as_completed(days):
        day.result()
        day_done()
    return [outcome for day in days for outcome in day.result()]


def _study_day(case: Case, sweeps: bool) -> list[Outcome]:
    # The optimiser takes seconds to import, and only the workers need it.
    from simulations.study.policies import study_day

    return study_day(case, sweeps)
