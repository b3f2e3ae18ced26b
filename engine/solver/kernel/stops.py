"""From a route's steps to its stops, with the rules that do not depend on the time of day."""

from engine.solver.kernel.jit import Flag, Record, Steps, Whole, inlined
from engine.solver.kernel.legs import first_way, flight_time, fuel_stop, turnaround, way_count
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData
from engine.solver.kernel.schedule import Schedule

_MOST_WAYS = 1024  # Choices of fuel stops for one route. Any more would overrun the time limit.


@inlined
def lay_stops(
    problem: ProblemData,
    vehicle_type: Whole,
    steps: Steps,
    detours: Whole,
    way: Whole,
    go_home: Flag,
    schedule: Schedule,
) -> bool:
    """`detours` has a bit for each pickup, set if the aircraft first goes by its base.

    `way` has a digit for each trip beyond range, whose radix is the number of ways to make it.
    """
    vehicle, totals = problem.vehicle_types[vehicle_type], schedule.totals[0]
    totals.last_stop = totals.rides = totals.load = totals.flown = totals.last_empty = 0
    totals.unsettled_from, totals.most_hold = 0 if vehicle.most_hold else NEVER, vehicle.most_hold
    _open_stop(problem, vehicle_type, vehicle.airport, schedule)
    start = schedule.stops[0]
    start.elapsed, start.landing = 0, vehicle.landed
    start.at_rest = vehicle.airport == vehicle.base and vehicle.riders == 0
    slots, index = vehicle.slots, -vehicle.riders
    ways, chosen, refuelled = 1, -1, 0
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
        count = way_count(problem, vehicle_type, here, airport)
        if chosen < 0 and count > 0:
            chosen = first_way(problem, vehicle_type, here, airport) + way % count
            way, ways, refuelled = way // count, min(ways * count, _MOST_WAYS), 0
            totals.ways = max(totals.ways, ways)
        via = fuel_stop(problem, chosen, refuelled) if chosen >= 0 else -1
        to, load = airport if via < 0 else via, totals.load
        if to != here and not _fly(problem, vehicle_type, to, schedule):
            return False
        if via >= 0:
            if totals.load < load:
                return False  # That is a dropoff, which another order of steps makes.
            refuelled += 1
            continue
        chosen = -1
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
