"""Large neighbourhood search inside the pool: CP-SAT completes part of the plan from its columns.

That needs no pricing, so it can free twice the jobs that a subproblem can, on two cores at once.
"""

from functools import partial

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Floats
from engine.solver.pool import Pool
from engine.solver.search_state import SearchState
from engine.solver.subproblems import most_of_plan

_AT_ONCE = 2  # Not the number of threads, on which the plan must not depend.
_COLUMNS_READ = 100_000
_FIRST_JOBS, _FIRST_COLUMNS = 50, 600
_PATIENCE = 4


def search_pool(state: SearchState, pool: Pool, share: float, until: float) -> None:
    """Try neighbourhoods, each for this share of the time, until several in a row bring nothing.

    One that CP-SAT cannot finish is followed by a smaller, and one that it exhausts by a larger.
    """
    neighbourhood = partial(_neighbourhood, state, pool, *pool.best(_COLUMNS_READ))
    jobs, most, failures = _FIRST_JOBS, _FIRST_COLUMNS, 0
    while failures < _PATIENCE and state.may_go_on(until):
        offers = [neighbourhood(jobs) for _ in range(_AT_ONCE)]
        plan, before = state.like_jobs.merged(state.plan), state.objective
        exhausted = pool.choose_among(
            [Columns.join([plan, offer[np.arange(min(most, len(offer)))]]) for offer in offers],
            min(until, state.share_spent + share),
        )
        improved = state.objective < before
        if not exhausted:
            jobs = int(0.9 * jobs)
        elif not improved and max(map(len, offers)) > most:
            most = int(1.6 * most)
            continue
        elif not improved:
            jobs += 3
        failures = 0 if improved else failures + 1


def _neighbourhood(
    state: SearchState, pool: Pool, columns: Columns, reduced_costs: Floats, jobs: int
) -> Columns:
    """The columns that could be in a better plan which keeps all but about so many jobs' routes."""
    master, certificate = state.master, pool.certificate
    fixed = state.like_jobs.merged(most_of_plan(state, jobs, certificate.duals))
    spent = np.maximum(0, certificate.reduced_costs(fixed)).sum()
    fits = master.fits(columns, master.right_sides - master.matrix(fixed).sum(axis=1))
    return columns[fits & (reduced_costs <= pool.gap - spent)]
