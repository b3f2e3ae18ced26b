"""Cheapest insertion."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Ints, Steps, Whole, inlined, kernel
from engine.solver.kernel.legs import estimated_cost, min_flight_time, min_transit, turnaround
from engine.solver.kernel.problem import ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import Schedule
from engine.solver.kernel.windows import min_time_cost
from engine.solver.kernel.working_plan import WorkingPlan, assign, window


class Workspace(NamedTuple):
    trial: Steps
    removed: Ints
    schedule: Schedule


@kernel
def insert_jobs(
    problem: ProblemData,
    plan: WorkingPlan,
    jobs: Ints,
    blink: float,
    opening: float,
    workspace: Workspace,
) -> None:
    """Put each job, in this order, where it adds least. One that adds too much stays unserved.

    `blink` is the chance of overlooking an aircraft. An idle one's cost is weighed by `opening`:
    below 1, it counts on later jobs to share it.
    """
    for job in jobs:
        least = problem.patients[job].unserved_cost
        chosen = pickup_at = dropoff_at = -1
        for aircraft in range(len(plan.routes)):
            route = plan.routes[aircraft]
            if (
                not problem.assignments[route.vehicle_type, job].allowed
                or problem.patients[job].counted > route.slots
            ):
                continue
            if blink > 0 and np.random.random() < blink:
                continue
            weight = opening if route.length == 0 else 1.0
            extra, first, second = _best_places(
                problem, plan, aircraft, job, least / weight, workspace
            )
            if first >= 0:
                least, chosen, pickup_at, dropoff_at = extra * weight, aircraft, first, second
        if chosen >= 0:
            length = _with_job(plan, chosen, job, pickup_at, dropoff_at, workspace)
            assign(problem, plan, chosen, workspace.trial[:length], workspace.schedule)


@inlined
def _best_places(
    problem: ProblemData,
    plan: WorkingPlan,
    aircraft: Whole,
    job: Whole,
    least: float,
    workspace: Workspace,
) -> tuple[float, Whole, Whole]:
    """The least extra cost below `least`, and the steps before which the job gets on and off."""
    route, visits, details = plan.routes[aircraft], plan.visits[aircraft], problem.patients[job]
    vehicle_type, origin = route.vehicle_type, details.origin
    assignment = problem.assignments[vehicle_type, job]
    room = problem.vehicle_types[vehicle_type].stretchers - details.stretchers
    end, opens, closes = window(problem, vehicle_type, ~job)
    longest = assignment.ride_limit + turnaround(problem, end)
    pickup_at = dropoff_at = -1
    for first in range(route.length + 1):
        before = visits[first]
        time = before.earliest + min_transit(problem, vehicle_type, before.airport, origin)
        time = max(time, assignment.first_pickup)
        if time > assignment.last_pickup:
            break
        if before.stretchers > room or time > visits[first + 1].latest:
            continue
        # The job may fill what is paid for already, so the estimate credits it with all of that.
        extra = assignment.surcharge - route.idle_cost
        extra += min_time_cost(problem, vehicle_type, job, time)
        extra += _detour(problem, vehicle_type, before.airport, origin, visits[first + 1].airport)
        here, ridden, legs = origin, 0, 0
        for second in range(first, route.length + 1 if extra < least else first):
            after, transit = visits[second + 1], min_transit(problem, vehicle_type, here, end)
            free = max(time + transit, opens)
            if free > closes or ridden + transit > longest:
                break
            in_time = free + min_transit(problem, vehicle_type, end, after.airport) <= after.latest
            if in_time and extra + _detour(problem, vehicle_type, here, end, after.airport) < least:
                steps = workspace.trial[: _with_job(plan, aircraft, job, first, second, workspace)]
                cost = cost_route(problem, vehicle_type, steps, True, workspace.schedule)
                if cost - route.cost < least:
                    least, pickup_at, dropoff_at = cost - route.cost, first, second
            onward = min_transit(problem, vehicle_type, here, after.airport)
            time, ridden = max(time + onward, after.earliest), ridden + onward
            here, legs = after.airport, legs + (after.airport != here)
            if time > after.latest or after.stretchers > room:
                break
            if here == end or legs >= details.max_legs:
                break
    return least, pickup_at, dropoff_at


@inlined
def _detour(
    problem: ProblemData, vehicle_type: Whole, before: Whole, via: Whole, after: Whole
) -> float:
    """About what a stop between two others adds."""
    there = min_flight_time(problem, vehicle_type, before, via)
    onward = min_flight_time(problem, vehicle_type, via, after)
    direct = min_flight_time(problem, vehicle_type, before, after)
    return estimated_cost(problem, vehicle_type, there + onward - direct)


@inlined
def _with_job(
    plan: WorkingPlan,
    aircraft: Whole,
    job: Whole,
    first: Whole,
    second: Whole,
    workspace: Workspace,
) -> Whole:
    """Write the longer route to `workspace.trial`, and return its length."""
    length = plan.routes[aircraft].length
    for place in range(length):
        workspace.trial[place + (place >= first) + (place >= second)] = plan.steps[aircraft, place]
    workspace.trial[first], workspace.trial[second + 1] = job, ~job
    return length + 2
