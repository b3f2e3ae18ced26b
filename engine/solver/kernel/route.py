"""The rules of a route: lay its stops, time them, and cost them.

Every route that the optimiser uses has passed through `cost_route`. The other kernels only decide
which routes are worth asking about.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.problem import NEVER, Problem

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
TALLY = record(last_stop=np.int64, rides=np.int64, load=np.int64, detention=np.float64)


class Track(NamedTuple):
    """The route last costed."""

    stops: Records
    rides: Records
    aboard: Ints
    """Indices into `rides`."""
    tally: Records


def new_track(problem: Problem) -> Track:
    patients = len(problem.patients)
    return Track(
        np.zeros(2 * patients + 2, STOP),
        np.zeros(patients + 1, RIDE),
        np.zeros(patients + 1, np.int64),
        np.zeros(1, TALLY),
    )


@kernel
def cost_route(problem: Problem, crew: Whole, steps: Steps, go_home: Flag, track: Track) -> float:
    """The route's part of the objective, or infinity if it breaks a rule."""
    if _lay_stops(problem, crew, steps, go_home, track) and _time_stops(problem, crew, track):
        return _price_stops(problem, crew, track)
    return np.inf


@inlined
def next_open(problem: Problem, airport: Whole, time: Whole) -> Whole:
    for index in range(len(problem.closures)):
        closure = problem.closures[index]
        if closure.airport == airport and closure.start <= time < closure.end:
            time = closure.end
    return time


@inlined
def _lay_stops(problem: Problem, crew: Whole, steps: Steps, go_home: Flag, track: Track) -> bool:
    spec, tally = problem.crews[crew], track.tally[0]
    tally.last_stop = tally.rides = tally.load = 0
    _open_stop(problem, crew, spec.airport, track)
    track.stops[0].elapsed = 0
    track.stops[0].landing = spec.landed
    slots = spec.slots
    # Riders board first, and the leg home comes last, so that each rule is compiled only once.
    for index in range(-spec.riders, len(steps) + go_home):
        step = spec.first_rider + ~index if index < 0 else -1
        if index == len(steps):
            airport = spec.base
        else:
            step = steps[index] if index >= 0 else step
            if step < 0 and not _is_aboard(~step, track):
                continue
            patient = problem.patients[step if step >= 0 else ~step]
            airport = patient.origin if step >= 0 else patient.destination
            slots -= step >= 0 and patient.counted
        moves = airport != track.stops[tally.last_stop].airport
        if moves and not _fly(problem, crew, airport, track):
            return False
        if step >= 0 and not _board(problem, crew, step, track):
            return False
    return bool(slots >= 0 and tally.load == 0)


@inlined
def _is_aboard(patient: Whole, track: Track) -> bool:
    found = False
    for seat in range(track.tally[0].load):
        found |= track.rides[track.aboard[seat]].patient == patient
    return found


@inlined
def _open_stop(problem: Problem, crew: Whole, airport: Whole, track: Track) -> None:
    spec, stop = problem.crews[crew], track.stops[track.tally[0].last_stop]
    stop.airport = airport
    stop.ground = problem.turnaround
    stop.land_after, stop.land_by = -NEVER, spec.duty_end
    stop.leave_after, stop.leave_by = spec.ready, NEVER


@inlined
def _board(problem: Problem, crew: Whole, patient: Whole, track: Track) -> bool:
    tally, offer = track.tally[0], problem.offers[crew, patient]
    for seat in range(tally.load):
        if problem.apart[patient, track.rides[track.aboard[seat]].patient]:
            return False
    stop, ride = track.stops[tally.last_stop], track.rides[tally.rides]
    stop.leave_after = max(stop.leave_after, problem.patients[patient].ready)
    stop.leave_by = min(stop.leave_by, problem.patients[patient].pickup_before)
    ride.patient, ride.boarded, ride.limit = patient, tally.last_stop, offer.ride_limit
    track.aboard[tally.load] = tally.rides
    tally.rides += 1
    tally.load += 1
    return bool(offer.allowed)


@inlined
def _fly(problem: Problem, crew: Whole, airport: Whole, track: Track) -> bool:
    """Add a leg, at whose end everyone bound for that airport gets off."""
    if not _depart(problem, crew, airport, track):
        return False
    tally = track.tally[0]
    origin = track.stops[tally.last_stop]
    tally.last_stop += 1
    _open_stop(problem, crew, airport, track)
    stop = track.stops[tally.last_stop]
    arrival = origin.elapsed + problem.minutes[problem.crews[crew].chart, origin.airport, airport]
    staying = 0
    for seat in range(tally.load):
        ride = track.rides[track.aboard[seat]]
        patient = problem.patients[ride.patient]
        if tally.last_stop - ride.boarded > patient.max_legs:
            return False
        if arrival - track.stops[ride.boarded].elapsed > ride.limit:
            return False
        if patient.destination == airport:
            ride.alighted = tally.last_stop
            stop.ground = max(stop.ground, problem.turnaround + patient.disinfection)
            stop.land_after = max(stop.land_after, patient.dropoff_after)
            stop.land_by = min(stop.land_by, patient.deadline)
        else:
            track.aboard[staying] = track.aboard[seat]
            staying += 1
    tally.load = staying
    stop.elapsed = arrival + stop.ground
    return bool(arrival <= problem.crews[crew].duty_span)


@inlined
def _depart(problem: Problem, crew: Whole, airport: Whole, track: Track) -> bool:
    """Settle the notice and the rate of the next leg, and tell whether its load fits."""
    spec, tally = problem.crews[crew], track.tally[0]
    stop = track.stops[tally.last_stop]
    stretchers = escorts = 0
    stop.advanced = False
    warned = tally.last_stop == 0 and airport == spec.warned_to and tally.load == spec.warned_load
    for seat in range(tally.load):
        index = track.rides[track.aboard[seat]].patient
        patient = problem.patients[index]
        stretchers += patient.stretchers
        escorts += patient.escorts
        stop.advanced |= patient.advanced
        warned &= problem.offers[crew, index].warned
    stop.leave_after = max(stop.leave_after, spec.warned_at if warned else spec.notice_until)
    return bool(stretchers <= spec.stretchers and escorts <= problem.seats[crew, stretchers])


@inlined
def _time_stops(problem: Problem, crew: Whole, track: Track) -> bool:
    """Give each leg its earliest lawful takeoff.

    A ride that lasts too long pushes its pickup back, and the legs are timed again from there.
    Times only rise, and only as far as a rule forces, so the result is the earliest there is.
    """
    tally = track.tally[0]
    duty = track.rides[tally.rides]
    duty.boarded, duty.alighted, duty.limit = 0, tally.last_stop, problem.crews[crew].duty_span
    retime_from = 0
    while retime_from < tally.last_stop:
        for leg in range(retime_from, tally.last_stop):
            if not _time_leg(problem, crew, leg, track):
                return False
        retime_from = tally.last_stop
        for index in range(tally.rides + 1):
            ride = track.rides[index]
            held_until = track.stops[ride.alighted].landing - ride.limit
            pickup = track.stops[ride.boarded]
            if held_until > pickup.takeoff:
                pickup.leave_after = max(pickup.leave_after, held_until)
                retime_from = min(retime_from, ride.boarded)
    return True


@inlined
def _time_leg(problem: Problem, crew: Whole, leg: Whole, track: Track) -> bool:
    origin, stop = track.stops[leg], track.stops[leg + 1]
    minutes = problem.minutes[problem.crews[crew].chart, origin.airport, stop.airport]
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
def _price_stops(problem: Problem, crew: Whole, track: Track) -> float:
    spec, tally = problem.crews[crew], track.tally[0]
    cost, detained = 0.0, 0
    for leg in range(tally.last_stop):
        origin = track.stops[leg]
        minutes = problem.minutes[spec.chart, origin.airport, track.stops[leg + 1].airport]
        cost += minutes * (spec.advanced_rate if origin.advanced else spec.rate)
        if origin.airport != spec.base:
            detained += max(0, origin.takeoff - origin.landing - problem.free_ground)
    for index in range(tally.rides):
        ride = track.rides[index]
        patient = problem.patients[ride.patient]
        cost += patient.delay_rate * (track.stops[ride.alighted].landing - patient.delay_from)
        cost += problem.offers[crew, ride.patient].surcharge
    tally.detention = detained * spec.detention_rate
    return float(cost + tally.detention)
