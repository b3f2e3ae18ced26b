"""The soonest trip for one patient alone: straight to the origin, the destination, and home."""

from typing import NamedTuple

from engine.legs.timing import ClosureWait, Flight, ready_minute, stay_min
from engine.model.day import Request
from engine.work import Start, Work


class Trip(NamedTuple):
    pickup: int
    dropoff: int
    home: int
    working_min: int
    """From the first takeoff to the last landing, if it never had to wait."""
    waits: list[ClosureWait]


def straight_trip(work: Work, start: Start, request: Request) -> Trip:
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
        ready = max([ready, *(ready_minute(work.day, r) for r in load)])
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
    return Trip(ride.takeoff, ride.landing, flights[-1].landing, working_min, waits)
