"""Limits that every lawful route obeys. They hold whether or not flight times form triangles."""

from engine.solver.kernel.jit import Ints, Whole, inlined, kernel
from engine.solver.kernel.problem import NEVER, Problem
from engine.solver.kernel.route import next_open


@kernel
def tighten(problem: Problem) -> None:
    """Fill in `gap` and each offer's windows, and withdraw the offers that no route can take up."""
    for chart in range(len(problem.minutes)):
        _find_gaps(problem.minutes[chart], problem.turnaround, problem.gap[chart])
    for crew in range(len(problem.crews)):
        for patient in range(len(problem.patients)):
            if problem.offers[crew, patient].allowed:
                _tighten_offer(problem, crew, patient)


@inlined
def first_takeoff(problem: Problem, crew: Whole) -> Whole:
    spec = problem.crews[crew]
    return max(spec.ready, min(spec.notice_until, spec.warned_at))


@inlined
def least_ride(problem: Problem, crew: Whole, airport: Whole, patient: Whole) -> Whole:
    """From a takeoff at the airport to the landing at the patient's destination."""
    destination = problem.patients[patient].destination
    return problem.gap[problem.crews[crew].chart, airport, destination] - problem.turnaround


@inlined
def least_delay_cost(problem: Problem, crew: Whole, patient: Whole, pickup: Whole) -> float:
    facts = problem.patients[patient]
    dropoff = pickup + least_ride(problem, crew, facts.origin, patient)
    return float(facts.delay_rate * (dropoff - facts.delay_from))


@inlined
def may_seat(problem: Problem, crew: Whole, stretchers: Whole, escorts: Whole) -> bool:
    """Whether this load fits, alone or with more: a fuller cabin may have more seats."""
    fits = False
    for in_use in range(stretchers, problem.crews[crew].stretchers + 1):
        fits |= escorts <= problem.seats[crew, in_use]
    return fits


@inlined
def _find_gaps(minutes: Ints, turnaround: Whole, gap: Ints) -> None:
    airports = len(minutes)
    for origin in range(airports):
        for to in range(airports):
            gap[origin, to] = 0 if origin == to else minutes[origin, to] + turnaround
    for via in range(airports):
        for origin in range(airports):
            first = gap[origin, via]
            for to in range(airports):
                gap[origin, to] = min(gap[origin, to], first + gap[via, to])


@inlined
def _tighten_offer(problem: Problem, crew: Whole, patient: Whole) -> None:
    spec, facts, offer = (
        problem.crews[crew],
        problem.patients[patient],
        problem.offers[crew, patient],
    )
    ride = least_ride(problem, crew, facts.origin, patient)
    arrival = first_takeoff(problem, crew) + problem.gap[spec.chart, spec.airport, facts.origin]
    pickup = next_open(problem, facts.origin, max(arrival, facts.ready))
    dropoff = next_open(problem, facts.destination, max(pickup + ride, facts.dropoff_after))
    home = problem.gap[spec.chart, facts.destination, spec.base]
    offer.first_pickup = max(pickup, dropoff - offer.ride_limit)
    offer.last_dropoff = min(facts.deadline, spec.duty_end - home)
    offer.last_pickup = min(facts.pickup_before, offer.last_dropoff - ride)
    if offer.ride_limit < NEVER:
        offer.last_dropoff = min(offer.last_dropoff, offer.last_pickup + offer.ride_limit)
    offer.allowed = (
        offer.first_pickup <= offer.last_pickup
        and dropoff <= offer.last_dropoff
        and ride <= offer.ride_limit
        and facts.counted <= spec.slots
        and may_seat(problem, crew, facts.stretchers, facts.escorts)
    )
