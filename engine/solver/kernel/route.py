"""The rules of a route: lay its stops, time them, and cost them.

Every route that the optimiser uses has passed through `cost_route`. The other kernels only decide
which routes are worth asking about.
"""

import numpy as np

from engine.solver.kernel.branching import branch_penalty, most_put_back
from engine.solver.kernel.jit import Flag, Steps, Whole, inlined, kernel
from engine.solver.kernel.just_in_time import leave_just_in_time
from engine.solver.kernel.legs import flight_cost, flight_time, next_open, paid_stay
from engine.solver.kernel.outages import fix_outage_stops, hold_sorties, next_detours
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.schedule import Schedule
from engine.solver.kernel.stops import lay_stops


@kernel
def cost_route(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> float:
    """The route's part of the objective, or infinity if it breaks a rule.

    It takes the cheapest choice of fuel stops and, with outages, of the pickups before which to go
    by the base. It ends away only if it cannot go home.
    """
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    pickups = 0
    for step in steps[: len(steps) if vehicle.outages else 0]:
        pickups += step >= 0
    choices = 1 << min(pickups, 62)
    least, best, detours, way, ends_away, again = np.inf, (0, 0), 0, 0, False, False
    totals.ways = 1
    # Every choice passes through this one call, so that the rules are compiled only once.
    while True:
        cost = _cost_choice(
            problem, vehicle_type, steps, detours, way, go_home, ends_away, schedule
        )
        if again:
            return cost
        if cost < least:
            least, best = cost, (detours, way)
        following = next_detours(detours, vehicle.outages) if pickups else choices
        if way + 1 < totals.ways:
            way += 1
        elif following < choices:
            detours, way = following, 0
        elif least == np.inf and go_home and vehicle.may_end_away and not ends_away:
            detours, way, ends_away = 0, 0, True
        elif least < np.inf and best != (detours, way):
            (detours, way), again = best, True  # The schedule must be left holding the best.
        else:
            return least


@inlined
def _cost_choice(
    problem: ProblemData,
    vehicle_type: Whole,
    steps: Steps,
    detours: Whole,
    way: Whole,
    go_home: Flag,
    ends_away: Flag,
    schedule: Schedule,
) -> float:
    vehicle, ends_home = problem.vehicle_types[vehicle_type], go_home and not ends_away
    if not lay_stops(problem, vehicle_type, steps, detours, way, ends_home, schedule):
        return np.inf
    if ends_away and not _may_end_here(problem, schedule):
        return np.inf
    if not _time_stops(problem, vehicle_type, ends_away, schedule):
        return np.inf
    if vehicle.outages and not fix_outage_stops(problem, vehicle_type, schedule):
        return np.inf
    if vehicle.just_in_time:
        leave_just_in_time(problem, vehicle_type, schedule)
    return _cost_stops(problem, vehicle_type, go_home, schedule)


@inlined
def _may_end_here(problem: ProblemData, schedule: Schedule) -> bool:
    totals, found = schedule.totals[0], False
    for index in range(totals.rides):
        ride = schedule.rides[index]
        found |= ride.alighted == totals.last_stop and problem.patients[ride.patient].may_end_route
    return found


@inlined
def dropoff_cost(problem: ProblemData, patient: Whole, landing: Whole) -> float:
    """What the objective charges for the patient's time. It never falls as the landing moves on."""
    details = problem.patients[patient]
    late = max(0, min(landing, details.late_until) - details.late_from)
    return float(details.delay_rate * (landing - details.delay_from) + details.late_rate * late)


@inlined
def pickup_cost(problem: ProblemData, patient: Whole, takeoff: Whole) -> float:
    """What it charges for a pickup that is later than was promised."""
    details = problem.patients[patient]
    return float(details.retime_rate * max(0, takeoff - details.promised))


@inlined
def _time_stops(
    problem: ProblemData, vehicle_type: Whole, ends_away: Flag, schedule: Schedule
) -> bool:
    """Give each leg its earliest lawful takeoff.

    A ride that lasts too long pushes its pickup back, and the legs are timed again from there.
    Times only rise, and only as far as a rule forces, so the result is the earliest there is.
    """
    totals = schedule.totals[0]
    duty = schedule.rides[totals.rides]
    duty.boarded, duty.alighted, duty.limit = (
        0,
        totals.last_stop,
        problem.vehicle_types[vehicle_type].duty_span,
    )
    retime_from = 0
    while retime_from < totals.last_stop:
        for leg in range(retime_from, totals.last_stop):
            if not _time_leg(problem, vehicle_type, leg, schedule):
                return False
        retime_from = totals.last_stop
        if problem.vehicle_types[vehicle_type].outages:
            retime_from = hold_sorties(problem, vehicle_type, ends_away, schedule)
            if retime_from < 0:
                return False
        for index in range(totals.rides + 1):
            ride = schedule.rides[index]
            held_until = schedule.stops[ride.alighted].landing - ride.limit
            pickup = schedule.stops[ride.boarded]
            if held_until > pickup.takeoff:
                pickup.leave_after = max(pickup.leave_after, held_until)
                retime_from = min(retime_from, ride.boarded)
    return True


@inlined
def _time_leg(problem: ProblemData, vehicle_type: Whole, leg: Whole, schedule: Schedule) -> bool:
    origin, stop = schedule.stops[leg], schedule.stops[leg + 1]
    minutes = flight_time(problem, vehicle_type, origin.airport, stop.airport)
    wanted = origin.leave_after
    if leg > 0:
        wanted = max(wanted, origin.landing + origin.ground)
    if not problem.may_hold:
        wanted = max(wanted, stop.land_after - minutes)
    takeoff = -NEVER
    while takeoff < wanted:
        takeoff = next_open(problem, vehicle_type, origin.airport, wanted)
        wanted = next_open(problem, vehicle_type, stop.airport, takeoff + minutes) - minutes
    origin.takeoff = takeoff
    stop.landing = max(takeoff + minutes, stop.land_after)
    return bool(takeoff <= origin.leave_by and stop.landing <= stop.land_by)


@inlined
def _cost_stops(
    problem: ProblemData, vehicle_type: Whole, go_home: Flag, schedule: Schedule
) -> float:
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    put_back = most_put_back(problem, vehicle_type, go_home, schedule) if totals.most_hold else 0
    cost, detained = 0.0, 0
    for leg in range(totals.last_stop):
        origin, to = schedule.stops[leg], schedule.stops[leg + 1].airport
        cost += flight_cost(problem, vehicle_type, origin.airport, to, origin.advanced)
        stay = origin.takeoff - origin.landing
        if leg >= totals.unsettled_from:
            stay = 0 if vehicle.just_in_time else stay - put_back
        detained += paid_stay(problem, vehicle_type, origin.airport, stay)
    totals.detention = detained * vehicle.detention_rate
    cost += totals.detention + (vehicle.callout if totals.last_stop else 0.0)
    # A route that goes on may yet reach the minimum, so only a whole one is topped up.
    is_due = go_home and (totals.last_stop > 0 or vehicle.has_flown)
    totals.top_up = max(0.0, vehicle.minimum - cost) if is_due else 0.0
    cost += totals.top_up
    for index in range(totals.rides):
        ride = schedule.rides[index]
        details, landing = problem.patients[ride.patient], schedule.stops[ride.alighted].landing
        cost += dropoff_cost(problem, ride.patient, max(landing, details.branch_from))
        cost += pickup_cost(problem, ride.patient, schedule.stops[ride.boarded].takeoff)
        cost += problem.assignments[vehicle_type, ride.patient].surcharge
        doubt = put_back if ride.alighted >= totals.unsettled_from else 0
        cost += branch_penalty(details, landing, doubt if go_home else NEVER)
    if go_home:
        end = schedule.stops[totals.last_stop]
        free = end.landing + end.ground if totals.last_stop else 0
        cost += branch_penalty(vehicle, free, put_back if totals.last_stop else 0)
    return float(cost)
