"""A cut removes the fractional solution, and no plan."""

import numpy as np
import pytest

from engine.solver.cuts import violated_cuts
from engine.solver.generation import generate_columns
from engine.solver.pool import Pool
from simulations.days import generate_day
from tests.engine.solver.problems import prepared_search, works_of

pytestmark = pytest.mark.usefixtures("warm_solver")


def test_cuts_break_the_fractional_solution_and_hold_for_plans():
    [work] = works_of(generate_day(1, requests=35, aircraft=14))
    with prepared_search(work) as state:
        pool = Pool(state, generate_columns(state, 1))
        relaxation = pool.new_relaxation()
        relaxation.solve(seconds=300)
        split = relaxation.columns, relaxation.shares

        cuts = violated_cuts(state.master, *split, 20, state.workers, until=300)

        never = np.zeros(1, np.int64)
        plans = [state.heuristic.improve(state.plan, 50, seed, never) for seed in range(40)]
    assert len(cuts) > 0
    assert (relaxation.shares @ cuts.coefficients(relaxation.columns) > cuts.most + 0.01).all()
    assert all((cuts.coefficients(plan).sum(axis=0) <= cuts.most).all() for plan in plans)
    duals = -np.arange(1.0, len(cuts) + 1)
    assert cuts.total(pool.columns, duals) == pytest.approx(cuts.coefficients(pool.columns) @ duals)
