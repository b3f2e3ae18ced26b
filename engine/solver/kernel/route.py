"""The rules of a route: lay its stops, time them, and cost them.

Every route that the optimiser uses has passed through `cost_route`. The other kernels only decide
which routes are worth asking about.
"""

import numpy as np

from engine.solver.kernel.branching import branch_penalty, most_put_back
from engine.solver.kernel.jit import Flag, Record, Steps, Whole, inlined, kernel
from engine.solver.kernel.just_in_time import leave_just_in_time
from engine.solver.kernel.legs import flight_cost, flight_time, next_open, paid_stay, turnaround
from engine.solver.kernel.outages import fix_outage_stops, hold_sorties, next_detours
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData
from engine.solver.kernel.schedule import Schedule


@kernel
def cost_route(
    problem: ProblemData, vehicle_type: Whole, steps: Steps, go_home: Flag, schedule: Schedule
) -> float:
    """The route's part of the objective, or infinity if it breaks a rule.

    With outages, it takes the cheapest choice of the pickups before which to go by the base. It
    ends away only if it cannot go home.
    """
    vehicle = problem.vehicle_types[vehicle_type]
    pickups = 0
    for step in steps[: len(steps) if vehicle.outages else 0]:
        pickups += step >= 0
    choices = 1 << min(pickups, 62)
    least, best, detours, ends_away, again = np.inf, 0, 0, False, False
    # Every choice passes through this one call, so that the rules are compiled only once.
    while True:
        cost = _cost_choice(problem, vehicle_type, steps, detours, go_home, ends_away, schedule)
        if again:
            return cost
        if cost < least:
            least, best = cost, detours
        following = next_detours(detours, vehicle.outages) if pickups else choices
        if following < choices:
            detours = following
        elif least == np.inf and go_home and vehicle.may_end_away and not ends_away:
            detours, ends_away = 0, True
        elif least < np.inf and best != detours:
            detours, again = best, True  # The schedule must be left holding the best.
        else:
            return least


@inlined
def _cost_choice(
    problem: ProblemData,
    vehicle_type: Whole,
    steps: Steps,
    detours: Whole,
    go_home: Flag,
    ends_away: Flag,
    schedule: Schedule,
) -> float:
    vehicle = problem.vehicle_types[vehicle_type]
    if not _lay_stops(problem, vehicle_type, steps, detours, go_home and not ends_away, schedule):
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
def _lay_stops(
    problem: ProblemData,
    vehicle_type: Whole,
    steps: Steps,
    detours: Whole,
    go_home: Flag,
    schedule: Schedule,
) -> bool:
    """`detours` has a bit for each pickup, set if the aircraft first goes by its base."""
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    totals.last_stop = totals.rides = totals.load = totals.flown = totals.last_empty = 0
    totals.unsettled_from, totals.most_hold = 0 if vehicle.most_hold else NEVER, vehicle.most_hold
    _open_stop(problem, vehicle_type, vehicle.airport, schedule)
    start = schedule.stops[0]
    start.elapsed, start.landing = 0, vehicle.landed
    start.at_rest = vehicle.airport == vehicle.base and vehicle.riders == 0
    slots, index = vehicle.slots, -vehicle.riders
    # Riders board first, and the leg home comes last, so that each rule is compiled only once.
    while index < len(steps) + go_home:
        step = vehicle.first_rider + ~index if index < 0 else NO_STEP
        step = steps[index] if 0 <= index < len(steps) else step
        here = schedule.stops[totals.last_stop].airport
        airport, boards = vehicle.last_airport, step >= 0
        if boards:
            airport = problem.patients[step].origin
        elif index < len(steps):
            airport = problem.patients[~step].destination if _is_aboard(~step, schedule) else here
        detour = boards and index >= 0 and detours & 1 == 1
        if detour and (totals.load > 0 or here == vehicle.base or airport == vehicle.base):
            return False
        airport = vehicle.base if detour else airport
        if airport != here and not _fly(problem, vehicle_type, airport, schedule):
            return False
        if detour:
            schedule.stops[totals.last_stop].detour = True
            detours -= 1
            continue
        if boards:
            if not _board(problem, vehicle_type, step, schedule):
                return False
            slots -= problem.patients[step].counted
            detours >>= index >= 0
        index += 1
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
    stop.airport, stop.fixed, stop.detour = airport, False, False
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
    if vehicle.duty_span < NEVER or vehicle.outages:
        return 0
    # A ride limit can put an earlier pickup back too, but none from before the cabin was empty.
    stop = schedule.totals[0].last_empty
    if not vehicle.just_in_time:
        return stop + 1
    while stop > 0 and not schedule.stops[stop].fixed:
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
        # A promised pickup is never put back just to save waiting.
        stop.fixed |= patient.retime_rate > 0 and ride.boarded == totals.last_stop - 1
        if patient.destination == airport:
            ride.alighted, stop.fixed = totals.last_stop, True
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
    stop.at_rest = airport == vehicle.base and staying == 0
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
        takeoff = next_open(problem, origin.airport, wanted)
        wanted = next_open(problem, stop.airport, takeoff + minutes) - minutes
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
    totals.detention = detained * vehicle.detention_rate
    return float(cost + totals.detention)
