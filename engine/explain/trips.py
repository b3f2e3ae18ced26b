"""The soonest trip for one patient alone: straight to the origin, the destination, and home."""

from dataclasses import replace
from typing import NamedTuple

from engine.legs.timing import ClosureWait, Flight, boarded_by, stay_min
from engine.model.day import Request
from engine.work import Start, Work


class Trip(NamedTuple):
    pickup: int
    dropoff: int
    home: int
    working_min: int
    """From the first takeoff to the last landing, if it never had to wait."""
    flight_min: int
    waits: list[ClosureWait]
    first_takeoff: int
    outage_until: int | None = None
    """The end of the last outage that it had to wait for."""


def straight_trip(work: Work, start: Start, request: Request, not_before: int = 0) -> Trip:
    """The trip, whether or not it keeps the limits. It is flown after any outage that it meets."""
    trip = _trip(work, start, request, not_before)
    for since, until in start.outages:
        if trip.first_takeoff < until and trip.home > since:
            at_base = replace(start, airport=start.aircraft.base, standing=())
            later = _trip(
                work, replace(at_base, ready=max(until, start.ready)), request, not_before
            )
            trip = later._replace(outage_until=until)
    return trip


def _trip(work: Work, start: Start, request: Request, not_before: int) -> Trip:
    aircraft = start.aircraft
    flights: list[Flight] = []
    here, ground_min, working_min = start.airport, 0, 0

    def fly(to: str, *load: Request) -> Flight:
        nonlocal here, ground_min, working_min
        if flights:
            ready = max(flights[-1].landing + ground_min, start.notice_until)
        else:
            ready = start.earliest_takeoff((here, to, frozenset(r.id for r in load)))
        for patient in load:
            since = flights[-1].landing if flights else start.on_ground_since
            ready = max(ready, not_before, boarded_by(work.day, patient, since))
            ground_min = max(ground_min, patient.pickup_ground_min) if flights else 0
        flight = work.timing.earliest_flight(aircraft, here, to, ready, load)
        flights.append(flight)
        working_min += ground_min + flight.landing - flight.takeoff
        here, ground_min = to, stay_min(work.day, to, load)
        return flight

    if here != request.origin:
        fly(request.origin)
    ride = fly(request.destination, request)
    if here != start.last_airport:
        fly(start.last_airport)
    waits = [wait for flight in flights for wait in flight.waits]
    flight_min = sum(flight.landing - flight.takeoff for flight in flights)
    return Trip(
        ride.takeoff,
        ride.landing,
        flights[-1].landing,
        working_min,
        flight_min,
        waits,
        flights[0].takeoff,
    )
