"""The rules of a route: lay its stops, time them, and cost them.

Every route that the optimiser uses has passed through `cost_route`. The other kernels only decide
which routes are worth asking about.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.legs import flight_cost, flight_time, next_open, turnaround
from engine.solver.kernel.problem import NEVER, ProblemData

STOP = record(
    airport=np.int64,
    ground=np.int64,
    elapsed=np.int64,  # From the first takeoff to this one, if the aircraft never waited.
    land_after=np.int64,
    land_by=np.int64,
    leave_after=np.int64,
    leave_by=np.int64,
    landing=np.int64,
    takeoff=np.int64,
    advanced=np.bool_,  # Of the leg that leaves here.
)
RIDE = record(patient=np.int64, boarded=np.int64, alighted=np.int64, limit=np.int64)
TOTALS = record(last_stop=np.int64, rides=np.int64, load=np.int64, detention=np.float64)


class Schedule(NamedTuple):
    """The route last costed."""

    stops: Records
    rides: Records
    aboard: Ints
    """Indices into `rides`."""
    totals: Records


def new_schedule(problem: ProblemData) -> Schedule:
    patients = len(problem.patients)
    return Schedule(
        np.zeros(2 * patients + 2, STOP),
        np.zeros(patients + 1, RIDE),
        np.zeros(patients + 1, np.int64),
        np.zeros(1, TOTALS),
    )


@kernel
def cost_route(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> float:
    """The route's part of the objective, or infinity if it breaks a rule."""
    if _lay_stops(problem, vehicle_type, steps, go_home, schedule) and _time_stops(
        problem, vehicle_type, schedule
    ):
        return _cost_stops(problem, vehicle_type, schedule)
    return np.inf


@inlined
def dropoff_cost(problem: ProblemData, patient: Whole, landing: Whole) -> float:
    """What the objective charges for the patient's time. It never falls as the landing moves on."""
    details = problem.patients[patient]
    return float(details.delay_rate * (landing - details.delay_from))


@inlined
def _lay_stops(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> bool:
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    totals.last_stop = totals.rides = totals.load = 0
    _open_stop(problem, vehicle_type, vehicle.airport, schedule)
    schedule.stops[0].elapsed = 0
    schedule.stops[0].landing = vehicle.landed
    slots = vehicle.slots
    # Riders board first, and the leg home comes last, so that each rule is compiled only once.
    for index in range(-vehicle.riders, len(steps) + go_home):
        step = vehicle.first_rider + ~index if index < 0 else -1
        if index == len(steps):
            airport = vehicle.base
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
    stop.airport = airport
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
    stop.leave_after = max(stop.leave_after, problem.patients[patient].ready)
    stop.leave_by = min(stop.leave_by, problem.patients[patient].pickup_before)
    ride.patient, ride.boarded, ride.limit = patient, totals.last_stop, assignment.ride_limit
    schedule.aboard[totals.load] = totals.rides
    totals.rides += 1
    totals.load += 1
    return bool(assignment.allowed)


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
    arrival = origin.elapsed + flight_time(problem, vehicle_type, origin.airport, airport)
    staying = 0
    for seat in range(totals.load):
        ride = schedule.rides[schedule.aboard[seat]]
        patient = problem.patients[ride.patient]
        if totals.last_stop - ride.boarded > patient.max_legs:
            return False
        if arrival - schedule.stops[ride.boarded].elapsed > ride.limit:
            return False
        if patient.destination == airport:
            ride.alighted = totals.last_stop
            stop.ground = max(stop.ground, patient.dropoff_stay)
            stop.land_after = max(stop.land_after, patient.dropoff_after)
            stop.land_by = min(stop.land_by, patient.deadline)
        else:
            schedule.aboard[staying] = schedule.aboard[seat]
            staying += 1
    totals.load = staying
    stop.elapsed = arrival + stop.ground
    return bool(arrival <= problem.vehicle_types[vehicle_type].duty_span)


@inlined
def _depart(problem: ProblemData, vehicle_type: Whole, airport: Whole, schedule: Schedule) -> bool:
    """Settle the notice and the rate of the next leg, and tell whether its load fits."""
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    stop = schedule.stops[totals.last_stop]
    stretchers = escorts = 0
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
        escorts += patient.escorts
        stop.advanced |= patient.advanced
        notified &= problem.assignments[vehicle_type, index].notified
    stop.leave_after = max(
        stop.leave_after, vehicle.notified_at if notified else vehicle.notice_until
    )
    return bool(
        stretchers <= vehicle.stretchers and escorts <= problem.seats[vehicle_type, stretchers]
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
def _cost_stops(problem: ProblemData, vehicle_type: Whole, schedule: Schedule) -> float:
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    cost, detained = 0.0, 0
    for leg in range(totals.last_stop):
        origin = schedule.stops[leg]
        to = schedule.stops[leg + 1].airport
        cost += flight_cost(problem, vehicle_type, origin.airport, to, origin.advanced)
        if origin.airport != vehicle.base:
            detained += max(0, origin.takeoff - origin.landing - problem.free_ground)
    for index in range(totals.rides):
        ride = schedule.rides[index]
        cost += dropoff_cost(problem, ride.patient, schedule.stops[ride.alighted].landing)
        cost += problem.assignments[vehicle_type, ride.patient].surcharge
    totals.detention = detained * vehicle.detention_rate
    return float(cost + totals.detention)
