"""The soonest trip for one patient alone: straight to the origin, the destination, and home."""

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


def straight_trip(work: Work, start: Start, request: Request, not_before: int = 0) -> Trip:
    """The trip, whether or not it keeps the limits."""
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
    if here != aircraft.base:
        fly(aircraft.base)
    waits = [wait for flight in flights for wait in flight.waits]
    flight_min = sum(flight.landing - flight.takeoff for flight in flights)
    return Trip(ride.takeoff, ride.landing, flights[-1].landing, working_min, flight_min, waits)
