"""An instance as the optimiser's `ProblemData`.

Each node is an airport of its own. The start of service is the takeoff at a pickup and the landing
at a dropoff, so a leg lasts for the service at its origin and then the drive.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine import Budget
from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.problem import ProblemData, blank_problem
from engine.solver.kernel.profiles import Profile, matrices_for
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule
from engine.solver.kernel.windows import tighten
from engine.solver.search import search
from simulations.darp.instance import Instance

_TICKS_PER_UNIT = 10**7


@dataclass(frozen=True)
class Answer:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """The last two mean that some request is not served: provably, or when time ran out."""
    cost: float | None
    bound: float | None
    routes: list[list[int]]
    columns: int
    seconds: float


def solve_instance(instance: Instance, budget: Budget) -> Answer:
    problem = _as_problem(instance)
    stay_home = np.zeros(0, np.int16)
    if cost_route(problem, 0, stay_home, True, new_schedule(problem)) == np.inf:
        return Answer("infeasible", None, None, [], 0, budget.elapsed)
    outcome = search(problem, [stay_home] * instance.vehicles, budget)
    if outcome.unserved:
        hopeless = outcome.bound > _longest_total(instance)
        return Answer(
            "infeasible" if hopeless else "unknown", None, None, [], outcome.columns, budget.elapsed
        )
    routes = [_nodes(steps, instance.requests) for steps in outcome.routes if len(steps)]
    if not all(map(instance.allows, routes)):
        raise RuntimeError("the optimiser gave a route that breaks the instance's rules")
    cost = instance.cost(routes)
    bound = max(0.0, cost - (outcome.objective - outcome.bound))
    return Answer(
        "optimal" if outcome.proven else "feasible",
        cost,
        bound,
        routes,
        outcome.columns,
        budget.elapsed,
    )


def _as_problem(instance: Instance) -> ProblemData:
    requests = instance.requests
    _, x, y, service, demand, earliest, latest = np.array(instance.nodes).T
    pickups, dropoffs = 1 + np.arange(requests), 1 + requests + np.arange(requests)
    # Legs round down, so that no route is lost to rounding.
    legs = _ticks(service)[:, None] + (
        np.hypot(x - x[:, None], y - y[:, None]) * _TICKS_PER_UNIT
    ).astype(np.int64)
    np.fill_diagonal(legs, 0)
    matrices = matrices_for([Profile(legs)], turnaround=np.zeros(len(legs), np.int64))
    problem = blank_problem(requests, requests, 1, matrices, instance.capacity)._replace(
        may_hold=True
    )

    patients = problem.patients
    patients["origin"], patients["destination"] = pickups, dropoffs
    patients["ready"], patients["pickup_before"] = (
        _ticks(earliest[pickups]),
        _ticks(latest[pickups]),
    )
    patients["dropoff_after"], patients["deadline"] = (
        _ticks(earliest[dropoffs]),
        _ticks(latest[dropoffs]),
    )
    patients["stretchers"] = demand[pickups]
    patients["unserved_cost"] = 2 * _longest_total(instance) + 1

    vehicle = problem.vehicle_types[0]
    vehicle["aircraft"], vehicle["slots"], vehicle["stretchers"] = (
        instance.vehicles,
        requests,
        instance.capacity,
    )
    vehicle["airport"], vehicle["last_airport"] = 0, len(instance.nodes) - 1
    vehicle["ready"], vehicle["duty_end"] = _ticks(earliest[0]), _ticks(latest[-1])
    if instance.max_duration < latest[-1] - earliest[0]:
        vehicle["duty_span"] = _ticks(instance.max_duration)
    vehicle["rate"] = 1 / _TICKS_PER_UNIT

    problem.assignments["allowed"] = True
    problem.assignments["ride_limit"] = _ticks(instance.max_ride + service[pickups])
    # Legs are billed by their length, which includes service. Service is free.
    problem.assignments["surcharge"] = -service[pickups] - service[dropoffs]
    tighten(problem)
    return problem


def _longest_total(instance: Instance) -> float:
    """No solution costs more."""
    return instance.vehicles * instance.max_duration


def _ticks(time: Floats | float) -> Ints:
    return np.asarray(np.rint(time * _TICKS_PER_UNIT), np.int64)


def _nodes(steps: Steps, requests: int) -> list[int]:
    visits = [1 + step if step >= 0 else 1 + requests + ~step for step in steps.tolist()]
    return [0, *visits, 2 * requests + 1]
