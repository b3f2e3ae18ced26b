"""Compiling every kernel ahead of the first repair."""

from functools import cache

import numpy as np

from engine.solver.cuts import violated_cuts
from engine.solver.generation import generate_columns
from engine.solver.kernel.problem import blank_problem
from engine.solver.kernel.windows import tighten
from engine.solver.pool import Pool
from engine.solver.run import Run
from engine.solver.workers import Workers
from engine.work import Budget


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache, by taking one job through every phase."""
    problem = blank_problem(1, 1, 1, 1 - np.eye(2, dtype=np.int64)[None], 1)
    for field in ("destination", "stretchers", "unserved_cost"):
        problem.patients[field] = 1
    for field in ("aircraft", "slots", "stretchers"):
        problem.crews[field] = 1
    problem.crews["duty_end"], problem.crews["rate"], problem.offers["allowed"] = 10, 0.1, True
    tighten(problem)
    with Workers(Budget(1, clock=lambda: 0)) as workers:
        run = Run(problem, [np.zeros(0, np.int16)], workers, deadline=1)
        run.heuristic.improve(run.plan, 1, 1, workers.halt)
        run.enumerator.prepare(1, 1)
        Pool(run, generate_columns(run, 1)).choose(1, 1)
        violated_cuts(run.partition, run.plan, np.array([0.5]), 1, workers, 1).total(
            run.plan, np.zeros(0)
        )
