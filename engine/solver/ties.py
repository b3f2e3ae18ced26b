"""Choosing among equal plans where flying is free: at a rate of nothing, or below a minimum."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.solver.kernel.legs import with_no_free_flying
from engine.solver.kernel.problem import ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule
from engine.solver.params import SearchParams
from engine.solver.precedence import objective_of, search_with_waits
from engine.solver.search_state import TOLERANCE, Outcome
from engine.solver.waits import editable, with_waits
from engine.work import Budget, part_of

_TIE_BREAK_RATE = 0.002  # A minute. It is just above the tolerance, so that every minute counts.


def has_free_flying(problem: ProblemData) -> bool:
    free_of_charge = with_no_free_flying(problem, _TIE_BREAK_RATE) is not None
    return free_of_charge or bool(problem.vehicle_types["minimum"].any())


def with_least_flying(
    problem: ProblemData, best: Outcome, budget: Budget, params: SearchParams
) -> Outcome:
    """The first plan that charges for all its flying and is truly no worse, or else `best`."""
    if with_no_free_flying(problem, _TIE_BREAK_RATE) is None and not _is_topped_up(problem, best):
        return best
    for paid in _with_all_flying_paid(problem, best):
        found = search_with_waits(
            paid, best.routes, part_of(budget, budget.remaining), None, params
        )
        if (objective := objective_of(problem, found.routes)) <= best.objective + TOLERANCE / 2:
            return replace(best, routes=found.routes, unserved=found.unserved, objective=objective)
    return best


def _is_topped_up(problem: ProblemData, best: Outcome) -> bool:
    """Whether some aircraft flies less than its minimum pays for."""
    types, schedule = problem.vehicle_types, new_schedule(problem)
    type_of = np.repeat(range(len(types)), types["aircraft"]).tolist()
    held = with_waits(problem, best.routes)
    for vehicle_type, steps in zip(type_of, best.routes, strict=True):
        cost_route(held, vehicle_type, steps, True, schedule)
        if schedule.totals[0]["top_up"] > 0:
            return True
    return False


def _with_all_flying_paid(problem: ProblemData, best: Outcome) -> Iterator[ProblemData]:
    """A minimum becomes a call-out. If that moves patients for the worse, each keeps its type."""
    paid = editable(with_no_free_flying(problem, _TIE_BREAK_RATE) or problem)
    types = paid.vehicle_types
    has_minimums = types["minimum"].any()
    types["callout"] = np.maximum(types["callout"], types["minimum"] * ~types["has_flown"])
    types["minimum"] = 0
    yield paid
    if has_minimums:
        kept = np.zeros(paid.assignments.shape, np.bool_)
        kept[:, paid.jobs :] = True
        type_of = np.repeat(range(len(types)), types["aircraft"])
        for vehicle_type, steps in zip(type_of, best.routes, strict=True):
            kept[vehicle_type, steps[steps >= 0]] = True
        assignments = paid.assignments.copy()
        assignments["allowed"] &= kept
        yield paid._replace(assignments=assignments)
