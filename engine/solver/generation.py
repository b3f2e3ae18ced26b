"""Column generation: the master problem's relaxation over every route, from a few of them."""

from dataclasses import dataclass

import numpy as np

from engine.solver.box import Box
from engine.solver.columns import Columns
from engine.solver.duals import Certificate, Duals
from engine.solver.pricing import PricingRequest
from engine.solver.relaxation import Relaxation
from engine.solver.search_state import SearchState

# These three are shares of a typical job's cost.
_NEAR_ENOUGH = 0.05  # For each 30 jobs. The last rounds gain too little to be worth their time.
_MARGIN = 0.1  # Columns that nearly improve the relaxation are likely to in the next round.
_SMALL_GAP = 1.0  # With inherited dual values, a pool across it is quicker than more rounds.

_COLUMNS_PER_TYPE = 16
_COLUMNS_PER_JOB = 4
_FIRST_EFFORT = 200_000


@dataclass(frozen=True)
class RootRelaxation:
    certificate: Certificate
    """Holds for every lawful route."""
    columns: Columns
    basis: Columns
    """The columns of the last solution."""
    job_cost: float
    """What a typical job costs to fly, as a scale for everything measured in money."""
    left_out: float
    """How many jobs the last solution leaves unserved."""


def generate_columns(state: SearchState, until: float) -> RootRelaxation:
    """Alternate between pricing and the restricted master until no route improves it.

    It starts from `state.duals`, if there are any.
    """
    master, deadline, box = state.master, state.by(until), Box(state)
    relaxation = Relaxation(master, box.limits())
    relaxation.add(state.like_jobs.merged(state.plan))
    most = max(_COLUMNS_PER_TYPE, _COLUMNS_PER_JOB * master.jobs // len(master.aircraft))
    margin = _MARGIN * box.job_cost
    near_enough = _NEAR_ENOUGH * box.job_cost * max(1, master.jobs / 30)
    duals = probe = state.duals or Duals.of_jobs(master, box.centre)
    best, effort, stride = None, _FIRST_EFFORT, 1.0
    while True:
        request = PricingRequest(probe.jobs, probe.entry_values() + margin, most, margin, effort)
        found = state.pricer.price(request, state.heuristic.idle_cost, deadline)
        certificate = Certificate.of(master, probe, found.least)
        previous, best = (
            best,
            certificate if best is None or certificate.bound > best.bound else best,
        )
        state.prove(best.bound)
        improving = relaxation.add(found.columns[duals.gains(found.columns) < -1e-6])
        relaxation.add(found.columns)
        if state.duals and state.objective - best.bound < _SMALL_GAP * box.job_cost:
            break

        stuck = previous is not None and not improving and stride == 1
        solved = (stuck and found.finished) or abs(relaxation.value - best.bound) < near_enough
        if (solved and not relaxation.pressed.any()) or not state.may_go_on(until):
            break
        if solved:
            box.move(duals.jobs, relaxation.pressed, growth=8)
        elif best is not previous:
            box.move(best.duals.jobs, relaxation.pressed, growth=1.5)
        effort *= 8 if stuck and not found.finished else 1
        # After a step that overshot, the next one stays nearer to the best dual values.
        stride = (
            float(np.clip(stride * (0.5 if best is previous else 2), 0.1, 1)) if improving else 1
        )
        relaxation.confine(*box.limits())
        if (solution := relaxation.solve(deadline - state.workers.elapsed)) is None:
            break
        duals, probe = solution, best.toward(solution, stride)
    state.duals = best.duals
    state.columns = max(state.columns, len(relaxation.columns))
    return RootRelaxation(
        best, relaxation.columns, relaxation.basis(), box.job_cost, relaxation.left_out
    )
