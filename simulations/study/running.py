"""A study's days, spread over this machine's cores or over a Dask cluster."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, as_completed

import engine
from simulations.study.cases import Case
from simulations.study.design import Design
from simulations.study.outcomes import Outcome


def run_study(
    cases: Sequence[Case],
    sweeps: bool,
    design: Design,
    workers: Executor,
    day_done: Callable[[], object],
) -> list[Outcome]:
    """In the order of the cases, whatever the order in which they finish."""
    # One worker compiles the kernels, and the others find them in the cache.
    workers.submit(engine.warm_up).result()
    days = [workers.submit(_study_day, case, sweeps, design) for case in cases]
    for day in as_completed(days):
        day.result()
        day_done()
    return [outcome for day in days for outcome in day.result()]


def _study_day(case: Case, sweeps: bool, design: Design) -> list[Outcome]:
    # The optimiser takes seconds to import, and only the workers need it.
    from simulations.study.policies import study_day

    return study_day(case, sweeps, design)
