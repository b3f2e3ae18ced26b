"""Compiling every kernel ahead of the first repair."""

from functools import cache

import numpy as np

from engine.solver.cuts import violated_cuts
from engine.solver.generation import generate_columns
from engine.solver.kernel.problem import blank_problem
from engine.solver.kernel.profiles import Profile, matrices_for
from engine.solver.kernel.windows import tighten
from engine.solver.pool import Pool
from engine.solver.search_state import SearchState
from engine.solver.workers import Workers
from engine.work import Budget


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache, by taking one job through every phase."""
    matrices = matrices_for([Profile(1 - np.eye(2, dtype=np.int64))], np.zeros(2, np.int64))
    problem = blank_problem(1, 1, 1, matrices, 1)
    for field in ("destination", "stretchers", "unserved_cost"):
        problem.patients[field] = 1
    for field in ("aircraft", "slots", "stretchers"):
        problem.vehicle_types[field] = 1
    (
        problem.vehicle_types["duty_end"],
        problem.vehicle_types["rate"],
        problem.assignments["allowed"],
    ) = 10, 0.1, True
    tighten(problem)
    with Workers(Budget(1, clock=lambda: 0)) as workers:
        state = SearchState(problem, [np.zeros(0, np.int16)], workers, deadline=1)
        state.heuristic.improve(state.plan, 1, 1, workers.halt)
        state.pricer.build_graphs(1, 1)
        Pool(state, generate_columns(state, 1)).choose(1, 1)
        violated_cuts(state.master, state.plan, np.array([0.5]), 1, workers, 1).total(
            state.plan, np.zeros(0)
        )
