"""Two aircraft swap all that they do after some moment at which both are empty.

Removing and inserting jobs cannot do that in one step. From the start, it swaps whole routes.
"""

import numpy as np

from engine.solver.kernel.insertion import Workspace
from engine.solver.kernel.jit import Steps, Whole, inlined
from engine.solver.kernel.legs import min_transit
from engine.solver.kernel.problem import ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.working_plan import WorkingPlan, assign

_PARTNERS = 8


@inlined
def exchange_tails(
    problem: ProblemData, plan: WorkingPlan, one: Whole, workspace: Workspace
) -> None:
    """Cut this aircraft's route at random, and make the best exchange with a few others."""
    cut = np.random.randint(max(1, plan.routes[one].length))
    while cut > 0 and plan.visits[one, cut].stretchers > 0:
        cut -= 1
    least, partner, partners_cut = np.inf, -1, 0
    first = np.random.randint(len(plan.routes))
    for turn in range(min(_PARTNERS, len(plan.routes))):
        other = (first + turn) % len(plan.routes)
        for place in range(plan.routes[other].length + 1 if other != one else 0):
            is_empty = plan.visits[other, place].stretchers == 0
            if not (is_empty and _may_follow(problem, plan, one, cut, other, place)):
                continue
            if _may_follow(problem, plan, other, place, one, cut):
                extra = _extra_cost(problem, plan, one, cut, other, place, workspace)
                if extra < np.inf:
                    extra += _extra_cost(problem, plan, other, place, one, cut, workspace)
                if extra < least and abs(extra) > 1e-6:
                    least, partner, partners_cut = extra, other, place
    if partner >= 0:
        own = _spliced(plan, one, cut, partner, partners_cut, workspace.trial)
        others = _spliced(plan, partner, partners_cut, one, cut, workspace.trial[own:])
        assign(problem, plan, one, workspace.trial[:own], workspace.schedule)
        assign(problem, plan, partner, workspace.trial[own : own + others], workspace.schedule)


@inlined
def _may_follow(
    problem: ProblemData, plan: WorkingPlan, head: Whole, cut: Whole, tail: Whole, place: Whole
) -> bool:
    last, following = plan.visits[head, cut], plan.visits[tail, place + 1]
    vehicle_type = plan.routes[head].vehicle_type
    transit = min_transit(problem, vehicle_type, last.airport, following.airport)
    fits = cut + plan.routes[tail].length - place <= plan.steps.shape[1]
    return bool(fits and last.earliest + transit <= following.latest)


@inlined
def _extra_cost(
    problem: ProblemData,
    plan: WorkingPlan,
    head: Whole,
    cut: Whole,
    tail: Whole,
    place: Whole,
    workspace: Workspace,
) -> float:
    route = plan.routes[head]
    steps = workspace.trial[: _spliced(plan, head, cut, tail, place, workspace.trial)]
    cost = cost_route(problem, route.vehicle_type, steps, True, workspace.schedule)
    return float(cost - route.cost)


@inlined
def _spliced(
    plan: WorkingPlan, head: Whole, cut: Whole, tail: Whole, place: Whole, steps: Steps
) -> Whole:
    """Write one route's steps up to its cut and the other's from its own. Gives their number."""
    length = cut + plan.routes[tail].length - place
    for at in range(length):
        steps[at] = plan.steps[head, at] if at < cut else plan.steps[tail, at - cut + place]
    return length
