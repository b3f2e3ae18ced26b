"""A plan that insertion can change in place, with what rules most places out at a glance."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.legs import min_transit, turnaround
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import Schedule
from engine.solver.kernel.windows import first_takeoff

ROUTE = record(
    vehicle_type=np.int64,
    length=np.int64,
    slots=np.int64,
    cost=np.float64,
    idle_cost=np.float64,  # Paid for no flying: detention, and any top-up to a minimum.
    touched=np.bool_,
)
# The times bound the takeoff after the step. They are necessary, and not sufficient.
VISIT = record(
    airport=np.int64,
    stretchers=np.int64,  # In use after it.
    earliest=np.int64,
    latest=np.int64,
)


class WorkingPlan(NamedTuple):
    """A row for each aircraft. Each pickup in `steps` has its dropoff, where it really happens."""

    routes: Records
    steps: Steps
    visits: Records
    """The start, each step, and the end."""
    holder: Ints
    """By job: its aircraft, or -1."""


@kernel
def assign(
    problem: ProblemData, plan: WorkingPlan, aircraft: Whole, steps: Steps, schedule: Schedule
) -> None:
    """Give the aircraft this route. `steps` must not be a row of the plan."""
    route, own = plan.routes[aircraft], plan.steps[aircraft]
    route.cost = cost_route(problem, route.vehicle_type, steps, True, schedule)
    route.idle_cost = schedule.totals[0].detention + schedule.totals[0].top_up
    route.slots, route.touched = problem.vehicle_types[route.vehicle_type].slots, True
    route.length = len(steps)
    for place in range(len(own)):
        own[place] = steps[place] if place < len(steps) else NO_STEP
    if route.cost < np.inf:
        route.length = _write_as_flown(problem, schedule, own)
    for place in range(len(own)):
        own[place] = own[place] if place < route.length else NO_STEP
        if own[place] >= 0:
            plan.holder[own[place]] = aircraft
            route.slots -= problem.patients[own[place]].counted
    _fill_visits(problem, route.vehicle_type, own[: route.length], plan.visits[aircraft])


@inlined
def copy_routes(source: WorkingPlan, target: WorkingPlan, changes: Records, whole: Flag) -> None:
    """Those that `changes` marks as touched, or the whole plan."""
    for aircraft in range(len(source.routes)):
        if whole or changes[aircraft].touched:
            target.routes[aircraft] = source.routes[aircraft]
            for place in range(source.steps.shape[1]):
                target.steps[aircraft, place] = source.steps[aircraft, place]
            for place in range(source.routes[aircraft].length + 2):
                target.visits[aircraft, place] = source.visits[aircraft, place]
    for job in range(len(source.holder)):
        target.holder[job] = source.holder[job]


@inlined
def window(problem: ProblemData, vehicle_type: Whole, step: Whole) -> tuple[Whole, Whole, Whole]:
    """The step's airport, and the first and last time of the takeoff after it."""
    patient = step if step >= 0 else ~step
    details, assignment = problem.patients[patient], problem.assignments[vehicle_type, patient]
    if step >= 0:
        return details.origin, assignment.first_pickup, assignment.last_pickup
    stay = turnaround(problem, details.destination)
    return details.destination, details.dropoff_after + stay, assignment.last_dropoff + stay


@inlined
def _write_as_flown(problem: ProblemData, schedule: Schedule, steps: Steps) -> Whole:
    """At each stop, those who get off and then those who get on. Gives the number of steps."""
    totals, length, boarded = schedule.totals[0], 0, 0
    for stop in range(totals.last_stop + 1):
        for index in range(boarded):
            if schedule.rides[index].alighted == stop:
                steps[length] = ~schedule.rides[index].patient
                length += 1
        while boarded < totals.rides and schedule.rides[boarded].boarded == stop:
            if schedule.rides[boarded].patient < problem.jobs:
                steps[length] = schedule.rides[boarded].patient
                length += 1
            boarded += 1
    return length


@inlined
def _fill_visits(problem: ProblemData, vehicle_type: Whole, steps: Steps, visits: Records) -> None:
    vehicle, start, end = problem.vehicle_types[vehicle_type], visits[0], visits[len(steps) + 1]
    start.airport, start.stretchers, start.latest = vehicle.airport, 0, NEVER
    start.earliest = first_takeoff(problem, vehicle_type)
    for rider in range(vehicle.first_rider, vehicle.first_rider + vehicle.riders):
        start.stretchers += problem.patients[rider].stretchers
    for place in range(len(steps)):
        before, visit, step = visits[place], visits[place + 1], steps[place]
        visit.airport, opens, visit.latest = window(problem, vehicle_type, step)
        transit = min_transit(problem, vehicle_type, before.airport, visit.airport)
        visit.earliest = max(opens, before.earliest + transit)
        needed = problem.patients[step if step >= 0 else ~step].stretchers
        visit.stretchers = before.stretchers + (needed if step >= 0 else -needed)
    end.airport = vehicle.last_airport
    home_by = vehicle.duty_end + turnaround(problem, end.airport)
    end.latest = NEVER if vehicle.may_end_away else home_by
    for place in range(len(steps), 0, -1):
        visit, after = visits[place], visits[place + 1]
        transit = min_transit(problem, vehicle_type, visit.airport, after.airport)
        visit.latest = min(visit.latest, after.latest - transit)
