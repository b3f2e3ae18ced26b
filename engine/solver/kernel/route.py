"""The rules of a route: lay its stops, time them, and cost them.

Every route that the optimiser uses has passed through `cost_route`. The other kernels only decide
which routes are worth asking about.
"""

import numpy as np

from engine.solver.kernel.jit import Flag, Record, Steps, Whole, inlined, kernel
from engine.solver.kernel.just_in_time import leave_just_in_time
from engine.solver.kernel.legs import flight_cost, flight_time, next_open, paid_stay, turnaround
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.schedule import Schedule


@kernel
def cost_route(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> float:
    """The route's part of the objective, or infinity if it breaks a rule."""
    if not _lay_stops(problem, vehicle_type, steps, go_home, schedule):
        return np.inf
    if not _time_stops(problem, vehicle_type, schedule):
        return np.inf
    if problem.vehicle_types[vehicle_type].just_in_time:
        leave_just_in_time(problem, vehicle_type, schedule)
    return _cost_stops(problem, vehicle_type, go_home, schedule)


@inlined
def dropoff_cost(problem: ProblemData, patient: Whole, landing: Whole) -> float:
    """What the objective charges for the patient's time. It never falls as the landing moves on."""
    details = problem.patients[patient]
    late = max(0, min(landing, details.late_until) - details.late_from)
    return float(details.delay_rate * (landing - details.delay_from) + details.late_rate * late)


@inlined
def _lay_stops(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> bool:
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    totals.last_stop = totals.rides = totals.load = totals.flown = totals.last_empty = 0
    totals.unsettled_from, totals.most_hold = NEVER, 0
    _open_stop(problem, vehicle_type, vehicle.airport, schedule)
    schedule.stops[0].elapsed = 0
    schedule.stops[0].landing = vehicle.landed
    slots = vehicle.slots
    # Riders board first, and the leg home comes last, so that each rule is compiled only once.
    for index in range(-vehicle.riders, len(steps) + go_home):
        step = vehicle.first_rider + ~index if index < 0 else -1
        if index == len(steps):
            airport = vehicle.last_airport
        else:
            step = steps[index] if index >= 0 else step
            if step < 0 and not _is_aboard(~step, schedule):
                continue
            patient = problem.patients[step if step >= 0 else ~step]
            airport = patient.origin if step >= 0 else patient.destination
            slots -= step >= 0 and patient.counted
        moves = airport != schedule.stops[totals.last_stop].airport
        if moves and not _fly(problem, vehicle_type, airport, schedule):
            return False
        if step >= 0 and not _board(problem, vehicle_type, step, schedule):
            return False
    return bool(slots >= 0 and totals.load == 0)


@inlined
def _is_aboard(patient: Whole, schedule: Schedule) -> bool:
    found = False
    for seat in range(schedule.totals[0].load):
        found |= schedule.rides[schedule.aboard[seat]].patient == patient
    return found


@inlined
def _open_stop(
    problem: ProblemData, vehicle_type: Whole, airport: Whole, schedule: Schedule
) -> None:
    vehicle, stop = (
        problem.vehicle_types[vehicle_type],
        schedule.stops[schedule.totals[0].last_stop],
    )
    stop.airport, stop.delivers = airport, False
    stop.ground = turnaround(problem, airport)
    stop.land_after, stop.land_by = -NEVER, vehicle.duty_end
    stop.leave_after, stop.leave_by = vehicle.ready, NEVER


@inlined
def _board(problem: ProblemData, vehicle_type: Whole, patient: Whole, schedule: Schedule) -> bool:
    totals, assignment = schedule.totals[0], problem.assignments[vehicle_type, patient]
    for seat in range(totals.load):
        if problem.apart[patient, schedule.rides[schedule.aboard[seat]].patient]:
            return False
    stop, ride = schedule.stops[totals.last_stop], schedule.rides[totals.rides]
    details, vehicle = problem.patients[patient], problem.vehicle_types[vehicle_type]
    stop.leave_after = max(stop.leave_after, details.ready)
    stop.leave_by = min(stop.leave_by, details.pickup_before)
    if totals.last_stop == 0:
        stop.leave_after = max(stop.leave_after, vehicle.on_ground_since + details.pickup_stay)
    elif details.pickup_stay > stop.ground:
        stop.elapsed += details.pickup_stay - stop.ground
        stop.ground = details.pickup_stay
    if details.most_hold:
        totals.most_hold = max(totals.most_hold, details.most_hold)
        totals.unsettled_from = min(totals.unsettled_from, _first_unsettled(vehicle, schedule))
    ride.patient, ride.boarded, ride.limit = patient, totals.last_stop, assignment.ride_limit
    schedule.aboard[totals.load] = totals.rides
    totals.rides += 1
    totals.load += 1
    return bool(assignment.allowed)


@inlined
def _first_unsettled(vehicle: Record, schedule: Schedule) -> Whole:
    """The first stop whose stay could shrink, were the takeoff from the last stop put back."""
    if vehicle.duty_span < NEVER:
        return 0
    # A ride limit can put an earlier pickup back too, but none from before the cabin was empty.
    stop = schedule.totals[0].last_empty
    if not vehicle.just_in_time:
        return stop + 1
    while stop > 0 and not schedule.stops[stop].delivers:
        stop -= 1
    return stop


@inlined
def _fly(problem: ProblemData, vehicle_type: Whole, airport: Whole, schedule: Schedule) -> bool:
    """Add a leg, at whose end everyone bound for that airport gets off."""
    if not _depart(problem, vehicle_type, airport, schedule):
        return False
    totals = schedule.totals[0]
    origin = schedule.stops[totals.last_stop]
    totals.last_stop += 1
    _open_stop(problem, vehicle_type, airport, schedule)
    stop = schedule.stops[totals.last_stop]
    aloft = flight_time(problem, vehicle_type, origin.airport, airport)
    arrival = origin.elapsed + aloft
    totals.flown += aloft
    staying = 0
    for seat in range(totals.load):
        ride = schedule.rides[schedule.aboard[seat]]
        patient = problem.patients[ride.patient]
        if totals.last_stop - ride.boarded > patient.max_legs:
            return False
        if arrival - schedule.stops[ride.boarded].elapsed > ride.limit:
            return False
        if patient.destination == airport:
            ride.alighted, stop.delivers = totals.last_stop, True
            stop.ground = max(stop.ground, patient.dropoff_stay)
            stop.land_after = max(stop.land_after, patient.dropoff_after)
            stop.land_by = min(stop.land_by, patient.deadline)
        else:
            schedule.aboard[staying] = schedule.aboard[seat]
            staying += 1
    totals.load = staying
    totals.last_empty = totals.last_empty if staying else totals.last_stop
    stop.elapsed = arrival + stop.ground
    vehicle = problem.vehicle_types[vehicle_type]
    return bool(arrival <= vehicle.duty_span and totals.flown <= vehicle.flight_limit)


@inlined
def _depart(problem: ProblemData, vehicle_type: Whole, airport: Whole, schedule: Schedule) -> bool:
    """Settle the notice and the rate of the next leg, and tell whether its load fits."""
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    stop = schedule.stops[totals.last_stop]
    stretchers = seats = weight = 0
    stop.advanced = False
    notified = (
        totals.last_stop == 0
        and airport == vehicle.notified_to
        and totals.load == vehicle.notified_load
    )
    for seat in range(totals.load):
        index = schedule.rides[schedule.aboard[seat]].patient
        patient = problem.patients[index]
        stretchers += patient.stretchers
        seats += patient.seats
        weight += patient.weight
        stop.advanced |= patient.advanced
        notified &= problem.assignments[vehicle_type, index].notified
    stop.leave_after = max(
        stop.leave_after, vehicle.notified_at if notified else vehicle.notice_until
    )
    return bool(
        stretchers <= vehicle.stretchers
        and seats <= problem.seats[vehicle_type, stretchers]
        and weight <= vehicle.payload
    )


@inlined
def _time_stops(problem: ProblemData, vehicle_type: Whole, schedule: Schedule) -> bool:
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
        takeoff = next_open(problem, origin.airport, wanted)
        wanted = next_open(problem, stop.airport, takeoff + minutes) - minutes
    origin.takeoff = takeoff
    stop.landing = max(takeoff + minutes, stop.land_after)
    return bool(takeoff <= origin.leave_by and stop.landing <= stop.land_by)


@inlined
def _most_put_back(problem: ProblemData, schedule: Schedule) -> Whole:
    """How far holding its returns can move any leg: no further than moving the whole route does."""
    totals = schedule.totals[0]
    shift, tried = totals.most_hold, -1
    while tried < shift:
        tried = shift
        for leg in range(totals.last_stop):
            origin, stop = schedule.stops[leg], schedule.stops[leg + 1]
            shift = next_open(problem, origin.airport, origin.takeoff + shift) - origin.takeoff
            shift = next_open(problem, stop.airport, stop.landing + shift) - stop.landing
    return shift


@inlined
def _cost_stops(
    problem: ProblemData, vehicle_type: Whole, go_home: Flag, schedule: Schedule
) -> float:
    totals = schedule.totals[0]
    cost, detained = 0.0, 0
    for leg in range(totals.last_stop):
        origin, to = schedule.stops[leg], schedule.stops[leg + 1].airport
        cost += flight_cost(problem, vehicle_type, origin.airport, to, origin.advanced)
        if leg < totals.unsettled_from:
            stay = origin.takeoff - origin.landing
            detained += paid_stay(problem, vehicle_type, origin.airport, stay)
    for index in range(totals.rides):
        ride = schedule.rides[index]
        details, landing = problem.patients[ride.patient], schedule.stops[ride.alighted].landing
        cost += dropoff_cost(problem, ride.patient, max(landing, details.branch_from))
        cost += problem.assignments[vehicle_type, ride.patient].surcharge
        too_early = go_home and landing < details.branch_from
        if too_early and ride.alighted >= totals.unsettled_from:
            too_early = landing + _most_put_back(problem, schedule) < details.branch_from
        if too_early or landing > details.branch_until:
            cost += details.branch_penalty
    totals.detention = detained * problem.vehicle_types[vehicle_type].detention_rate
    return float(cost + totals.detention)
