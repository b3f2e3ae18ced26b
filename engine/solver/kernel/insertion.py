"""Good plans without proof: cheapest insertion, and ruin and recreate on top of it."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.legs import estimated_cost, min_flight_time
from engine.solver.kernel.problem import NO_STEP, ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import Schedule

ROUTE = record(
    vehicle_type=np.int64,
    length=np.int64,
    slots=np.int64,
    cost=np.float64,
    idle_cost=np.float64,  # Paid for no flying: detention, and any top-up to a minimum.
    touched=np.bool_,
)

_MOST_ROUTES_RUINED = 4
_BLINK = 0.1  # The chance that recreating overlooks an aircraft.


class WorkingPlan(NamedTuple):
    """A plan with a row for each aircraft. Each pickup in `steps` has its dropoff."""

    routes: Records
    steps: Steps
    holder: Ints
    """By job: its aircraft, or -1."""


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

    An idle aircraft's cost is weighed by `opening`: below 1, it counts on later jobs to share it.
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
            steps = workspace.trial[
                : _with_job(plan, chosen, job, pickup_at, dropoff_at, workspace)
            ]
            _assign(problem, plan, chosen, steps, workspace)


@kernel
def anneal(
    problem: ProblemData,
    best: WorkingPlan,
    current: WorkingPlan,
    trial: WorkingPlan,
    neighbours: Ints,
    rounds: int,
    temperature: float,
    seed: int,
    workspace: Workspace,
    halt: Ints,
) -> None:
    """Improve `best`. The three plans start out equal. The temperature falls to a fiftieth."""
    np.random.seed(seed)
    best_cost = current_cost = _objective(problem, best)
    for done in range(rounds):
        if halt[0]:
            return
        count = _ruin(problem, trial, neighbours[np.random.randint(problem.jobs)], workspace)
        insert_jobs(
            problem,
            trial,
            workspace.removed[:count],
            _BLINK,
            np.random.uniform(0.2, 1.0),
            workspace,
        )
        cost = _objective(problem, trial)
        if cost < current_cost - temperature * 0.02 ** (done / rounds) * np.log(np.random.random()):
            current_cost = cost
            _copy(trial, current, trial.routes, np.bool_(False))
        else:
            _copy(current, trial, trial.routes, np.bool_(False))
        if current_cost < best_cost - 1e-6:
            best_cost = current_cost
            _copy(current, best, trial.routes, np.bool_(True))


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
    route, details = plan.routes[aircraft], problem.patients[job]
    vehicle_type, origin, destination = route.vehicle_type, details.origin, details.destination
    # The job may fill what is paid for already, so the screen below credits it with all of that.
    fixed = problem.assignments[route.vehicle_type, job].surcharge - route.idle_cost
    pickup_at = dropoff_at = -1
    for first in range(route.length + 1):
        before, after = _airports_around(problem, plan, aircraft, first)
        to_origin = _detour(problem, vehicle_type, before, origin, after)
        for second in range(first, route.length + 1):
            if second == first:
                left, right = origin, after
            else:
                left, right = _airports_around(problem, plan, aircraft, second)
            added = to_origin + _detour(problem, vehicle_type, left, destination, right)
            if fixed + estimated_cost(problem, vehicle_type, added) < least:
                steps = workspace.trial[: _with_job(plan, aircraft, job, first, second, workspace)]
                extra = (
                    cost_route(
                        problem, route.vehicle_type, steps, np.bool_(True), workspace.schedule
                    )
                    - route.cost
                )
                if extra < least:
                    least, pickup_at, dropoff_at = extra, first, second
    return least, pickup_at, dropoff_at


@inlined
def _detour(
    problem: ProblemData, vehicle_type: Whole, before: Whole, via: Whole, after: Whole
) -> Whole:
    """The flying that a stop between two others adds."""
    there = min_flight_time(problem, vehicle_type, before, via)
    onward = min_flight_time(problem, vehicle_type, via, after)
    return there + onward - min_flight_time(problem, vehicle_type, before, after)


@inlined
def _airports_around(
    problem: ProblemData, plan: WorkingPlan, aircraft: Whole, place: Whole
) -> tuple[Whole, Whole]:
    route = plan.routes[aircraft]
    before, after = (
        problem.vehicle_types[route.vehicle_type].airport,
        problem.vehicle_types[route.vehicle_type].last_airport,
    )
    if place > 0:
        before = _airport_of(problem, plan.steps[aircraft, place - 1])
    if place < route.length:
        after = _airport_of(problem, plan.steps[aircraft, place])
    return before, after


@inlined
def _airport_of(problem: ProblemData, step: Whole) -> Whole:
    return problem.patients[step].origin if step >= 0 else problem.patients[~step].destination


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


@inlined
def _assign(
    problem: ProblemData, plan: WorkingPlan, aircraft: Whole, steps: Steps, workspace: Workspace
) -> None:
    route = plan.routes[aircraft]
    route.cost = cost_route(problem, route.vehicle_type, steps, np.bool_(True), workspace.schedule)
    route.idle_cost = workspace.schedule.totals[0].detention + workspace.schedule.totals[0].top_up
    route.length, route.slots, route.touched = (
        len(steps),
        problem.vehicle_types[route.vehicle_type].slots,
        True,
    )
    for place in range(plan.steps.shape[1]):
        step = steps[place] if place < len(steps) else NO_STEP
        plan.steps[aircraft, place] = step
        if step >= 0:
            plan.holder[step] = aircraft
            route.slots -= problem.patients[step].counted


@inlined
def _ruin(problem: ProblemData, plan: WorkingPlan, nearest: Ints, workspace: Workspace) -> Whole:
    """Take jobs off a few routes near one job, and shuffle them into `workspace.removed`."""
    for aircraft in range(len(plan.routes)):
        plan.routes[aircraft].touched = False
    count, routes = 0, np.random.randint(1, _MOST_ROUTES_RUINED + 1)
    for job in nearest:
        aircraft = plan.holder[job]
        if aircraft == -1:
            count = _remove(plan, job, count, workspace)
        elif aircraft >= 0 and not plan.routes[aircraft].touched:
            share = min(1.0, 1.5 * np.random.random())
            length = 0
            for step in plan.steps[aircraft, : plan.routes[aircraft].length]:
                if step >= 0 and (step == job or np.random.random() < share):
                    count = _remove(plan, step, count, workspace)
                patient = step if step >= 0 else ~step
                if patient >= problem.jobs or plan.holder[patient] == aircraft:
                    workspace.trial[length] = step
                    length += 1
            _assign(problem, plan, aircraft, workspace.trial[:length], workspace)
            routes -= 1
        if routes == 0:
            break
    for job in workspace.removed[:count]:
        plan.holder[job] = -1
    return count


@inlined
def _remove(plan: WorkingPlan, job: Whole, count: Whole, workspace: Workspace) -> Whole:
    plan.holder[job] = -2  # Not to be removed twice.
    place = np.random.randint(count + 1)
    workspace.removed[count] = workspace.removed[place]
    workspace.removed[place] = job
    return count + 1


@inlined
def _objective(problem: ProblemData, plan: WorkingPlan) -> float:
    total = 0.0
    for aircraft in range(len(plan.routes)):
        total += plan.routes[aircraft].cost
    for job in range(problem.jobs):
        total += problem.patients[job].unserved_cost if plan.holder[job] < 0 else 0.0
    return total


@inlined
def _copy(source: WorkingPlan, target: WorkingPlan, changes: Records, whole: Flag) -> None:
    for aircraft in range(len(source.routes)):
        if whole or changes[aircraft].touched:
            target.routes[aircraft] = source.routes[aircraft]
            for place in range(source.steps.shape[1]):
                target.steps[aircraft, place] = source.steps[aircraft, place]
    for job in range(len(source.holder)):
        target.holder[job] = source.holder[job]
