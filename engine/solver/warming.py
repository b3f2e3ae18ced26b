"""Compiling every kernel ahead of the first repair, by taking one job through every phase.

Each half runs without the other, so two processes can compile them side by side.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from numba.core import event

from engine.solver.columns import Columns
from engine.solver.cuts import violated_cuts
from engine.solver.kernel.compiler import KERNELS
from engine.solver.kernel.problem import ProblemData, blank_problem
from engine.solver.kernel.profiles import Profile, matrices_for
from engine.solver.kernel.windows import tighten
from engine.solver.like_jobs import LikeJobs
from engine.solver.master import MasterProblem
from engine.solver.pricing import Pricer, PricingRequest
from engine.solver.search_state import SearchState
from engine.solver.workers import Workers
from engine.work import Budget


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    warm_up_heuristic()
    warm_up_proof()


def warm_up_heuristic() -> None:
    with _workers() as workers:
        state = SearchState(_one_job(), [np.zeros(0, np.int16)], workers, deadline=1)
        state.heuristic.improve(state.plan, 1, True, workers.halt)


def warm_up_proof() -> None:
    problem, idle_cost = _one_job(), np.zeros(1)
    tighten(problem)
    column = Columns.of(np.zeros(1, np.int64), np.ones(1), np.array([[0, ~0]], np.int16), 1)
    with _workers() as workers:
        master = MasterProblem.of(problem, idle_cost)
        violated_cuts(master, column, np.array([0.5]), 1, workers, 1).total(column, np.zeros(0))
        pricer = Pricer(LikeJobs(problem, [np.zeros(0, np.int16)]), workers)
        pricer.build_graphs(1, 1, share=True)
        # This comes last because it calls `cost_route`, which the other half has cached by now.
        pricer.price(PricingRequest(np.zeros(1), np.zeros(1), most=2), idle_cost, 1)


@contextmanager
def watching_compiler(
    before: Callable[[str], None] | None = None, after: Callable[[str], None] | None = None
) -> Iterator[None]:
    """Within the block, these get the name of each kernel that is compiled rather than loaded."""

    def tell(listener: Callable[[str], None] | None, function: Any) -> None:
        if listener and function.__qualname__ in KERNELS:
            listener(function.__qualname__)

    class Watcher(event.Listener):
        def on_start(self, compilation: Any) -> None:
            tell(before, compilation.data["dispatcher"])

        def on_end(self, compilation: Any) -> None:
            tell(after, compilation.data["dispatcher"])

    with event.install_listener("numba:compile", Watcher()):
        yield


def _workers() -> Workers:
    return Workers(Budget(1, clock=lambda: 0))


def _one_job() -> ProblemData:
    matrices = matrices_for([Profile(1 - np.eye(2, dtype=np.int64))], np.zeros(2, np.int64))
    problem = blank_problem(1, 1, 1, matrices, 1)
    for field in ("destination", "stretchers", "unserved_cost"):
        problem.patients[field] = 1
    for field in ("aircraft", "slots", "stretchers"):
        problem.vehicle_types[field] = 1
    problem.vehicle_types["duty_end"] = 10
    problem.vehicle_types["rate"] = 0.1
    problem.assignments["allowed"] = True
    return problem
