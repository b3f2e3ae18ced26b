"""The soonest trip for one patient alone: straight to the origin, the destination, and home."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from math import inf
from typing import NamedTuple

from engine.legs.fuel import Way
from engine.legs.limits import leg_limit
from engine.legs.timing import ClosureWait, Flight, boarded_by, stay_min
from engine.model.day import Request
from engine.work import Start, Work


class Trip(NamedTuple):
    pickup: int
    dropoff: int
    home: int
    ride_min: int
    """On board, if the pickup were held so as never to wait on the way."""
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
    flying = _Flying(work, start, not_before)
    flying.go(request.origin)
    first = len(flying.flights)
    ride_min = flying.go(request.destination, request)
    pickup, dropoff = flying.flights[first].takeoff, flying.flights[-1].landing
    flying.go(start.last_airport)
    flights = flying.flights
    return Trip(
        pickup,
        dropoff,
        flights[-1].landing,
        ride_min,
        flying.working_min,
        sum(flight.landing - flight.takeoff for flight in flights),
        [wait for flight in flights for wait in flight.waits],
        flights[0].takeoff,
    )


class _Flying:
    def __init__(self, work: Work, start: Start, not_before: int) -> None:
        self._work, self._start, self._not_before = work, start, not_before
        self._fuel = work.fuel_stops(start)
        self._here, self._ground_min = start.airport, 0
        self.flights: list[Flight] = []
        self.working_min = 0

    def go(self, destination: str, *load: Request) -> int:
        """By the way that lands soonest, or nonstop if there is none. Gives its least minutes."""
        if self._here == destination:
            return 0
        most_legs = min((leg_limit(self._work.day, request) for request in load), default=inf)
        ways = [way for way in self._fuel.ways(self._here, destination) if way.legs <= most_legs]
        if not ways:
            flight = self._fly(destination, load, boarding=load)
            return flight.landing - flight.takeoff
        if len(ways) > 1:
            ways.sort(key=lambda way: copy(self)._follow(way, destination, load))
        self._follow(ways[0], destination, load)
        return ways[0].elapsed_min

    def _follow(self, way: Way, destination: str, load: Sequence[Request]) -> int:
        for place, stop in enumerate((*way.stops, destination)):
            self._fly(stop, load, boarding=() if place else load)
        return self.flights[-1].landing

    def _fly(self, to: str, load: Sequence[Request], boarding: Sequence[Request]) -> Flight:
        work, start, flights = self._work, self._start, self.flights
        if flights:
            ready = max(flights[-1].landing + self._ground_min, start.notice_until)
        else:
            ready = start.earliest_takeoff((self._here, to, frozenset(r.id for r in load)))
        for patient in boarding:
            since = flights[-1].landing if flights else start.on_ground_since
            ready = max(ready, self._not_before, boarded_by(work.day, patient, since))
            self._ground_min = max(self._ground_min, patient.pickup_ground_min) if flights else 0
        flight = work.timing.earliest_flight(start.aircraft, self._here, to, ready, load)
        self.flights = [*flights, flight]
        self.working_min += self._ground_min + flight.landing - flight.takeoff
        getting_off = (request for request in load if request.destination == to)
        self._here, self._ground_min = to, stay_min(work.day, to, getting_off)
        return flight
