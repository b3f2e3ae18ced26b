"""Just-in-time departures: of the timings that keep every dropoff, the cheapest, then the latest.

It starts from the earliest timing. A leg that ends in a dropoff or starts with a promised pickup
cannot move, nor need a leg home. Each run of legs in between is timed by dynamic programming over
its minutes, which copes with closures. Of two cheapest timings, taking each leg's later takeoff
gives another cheapest one. So there is one that is latest in every leg, and it keeps the patients
on board least.
"""

from engine.solver.kernel.jit import Ints, Whole, inlined
from engine.solver.kernel.legs import (
    closed_between,
    closure_numbers,
    flight_time,
    free_stay,
    next_open,
    paid_stay,
)
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.schedule import Schedule


@inlined
def leave_just_in_time(problem: ProblemData, vehicle_type: Whole, schedule: Schedule) -> None:
    first = 0
    for fixed in range(schedule.totals[0].last_stop):
        if schedule.stops[fixed + 1].fixed:
            if first < fixed:
                _retime(problem, vehicle_type, first, fixed, schedule)
            first = fixed + 1


@inlined
def _retime(
    problem: ProblemData, vehicle_type: Whole, first: Whole, fixed: Whole, schedule: Schedule
) -> None:
    """Put back the legs from `first` up to the one that is `fixed`."""
    stops = schedule.stops
    latest_is_free = _find_latest(problem, vehicle_type, first, fixed, schedule)
    if not latest_is_free:
        schedule.paid[fixed, 0] = 0
        for leg in range(fixed - 1, first - 1, -1):
            _fill_paid(problem, vehicle_type, leg, schedule)
    for leg in range(first, fixed):
        origin, stop = stops[leg], stops[leg + 1]
        aloft = flight_time(problem, vehicle_type, origin.airport, stop.airport)
        if latest_is_free:
            origin.takeoff = origin.leave_by
        else:
            origin.takeoff = _best_takeoff(problem, vehicle_type, leg, schedule)
        stop.landing = origin.takeoff + aloft


@inlined
def _find_latest(
    problem: ProblemData, vehicle_type: Whole, first: Whole, fixed: Whole, schedule: Schedule
) -> bool:
    """Lower each `leave_by` to what the next leg allows. True if those times are open and free."""
    stops = schedule.stops
    stops[fixed].leave_by = stops[fixed].takeoff
    free = True
    for leg in range(fixed - 1, first - 1, -1):
        origin, stop = stops[leg], stops[leg + 1]
        aloft = flight_time(problem, vehicle_type, origin.airport, stop.airport)
        origin.leave_by = min(origin.leave_by, stop.leave_by - stop.ground - aloft)
        landing = origin.leave_by + aloft
        free &= next_open(problem, vehicle_type, origin.airport, origin.leave_by) == origin.leave_by
        free &= next_open(problem, vehicle_type, stop.airport, landing) == landing
        free &= paid_stay(problem, vehicle_type, stop.airport, stop.leave_by - landing) == 0
    start = stops[first]
    free &= paid_stay(problem, vehicle_type, start.airport, start.leave_by - start.landing) == 0
    return bool(free)


@inlined
def _fill_paid(problem: ProblemData, vehicle_type: Whole, leg: Whole, schedule: Schedule) -> None:
    """For each takeoff of this leg, the fewest paid minutes at the stops after it."""
    origin, stop = schedule.stops[leg], schedule.stops[leg + 1]
    here, after, queue = schedule.paid[leg], schedule.paid[leg + 1], schedule.queue
    free = free_stay(problem, vehicle_type, stop.airport)
    # The next leg's takeoffs are counted from its earliest. Those that cost nothing to wait for
    # form a sliding window, whose minimum heads the queue. The later ones have a running minimum.
    entering = paying = stop.leave_by - stop.takeoff
    head = tail = 0
    least_paying = NEVER
    for later in range(origin.leave_by - origin.takeoff, -1, -1):
        landed = stop.landing + later - stop.takeoff
        soonest = max(0, landed + stop.ground)
        while entering >= soonest:
            while tail > head and after[queue[tail - 1]] >= after[entering]:
                tail -= 1
            queue[tail] = entering
            tail, entering = tail + 1, entering - 1
        while paying >= soonest and paying > landed + free:
            least_paying = min(least_paying, after[paying] + paying)
            paying -= 1
        while head < tail and queue[head] > paying:
            head += 1
        here[later] = after[queue[head]] if head < tail else NEVER
        if least_paying < NEVER:
            here[later] = min(here[later], least_paying - landed - free)
    last = origin.leave_by - origin.takeoff
    _bar_closures(problem, vehicle_type, origin.airport, origin.takeoff, here[: last + 1])
    _bar_closures(problem, vehicle_type, stop.airport, stop.landing, here[: last + 1])


@inlined
def _bar_closures(
    problem: ProblemData, vehicle_type: Whole, airport: Whole, earliest: Whole, paid: Ints
) -> None:
    for number in closure_numbers(problem, vehicle_type, airport):
        start, end = closed_between(problem, number)
        for later in range(max(0, start - earliest), min(len(paid), end - earliest)):
            paid[later] = NEVER


@inlined
def _best_takeoff(
    problem: ProblemData, vehicle_type: Whole, leg: Whole, schedule: Schedule
) -> Whole:
    """The latest of the cheapest, now that the legs before it are timed."""
    stop = schedule.stops[leg]
    soonest = stop.takeoff if leg == 0 else max(stop.takeoff, stop.landing + stop.ground)
    best, least = soonest, NEVER
    for takeoff in range(soonest, stop.leave_by + 1):
        paid = paid_stay(problem, vehicle_type, stop.airport, takeoff - stop.landing)
        paid += schedule.paid[leg, takeoff - stop.takeoff]
        if paid <= least:
            best, least = takeoff, paid
    return best
